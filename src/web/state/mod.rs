//! What the page holds: the scenario and its result, what is on show, and what outlasts a visit.

pub mod autosave;
pub mod current;
pub mod link;
pub mod navigation;
pub mod registry;
pub mod storage;
pub mod store;
pub mod what_if;

use crate::input::scenario::Scenario;
use crate::present::wording::t;

/// The name that a scenario is listed and printed under.
pub fn title(scenario: &Scenario) -> &str {
    Some(scenario.name.trim()).filter(|name| !name.is_empty()).unwrap_or(t("Unnamed site"))
}
