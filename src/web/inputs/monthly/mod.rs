//! Twelve months of figures, typed or pasted, for the load's bills and the solar section's sunshine.

mod pasted;
mod pasted_dates;
mod pasted_grid;
pub mod quantity;
pub mod table;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::base::lean::Lean;
use crate::input::scenario::Scenario;
use crate::web::outline::Outline;
use crate::web::state::store;
use crate::web::ui::notice;

/// The part of the scenario at `path`.
pub fn part<T: DeserializeOwned + Default>(path: &str) -> T {
    serde_json::from_value(store::value(path)).map(|Lean(part)| part).unwrap_or_default()
}

/// Changes the part of `scenario` at `path`.
pub fn change_part<T>(scenario: &mut Scenario, path: &str, change: impl FnOnce(&mut T))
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
