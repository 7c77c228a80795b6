//! The built-in examples in the reader's language. The command line has their English from [`Example`].

use crate::input::examples::Example;
use crate::present::wording::{later, t};

/// Each example's id, title and description.
const WORDS: [(&str, &str, &str); 4] = [
    (
        "hospital",
        later("San Carlos hospital"),
        later(
            "A hospital in Arizona with 2 MW of solar, three generators and a poor grid. A reconstruction of a \
             Sandia National Laboratories study, with a generated year of load and sunshine.",
        ),
    ),
    (
        "village",
        later("Off-grid village"),
        later("Invented: a village on diesel and solar, where a battery lets the generators stop."),
    ),
    (
        "school",
        later("School on time-of-use rates"),
        later("Invented: a school with solar, dear evenings and little credit for what it exports."),
    ),
    (
        "arctic",
        later("Far-north village with wind"),
        later(
            "Invented: wind turbines and diesel generators of two sizes, where a battery saves fuel and upkeep.",
        ),
    ),
];

pub fn title(example: &Example) -> &'static str {
    WORDS.iter().find(|(id, ..)| *id == example.id).map_or(example.title, |(_, title, _)| t(title))
}

/// What it shows, and how far its figures are real.
pub fn about(example: &Example) -> &'static str {
    WORDS.iter().find(|(id, ..)| *id == example.id).map_or(example.about, |(.., about)| t(about))
}

#[cfg(test)]
mod tests {
    use super::WORDS;
    use crate::input::examples::EXAMPLES;

    #[test]
    fn every_example_is_worded_as_on_the_command_line() {
        assert_eq!(WORDS, EXAMPLES.each_ref().map(|example| (example.id, example.title, example.about)));
    }
}
