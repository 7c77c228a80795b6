//! The foot of the page: what it is, its terms, its licences, and the offer of a new version.

use gloo::events::EventListener;
use js_sys::Promise;
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::present::wording::{language, t, tr};
use crate::web::ui::{El, button, dialog, disclosure, el, notice};
use crate::web::widgets::glossary;

// Both are supplied by the start-up script.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = metersideNotices)]
    fn licence_text() -> Promise;
    /// Reloads the page, which saves its work on the way out.
    #[wasm_bindgen(js_name = metersideApplyUpdate)]
    fn apply_update();
}

pub fn footer() -> El {
    let updates = EventListener::new(&gloo::utils::window(), "meterside-update", |_| {
        notice::offer(t("A new version is ready. Your work will be kept."), t("Reload"), apply_update);
    });
    el("footer")
        .child(el("p").text(t("Meterside runs on this computer and sends nothing anywhere.")))
        .children(language::in_use().map(|_| {
            el("p.translated")
                .text(t("This translation was made by a language model, and no person has checked it."))
        }))
        .child(button(t("Terms explained"), || dialog(t("Terms explained"), |_| terms())).class("quiet"))
        .child(button(t("About"), || dialog(t("About Meterside"), |_| about())).class("quiet"))
        .keep(updates)
}

fn terms() -> El {
    let entry = |term: &glossary::Term| [el("dt").text(t(term.name)), el("dd").text(t(term.meaning))];
    el("dl.terms").children(glossary::ALL.iter().flat_map(entry))
}

fn about() -> El {
    let about = tr!(
        "Meterside {version} finds the battery with the highest likely net present value for a site with solar \
         panels, generators and a poor grid. Its model follows a study of the San Carlos Apache hospital by Sandia \
         National Laboratories. It is a planning tool: have an engineer confirm a design before you buy.",
        version = env!("CARGO_PKG_VERSION")
    );
    el("div.stack").child(el("p").text(about)).child(disclosure(t("Licences"), licences))
}

fn licences() -> El {
    let text = el("pre.licences").text(t("Loading…"));
    let slot = text.slot();
    spawn_local(async move {
        let loaded = JsFuture::from(licence_text()).await.ok().and_then(|text| text.as_string());
        slot.text(loaded.as_deref().unwrap_or(t("The licences could not be loaded.")));
    });
    text
}
