//! Modal dialogs.

use std::cell::RefCell;

use wasm_bindgen::UnwrapThrowExt;
use web_sys::HtmlDialogElement;

use super::{El, button, el, notice, unique_id};
use crate::present::wording::t;

thread_local!(static OPEN: RefCell<Vec<(String, El)>> = RefCell::default());

#[derive(Clone)]
pub struct Dialog(HtmlDialogElement);

impl Dialog {
    pub fn close(&self) {
        self.0.close();
    }
}

/// Shows a dialog until it is closed, and then drops its contents. Buttons go last, in an
/// `el("div.actions")`.
pub fn dialog(title: &str, build: impl FnOnce(Dialog) -> El) {
    let (frame, id) = (el("dialog"), unique_id());
    let handle = Dialog(frame.node());
    let (closer, node) = (handle.clone(), handle.0.clone());
    let close = button(t("Close"), move || closer.close()).class("quiet");
    let frame = frame
        .attr("aria-labelledby", &id)
        .child(el("div.dialog-head").child(el("h2").attr("id", &id).text(title)).child(close))
        .child(notice::area_in(Some(node.clone().into())))
        .child(el("div.dialog-body.stack").child(build(handle)))
        .on("close", {
            let (id, node) = (id.clone(), node.clone());
            move |_| {
                node.remove();
                notice::leave(&node);
                let closed: Vec<_> =
                    OPEN.with_borrow_mut(|open| open.extract_if(.., |open| open.0 == id).collect());
                drop(closed);
            }
        });
    gloo::utils::body().append_child(&node).unwrap_throw();
    OPEN.with_borrow_mut(|open| open.push((id, frame)));
    node.show_modal().unwrap_throw();
}
