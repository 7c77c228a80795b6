//! Scenarios to and from JSON text.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::messages::ScenarioFault;
use super::{FORMAT, Scenario};
use crate::base::error::{Error, Result};
use crate::base::lean::Lean;
use crate::base::messages::General;
use crate::input::import;

impl Scenario {
    /// Reads a file, however it is encoded.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let text = import::decode(bytes).map_err(|_| Error::new(ScenarioFault::NotText))?;
        import::check_json_size(&text)?;
        Self::from_json(&text)
    }

    /// Reads the fields and their types. Ranges are left to [`Scenario::check`], so that a scenario with a
    /// bad value can still be opened and mended.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::check_format(text)?;
        parse::<Self>(text).map(|scenario| scenario.with_own_defaults(text))
    }

    /// The same for JSON that this program wrote. The page reads no other, so its download holds only this reader.
    pub fn from_own_json(text: &str) -> Result<Self> {
        Self::check_format(text)?;
        parse::<Lean<Self>>(text).map(|Lean(scenario)| scenario.with_own_defaults(text))
    }

    fn check_format(text: &str) -> Result<()> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<u64>,
        }

        if !text.trim_start().starts_with('{') {
            return Err(Error::new(ScenarioFault::NotAnObject));
        }
        // The version comes first, as a newer format would otherwise be blamed for its unknown fields.
        match parse::<Lean<Header>>(text)?.0.format {
            Some(format) if format == u64::from(FORMAT) => Ok(()),
            Some(format) if format > u64::from(FORMAT) => {
                Err(Error::at("format", ScenarioFault::NewerFormat { format, readable: FORMAT }))
            }
            _ => Err(Error::at("format", ScenarioFault::WrongFormat { format: FORMAT })),
        }
    }

    /// With the dollar defaults that `text` did not replace in the scenario's own currency.
    fn with_own_defaults(mut self, text: &str) -> Self {
        let Some(given) = self.currency_per_dollar.and_then(|_| text.parse::<serde_json::Value>().ok())
        else {
            return self;
        };
        if given["lost_load_per_kwh"].is_null() {
            self.lost_load_per_kwh = self.in_own_currency(self.lost_load_per_kwh);
        }
        if given["study"]["price_sets"].is_null() {
            self.study.price_sets = self.default_study().price_sets;
        }
        self
    }

    /// Indented JSON, with each list of plain values on one line.
    pub fn to_json(&self) -> String {
        let mut text = String::new();
        write_indented(&serde_json::to_value(self).unwrap_or_default(), 0, &mut text);
        text + "\n"
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let path = error.path().to_string();
        let field = path.trim_end_matches('?').trim_end_matches('.');
        Error::at(field, ScenarioFault::Misread { cause: error.inner().to_string() })
    })?;
    reader.end().map_err(|error| Error::new(General::Verbatim { text: error.to_string() }))?;
    Ok(value)
}

fn write_indented(value: &serde_json::Value, depth: usize, text: &mut String) {
    use serde_json::Value;
    let (brackets, entries): (_, Vec<_>) = match value {
        Value::Object(fields) if !fields.is_empty() => {
            let keyed = |(key, field)| (format!("{}: ", Value::from(String::as_str(key))), field);
            (['{', '}'], fields.iter().map(keyed).collect())
        }
        Value::Array(items) if items.iter().any(|item| item.is_object() || item.is_array()) => {
            (['[', ']'], items.iter().map(|item| (String::new(), item)).collect())
        }
        plain => return text.push_str(&plain.to_string()),
    };
    text.push(brackets[0]);
    for (index, (key, entry)) in entries.iter().enumerate() {
        *text += &format!("{}\n{}{key}", if index > 0 { "," } else { "" }, "  ".repeat(depth + 1));
        write_indented(entry, depth + 1, text);
    }
    *text += &format!("\n{}{}", "  ".repeat(depth), brackets[1]);
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// The JSON pointer of everything in `value`, apart from the tails of lists.
    fn pointers(value: &Value, at: &str) -> Vec<String> {
        let parts: Vec<(String, _)> = match value {
            Value::Object(fields) => fields.iter().map(|(key, field)| (key.clone(), field)).collect(),
            Value::Array(items) => {
                items.iter().take(2).enumerate().map(|(index, item)| (index.to_string(), item)).collect()
            }
            _ => Vec::new(),
        };
        parts
            .iter()
            .flat_map(|(key, part)| pointers(part, &format!("{at}/{key}")))
            .chain([at.into()])
            .collect()
    }

    #[test]
    fn both_readers_give_the_same_scenario_or_fault_whichever_value_is_spoilt() {
        let wrong =
            [json!(null), json!(true), json!(-1), json!(0.5), json!("text"), json!({}), json!({"odd": 1})];
        for text in [
            include_str!("../../../tests/fixtures/format-1-files.json"),
            include_str!("../../../tests/fixtures/bill-and-deal.json"),
            include_str!("../../../tests/fixtures/fleet.json"),
            include_str!("../examples/arctic.json"),
        ] {
            assert_eq!(Scenario::from_own_json(text).unwrap(), Scenario::from_json(text).unwrap());
            let whole: Value = serde_json::from_str(text).unwrap();
            for pointer in pointers(&whole, "") {
                for value in &wrong {
                    let mut spoilt = whole.clone();
                    *spoilt.pointer_mut(&pointer).unwrap() = value.clone();
                    let text = format!("{spoilt:#}");
                    assert_eq!(
                        Scenario::from_own_json(&text),
                        Scenario::from_json(&text),
                        "{pointer} = {value}"
                    );
                }
            }
        }
    }
}
