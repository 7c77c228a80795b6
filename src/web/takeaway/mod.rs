//! What goes home from the meeting: the report, and results as CSV.

mod downloads;
mod report;

use std::rc::Rc;

use gloo::timers::future::TimeoutFuture;

use super::registry::{Jobs, Menu, Page};
use super::store::{self, Activity, Outcome};
use super::ui::notice;

const POLL_MS: u32 = 50;

pub fn install(page: &mut Page) {
    page.action(Menu::Toolbar, 10, "Report", || with_answer(report::open));
    for (order, (label, save)) in (50..).zip(downloads::ALL) {
        page.action(Menu::Save, order, label, move || with_answer(save));
    }
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<downloads::WriteSchedule>();
}

/// Waits for the answer to the inputs as they stand, since an earlier one must not be taken for it.
fn with_answer(act: fn(&Rc<Outcome>)) {
    wasm_bindgen_futures::spawn_local(async move {
        let activity = &store::signals().activity;
        while matches!(activity.get(), Activity::Solving(_)) {
            TimeoutFuture::new(POLL_MS).await;
        }
        match (activity.get(), store::outcome()) {
            (Activity::Solved, Some(outcome)) => act(&outcome),
            (Activity::Invalid, _) => notice::warn("These inputs have no answer yet. Mend them first."),
            _ => notice::warn("These inputs have no answer yet. Solve them first."),
        }
    });
}
