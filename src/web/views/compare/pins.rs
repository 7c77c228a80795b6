//! The pinned scenarios, and the work of answering them.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::optimise::answer::Answer;
use crate::study::recommend::{Recommendation, Recommender};
use crate::web::state::autosave::report;
use crate::web::state::storage::{self, Entry, Kind};
use crate::web::state::store;
use crate::web::ui::{Signal, notice};
use crate::web::workers::{self, Job, Task, Work};

pub const LETTERS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// Only the scenario is stored, so its answer and its verdict are always this release's.
#[derive(Clone)]
pub struct Pin {
    pub entry: Entry,
    pub answer: Option<Rc<Answer>>,
    pub advice: Option<Rc<Recommendation>>,
    pub failure: Option<Error>,
}

impl Pin {
    /// Whether its verdict is still to come.
    pub fn is_waiting(&self) -> bool {
        self.advice.is_none() && self.failure.is_none()
    }
}

thread_local! {
    static PINS: Signal<Vec<Pin>> = {
        let entries = storage::read_all(Kind::Pin).into_iter().take(LETTERS.len());
        Signal::new(entries.map(|entry| Pin { entry, answer: None, advice: None, failure: None }).collect())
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

/// Pins the scenario as it stands, with whatever has been worked out for it.
pub fn pin() {
    let (scenario, held) = (store::scenario(), pins().get());
    if !store::signals().faults.get().is_empty() {
        return notice::say("Mend the inputs before you pin them.");
    }
    if let Some((_, letter)) = held.iter().zip(LETTERS).find(|(pin, _)| pin.entry.scenario == scenario) {
        return notice::say(format!("This is already pinned as {letter}."));
    }
    let Some(letter) = LETTERS.get(held.len()) else {
        return notice::say(format!(
            "{} scenarios are pinned. Remove one under Compare first.",
            LETTERS.len()
        ));
    };
    let outcome = store::outcome().filter(|outcome| outcome.scenario == scenario);
    let answer = outcome.map(|outcome| outcome.answer.clone().into());
    let advice = store::advice().ready().map(|advised| advised.advice.clone().into());
    let (entry, stored) = storage::write(Kind::Pin, scenario);
    stored.err().into_iter().for_each(report);
    pins().update(|pins| pins.push(Pin { entry, answer, advice, failure: None }));
    notice::say(format!("Pinned as {letter}. Change something, then look under Compare."));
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
