//! The live sliders, and the buttons beside them.

mod before;
mod quote;
pub mod wording;

use std::cell::Cell;
use std::rc::Rc;

use web_sys::HtmlInputElement;

use super::advice::has_purchase;
use super::compare;
use crate::input::scenario::Scenario;
use crate::present::wording::t;
use crate::study::purchase::Purchase;
use crate::web::state::store;
use crate::web::state::what_if::{Lever, WhatIf};
use crate::web::ui::{El, Slot, button, el, notice};
use crate::web::widgets::glossary;

/// The discount rate's slider reaches at least this, in percent.
const LEAST_TOP_RATE: f64 = 15.0;

pub fn panel() -> El {
    let pin = button(t("Pin to compare"), || {
        compare::pin(Some(store::what_if()).filter(WhatIf::is_asked).map(|asked| wording::summary(&asked)))
    });
    let adopt = button(t("Make these my figures"), || {
        store::adopt_what_if();
        notice::say(t("The what-if's figures are now the site's own. Undo takes them back."));
    });
    let adopt =
        adopt.watch(&store::signals().what_if, |adopt, asked| adopt.flag("hidden", !asked.is_asked()));
    el("section.card.what-if")
        .attr("aria-label", t("What if"))
        .child(
            el("div.row").child(el("h2").text(t("What if…"))).child(button(t("Reset"), reset).class("quiet")),
        )
        .child(el("div.sliders").children(Lever::ALL.map(slider)))
        .child(keep_switch())
        .child(before::comparison())
        .child(el("div.actions").child(adopt).child(button(t("Value a quote"), quote::ask)).child(pin))
}

/// Returns every slider to the site's own figures.
pub fn reset() {
    store::ask("", |asked| *asked = WhatIf::default());
}

/// Calls `update` now, and after each change of the facts or the what-if.
pub fn on_facts_or_what_if(element: El, update: impl Fn(&Slot) + 'static) -> El {
    let update = Rc::new(update);
    let again = update.clone();
    element
        .on_scenario(move |slot, _| update(slot))
        .watch(&store::signals().what_if, move |slot, _| again(slot))
}

fn keep_switch() -> El {
    // The last one shown, since there is no verdict while a slider moves.
    let last = Rc::new(Cell::new(None));
    let input = el("input").attr("type", "checkbox");
    let (node, shown) = (input.node::<HtmlInputElement>(), last.clone());
    let input = input
        .watch(&store::signals().opened, {
            let last = last.clone();
            move |_, _| last.set(None)
        })
        .watch(&store::signals().advice, move |input, advice| {
            if let Some(advised) = advice.ready().filter(|_| store::what_if().kept.is_none()) {
                shown.set(
                    has_purchase(&advised.advice)
                        .then(|| Purchase::of(&advised.outcome.scenario, &advised.advice)),
                );
            }
            input.flag("disabled", shown.get().is_none() && store::what_if().kept.is_none());
        })
        .watch(&store::signals().what_if, |input, asked| {
            input.node::<HtmlInputElement>().set_checked(asked.kept.is_some())
        })
        .on("change", move |_| store::ask("", |asked| asked.kept = last.get().filter(|_| node.checked())));
    el("label.keep").child(input).text(t("Keep this battery as they move"))
}

/// The lowest position, the highest, and the step.
fn range(lever: Lever, facts: &Scenario) -> [f64; 3] {
    match lever {
        Lever::BatteryPrice => [20.0, 180.0, 1.0],
        Lever::DiscountRate => [0.0, (2.0 * lever.home(facts)).ceil().clamp(LEAST_TOP_RATE, 100.0), 0.1],
        _ => [0.0, 300.0, 1.0],
    }
}

fn is_shown(lever: Lever, facts: &Scenario) -> bool {
    match lever {
        Lever::SolarSize => facts.solar.is_some() || facts.wind.is_none(),
        Lever::WindSize => facts.wind.is_some(),
        _ => true,
    }
}

fn slider(lever: Lever) -> El {
    let (value, change, name) = (el("span.value"), el("span.change"), wording::label(lever));
    let label = match lever {
        Lever::DemandCharge => glossary::DEMAND_CHARGE.on(name),
        Lever::DiscountRate => glossary::DISCOUNT_RATE.on(name),
        _ => el("span").text(name),
    };
    let input = el("input").attr("type", "range").attr("aria-label", name);
    let (node, value_slot, change_slot) = (input.node::<HtmlInputElement>(), value.slot(), change.slot());
    let input = on_facts_or_what_if(input, move |input| {
        let (facts, asked) = (store::scenario(), store::what_if());
        let ([low, high, step], position) = (range(lever, &facts), asked.position(lever));
        for (name, figure) in [("min", low), ("max", high), ("step", step)] {
            input.attr(name, &figure.to_string());
        }
        let place = position.unwrap_or(lever.home(&facts));
        input.node::<HtmlInputElement>().set_value_as_number(place);
        input.style("--filled", &format!("{}%", 100.0 * (place - low) / (high - low)));
        input.flag("disabled", !lever.can_move(&facts));
        let mut moved = Scenario::clone(&facts);
        asked.move_figures(&mut moved);
        let figures = wording::figures(lever, &moved).filter(|_| lever.can_move(&facts));
        let words = figures.unwrap_or_else(|| wording::absence(lever).into());
        input.attr("aria-valuetext", &words);
        value_slot.text(&words);
        change_slot.text(
            &position
                .filter(|_| !lever.is_rate())
                .map(|position| wording::change(lever, position))
                .unwrap_or_default(),
        );
    });
    let input = input
        .on("input", move |_| {
            store::ask(name, |asked| asked.set(lever, node.value_as_number(), &store::scenario()))
        })
        .on("change", |_| store::end_gesture());
    el("div.slider")
        .child(label.class("label"))
        .child(change)
        .child(value)
        .child(input)
        .on_scenario(move |slider, facts| slider.flag("hidden", !is_shown(lever, facts)))
}
