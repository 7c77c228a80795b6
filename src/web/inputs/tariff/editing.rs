//! What the tariff's editors share.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Tariff;
use crate::present::wording::t;
use crate::web::state::store;
use crate::web::ui::{El, button, el, help};

pub fn when_connected(inputs: fn() -> El) -> El {
    store::from_shape(
        |scenario| scenario.grid.connected,
        move |&connected| {
            if connected { inputs() } else { help(t("The site has no grid, so this does not apply.")) }
        },
    )
}

/// Changes the tariff as one undo step.
pub fn edit(change: impl FnOnce(&mut Tariff)) {
    store::edit(|scenario| {
        let tariff = scenario.tariff.get_or_insert_default();
        change(tariff);
        state_missing_prices(tariff);
    });
}

/// A flat tariff must state both its prices, even if they are zero.
pub fn state_missing_prices(tariff: &mut Tariff) {
    if tariff.urdb.is_none() && tariff.energy_periods.is_empty() {
        tariff.energy_per_kwh.get_or_insert(0.0);
        if tariff.demand_charges.iter().all(|charge| charge.dates.is_some()) {
            tariff.demand_per_kw.get_or_insert(0.0);
        }
    }
}

pub fn read<T: Default>(scenario: &Scenario, part: impl Fn(&Tariff) -> T) -> T {
    scenario.tariff.as_ref().map(part).unwrap_or_default()
}

/// Built again only when this `shape` of the tariff changes.
pub fn from_tariff<Shape: Default + PartialEq + 'static>(
    shape: impl Fn(&Tariff) -> Shape + 'static,
    build: impl Fn(&Shape) -> El + 'static,
) -> El {
    store::from_shape(move |scenario| read(scenario, &shape), build)
}

/// A button that may vanish with the change it makes, so it hands the keyboard's place to its group.
pub fn reshaping_button(label: &str, change: impl Fn(&mut Tariff) + 'static) -> El {
    let control = button(label, move || edit(&change));
    let node = control.node::<Element>();
    control.on("click", move |_| {
        if let Ok(Some(group)) = node.closest(".tariff-group") {
            let _ = group.unchecked_into::<HtmlElement>().focus();
        }
    })
}

pub fn remove_button(label: &str, remove: impl Fn(&mut Tariff) + 'static) -> El {
    reshaping_button(label, remove).class("quiet")
}

pub fn remove_at<T>(items: &mut Vec<T>, index: usize) -> Option<T> {
    (index < items.len()).then(|| items.remove(index))
}

/// A titled part of the tariff.
pub fn group(title: &str, parts: impl IntoIterator<Item = El>) -> El {
    let parts = el("div.stack").children(parts);
    el("fieldset.tariff-group").attr("tabindex", "-1").child(el("legend").text(title)).child(parts)
}

/// One `row` for each of `count` items.
pub fn rows(count: impl Fn(&Tariff) -> usize + 'static, row: impl Fn(usize) -> El + 'static) -> El {
    from_tariff(count, move |&count| el("div.contents").children((0..count).map(&row)))
}
