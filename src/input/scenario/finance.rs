//! How money over the years is weighed.

use serde::{Deserialize, Serialize};

use super::Scenario;
use super::messages::ScenarioFault;
use crate::base::validation::Validator;

/// The largest yearly rise or fall of a price, as a share.
pub const MAX_ESCALATION: f64 = 0.5;

pub const MAX_YEARS: u32 = 100;
/// Each year, up or down.
pub const MOST_LOAD_GROWTH: f64 = 0.2;
/// Beyond this multiple of the first year's load, a few years no longer stand for the rest.
const MOST_LOAD_FACTOR: f64 = 10.0;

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
    /// The yearly rise in upkeep and wear, the generators' too, from the second year.
    #[serde(default)]
    pub upkeep_escalation: f64,
    /// Cash received at the start, up to the part of the capital cost that the tax credit leaves.
    #[serde(default)]
    pub grant: f64,
    /// The share of the capital cost that is paid back in cash at the end of the first year.
    #[serde(default)]
    pub tax_credit: f64,
    /// The most that the capital cost may be, before any grant or tax credit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub budget: Option<f64>,
    /// The share of the capital cost that comes back at the end of the last year.
    #[serde(default)]
    pub salvage_share: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub loan: Option<Loan>,
    /// Absent, the owner pays none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub income_tax: Option<IncomeTax>,
}

/// Repaid in equal payments, at the end of each year.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Loan {
    /// Of the capital cost that the grant leaves.
    pub share: f64,
    /// The yearly interest.
    pub rate: f64,
    pub years: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct IncomeTax {
    /// All income taxes together.
    pub rate: f64,
    #[serde(default)]
    pub depreciation: Depreciation,
    /// For `straight_line`. Absent, the project's life.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depreciation_years: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Depreciation {
    /// The five-year schedule of the United States.
    #[default]
    Macrs,
    StraightLine,
}

pub fn check(scenario: &Scenario, check: &mut Validator) {
    let finance = &scenario.finance;
    check.within("finance", |check| {
        check_years(check, "years", finance.years);
        check.fraction("discount_rate", finance.discount_rate, 0.0..=1.0);
        check.fraction(
            "electricity_escalation",
            finance.electricity_escalation,
            -MAX_ESCALATION..=MAX_ESCALATION,
        );
        check.fraction("fuel_escalation", finance.fuel_escalation, -MAX_ESCALATION..=MAX_ESCALATION);
        check.fraction("upkeep_escalation", finance.upkeep_escalation, -MAX_ESCALATION..=MAX_ESCALATION);
        check.money("grant", finance.grant);
        check.fraction("tax_credit", finance.tax_credit, 0.0..=1.0);
        check.money("budget", finance.budget);
        check.fraction("salvage_share", finance.salvage_share, 0.0..=1.0);
        if let Some(loan) = finance.loan {
            check.fraction("loan.share", loan.share, 0.0..=1.0);
            check.fraction("loan.rate", loan.rate, 0.0..=1.0);
            check_years(check, "loan.years", loan.years);
        }
        if let Some(tax) = finance.income_tax {
            check.fraction("income_tax.rate", tax.rate, 0.0..=0.9);
            if let Some(years) = tax.depreciation_years {
                let (field, is_used) =
                    ("income_tax.depreciation_years", tax.depreciation == Depreciation::StraightLine);
                check_years(check, field, years);
                check.require(field, is_used, ScenarioFault::OnlyForStraightLine);
            }
        }
    });
    check.fraction("load_growth", scenario.load_growth, -MOST_LOAD_GROWTH..=MOST_LOAD_GROWTH);
    let factor = compounded(scenario.load_growth, finance.years.clamp(1, MAX_YEARS) - 1);
    let is_credible = factor <= MOST_LOAD_FACTOR || scenario.load_growth > MOST_LOAD_GROWTH;
    check.require("load_growth", is_credible, ScenarioFault::GrowsTooFar { factor, most: MOST_LOAD_FACTOR });
    check.within("battery", |check| scenario.battery.check_replacements(finance.years.max(1), check));
}

fn check_years(check: &mut Validator, field: &str, years: u32) {
    check.range(field, f64::from(years), 1.0..=f64::from(MAX_YEARS));
}

/// What 1 grows to in `years` at `rate`.
pub fn compounded(rate: f64, years: u32) -> f64 {
    (1.0 + rate).powi(years as i32)
}
