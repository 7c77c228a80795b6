//! The pinned scenarios, and the work of answering them.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::input::scenario::Scenario;
use crate::input::scenario::paperwork::MAX_PINS;
use crate::optimise::answer::Answer;
use crate::present::wording::{plural, t, tr};
use crate::study::recommend::{Recommendation, Recommender};
use crate::web::state::autosave::report;
use crate::web::state::storage::{self, Entry, Kind};
use crate::web::state::{store, title};
use crate::web::ui::{Signal, notice};
use crate::web::workers::{self, Job, Task, Work};

/// A pin's name is cut to this, which leaves room for its number within a scenario's limit.
const MOST_NAME_CHARS: usize = 180;
pub const LETTERS: [char; MAX_PINS] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// Only the scenario is stored, so its answer and its verdict are always this release's.
#[derive(Clone)]
pub struct Pin {
    pub entry: Entry,
    pub answer: Option<Rc<Answer>>,
    pub advice: Option<Rc<Recommendation>>,
    pub failure: Option<Error>,
}

impl Pin {
    fn unanswered(entry: Entry) -> Self {
        Self { entry, answer: None, advice: None, failure: None }
    }

    /// Whether it differs from `other` in no more than its name.
    fn holds(&self, other: &Scenario) -> bool {
        *self.entry.scenario == Scenario { name: self.entry.scenario.name.clone(), ..other.clone() }
    }

    /// Whether its verdict is still to come.
    pub fn is_waiting(&self) -> bool {
        self.advice.is_none() && self.failure.is_none()
    }
}

thread_local! {
    static PINS: Signal<Vec<Pin>> = {
        let entries = storage::read_all(Kind::Pin).into_iter().take(LETTERS.len());
        Signal::new(entries.map(Pin::unanswered).collect())
    };
}

pub fn pins() -> Signal<Vec<Pin>> {
    PINS.with(Signal::clone)
}

/// Sends the best case ahead, as it is ready far sooner.
pub struct PinJob;

impl Job for PinJob {
    const NAME: &'static str = "pinned answer";
    type Input = ();
    type Part = Answer;
    type Output = Recommendation;

    fn run((): (), work: &mut Work<Answer>) -> Result<Recommendation> {
        let solved = work.solved()?;
        work.parts.send(&solved.answer);
        Recommender::default().recommend(&solved.site, &solved.answer)
    }
}

/// Pins what is on show, with whatever has been worked out for it. `what_if` tells it from the site's own figures.
pub fn pin(what_if: Option<String>) {
    let (scenario, held) = (store::studied(), pins().get());
    if !store::signals().faults.get().is_empty() {
        return notice::say(t("Mend the inputs before you pin them."));
    }
    if let Some((_, letter)) = held.iter().zip(LETTERS).find(|(pin, _)| pin.holds(&scenario)) {
        return notice::say(tr!("This is already pinned as {letter}.", letter));
    }
    let Some(letter) = LETTERS.get(held.len()) else {
        return notice::say(tr!(
            "{count} scenarios are pinned. Remove one under Compare first.",
            count = LETTERS.len()
        ));
    };
    let outcome = store::outcome()
        .filter(|outcome| outcome.stage == store::Stage::Final && outcome.scenario == scenario);
    let answer = outcome.map(|outcome| outcome.answer.clone().into());
    let advice = store::advice().ready().map(|advised| advised.advice.clone().into());
    let name = what_if.map_or(title(&scenario).into(), |asked| format!("{}: {asked}", title(&scenario)));
    let entry = stored(Scenario { name: distinct(&name, &held), ..Scenario::clone(&scenario) });
    pins().update(|pins| pins.push(Pin { entry, answer, advice, failure: None }));
    notice::say(tr!("Pinned as {letter}. Change something, then look under Compare.", letter));
}

fn stored(scenario: Scenario) -> Entry {
    let (entry, outcome) = storage::write(Kind::Pin, scenario.into());
    outcome.err().into_iter().for_each(report);
    entry
}

/// `name`, numbered if one of `held` has it.
fn distinct(name: &str, held: &[Pin]) -> String {
    let name: String = name.chars().take(MOST_NAME_CHARS).collect();
    let is_free = |name: &String| held.iter().all(|pin| pin.entry.scenario.name != *name);
    let numbered = (2..).map(|number: usize| format!("{name} ({number})"));
    std::iter::once(name.clone()).chain(numbered).find(is_free).unwrap_or_default()
}

/// The pin keeps its place and its results.
pub fn rename(key: &str, name: &str) {
    let others: Vec<_> = pins().get().into_iter().filter(|pin| pin.entry.key != key).collect();
    change(key, |pin| {
        let renamed =
            Scenario { name: distinct(name.trim(), &others), ..Scenario::clone(&pin.entry.scenario) };
        let (entry, outcome) = storage::write_as_of(Kind::Pin, renamed.into(), pin.entry.saved_at);
        match outcome {
            Ok(_) if entry.key != key => storage::remove(key),
            Ok(_) => {}
            Err(refusal) => report(refusal),
        }
        pin.entry = entry;
    });
}

/// For saving with a scenario.
pub fn pinned_scenarios() -> Vec<Rc<Scenario>> {
    pins().get().into_iter().map(|pin| pin.entry.scenario).collect()
}

/// Pins those that came in a file. Any that there is then no room for, oldest first, go to Earlier work.
pub fn take_in(arrived: Vec<Scenario>) {
    let mut held = pins().get();
    for scenario in arrived {
        if !held.iter().any(|pin| pin.holds(&scenario)) {
            let name = distinct(&scenario.name, &held);
            held.push(Pin::unanswered(stored(Scenario { name, ..scenario })));
        }
    }
    let displaced: Vec<_> = held.drain(..held.len().saturating_sub(LETTERS.len())).collect();
    for Pin { entry, .. } in &displaced {
        match storage::write(Kind::Work, entry.scenario.clone()).1 {
            Ok(_) => storage::remove(&entry.key),
            Err(refusal) => report(refusal),
        }
    }
    if !displaced.is_empty() {
        notice::say(plural!(
            "To make room for the file's pins, {count} older pin is now under Open, Earlier work.",
            "To make room for the file's pins, {count} older pins are now under Open, Earlier work.",
            displaced.len()
        ));
    }
    pins().set(held);
}

pub fn remove(key: &str) {
    storage::remove(key);
    pins().update(|pins| pins.retain(|pin| pin.entry.key != key));
}

/// Works out the best case and the verdict of `pin`.
pub fn answer(pin: &Pin) -> Task {
    let [answered, advised] = [(); 2].map(|()| pin.entry.key.clone());
    workers::run::<PinJob>(
        &pin.entry.scenario,
        &(),
        move |answer| change(&answered, |pin| pin.answer = Some(answer.into())),
        move |advice| {
            change(&advised, |pin| match advice {
                Ok(advice) => pin.advice = Some(advice.into()),
                Err(error) => pin.failure = Some(error),
            })
        },
    )
}

fn change(key: &str, change: impl FnOnce(&mut Pin)) {
    pins().update(|pins| pins.iter_mut().find(|pin| pin.entry.key == key).map_or((), change));
}
