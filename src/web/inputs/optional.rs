//! The switch for a part of the scenario that may be absent.

use std::cell::RefCell;

use crate::input::scenario::Scenario;
use crate::input::scenario::starting::Figure;
use crate::web::outline::is_within;
use crate::web::state::store;
use crate::web::ui::{El, el, nothing};
use crate::web::widgets::form::switch;

/// A part of the scenario that may be absent.
pub struct Optional<T> {
    pub path: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub place: fn(&mut Scenario) -> Option<&mut Option<T>>,
    pub fresh: fn(&Scenario) -> Option<T>,
}

impl<T: 'static> Optional<T> {
    /// Its switch, and its `fields` while it is on. Switching it off and on again loses nothing.
    pub fn with(self, fields: fn() -> El) -> El {
        let Self { path, label, help, place, fresh } = self;
        let is_on =
            move |scenario: &Scenario| place(&mut scenario.clone()).is_some_and(|part| part.is_some());
        let put_by = std::rc::Rc::new(RefCell::new(None));
        let forget = put_by.clone();
        let set = move |scenario: &mut Scenario, on: bool| {
            let is_fresh = on && put_by.borrow().is_none();
            let part = if on { put_by.take().or_else(|| fresh(scenario)) } else { None };
            if let Some(place) = place(scenario) {
                put_by.replace(std::mem::replace(place, part));
            }
            let filled_in =
                Figure::ALL.into_iter().filter(|figure| is_fresh && is_within(figure.path(), path));
            filled_in.for_each(|figure| scenario.mark_as_starting(figure));
        };
        el("div.stack")
            .watch(&store::signals().opened, move |_, _| drop(forget.take()))
            .child(switch(path, label, help, is_on, set))
            .child(store::from_shape(is_on, move |&is_on| if is_on { fields() } else { nothing() }))
    }
}
