//! What the page shows of a result: a folder for each tab, for the answer and the sliders that head every
//! tab, and for the guide and the report. `advice`, `brief`, `cases`, `costs`, `topics` and `warnings` are what several share.

mod advice;
pub mod answer;
mod backup;
pub mod bills;
mod brief;
mod cases;
pub mod cash_flow;
pub mod compare;
mod costs;
mod day_by_day;
mod guide;
mod inputs;
mod present;
mod report;
mod size_and_risk;
mod study;
mod summary;
mod topics;
mod warnings;
pub mod what_if;

use crate::web::state::registry::Page;
use crate::web::workers::Jobs;

pub fn install(page: &mut Page) {
    summary::install(page);
    inputs::install(page);
    bills::install(page);
    cash_flow::install(page);
    day_by_day::install(page);
    backup::install(page);
    size_and_risk::install(page);
    study::install(page);
    compare::install(page);
    present::install(page);
    guide::install(page);
    report::install(page);
}

pub fn jobs(jobs: &mut Jobs) {
    answer::jobs(jobs);
    brief::jobs(jobs);
    compare::jobs(jobs);
}
