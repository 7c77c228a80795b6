//! The published schema, and the saved scenarios that every later release must open.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use super::Scenario;

fn schema() -> Value {
    schemars::schema_for!(Scenario).to_value()
}

pub fn saved_scenarios() -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_scenario = |name: &str| name.ends_with(".json");
    let scenarios = paths.filter(|path| is_scenario(path.file_name().unwrap().to_str().unwrap()));
    scenarios.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// Adds the keys of every object in `value` or, with a `parent`, of every object under that key.
fn collect_keys(value: &Value, parent: Option<&str>, keys: &mut BTreeSet<String>) {
    match value {
        Value::Object(fields) => {
            let listed = parent.map_or(Some(fields), |parent| fields.get(parent).and_then(Value::as_object));
            keys.extend(listed.into_iter().flat_map(|fields| fields.keys().cloned()));
            fields.values().for_each(|field| collect_keys(field, parent, keys));
        }
        Value::Array(items) => items.iter().for_each(|item| collect_keys(item, parent, keys)),
        _ => {}
    }
}

/// Whether `whole` says all that `part` does.
fn holds(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (Value::Object(whole), Value::Object(part)) => {
            part.iter().all(|(key, value)| whole.get(key).is_some_and(|own| holds(own, value)))
        }
        (Value::Array(whole), Value::Array(part)) => {
            whole.len() == part.len() && whole.iter().zip(part).all(|(own, value)| holds(own, value))
        }
        (Value::Number(whole), Value::Number(part)) => whole.as_f64() == part.as_f64(),
        _ => whole == part,
    }
}

#[test]
fn the_published_schema_is_that_of_the_types() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/scenario.schema.json");
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(&path, format!("{:#}\n", schema())).unwrap();
    }
    let published: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert!(published == schema(), "run `UPDATE_SCHEMA=1 cargo test --lib schema`");
}

#[test]
fn the_saved_scenarios_use_every_field() {
    let (mut defined, mut used) = (BTreeSet::new(), BTreeSet::new());
    collect_keys(&schema(), Some("properties"), &mut defined);
    for text in saved_scenarios() {
        collect_keys(&serde_json::from_str(&text).unwrap(), None, &mut used);
    }
    assert!(defined.len() > 100);
    assert_eq!(defined.difference(&used).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_saved_scenario_opens_whole_and_saves_again_with_nothing_lost() {
    for text in saved_scenarios() {
        let scenario = Scenario::from_json(&text).unwrap();
        scenario.check().unwrap();
        let saved_again = scenario.to_json();
        assert!(
            holds(&serde_json::from_str(&saved_again).unwrap(), &serde_json::from_str(&text).unwrap()),
            "{}",
            scenario.name
        );
        assert_eq!(Scenario::from_json(&saved_again).unwrap(), scenario);
    }
}

#[test]
fn a_scenario_opens_however_windows_saved_it() {
    let scenario = Scenario { name: "Café".into(), ..crate::input::examples::hospital() };
    let text = scenario.to_json().replace('\n', "\r\n");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16,
        encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    ] {
        assert_eq!(Scenario::from_bytes(&bytes).unwrap(), scenario);
    }
}
