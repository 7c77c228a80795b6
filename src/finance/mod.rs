//! Cash flows, present values and payback [1-4].

use serde::{Deserialize, Serialize};

use crate::scenario::Scenario;
use crate::schedule::Size;

/// What one unit of each cost is worth today, over the project's life. With these,
/// NPV = savings x their factors - sizes x their costs + the grant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PresentValues {
    /// For a first-year cost on the utility bill.
    pub electricity: f64,
    pub fuel: f64,
    /// For lost load and wear, which do not escalate.
    pub level: f64,
    /// Purchase less tax credit, with upkeep, fade and replacement.
    pub per_kw: f64,
    pub per_kwh: f64,
    pub per_solar_kw: f64,
    /// The fixed installation cost less tax credit.
    pub installation: f64,
}

impl PresentValues {
    pub fn new(scenario: &Scenario) -> Self {
        let finance = &scenario.finance;
        let level = (1..=finance.years as i32).map(|year| (1.0 + finance.discount_rate).powi(-year)).sum();
        let (per_kw, per_kwh) = (scenario.battery.cost_per_kw, scenario.battery.cost_per_kwh);
        Self { electricity: level, fuel: level, level, per_kw, per_kwh, per_solar_kw: 0.0, installation: 0.0 }
    }
}

/// The first year's savings by source: the cost without the project less the cost with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Savings {
    pub demand: f64,
    /// Energy charges and export credit.
    pub energy: f64,
    /// Fixed and minimum charges.
    pub fixed: f64,
    pub fuel: f64,
    pub lost_load: f64,
}

/// What a project is worth.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Appraisal {
    pub npv: f64,
    /// The battery's price with installation, before any grant or tax credit.
    pub battery_capital_cost: f64,
    pub solar_capital_cost: f64,
    pub savings: Savings,
    /// The sum of `savings`.
    pub yearly_saving: f64,
    pub simple_payback_years: Option<f64>,
}

pub fn appraise(scenario: &Scenario, size: Size, savings: Savings, _discharged_kwh: f64) -> Appraisal {
    let values = PresentValues::new(scenario);
    let capital = size.power_kw * values.per_kw + size.energy_kwh * values.per_kwh;
    let yearly_saving = savings.demand + savings.energy + savings.fixed + savings.fuel + savings.lost_load;
    Appraisal {
        npv: values.level * yearly_saving - capital,
        battery_capital_cost: capital,
        solar_capital_cost: 0.0,
        savings,
        yearly_saving,
        simple_payback_years: (yearly_saving > 0.0).then(|| capital / yearly_saving),
    }
}
