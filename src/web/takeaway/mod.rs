//! What goes home from the meeting: the report, and results as CSV.

mod downloads;
mod report;

use super::answer::with_answer;
use super::registry::{Jobs, Menu, Page};

pub fn install(page: &mut Page) {
    page.action(Menu::Toolbar, 10, "Report", || with_answer(report::open));
    for (order, (label, save)) in (50..).zip(downloads::ALL) {
        page.action(Menu::Save, order, label, move || with_answer(save));
    }
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<downloads::WriteSchedule>();
}
