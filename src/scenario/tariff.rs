//! What the utility charges, and what it pays for exports.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::Check;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Tariff {
    #[serde(default)]
    pub fixed_per_month: f64,
    pub energy_per_kwh: f64,
    pub demand_per_kw: f64,
    #[serde(default)]
    pub minimum_demand_kw: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Export {}

pub fn check(_scenario: &Scenario, _check: &mut Check) {}
