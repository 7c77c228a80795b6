//! The price sets of the study.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::Check;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct Study {}

pub fn check(_scenario: &Scenario, _check: &mut Check) {}
