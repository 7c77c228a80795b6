//! One purchase, held still while other things change.

use super::recommend::Recommendation;
use crate::input::scenario::Scenario;
use crate::input::scenario::products::Product;
use crate::input::scenario::starting::Figure;
use crate::model::size::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Purchase {
    pub size: Size,
    /// Its place among the listed products, if it is one.
    pub product: Option<usize>,
}

impl Purchase {
    /// What `advice` recommends for `scenario`, which may be nothing.
    pub fn of(scenario: &Scenario, advice: &Recommendation) -> Self {
        // Two quotes may share a name, so it is the one of that name whose size and price fit.
        let product = advice.product.as_ref().and_then(|chosen| {
            let (units, bought) = (f64::from(chosen.units), advice.battery);
            let misfit = |product: &Product| {
                let installation = product.installation_cost.unwrap_or(scenario.battery.installation_cost);
                (units * product.price + installation - bought.capital_cost).abs()
                    + (units * product.energy_kwh - bought.energy_kwh).abs()
            };
            let named = scenario
                .battery
                .products
                .iter()
                .enumerate()
                .filter(|(_, product)| product.name == chosen.name);
            named.min_by(|one, other| misfit(one.1).total_cmp(&misfit(other.1))).map(|(index, _)| index)
        });
        Self { size: advice.size(), product }
    }

    /// Leaves `scenario` no choice but this, at its own price.
    pub fn fix_in(&self, scenario: &mut Scenario) {
        let battery = &mut scenario.battery;
        if let Some(product) = self.product.and_then(|index| battery.products.get(index)).cloned() {
            battery.price_as(&product);
            // It is a quote, so no starting price is left.
            scenario.confirm(Figure::BatteryPrices);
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
