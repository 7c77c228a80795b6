//! One purchase, held still while other things change.

use serde::{Deserialize, Serialize};

use super::recommend::Recommendation;
use crate::input::scenario::Scenario;
use crate::model::size::Size;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Purchase {
    pub size: Size,
    /// Its place among the listed products, if it is one.
    pub product: Option<usize>,
}

impl Purchase {
    /// What `advice` recommends for `scenario`, which may be nothing.
    pub fn of(scenario: &Scenario, advice: &Recommendation) -> Self {
        let size = advice.size();
        // Two quotes may share a name, and then the cheaper of that size is the one that won.
        let product = advice.product.as_ref().and_then(|bought| {
            let units = f64::from(bought.units);
            let listed = scenario.battery.products.iter().enumerate();
            let alike = listed
                .filter(|(_, own)| own.name == bought.name && units * own.energy_kwh == size.energy_kwh);
            let total = |index: usize| {
                let own = &scenario.battery.products[index];
                units * own.price + own.installation_cost.unwrap_or(scenario.battery.installation_cost)
            };
            alike.map(|(index, _)| index).min_by(|&one, &other| total(one).total_cmp(&total(other)))
        });
        Self { size, product }
    }

    /// Leaves `scenario` no choice but this, at its own price.
    pub fn fix_in(&self, scenario: &mut Scenario) {
        let battery = &mut scenario.battery;
        if let Some(product) = self.product.and_then(|index| battery.products.get(index)).cloned() {
            product.set_prices(battery);
            // It is a quote, so no starting price is left.
            scenario.confirm(crate::input::scenario::starting::Figure::BatteryPrices);
        }
        let battery = &mut scenario.battery;
        battery.products.clear();
        (battery.power_kw, battery.energy_kwh) = (Some(self.size.power_kw), Some(self.size.energy_kwh));
        if let Some(more) = scenario.solar.as_mut().and_then(|solar| solar.expansion.as_mut()) {
            more.added_kw = Some(self.size.added_solar_kw);
        }
        if let Some(more) = scenario.wind.as_mut().and_then(|wind| wind.expansion.as_mut()) {
            more.added_kw = Some(self.size.added_wind_kw);
        }
    }
}
