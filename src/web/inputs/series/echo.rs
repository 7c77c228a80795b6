//! Says how a number typed in the import dialog is read, if it could be meant another way.

use web_sys::HtmlInputElement;

use crate::web::ui::{El, help};
use crate::web::widgets::form::number;

/// The input, and the line to put beside it.
pub fn with_echo(input: El) -> (El, El) {
    let line = help("").attr("aria-live", "polite");
    let (node, slot) = (input.node::<HtmlInputElement>(), line.slot());
    (input.on("input", move |_| slot.text(&number::echo(&node.value()).unwrap_or_default())), line)
}
