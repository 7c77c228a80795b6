//! The inputs in which scenarios differ.

use std::rc::Rc;

use serde_json::Value;

use crate::input::scenario::Scenario;
use crate::present::format::{Conventions, exact, quantity};
use crate::present::wording::{plural, t, tr};
use crate::web::inputs::battery::products;
use crate::web::inputs::names::{path_name, value_name};
use crate::web::outline::Outline;
use crate::web::widgets::form::number::{significant, tidy};

/// The endings of the fields that the page shows as percentages.
const FRACTIONS: [&str; 15] = [
    "_rate",
    ".rate",
    "load_growth",
    "_efficiency",
    "_escalation",
    "share",
    "losses",
    "_scale",
    "_swing",
    "minimum_charge",
    "start_charge",
    "minimum_load",
    "tax_credit",
    "fade_per_year",
    "self_discharge_per_hour",
];
const MOST_ITEMS_SHOWN: usize = 7;
/// These have rows of their own.
const PRODUCTS: &str = "battery.products";
const NOT_INPUTS: [&str; 2] = ["name", "starting_figures"];
const ABSENT: &str = "–";

/// A row for each input that differs: its name, then its value in each scenario.
pub fn differences(scenarios: &[Rc<Scenario>]) -> Vec<Vec<String>> {
    let outlines: Vec<_> = scenarios.iter().map(|scenario| Outline::of(scenario)).collect();
    let mut rows = Vec::new();
    let documents: Vec<_> = outlines.iter().map(|outline| &outline.document).collect();
    walk("", &documents, &outlines, &mut rows);
    rows.extend(product_rows(scenarios));
    rows
}

/// A row for each place in the lists of products at which they differ.
fn product_rows(scenarios: &[Rc<Scenario>]) -> impl Iterator<Item = Vec<String>> {
    let most = scenarios.iter().map(|scenario| scenario.battery.products.len()).max().unwrap_or(0);
    (0..most).filter_map(move |index| {
        let listed: Vec<_> = scenarios.iter().map(|scenario| scenario.battery.products.get(index)).collect();
        let cells = listed.iter().zip(scenarios).map(|(product, scenario)| {
            product.map_or(ABSENT.into(), |product| products::in_words(product, &scenario.currency))
        });
        let differs = listed.iter().any(|product| *product != listed[0]);
        differs.then(|| [path_name(&format!("{PRODUCTS}[{index}]"))].into_iter().chain(cells).collect())
    })
}

/// One row for all of a series' further years, if they differ.
fn other_years_row(path: &str, values: &[&Value], outlines: &[Outline]) -> Option<Vec<String>> {
    let mut lists = Vec::new();
    for (value, outline) in values.iter().zip(outlines) {
        let years = value.as_array().into_iter().flatten();
        lists
            .push(years.map(|year| (&year["start"], outline.series_at(&year["values"]))).collect::<Vec<_>>());
    }
    let mut kinds = Vec::new();
    let mut row = vec![path_name(path)];
    for years in &lists {
        if !kinds.contains(&years) {
            kinds.push(years);
        }
        let version = 1 + kinds.iter().take_while(|kind| **kind != years).count();
        row.push(match years.len() {
            0 => ABSENT.into(),
            count => {
                plural!("Version {version}, {count} year", "Version {version}, {count} years", count, version)
            }
        });
    }
    (kinds.len() > 1).then_some(row)
}

fn walk(path: &str, values: &[&Value], outlines: &[Outline], rows: &mut Vec<Vec<String>>) {
    if path == PRODUCTS {
        return;
    }
    if path.ends_with(".other_years") {
        return rows.extend(other_years_row(path, values, outlines));
    }
    if path == "generators" && values.iter().any(|value| value.is_array()) {
        // A lone group is compared with the first of a list.
        let groups: Vec<&[Value]> = values
            .iter()
            .map(|value| value.as_array().map_or(std::slice::from_ref(*value), Vec::as_slice))
            .collect();
        for index in 0..groups.iter().map(|list| list.len()).max().unwrap_or(0) {
            let inner: Vec<_> = groups.iter().map(|list| list.get(index).unwrap_or(&Value::Null)).collect();
            walk(&format!("{path}[{index}]"), &inner, outlines, rows);
        }
        return;
    }
    // A URDB record is someone else's format, and is compared whole.
    if values.iter().all(|value| value.is_object()) && path != "tariff.urdb" {
        let mut keys: Vec<&String> = Vec::new();
        for key in values.iter().filter_map(|value| value.as_object()).flat_map(|fields| fields.keys()) {
            if !keys.contains(&key) && (!path.is_empty() || !NOT_INPUTS.contains(&key.as_str())) {
                keys.push(key);
            }
        }
        for key in keys {
            let inner: Vec<_> = values.iter().map(|value| &value[key]).collect();
            walk(format!("{path}.{key}").trim_start_matches('.'), &inner, outlines, rows);
        }
        return;
    }
    let contents: Vec<_> =
        values.iter().zip(outlines).map(|(value, outline)| outline.series_at(value).ok_or(*value)).collect();
    if contents.iter().all(|content| *content == contents[0]) {
        return;
    }
    let mut kinds = Vec::new();
    let cells = contents.iter().map(|content| {
        if !kinds.contains(&content) {
            kinds.push(content);
        }
        let version = 1 + kinds.iter().take_while(|kind| **kind != content).count();
        match content {
            Ok(series) => tr!(
                "Version {version}, mean {mean}",
                version,
                mean = quantity(series.iter().sum::<f64>() / series.len().max(1) as f64)
            ),
            Err(value) => describe(path, value).unwrap_or_else(|| tr!("Version {version}", version)),
        }
    });
    rows.push([path_name(path)].into_iter().chain(cells).collect());
}

/// `None` for what is too long to show.
pub fn describe(path: &str, value: &Value) -> Option<String> {
    Some(match value {
        Value::Null => ABSENT.into(),
        Value::Bool(yes) => if *yes { t("Yes") } else { t("No") }.into(),
        Value::String(text) => value_name(path, text).into(),
        Value::Number(number) if FRACTIONS.iter().any(|ending| path.ends_with(ending)) => {
            format!("{}\u{a0}%", exact(tidy(100.0 * number.as_f64()?)))
        }
        Value::Number(number) => exact(significant(number.as_f64()?, 7)),
        Value::Array(items) if items.is_empty() => ABSENT.into(),
        Value::Array(items) if items.len() <= MOST_ITEMS_SHOWN => {
            let between = if Conventions::in_use().decimal_mark == ',' { "; " } else { ", " };
            items.iter().map(|item| describe(path, item)).collect::<Option<Vec<_>>>()?.join(between)
        }
        Value::Array(_) | Value::Object(_) => return None,
    })
}

#[cfg(test)]
mod tests {
    use crate::input::scenario::Scenario;
    use crate::input::scenario::series::Series;

    #[test]
    fn products_and_further_years_take_a_short_row_each() {
        let before =
            Scenario::from_json(include_str!("../../../../tests/fixtures/products-and-years.json")).unwrap();
        let mut after = before.clone();
        after.battery.products.pop();
        let Series::Imported { imported, .. } = &mut after.load_kw else { panic!("the load is imported") };
        imported.other_years[0].values = vec![1.0; 8760].into();
        assert_eq!(
            super::differences(&[before.into(), after.into()]),
            [
                ["Load: further years", "Version 1, 1 year", "Version 2, 1 year"],
                ["Battery: product 2", "Wall unit: 1\u{a0}kW, 2\u{a0}kWh, $700 each", "–"]
            ]
        );
    }

    #[test]
    fn fleets_are_compared_group_by_group() {
        let before = crate::input::examples::EXAMPLES[3].scenario();
        let mut after = before.clone();
        after.generator_groups_mut()[1].count = 3;
        assert_eq!(
            super::differences(&[before.into(), after.into()]),
            [["Generator group 2: count", "1", "3"]]
        );
    }

    #[test]
    fn lists_only_what_differs() {
        let (before, mut after) = (crate::input::examples::hospital(), crate::input::examples::hospital());
        (after.name, after.finance.discount_rate, after.generators) = ("Other".into(), 0.07, None);
        assert_eq!(
            super::differences(&[before.into(), after.into()]),
            [["Generators", "Version 1", "–"], ["Finance: discount rate", "3\u{a0}%", "7\u{a0}%"]]
        );
    }
}
