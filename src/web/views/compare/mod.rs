//! Pinned scenarios, side by side.

mod differences;
mod pins;
mod results;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use differences::describe;
use pins::{LETTERS, Pin, pins};

use crate::web::state::registry::{Page, View};
use crate::web::state::storage::Entry;
use crate::web::state::store::{Advice, Outcome};
use crate::web::state::{store, title};
use crate::web::ui::{El, Tone, button, callout, card, el, help, live, table};
use crate::web::workers::Jobs;

pub fn install(page: &mut Page) {
    page.card(View::COMPARE, 10, view);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<pins::PinJob>();
}

pub fn pin_button() -> El {
    button("Pin to compare", pins::pin)
}

fn view() -> El {
    let tables = live(&pins(), |pins| {
        if pins.is_empty() {
            return help(
                "Nothing is pinned yet. Pin this scenario, change something, and see the two side by side.",
            );
        }
        let list = el("div.pins").children(pins.iter().zip(LETTERS).map(pin_row));
        let (pins, signals) = (Rc::new(pins), store::signals());
        let advised = pins.clone();
        let comparison = el("div.stack.comparison")
            .child(live(&signals.advice, move |now| verdicts(&advised, &now)))
            .child(live(&signals.outcome, move |now| best_cases(&pins, now.as_deref())));
        el("div.stack").child(list).child(comparison)
    });
    let mut tasks = BTreeMap::new();
    card("Scenarios side by side").class("wide").child(tables).child(pin_button()).watch(
        &pins(),
        move |_, pins| {
            let waiting = || pins.iter().filter(|pin| pin.is_waiting());
            tasks.retain(|key: &String, _| waiting().any(|pin| pin.entry.key == *key));
            for pin in waiting() {
                tasks.entry(pin.entry.key.clone()).or_insert_with(|| pins::answer(pin));
            }
        },
    )
}

fn pin_row((Pin { entry, failure, .. }, letter): (&Pin, char)) -> El {
    let Entry { key, scenario, .. } = entry.clone();
    let name = el("div").child(el("strong").text(format!("{letter} "))).text(title(&scenario));
    let remove = button("Remove", move || pins::remove(&key));
    el("div.row.earlier")
        .child(name.children(failure.as_ref().map(|error| callout(Tone::Error, error.to_string()))))
        .child(remove.class("quiet").attr("aria-label", format!("Remove {letter}")))
        .child(
            button("Open", move || store::open(scenario.clone()))
                .attr("aria-label", format!("Open {letter}")),
        )
}

fn headings(first: &str, pins: &[Pin], has_now: bool) -> Vec<String> {
    let letters = LETTERS.iter().take(pins.len()).map(char::to_string);
    [first.to_owned()].into_iter().chain(letters).chain(has_now.then(|| "Now".into())).collect()
}

fn verdicts(pins: &[Pin], now: &Advice) -> El {
    let now = now.ready().map(|advised| &advised.advice);
    let columns: Vec<_> = pins.iter().map(|pin| pin.advice.as_deref()).chain([now]).collect();
    table("Verdicts", headings("Recommendation", pins, true), results::likely(&columns)).class("verdicts")
}

fn best_cases(pins: &[Pin], now: Option<&Outcome>) -> El {
    let columns: Vec<_> =
        pins.iter().map(|pin| pin.answer.as_deref()).chain(now.map(|now| Some(&now.answer))).collect();
    let scenarios = pins.iter().map(|pin| &pin.entry.scenario).chain(now.map(|now| &now.scenario));
    let differences = differences::differences(&scenarios.cloned().collect::<Vec<_>>());
    let inputs = if differences.is_empty() {
        help("The inputs are the same so far. Move a slider or change an input.")
    } else {
        table("Inputs that differ", headings("Input that differs", pins, now.is_some()), differences)
    };
    let best = table("Best cases", headings("Best case", pins, now.is_some()), results::best_case(&columns));
    el("div.contents").child(inputs).child(best)
}
