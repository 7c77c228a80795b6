//! The generators: one group of like units, or a list of groups.

mod fuel;
mod fuel_curve;
mod group;
pub mod plain;

use super::optional::Optional;
use crate::input::scenario::Scenario;
use crate::input::scenario::generators::{FuelCurve, FuelUnit, GeneratorGroup, Generators, MAX_GROUPS};
use crate::present::wording::{t, tr};
use crate::web::state::navigation::focus_field;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, Slot, button, el};
use crate::web::widgets::form::own_faults;

const STARTING_KW: f64 = 250.0;
/// What the fuel costs in Sandia's study imply.
const STARTING_DOLLARS_PER_GALLON: f64 = 3.42;

pub fn install(page: &mut Page) {
    page.inputs(Section::GENERATORS, 10, || {
        let generators = Optional {
            path: "generators",
            label: t("The site has diesel or gas generators"),
            help: "",
            place: |scenario| Some(&mut scenario.generators),
            fresh: |scenario| Some(Generators::One(fresh(scenario))),
        };
        generators.with(editor)
    });
}

fn fresh(scenario: &Scenario) -> GeneratorGroup {
    GeneratorGroup {
        name: String::new(),
        count: 1,
        rated_kw: STARTING_KW,
        minimum_load: 0.3,
        fuel_curve: FuelCurve::Typical,
        fuel_price: scenario.in_own_currency(STARTING_DOLLARS_PER_GALLON),
        fuel_unit: FuelUnit::Gallon,
        co2_kg_per_fuel_unit: None,
        online_when_islanded: None,
        om_per_run_hour: 0.0,
        om_per_kwh: 0.0,
        start_cost: 0.0,
        minimum_run_hours: 0.0,
        runs_with_grid: false,
        max_hours_with_grid: None,
    }
}

fn editor() -> El {
    let add = button(t("Add generators of another size"), || {
        store::edit(add_group);
        focus_field(&format!(
            "generators[{}].name",
            store::scenario().generator_groups().len().saturating_sub(1)
        ));
    });
    let add = add.on_scenario(|button, scenario| {
        button.flag("hidden", scenario.generator_groups().len() >= MAX_GROUPS)
    });
    let next_focus = add.slot();
    // One more than the most, so that a list that is too long can be cut down.
    let listed = |scenario: &Scenario| match &scenario.generators {
        Some(Generators::List(groups)) => Some(groups.len().min(MAX_GROUPS + 1)),
        _ => None,
    };
    let groups = from_shape(listed, move |listed| match *listed {
        None => group::editor(0, "generators"),
        Some(count) => el("div.stack").children((0..count).map(|index| entry(index, next_focus.clone()))),
    });
    el("div.stack").child(groups).child(own_faults(["generators"])).child(el("div.actions").child(add))
}

/// `next_focus` takes the focus from the button that removes the entry.
fn entry(index: usize, next_focus: Slot) -> El {
    let number = index + 1;
    let title = tr!("Group {number}", number);
    let remove = button(t("Remove"), move || {
        store::edit(|scenario| remove_group(scenario, index));
        let next_focus = next_focus.clone();
        wasm_bindgen_futures::spawn_local(async move { next_focus.focus() });
    });
    let remove = remove.class("quiet").attr("aria-label", tr!("Remove group {number}", number));
    el("div.list-entry")
        .attr("role", "group")
        .attr("aria-label", &title)
        .child(el("div.entry-head").child(el("h3").text(title)).child(remove))
        .child(group::editor(index, &format!("generators[{index}]")))
}

/// One unit of half the last group's size, on the same fuel.
fn add_group(scenario: &mut Scenario) {
    let mut groups = scenario.generator_groups().to_vec();
    let GeneratorGroup { rated_kw, fuel_price, fuel_unit, .. } =
        groups.last().cloned().unwrap_or_else(|| fresh(scenario));
    groups.push(GeneratorGroup { rated_kw: rated_kw / 2.0, fuel_price, fuel_unit, ..fresh(scenario) });
    fuel::keeping_the_tank(scenario, |scenario| scenario.generators = Some(Generators::List(groups)));
}

fn remove_group(scenario: &mut Scenario, index: usize) {
    let others = scenario.generator_groups().iter().enumerate().filter(|(own, _)| *own != index);
    let groups: Vec<_> = others.map(|(_, group)| group.clone()).collect();
    let left = match &groups[..] {
        [] => None,
        [only] => Some(Generators::One(GeneratorGroup { name: String::new(), ..only.clone() })),
        _ => Some(Generators::List(groups)),
    };
    fuel::keeping_the_tank(scenario, |scenario| scenario.generators = left);
}
