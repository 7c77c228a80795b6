//! A value that can be watched.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use gloo::timers::future::TimeoutFuture;
use web_time::{Duration, Instant};

/// Watchers give way to input and painting after this long.
const TIME_SLICE: Duration = Duration::from_millis(20);

/// Clones share one value. Watchers run just after the code that changed it, once for any number of
/// changes, so a watcher may itself change any signal.
#[derive(Default)]
pub struct Signal<T>(Rc<Shared<T>>);

#[derive(Default)]
struct Shared<T> {
    value: RefCell<T>,
    watchers: RefCell<Vec<Weak<Watcher>>>,
}

struct Watcher {
    due: Cell<bool>,
    run: RefCell<Box<dyn FnMut()>>,
}

/// Watching ends when this is dropped.
#[must_use]
pub struct Watch {
    _watcher: Rc<Watcher>,
}

thread_local! {
    static DUE: RefCell<VecDeque<Weak<Watcher>>> = RefCell::default();
    static RUNNING: Cell<bool> = const { Cell::new(false) };
}

impl<T> Clone for Signal<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone + 'static> Signal<T> {
    pub fn new(value: T) -> Self {
        Self(Rc::new(Shared { value: value.into(), watchers: RefCell::default() }))
    }

    pub fn get(&self) -> T {
        self.0.value.borrow().clone()
    }

    pub fn set(&self, value: T) {
        self.0.value.replace(value);
        self.0.watchers.borrow().iter().filter_map(Weak::upgrade).for_each(schedule);
    }

    /// Like [`Self::set`], but an equal value wakes nobody.
    pub fn set_if_changed(&self, value: T)
    where
        T: PartialEq,
    {
        if *self.0.value.borrow() != value {
            self.set(value);
        }
    }

    pub fn update(&self, change: impl FnOnce(&mut T)) {
        let mut value = self.get();
        change(&mut value);
        self.set(value);
    }

    /// Calls `run` now and after each change.
    pub fn watch(&self, mut run: impl FnMut(T) + 'static) -> Watch {
        let signal = self.clone();
        self.add(Box::new(move || run(signal.get())))
    }

    fn add(&self, run: Box<dyn FnMut()>) -> Watch {
        let watcher = Rc::new(Watcher { due: false.into(), run: run.into() });
        self.0.watchers.borrow_mut().retain(|watcher| watcher.strong_count() > 0);
        self.0.watchers.borrow_mut().push(Rc::downgrade(&watcher));
        watcher.run.borrow_mut()();
        Watch { _watcher: watcher }
    }
}

fn schedule(watcher: Rc<Watcher>) {
    if !watcher.due.replace(true) {
        DUE.with_borrow_mut(|due| due.push_back(Rc::downgrade(&watcher)));
    }
    if !RUNNING.replace(true) {
        wasm_bindgen_futures::spawn_local(run_due());
    }
}

/// Ends once every watcher has seen the changes made so far.
pub async fn settled() {
    while RUNNING.get() {
        TimeoutFuture::new(0).await;
    }
}

async fn run_due() {
    let mut started = Instant::now();
    while let Some(watcher) = DUE.with_borrow_mut(VecDeque::pop_front) {
        if started.elapsed() > TIME_SLICE {
            TimeoutFuture::new(0).await;
            started = Instant::now();
        }
        if let Some(watcher) = watcher.upgrade() {
            watcher.due.set(false);
            watcher.run.borrow_mut()();
        }
    }
    RUNNING.set(false);
}
