//! Pinned scenarios, side by side.

mod differences;

use std::rc::Rc;

pub use differences::describe;

use crate::base::error::Result;
use crate::optimise::answer::Answer;
use crate::present::estimates;
use crate::present::format::{money, number, quantity};
use crate::web::state::autosave::report;
use crate::web::state::registry::{Page, View};
use crate::web::state::storage::{self, Entry, Kind};
use crate::web::state::{store, title};
use crate::web::ui::{El, Signal, Tone, button, callout, card, el, help, live, notice, table};
use crate::web::workers::{self, Job, Jobs, Task, Work};

const LETTERS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// Only the scenario is stored, so its answer is always this release's.
#[derive(Clone)]
struct Pin {
    entry: Entry,
    answer: Option<Rc<Result<Answer>>>,
}

thread_local! {
    static PINS: Signal<Vec<Pin>> = {
        let entries = storage::read_all(Kind::Pin).into_iter().take(LETTERS.len());
        Signal::new(entries.map(|entry| Pin { entry, answer: None }).collect())
    };
}

fn pins() -> Signal<Vec<Pin>> {
    PINS.with(Signal::clone)
}

pub fn install(page: &mut Page) {
    page.card(View::COMPARE, 10, view);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<AnswerJob>();
}

struct AnswerJob;

impl Job for AnswerJob {
    const NAME: &'static str = "pinned answer";
    type Input = ();
    type Part = ();
    type Output = Answer;

    fn run((): (), work: &mut Work<()>) -> Result<Answer> {
        Ok(work.solved()?.answer.clone())
    }
}

pub fn pin_button() -> El {
    button("Pin to compare", pin)
}

fn pin() {
    let (scenario, held) = (store::scenario(), pins().get());
    if !store::signals().faults.get().is_empty() {
        return notice::say("Mend the inputs before you pin them.");
    }
    if let Some((_, letter)) = held.iter().zip(LETTERS).find(|(pin, _)| pin.entry.scenario == scenario) {
        return notice::say(format!("This is already pinned as {letter}."));
    }
    let Some(letter) = LETTERS.get(held.len()) else {
        return notice::say(format!(
            "{} scenarios are pinned. Remove one under Compare first.",
            LETTERS.len()
        ));
    };
    let outcome = store::outcome().filter(|outcome| outcome.scenario == scenario);
    let (entry, stored) = storage::write(Kind::Pin, scenario);
    stored.err().into_iter().for_each(report);
    pins().update(|pins| {
        pins.push(Pin { entry, answer: outcome.map(|outcome| Ok(outcome.answer.clone()).into()) })
    });
    notice::say(format!("Pinned as {letter}. Change something, then look under Compare."));
}

fn view() -> El {
    let tasks: Vec<_> = pins().get().iter().filter(|pin| pin.answer.is_none()).map(answer).collect();
    let mut solving = (tasks, pins().get().len());
    let tables = live(&pins(), |pins| {
        if pins.is_empty() {
            return help(
                "Nothing is pinned yet. Pin this scenario, change something, and see the two side by side.",
            );
        }
        let list = el("div.pins").children(pins.iter().zip(LETTERS).map(pin_row));
        el("div.stack")
            .child(list)
            .child(live(&store::signals().outcome, move |now| side_by_side(&pins, now.as_deref())))
    });
    card("Scenarios side by side").class("wide").child(tables).child(pin_button()).watch(
        &pins(),
        move |_, pins| {
            // A scenario pinned while it was still being solved has no answer yet.
            solving.0.extend(pins.iter().skip(solving.1).filter(|pin| pin.answer.is_none()).map(answer));
            solving.1 = pins.len();
        },
    )
}

fn answer(pin: &Pin) -> Task {
    let key = pin.entry.key.clone();
    workers::run::<AnswerJob>(&pin.entry.scenario, &(), drop, move |answer| {
        pins().update(|pins| {
            if let Some(pin) = pins.iter_mut().find(|pin| pin.entry.key == key) {
                pin.answer = Some(answer.into());
            }
        });
    })
}

fn pin_row((Pin { entry, answer }, letter): (&Pin, char)) -> El {
    let Entry { key, scenario, .. } = entry.clone();
    let name = el("div").child(el("strong").text(format!("{letter} "))).text(title(&scenario));
    let failure = answer.as_deref().and_then(|answer| answer.as_ref().err());
    let remove = button("Remove", move || {
        storage::remove(&key);
        pins().update(|pins| pins.retain(|pin| pin.entry.key != key));
    });
    el("div.row.earlier")
        .child(name.children(failure.map(|error| callout(Tone::Error, error.to_string()))))
        .child(remove.class("quiet").attr("aria-label", format!("Remove {letter}")))
        .child(
            button("Open", move || store::open(scenario.clone()))
                .attr("aria-label", format!("Open {letter}")),
        )
}

type Measure = (&'static str, fn(&Answer) -> String);

const MEASURES: [Measure; 11] = [
    ("Net present value, at best", |answer| money(&answer.currency, answer.npv)),
    ("Battery power, kW", |answer| quantity(answer.battery.power_kw)),
    ("Battery capacity, kWh", |answer| quantity(answer.battery.energy_kwh)),
    ("Added solar, kW", |answer| quantity(answer.size().added_solar_kw)),
    ("Price", |answer| {
        money(&answer.currency, answer.finance.battery_capital_cost + answer.finance.solar_capital_cost)
    }),
    ("First year's saving", |answer| money(&answer.currency, answer.finance.yearly_saving)),
    ("Payback, years", |answer| {
        answer.finance.simple_payback_years.map_or("–".into(), |years| number(years, 1))
    }),
    ("Yearly cost, without battery", |answer| {
        money(&answer.currency, answer.without_battery.costs.total_cost)
    }),
    ("Yearly cost, with battery", |answer| money(&answer.currency, answer.with_battery.costs.total_cost)),
    ("Load not served, kWh", |answer| quantity(answer.with_battery.operation.lost_kwh)),
    ("Estimated", |answer| estimates::name(answer.estimated())),
];

fn side_by_side(pins: &[Pin], now: Option<&store::Outcome>) -> El {
    let names = LETTERS.iter().take(pins.len()).map(char::to_string).chain(now.map(|_| "Now".into()));
    let headings = |first: &str| [first.to_owned()].into_iter().chain(names.clone());
    let answers =
        pins.iter().map(|pin| pin.answer.as_deref()?.as_ref().ok()).chain(now.map(|now| Some(&now.answer)));
    let results = MEASURES.iter().filter_map(|&(name, measure)| {
        let cells: Vec<_> = answers.clone().map(|answer| answer.map_or("…".into(), measure)).collect();
        cells.iter().any(|cell| cell != "0").then(|| [name.to_owned()].into_iter().chain(cells))
    });
    let scenarios = pins.iter().map(|pin| &pin.entry.scenario).chain(now.map(|now| &now.scenario));
    let differences = differences::differences(&scenarios.cloned().collect::<Vec<_>>());
    el("div.stack.comparison").child(table("Results", headings("Result"), results)).child(
        if differences.is_empty() {
            help("The inputs are the same so far. Move a slider or change an input.")
        } else {
            table("Inputs that differ", headings("Input that differs"), differences)
        },
    )
}
