//! Generators, backup and the studies: their inputs and their views.

mod backup;
mod cards;
mod controller;
mod explore;
mod islanding;
mod jobs;
mod lists;
mod plots;
mod prices;

pub mod topics;

use super::registry::{Menu, Page, Section, View};
pub use jobs::register as jobs;

pub fn install(page: &mut Page) {
    page.inputs(Section::ISLANDING, 10, islanding::inputs);
    page.inputs(Section::BACKUP, 10, backup::inputs);
    page.inputs(Section::STUDY, 10, prices::inputs);
    page.beside_answer(controller::figure);

    page.card(View::BACKUP, 10, backup::trip_card);
    page.card(View::BACKUP, 20, backup::stop_one_card);
    page.card(View::BACKUP, 30, backup::outages_card);
    page.card(View::BACKUP, 40, backup::hours_alone_card);
    page.card(View::EXPLORE, 10, explore::map_card);
    page.card(View::EXPLORE, 20, explore::sensitivity_card);
    page.card(View::EXPLORE, 30, controller::card);
    page.card(View::STUDY, 10, prices::cards);
    page.action(Menu::Save, 60, "Price study (CSV)", prices::save_csv);
}
