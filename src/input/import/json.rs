//! JSON from PVWatts, PVGIS, Renewables.ninja and REopt, or a plain list, as the table that its CSV would be.

use serde_json::{Map, Value};

use super::limits::{self, within};
use super::messages::FileFault;

use super::stop::{Outcome, refuse};
use super::table::Table;

/// Each fact that a reader looks for, and where the tools keep it.
const FACTS: [(&str, &[&str]); 7] = [
    ("DC system size", &["/inputs/system_capacity", "/inputs/system_size"]),
    ("Peak power", &["/inputs/pv_module/peak_power"]),
    ("Capacity", &["/metadata/params/capacity"]),
    ("Latitude", &["/inputs/location/latitude"]),
    ("Longitude", &["/inputs/location/longitude", "/metadata/params/lon"]),
    ("Irradiance time offset", &["/inputs/location/irradiance_time_offset"]),
    ("tz", &["/station_info/tz"]),
];

/// Refuses JSON that would take too much memory as a tree of values. Long lists of numbers count too.
pub fn check_json_size(text: &str) -> Outcome<()> {
    // A list or an object takes about as much memory as four plain values.
    let weight = |byte| match byte {
        b'[' | b'{' => 4,
        b',' | b':' => 1,
        _ => 0,
    };
    within(text.bytes().map(weight).sum(), limits::JSON_PARTS)
}

pub fn table(text: &str) -> Outcome<Table> {
    check_json_size(text)?;
    let document: Value = serde_json::from_str(text)
        .or_else(|cause| refuse(FileFault::JsonDamaged { cause: cause.to_string() }))?;
    let mut table = Lines::default();
    for (name, places) in FACTS {
        if let Some(value) = places.iter().find_map(|place| document.pointer(place)) {
            table.add([name.into(), cell(value)])?;
        }
    }
    let list = |places: &[&str]| places.iter().find_map(|place| document.pointer(place)?.as_array());
    let loads = ["/loads_kw", "/ElectricLoad/loads_kw", "/Scenario/Site/LoadProfile/loads_kw", "/load_kw"];
    if let Some(watts) = list(&["/outputs/ac"]) {
        table.column(Some("AC System Output (W)"), watts)?;
    } else if let Some(kw) = list(&loads) {
        table.column(Some("Load (kW)"), kw)?;
    } else if let Some(items) =
        list(&["/outputs/hourly", "/outputs/tmy_hourly", "", "/data", "/intervals", "/readings", "/results"])
    {
        match items.first() {
            Some(Value::Object(first)) => table.records(first, items.iter().map(|item| (None, item)))?,
            Some(Value::Array(_)) => {
                items.iter().try_for_each(|row| table.add(row.as_array().into_iter().flatten().map(cell)))?
            }
            _ => table.column(None, items)?,
        }
    } else if let Some(by_time) = document["data"].as_object()
        && let Some(Value::Object(first)) = by_time.values().next()
    {
        table.add(["Renewables.ninja".into()])?;
        table.records(first, by_time.iter().map(|(time, item)| (Some(time), item)))?;
    } else if document.pointer("/outputs/ac_monthly").is_some() {
        return refuse(FileFault::PvWattsMonthly);
    } else {
        return refuse(FileFault::UnknownJson);
    }
    Ok(table.0)
}

#[derive(Default)]
struct Lines(Table);

impl Lines {
    fn add(&mut self, cells: impl IntoIterator<Item = String>) -> Outcome<()> {
        self.0.push(self.0.height() as u32 + 1, cells)
    }

    fn column(&mut self, heading: Option<&str>, values: &[Value]) -> Outcome<()> {
        self.add(heading.map(String::from))?;
        values.iter().try_for_each(|value| self.add([cell(value)]))
    }

    /// Objects with the keys of `first`, each perhaps filed under its time.
    fn records<'a>(
        &mut self,
        first: &Map<String, Value>,
        items: impl Iterator<Item = (Option<&'a String>, &'a Value)>,
    ) -> Outcome<()> {
        let mut items = items.peekable();
        let time_heading = items.peek().and_then(|(time, _)| *time).map(|_| "time".to_owned());
        self.add(time_heading.into_iter().chain(first.keys().cloned()))?;
        items.try_for_each(|(time, item)| {
            self.add(time.cloned().into_iter().chain(first.keys().map(|key| cell(&item[key]))))
        })
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or("null".into(), super::number::unambiguous),
    }
}
