//! What parts of a scenario are called in tables and charts.

use crate::input::scenario::Scenario;
use crate::input::scenario::study::PriceSet;
use crate::present::wording::{later, t};

/// The names that the default price sets are saved under.
const STOCK_PRICE_SETS: [&str; 6] = [
    later("Low 2030"),
    later("Mid 2030"),
    later("High 2030"),
    later("Low 2020"),
    later("Mid 2020"),
    later("High 2020"),
];

/// The names that the examples are saved under.
const STOCK_SITES: [&str; 4] = [
    later("San Carlos hospital (a reconstruction)"),
    later("Off-grid village (invented)"),
    later("School on time-of-use rates (invented)"),
    later("Wind and diesel village in the far north (invented)"),
];

/// The name that a scenario is listed and printed under.
pub fn title(scenario: &Scenario) -> &str {
    match scenario.name.trim() {
        "" => t("Unnamed site"),
        name => translated_if_stock(name, &STOCK_SITES),
    }
}

/// A name that the user gave stays as it is.
fn translated_if_stock<'a>(name: &'a str, stock: &[&'static str]) -> &'a str {
    stock.iter().find(|stock| **stock == name).map_or(name, |stock| t(stock))
}

/// The label of the output that is curtailed.
pub fn curtailed_name(scenario: &Scenario) -> &'static str {
    match (&scenario.solar, &scenario.wind) {
        (_, None) => t("Solar curtailed"),
        (None, Some(_)) => t("Wind curtailed"),
        (Some(_), Some(_)) => t("Solar and wind curtailed"),
    }
}

pub fn price_set_name(prices: &PriceSet) -> &str {
    translated_if_stock(&prices.name, &STOCK_PRICE_SETS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::scenario::study::Study;

    #[test]
    fn every_example_and_default_price_set_can_be_translated() {
        assert_eq!(
            crate::input::examples::EXAMPLES.each_ref().map(|example| example.scenario().name),
            STOCK_SITES
        );
        let names: Vec<_> = Study::default().price_sets.into_iter().map(|prices| prices.name).collect();
        assert_eq!(names, STOCK_PRICE_SETS);
    }
}
