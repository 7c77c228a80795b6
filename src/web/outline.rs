//! A scenario with its long series set aside, so that editing or sending it does not touch them.

use std::rc::Rc;

use serde_json::Value;

use crate::base::error::Result;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Prices;
use crate::input::scenario::wind::Wind;

pub type Series = Rc<[f64]>;

#[derive(Clone)]
pub struct Outline {
    /// The scenario as JSON, in which each series is a list holding only its index in `series`.
    pub document: Value,
    pub series: Vec<Series>,
}

impl Outline {
    pub fn of(scenario: &Scenario) -> Self {
        let mut scenario = scenario.clone();
        let set_aside = |(index, values)| std::mem::replace(values, Series::from([index as f64]));
        let series = series_of(&mut scenario).into_iter().enumerate().map(set_aside).collect();
        Self { document: serde_json::to_value(&scenario).unwrap_or_default(), series }
    }

    /// `path` is written as in a fault: `islanding[0].to_hour`.
    pub fn get(&self, path: &str) -> Option<&Value> {
        self.document.pointer(&format!("/{}", keys(path).collect::<Vec<_>>().join("/")))
    }

    /// The series that `value`, a part of the document, stands for.
    pub fn series_at(&self, value: &Value) -> Option<&Series> {
        let [index] = value.as_array()?.as_slice() else { return None };
        self.series.get(index.as_f64().filter(|_| index.is_f64())? as usize)
    }

    /// The scenario with one value replaced, or removed if it is null.
    pub fn with(&self, path: &str, value: Value) -> Result<Scenario> {
        let mut document = self.document.clone();
        put(&mut document, &keys(path).collect::<Vec<_>>(), value);
        fill(&document.to_string(), &self.series)
    }
}

/// The scenario whose outline has this document and these series.
pub fn fill(document: &str, series: &[Series]) -> Result<Scenario> {
    let mut scenario = Scenario::from_own_json(document)?;
    for place in series_of(&mut scenario) {
        if let [index] = place[..]
            && let Some(values) = series.get(index as usize)
        {
            *place = values.clone();
        }
    }
    Ok(scenario)
}

/// Whether `path` is `parent` or lies inside it.
pub fn is_within(path: &str, parent: &str) -> bool {
    path.strip_prefix(parent).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

fn keys(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|key| !key.is_empty())
}

fn put(place: &mut Value, keys: &[&str], value: Value) {
    match (place, keys) {
        (place, []) => *place = value,
        (Value::Object(fields), [key]) if value.is_null() => drop(fields.shift_remove(*key)),
        (Value::Object(fields), [key, rest @ ..]) if fields.contains_key(*key) || !value.is_null() => {
            put(fields.entry(*key).or_insert_with(|| Value::Object(Default::default())), rest, value);
        }
        (Value::Array(items), [index, rest @ ..]) => {
            if let Some(item) = index.parse().ok().and_then(|index: usize| items.get_mut(index)) {
                put(item, rest, value);
            }
        }
        _ => {}
    }
}

/// A series left out of this list still works, but is copied as text on every edit. Stored work holds
/// outlines, so nothing may be taken off it.
fn series_of(scenario: &mut Scenario) -> Vec<&mut Series> {
    fn prices(prices: &mut Option<Prices>) -> Option<&mut Series> {
        if let Some(Prices::Values(values)) = prices { Some(values) } else { None }
    }

    let mut series = scenario.load_kw.years_mut();
    series.extend(scenario.solar.iter_mut().flat_map(|solar| solar.output_per_kw.years_mut()));
    series.extend(scenario.tariff.as_mut().and_then(|tariff| prices(&mut tariff.price_series)));
    series.extend(scenario.export.as_mut().and_then(|export| prices(&mut export.price_series)));
    series.extend(scenario.wind.iter_mut().filter_map(Wind::series_mut).flat_map(|wind| wind.years_mut()));
    series
}
