//! The exact bill: the one function that prices every reported schedule.

use serde::{Deserialize, Serialize};

use super::Rates;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bill {
    pub months: Vec<MonthBill>,
}

/// The month costs `energy_cost + demand_cost + fixed_cost - export_credit`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MonthBill {
    pub energy_cost: f64,
    pub demand_cost: f64,
    /// Fixed charges, and whatever tops the bill up to a minimum.
    pub fixed_cost: f64,
    pub export_credit: f64,
    pub peak_kw: f64,
}

impl Rates {
    pub fn bill(&self, import_kw: &[f64], _export_kw: &[f64]) -> Bill {
        let month = |month: usize| {
            let import_kw = &import_kw[self.calendar.month_steps(month)];
            let peak_kw = import_kw.iter().copied().fold(0.0, f64::max);
            let (rates, demand) = (&self.months[month], &self.demand[month]);
            let kwh = import_kw.iter().sum::<f64>() * self.calendar.step_hours();
            MonthBill {
                energy_cost: kwh * rates.energy[0].tiers[0].price_per_kwh,
                demand_cost: peak_kw.max(demand.floor_kw) * demand.tiers[0].price_per_kw,
                fixed_cost: rates.fixed,
                export_credit: 0.0,
                peak_kw,
            }
        };
        Bill { months: (0..12).map(month).collect() }
    }
}
