//! The page's state: the scenario being edited, any what-if, their history, and the latest result.

mod advice;
mod advising;
mod first_look;
mod history;
mod outcome;
mod solving;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use serde_json::Value;
use wasm_bindgen::UnwrapThrowExt;

pub use advice::{Advice, Advised};
use history::History;
pub use outcome::{Columns, FirstLookJob, Outcome, SolveJob, Stage};
pub use solving::{Activity, cancel, set_typing, solve};

use super::what_if::WhatIf;
use crate::base::error::{Fault, Result};
use crate::input::scenario::Scenario;
use crate::web::outline::Outline;
use crate::web::ui::{El, Signal, Slot, el, keyed};

/// Text in a field that is not yet a value. It is kept here so that it outlives the field.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub text: String,
    pub fault: Fault,
}

/// Everything that can be watched. Views only read these.
pub struct Signals {
    /// The facts: what the user has entered, and what is saved.
    pub scenario: Signal<Rc<Scenario>>,
    pub what_if: Signal<WhatIf>,
    /// What is solved: the facts with the what-if laid over them.
    pub studied: Signal<Rc<Scenario>>,
    /// The latest result, which may be for an earlier scenario: see `activity`.
    pub outcome: Signal<Option<Rc<Outcome>>>,
    pub activity: Signal<Activity>,
    pub advice: Signal<Advice>,
    /// Roughly the share of the recommendation that is worked out.
    pub advice_progress: Signal<f64>,
    /// All that stands between the inputs and an answer.
    pub faults: Signal<Vec<Fault>>,
    pub drafts: Signal<Vec<Draft>>,
    /// Whether a field holds typing that has not yet reached the scenario.
    pub is_typing: Signal<bool>,
    /// The scenario that was last opened, as it was then.
    pub opened: Signal<Rc<Scenario>>,
}

struct Editor {
    outline: Rc<Outline>,
    history: History<Work>,
}

/// All that an undo brings back.
type Work = (Rc<Scenario>, WhatIf);

thread_local!(static STORE: OnceCell<(Rc<Signals>, RefCell<Editor>)> = const { OnceCell::new() });

pub fn start(scenario: Rc<Scenario>) {
    let editor = Editor { outline: Outline::of(&scenario).into(), history: History::default() };
    let signals = Signals {
        scenario: Signal::new(scenario.clone()),
        what_if: Signal::default(),
        studied: Signal::new(scenario.without_paperwork().into()),
        outcome: Signal::default(),
        activity: Signal::new(Activity::Solving(None)),
        advice: Signal::new(Advice::Working),
        advice_progress: Signal::default(),
        faults: Signal::default(),
        drafts: Signal::default(),
        is_typing: Signal::default(),
        opened: Signal::new(scenario),
    };
    STORE.with(|store| drop(store.set((signals.into(), editor.into()))));
    solve();
}

pub fn signals() -> Rc<Signals> {
    STORE.with(|store| store.get().unwrap_throw().0.clone())
}

fn with_editor<T>(act: impl FnOnce(&mut Editor) -> T) -> T {
    STORE.with(|store| act(&mut store.get().unwrap_throw().1.borrow_mut()))
}

/// The scenario as it stands. It may have faults.
pub fn scenario() -> Rc<Scenario> {
    signals().scenario.get()
}

pub fn what_if() -> WhatIf {
    signals().what_if.get()
}

pub fn studied() -> Rc<Scenario> {
    signals().studied.get()
}

fn work() -> Work {
    (scenario(), what_if())
}

pub fn outcome() -> Option<Rc<Outcome>> {
    signals().outcome.get()
}

/// The recommendation for the inputs as they stand, or why there is none.
pub fn advice() -> Advice {
    signals().advice.get()
}

/// Changes the scenario, as one undo step.
pub fn edit(change: impl FnOnce(&mut Scenario)) {
    edit_during("", change);
}

/// Like [`edit`], but changes in a row with the same `gesture` are one undo step, until [`end_gesture`].
pub fn edit_during(gesture: &str, change: impl FnOnce(&mut Scenario)) {
    let before = scenario();
    let mut after = Scenario::clone(&before);
    change(&mut after);
    finish_edit(gesture, before, after);
}

fn finish_edit(gesture: &str, before: Rc<Scenario>, after: Scenario) {
    if after != *before {
        let what_if = what_if().after_edit(&before, &after);
        step_to((after.into(), what_if), gesture);
    }
}

/// Changes the what-if, and leaves the scenario as it is. `gesture` is as in [`edit_during`].
pub fn ask(gesture: &str, change: impl FnOnce(&mut WhatIf)) {
    let mut asked = what_if();
    change(&mut asked);
    if asked != what_if() {
        step_to((scenario(), asked), gesture);
    }
}

/// Makes the what-if's figures the scenario's own.
pub fn adopt_what_if() {
    let mut facts = Scenario::clone(&scenario());
    what_if().move_figures(&mut facts);
    step_to((facts.into(), WhatIf::default()), "");
}

fn step_to(next: Work, gesture: &str) {
    with_editor(|editor| editor.history.record(work(), gesture));
    show(next);
}

pub fn end_gesture() {
    with_editor(|editor| editor.history.end_gesture());
}

/// The value at a path such as `generators.fuel_curve.points[0][1]`; null if there is none.
pub fn value(path: &str) -> Value {
    outline().get(path).cloned().unwrap_or_default()
}

/// Sets the value at `path`, or removes it if null. It fails if the value is of the wrong type.
pub fn set_value(path: &str, value: Value) -> Result<()> {
    let changed = outline().with(path, value)?;
    edit_during(path, |scenario| *scenario = changed);
    set_draft(path, None);
    Ok(())
}

/// Whether `value` is of the right type for `path`.
pub fn accepts(path: &str, value: Value) -> bool {
    outline().with(path, value).is_ok()
}

pub fn set_draft(path: &str, draft: Option<Draft>) {
    let before = signals().drafts.get();
    let others = before.iter().filter(|draft| draft.fault.field != path).cloned();
    let after: Vec<_> = others.chain(draft).collect();
    if after != before {
        signals().drafts.set(after);
        solve();
    }
}

/// Turns to another scenario altogether: an example, a file, a new site. Unsaved work is kept.
pub fn open(opened: impl Into<Rc<Scenario>>) {
    let (opened, signals) = (opened.into(), signals());
    with_editor(|editor| editor.history.record(work(), ""));
    advising::withdraw(Advice::Working);
    signals.drafts.set(Vec::new());
    signals.outcome.set(None);
    signals.opened.set(opened.clone());
    // Even the one in hand is shown afresh.
    signals.scenario.set(scenario());
    solving::abandon();
    show((opened, WhatIf::default()));
}

pub fn undo() {
    with_editor(|editor| editor.history.undo(work())).into_iter().for_each(show);
}

pub fn redo() {
    with_editor(|editor| editor.history.redo(work())).into_iter().for_each(show);
}

/// Whether there is anything to undo, and to redo.
pub fn history() -> (bool, bool) {
    with_editor(|editor| (editor.history.can_undo(), editor.history.can_redo()))
}

fn outline() -> Rc<Outline> {
    with_editor(|editor| editor.outline.clone())
}

fn show((facts, what_if): Work) {
    let (signals, to_study) = (signals(), what_if.laid_over(&facts));
    if to_study != *studied() {
        // First, so that the old verdict is gone before anything of the new scenario is drawn.
        advising::withdraw(Advice::Working);
        signals.studied.set(to_study.into());
    }
    signals.what_if.set_if_changed(what_if);
    if !Rc::ptr_eq(&facts, &scenario()) {
        show_facts(facts);
    }
    solve();
}

fn show_facts(scenario: Rc<Scenario>) {
    let after = Rc::new(Outline::of(&scenario));
    let before = with_editor(|editor| std::mem::replace(&mut editor.outline, after.clone()));
    let still_applies = |draft: &Draft| {
        let path = &draft.fault.field;
        let has_parent =
            |outline: &Outline| path.rsplit_once('.').map(|(parent, _)| outline.get(parent).is_some());
        before.get(path) == after.get(path) && has_parent(&before) == has_parent(&after)
    };
    let signals = signals();
    signals.drafts.set_if_changed(signals.drafts.get().into_iter().filter(still_applies).collect());
    signals.scenario.set(scenario);
}

impl El {
    /// Calls `update` now and after each edit.
    pub fn on_scenario(self, mut update: impl FnMut(&Slot, &Rc<Scenario>) + 'static) -> Self {
        self.watch(&signals().scenario, move |slot, scenario| update(slot, &scenario))
    }

    /// Calls `update` with the latest result, if there is one, and with each new one.
    pub fn on_outcome(self, mut update: impl FnMut(&Slot, &Rc<Outcome>) + 'static) -> Self {
        self.watch(&signals().outcome, move |slot, outcome| {
            outcome.iter().for_each(|outcome| update(slot, outcome))
        })
    }

    /// Calls `update` with each recommendation. What it shows must be hidden while there is none.
    pub fn on_advice(self, mut update: impl FnMut(&Slot, &Rc<Advised>) + 'static) -> Self {
        self.watch(&signals().advice, move |slot, advice| {
            advice.ready().into_iter().for_each(|advised| update(slot, advised))
        })
    }
}

/// Text and tables that are built again for each result.
pub fn from_outcome(build: impl Fn(&Rc<Outcome>) -> El + 'static) -> El {
    el("div.contents").on_outcome(move |slot, outcome| slot.set(build(outcome)))
}

/// Inputs that are built again only when the scenario's `shape` changes, so that they keep their focus.
pub fn from_shape<Shape: PartialEq + 'static>(
    shape: impl Fn(&Scenario) -> Shape + 'static,
    build: impl Fn(&Shape) -> El + 'static,
) -> El {
    keyed(&signals().scenario, move |scenario| shape(scenario), build)
}
