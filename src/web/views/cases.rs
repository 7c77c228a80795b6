//! What a figure shows: the recommendation or the best case, and the year before the purchase or after it.

use crate::model::year::Year;
use crate::optimise::answer::Answer;
use crate::present::wording::{later, t, tr};

/// Which purchase a chart or a table shows, and how it is run.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Basis {
    /// The recommended one, with no foresight, in an average year.
    #[default]
    Likely,
    /// The optimiser's, with the whole year known.
    BestCase,
}

impl Basis {
    /// `title`, saying which it shows.
    pub fn title(self, title: &str) -> String {
        match self {
            Self::Likely => tr!("{title} (likely)", title),
            Self::BestCase => tr!("{title} (best case)", title),
        }
    }
}

/// A year's name as a label, and as it stands in a sentence.
#[derive(Clone, Copy)]
struct Name {
    label: &'static str,
    in_sentence: &'static str,
}

const WITHOUT_BATTERY: Name = Name { label: later("Without battery"), in_sentence: later("without battery") };
const WITH_BATTERY: Name = Name { label: later("With battery"), in_sentence: later("with battery") };
const AS_TODAY: Name = Name { label: later("As today"), in_sentence: later("as today") };
const WITH_PURCHASE: Name =
    Name { label: later("With the purchase"), in_sentence: later("with the purchase") };
const WITH_BATTERY_AND_SOLAR: Name =
    Name { label: later("With battery and solar"), in_sentence: later("with battery and solar") };
const WITH_BATTERY_AND_WIND: Name =
    Name { label: later("With battery and wind"), in_sentence: later("with battery and wind") };
const WITH_SOLAR: Name = Name { label: later("With more solar"), in_sentence: later("with more solar") };
const WITH_WIND: Name = Name { label: later("With more wind"), in_sentence: later("with more wind") };

fn names(answer: &Answer) -> [Name; 2] {
    let size = answer.size();
    let after = match (size.has_battery(), size.added_solar_kw > 0.0, size.added_wind_kw > 0.0) {
        _ if has_existing_battery(answer) => WITH_PURCHASE,
        (_, false, false) => return [WITHOUT_BATTERY, WITH_BATTERY],
        (true, true, false) => WITH_BATTERY_AND_SOLAR,
        (true, false, true) => WITH_BATTERY_AND_WIND,
        (false, true, false) => WITH_SOLAR,
        (false, false, true) => WITH_WIND,
        (_, true, true) => WITH_PURCHASE,
    };
    [AS_TODAY, after]
}

/// The names of the year before the purchase and of the year after it.
pub fn case_names(answer: &Answer) -> [&'static str; 2] {
    names(answer).map(|name| t(name.label))
}

/// The same, as they stand in a sentence.
pub fn case_names_in_sentence(answer: &Answer) -> [&'static str; 2] {
    names(answer).map(|name| t(name.in_sentence))
}

/// Whether a battery runs even with nothing bought.
pub fn has_existing_battery(answer: &Answer) -> bool {
    answer.without_battery.operation.discharged_kwh > 0.0
}

pub fn buys_something(answer: &Answer) -> bool {
    answer.size().has_battery() || answer.size().adds_renewables()
}

/// The years worth showing, by name: only today's if nothing is bought.
pub fn cases(answer: &Answer) -> Vec<(&'static str, &Year)> {
    years_named(answer, case_names(answer))
}

/// The same, named as in a sentence.
pub fn cases_in_sentence(answer: &Answer) -> Vec<(&'static str, &Year)> {
    years_named(answer, case_names_in_sentence(answer))
}

fn years_named<'a>(answer: &'a Answer, names: [&'static str; 2]) -> Vec<(&'static str, &'a Year)> {
    let both = names.into_iter().zip([&answer.without_battery, &answer.with_battery]);
    both.take(1 + usize::from(buys_something(answer))).collect()
}
