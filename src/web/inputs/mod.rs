//! The scenario's inputs: a folder for each section, and what several sections share.

pub mod backup;
pub mod battery;
mod calendar_names;
pub mod examples;
mod expansion;
mod export;
mod finance;
pub mod generators;
pub mod grid;
pub mod labels;
mod load;
mod metering;
mod monthly;
pub mod names;
mod optional;
pub mod outages;
mod pasted_numbers;
mod points;
pub mod series;
pub mod site;
pub mod solar;
pub mod study;
pub mod tariff;
mod wind;

use crate::web::state::registry::Page;
use crate::web::workers::Jobs;

pub fn install(page: &mut Page) {
    site::install(page);
    load::install(page);
    solar::install(page);
    wind::install(page);
    grid::install(page);
    tariff::install(page);
    export::install(page);
    generators::install(page);
    outages::install(page);
    battery::install(page);
    backup::install(page);
    finance::install(page);
    study::install(page);
}

pub fn jobs(jobs: &mut Jobs) {
    series::jobs(jobs);
    solar::jobs(jobs);
    tariff::jobs(jobs);
}
