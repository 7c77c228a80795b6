//! What the battery must stand ready for.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::Check;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct Backup {}

pub fn check(_scenario: &Scenario, _check: &mut Check) {}
