//! The two years that the tabs compare: before the purchase, and after it.

use crate::model::year::Year;
use crate::optimise::answer::Answer;

/// The names of the year before the purchase and of the year after it.
pub fn case_names(answer: &Answer) -> [&'static str; 2] {
    match (answer.size().has_battery(), answer.size().added_solar_kw > 0.0) {
        (true, true) => ["As today", "With battery and solar"],
        (false, true) => ["As today", "With more solar"],
        (_, false) => ["Without battery", "With battery"],
    }
}

pub fn buys_something(answer: &Answer) -> bool {
    answer.size().has_battery() || answer.size().added_solar_kw > 0.0
}

/// The years worth showing, by name: only today's if nothing is bought.
pub fn cases(answer: &Answer) -> Vec<(&'static str, &Year)> {
    let both = case_names(answer).into_iter().zip([&answer.without_battery, &answer.with_battery]);
    both.take(1 + usize::from(buys_something(answer))).collect()
}
