//! Controls that read and change the scenario through functions, for choices that reshape it.

use web_sys::{HtmlInputElement, HtmlSelectElement};

use crate::input::scenario::Scenario;
use crate::web::state::store;
use crate::web::ui::{El, el, help, unique_id};

/// An on-off switch. `path` says which part of the scenario it governs.
pub fn switch(
    path: &str,
    label: &str,
    explanation: &str,
    get: impl Fn(&Scenario) -> bool + 'static,
    set: impl Fn(&mut Scenario, bool) + 'static,
) -> El {
    let (input, id) = (el("input").attr("type", "checkbox").attr("role", "switch"), unique_id());
    let node = input.node::<HtmlInputElement>();
    let input = input
        .attr("aria-describedby", &id)
        .on_scenario(move |input, scenario| input.node::<HtmlInputElement>().set_checked(get(scenario)))
        .on("change", move |_| store::edit(|scenario| set(scenario, node.checked())));
    el("div.field.switch")
        .attr("data-switch", path)
        .child(el("label").child(input).text(label))
        .child(help(explanation).attr("id", id))
}

/// A list of options, by index.
pub fn choice(
    path: &str,
    label: &str,
    explanation: &str,
    options: impl IntoIterator<Item = impl AsRef<str>>,
    get: impl Fn(&Scenario) -> usize + 'static,
    set: impl Fn(&mut Scenario, usize) + 'static,
) -> El {
    let (list, id, help_id) = (el("select"), unique_id(), unique_id());
    let node = list.node::<HtmlSelectElement>();
    let list = list
        .attr("id", &id)
        .attr("aria-describedby", &help_id)
        .children(options.into_iter().map(|option| el("option").text(option)))
        .on_scenario(move |list, scenario| {
            list.node::<HtmlSelectElement>().set_selected_index(get(scenario) as i32)
        })
        .on("change", move |_| store::edit(|scenario| set(scenario, node.selected_index().max(0) as usize)));
    el("div.field")
        .attr("data-switch", path)
        .child(el("label").attr("for", id).text(label))
        .child(list)
        .child(help(explanation).attr("id", help_id))
}
