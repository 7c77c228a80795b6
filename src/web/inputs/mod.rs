//! The Inputs view, and the sections for the site's equipment and finance.

mod battery;
mod finance;
mod fuel_curve;
mod generators;
pub mod labels;
pub mod names;
mod site;
mod supply;

use std::cell::RefCell;

use super::form::switch;
use super::navigation::{self, editor_of, section_of};
use super::registry::{Page, Section, View, page};
use super::store;
use super::ui::{El, Tone, callout, card, el, live, nothing};
use crate::input::scenario::Scenario;

pub fn install(page: &mut Page) {
    page.card(View::INPUTS, 10, view);
    page.inputs(Section::SITE, 10, site::fields);
    page.inputs(Section::SOLAR, 10, supply::solar);
    page.inputs(Section::SOLAR, 30, supply::expansion);
    page.inputs(Section::GRID, 10, supply::grid);
    page.inputs(Section::GENERATORS, 10, generators::fields);
    page.inputs(Section::BATTERY, 10, battery::fields);
    page.inputs(Section::FINANCE, 10, finance::fields);
}

fn view() -> El {
    let list =
        el("nav.sections").attr("aria-label", "Inputs").children(page().sections().into_iter().map(link));
    let fields = live(&navigation::section(), |section| {
        let fields = section.build();
        card(section.title).child(stray_faults(section)).child(fields)
    });
    el("div.inputs.wide").child(list).child(fields)
}

/// A mark that is shown while a fault lies in a section that `is_own`.
pub fn needs_mending(is_own: impl Fn(Section) -> bool + 'static) -> El {
    let mark = el("span.needs-mending").attr("role", "img").attr("aria-label", "needs mending").text("!");
    mark.watch(&store::signals().faults, move |mark, faults| {
        mark.flag("hidden", !faults.iter().filter_map(|fault| section_of(&fault.field)).any(&is_own));
    })
}

fn link(section: Section) -> El {
    el("button")
        .attr("type", "button")
        .attr("data-section", section.id)
        .text(section.title)
        .child(needs_mending(move |faulty| faulty == section))
        .on("click", move |_| navigation::section().set_if_changed(section))
        .watch(&navigation::section(), move |link, shown| {
            link.attr("aria-current", &(shown == section).to_string())
        })
}

/// The section's faults that have no field of their own to stand beside.
fn stray_faults(section: Section) -> El {
    el("div.contents").watch(&store::signals().faults, move |list, mut faults| {
        let list = list.clone();
        // The fields must be on the page before they can be looked for.
        wasm_bindgen_futures::spawn_local(async move {
            list.clear();
            faults.retain(|fault| {
                section_of(&fault.field) == Some(section) && editor_of(&fault.field).is_none()
            });
            for words in names::in_words(&faults) {
                list.push(callout(Tone::Error, names::in_a_sentence(&words)));
            }
        });
    })
}

/// A part of the scenario that may be absent.
struct Optional<T> {
    path: &'static str,
    label: &'static str,
    help: &'static str,
    place: fn(&mut Scenario) -> Option<&mut Option<T>>,
    fresh: fn(&Scenario) -> Option<T>,
}

impl<T: 'static> Optional<T> {
    /// Its switch, and its `fields` while it is on. Switching it off and on again loses nothing.
    fn with(self, fields: fn() -> El) -> El {
        let Self { path, label, help, place, fresh } = self;
        let is_on =
            move |scenario: &Scenario| place(&mut scenario.clone()).is_some_and(|part| part.is_some());
        let put_by = std::rc::Rc::new(RefCell::new(None));
        let forget = put_by.clone();
        let set = move |scenario: &mut Scenario, on: bool| {
            let part = if on { put_by.take().or_else(|| fresh(scenario)) } else { None };
            if let Some(place) = place(scenario) {
                put_by.replace(std::mem::replace(place, part));
            }
        };
        el("div.stack")
            .watch(&store::signals().opened, move |_, _| drop(forget.take()))
            .child(switch(path, label, help, is_on, set))
            .child(store::from_shape(is_on, move |&is_on| if is_on { fields() } else { nothing() }))
    }
}
