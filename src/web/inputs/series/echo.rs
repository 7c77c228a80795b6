//! Says how a number typed in the import dialog is read, if it could be meant another way.

use crate::web::ui::{El, help};
use crate::web::widgets::form::echoing;

/// The input, and the line to put beside it.
pub fn with_echo(input: El) -> (El, El) {
    let line = help("").attr("aria-live", "polite");
    (echoing(input, line.slot()), line)
}
