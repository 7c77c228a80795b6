//! Where a solve is too slow to follow a slider, shows a rough answer first.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;

use super::outcome::{FirstLookJob, Stage};
use super::{outcome, signals, studied};
use crate::input::scenario::Scenario;
use crate::model::size::Size;
use crate::web::workers::{self, Task};

/// The real solve waits this long for another move, so that it does not slow the next first look.
const PAUSE_MS: u32 = 60;

#[derive(Default)]
struct Looking {
    task: Option<Task>,
    pause: Option<Timeout>,
    /// The scenario that was last looked at, whatever came of it.
    latest: Option<Rc<Scenario>>,
    /// The size of the last real answer.
    size: Size,
}

thread_local!(static LOOKING: RefCell<Looking> = RefCell::default());

/// Takes a first look at `scenario` if it is due one. Returns whether the real solve must wait, for `go_on`.
pub fn holds_back(scenario: &Rc<Scenario>, go_on: fn()) -> bool {
    // The last size says nothing of another site.
    let is_alike = |last: &Scenario| last.name == scenario.name && last.load_kw == scenario.load_kw;
    let Some(last) = outcome().filter(|last| last.has_first_look && is_alike(&last.scenario)) else {
        stop();
        return false;
    };
    LOOKING.with_borrow_mut(|looking| {
        if last.stage != Stage::FirstLook {
            looking.size = last.answer.size();
        }
        let is_looked_at =
            looking.latest.iter().chain([&last.scenario]).any(|seen| Rc::ptr_eq(seen, scenario));
        if looking.task.is_none() && !is_looked_at {
            (looking.latest, looking.pause) = (Some(scenario.clone()), None);
            looking.task = Some(begin(scenario.clone(), looking.size, go_on));
        }
        looking.task.is_some() || looking.pause.is_some()
    })
}

pub fn stop() {
    LOOKING.with_borrow_mut(|looking| (looking.task, looking.pause) = (None, None));
}

/// A fault is left for the real solve to report.
fn begin(scenario: Rc<Scenario>, size: Size, go_on: fn()) -> Task {
    workers::run::<FirstLookJob>(&scenario.clone(), &size, drop, move |solution| {
        if let Ok(Some(solution)) = solution {
            signals().outcome.set(Some(solution.of(scenario.clone()).into()));
        }
        let resume = move || {
            stop();
            go_on();
        };
        if !Rc::ptr_eq(&scenario, &studied()) {
            return resume();
        }
        LOOKING.with_borrow_mut(|looking| {
            (looking.task, looking.pause) = (None, Some(Timeout::new(PAUSE_MS, resume)))
        });
    })
}
