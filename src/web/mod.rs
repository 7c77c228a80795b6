//! The page and its workers: the only code that touches the browser.
//!
//! Each part uses only those before it: `ui`, `outline`, `workers`, `state`, `widgets`, `inputs`, `views`, `shell`.

mod inputs;
mod outline;
mod shell;
pub(crate) mod state;
mod ui;
mod views;
mod widgets;
mod workers;

use workers::Jobs;

/// Starts the page or, where there is no window, the worker that finds its answer. Whatever this does not
/// reach, such as the file readers, stays out of the first download.
pub fn start() {
    report_panics();
    if web_sys::window().is_some() {
        wasm_bindgen_futures::spawn_local(shell::start());
    } else {
        answer_jobs().serve();
    }
}

fn answer_jobs() -> Jobs {
    let mut jobs = Jobs::default();
    jobs.add::<state::store::SolveJob>();
    jobs.add::<state::store::FirstLookJob>();
    jobs
}

/// Starts a worker for any job.
pub fn start_background() {
    report_panics();
    let mut jobs = answer_jobs();
    jobs.add::<workers::recommend::RecommendJob>();
    jobs.add::<workers::recommend::TrialsJob>();
    workers::studies::register(&mut jobs);
    inputs::jobs(&mut jobs);
    views::jobs(&mut jobs);
    shell::jobs(&mut jobs);
    jobs.serve();
}

fn report_panics() {
    std::panic::set_hook(Box::new(|panic| gloo::console::error!(panic.to_string())));
}
