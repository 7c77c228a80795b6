//! Keeps the recommendation up with the outcome.

use std::cell::RefCell;
use std::rc::Rc;

use web_time::Instant;

use super::advice::{Advice, Advised};
use super::outcome::{Outcome, Stage};
use super::signals;
use crate::base::error::Error;
use crate::study::recommend::{Advance, Finding, Recommendation, Trial};
use crate::web::workers::recommend::{RecommendJob, TrialsJob, shares};
use crate::web::workers::{self, Task};

/// The work on one scenario's recommendation.
struct Pursuit {
    /// The latest for that scenario.
    outcome: Rc<Outcome>,
    started: Instant,
    /// `None` once a first look has been followed as far as it goes.
    task: Option<Task>,
}

thread_local! {
    static PURSUIT: RefCell<Option<Pursuit>> = RefCell::default();
    /// It stands again if a fault is mended, or typing is taken back, with no change to the scenario.
    static LAST: RefCell<Option<Rc<Advised>>> = RefCell::default();
}

/// Stops any work on the recommendation, and shows `instead`.
pub fn withdraw(instead: Advice) {
    PURSUIT.take();
    signals().advice.set_if_changed(instead);
    signals().advice_progress.set_if_changed(0.0);
}

/// Finds the recommendation that goes with `outcome`, which is for the inputs as they stand. A first look gets none,
/// but its trials are mostly those that the real answer will want.
pub fn pursue(outcome: Rc<Outcome>) {
    let is_alike = |other: &Outcome| Rc::ptr_eq(&other.scenario, &outcome.scenario);
    if let Some(last) =
        LAST.with_borrow(Clone::clone).filter(|last| have_one_best_case(&last.outcome, &outcome))
    {
        return match Rc::ptr_eq(&last.outcome, &outcome) {
            true => withdraw(Advice::Ready(last)),
            false => show(outcome, last.advice.clone()),
        };
    }
    let pursuit = PURSUIT.take().filter(|pursuit| is_alike(&pursuit.outcome)).unwrap_or_else(|| {
        withdraw(Advice::Working);
        Pursuit { outcome: outcome.clone(), started: Instant::now(), task: None }
    });
    let task = pursuit.task.unwrap_or_else(|| search(outcome.clone(), Vec::new()));
    PURSUIT.set(Some(Pursuit { outcome, task: Some(task), ..pursuit }));
}

/// Whether both are real answers to one scenario, and differ at most in their bounds.
fn have_one_best_case(one: &Outcome, other: &Outcome) -> bool {
    Rc::ptr_eq(&one.scenario, &other.scenario)
        && ![one.stage, other.stage].contains(&Stage::FirstLook)
        && (one.answer.size(), one.answer.npv) == (other.answer.size(), other.answer.npv)
}

fn show(outcome: Rc<Outcome>, advice: Recommendation) {
    let advised = Rc::new(Advised { outcome, advice });
    LAST.set(Some(advised.clone()));
    withdraw(Advice::Ready(advised));
}

fn fail(error: Error) {
    withdraw(Advice::Failed(error.into()));
}

/// Gives the pursuit its `next` task, for the latest outcome.
fn go_on(next: impl FnOnce(Rc<Outcome>) -> Option<Task>) {
    if let Some(pursuit) = PURSUIT.take() {
        PURSUIT.set(Some(Pursuit { task: next(pursuit.outcome.clone()), ..pursuit }));
    }
}

fn search(outcome: Rc<Outcome>, findings: Vec<Finding>) -> Task {
    let searched = outcome.clone();
    let is_current = move || {
        PURSUIT.with_borrow(|pursuit| {
            pursuit.as_ref().is_some_and(|own| have_one_best_case(&own.outcome, &searched))
        })
    };
    let on_done = move |advance| match advance {
        Ok(Advance::Wants { trials, done }) => {
            let progress = &signals().advice_progress;
            progress.set(progress.get().max(done));
            go_on(|outcome| Some(run_trials(&outcome, &trials)));
        }
        Ok(Advance::Done(_)) | Err(_) if !is_current() => {
            go_on(|outcome| (outcome.stage != Stage::FirstLook).then(|| search(outcome, Vec::new())));
        }
        Ok(Advance::Done(advice)) => {
            if let Some(Pursuit { outcome, started, .. }) = PURSUIT.take() {
                let solve_seconds = outcome.answer.solve_seconds + started.elapsed().as_secs_f64();
                show(outcome, Recommendation { solve_seconds, ..*advice });
            }
        }
        Err(error) => fail(error),
    };
    workers::run::<RecommendJob>(&outcome.scenario, &(outcome.answer.clone(), findings), drop, on_done)
}

fn run_trials(outcome: &Outcome, trials: &[Trial]) -> Task {
    let shares = shares(trials, &outcome.answer.requirement);
    let (mut shares_left, mut findings) = (shares.len(), Vec::new());
    workers::run_each::<TrialsJob>(&outcome.scenario, shares, move |_, found| {
        match found {
            Ok(found) => findings.extend(found),
            Err(error) => return fail(error),
        }
        shares_left -= 1;
        if shares_left == 0 {
            go_on(|outcome| Some(search(outcome, std::mem::take(&mut findings))));
        }
    })
}
