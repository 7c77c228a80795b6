//! Paths in the scenario, and their faults, in the words of the page.

mod choices;
mod keys;

use super::labels::{self, Input};
use crate::base::error::Fault;
use crate::present::wording::{Form, t, worded};
use crate::web::state::navigation::section_of;
use crate::web::state::registry::Section;
use crate::web::widgets::form::sentence;
pub use choices::{choice_name, value_name};
use keys::{item_name, key_name};

/// For a value with no label at hand: `load_kw.generate.scale_to.annual_kwh` is "Load: annual kWh".
pub fn path_name(path: &str) -> String {
    let parts: Vec<_> = path.split('.').map(part_name).filter(|part| !part.is_empty()).collect();
    sentence(&parts.join(": ")).trim_end_matches('.').into()
}

/// `price_sets[0]` is "price set 1", and `cost_per_kw` is "cost per kW".
fn part_name(part: &str) -> String {
    let (key, index) = part.split_at(part.find('[').unwrap_or(part.len()));
    // One item of a list is singular: "Holiday 2".
    let name = if index.is_empty() { key_name(key) } else { item_name(key) };
    // A day of the week is named as a key is.
    let name = name.or_else(|| choice_name(key)).map_or_else(|| key.replace('_', " "), String::from);
    let number =
        |index: &str| index.parse().map_or(index.into(), |index: usize| index.saturating_add(1).to_string());
    let words = [name].into_iter().chain(index.split(['[', ']']).map(number));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Each fault's place and its message, as the field itself words them: "Price of power (Battery)".
pub fn in_words(faults: &[Fault]) -> Vec<[String; 2]> {
    let mut built: Option<(Section, Vec<Input>)> = None;
    let mut words = Vec::new();
    for Fault { field, message } in faults {
        let section = section_of(field);
        built = section.map(|section| {
            built
                .take()
                .filter(|built| built.0 == section)
                .unwrap_or_else(|| (section, labels::inputs(section, "")))
        });
        let input =
            built.iter().flat_map(|built| &built.1).find(|input| input.path == *field && !input.is_switch);
        words.push(match (section, input) {
            (Some(section), Some(Input { label, item, is_percent, .. })) => {
                let comma = if item.is_empty() { "" } else { ", " };
                let message = worded(message, if *is_percent { Form::Percent } else { Form::Plain });
                [format!("{label} ({}{comma}{item})", t(section.title)), message]
            }
            _ => [path_name(field), message.to_string()],
        });
    }
    words
}

/// A fault's place and its message as one sentence.
pub fn in_a_sentence([place, message]: &[String; 2]) -> String {
    sentence(format!("{place}: {message}").trim_start_matches([':', ' ']))
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::choices::CHOICE_KEYS;
    use super::*;
    use crate::present::wording::language::speak_entries;

    /// Every object within `value`, and itself.
    fn objects(value: &Value) -> Vec<&Value> {
        match value {
            Value::Object(fields) => [value].into_iter().chain(fields.values().flat_map(objects)).collect(),
            Value::Array(items) => items.iter().flat_map(objects).collect(),
            _ => Vec::new(),
        }
    }

    /// The texts that `property` itself chooses among, and not those of the keys inside it.
    fn choices<'a>(property: &'a Value, schema: &'a Value) -> Vec<&'a str> {
        let listed = |name: &str| property[name].as_array().into_iter().flatten();
        let target = property["$ref"].as_str().and_then(|pointer| schema.pointer(pointer.strip_prefix('#')?));
        let inner = listed("oneOf")
            .chain(listed("anyOf"))
            .chain(listed("allOf"))
            .chain(property.get("items"))
            .chain(target);
        let own = listed("enum").chain(property.get("const")).filter_map(Value::as_str);
        own.chain(inner.flat_map(|inner| choices(inner, schema))).collect()
    }

    #[test]
    fn every_key_and_choice_of_the_schema_has_its_words() {
        let schema: Value =
            serde_json::from_str(include_str!("../../../../docs/scenario.schema.json")).unwrap();
        let properties: Vec<_> = objects(&schema)
            .into_iter()
            .filter_map(|object| object["properties"].as_object())
            .flatten()
            .collect();
        let mut choices_seen = 0;
        for &(key, property) in &properties {
            assert!(key_name(key).is_some(), "{key} has no name");
            // Starting figures are named by their own messages, and never listed by their keys.
            for choice in choices(property, &schema).into_iter().filter(|_| key != "figure") {
                assert!(CHOICE_KEYS.contains(&key.as_str()), "{key} is not listed as a choice");
                assert_eq!(choice_name(choice), Some(choice), "in {key}");
                choices_seen += 1;
            }
        }
        assert!(properties.len() > 200 && choices_seen > 60, "the schema was not understood");
    }

    #[test]
    fn keys_and_choices_are_translated_and_the_users_text_is_not() {
        speak_entries(
            &serde_json::json!({"battery": ["batería"], "product": ["producto"], "price": ["precio"],
            "choice\u{4}school": ["escuela"], "choice\u{4}mon": ["lun"]}),
        );
        assert_eq!(
            ["battery.products[0].price", "mon", "not_a_key"].map(path_name),
            ["Batería: producto 1: precio", "Lun", "Not a key"]
        );
        assert_eq!(
            ["load_kw.generate.building", "name"].map(|path| value_name(path, "school")),
            ["escuela", "school"]
        );
    }

    #[test]
    fn paths_lose_their_nesting_and_their_jargon() {
        let paths = [
            "load_kw.generate.scale_to.annual_kwh",
            "solar.output_per_kw.utc_offset_hours",
            "islanding[1].months",
            "battery.om_per_kwh_year",
            "battery.products[0].max_units",
            "load_kw.other_years[1].values[4]",
        ];
        assert_eq!(
            paths.map(path_name),
            [
                "Load: annual kWh",
                "Solar: hours ahead of UTC",
                "Outage 2: months",
                "Battery: upkeep per kWh year",
                "Battery: product 1: most units",
                "Load: further year 2: value 5",
            ]
        );
    }
}
