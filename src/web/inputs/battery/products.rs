//! The products and quotes that the verdict picks among.

use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use crate::input::scenario::Scenario;
use crate::input::scenario::products::{MAX_PRODUCTS, Product};
use crate::present::format::exact;
use crate::present::wording::{t, tr};
use crate::web::inputs::labels::with_unit;
use crate::web::state::navigation::editor_of;
use crate::web::state::store;
use crate::web::ui::{El, Slot, button, el, help, settled};
use crate::web::widgets::form::{Field, group, own_faults};
use crate::web::widgets::lists::remover;

const PATH: &str = "battery.products";
/// The size of a new entry, which starts at the scenario's own prices.
const FRESH_KW: f64 = 100.0;
const FRESH_KWH: f64 = 200.0;

fn count(scenario: &Scenario) -> usize {
    scenario.battery.products.len()
}

fn is_full(scenario: &Scenario) -> bool {
    count(scenario) >= MAX_PRODUCTS
}

/// Folded until it is asked for, or has entries: they change the verdict, and so are never out of sight at first.
pub fn editor() -> El {
    let add = button(t("Add a product or quote"), add)
        .on_scenario(|button, scenario| button.flag("disabled", is_full(scenario)));
    let next_focus = add.slot();
    let limit = help(tr!("The list holds up to {most}.", most = MAX_PRODUCTS))
        .on_scenario(|line, scenario| line.flag("hidden", !is_full(scenario)));
    // One more than the most, so that a list that is too long can be cut down.
    let shown = |scenario: &Scenario| count(scenario).min(MAX_PRODUCTS + 1);
    let summary = el("summary").text(t("Choose among products or quotes"));
    let summary_focus = summary.slot();
    let entries = store::from_shape(shown, move |&count| {
        // A disabled button cannot take the focus.
        let next_focus = if count < MAX_PRODUCTS { &next_focus } else { &summary_focus };
        el("div.contents").children((0..count).map(|index| entry(index, next_focus.clone())))
    });
    let body = el("div.stack")
        .child(help(t(
            "List what you can buy, and the verdict picks among these: which one and how many, or none.",
        )))
        .child(entries)
        .child(el("div").child(el("div.actions").child(add).child(limit)).child(own_faults([PATH])));
    let mut had_entries = false;
    el("details.disclosure").attr("data-path", PATH).child(summary).child(body).on_scenario(
        move |fold, scenario| {
            let has_entries = count(scenario) > 0;
            if has_entries && !had_entries {
                fold.flag("open", true);
            }
            had_entries = has_entries;
        },
    )
}

/// Adds an entry, and moves to its name.
fn add() {
    let path = format!("{PATH}[{}].name", count(&store::scenario()));
    store::edit(|scenario| {
        let battery = &mut scenario.battery;
        let is_free = |name: &String| battery.products.iter().all(|product| product.name != *name);
        let mut names = (battery.products.len() + 1..).map(|number| tr!("Quote {number}", number));
        let product = Product {
            name: names.find(is_free).unwrap_or_default(),
            power_kw: FRESH_KW,
            energy_kwh: FRESH_KWH,
            price: (FRESH_KW * battery.cost_per_kw + FRESH_KWH * battery.cost_per_kwh).round(),
            installation_cost: None,
            max_units: None,
        };
        battery.products.push(product);
    });
    wasm_bindgen_futures::spawn_local(async move {
        settled().await;
        let input = editor_of(&path).and_then(|field| field.query_selector("input").ok()?);
        if let Some(input) = input.map(JsCast::unchecked_into::<HtmlInputElement>) {
            input.focus().ok();
            input.select();
        }
    });
}

fn entry(index: usize, next_focus: Slot) -> El {
    let number = |name: &str, label: &str| Field::number(format!("{PATH}[{index}].{name}"), label);
    let fields = [
        Field::text(format!("{PATH}[{index}].name"), t("Name")),
        number("power_kw", t("Power of each")).unit("kW"),
        number("energy_kwh", t("Capacity of each")).unit("kWh"),
        number("price", t("Price of each")).unit("{$}"),
        number("installation_cost", t("Installation, paid once"))
            .unit("{$}")
            .optional(t("The fixed cost above")),
        number("max_units", t("Most units")).optional(t("Any number")),
    ];
    let title = tr!("Product {number}", number = index + 1);
    let remove = remover(&tr!("product {number}", number = index + 1), index, next_focus, |scenario| {
        &mut scenario.battery.products
    });
    let head = el("div.entry-head").child(el("h3").text(&title)).child(remove);
    el("div.list-entry").attr("role", "group").attr("aria-label", title).child(head).child(group("", fields))
}

/// All of a product in a line: "Cabinet: 100 kW, 200 kWh, $60,000 each, at most 4".
pub fn in_words(product: &Product, currency: &str) -> String {
    let shown = |value: f64, unit: &str| with_unit(&exact(value), unit, currency);
    let parts = [
        Some(shown(product.power_kw, "kW")),
        Some(shown(product.energy_kwh, "kWh")),
        Some(tr!("{price} each", price = shown(product.price, currency))),
        product.installation_cost.map(|cost| tr!("{cost} to install", cost = shown(cost, currency))),
        product.max_units.map(|units| tr!("at most {units}", units)),
    ];
    format!("{}: {}", product.name, parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}
