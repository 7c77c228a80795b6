//! What the study varies.

use serde::{Deserialize, Serialize};

use super::Scenario;
use super::generators::MAX_GENERATORS;
use super::messages::ScenarioFault;
use crate::base::validation::Validator;

pub const MAX_PRICE_SETS: usize = 24;

/// Used by the study alone; nothing here changes a sizing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct Study {
    /// Absent, the six of the Sandia paper, in US dollars or at `currency_per_dollar`.
    pub price_sets: Vec<PriceSet>,
    /// The numbers of generators online to compare. With none, all the generators and one fewer.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub generator_counts: Vec<u32>,
    /// The share by which the sensitivity ranking lowers and raises each assumption.
    pub sensitivity_swing: f64,
}

/// A battery price to try.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PriceSet {
    pub name: String,
    pub cost_per_kw: f64,
    pub cost_per_kwh: f64,
}

impl Default for Study {
    fn default() -> Self {
        // Trevizan, Nguyen, Atcitty and Headley (2021), Tables II and III.
        let price_sets = [
            ("Low 2030", 106.0, 248.0),
            ("Mid 2030", 126.0, 285.0),
            ("High 2030", 138.0, 332.0),
            ("Low 2020", 140.0, 344.0),
            ("Mid 2020", 156.0, 408.0),
            ("High 2020", 171.0, 467.0),
        ]
        .map(|(name, cost_per_kw, cost_per_kwh)| PriceSet {
            name: name.into(),
            cost_per_kw,
            cost_per_kwh,
        });
        Self { price_sets: price_sets.into(), generator_counts: Vec::new(), sensitivity_swing: 0.2 }
    }
}

pub fn check(scenario: &Scenario, check: &mut Validator) {
    let study = &scenario.study;
    check.within("study", |check| {
        check.require("price_sets", !study.price_sets.is_empty(), ScenarioFault::NoPriceSets);
        if check.count("price_sets", study.price_sets.len(), MAX_PRICE_SETS) {
            for (index, prices) in study.price_sets.iter().enumerate() {
                check.within(&format!("price_sets[{index}]"), |check| {
                    check.text("name", &prices.name);
                    check.money("cost_per_kw", prices.cost_per_kw);
                    check.money("cost_per_kwh", prices.cost_per_kwh);
                });
            }
        }
        let owned = scenario.generators.as_ref().map_or(0, |generators| generators.count());
        if check.count("generator_counts", study.generator_counts.len(), MAX_GENERATORS as usize + 1)
            && let Some(count) = study.generator_counts.iter().find(|&&count| count > owned)
        {
            check.fail("generator_counts", ScenarioFault::TooManyOnline { online: *count, owned });
        }
        check.fraction("sensitivity_swing", study.sensitivity_swing, 0.01..=0.9);
    });
}
