//! The Inputs tab: the list of sections, and the fields of the one that is chosen.

use crate::present::wording::t;
use crate::web::inputs::names;
use crate::web::state::navigation::{self, editor_of, section_of};
use crate::web::state::registry::{Page, Section, View, page};
use crate::web::state::store;
use crate::web::ui::{El, Tone, callout, card, el, live};

pub fn install(page: &mut Page) {
    page.card(View::INPUTS, 10, view);
}

fn view() -> El {
    let list =
        el("nav.sections").attr("aria-label", t("Inputs")).children(page().sections().into_iter().map(link));
    let fields = live(&navigation::section(), |section| {
        let fields = section.build();
        card(t(section.title)).child(stray_faults(section)).child(fields)
    });
    el("div.inputs.wide").child(list).child(fields)
}

/// A mark that is shown while a fault lies in a section that `is_own`.
pub fn needs_mending(is_own: impl Fn(Section) -> bool + 'static) -> El {
    let mark = el("span.needs-mending").attr("role", "img").attr("aria-label", t("needs mending")).text("!");
    mark.watch(&store::signals().faults, move |mark, faults| {
        mark.flag("hidden", !faults.iter().filter_map(|fault| section_of(&fault.field)).any(&is_own));
    })
}

fn link(section: Section) -> El {
    el("button")
        .attr("type", "button")
        .attr("data-section", section.id)
        .text(t(section.title))
        .child(needs_mending(move |faulty| faulty == section))
        .on("click", move |_| navigation::section().set_if_changed(section))
        .watch(&navigation::section(), move |link, shown| {
            link.attr("aria-current", &(shown == section).to_string());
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
