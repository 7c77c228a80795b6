//! The page and its workers: the only code that touches the browser.

mod answer;
mod chart;
mod compare;
mod data;
mod form;
mod frame;
mod glossary;
mod inputs;
mod jobs;
pub(crate) mod link;
mod money;
mod navigation;
mod outline;
mod own_site;
mod planning;
mod registry;
mod results;
mod saving;
mod store;
mod takeaway;
mod ui;
mod what_if;

use registry::{Jobs, Page};

/// Starts the page or, where there is no window, the worker that finds its answer. Whatever this does not
/// reach, such as the file readers, stays out of the first download.
pub fn start() {
    report_panics();
    if web_sys::window().is_some() {
        let mut page = Page::default();
        inputs::install(&mut page);
        compare::install(&mut page);
        saving::install(&mut page);
        data::install(&mut page);
        money::install(&mut page);
        own_site::install(&mut page);
        planning::install(&mut page);
        results::install(&mut page);
        takeaway::install(&mut page);
        page.publish();
        wasm_bindgen_futures::spawn_local(frame::show());
    } else {
        let mut jobs = Jobs::default();
        jobs.add::<store::SolveJob>();
        jobs.serve();
    }
}

/// Starts a worker for every job but the answer.
pub fn start_background() {
    report_panics();
    let mut jobs = Jobs::default();
    jobs.add::<answer::CheckJob>();
    compare::jobs(&mut jobs);
    saving::jobs(&mut jobs);
    data::jobs(&mut jobs);
    money::jobs(&mut jobs);
    planning::jobs(&mut jobs);
    takeaway::jobs(&mut jobs);
    jobs.serve();
}

fn report_panics() {
    std::panic::set_hook(Box::new(|panic| gloo::console::error!(panic.to_string())));
}
