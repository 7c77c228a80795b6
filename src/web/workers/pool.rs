//! The page's side: queues jobs, hands them to workers, and replaces workers that die or lag.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo::timers::callback::Timeout;
use wasm_bindgen::JsValue;

use super::Lane;
use super::message::{Encoded, Reply};
use super::thread::Thread;
use crate::base::error::{Error, Result};
use crate::input::scenario::Scenario;
use crate::present::messages::PageFault;
use crate::present::wording::words;
use crate::web::ui::notice;

/// A cancelled job may run on for this long, as a new worker would have to start cold.
const GRACE_MS: u32 = 400;
/// A solve gets less, since the next one waits for its worker.
const ANSWER_GRACE_MS: u32 = 40;
/// Background lanes wait this long after an answer, so that they keep clear of a slider's drag.
const SETTLE_MS: u32 = 200;
/// An idle worker that takes longer than this to acknowledge an order is dead.
const SILENCE_MS: u32 = 6_000;
const MAX_STUDY_WORKERS: usize = 8;

pub struct Request {
    pub job: &'static str,
    pub lane: Lane,
    pub scenario: Rc<Scenario>,
    pub input: Result<Encoded>,
}

pub struct Listener {
    pub on_part: Box<dyn FnMut(JsValue)>,
    pub on_done: Box<dyn FnMut(usize, Result<JsValue>)>,
}

/// Jobs under way. Dropping it cancels them, and their callbacks are never called again.
#[must_use]
pub struct Task {
    _listener: Rc<RefCell<Listener>>,
}

struct Ticket {
    request: Request,
    index: usize,
    listener: Weak<RefCell<Listener>>,
    has_failed_once: bool,
}

#[derive(PartialEq)]
enum State {
    Starting,
    Idle,
    Working,
}

/// A worker, and the job that it has been given.
struct Hand {
    id: u64,
    lane: Lane,
    thread: Thread,
    is_background: bool,
    state: State,
    ticket: Option<Ticket>,
    silence: Option<Timeout>,
    grace: Option<Timeout>,
}

#[derive(Default)]
struct Pool {
    queue: Vec<Ticket>,
    hands: Vec<Hand>,
    last_id: u64,
    settling: Option<Timeout>,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

pub fn submit(requests: Vec<Request>, listener: Listener) -> Task {
    let listener = Rc::new(RefCell::new(listener));
    let tickets = requests.into_iter().enumerate().map(|(index, request)| Ticket {
        request,
        index,
        listener: Rc::downgrade(&listener),
        has_failed_once: false,
    });
    POOL.with_borrow_mut(|pool| pool.queue.extend(tickets));
    dispatch_soon();
    Task { _listener: listener }
}

impl Drop for Task {
    fn drop(&mut self) {
        dispatch_soon();
    }
}

fn dispatch_soon() {
    wasm_bindgen_futures::spawn_local(async { dispatch() });
}

fn dispatch() {
    for (ticket, error) in POOL.with_borrow_mut(Pool::dispatch) {
        ticket.finish(Err(error));
    }
}

fn on_reply(id: u64, reply: Reply) {
    let outcome = match reply {
        Reply::Ready => with_hand(id, |hand| hand.state = State::Idle).and(None),
        Reply::Started => with_hand(id, |hand| hand.silence = None).and(None),
        Reply::Part(part) => {
            if let Some(listener) = with_hand(id, |hand| hand.ticket.as_ref()?.listener.upgrade()).flatten() {
                (listener.borrow_mut().on_part)(part);
            }
            return;
        }
        Reply::Done(output) => Some(Ok(output)),
        Reply::Failed(error) => Some(Err(error)),
    };
    if let Some(outcome) = outcome
        && let Some(ticket) = POOL.with_borrow_mut(|pool| pool.release(id))
    {
        ticket.finish(outcome);
    }
    dispatch();
}

/// The job that the worker was on gets one more try, on a new worker.
fn on_death(id: u64) {
    let Some(hand) = POOL.with_borrow_mut(|pool| pool.dismiss(id)) else { return };
    match hand.ticket {
        Some(ticket) if ticket.has_failed_once => {
            ticket.finish(Err(Error::new(PageFault::WorkerStoppedTwice)))
        }
        ticket => {
            notice::warn(words(PageFault::WorkerRestarted));
            let retry = ticket.map(|ticket| Ticket { has_failed_once: true, ..ticket });
            POOL.with_borrow_mut(|pool| drop(pool.queue.splice(..0, retry)));
        }
    }
    dispatch();
}

fn with_hand<T>(id: u64, act: impl FnOnce(&mut Hand) -> T) -> Option<T> {
    POOL.with_borrow_mut(|pool| pool.hands.iter_mut().find(|hand| hand.id == id).map(act))
}

impl Ticket {
    fn is_wanted(&self) -> bool {
        self.listener.strong_count() > 0
    }

    fn finish(self, outcome: Result<JsValue>) {
        if let Some(listener) = self.listener.upgrade() {
            (listener.borrow_mut().on_done)(self.index, outcome);
        }
    }
}

impl Pool {
    /// Starts whatever can start, and returns the jobs that never will.
    fn dispatch(&mut self) -> Vec<(Ticket, Error)> {
        let mut failed = Vec::new();
        let is_answering = self.settling.is_some()
            || self.has_work(|lane| matches!(lane, Lane::Answer | Lane::FirstLook | Lane::Verdict(_)));
        let is_bounding = self.has_work(|lane| lane == Lane::Bound);
        for ticket in std::mem::take(&mut self.queue).into_iter().filter(Ticket::is_wanted) {
            let (lane, must_wait) = match ticket.request.lane {
                Lane::Bound => (Lane::Answer, is_answering),
                lane @ (Lane::CrossCheck | Lane::Study) => (lane, is_answering || is_bounding),
                lane => (lane, false),
            };
            match if must_wait { Ok(None) } else { self.free_hand(lane) } {
                Ok(Some(hand)) => hand.ticket = Some(ticket),
                Ok(None) => self.queue.push(ticket),
                Err(error) => failed.push((ticket, error)),
            }
        }
        failed.extend(self.hands.iter_mut().filter_map(Hand::advance));
        failed
    }

    fn has_work(&self, is_of: fn(Lane) -> bool) -> bool {
        let wanted = self.queue.iter().filter(|ticket| ticket.is_wanted());
        let mut tickets = wanted.chain(self.hands.iter().filter_map(|hand| hand.ticket.as_ref()));
        tickets.any(|ticket| is_of(ticket.request.lane))
    }

    fn free_hand(&mut self, lane: Lane) -> Result<Option<&mut Hand>> {
        let has_background =
            self.hands.iter().any(|hand| hand.is_background && hand.state != State::Starting);
        // The page's own program is built small, and the background one solves faster. For a site that is slow
        // enough to get a first look, that is worth a cold start.
        if has_background && lane == Lane::FirstLook {
            self.hands.retain(|hand| hand.is_background || hand.ticket.is_some());
        }
        let hands = || self.hands.iter().filter(|hand| hand.lane == lane);
        if hands().all(|hand| hand.ticket.is_some()) && hands().count() < width(lane) {
            self.last_id += 1;
            let (id, is_background) = (self.last_id, !lane.finds_answers() || has_background);
            let thread =
                Thread::spawn(is_background, move |reply| on_reply(id, reply), move || on_death(id))?;
            self.hands.push(Hand {
                id,
                lane,
                thread,
                is_background,
                state: State::Starting,
                ticket: None,
                silence: None,
                grace: None,
            });
        }
        Ok(self.hands.iter_mut().find(|hand| hand.lane == lane && hand.ticket.is_none()))
    }

    fn release(&mut self, id: u64) -> Option<Ticket> {
        let hand = self.hands.iter_mut().find(|hand| hand.id == id)?;
        (hand.state, hand.grace) = (State::Idle, None);
        if hand.lane.finds_answers() {
            self.settling = Some(Timeout::new(SETTLE_MS, || {
                POOL.with_borrow_mut(|pool| pool.settling = None);
                dispatch();
            }));
        }
        hand.ticket.take()
    }

    fn dismiss(&mut self, id: u64) -> Option<Hand> {
        self.hands.iter().position(|hand| hand.id == id).map(|index| self.hands.remove(index))
    }
}

impl Hand {
    /// Sends the ticket once the worker is ready for it, and times out one that is no longer wanted.
    fn advance(&mut self) -> Option<(Ticket, Error)> {
        let (id, ticket) = (self.id, self.ticket.as_ref()?);
        if !ticket.is_wanted() {
            if self.state != State::Working {
                self.ticket = None;
                dispatch_soon();
            } else if self.grace.is_none() && !matches!(self.lane, Lane::Verdict(_)) {
                let grace_ms = if self.lane == Lane::Answer { ANSWER_GRACE_MS } else { GRACE_MS };
                self.grace = Some(Timeout::new(grace_ms, move || {
                    POOL.with_borrow_mut(|pool| pool.dismiss(id));
                    dispatch();
                }));
            }
        } else if self.state == State::Idle {
            let Request { job, scenario, input, .. } = &ticket.request;
            let input = input.as_ref().map(|input| input.value.clone()).map_err(Error::clone);
            if let Err(error) = input.and_then(|input| self.thread.order(job, scenario, input)) {
                dispatch_soon();
                return self.ticket.take().map(|ticket| (ticket, error));
            }
            self.state = State::Working;
            self.silence = Some(Timeout::new(SILENCE_MS, move || on_death(id)));
        }
        None
    }
}

fn width(lane: Lane) -> usize {
    if lane != Lane::Study {
        return 1;
    }
    cores().saturating_sub(1).clamp(2, MAX_STUDY_WORKERS)
}

pub fn cores() -> usize {
    gloo::utils::window().navigator().hardware_concurrency() as usize
}
