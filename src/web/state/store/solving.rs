//! Keeps the outcome up with the scenario.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;

use super::advice::Advice;
use super::outcome::{Outcome, Solution, SolveJob, Stage};
use super::{advising, first_look, outcome, signals, studied};
use crate::base::error::{Fault, Result};
use crate::input::scenario::Scenario;
use crate::optimise::Progress;
use crate::web::workers::{self, Task};

/// A solve that newer input has overtaken is still shown if it ends soon, so that the answer follows a
/// slider. Soon is twice as long as the last solve took, within these limits.
const MIN_PATIENCE_MS: f64 = 250.0;
const MAX_PATIENCE_MS: f64 = 2_000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    /// There is progress to show once the solve has taken a while.
    Solving(Option<Progress>),
    /// The outcome is that of the inputs as they stand.
    Solved,
    Invalid,
    Cancelled,
}

struct Running {
    _task: Task,
    patience: Option<Timeout>,
    /// Whether only its bound is left, which nobody waits for once it is overtaken.
    is_found: bool,
}

thread_local!(static RUNNING: RefCell<Option<Running>> = RefCell::default());

/// Answers the inputs as they stand, or says why not.
pub fn solve() {
    let (scenario, signals) = (studied(), signals());
    let mut faults: Vec<_> = signals.drafts.get().into_iter().map(|draft| draft.fault).collect();
    for fault in scenario.check().err().into_iter().flat_map(|error| error.faults) {
        if faults.iter().all(|known| known.field != fault.field) {
            faults.push(fault);
        }
    }
    if !faults.is_empty() || has_reached(Stage::Final, &scenario) {
        return settle(faults);
    }
    signals.faults.set_if_changed(faults);
    signals.activity.set_if_changed(Activity::Solving(None));
    if first_look::holds_back(&scenario, solve) {
        RUNNING.take();
    } else {
        RUNNING.with_borrow_mut(|running| match running {
            Some(Running { patience, is_found, .. }) => {
                patience
                    .get_or_insert_with(|| Timeout::new(if *is_found { 0 } else { patience_ms() }, restart));
            }
            None => *running = Some(begin(scenario)),
        });
    }
    advise();
}

pub fn cancel() {
    abandon();
    signals().activity.set(Activity::Cancelled);
    advise();
}

/// Says whether a field holds typing that has not yet reached the scenario. There is no verdict while one does.
pub fn set_typing(is_typing: bool) {
    signals().is_typing.set_if_changed(is_typing);
    advise();
}

fn advise() {
    let signals = signals();
    // While a slider is dragged, the processor is kept for its first looks.
    let is_ripe =
        |outcome: &Outcome| outcome.stage != Stage::FirstLook || RUNNING.with_borrow(Option::is_some);
    let current = outcome().filter(|outcome| Rc::ptr_eq(&outcome.scenario, &studied()) && is_ripe(outcome));
    match (signals.activity.get(), current) {
        (Activity::Invalid | Activity::Cancelled, _) => advising::withdraw(Advice::Absent),
        (_, Some(outcome)) if !signals.is_typing.get() => advising::pursue(outcome),
        _ => advising::withdraw(Advice::Working),
    }
}

pub fn abandon() {
    RUNNING.take();
    first_look::stop();
}

fn patience_ms() -> u32 {
    let last_ms = outcome().map_or(0.0, |outcome| 1000.0 * outcome.answer.solve_seconds);
    (2.0 * last_ms).clamp(MIN_PATIENCE_MS, MAX_PATIENCE_MS) as u32
}

fn restart() {
    abandon();
    solve();
}

fn has_reached(stage: Stage, scenario: &Rc<Scenario>) -> bool {
    outcome().is_some_and(|outcome| outcome.stage == stage && Rc::ptr_eq(&outcome.scenario, scenario))
}

fn begin(scenario: Rc<Scenario>) -> Running {
    let is_found = has_reached(Stage::Found, &scenario);
    let stage = if is_found { Stage::Final } else { Stage::Found };
    let on_progress = |progress| signals().activity.set(Activity::Solving(Some(progress)));
    let on_done = {
        let scenario = scenario.clone();
        move |solution| finish(&scenario, solution)
    };
    Running {
        _task: workers::run::<SolveJob>(&scenario, &stage, on_progress, on_done),
        patience: None,
        is_found,
    }
}

fn finish(solved: &Rc<Scenario>, solution: Result<Solution>) {
    match solution {
        Ok(solution) => signals().outcome.set(Some(solution.of(solved.clone()).into())),
        Err(error) if Rc::ptr_eq(solved, &studied()) => return settle(error.faults),
        Err(_) => {}
    }
    restart();
}

fn settle(faults: Vec<Fault>) {
    abandon();
    signals().activity.set(if faults.is_empty() { Activity::Solved } else { Activity::Invalid });
    signals().faults.set_if_changed(faults);
    advise();
}
