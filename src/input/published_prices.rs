//! Published prices of installed lithium-ion batteries in the United States, for a buyer with no quote yet.
//! docs/finance.md has the sources.

use std::ops::RangeInclusive;

use crate::base::message::messages;
use crate::input::scenario::Scenario;

/// REopt.jl's yearly upkeep, as a share of the price. It leaves out replacements.
const UPKEEP_SHARE: f64 = 0.025;

messages! {
    /// Which published prices, and where they are from.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Published {
        Small,
        SmallCommercial,
        Commercial,
        WithFixedCost,
    }
}

messages! {
    /// The source of a set of prices.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum PriceSource {
        Baseline2025,
        Interpolated2025,
        Baseline2024,
    }
}

#[derive(Debug, PartialEq)]
pub struct PublishedPrices {
    pub name: Published,
    pub source: PriceSource,
    /// The sizes of system that they are for.
    pub power_kw: RangeInclusive<f64>,
    cost_per_kw: f64,
    cost_per_kwh: f64,
    installation_cost: f64,
}

pub static ALL: [PublishedPrices; 4] = [
    PublishedPrices {
        name: Published::Small,
        source: PriceSource::Baseline2025,
        power_kw: 0.0..=40.0,
        cost_per_kw: 695.0,
        cost_per_kwh: 580.0,
        installation_cost: 0.0,
    },
    PublishedPrices {
        name: Published::SmallCommercial,
        source: PriceSource::Interpolated2025,
        power_kw: 40.0..=400.0,
        cost_per_kw: 667.0,
        cost_per_kwh: 527.0,
        installation_cost: 0.0,
    },
    PublishedPrices {
        name: Published::Commercial,
        source: PriceSource::Baseline2025,
        power_kw: 400.0..=f64::INFINITY,
        cost_per_kw: 520.0,
        cost_per_kwh: 262.0,
        installation_cost: 0.0,
    },
    PublishedPrices {
        name: Published::WithFixedCost,
        source: PriceSource::Baseline2024,
        power_kw: 0.0..=f64::INFINITY,
        cost_per_kw: 968.0,
        cost_per_kwh: 253.0,
        installation_cost: 222_115.0,
    },
];

impl PublishedPrices {
    /// The set that the scenario's battery is priced by, if any.
    pub fn of(scenario: &Scenario) -> Option<&'static Self> {
        let battery = &scenario.battery;
        let own = [battery.cost_per_kw, battery.cost_per_kwh, battery.installation_cost];
        ALL.iter().find(|set| set.prices_in(scenario) == own)
    }

    /// Gives the scenario's battery these prices, and the upkeep that goes with them.
    pub fn apply(&self, scenario: &mut Scenario) {
        let upkeep =
            |dollars: f64| scenario.in_own_currency((100.0 * UPKEEP_SHARE * dollars).round() / 100.0);
        let (prices, upkeep) = (self.prices_in(scenario), [self.cost_per_kw, self.cost_per_kwh].map(upkeep));
        let battery = &mut scenario.battery;
        [battery.cost_per_kw, battery.cost_per_kwh, battery.installation_cost] = prices;
        [battery.om_per_kw_year, battery.om_per_kwh_year] = upkeep;
    }

    fn prices_in(&self, scenario: &Scenario) -> [f64; 3] {
        [self.cost_per_kw, self.cost_per_kwh, self.installation_cost]
            .map(|dollars| scenario.in_own_currency(dollars))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_set_is_known_again_until_a_price_is_changed() {
        let mut site = crate::input::examples::hospital();
        assert_eq!(PublishedPrices::of(&site), None);
        for set in &ALL {
            set.apply(&mut site);
            assert_eq!(PublishedPrices::of(&site), Some(set));
        }
        assert_eq!((site.battery.om_per_kw_year, site.battery.om_per_kwh_year), (24.2, 6.33));
        site.battery.installation_cost = 1000.0;
        assert_eq!(PublishedPrices::of(&site), None);
    }
}
