//! Reads labels, units and values off a section's own inputs, so that they are worded alike everywhere.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlInputElement, HtmlSelectElement};

use crate::present::format;
use crate::web::state::registry::Section;

pub struct Input {
    pub path: String,
    /// The heading that it stands under, if any.
    pub group: String,
    /// The item of a list that it belongs to, if any: "Period 2".
    pub item: String,
    pub label: String,
    pub value: String,
    pub is_percent: bool,
    /// An on-off switch, which may govern a whole part of the scenario.
    pub is_switch: bool,
}

pub fn inputs(section: Section, currency: &str) -> Vec<Input> {
    let built = section.build();
    let root = built.node::<Element>();
    for fold in all(&root, "details") {
        fold.set_attribute("open", "").ok();
        Event::new("toggle").and_then(|event| fold.dispatch_event(&event)).ok();
    }
    all(&root, ".field[data-path], .field[data-switch]").filter_map(|field| read(&field, currency)).collect()
}

fn read(field: &Element, currency: &str) -> Option<Input> {
    let control = first(field, "input, select")?;
    let text =
        |element: Option<Element>| element.and_then(|element| element.text_content()).unwrap_or_default();
    let (unit, item) = (text(first(field, ".unit")), field.closest("[role=group]").ok()?);
    let is_switch = control.matches("[type=checkbox]").ok()?;
    let value = match control.dyn_ref::<HtmlInputElement>() {
        Some(input) if is_switch => if input.checked() { "Yes" } else { "No" }.into(),
        Some(input) if input.value().is_empty() && input.placeholder().parse::<f64>().is_err() => {
            input.placeholder()
        }
        Some(input) => {
            let typed =
                Some(input.value()).filter(|typed| !typed.is_empty()).unwrap_or_else(|| input.placeholder());
            with_unit(&typed, &unit, currency)
        }
        None => text(
            control
                .children()
                .item(control.dyn_ref::<HtmlSelectElement>()?.selected_index().try_into().ok()?),
        ),
    };
    Some(Input {
        path: field.get_attribute("data-path").or_else(|| field.get_attribute("data-switch"))?,
        group: text(field.closest("fieldset").ok()?.and_then(|group| first(&group, "legend"))),
        item: item.and_then(|item| item.get_attribute("aria-label")).unwrap_or_default(),
        label: text(first(field, "label")),
        value,
        is_percent: unit.starts_with('%'),
        is_switch,
    })
}

/// `1250.5` in `$/kW` is written `$1,250.5/kW`.
pub fn with_unit(typed: &str, unit: &str, currency: &str) -> String {
    let decimals = typed.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let Some(value) = typed.parse().ok().filter(|_| !unit.is_empty() && !typed.contains('e')) else {
        return format!("{typed} {unit}").trim_end().into();
    };
    match unit.strip_prefix(currency).filter(|per| per.is_empty() || per.starts_with(['/', ' '])) {
        Some(per) => format::money_to(currency, value, decimals) + per,
        None => format!("{}\u{a0}{unit}", format::number(value, decimals)),
    }
}

fn first(root: &Element, selector: &str) -> Option<Element> {
    root.query_selector(selector).ok()?
}

fn all(root: &Element, selector: &str) -> impl Iterator<Item = Element> {
    let found = root.query_selector_all(selector).ok();
    (0..).map_while(move |index| found.as_ref()?.item(index)?.dyn_into().ok())
}

#[cfg(test)]
mod tests {
    use super::with_unit;

    #[test]
    fn values_keep_every_digit_and_take_their_units() {
        let cases = [("1250.5", "R/kW"), ("0.0718", "Ratio"), ("2017", ""), ("1e-7", "kW")];
        assert_eq!(
            cases.map(|(typed, unit)| with_unit(typed, unit, "R").replace('\u{a0}', " ")),
            ["R 1,250.5/kW", "0.0718 Ratio", "2017", "1e-7 kW"]
        );
    }
}
