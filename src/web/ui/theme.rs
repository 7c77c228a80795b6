//! Light or dark.

use gloo::events::EventListener;
use gloo::utils::{document_element, window};
use wasm_bindgen::UnwrapThrowExt;

use super::Signal;

thread_local!(static IS_DARK: Signal<bool> = Signal::default());

/// For whatever is drawn rather than styled.
pub fn is_dark() -> Signal<bool> {
    IS_DARK.with(Signal::clone)
}

pub fn set_dark(dark: bool) {
    document_element().set_attribute("data-theme", if dark { "dark" } else { "light" }).unwrap_throw();
    is_dark().set_if_changed(dark);
}

/// Starts with `chosen`, or else as the system is set, and follows the system when it changes.
pub fn start(chosen: Option<bool>) {
    let Ok(Some(system)) = window().match_media("(prefers-color-scheme: dark)") else {
        return set_dark(false);
    };
    set_dark(chosen.unwrap_or(system.matches()));
    EventListener::new(&system.clone(), "change", move |_| set_dark(system.matches())).forget();
}
