//! Profiles from bills and sunshine, and the path that leads a newcomer through a site.

mod bills;
mod guide;
mod load;
mod months;
mod new_site;
mod pasted;
mod sheet;
mod solar;

pub use bills::scaling_editor;
pub use load::load_editor;
pub use solar::solar_editor;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::outline::Outline;
use super::registry::{Menu, Page};
use super::store;
use super::ui::notice;
use crate::input::scenario::Scenario;

pub fn install(page: &mut Page) {
    page.action(Menu::Toolbar, 0, "Your own site", guide::start);
}

/// The part of the scenario at `path`.
fn part<T: DeserializeOwned + Default>(path: &str) -> T {
    serde_json::from_value(store::value(path)).unwrap_or_default()
}

/// Changes the part of `scenario` at `path`.
fn change_part<T>(scenario: &mut Scenario, path: &str, change: impl FnOnce(&mut T))
where
    T: DeserializeOwned + Serialize + Default,
{
    let mut value = part(path);
    change(&mut value);
    match Outline::of(scenario).with(path, serde_json::to_value(value).unwrap_or_default()) {
        Ok(changed) => *scenario = changed,
        Err(error) => notice::warn(error.to_string()),
    }
}
