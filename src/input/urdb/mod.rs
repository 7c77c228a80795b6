//! Records of the Utility Rate Database, restated as our own tariffs.

mod convert;
mod envelope;
mod record;
mod structure;
#[cfg(test)]
mod tests;
mod unbilled;

use std::borrow::Cow;
use std::cmp::Reverse;

use chrono::NaiveDate;
use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::base::files::Files;
use crate::input::scenario::tariff::Tariff;
pub use envelope::{MAX_BYTES, records, records_in_file};
pub use record::Record;

/// The most versions that an error message lists.
const MAX_LISTED: usize = 20;

/// `tariff` with its URDB record, if it has one, turned into periods and charges.
pub fn restate(tariff: &Tariff, files: &Files) -> Result<Tariff> {
    let Some(source) = tariff.urdb.as_deref() else { return Ok(tariff.clone()) };
    let in_urdb = |error: Error| error.under("urdb");
    let values = match source.get("file") {
        Some(path) => {
            read_file(source, path, files).map(|records| records.into_iter().map(Cow::Owned).collect())
        }
        None => records(source),
    };
    let values = values.map_err(in_urdb)?;
    let records: Vec<Record> = values.iter().map(|value| Record::new(value)).collect();
    let record = &records[choose(&records, tariff.urdb_version.as_deref())?];
    let mut restated = convert::tariff(record).map_err(in_urdb)?;
    if records.len() > 1 {
        let how = if tariff.urdb_version.is_some() { "" } else { "the latest, " };
        let note = format!("Of {} URDB records, {how}{} is used.", records.len(), record.title());
        restated.notes.insert(0, note);
    }
    Ok(Tariff {
        name: if tariff.name.is_empty() { restated.name } else { tariff.name.clone() },
        minimum_demand_kw: tariff.minimum_demand_kw,
        holidays: tariff.holidays.clone(),
        price_series: tariff.price_series.clone(),
        demand_scale: tariff.demand_scale,
        energy_scale: tariff.energy_scale,
        notes: [&tariff.notes[..], &restated.notes].concat(),
        ..restated
    })
}

fn read_file(source: &Value, path: &Value, files: &Files) -> Result<Vec<Value>> {
    if let Some(field) = source.as_object().and_then(|fields| fields.keys().find(|field| *field != "file")) {
        return Err(Error::at(field, "unknown field; only `file` is expected here"));
    }
    let path = path.as_str().ok_or_else(|| Error::at("file", "must be a path, in quotes"))?;
    records_in_file(&files.read(path)?).map_err(|error| Error::new(format!("{path}: {error}")))
}

/// The index of the record that `version` names, or of the latest.
pub fn choose(records: &[Record], version: Option<&str>) -> Result<usize> {
    let date = version.and_then(|text| text.parse::<NaiveDate>().ok());
    let fits = |record: &Record| match (version, date) {
        (None, _) => true,
        (_, Some(date)) => {
            record.date("startdate").is_none_or(|start| start <= date)
                && record.date("enddate").is_none_or(|end| date <= end)
        }
        _ => record.text("label") == version || record.text("name") == version,
    };
    let fitting = (0..records.len()).filter(|&index| fits(&records[index]));
    fitting.max_by_key(|&index| (records[index].date("startdate"), Reverse(index))).ok_or_else(|| {
        let titles: Vec<String> = records.iter().take(MAX_LISTED).map(Record::title).collect();
        let more = if records.len() > MAX_LISTED { "; and more" } else { "" };
        let message = format!("is not the label, name or date of any record: {}{more}", titles.join("; "));
        Error::at("urdb_version", message)
    })
}
