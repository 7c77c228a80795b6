//! Finds the records in whatever wraps them: an API reply, a list, a REopt scenario, JSON within JSON.

use std::borrow::Cow;

use serde_json::Value;

use super::messages::RateFault;
use super::record::is_record;
use crate::base::error::{Error, Result};
use crate::input::import;

pub const MAX_BYTES: usize = 20_000_000;
const MAX_RECORDS: usize = 1000;
const MAX_DEPTH: usize = 8;

/// At least one record.
pub fn records_in_file(bytes: &[u8]) -> Result<Vec<Value>> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new(RateFault::TooLarge { most_mb: MAX_BYTES / 1_000_000 }));
    }
    let text = import::decode(bytes).map_err(|_| Error::new(RateFault::NotText))?;
    import::check_json_size(&text).map_err(|_| Error::new(RateFault::TooManyValues))?;
    // Database exports hold one record a line, with nothing round them.
    let values = serde_json::Deserializer::from_str(&text).into_iter().take(MAX_RECORDS + 1);
    let values = values
        .collect::<std::result::Result<Vec<Value>, _>>()
        .map_err(|cause| Error::new(RateFault::NotJson { cause: cause.to_string() }))?;
    Ok(records(&Value::Array(values))?.into_iter().map(Cow::into_owned).collect())
}

/// At least one record.
pub fn records(source: &Value) -> Result<Vec<Cow<'_, Value>>> {
    let mut found = Vec::new();
    search(source, MAX_DEPTH, &mut found);
    match found.len() {
        0 => Err(Error::new(RateFault::NoRecord)),
        1..=MAX_RECORDS => Ok(found),
        _ => Err(Error::new(RateFault::TooManyRecords { most: MAX_RECORDS })),
    }
}

fn search<'a>(value: &'a Value, depth: usize, found: &mut Vec<Cow<'a, Value>>) {
    if depth == 0 || found.len() > MAX_RECORDS {
        return;
    }
    match value {
        // Old replies also describe each field under `properties`, which looks like a record.
        Value::Object(fields) if fields.contains_key("items") => search(&fields["items"], depth - 1, found),
        Value::Object(fields) if is_record(fields) => found.push(Cow::Borrowed(value)),
        Value::Object(fields) => fields.values().for_each(|inner| search(inner, depth - 1, found)),
        Value::Array(items) => items.iter().for_each(|inner| search(inner, depth - 1, found)),
        Value::String(text) => {
            let (inner, mut within) = (serde_json::from_str(text).unwrap_or_default(), Vec::new());
            search(&inner, depth - 1, &mut within);
            found.extend(within.into_iter().map(|record| Cow::Owned(record.into_owned())));
        }
        _ => {}
    }
}
