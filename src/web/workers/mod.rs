//! Work that runs in web workers. The page and its workers are built from one crate, so a job is plain Rust.

mod arrays;
mod message;
mod pool;
pub mod recommend;
pub mod studies;
mod thread;
mod worker;

use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use arrays::{bytes, floats, scenario};
use message::{decode, encode};
pub use pool::Task;
use pool::{Listener, Request};
pub use worker::{Jobs, Work};

use crate::base::error::Result;
use crate::input::scenario::Scenario;

/// Which workers run a job.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    /// One worker, kept for the answer.
    Answer,
    /// The same worker, for the answer's bound. It waits for the answer to settle, and for the verdict.
    Bound,
    /// One worker for a rough answer, which must not wait for the last real one.
    FirstLook,
    /// One of the workers that are kept for the recommendation. Their jobs are short, so none is ended for lagging.
    Verdict(usize),
    /// One worker for what the user is waiting on, such as reading a file. It starts at once.
    Direct,
    /// One worker for the cross-check by a second method. It waits for the bound.
    CrossCheck,
    /// A worker for each spare core. They wait likewise.
    Study,
}

impl Lane {
    /// Whether the page's own program can run its jobs.
    fn finds_answers(self) -> bool {
        matches!(self, Self::Answer | Self::FirstLook)
    }
}

pub trait Job: 'static {
    /// Different for each job.
    const NAME: &'static str;
    const LANE: Lane = Lane::Study;
    type Input: Serialize + DeserializeOwned;
    /// Progress or a partial result, sent with `work.parts.send`; `()` if there is none.
    type Part: Serialize + DeserializeOwned;
    type Output: Serialize + DeserializeOwned;

    /// Where this input goes, if that depends on it.
    fn lane(_input: &Self::Input) -> Lane {
        Self::LANE
    }

    fn run(input: Self::Input, work: &mut Work<Self::Part>) -> Result<Self::Output>;
}

/// Runs a job on `scenario`. Dropping the [`Task`] cancels it, so replacing one lets the newest input win.
pub fn run<J: Job>(
    scenario: &Rc<Scenario>,
    input: &J::Input,
    mut on_part: impl FnMut(J::Part) + 'static,
    mut on_done: impl FnMut(Result<J::Output>) + 'static,
) -> Task {
    let listener = Listener {
        on_part: Box::new(move |part| decode(part).into_iter().for_each(&mut on_part)),
        on_done: Box::new(move |_, output| on_done(output.and_then(decode))),
    };
    pool::submit(vec![request::<J>(scenario, input)], listener)
}

/// Runs a job once for each input, spread over its lane's workers. Results come in any order, each with
/// the index of its input.
pub fn run_each<J: Job>(
    scenario: &Rc<Scenario>,
    inputs: impl IntoIterator<Item = J::Input>,
    mut on_done: impl FnMut(usize, Result<J::Output>) + 'static,
) -> Task {
    let listener = Listener {
        on_part: Box::new(drop),
        on_done: Box::new(move |index, output| on_done(index, output.and_then(decode))),
    };
    pool::submit(inputs.into_iter().map(|input| request::<J>(scenario, &input)).collect(), listener)
}

fn request<J: Job>(scenario: &Rc<Scenario>, input: &J::Input) -> Request {
    Request { job: J::NAME, lane: J::lane(input), scenario: scenario.clone(), input: encode(input) }
}
