//! Scenarios in the browser's local storage.
//!
//! `meterside.1.KIND.HASH` holds a [`Record`], and `meterside.1.series.HASH` a series, as little-endian
//! doubles in base 64. As each key comes from its content, tabs never overwrite each other's work, and a
//! series is stored once. A new layout takes a new number, and this one must stay readable.

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::base::sorting::sort_by;
use crate::input::scenario::Scenario;
use crate::web::outline::{self, Outline, Series};

const SERIES: &str = "meterside.1.series.";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Work,
    Pin,
}

impl Kind {
    fn prefix(self) -> &'static str {
        match self {
            Self::Work => "meterside.1.work.",
            Self::Pin => "meterside.1.pin.",
        }
    }
}

#[derive(Clone)]
pub struct Entry {
    pub key: String,
    /// Milliseconds since 1970.
    pub saved_at: f64,
    pub scenario: Rc<Scenario>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    saved_at: f64,
    outline: String,
    series: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Refusal {
    Blocked,
    Full,
}

pub fn local() -> Option<Storage> {
    gloo::utils::window().local_storage().ok()?
}

/// Storage for this tab alone, which lasts through a reload.
pub fn session() -> Option<Storage> {
    gloo::utils::window().session_storage().ok()?
}

pub fn get(storage: Option<Storage>, key: &str) -> Option<String> {
    storage?.get_item(key).ok()?
}

fn keys(storage: &Storage, prefix: &str) -> Vec<String> {
    let all = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    all.filter(|key| key.starts_with(prefix)).collect()
}

fn key_for(prefix: &str, feed: impl FnOnce(&mut DefaultHasher)) -> String {
    let mut hasher = DefaultHasher::new();
    feed(&mut hasher);
    format!("{prefix}{:016x}", hasher.finish())
}

/// The entry for `scenario`, and whether it is new to the storage or else why it could not be kept.
pub fn write(kind: Kind, scenario: Rc<Scenario>) -> (Entry, Result<bool, Refusal>) {
    // Entries are listed by time, so no two may share one.
    thread_local!(static LAST_MS: Cell<f64> = const { Cell::new(0.0) });
    LAST_MS.set(js_sys::Date::now().max(LAST_MS.get() + 1.0));
    write_as_of(kind, scenario, LAST_MS.get())
}

/// The same, at the place in the list that `saved_at` gives it.
pub fn write_as_of(kind: Kind, scenario: Rc<Scenario>, saved_at: f64) -> (Entry, Result<bool, Refusal>) {
    let Outline { document, series } = Outline::of(&scenario);
    let series_key =
        |values: &Series| key_for(SERIES, |hasher| values.iter().for_each(|x| x.to_bits().hash(hasher)));
    let record =
        Record { saved_at, outline: document.to_string(), series: series.iter().map(series_key).collect() };
    let key = key_for(kind.prefix(), |hasher| (&record.outline, &record.series).hash(hasher));
    let outcome = put(&key, &record, &series).inspect_err(|_| sweep());
    (Entry { key, saved_at, scenario }, outcome)
}

fn put(key: &str, record: &Record, series: &[Series]) -> Result<bool, Refusal> {
    let storage = local().ok_or(Refusal::Blocked)?;
    let known = keys(&storage, "meterside.");
    let set = |key: &str, text: &str| storage.set_item(key, text).map_err(|_| Refusal::Full);
    for (key, values) in record.series.iter().zip(series).filter(|(key, _)| !known.contains(key)) {
        set(key, &STANDARD.encode(values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>()))?;
    }
    set(key, &serde_json::to_string(record).unwrap_or_default())?;
    Ok(known.iter().all(|known| known != key))
}

pub fn remove(key: &str) {
    local().and_then(|storage| storage.remove_item(key).ok());
    sweep();
}

/// Removes the series that no record mentions.
fn sweep() {
    let Some(storage) = local() else { return };
    let records = [Kind::Work, Kind::Pin].into_iter().flat_map(|kind| keys(&storage, kind.prefix()));
    let records: String = records.filter_map(|key| get(local(), &key)).collect();
    for key in keys(&storage, SERIES).iter().filter(|key| !records.contains(*key)) {
        storage.remove_item(key).ok();
    }
}

pub fn read(key: &str) -> Option<Entry> {
    read_sharing(key, &mut HashMap::new())
}

/// Oldest first. A record that this release cannot read is left where it is.
pub fn read_all(kind: Kind) -> Vec<Entry> {
    let (keys, mut shared) = (local().map(|storage| keys(&storage, kind.prefix())), HashMap::new());
    let mut entries: Vec<_> =
        keys.iter().flatten().filter_map(|key| read_sharing(key, &mut shared)).collect();
    sort_by(&mut entries, |a, b| a.saved_at.total_cmp(&b.saved_at));
    entries
}

fn read_sharing(key: &str, shared: &mut HashMap<String, Option<Series>>) -> Option<Entry> {
    let Record { saved_at, outline, series } = serde_json::from_str(&get(local(), key)?).ok()?;
    let series =
        series.into_iter().map(|key| shared.entry(key).or_insert_with_key(|key| read_series(key)).clone());
    let scenario = outline::fill(&outline, &series.collect::<Option<Vec<_>>>()?).ok()?;
    Some(Entry { key: key.into(), saved_at, scenario: scenario.into() })
}

fn read_series(key: &str) -> Option<Series> {
    let bytes = STANDARD.decode(get(local(), key)?).ok()?;
    Some(bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
}
