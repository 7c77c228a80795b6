//! What pops up beside a button: the meaning of a term, or a menu.

use gloo::utils::document_element;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{El, Slot, el, unique_id};

/// As in www/styles/ui.css.
const WIDTH_PX: f64 = 300.0;
const MARGIN_PX: f64 = 8.0;

/// A word with a dotted underline, which shows its `meaning` when pressed.
pub fn term(word: &str, meaning: &str) -> El {
    attach(el("button.term").text(word), el("span.tip").text(meaning))
}

/// A button that shows `items`. Pressing any button among them puts the menu away.
pub fn menu(label: &str, items: El) -> El {
    let list = el("div.tip.menu").child(items);
    let node = list.node::<HtmlElement>();
    let list = list.on("click", move |event| {
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        if target.is_some_and(|target| target.closest("button").is_ok_and(|button| button.is_some())) {
            node.hide_popover().ok();
        }
    });
    attach(el("button.button.quiet.opens-menu").text(label), list)
}

fn attach(button: El, popover: El) -> El {
    let (id, anchor, slot) = (unique_id(), button.node::<Element>(), popover.slot());
    el("span")
        .child(button.attr("type", "button").attr("popovertarget", &id))
        .child(popover.attr("id", id).attr("popover", "").on("beforetoggle", move |_| place(&slot, &anchor)))
}

/// Puts the popover on whichever side of its button has more room, and inside the window.
fn place(popover: &Slot, button: &Element) {
    let (button, page) = (button.get_bounding_client_rect(), document_element());
    let (width, height) = (f64::from(page.client_width()), f64::from(page.client_height()));
    let left = button.left().min(width - WIDTH_PX - MARGIN_PX).max(MARGIN_PX);
    let (above, below) = (button.top() - MARGIN_PX, height - button.bottom() - MARGIN_PX);
    let inset = if below > above {
        format!("{}px auto auto {left}px", height - below)
    } else {
        format!("auto auto {}px {left}px", height - above)
    };
    popover.style("inset", &inset);
    popover.style("max-height", &format!("{}px", above.max(below) - MARGIN_PX));
}
