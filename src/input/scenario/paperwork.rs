//! What is saved with a scenario and has no bearing on its answer: the brief's heading, and pinned scenarios.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Scenario;
use crate::base::error::Result;
use crate::base::validation::Validator;

pub const MAX_PINS: usize = 6;

/// The heading of the printed brief.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Byline {
    pub author: String,
    /// In any words. Empty, it is the day of printing.
    pub date: String,
}

impl Byline {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Scenario {
    /// All that bears on the answer, and the name.
    pub fn without_paperwork(&self) -> Self {
        Self { byline: Byline::default(), pins: Vec::new(), ..self.clone() }
    }

    /// This scenario, holding each of `pinned` by how it differs, so that a year of readings is saved once.
    pub fn with_pins<'a>(&self, pinned: impl IntoIterator<Item = &'a Self>) -> Self {
        let own = self.as_document();
        Self {
            pins: pinned.into_iter().map(|pin| merge_patch(&own, &pin.as_document())).collect(),
            ..self.clone()
        }
    }

    /// Each of the scenarios that are pinned beside this one.
    pub fn pinned(&self) -> Result<Vec<Self>> {
        let mut check = Validator::default();
        check.count("pins", self.pins.len(), MAX_PINS);
        check.finish()?;
        let whole = |(index, patch): (usize, &Value)| {
            let mut document = self.as_document();
            merge(&mut document, patch);
            let pin = Self::from_json(&document.to_string())
                .map_err(|error| error.under(&format!("pins[{index}]")))?;
            Ok(pin.without_paperwork())
        };
        self.pins.iter().enumerate().map(whole).collect()
    }

    fn as_document(&self) -> Value {
        serde_json::to_value(self.without_paperwork()).unwrap_or_default()
    }
}

/// The JSON merge patch (RFC 7396) that turns `from` into `to`.
fn merge_patch(from: &Value, to: &Value) -> Value {
    let (Value::Object(from), Value::Object(to)) = (from, to) else { return to.clone() };
    let removed = from.keys().filter(|key| !to.contains_key(*key)).map(|key| (key.clone(), Value::Null));
    let changed = to.iter().filter(|(key, value)| from.get(*key) != Some(value));
    let changed =
        changed.map(|(key, value)| (key.clone(), merge_patch(from.get(key).unwrap_or(&Value::Null), value)));
    Value::Object(removed.chain(changed).collect())
}

fn merge(document: &mut Value, patch: &Value) {
    let Value::Object(changes) = patch else { return document.clone_from(patch) };
    if !document.is_object() {
        *document = Value::Object(Map::new());
    }
    for (key, change) in changes {
        match (change, &mut *document) {
            (Value::Null, Value::Object(fields)) => drop(fields.shift_remove(key)),
            _ => merge(&mut document[key], change),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::examples::{EXAMPLES, hospital};

    #[test]
    fn any_example_can_be_pinned_beside_any_other() {
        let examples: Vec<_> = EXAMPLES.iter().map(|example| example.scenario()).collect();
        for scenario in &examples {
            let saved = Scenario::from_json(&scenario.with_pins(&examples).to_json()).unwrap();
            assert_eq!(saved.pinned().unwrap(), examples);
            assert_eq!(saved.without_paperwork(), *scenario);
        }
    }

    #[test]
    fn a_pin_holds_only_what_differs_and_a_bad_one_is_named() {
        let mut dearer = hospital();
        dearer.battery.cost_per_kw = 200.0;
        let mut saved = hospital().with_pins([&dearer]);
        assert_eq!(saved.pins, [serde_json::json!({ "battery": { "cost_per_kw": 200.0 } })]);
        saved.pins.push(serde_json::json!({ "year": "soon" }));
        assert!(saved.pinned().unwrap_err().to_string().starts_with("pins[1].year"));
        saved.pins = vec![serde_json::json!({}); MAX_PINS + 1];
        assert_eq!(saved.pinned().unwrap_err().to_string(), "pins: has 7 entries; the limit is 6");
    }
}
