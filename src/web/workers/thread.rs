//! The page's handle on one worker.

use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker};

use super::arrays::Floats;
use super::message::{Order, Reply, decode, encode};
use crate::base::error::{Error, Result};
use crate::input::scenario::Scenario;
use crate::present::format::Conventions;
use crate::present::messages::PageFault;
use crate::present::wording::language;
use crate::web::outline::{Outline, Series};

#[wasm_bindgen]
extern "C" {
    /// Supplied by the start-up script, which knows where each program's code is.
    #[wasm_bindgen(catch, js_name = metersideSpawnWorker)]
    fn spawn_worker(is_background: bool) -> std::result::Result<Worker, JsValue>;
}

/// Dropping it ends the worker, whatever it is doing.
pub struct Thread {
    worker: Worker,
    series_sent: Vec<Series>,
    language_sent: &'static str,
    _listeners: [EventListener; 2],
}

impl Thread {
    pub fn spawn(
        is_background: bool,
        on_reply: impl Fn(Reply) + 'static,
        on_death: impl Fn() + 'static,
    ) -> Result<Self> {
        let worker = spawn_worker(is_background).map_err(|_| Error::new(PageFault::WorkerNotStarted))?;
        let replies = EventListener::new(&worker, "message", move |event| {
            on_reply(decode(event.unchecked_ref::<MessageEvent>().data()).unwrap_or_else(Reply::Failed));
        });
        let options = EventListenerOptions::enable_prevent_default();
        let deaths = EventListener::new_with_options(&worker, "error", options, move |event| {
            event.prevent_default();
            on_death();
        });
        Ok(Self { worker, series_sent: Vec::new(), language_sent: "", _listeners: [replies, deaths] })
    }

    /// `input` is copied rather than moved, as it is needed again if this worker dies.
    pub fn order(&mut self, job: &str, scenario: &Scenario, input: JsValue) -> Result<()> {
        let Outline { document, series } = Outline::of(scenario);
        let unsent = |(index, values): (usize, &Series)| {
            let is_sent = self.series_sent.get(index).is_some_and(|sent| Rc::ptr_eq(sent, values));
            (!is_sent).then(|| Floats(values.clone()))
        };
        let unsent = series.iter().enumerate().map(unsent).collect();
        let language = language::in_use().map_or("", |language| &language.source);
        let order = encode(&Order {
            job: job.into(),
            outline: document.to_string(),
            series: unsent,
            language: (language != self.language_sent).then(|| language.into()),
            conventions: Conventions::in_use(),
            input,
        })?;
        self.worker
            .post_message_with_transfer(&order.value, &order.buffers)
            .map_err(|_| Error::new(PageFault::OutOfMemory))?;
        (self.series_sent, self.language_sent) = (series, language);
        Ok(())
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
