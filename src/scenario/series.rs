//! A year of values: given outright, read from a file, or generated from a recipe.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::Check;

pub type LoadSeries = Series;
pub type SolarSeries = Series;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Series {
    Values(Rc<[f64]>),
    File { file: String },
}

pub fn check(_scenario: &Scenario, _check: &mut Check) {}
