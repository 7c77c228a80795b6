//! The studies' inputs: the price sets, the generator counts and the sensitivity swing.

use crate::input::scenario::Scenario;
use crate::input::scenario::generators::MAX_GENERATORS;
use crate::input::scenario::study::{MAX_PRICE_SETS, PriceSet, Study};
use crate::present::wording::{t, tr};
use crate::study::generator_counts;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, Slot, button, el, help, nothing};
use crate::web::widgets::form::{Field, group};
use crate::web::widgets::lists::{remover, toggles};

pub fn install(page: &mut Page) {
    page.inputs(Section::STUDY, 10, inputs);
}

fn inputs() -> El {
    el("div.stack").child(editor()).child(group(t("Sensitivity"), [swing_field()]))
}

pub fn editor() -> El {
    let owned = |scenario: &Scenario| {
        scenario.generators.as_ref().map_or(0, |fleet| fleet.count().min(MAX_GENERATORS))
    };
    el("div.stack")
        .child(help(
            t("The study sizes a battery at each of these prices. They start as the low, middle and high US prices that \
             Sandia National Laboratories used for 2020 and 2030, and do not change the main answer."),
        ))
        .child(price_sets())
        .child(from_shape(owned, |&owned| if owned > 0 { count_toggles(owned) } else { nothing() }))
}

fn price_sets() -> El {
    let add = button(t("Add a price set"), || {
        store::edit(|Scenario { battery, study, .. }| {
            let name = tr!("Set {number}", number = study.price_sets.len() + 1);
            study.price_sets.push(PriceSet {
                name,
                cost_per_kw: battery.cost_per_kw,
                cost_per_kwh: battery.cost_per_kwh,
            });
        });
    })
    .on_scenario(|add, scenario| add.flag("disabled", scenario.study.price_sets.len() >= MAX_PRICE_SETS));
    let restore = button(t("Restore the six defaults"), || {
        store::edit(|scenario| scenario.study.price_sets = Study::default().price_sets);
    });
    let next_focus = add.slot();
    let rows = from_shape(
        |scenario| scenario.study.price_sets.len().min(MAX_PRICE_SETS + 1),
        move |&count| {
            let row = |index: usize| price_set(index, (count > 1).then(|| next_focus.clone()));
            el("div.price-sets").children((0..count).map(row))
        },
    );
    el("div.stack").child(rows).child(el("div.actions").child(add).child(restore.class("quiet")))
}

/// With no `next_focus`, the set cannot be removed.
fn price_set(index: usize, next_focus: Option<Slot>) -> El {
    let (path, number) = (format!("study.price_sets[{index}]"), index + 1);
    let name = tr!("set {number}", number);
    let price = |field: &str, per: &str| {
        let label = tr!("Price per {per} of set {number}", per, number);
        Field::number(format!("{path}.{field}"), &label).unit(&format!("{{$}}/{per}")).bare()
    };
    el("div.price-set")
        .child(Field::text(format!("{path}.name"), &tr!("Name of set {number}", number)).bare())
        .children([price("cost_per_kw", "kW"), price("cost_per_kwh", "kWh")])
        .children(
            next_focus.map(|next| remover(&name, index, next, |scenario| &mut scenario.study.price_sets)),
        )
}

fn count_toggles(owned: u32) -> El {
    toggles(
        "study.generator_counts",
        t("Generators running while islanded, to compare"),
        (1..=owned).map(|count| (count.into(), count.to_string())).collect(),
        |scenario| generator_counts(scenario).into_iter().map(Into::into).collect(),
    )
}

pub fn swing_field() -> Field {
    Field::percent("study.sensitivity_swing", t("Move each assumption by"))
        .help(t("For the chart of what matters most."))
}
