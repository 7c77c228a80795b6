//! How money over the years is weighed.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::base::validation::Validator;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Finance {
    pub years: u32,
    pub discount_rate: f64,
    /// The yearly rise in every part of the utility bill, from the second year.
    #[serde(default)]
    pub electricity_escalation: f64,
    /// The yearly rise in the price of fuel, from the second year.
    #[serde(default)]
    pub fuel_escalation: f64,
    /// Cash received at the start, up to the part of the capital cost that the tax credit leaves.
    #[serde(default)]
    pub grant: f64,
    /// The share of the capital cost that is paid back in cash at the end of the first year.
    #[serde(default)]
    pub tax_credit: f64,
    /// The most that the capital cost may be, before any grant or tax credit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub budget: Option<f64>,
}

pub fn check(scenario: &Scenario, check: &mut Validator) {
    let finance = &scenario.finance;
    check.within("finance", |check| {
        check.range("years", f64::from(finance.years), 1.0..=100.0);
        check.fraction("discount_rate", finance.discount_rate, 0.0..=1.0);
        check.fraction("electricity_escalation", finance.electricity_escalation, -0.5..=0.5);
        check.fraction("fuel_escalation", finance.fuel_escalation, -0.5..=0.5);
        check.money("grant", finance.grant);
        check.fraction("tax_credit", finance.tax_credit, 0.0..=1.0);
        check.money("budget", finance.budget);
    });
    if let Some(replacement) = &scenario.battery.replacement {
        let last_year = f64::from(finance.years.max(1));
        check.range("battery.replacement.year", f64::from(replacement.year), 1.0..=last_year);
    }
}
