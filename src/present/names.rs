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

/// The label of the output that is curtailed.
pub fn curtailed_name(scenario: &Scenario) -> &'static str {
    match (&scenario.solar, &scenario.wind) {
        (_, None) => t("Solar curtailed"),
        (None, Some(_)) => t("Wind curtailed"),
        (Some(_), Some(_)) => t("Solar and wind curtailed"),
    }
}

/// A name that the user gave stays as it is.
pub fn price_set_name(prices: &PriceSet) -> &str {
    STOCK_PRICE_SETS.into_iter().find(|stock| *stock == prices.name).map_or(&prices.name, |stock| t(stock))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::scenario::study::Study;

    #[test]
    fn every_default_price_set_can_be_translated() {
        let names: Vec<_> = Study::default().price_sets.into_iter().map(|prices| prices.name).collect();
        assert_eq!(names, STOCK_PRICE_SETS);
    }
}
