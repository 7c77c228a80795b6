//! What is bought.

use serde::{Deserialize, Serialize};

use super::renewables::{Renewable, Renewables};
use crate::input::scenario::Scenario;
use crate::input::scenario::battery::{Battery, Existing};

/// A size or a budget typed to its last digit may be passed by this factor, and is not refused for that.
pub const LIMIT_ROUNDING: f64 = 1.0 + 1e-9;

/// One value for each thing that is sized: the amount itself, its price, or the optimiser's variable for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Size<T = f64> {
    pub power_kw: T,
    pub energy_kwh: T,
    pub added_solar_kw: T,
    pub added_wind_kw: T,
}

impl<T: Copy> Size<T> {
    pub fn new(power_kw: T, energy_kwh: T, added_kw: Renewables<T>) -> Self {
        let (added_solar_kw, added_wind_kw) = (added_kw[Renewable::Solar], added_kw[Renewable::Wind]);
        Self { power_kw, energy_kwh, added_solar_kw, added_wind_kw }
    }

    /// What is added to each renewable source.
    pub fn added(self) -> Renewables<T> {
        Renewables::from_fn(|source| *self.added_kw(source))
    }

    /// The same, but for what is added to `source`.
    pub fn adding(self, source: Renewable, kw: T) -> Self {
        let mut added_kw = self.added();
        added_kw[source] = kw;
        Self::new(self.power_kw, self.energy_kwh, added_kw)
    }
}

impl<T> Size<T> {
    /// What is added to a renewable source.
    pub fn added_kw(&self, source: Renewable) -> &T {
        match source {
            Renewable::Solar => &self.added_solar_kw,
            Renewable::Wind => &self.added_wind_kw,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.power_kw, &self.energy_kwh, &self.added_solar_kw, &self.added_wind_kw].into_iter()
    }

    /// Converts each value, in the order of the fields.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Size<U> {
        Size {
            power_kw: convert(self.power_kw),
            energy_kwh: convert(self.energy_kwh),
            added_solar_kw: convert(self.added_solar_kw),
            added_wind_kw: convert(self.added_wind_kw),
        }
    }

    pub fn zip<U>(self, other: Size<U>) -> Size<(T, U)> {
        Size {
            power_kw: (self.power_kw, other.power_kw),
            energy_kwh: (self.energy_kwh, other.energy_kwh),
            added_solar_kw: (self.added_solar_kw, other.added_solar_kw),
            added_wind_kw: (self.added_wind_kw, other.added_wind_kw),
        }
    }
}

impl Size {
    /// The purchase price of one unit of each size.
    pub fn unit_prices(scenario: &Scenario) -> Self {
        let added = Renewables::on_offer(scenario, |more| more.cost_per_kw);
        Self::new(scenario.battery.cost_per_kw, scenario.battery.cost_per_kwh, added)
    }

    /// Paid once, if there is any battery.
    pub fn installation_cost(self, scenario: &Scenario) -> f64 {
        if self.has_battery() { scenario.battery.installation_cost } else { 0.0 }
    }

    /// The battery that the site already has, as a size.
    pub fn existing(battery: &Battery) -> Self {
        let Existing { power_kw, energy_kwh } = battery.existing.unwrap_or_default();
        Self { power_kw, energy_kwh, ..Self::default() }
    }

    /// What must be added to any existing battery to make this.
    pub fn beyond_existing(self, battery: &Battery) -> Self {
        let lacking =
            |(needed, existing): (f64, f64)| if needed <= existing { 0.0 } else { needed - existing };
        self.zip(Self::existing(battery)).map(lacking)
    }

    pub fn has_battery(self) -> bool {
        self.power_kw > 0.0 || self.energy_kwh > 0.0
    }

    pub fn adds_renewables(self) -> bool {
        self.added().iter().any(|&kw| kw > 0.0)
    }

    /// The same renewables, and no battery.
    pub fn without_battery(self) -> Self {
        Self { power_kw: 0.0, energy_kwh: 0.0, ..self }
    }

    /// The capacity of each source, once this is added to `today_kw`.
    pub fn renewables_kw(self, today_kw: Renewables) -> Renewables {
        Renewables::from_fn(|source| today_kw[source] + self.added_kw(source))
    }

    /// What this costs at `prices`.
    pub fn cost_at(self, prices: Self) -> f64 {
        prices.iter().zip(self.iter()).map(|(price, amount)| price * amount).sum()
    }
}
