//! Every value in the scenario. One that has no input of its own is named by its path, so none can be missed.

use serde_json::Value;

use super::block;
use crate::base::files::Files;
use crate::base::statistics;
use crate::input::import::DaylightSaving;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Tariff;
use crate::input::urdb;
use crate::present::format::{exact, number, price, quantity};
use crate::present::names::{price_set_name, title};
use crate::present::wording::{month_short, t, tr};
use crate::web::inputs::battery::products;
use crate::web::inputs::labels::{self, Input};
use crate::web::inputs::names::path_name;
use crate::web::inputs::tariff::wording;
use crate::web::outline::{Outline, is_within};
use crate::web::state::registry::{Section, page};
use crate::web::ui::{El, el};
use crate::web::views::compare::describe;

/// These are in the table of prices.
const PRICES: [&str; 2] = ["tariff.energy_periods", "tariff.demand_charges"];
/// The one part whose lists have a row for each field. Others are written more briefly.
const GENERATORS: &str = "generators";
/// A longer list is counted, and left to the scenario file.
const MOST_ITEMS: usize = 400;

struct Row {
    path: String,
    name: String,
    value: String,
}

pub fn list(scenario: &Scenario) -> El {
    let mut scenario = scenario.clone();
    scenario.tariff = scenario.tariff.map(|tariff| urdb::restate(&tariff, &Files::None).unwrap_or(tariff));
    let outline = Outline::of(&scenario);
    let blocks = page().sections().into_iter().filter_map(|section| {
        let rows = rows(section, &outline, &scenario);
        let row = |Row { path, name, value }| {
            el("div").attr("data-assumption", path).child(el("dt").text(name)).child(el("dd").text(value))
        };
        (!rows.is_empty())
            .then(|| block(t(section.title)).child(el("dl").children(rows.into_iter().map(row))))
    });
    let is_detailed =
        |tariff: &&Tariff| !tariff.energy_periods.is_empty() || !tariff.demand_charges.is_empty();
    let prices = scenario.tariff.as_ref().filter(is_detailed).map(|tariff| {
        block(t("The tariff's prices")).class("report-long").child(wording::table(tariff, &scenario.currency))
    });
    el("div.contents").child(el("div.report-assumptions").children(blocks)).children(prices)
}

fn rows(section: Section, outline: &Outline, scenario: &Scenario) -> Vec<Row> {
    let is_plain = |path: &str| outline.get(path).is_none_or(|value| !value.is_object() && !value.is_array());
    let is_shown = |input: &Input| {
        let is_shortcut =
            input.is_switch && outline.get(&input.path).is_some_and(|value| !value.is_boolean());
        let is_listed =
            input.path.contains('[') && !is_within(&input.path, GENERATORS) || input.value.is_empty();
        section.fields.iter().any(|field| is_within(&input.path, field))
            && is_plain(&input.path)
            && !is_shortcut
            && !is_listed
    };
    let inputs = labels::inputs(section, &scenario.currency);
    let mut rows: Vec<Row> = Vec::new();
    for input in inputs.iter().filter(|input| is_shown(input)) {
        let is_ambiguous = inputs
            .iter()
            .any(|other| other.label == input.label && other.path != input.path && is_shown(other));
        let name = if is_within(&input.path, GENERATORS) {
            let curve = if input.path.contains(".fuel_curve") { t("Fuel curve") } else { "" };
            let parts = [&input.item, curve, &input.label];
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")
        } else if is_ambiguous && !input.group.is_empty() {
            format!("{}: {}", input.group, input.label)
        } else {
            input.label.clone()
        };
        if rows.iter().all(|row| row.path != input.path) {
            let value = if input.path == "name" { title(scenario).into() } else { input.value.clone() };
            rows.push(Row { path: input.path.clone(), name, value });
        }
    }
    if section == Section::STUDY {
        rows.extend(price_sets(scenario));
    }
    if section == Section::BATTERY {
        rows.extend(listed_products(scenario));
    }
    for field in section.fields {
        outline.get(field).into_iter().for_each(|value| add_the_rest(field, value, outline, &mut rows));
    }
    rows
}

fn price_sets(Scenario { study, currency, .. }: &Scenario) -> impl Iterator<Item = Row> {
    let price =
        move |value: f64, per: &str| labels::with_unit(&exact(value), &format!("{currency}/{per}"), currency);
    study.price_sets.iter().enumerate().map(move |(index, set)| Row {
        path: format!("study.price_sets[{index}]"),
        name: price_set_name(set).into(),
        value: format!("{} + {}", price(set.cost_per_kwh, "kWh"), price(set.cost_per_kw, "kW")),
    })
}

fn listed_products(Scenario { battery, currency, .. }: &Scenario) -> impl Iterator<Item = Row> {
    battery.products.iter().enumerate().map(move |(index, product)| {
        let path = format!("battery.products[{index}]");
        Row { name: short_name(&path), path, value: products::in_words(product, currency) }
    })
}

fn add_the_rest(path: &str, value: &Value, outline: &Outline, rows: &mut Vec<Row>) {
    let is_its_row = |row: &Row| row.path == path || value.is_array() && is_within(&row.path, path);
    // Notes are listed with the data sources.
    if PRICES.contains(&path) || path.ends_with(".notes") || rows.iter().any(is_its_row) {
        return;
    }
    let mut add = |path: String, value: String| rows.push(Row { name: short_name(&path), path, value });
    match value {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, value)| add_the_rest(&format!("{path}.{key}"), value, outline, rows)),
        Value::Array(items) if items.len() <= MOST_ITEMS && items.iter().any(Value::is_object) => {
            for (index, item) in items.iter().enumerate() {
                let words = match (outline.series_at(&item["values"]), item["start"].as_str()) {
                    (Some(year), Some(start)) => {
                        tr!("From {start}, {summary}", start, summary = summary(year))
                    }
                    (Some(year), None) => summary(year),
                    (None, _) => in_words(path, item),
                };
                add(format!("{path}[{index}]"), words);
            }
        }
        _ => add(
            path.into(),
            match outline.series_at(value) {
                Some(prices) if path.ends_with(".price_series") => {
                    price_summary(prices, outline.get("currency").and_then(Value::as_str).unwrap_or_default())
                }
                Some(series) => summary(series),
                None => in_words(path, value),
            },
        ),
    }
}

/// The last part of a path, which with its section's title is enough: "Monthly peak, kW".
fn short_name(path: &str) -> String {
    path_name(path.rsplit('.').next().unwrap_or(path))
}

fn in_words(path: &str, value: &Value) -> String {
    match value {
        Value::Object(fields) => {
            let field =
                |(key, value): (&String, &Value)| format!("{}: {}", path_name(key), in_words(key, value));
            fields.iter().map(field).collect::<Vec<_>>().join("; ")
        }
        Value::Array(items) if items.is_empty() => t("None").into(),
        Value::Array(items) if items.len() > MOST_ITEMS => {
            tr!("{count} entries, in the scenario file", count = number(items.len() as f64, 0))
        }
        Value::Array(items) => {
            let separator = if items.iter().any(Value::is_array) { "; " } else { ", " };
            items.iter().map(|item| in_words(path, item)).collect::<Vec<_>>().join(separator)
        }
        Value::String(day) if ["weekday", "weekdays"].contains(&path) => path_name(day),
        Value::String(id) if path.ends_with("daylight_saving") => DaylightSaving::ALL
            .into_iter()
            .find(|rule| rule.id() == id)
            .map(|rule| rule.name().to_string())
            .unwrap_or_default(),
        _ => month(path, value).or_else(|| describe(path, value)).unwrap_or_default(),
    }
}

fn month(key: &str, value: &Value) -> Option<String> {
    let index = value.as_u64().filter(|_| ["month", "months"].contains(&key))?.checked_sub(1)?;
    (index < 12).then(|| month_short(index as usize))
}

fn summary(series: &[f64]) -> String {
    let (count, highest) = (series.len() as f64, series.iter().copied().fold(f64::NEG_INFINITY, f64::max));
    let mean = series.iter().sum::<f64>() / count;
    tr!(
        "{count} values as given: mean {mean}, highest {highest}",
        count = number(count, 0),
        mean = quantity(mean),
        highest = quantity(highest)
    )
}

fn price_summary(prices: &[f64], currency: &str) -> String {
    let (lowest, highest) = prices
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &own| (low.min(own), high.max(own)));
    let [mean, lowest, highest] = [statistics::mean(prices), lowest, highest].map(|sum| price(currency, sum));
    tr!(
        "{count} imported prices a kWh: mean {mean}, from {lowest} to {highest}",
        count = number(prices.len() as f64, 0),
        mean,
        lowest,
        highest
    )
}
