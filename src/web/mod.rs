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

type Part = (fn(&mut Page), fn(&mut Jobs));

const PARTS: [Part; 9] = [
    (inputs::install, |_| ()),
    (compare::install, compare::jobs),
    (saving::install, saving::jobs),
    (data::install, data::jobs),
    (money::install, money::jobs),
    (own_site::install, own_site::jobs),
    (planning::install, planning::jobs),
    (results::install, results::jobs),
    (takeaway::install, takeaway::jobs),
];

/// Starts the page or, where there is no window, a worker.
pub fn start() {
    std::panic::set_hook(Box::new(|panic| gloo::console::error!(panic.to_string())));
    if web_sys::window().is_some() {
        let mut page = Page::default();
        PARTS.iter().for_each(|(install, _)| install(&mut page));
        page.publish();
        frame::show();
    } else {
        let mut jobs = Jobs::default();
        jobs.add::<store::SolveJob>();
        jobs.add::<answer::CheckJob>();
        PARTS.iter().for_each(|(_, add)| add(&mut jobs));
        jobs.serve();
    }
}
