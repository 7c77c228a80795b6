//! The bar at the top of the page.

use gloo::utils::document;

use super::saving;
use crate::input::examples::EXAMPLES;
use crate::web::state::registry::{Menu, View, page};
use crate::web::state::{self, navigation, store};
use crate::web::ui::{El, button, el, menu, theme};

pub fn toolbar() -> El {
    let title = el("h1").on_scenario(|heading, scenario| {
        let name = state::title(scenario);
        heading.text(name);
        document().set_title(&format!("{name} · Meterside"));
    });
    let editing = el("div.contents.editing")
        .child(history_button("Undo", store::undo, |(can_undo, _)| can_undo))
        .child(history_button("Redo", store::redo, |(_, can_redo)| can_redo))
        .child(menu("Open", open_menu()))
        .child(menu("Save", el("div").children(actions(Menu::Save))));
    // The first action is the way in for a newcomer, so it alone stands out, at the end of the bar.
    let mut others = actions(Menu::Toolbar).into_iter().map(|action| action.class("editing"));
    let first = others.next().map(|action| action.class("primary"));
    let tools = el("div.tools")
        .child(editing)
        .child(theme_button())
        .child(present_button())
        .children(others.chain(first));
    el("div.toolbar").child(el("span.brand").text("Meterside")).child(title).child(tools)
}

fn actions(menu: Menu) -> Vec<El> {
    let page = page();
    let listed = page.actions.iter().filter(|action| action.menu == menu);
    listed
        .map(|action| (&action.label, action.run.clone()))
        .map(|(label, run)| button(label, move || run()))
        .collect()
}

fn open_menu() -> El {
    let examples = EXAMPLES.iter().map(|example| {
        button(example.title, || store::open(example.scenario())).child(el("span.help").text(example.about))
    });
    el("div").children(actions(Menu::Open)).child(el("p.menu-heading").text("Examples")).children(examples)
}

/// It is never `disabled`, which would drop the keyboard's focus on reaching the last step.
fn history_button(label: &str, run: fn(), is_possible: fn((bool, bool)) -> bool) -> El {
    button(label, run).class("quiet").on_scenario(move |button, _| {
        button.attr("aria-disabled", &(!is_possible(store::history())).to_string());
    })
}

fn theme_button() -> El {
    let switch = || {
        let dark = !theme::is_dark().get();
        theme::set_dark(dark);
        saving::choose_theme(dark);
    };
    button("", switch).class("quiet").watch(&theme::is_dark(), |button, is_dark| {
        button.text(if is_dark { "Light" } else { "Dark" });
        button.attr("aria-label", if is_dark { "Light colours" } else { "Dark colours" });
    })
}

fn present_button() -> El {
    let switch = || {
        let is_presenting = navigation::view().get() == View::PRESENT;
        navigation::show(if is_presenting { View::SUMMARY } else { View::PRESENT });
    };
    button("", switch).watch(&navigation::view(), |button, view| {
        button.text(if view == View::PRESENT { "Stop presenting" } else { "Present" });
    })
}
