//! Scenarios to and from files and links. A worker does the reading and writing, as a year of data is long.

use std::cell::RefCell;

use gloo::utils::window;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use web_sys::HtmlTextAreaElement;

use crate::base::error::{Error, Result};
use crate::base::files::MAX_FILE_BYTES;
use crate::input::scenario::Scenario;
use crate::present::messages::{PageFault, PageNote};
use crate::present::wording::{plural, t, words};
use crate::web::state::{link, store};
use crate::web::ui::{self, El, Tone, button, callout, dialog, download, el, file_name, help, notice};
use crate::web::views::compare;
use crate::web::widgets::form::{Contents, upload};
use crate::web::workers::{self, Job, Lane, Task, Work};

thread_local!(static SAVING: RefCell<Option<Task>> = RefCell::default());

#[derive(Serialize, Deserialize)]
pub struct Read(#[serde(with = "workers::scenario")] Scenario);

pub struct WriteJob;
pub struct ReadJob;
pub struct LinkJob;

impl Job for WriteJob {
    const NAME: &'static str = "write scenario";
    const LANE: Lane = Lane::Direct;
    /// The pins.
    type Input = Vec<Read>;
    type Part = ();
    type Output = Contents;

    fn run(pins: Vec<Read>, work: &mut Work<()>) -> Result<Contents> {
        Ok(Contents(work.scenario.with_pins(pins.iter().map(|Read(pin)| pin)).to_json().into()))
    }
}

impl Job for ReadJob {
    const NAME: &'static str = "read scenario";
    const LANE: Lane = Lane::Direct;
    type Input = Contents;
    type Part = ();
    /// The scenario, and its pins.
    type Output = (Read, Vec<Read>);

    fn run(Contents(bytes): Contents, _: &mut Work<()>) -> Result<Self::Output> {
        let scenario = Scenario::from_bytes(&bytes)?;
        let pins = scenario.pinned()?.into_iter().map(Read).collect();
        Ok((Read(Scenario { pins: Vec::new(), ..scenario }), pins))
    }
}

impl Job for LinkJob {
    const NAME: &'static str = "write link";
    const LANE: Lane = Lane::Direct;
    type Input = ();
    type Part = ();
    type Output = Option<String>;

    fn run((): (), work: &mut Work<()>) -> Result<Option<String>> {
        Ok(link::encode(work.scenario))
    }
}

pub fn save_file() {
    let scenario = store::scenario();
    let name = file_name(&scenario.name, ".json");
    if !store::signals().drafts.get().is_empty() {
        notice::warn(words(PageNote::LastGoodValueSaved));
    }
    let pins: Vec<_> = compare::pinned_scenarios().iter().map(|pin| Read(Scenario::clone(pin))).collect();
    if !pins.is_empty() {
        notice::say(plural!(
            "The file also holds your {count} pinned scenario.",
            "The file also holds your {count} pinned scenarios.",
            pins.len()
        ));
    }
    what_if_is_left_out().into_iter().for_each(notice::say);
    SAVING.set(Some(workers::run::<WriteJob>(&scenario, &pins, drop, move |written| match written {
        Ok(Contents(bytes)) => download(&name, "application/json", &bytes),
        Err(error) => notice::warn(words(PageFault::NotSaved { cause: error.into() })),
    })));
}

fn what_if_is_left_out() -> Option<&'static str> {
    store::what_if().is_asked().then(|| t("Only your own figures are kept, not the sliders. To keep a what-if, pin it or make it your figures."))
}

pub fn open_file() {
    upload::<ReadJob>(
        ".json,application/json",
        MAX_FILE_BYTES,
        |file, cause| PageFault::NotOpened { file, cause },
        |(Read(scenario), pins)| {
            store::open(scenario);
            compare::take_in(pins.into_iter().map(|Read(pin)| pin).collect());
        },
    );
}

/// The scenario in the page's address, if there is one. The address is then cleared, so that a reload keeps
/// later changes.
pub fn take_link() -> Option<Scenario> {
    let fragment = window().location().hash().ok().filter(|fragment| link::is_scenario(fragment))?;
    let refuse =
        |error: &Error| notice::warn(words(PageFault::LinkNotOpened { cause: error.clone().into() }));
    let scenario = link::decode(&fragment).inspect_err(refuse).ok()?;
    window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address())))
        .ok();
    Some(scenario)
}

/// The page's address, without its fragment.
fn address() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().into()
}

pub fn share_link() {
    dialog(t("Link to this scenario"), |_| {
        let body = el("div.stack").child(help(t("Making the link…")));
        let slot = body.slot();
        body.keep(workers::run::<LinkJob>(&store::scenario(), &(), drop, move |fragment| {
            slot.set(match fragment {
                Ok(Some(fragment)) => link_box(address() + &fragment),
                Ok(None) => too_large(),
                Err(error) => callout(Tone::Error, error.to_string()),
            });
        }))
    });
}

fn link_box(link: String) -> El {
    let about = if link.starts_with("file:") {
        t(
            "This link points to the copy of Meterside on this computer. To share with others, send the scenario's file.",
        )
    } else {
        t(
            "The whole scenario is inside the link, and nothing is uploaded. Anyone who has the link can read it.",
        )
    };
    let text =
        el("textarea").attr("readonly", "").attr("rows", "4").attr("aria-label", t("Link")).text(&link);
    let result = el("span.help").attr("role", "status");
    let (node, result_slot) = (text.node::<HtmlTextAreaElement>(), result.slot());
    let copy = button(t("Copy"), move || {
        node.select();
        result_slot.text(t("The link is selected. Press Ctrl+C to copy it."));
        let result_slot = result_slot.clone();
        ui::copy(&link, move |is_copied| {
            if is_copied {
                result_slot.text(t("Copied."));
            }
        });
    });
    el("div.stack")
        .child(help(about))
        .children(what_if_is_left_out().map(help))
        .child(text)
        .child(el("div.actions").child(result).child(copy.class("primary")))
}

fn too_large() -> El {
    let text = t("This scenario holds too much uploaded data to fit in a link. Send it as a file instead.");
    let save = button(t("Save the scenario as a file"), save_file).class("primary");
    el("div.stack").child(callout(Tone::Info, text)).child(el("div.actions").child(save))
}
