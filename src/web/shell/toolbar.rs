//! The bar at the top of the page.

use gloo::utils::document;

use super::saving;
use crate::input::examples::EXAMPLES;
use crate::present::wording::{t, tr};
use crate::web::inputs::examples;
use crate::web::state::registry::{Menu, View, page};
use crate::web::state::{self, navigation, store};
use crate::web::ui::{El, Slot, button, el, locale, menu, notice, theme};
use crate::web::views::what_if::on_facts_or_what_if;

/// `rebuild` builds the whole page again, in the language that has been chosen.
pub fn toolbar(rebuild: fn()) -> El {
    let title = el("h1").on_scenario(|heading, scenario| {
        let name = state::title(scenario);
        heading.text(name);
        document().set_title(&format!("{name} · Meterside"));
    });
    let editing = el("div.contents.editing")
        .child(history_button(t("Undo"), store::undo, |(can_undo, _)| can_undo))
        .child(history_button(t("Redo"), store::redo, |(_, can_redo)| can_redo))
        .child(menu(t("Open"), open_menu()))
        .child(menu(t("Save"), el("div").children(actions(Menu::Save))));
    // The first action is the way in for a newcomer, so it alone stands out, at the end of the bar.
    let mut others = actions(Menu::Toolbar).into_iter().map(|action| action.class("editing"));
    let first = others.next().map(|action| action.class("primary"));
    let tools = el("div.tools")
        .child(editing)
        .child(theme_button())
        .child(language_menu(rebuild))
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
        button(examples::title(example), || store::open(example.scenario()))
            .child(el("span.help").text(examples::about(example)))
    });
    el("div").children(actions(Menu::Open)).child(el("p.menu-heading").text(t("Examples"))).children(examples)
}

/// It is never `disabled`, which would drop the keyboard's focus on reaching the last step.
fn history_button(label: &str, run: fn(), is_possible: fn((bool, bool)) -> bool) -> El {
    let refresh =
        move |button: &Slot| button.attr("aria-disabled", &(!is_possible(store::history())).to_string());
    on_facts_or_what_if(button(label, run).class("quiet"), refresh)
}

fn language_menu(rebuild: fn()) -> El {
    let choice = |(code, name): (String, String)| {
        let chosen = code.clone();
        let choose = move || {
            let code = chosen.clone();
            wasm_bindgen_futures::spawn_local(async move {
                match locale::choose(&code).await {
                    true => rebuild(),
                    false => {
                        notice::warn(t("That language could not be fetched. Try again when you are online."))
                    }
                }
            });
        };
        button(&name, choose).attr("lang", code)
    };
    let code = locale::language_in_use().to_uppercase();
    let whole =
        menu(&code, el("div").children(locale::languages().into_iter().map(choice))).class("language");
    if let Some(opener) = whole.node::<web_sys::Element>().first_element_child() {
        opener.set_attribute("aria-label", &tr!("Language: {code}", code)).ok();
    }
    whole
}

fn theme_button() -> El {
    let switch = || {
        let dark = !theme::is_dark().get();
        theme::set_dark(dark);
        saving::choose_theme(dark);
    };
    button("", switch).class("quiet").watch(&theme::is_dark(), |button, is_dark| {
        button.text(if is_dark { t("Light") } else { t("Dark") });
        button.attr("aria-label", if is_dark { t("Light colours") } else { t("Dark colours") });
    })
}

fn present_button() -> El {
    let switch = || {
        let is_presenting = navigation::view().get() == View::PRESENT;
        navigation::show(if is_presenting { View::SUMMARY } else { View::PRESENT });
    };
    button("", switch).watch(&navigation::view(), |button, view| {
        button.text(if view == View::PRESENT { t("Stop presenting") } else { t("Present") });
    })
}
