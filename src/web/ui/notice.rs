//! Short messages at the foot of the window or the head of an open dialog, which screen readers announce.

use gloo::timers::callback::Timeout;
use web_sys::Element;

use super::{El, Signal, Tone, button, callout, el};
use crate::present::wording::t;

const INFO_LIFE_MS: u32 = 8_000;
const MOST_SHOWN: usize = 3;

#[derive(Clone)]
struct Notice {
    tone: Tone,
    text: String,
    action: Option<(&'static str, fn())>,
    /// The dialog that shows it, since all that lies outside an open one is inert.
    dialog: Option<Element>,
}

thread_local!(static NOTICES: Signal<Vec<Notice>> = Signal::default());

/// Says that something went well. It fades by itself.
pub fn say(text: impl Into<String>) {
    let text = text.into();
    // In a dialog, its fading would move the fields under the user's hand.
    show(Notice { tone: Tone::Info, text: text.clone(), action: None, dialog: None });
    Timeout::new(INFO_LIFE_MS, move || dismiss(&text)).forget();
}

/// Says that something went wrong. It stays until dismissed.
pub fn warn(text: impl Into<String>) {
    show(Notice { tone: Tone::Warning, text: text.into(), action: None, dialog: open_dialog() });
}

/// Offers one action. It stays until dismissed.
pub fn offer(text: &str, label: &'static str, action: fn()) {
    show(Notice {
        tone: Tone::Info,
        text: text.into(),
        action: Some((label, action)),
        dialog: open_dialog(),
    });
}

fn open_dialog() -> Option<Element> {
    gloo::utils::document().query_selector("dialog[open]").ok()?
}

fn show(notice: Notice) {
    dismiss(&notice.text);
    NOTICES.with(Signal::clone).update(|notices| {
        notices.push(notice);
        notices.drain(..notices.len().saturating_sub(MOST_SHOWN));
    });
}

fn dismiss(text: &str) {
    let notices = NOTICES.with(Signal::clone);
    if notices.get().iter().any(|notice| notice.text == text) {
        notices.update(|notices| notices.retain(|notice| notice.text != text));
    }
}

/// Moves the notices of a dialog that has closed to the page.
pub(super) fn leave(dialog: &Element) {
    NOTICES.with(Signal::clone).update(|notices| {
        notices.iter_mut().for_each(|notice| drop(notice.dialog.take_if(|own| own == dialog)));
    });
}

/// Where the page's notices appear.
pub fn area() -> El {
    area_in(None)
}

pub(super) fn area_in(dialog: Option<Element>) -> El {
    el("div.notices").attr("role", "status").watch(&NOTICES.with(Signal::clone), move |area, notices| {
        area.clear();
        for Notice { tone, text, action, .. } in notices.into_iter().filter(|notice| notice.dialog == dialog)
        {
            let notice = callout(tone, "")
                .child(el("span").text(&text))
                .children(action.map(|(label, action)| button(label, action)))
                .child(button(t("Dismiss"), move || dismiss(&text)).class("quiet"));
            area.push(notice);
        }
    })
}
