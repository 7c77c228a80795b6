//! Results as CSV files.

use std::cell::RefCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::base::error::Result;
use crate::model::schedule::Schedule;
use crate::present::messages::PageFault;
use crate::present::wording::words;
use crate::web::state::current::with_answer;
use crate::web::state::registry::{Menu, Page};
use crate::web::state::store::{Columns, Outcome};
use crate::web::ui::{download_csv, file_name, notice};
use crate::web::views::{bills, cash_flow};
use crate::web::workers::{self, Job, Jobs, Lane, Task, Work};

type Download = (&'static str, fn(&Rc<Outcome>));

pub const ALL: [Download; 4] = [
    ("Schedule with the battery (CSV)", |outcome| save_schedule(outcome, 0, &outcome.with_battery)),
    ("Schedule without it (CSV)", |outcome| save_schedule(outcome, 1, &outcome.without_battery)),
    ("Bills (CSV)", save_bills),
    ("Cash flow (CSV)", |outcome| save(outcome, "cash-flow", &cash_flow::csv(&outcome.answer))),
];
const SCHEDULE_NAMES: [&str; 2] = ["schedule", "schedule-without-battery"];

thread_local!(static WRITING: RefCell<[Option<Task>; 2]> = RefCell::default());

/// A year of five-minute steps is over a million numbers, too many to write on the page's thread.
pub struct WriteSchedule;

#[derive(Serialize, Deserialize)]
pub struct Shown(#[serde(with = "Columns")] Schedule);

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

pub fn install(page: &mut Page) {
    for (order, (label, save)) in (50..).zip(ALL) {
        page.action(Menu::Save, order, label, move || with_answer(save));
    }
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<WriteSchedule>();
}

fn save_schedule(outcome: &Rc<Outcome>, which: usize, schedule: &Schedule) {
    let shown = outcome.clone();
    let task =
        workers::run::<WriteSchedule>(
            &outcome.scenario,
            &Shown(schedule.clone()),
            drop,
            move |csv| match csv {
                Ok(csv) => save(&shown, SCHEDULE_NAMES[which], &csv),
                Err(error) => notice::warn(words(PageFault::ScheduleNotSaved { cause: error.into() })),
            },
        );
    WRITING.with_borrow_mut(|tasks| tasks[which].replace(task));
}

fn save_bills(outcome: &Rc<Outcome>) {
    if outcome.scenario.grid.connected {
        save(outcome, "bills", &bills::csv(&outcome.answer));
    } else {
        notice::say("This site has no grid, so it has no bills.");
    }
}

fn save(outcome: &Outcome, what: &str, csv: &str) {
    let estimate = if outcome.answer.estimated().is_some() { "-estimate" } else { "" };
    download_csv(&file_name(&outcome.scenario.name, &format!("-{what}{estimate}.csv")), csv);
}
