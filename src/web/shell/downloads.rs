//! Results as files.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::api;
use crate::base::error::{Error, Result};
use crate::model::schedule::Schedule;
use crate::present::messages::PageFault;
use crate::present::wording::{language, later, t, words};
use crate::study::recommend::Recommendation;
use crate::web::state::current::{with_advice, with_answer};
use crate::web::state::registry::{Menu, Page};
use crate::web::state::store::{self, Advised, Columns, Outcome};
use crate::web::ui::{download, download_csv, file_name, notice};
use crate::web::views::{bills, cash_flow};
use crate::web::workers::{self, Job, Jobs, Lane, Task, Work};

type Download<Of> = (&'static str, fn(&Rc<Of>));

const RECOMMENDED: [Download<Advised>; 3] = [
    (later("Recommendation (JSON)"), save_recommendation),
    (later("Schedule, as recommended (CSV)"), save_controlled_schedule),
    (later("Cash flow, likely (CSV)"), |advised| {
        save_csv(&advised.outcome, "cash-flow-likely", &cash_flow::csv(&advised.advice.finance))
    }),
];
const BEST_CASE: [Download<Outcome>; 4] = [
    (later("Schedule, best case (CSV)"), |outcome| {
        save_schedule(outcome, "schedule-best-case", &outcome.with_battery)
    }),
    (later("Schedule, no battery (CSV)"), |outcome| {
        save_schedule(outcome, "schedule-without-battery", &outcome.without_battery)
    }),
    (later("Bills, best case (CSV)"), save_bills),
    (later("Cash flow, best case (CSV)"), |outcome| {
        save_csv(outcome, "cash-flow-best-case", &cash_flow::csv(&outcome.answer.finance))
    }),
];

thread_local! {
    /// The files that workers are writing, by kind.
    static WRITING: RefCell<BTreeMap<&'static str, Task>> = RefCell::default();
}

/// A year of five-minute steps is over a million numbers, too many to write on the page's thread.
struct WriteSchedule;

#[derive(Serialize, Deserialize)]
struct Shown(#[serde(with = "Columns")] Schedule);

impl Job for WriteSchedule {
    const NAME: &'static str = "write schedule";
    const LANE: Lane = Lane::Direct;
    type Input = Shown;
    type Part = ();
    type Output = String;

    fn run(Shown(schedule): Shown, work: &mut Work<()>) -> Result<String> {
        Ok(schedule.to_csv(work.scenario.calendar()?))
    }
}

/// Writes the files of `meterside recommend`.
struct WriteAdvice;

#[derive(Serialize, Deserialize)]
enum AdviceFile {
    Json,
    Schedule,
}

impl Job for WriteAdvice {
    const NAME: &'static str = "write advice";
    const LANE: Lane = Lane::Direct;
    type Input = (AdviceFile, Recommendation);
    type Part = ();
    type Output = String;

    fn run((file, advice): Self::Input, work: &mut Work<()>) -> Result<String> {
        let best_case = work.optimiser.size(work.scenario, &mut |_| ())?;
        let recommended = api::Recommendation { advice, best_case };
        Ok(match file {
            AdviceFile::Json => language::in_english(|| format!("{:#}\n", recommended.json())),
            AdviceFile::Schedule => recommended.schedule_csv(),
        })
    }
}

pub fn install(page: &mut Page) {
    for (order, (label, save)) in (40..).zip(RECOMMENDED) {
        page.action(Menu::Save, order, t(label), move || with_advice(save));
    }
    for (order, (label, save)) in (50..).zip(BEST_CASE) {
        page.action(Menu::Save, order, t(label), move || with_answer(save));
    }
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<WriteSchedule>();
    jobs.add::<WriteAdvice>();
}

fn save_recommendation(advised: &Rc<Advised>) {
    let save = |outcome: &Outcome, what: &str, json: String| {
        download(&name(outcome, what, "json"), "application/json", json.as_bytes())
    };
    write::<WriteAdvice>(
        &advised.outcome,
        "recommendation",
        &(AdviceFile::Json, advised.advice.clone()),
        save,
    );
}

fn save_controlled_schedule(advised: &Rc<Advised>) {
    let input = (AdviceFile::Schedule, advised.advice.clone());
    write_csv::<WriteAdvice>(&advised.outcome, "schedule-recommended", &input);
}

fn save_schedule(outcome: &Rc<Outcome>, what: &'static str, schedule: &Schedule) {
    write_csv::<WriteSchedule>(outcome, what, &Shown(schedule.clone()));
}

fn write_csv<J: Job<Part = (), Output = String>>(
    outcome: &Rc<Outcome>,
    what: &'static str,
    input: &J::Input,
) {
    write::<J>(outcome, what, input, |outcome, what, csv| save_csv(outcome, what, &csv));
}

/// Has a worker write a file, and saves it.
pub(super) fn write<J: Job<Part = ()>>(
    outcome: &Rc<Outcome>,
    what: &'static str,
    input: &J::Input,
    save: impl Fn(&Outcome, &str, J::Output) + 'static,
) {
    let shown = outcome.clone();
    let refuse = |error: Error| notice::warn(words(PageFault::ResultNotSaved { cause: error.into() }));
    let task = workers::run::<J>(&outcome.scenario, input, drop, move |file| {
        file.map_or_else(refuse, |file| save(&shown, what, file))
    });
    WRITING.with_borrow_mut(|tasks| tasks.insert(what, task));
}

fn save_bills(outcome: &Rc<Outcome>) {
    if outcome.scenario.grid.connected {
        save_csv(outcome, "bills-best-case", &bills::csv(&outcome.answer));
    } else {
        notice::say(t("This site has no grid, so it has no bills."));
    }
}

fn save_csv(outcome: &Outcome, what: &str, csv: &str) {
    download_csv(&name(outcome, what, "csv"), csv);
}

pub fn name(outcome: &Outcome, what: &str, extension: &str) -> String {
    let estimate = if outcome.answer.estimated().is_some() { "-estimate" } else { "" };
    let what_if = if store::what_if().is_asked() { "-what-if" } else { "" };
    file_name(&outcome.scenario.name, &format!("-{what}{what_if}{estimate}.{extension}"))
}
