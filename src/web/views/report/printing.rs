//! The report's toolbar. Nothing is printed until it is worked out: www/styles/views/report.css reads the flags set here.

use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::window;

use crate::present::messages::PageFault;
use crate::present::wording::{t, words};
use crate::web::ui::{El, Signal, Slot, button, el, notice, settled};

#[derive(Clone, Copy, PartialEq)]
enum Printed {
    Brief,
    All,
}

#[derive(Clone, Default)]
pub struct Progress {
    pub has_brief: Signal<bool>,
    /// The annex's studies that are still under way.
    pub unfinished: Signal<usize>,
    /// What to print once it is complete.
    wanted: Signal<Option<Printed>>,
}

impl Progress {
    fn is_complete(&self, printed: Printed) -> bool {
        self.has_brief.get() && (printed == Printed::Brief || self.unfinished.get() == 0)
    }

    fn on_change(&self, element: El, update: impl Fn(&Slot) + 'static) -> El {
        let update = Rc::new(update);
        let (on_brief, on_study) = (update.clone(), update.clone());
        element
            .watch(&self.has_brief, move |slot, _| on_brief(slot))
            .watch(&self.unfinished, move |slot, _| on_study(slot))
            .watch(&self.wanted, move |slot, _| update(slot))
    }
}

pub fn toolbar(progress: &Progress, close: fn()) -> El {
    let status = el("span.muted").attr("role", "status");
    let (status_slot, shown) = (status.slot(), progress.clone());
    let tools = el("header.report-tools")
        .child(button(t("Back"), close))
        .child(status)
        .child(print_button(t("Print with the annex"), Printed::All, progress))
        .child(print_button(t("Print the brief"), Printed::Brief, progress).class("primary"));
    progress.on_change(tools, move |tools| {
        tools.flag("data-brief-complete", shown.is_complete(Printed::Brief));
        tools.flag("data-complete", shown.is_complete(Printed::All));
        status_slot.text(match shown.wanted.get() {
            _ if shown.is_complete(Printed::All) => "",
            Some(_) => t("It prints as soon as it is worked out…"),
            None => t("Still working out some parts…"),
        });
        if let Some(printed) = shown.wanted.get().filter(|&printed| shown.is_complete(printed)) {
            shown.wanted.set(None);
            print(tools.clone(), printed, close);
        }
    })
}

fn print_button(label: &str, printed: Printed, progress: &Progress) -> El {
    let wanted = progress.wanted.clone();
    button(label, move || wanted.set(Some(printed)))
}

fn print(tools: Slot, printed: Printed, close: fn()) {
    wasm_bindgen_futures::spawn_local(async move {
        settled().await;
        // It stays until the browser says that printing is over, which on a phone is after `print` returns.
        tools.flag("data-brief-only", printed == Printed::Brief);
        EventListener::once(&window(), "afterprint", move |_| tools.flag("data-brief-only", false)).forget();
        if window().print().is_err() {
            close();
            notice::warn(words(PageFault::NotPrinted));
        }
    });
}
