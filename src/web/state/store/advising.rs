//! Keeps the recommendation up with the outcome.

use std::cell::RefCell;
use std::rc::Rc;

use web_time::Instant;

use super::advice::{Advice, Advised};
use super::outcome::Outcome;
use super::signals;
use crate::study::recommend::Advance;
use crate::web::workers::recommend::RecommendJob;
use crate::web::workers::{self, Task};

thread_local! {
    static SLICE: RefCell<Option<Task>> = RefCell::default();
    /// It stands again if a fault is mended, or typing is taken back, with no change to the scenario.
    static LAST: RefCell<Option<Rc<Advised>>> = RefCell::default();
}

/// Stops any work on the recommendation, and shows `instead`.
pub fn withdraw(instead: Advice) {
    SLICE.take();
    signals().advice.set_if_changed(instead);
    signals().advice_progress.set_if_changed(0.0);
}

/// Finds the recommendation that goes with `outcome`, which answers the inputs as they stand.
pub fn pursue(outcome: Rc<Outcome>) {
    match LAST.with_borrow(Clone::clone).filter(|last| Rc::ptr_eq(&last.outcome, &outcome)) {
        Some(last) => withdraw(Advice::Ready(last)),
        // It is under way, and only what has no bearing on it has changed.
        None if SLICE.with_borrow(Option::is_some) => {}
        None => {
            withdraw(Advice::Working);
            next_slice(outcome, Instant::now());
        }
    }
}

fn next_slice(outcome: Rc<Outcome>, started: Instant) {
    let asked = outcome.clone();
    let task =
        workers::run::<RecommendJob>(&asked.scenario, &asked.answer, drop, move |advance| match advance {
            Ok(Advance::Working(share)) => {
                signals().advice_progress.set(share);
                next_slice(outcome.clone(), started);
            }
            Ok(Advance::Done(mut advice)) => {
                // The worker times only its last slice.
                advice.solve_seconds = outcome.answer.solve_seconds + started.elapsed().as_secs_f64();
                let advised = Rc::new(Advised { outcome: outcome.clone(), advice: *advice });
                LAST.set(Some(advised.clone()));
                withdraw(Advice::Ready(advised));
            }
            Err(error) => withdraw(Advice::Failed(error.into())),
        });
    SLICE.set(Some(task));
}
