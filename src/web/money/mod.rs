//! The tariff editor, the bills and the cash flow.

pub mod bills;
pub mod cash_flow;
mod demand;
mod editing;
mod energy;
mod export;
mod holidays;
mod import;
mod painter;
mod price_series;
mod tariff;
pub mod wording;
pub mod worth;

use super::registry::{Jobs, Page, Section, View};
use super::{chart, store, ui};

pub fn install(page: &mut Page) {
    page.inputs(Section::TARIFF, 10, || editing::when_connected(tariff::inputs));
    page.inputs(Section::EXPORT, 10, || editing::when_connected(export::inputs));
    page.card(View::COSTS, 20, bills::summary_card);
    page.card(View::COSTS, 21, bills::itemised_card);
    page.card(View::FINANCE, 10, || {
        let figures = store::from_outcome(|outcome| worth::figures(&outcome.answer));
        ui::card("What the investment returns").class("wide").child(figures)
    });
    page.card(View::FINANCE, 20, || chart::outcome_card(|outcome| cash_flow::chart(&outcome.answer)));
    page.card(View::FINANCE, 21, worth::sources_card);
    page.card(View::FINANCE, 30, cash_flow::card);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<import::ReadRates>();
    jobs.add::<price_series::ReadPrices>();
}
