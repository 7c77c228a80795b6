//! When the site runs without the grid.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::Check;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Islanding {
    pub months: Vec<u32>,
    pub weekdays: Vec<Weekday>,
    pub from_hour: u32,
    pub to_hour: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Weekday {
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

pub fn check(_scenario: &Scenario, _check: &mut Check) {}
