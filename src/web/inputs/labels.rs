//! Reads labels, units and values off a section's own inputs, so that they are worded alike everywhere.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlInputElement, HtmlSelectElement};

use crate::present::format;
use crate::present::wording::t;
use crate::web::state::registry::Section;
use crate::web::state::store;
use crate::web::widgets::form::number;

const QUANTITY_FIGURES: usize = 6;
/// For a sum of money below 1, such as a price per kWh.
const SMALL_SUM_FIGURES: usize = 4;
const CENT_DECIMALS: usize = 2;
/// A sum that rounds to 100 or more is shown in whole units.
const WHOLE_SUMS_FROM: f64 = 99.995;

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
    let path = field.get_attribute("data-path").or_else(|| field.get_attribute("data-switch"))?;
    let is_switch = control.matches("[type=checkbox]").ok()?;
    let value = match control.dyn_ref::<HtmlInputElement>() {
        Some(input) if is_switch => if input.checked() { t("Yes") } else { t("No") }.into(),
        Some(input) if input.value().is_empty() && number::parse(&input.placeholder()).is_none() => {
            input.placeholder()
        }
        Some(input) if store::value(&path).is_string() => input.value(),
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
        path,
        group: text(field.closest("fieldset").ok()?.and_then(|group| first(&group, "legend"))),
        item: item.and_then(|item| item.get_attribute("aria-label")).unwrap_or_default(),
        label: text(first(field, "label")),
        value,
        is_percent: unit.contains('%'),
        is_switch,
    })
}

/// A number as it is typed in the reader's country, rounded for reading: `1250.5` in `$/kW` is written `$1,251/kW`.
pub fn with_unit(typed: &str, unit: &str, currency: &str) -> String {
    let ungrouped = |text: &str| format!("{text} {unit}").trim_end().into();
    let Some(value) = number::parse(typed) else { return ungrouped(typed) };
    let quantity = to_figures(value, QUANTITY_FIGURES);
    // With no unit it may be a year, whose thousands are not marked.
    if unit.is_empty() || typed.contains('e') {
        return ungrouped(&format::exact(quantity));
    }
    match unit.strip_prefix(currency).filter(|per| per.is_empty() || per.starts_with(['/', ' '])) {
        Some(per) => sum_of_money(currency, value) + per,
        None => format!("{}\u{a0}{unit}", format::number(quantity, decimals_of(quantity))),
    }
}

fn sum_of_money(currency: &str, value: f64) -> String {
    if value.abs() >= WHOLE_SUMS_FROM {
        format::money(currency, value.round())
    } else if value.abs() >= 1.0 {
        format::money_to(currency, value, decimals_of(value).min(CENT_DECIMALS))
    } else {
        let rounded = format::significant(value, SMALL_SUM_FIGURES);
        format::money_to(currency, rounded, decimals_of(rounded))
    }
}

/// Rounds to so many significant figures, but keeps every whole digit.
fn to_figures(value: f64, figures: usize) -> f64 {
    let whole_digits = value.abs().trunc().to_string().len();
    if whole_digits >= figures { value.round() } else { format::significant(value, figures) }
}

fn decimals_of(value: f64) -> usize {
    value.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len())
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
    use crate::web::inputs::pasted_numbers::tests::COLOMBIAN;

    fn assert_shown(currency: &str, cases: &[(&str, &str, &str)]) {
        for (typed, unit, shown) in cases {
            assert_eq!(with_unit(typed, unit, currency).replace('\u{a0}', " "), *shown);
        }
    }

    #[test]
    fn values_take_their_units() {
        assert_shown(
            "R",
            &[
                ("1250", "R/kW", "R 1,250/kW"),
                ("0.0718", "Ratio", "0.0718 Ratio"),
                ("2017", "", "2017"),
                ("1e-7", "kW", "1e-7 kW"),
                ("much", "kW", "much kW"),
            ],
        );
    }

    #[test]
    fn money_is_rounded_by_its_size_and_gains_no_digits() {
        assert_shown(
            "$",
            &[
                ("727.5720165", "$/kWh", "$728/kWh"),
                ("1250.5", "$/kW", "$1,251/kW"),
                ("99.999", "$", "$100"),
                ("12.3456", "$", "$12.35"),
                ("-3.499", "$", "-$3.50"),
                ("3.5", "$", "$3.5"),
                ("7", "$/kW a year", "$7/kW a year"),
                ("0.90346842", "$/L", "$0.9035/L"),
                ("0.00123456", "$/kWh", "$0.001235/kWh"),
                ("0.07", "$/kWh", "$0.07/kWh"),
                ("0", "$", "$0"),
            ],
        );
    }

    #[test]
    fn other_quantities_keep_six_figures_and_every_whole_digit() {
        assert_shown(
            "$",
            &[
                ("378.54118", "L", "378.541 L"),
                ("6862612.7", "kWh", "6,862,613 kWh"),
                ("92.7", "%", "92.7 %"),
                ("0.142857142857", "", "0.142857"),
                ("1.23456789e-7", "kW", "1.23457e-7 kW"),
            ],
        );
    }

    #[test]
    fn decimal_commas_are_read_and_written() {
        COLOMBIAN.adopt();
        assert_shown(
            "$",
            &[
                ("1250,25", "kW", "1.250,25 kW"),
                ("5,125", "kW", "5,125 kW"),
                ("5.600", "$", "$5.600"),
                ("0,0718", "$/kWh", "$0,0718/kWh"),
            ],
        );
    }
}
