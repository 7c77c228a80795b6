//! Three ways to hand over a file: drop it, choose it or paste its text.

use std::rc::Rc;

use gloo::file::File;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, HtmlTextAreaElement};

use super::session::Session;
use crate::input::import::Role;
use crate::present::wording::{later, t};
use crate::web::ui::{El, button, choose_file, el, help, unique_id};

const ENDINGS: &str = ".csv,.txt,.tsv,.dat,.dmd,.xlsx,.xlsm,.xls,.ods,.xml,.json,.epw,.zip";
const PASTED: &str = later("Pasted text");

/// Hands `take` any file that is dropped on `zone`.
pub fn taking_drops(zone: El, take: impl Fn(File) + 'static) -> El {
    let [over, left, dropped] = [(); 3].map(|()| zone.slot());
    zone.on("dragover", move |event| {
        event.prevent_default();
        over.class("dropping", true);
    })
    .on("dragleave", move |_| left.class("dropping", false))
    .on("drop", move |event| {
        dropped.class("dropping", false);
        if let Some(file) =
            event.dyn_ref::<DragEvent>().and_then(|event| event.data_transfer()?.files()?.get(0))
        {
            event.prevent_default();
            event.stop_propagation();
            take(file.into());
        }
    })
}

pub fn picker(session: &Rc<Session>) -> El {
    let layouts = match session.role {
        Role::Load => t(
            "A year of readings, an hour apart or less: a utility's CSV or Excel export, Green Button XML, NEM12, \
                       or a plain column of kW from REopt, SAM or HOMER.",
        ),
        Role::Solar => t(
            "Hourly output from PVWatts, PVGIS, PVsyst or Renewables.ninja, an inverter's export, or a weather file \
                        (EPW, TMY3, NSRDB, NASA POWER, Open-Meteo).",
        ),
        Role::Wind => {
            t("A year of the turbines' output, an hour apart or less: their own log, or Renewables.ninja.")
        }
        Role::WindSpeed => {
            t("A year of wind speeds, an hour apart or less: a mast's log, or a weather file (EPW, TMY3).")
        }
    };
    let chooser = session.clone();
    let choose = button(t("Choose a file"), move || {
        let session = Rc::downgrade(&chooser);
        choose_file(ENDINGS, move |file| {
            if let Some(session) = session.upgrade() {
                session.open_file(file);
            }
        });
    });
    let zone = el("div.drop-zone")
        .child(el("p").text(t("Drop a file here, or")))
        .child(choose.class("primary"))
        .child(help(layouts));
    el("div.stack")
        .child(zone)
        .child(paste_box(session))
        .child(help(t("The file is read on this computer, and is sent nowhere.")))
}

fn paste_box(session: &Rc<Session>) -> El {
    let (id, pasted, typed) = (unique_id(), session.clone(), session.clone());
    // A year of rows is slow to lay out in a text box, so it never goes in.
    let area = el("textarea").attr("id", &id).attr("rows", "3").attr("spellcheck", "false").on(
        "paste",
        move |event| {
            let text = event
                .dyn_ref::<ClipboardEvent>()
                .and_then(|event| event.clipboard_data()?.get_data("text/plain").ok());
            if let Some(text) = text.filter(|text| !text.trim().is_empty()) {
                event.prevent_default();
                pasted.open(t(PASTED).into(), text.into_bytes().into());
            }
        },
    );
    let node = area.node::<HtmlTextAreaElement>();
    let area = area.on("change", move |_| typed.open(t(PASTED).into(), node.value().into_bytes().into()));
    el("div.field")
        .child(el("label").attr("for", id).text(t("Or paste columns from a spreadsheet")))
        .child(area)
}
