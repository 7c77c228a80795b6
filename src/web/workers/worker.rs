//! The worker's side: takes orders and runs their jobs.

use std::marker::PhantomData;
use std::rc::Rc;

use gloo::events::EventListener;
use js_sys::Array;
use serde::Serialize;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::Job;
use super::message::{Encoded, Order, Reply, decode, encode};
use crate::base::error::{Error, Result};
use crate::input::scenario::Scenario;
use crate::optimise::{Optimiser, Solved};
use crate::present::messages::PageFault;
use crate::present::wording::language;
use crate::web::outline::{self, Series};

type Runner = fn(JsValue, &Scenario, &mut Memory) -> Result<Encoded>;

/// Every job that a worker can run.
#[derive(Default)]
pub struct Jobs(Vec<(&'static str, Runner)>);

/// What a worker keeps from one job to the next.
#[derive(Default)]
struct Memory {
    optimiser: Optimiser,
    solved: Option<Rc<Solved>>,
    series: Vec<Series>,
}

/// What a job has to work with.
pub struct Work<'a, Part> {
    pub scenario: &'a Scenario,
    /// It lives as long as the worker, so each solve starts from the last.
    pub optimiser: &'a mut Optimiser,
    pub parts: Parts<Part>,
    solved: &'a mut Option<Rc<Solved>>,
}

/// Sends parts to the page, even while the optimiser is borrowed.
pub struct Parts<Part>(PhantomData<Part>);

impl<Part: Serialize> Parts<Part> {
    pub fn send(&self, part: &Part) {
        if let Ok(Encoded { value, buffers }) = encode(part) {
            post(&Reply::Part(value), &buffers);
        }
    }
}

impl<Part> Work<'_, Part> {
    /// The scenario solved, at no cost if this worker has just done so.
    pub fn solved(&mut self) -> Result<Rc<Solved>> {
        self.solved.take_if(|solved| solved.site.scenario != *self.scenario);
        match self.solved {
            Some(solved) => Ok(solved.clone()),
            None => Ok(self.solved.insert(self.optimiser.size(self.scenario, &mut |_| ())?.into()).clone()),
        }
    }
}

impl Jobs {
    pub fn add<J: Job>(&mut self) {
        self.0.push((J::NAME, |input, scenario, Memory { optimiser, solved, .. }| {
            encode(&J::run(
                decode(input)?,
                &mut Work { scenario, optimiser, solved, parts: Parts(PhantomData) },
            )?)
        }));
    }

    /// Takes orders for the rest of the worker's life.
    pub(in crate::web) fn serve(self) {
        let mut memory = Memory::default();
        let listener = EventListener::new(&scope(), "message", move |event| {
            post(&Reply::Started, &Array::new());
            match self.fulfil(event.unchecked_ref::<MessageEvent>().data(), &mut memory) {
                Ok(Encoded { value, buffers }) => post(&Reply::Done(value), &buffers),
                Err(error) => post(&Reply::Failed(error), &Array::new()),
            }
        });
        listener.forget();
        post(&Reply::Ready, &Array::new());
    }

    fn fulfil(&self, order: JsValue, memory: &mut Memory) -> Result<Encoded> {
        let Order { job, outline, series, language, conventions, input } = decode(order)?;
        language.as_deref().into_iter().for_each(language::speak);
        conventions.adopt();
        let known = |index: usize| memory.series.get(index).cloned().unwrap_or_default();
        memory.series = series
            .into_iter()
            .enumerate()
            .map(|(index, sent)| sent.map_or_else(|| known(index), |sent| sent.0))
            .collect();
        let scenario = outline::fill(&outline, &memory.series)?;
        let found = self.0.iter().find(|(name, _)| *name == job);
        let (_, run) = found.ok_or_else(|| Error::new(PageFault::NoSuchJob { job: job.clone() }))?;
        run(input, &scenario, memory)
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(reply: &Reply, buffers: &Array) {
    scope().post_message_with_transfer(&encode(reply).unwrap_throw().value, buffers).unwrap_throw();
}
