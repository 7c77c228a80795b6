//! Short messages at the foot of the window, which screen readers announce.

use gloo::timers::callback::Timeout;

use super::{El, Signal, Tone, button, callout, el};

const INFO_LIFE_MS: u32 = 8_000;
const MOST_SHOWN: usize = 3;

thread_local!(static NOTICES: Signal<Vec<(Tone, String)>> = Signal::default());

/// Says that something went well. It fades by itself.
pub fn say(text: impl Into<String>) {
    let text = text.into();
    show(Tone::Info, text.clone());
    Timeout::new(INFO_LIFE_MS, move || dismiss(&text)).forget();
}

/// Says that something went wrong. It stays until dismissed.
pub fn warn(text: impl Into<String>) {
    show(Tone::Warning, text.into());
}

fn show(tone: Tone, text: String) {
    dismiss(&text);
    NOTICES.with(|notices| {
        notices.update(|notices| {
            notices.push((tone, text));
            notices.drain(..notices.len().saturating_sub(MOST_SHOWN));
        });
    });
}

fn dismiss(text: &str) {
    NOTICES.with(|notices| notices.update(|notices| notices.retain(|notice| notice.1 != text)));
}

/// Where notices appear.
pub fn area() -> El {
    let mut shown = Vec::new();
    el("div.notices").attr("role", "status").watch(&NOTICES.with(Signal::clone), move |area, notices| {
        if notices == shown {
            return;
        }
        area.clear();
        for (tone, text) in notices.clone() {
            let notice = callout(tone, "").child(el("span").text(&text));
            area.push(notice.child(button("Dismiss", move || dismiss(&text)).class("quiet")));
        }
        shown = notices;
    })
}
