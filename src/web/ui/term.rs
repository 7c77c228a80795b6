//! Words that explain themselves.

use gloo::utils::document_element;
use web_sys::Element;

use super::{El, Slot, el, unique_id};

/// As in www/styles/base.css.
const TIP_WIDTH_PX: f64 = 300.0;
const MARGIN_PX: f64 = 8.0;

/// A word with a dotted underline, which shows its `meaning` when pressed.
pub fn term(word: &str, meaning: &str) -> El {
    let id = unique_id();
    let tip = el("span.tip").attr("id", &id).attr("popover", "").text(meaning);
    let word = el("button.term").attr("type", "button").attr("popovertarget", &id).text(word);
    let (anchor, slot) = (word.node::<Element>(), tip.slot());
    el("span")
        .child(word.attr("aria-describedby", id))
        .child(tip.on("beforetoggle", move |_| place(&slot, &anchor)))
}

/// Puts the tip on whichever side of its word has more room, and inside the window.
fn place(tip: &Slot, word: &Element) {
    let (word, page) = (word.get_bounding_client_rect(), document_element());
    let (width, height) = (f64::from(page.client_width()), f64::from(page.client_height()));
    let left = word.left().min(width - TIP_WIDTH_PX - MARGIN_PX).max(MARGIN_PX);
    let inset = if word.top() < height / 2.0 {
        format!("{}px auto auto {left}px", word.bottom() + MARGIN_PX)
    } else {
        format!("auto auto {}px {left}px", height - word.top() + MARGIN_PX)
    };
    tip.style("inset", &inset);
}
