//! What the tariff's editors share.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::file::callbacks::{FileReader, read_as_bytes};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use crate::calendar::MONTH_NAMES;
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use crate::scenario::tariff::Tariff;
use crate::web::jobs::{self, Job, Task, bytes};
use crate::web::store;
use crate::web::ui::{self, El, button, el, help, notice};

pub fn when_connected(inputs: fn() -> El) -> El {
    store::from_shape(
        |scenario| scenario.grid.connected,
        move |&connected| {
            if connected { inputs() } else { help("The site has no grid, so this does not apply.") }
        },
    )
}

/// Changes the tariff as one undo step.
pub fn edit(change: impl FnOnce(&mut Tariff)) {
    store::edit(|scenario| {
        let tariff = scenario.tariff.get_or_insert_default();
        change(tariff);
        state_missing_prices(tariff);
    });
}

/// A flat tariff must state both its prices, even if they are zero.
pub fn state_missing_prices(tariff: &mut Tariff) {
    if tariff.urdb.is_none() && tariff.energy_periods.is_empty() {
        tariff.energy_per_kwh.get_or_insert(0.0);
        if tariff.demand_charges.is_empty() {
            tariff.demand_per_kw.get_or_insert(0.0);
        }
    }
}

pub fn read<T: Default>(scenario: &Scenario, part: impl Fn(&Tariff) -> T) -> T {
    scenario.tariff.as_ref().map(part).unwrap_or_default()
}

/// Built again only when this `shape` of the tariff changes.
pub fn from_tariff<Shape: Default + PartialEq + 'static>(
    shape: impl Fn(&Tariff) -> Shape + 'static,
    build: impl Fn(&Shape) -> El + 'static,
) -> El {
    store::from_shape(move |scenario| read(scenario, &shape), build)
}

/// A button that may vanish with the change it makes, so it hands the keyboard's place to its group.
pub fn reshaping_button(label: &str, change: impl Fn(&mut Tariff) + 'static) -> El {
    let control = button(label, move || edit(&change));
    let node = control.node::<Element>();
    control.on("click", move |_| {
        if let Ok(Some(group)) = node.closest(".tariff-group") {
            let _ = group.unchecked_into::<HtmlElement>().focus();
        }
    })
}

pub fn remove_button(what: &str, remove: impl Fn(&mut Tariff) + 'static) -> El {
    reshaping_button(&format!("Remove {what}"), remove).class("quiet")
}

pub fn remove_at<T>(items: &mut Vec<T>, index: usize) -> Option<T> {
    (index < items.len()).then(|| items.remove(index))
}

/// A titled part of the tariff.
pub fn group(title: &str, parts: impl IntoIterator<Item = El>) -> El {
    let parts = el("div.stack").children(parts);
    el("fieldset.tariff-group").attr("tabindex", "-1").child(el("legend").text(title)).child(parts)
}

/// One `row` for each of `count` items.
pub fn rows(count: impl Fn(&Tariff) -> usize + 'static, row: impl Fn(usize) -> El + 'static) -> El {
    from_tariff(count, move |&count| el("div.contents").children((0..count).map(&row)))
}

pub fn short_month(month: usize) -> &'static str {
    &MONTH_NAMES[month][..3]
}

/// A file's contents, on their way to a worker.
#[derive(Serialize, Deserialize)]
pub struct Upload(#[serde(with = "bytes")] pub Vec<u8>);

/// A button that has a worker read a file of at most `max_bytes`. `then` gets the result; a failure is
/// reported, and changes nothing.
pub fn upload_button<J: Job<Input = Upload>>(
    label: &str,
    accept: &'static str,
    max_bytes: usize,
    then: fn(J::Output),
) -> El {
    thread_local!(static UNDER_WAY: RefCell<(Option<FileReader>, Option<Task>)> = RefCell::default());
    let open = move |file: gloo::file::File| {
        let name: Rc<str> = file.name().into();
        let refuse = move |error: Error| notice::warn(format!("{name} was not imported: {error}."));
        if file.size() > max_bytes as u64 {
            return refuse(Error::new(format!("it is over the limit of {} MB", max_bytes / 1_000_000)));
        }
        let reader = read_as_bytes(&file, move |contents| match contents {
            Err(cause) => refuse(Error::new(cause.to_string())),
            Ok(contents) => {
                let done = move |output: Result<J::Output>| output.map_or_else(&refuse, then);
                let task = jobs::run::<J>(&store::scenario(), &Upload(contents), drop, done);
                UNDER_WAY.with_borrow_mut(|under_way| under_way.1 = Some(task));
            }
        });
        UNDER_WAY.set((Some(reader), None));
    };
    button(label, move || ui::choose_file(accept, open))
}
