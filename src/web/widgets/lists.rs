//! Controls for the scenario's lists.

use std::rc::Rc;

use serde_json::Value;

use super::form::custom;
use crate::input::scenario::Scenario;
use crate::present::wording::{t, tr};
use crate::web::state::store;
use crate::web::ui::{El, Slot, button, el};

/// Removes the item at `index` of `list`, and hands the focus on.
pub fn remover<T: 'static>(
    name: &str,
    index: usize,
    next_focus: Slot,
    list: fn(&mut Scenario) -> &mut Vec<T>,
) -> El {
    let remove = move || {
        next_focus.focus();
        store::edit(|scenario| {
            if index < list(scenario).len() {
                list(scenario).remove(index);
            }
        });
    };
    button(t("Remove"), remove).class("quiet").attr("aria-label", tr!("Remove {name}", name))
}

/// A row of on-off buttons, such as months. Each option is its value as saved, and its label.
/// `chosen` gives the values that are on.
pub fn toggles(
    path: &str,
    legend: &str,
    options: Vec<(Value, String)>,
    chosen: impl Fn(&Scenario) -> Vec<Value> + 'static,
) -> El {
    let shared = Rc::new((path.to_owned(), options, chosen));
    let toggle = |(value, label): &(Value, String)| {
        let (clicked, watched) = ((shared.clone(), value.clone()), (shared.clone(), value.clone()));
        let flip = move || {
            let ((path, options, chosen), value) = (&*clicked.0, &clicked.1);
            let before = chosen(&store::scenario());
            let after = options
                .iter()
                .map(|option| option.0.clone())
                .filter(|each| before.contains(each) != (each == value));
            // The options are all of the list's type, so this cannot fail.
            let _ = store::set_value(path, after.collect());
            store::end_gesture();
        };
        button(label, flip).on_scenario(move |button, scenario| {
            button.attr("aria-pressed", &(watched.0.2)(scenario).contains(&watched.1).to_string());
        })
    };
    let buttons = el("div.toggles").children(shared.1.iter().map(toggle));
    custom(path, el("fieldset.toggle-set").child(el("legend").text(legend)).child(buttons))
}
