//! The replacements that a long project pays for.

use crate::input::scenario::Scenario;
use crate::input::scenario::battery::{MAX_LATER_REPLACEMENTS, Replacement};
use crate::present::wording::{t, tr};
use crate::web::inputs::optional::Optional;
use crate::web::state::store;
use crate::web::ui::{El, Slot, button, el};
use crate::web::widgets::form::{Field, group, own_faults};
use crate::web::widgets::lists::remover;

const LATER: &str = "battery.later_replacements";

pub fn editor() -> El {
    let first = Optional {
        path: "battery.replacement",
        label: t("The battery is replaced during the project"),
        help: t("For projects that last longer than the cells."),
        place: |scenario| Some(&mut scenario.battery.replacement),
        fresh: |scenario| {
            let (year, cost_per_kwh) = (scenario.finance.years.div_ceil(2), scenario.battery.cost_per_kwh);
            Some(Replacement { year, cost_per_kw: 0.0, cost_per_kwh })
        },
    };
    let add = button(t("Add another replacement"), || store::edit(add));
    let next_focus = add.slot();
    let add = el("div.actions").child(add).on_scenario(|row, scenario| {
        row.flag("hidden", scenario.battery.replacements().next().is_none());
    });
    // One more than the most, so that a list that is too long can be cut down.
    let shown =
        |scenario: &Scenario| scenario.battery.later_replacements.len().min(MAX_LATER_REPLACEMENTS + 1);
    let later = store::from_shape(shown, move |&count| {
        el("div.contents").children((0..count).map(|index| later_entry(index, next_focus.clone())))
    });
    el("div.stack").children([first.with(|| fields("battery.replacement")), later, add, own_faults([LATER])])
}

/// As long after the last as that is after the start, at the same prices.
fn add(scenario: &mut Scenario) {
    if let Some(last) = scenario.battery.replacements().last().cloned() {
        let year = last.year.saturating_mul(2).min(scenario.finance.years);
        scenario.battery.later_replacements.push(Replacement { year, ..last });
    }
}

fn later_entry(index: usize, next_focus: Slot) -> El {
    let number = index + 2;
    let title = tr!("Replacement {number}", number);
    let remove = remover(&tr!("replacement {number}", number), index, next_focus, |scenario| {
        &mut scenario.battery.later_replacements
    });
    let head = el("div.entry-head").child(el("h3").text(&title)).child(remove);
    el("div.list-entry")
        .attr("role", "group")
        .attr("aria-label", title)
        .child(head)
        .child(fields(&format!("{LATER}[{index}]")))
}

fn fields(path: &str) -> El {
    let number = |name: &str, label: &str| Field::number(format!("{path}.{name}"), label);
    let fields = [
        number("year", t("Year of replacement")).help(t("Paid at the end of this year, counting from 1.")),
        number("cost_per_kwh", t("New cells")).unit("{$}/kWh").help(t("At that year's price.")),
        number("cost_per_kw", t("New inverter")).unit("{$}/kW").help(t("0 if the first one is kept.")),
    ];
    group("", fields)
}
