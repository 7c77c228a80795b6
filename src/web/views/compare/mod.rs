//! Pinned scenarios, side by side.

mod differences;
mod pins;
mod results;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use differences::describe;
use pins::{LETTERS, Pin, pins};
pub use pins::{PinJob, pin, pinned_scenarios, take_in};

use crate::present::findings::against_today;
use crate::present::wording::{t, tr};
use crate::web::state::registry::{Page, View};
use crate::web::state::storage::Entry;
use crate::web::state::store::{Advice, Outcome};
use crate::web::state::{store, title};
use crate::web::ui::{El, Tone, button, callout, card, el, help, keyed, live, table};
use crate::web::workers::Jobs;

pub fn install(page: &mut Page) {
    page.card(View::COMPARE, 10, view);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<pins::PinJob>();
}

fn view() -> El {
    let tables = live(&pins(), |pins| {
        if pins.is_empty() {
            return help(t(
                "Nothing is pinned yet. Press Pin to compare, change something, and see the two side by side.",
            ));
        }
        let (pins, signals) = (Rc::new(pins), store::signals());
        let advised = pins.clone();
        el("div.stack.comparison")
            .child(live(&signals.advice, move |now| verdicts(&advised, &now)))
            .child(live(&signals.outcome, move |now| best_cases(&pins, now.as_deref())))
    });
    // Results arrive while a name is being typed, and must not take the focus from it.
    let rows = |pins: &Vec<Pin>| -> Vec<_> {
        pins.iter().map(|pin| (pin.entry.key.clone(), pin.failure.is_some())).collect()
    };
    let list =
        keyed(&pins(), rows, |_| el("div.pins").children(pins().get().iter().zip(LETTERS).map(pin_row)));
    let mut tasks = BTreeMap::new();
    card(t("Scenarios side by side")).class("wide").child(list).child(tables).watch(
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
    let input = el("input")
        .attr("type", "text")
        .attr("aria-label", tr!("Name of {letter}", letter))
        .attr("value", title(&scenario));
    let (node, renamed) = (input.node::<web_sys::HtmlInputElement>(), key.clone());
    let input = input.on("change", move |_| pins::rename(&renamed, &node.value()));
    let name = el("div.pin-name").child(el("strong").text(letter.to_string())).child(input);
    let remove = button(t("Remove"), move || pins::remove(&key));
    el("div.row.earlier")
        .child(name.children(failure.as_ref().map(|error| callout(Tone::Error, error.to_string()))))
        .child(remove.class("quiet").attr("aria-label", tr!("Remove {letter}", letter)))
        .child(
            button(t("Open"), move || store::open(scenario.clone()))
                .attr("aria-label", tr!("Open {letter}", letter)),
        )
}

fn headings(first: &str, pins: &[Pin], has_now: bool) -> Vec<String> {
    let letters = LETTERS.iter().take(pins.len()).map(char::to_string);
    [first.to_owned()].into_iter().chain(letters).chain(has_now.then(|| t("Now").into())).collect()
}

fn verdicts(pins: &[Pin], now: &Advice) -> El {
    let now = now.ready().map(|advised| &advised.advice);
    let columns: Vec<_> = pins.iter().map(|pin| pin.advice.as_deref()).chain([now]).collect();
    table(t("Verdicts"), headings(t("Recommendation"), pins, true), results::likely(&columns))
        .class("verdicts")
}

fn best_cases(pins: &[Pin], now: Option<&Outcome>) -> El {
    let columns: Vec<_> =
        pins.iter().map(|pin| pin.answer.as_deref()).chain(now.map(|now| Some(&now.answer))).collect();
    let scenarios = pins.iter().map(|pin| &pin.entry.scenario).chain(now.map(|now| &now.scenario));
    let differences = differences::differences(&scenarios.cloned().collect::<Vec<_>>());
    let inputs = if differences.is_empty() {
        help(t("The inputs are the same so far. Move a slider or change an input."))
    } else {
        table(t("Inputs that differ"), headings(t("Input that differs"), pins, now.is_some()), differences)
    };
    let best =
        table(t("Best cases"), headings(t("Best case"), pins, now.is_some()), results::best_case(&columns));
    el("div.contents").child(inputs).child(best).child(help(against_today()))
}
