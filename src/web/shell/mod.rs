//! The layout of the page: toolbar, tabs, answer, sliders and the current view.

mod downloads;
mod footer;
mod saving;
mod tabs;
mod toolbar;
mod workbook;

use std::cell::RefCell;

use gloo::events::EventListener;
use gloo::timers::future::TimeoutFuture;
use gloo::utils::{body, document};
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Element, KeyboardEvent};

use crate::web::inputs;
use crate::web::state::navigation;
use crate::web::state::registry::{Page, Place, View, page};
use crate::web::state::store::{self, Activity};
use crate::web::ui::{El, Signal, el, locale, notice, theme};
use crate::web::views::{self, answer, what_if};
use crate::web::workers::Jobs;

thread_local!(static APP: RefCell<Option<El>> = RefCell::default());

/// Registers every part of the page, with its labels in the language in use.
fn install() {
    let mut page = Page::default();
    inputs::install(&mut page);
    views::install(&mut page);
    saving::install(&mut page);
    downloads::install(&mut page);
    workbook::install(&mut page);
    page.publish();
}

pub fn jobs(jobs: &mut Jobs) {
    saving::jobs(jobs);
    downloads::jobs(jobs);
    workbook::jobs(jobs);
}

pub async fn start() {
    locale::start();
    // The footer listens for the offer of a new version, which may come in any later task.
    let footer = footer::footer();
    theme::start(saving::chosen_theme());
    in_own_task(saving::start).await;
    show(footer).await;
}

/// Builds the page again around the work in hand, which is in the store.
fn rebuild() {
    wasm_bindgen_futures::spawn_local(async {
        show(footer::footer()).await;
        if let Ok(Some(menu)) = document().query_selector(".language > button") {
            menu.unchecked_into::<web_sys::HtmlElement>().focus().ok();
        }
    });
}

async fn show(footer: El) {
    install();
    let header = in_own_task(|| el("header").child(toolbar::toolbar(rebuild)).child(tabs::questions())).await;
    let answer = in_own_task(answer::panel).await;
    let what_if = in_own_task(what_if::panel).await;
    let cards = in_own_task(cards).await;
    let signals = store::signals();
    let app = el("div.app")
        .child(header)
        .child(
            el("main").child(answer).child(what_if).child(el("div.views").child(tabs::views()).child(cards)),
        )
        .child(footer)
        .child(notice::area())
        .watch(&signals.activity, |_, _| publish_state())
        .watch(&signals.is_typing, |_, _| publish_state())
        .keep(EventListener::new(&document(), "keydown", |event| {
            event.dyn_ref().into_iter().for_each(on_key)
        }));
    document().get_element_by_id("startup").inspect(Element::remove);
    body().append_child(&app.node()).unwrap_throw();
    APP.replace(Some(app)).inspect(|earlier| earlier.node::<Element>().remove());
}

/// Browsers compile each function on its first call, which would make one long task of the first screen.
async fn in_own_task<T>(build: fn() -> T) -> T {
    TimeoutFuture::new(0).await;
    build()
}

/// The current view's cards. Results are taken down as soon as another scenario is opened.
fn cards() -> El {
    let shown = Signal::new(None);
    let choose = {
        let shown = shown.clone();
        move || {
            let view = navigation::view().get();
            body().set_attribute("data-view", view.id).unwrap_throw();
            let can_show = store::outcome().is_some() || [View::INPUTS, View::COMPARE].contains(&view);
            shown.set_if_changed(can_show.then_some(view));
        }
    };
    let choose_again = choose.clone();
    el("div.view")
        .watch(&navigation::view(), move |_, _| choose())
        .watch(&store::signals().outcome, move |_, _| choose_again())
        .watch(&shown, |cards, view| {
            cards.clear();
            view.into_iter()
                .for_each(|view| page().build(Place::View(view)).for_each(|card| cards.push(card)));
        })
}

/// Style sheets and tests read the state from the body.
fn publish_state() {
    let signals = store::signals();
    let state = match signals.activity.get() {
        _ if signals.is_typing.get() => "solving",
        Activity::Solving(_) => "solving",
        Activity::Solved => "solved",
        Activity::Invalid => "invalid",
        Activity::Cancelled => "cancelled",
    };
    body().set_attribute("data-state", state).unwrap_throw();
}

fn on_key(event: &KeyboardEvent) {
    // Text boxes have their own undo, and Escape first closes whatever is open.
    let busy = "dialog[open], :popover-open, textarea:focus, input:not([type=range], [type=checkbox]):focus";
    if document().query_selector(busy).is_ok_and(|found| found.is_some()) {
        return;
    }
    match (event.ctrl_key() || event.meta_key(), event.shift_key(), event.key().to_lowercase().as_str()) {
        (true, false, "z") => store::undo(),
        (true, true, "z") | (true, false, "y") => store::redo(),
        (false, _, "escape") if navigation::view().get() == View::PRESENT => navigation::show(View::SUMMARY),
        _ => {}
    }
}
