//! Where the load and the solar output come from, and importing them from files.

mod adopt;
mod corrections;
mod dialog;
mod picker;
mod preview;
mod session;
mod source;

use super::registry::{Jobs, Menu, Page, Section};
use crate::input::import::Role;

pub fn install(page: &mut Page) {
    page.inputs(Section::LOAD, 20, source::load);
    page.inputs(Section::SOLAR, 20, source::solar);
    page.action(Menu::Open, 15, "Meter data…", || dialog::open(Role::Load, None));
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<preview::PreviewJob>();
    jobs.add::<session::ImportJob>();
}
