//! The built-in scenarios.

use crate::input::scenario::Scenario;

pub struct Example {
    /// Its name on the command line.
    pub id: &'static str,
    pub title: &'static str,
    /// What it shows, and how far its figures are real.
    pub about: &'static str,
    json: &'static str,
}

/// The first is the one that the page opens with.
pub static EXAMPLES: [Example; 4] = [
    Example {
        id: "hospital",
        title: "San Carlos hospital",
        about: "A hospital in Arizona with 2 MW of solar, three generators and a poor grid. A reconstruction of a \
            Sandia National Laboratories study, with a generated year of load and sunshine.",
        json: include_str!("hospital.json"),
    },
    Example {
        id: "village",
        title: "Off-grid village",
        about: "Invented: a village on diesel and solar, where a battery lets the generators stop.",
        json: include_str!("village.json"),
    },
    Example {
        id: "school",
        title: "School on time-of-use rates",
        about: "Invented: a school with solar, dear evenings and little credit for what it exports.",
        json: include_str!("school.json"),
    },
    Example {
        id: "arctic",
        title: "Far-north village with wind",
        about: "Invented: wind turbines and diesel generators of two sizes, where a battery saves fuel and upkeep.",
        json: include_str!("arctic.json"),
    },
];

impl Example {
    pub fn scenario(&self) -> Scenario {
        Scenario::from_own_json(self.json).expect("the built-in examples are valid")
    }
}

pub fn hospital() -> Scenario {
    EXAMPLES[0].scenario()
}

/// Whether the load and the sunshine are still those of the hospital example.
pub fn is_san_carlos(scenario: &Scenario) -> bool {
    let example = hospital();
    let sunshine = |scenario: &Scenario| scenario.solar.as_ref().map(|solar| solar.output_per_kw.clone());
    scenario.load_kw == example.load_kw && sunshine(scenario) == sunshine(&example)
}
