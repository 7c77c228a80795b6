//! Keeps the work in hand through a reload, and earlier work when something else is opened.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};

use super::storage::{self, Entry, Kind, Refusal};
use super::{store, title};
use crate::input::examples::EXAMPLES;
use crate::input::scenario::Scenario;
use crate::present::messages::PageFault;
use crate::present::wording::{tr, words};
use crate::web::ui::notice;

/// Holds the key of the work in hand: for this tab in session storage, and for a new tab in local storage.
const CURRENT: &str = "meterside.1.current";
/// Holds the key of the record that a tab owned when it closed or reloaded, for the next tab to take over.
/// The record of a tab that is still open is never replaced by another.
const RELEASED: &str = "meterside.1.released";
const PAUSE_MS: u32 = 400;

#[derive(Default)]
struct Autosave {
    /// The work in hand.
    current: Option<Rc<Scenario>>,
    /// Runs while there are changes to store.
    pause: Option<Timeout>,
    /// This tab's own record of the work in hand, which the next one replaces.
    own_key: Option<String>,
    refusal: Option<Refusal>,
    /// Earlier work that the storage would not take.
    unstored: Vec<Entry>,
}

thread_local!(static STATE: RefCell<Autosave> = RefCell::default());

/// The work in hand when the page was last open.
pub fn restore() -> Option<Rc<Scenario>> {
    let keys = [storage::session(), storage::local()].map(|storage| storage::get(storage, CURRENT));
    let restored = keys.iter().flatten().find_map(|key| storage::read(key));
    if restored.is_none() && keys.iter().flatten().any(|key| storage::get(storage::local(), key).is_some()) {
        notice::warn(words(PageFault::LastWorkUnreadable));
    }
    let released = storage::get(storage::local(), RELEASED);
    storage::local().and_then(|storage| storage.remove_item(RELEASED).ok());
    let entry = restored?;
    STATE.with_borrow_mut(|state| state.own_key = released.filter(|key| *key == entry.key));
    Some(entry.scenario)
}

pub fn start() {
    let mut opened = store::signals().opened.get();
    std::mem::forget(store::signals().scenario.watch(move |scenario| {
        let before = std::mem::replace(&mut opened, store::signals().opened.get());
        STATE.with_borrow_mut(|state| {
            if !Rc::ptr_eq(&before, &opened) {
                state.put_aside(&before);
            }
            if state.current.replace(scenario).is_some() {
                state.pause = Some(Timeout::new(PAUSE_MS, save));
            }
        });
    }));
    EventListener::new(&window(), "pagehide", |_| release()).forget();
    EventListener::new(&document(), "visibilitychange", |_| save()).forget();
    let options = EventListenerOptions::enable_prevent_default();
    let guard = EventListener::new_with_options(&window(), "beforeunload", options, |event| {
        save();
        if STATE.with_borrow(|state| state.refusal.is_some() || !state.unstored.is_empty()) {
            event.prevent_default();
        }
    });
    guard.forget();
}

fn save() {
    STATE.with_borrow_mut(|state| drop(state.pause.take().map(|_| state.store())));
}

fn release() {
    save();
    if let Some((storage, key)) = storage::local().zip(STATE.with_borrow_mut(|state| state.own_key.take())) {
        storage.set_item(RELEASED, &key).ok();
    }
}

impl Autosave {
    /// Returns the entry if it could not be stored.
    fn store(&mut self) -> Option<Entry> {
        let (entry, outcome) = storage::write(Kind::Work, self.current.clone()?);
        if let Some(refusal) = outcome.err().filter(|&refusal| self.refusal != Some(refusal)) {
            report(refusal);
        }
        self.refusal = outcome.err();
        let Ok(is_new) = outcome else { return Some(entry) };
        for storage in [storage::session(), storage::local()].into_iter().flatten() {
            storage.set_item(CURRENT, &entry.key).ok();
        }
        if self.own_key.as_ref() != Some(&entry.key) {
            std::mem::replace(&mut self.own_key, is_new.then_some(entry.key))
                .inspect(|old| storage::remove(old));
        }
        None
    }

    /// Leaves the work in hand where "Earlier work" will find it.
    fn put_aside(&mut self, as_opened: &Rc<Scenario>) {
        let Some(work) = self.current.clone().filter(|work| !is_example(work)) else { return };
        let unstored = self.store();
        self.unstored.extend(unstored);
        self.own_key = None;
        if work != *as_opened {
            notice::say(tr!("Your work on “{name}” is kept under Open, Earlier work.", name = title(&work)));
        }
    }
}

pub fn report(refusal: Refusal) {
    notice::warn(words(match refusal {
        Refusal::Blocked => PageFault::StorageBlocked,
        Refusal::Full => PageFault::StorageFull,
    }));
}

fn is_example(scenario: &Scenario) -> bool {
    EXAMPLES.iter().any(|example| example.scenario() == *scenario)
}

/// Newest first.
pub fn earlier_work() -> Vec<Entry> {
    save();
    let (mut entries, current) = (storage::read_all(Kind::Work), store::scenario());
    STATE.with_borrow(|state| entries.extend(state.unstored.iter().cloned()));
    entries
        .into_iter()
        .rev()
        .filter(|entry| entry.scenario != current && !is_example(&entry.scenario))
        .collect()
}

pub fn discard(key: &str) {
    storage::remove(key);
    STATE.with_borrow_mut(|state| {
        state.unstored.retain(|entry| entry.key != key);
        // There may now be room.
        if state.refusal.is_some() {
            state.store();
        }
    });
}
