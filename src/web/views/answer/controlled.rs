//! The answer's battery under a simple controller.

use crate::present::format::money;
use crate::web::ui::{El, el, term};
use crate::web::workers;
use crate::web::workers::studies::ControllerJob;

const MEANING: &str = "The same battery, run by rules that see only the past: a peak target from the last week, \
                       charging from surplus solar and cheap hours, and the reserve kept. It is the more cautious figure.";

/// It is worked out after the answer, and shows nothing stale meanwhile.
pub fn figure() -> El {
    let mut task = None;
    let value = el("strong.value").attr("data-testid", "controller-npv");
    let value_slot = value.slot();
    el("div.figure.controlled")
        .child(el("span.label").text("With a ").child(term("simple controller", MEANING)))
        .child(value)
        .on_outcome(move |figure, outcome| {
            figure.flag("hidden", !outcome.answer.size().has_battery());
            figure.attr("aria-busy", "true");
            value_slot.text("…");
            value_slot.class("bad", false);
            let (figure, value, currency) =
                (figure.clone(), value_slot.clone(), outcome.answer.currency.clone());
            task.replace(workers::run::<ControllerJob>(&outcome.scenario, &(), drop, move |result| {
                let npv = result.ok().flatten().map(|run| run.npv);
                value.text(&npv.map_or("Unknown".into(), |npv| money(&currency, npv)));
                value.class("bad", npv.is_some_and(|npv| npv <= -0.5));
                figure.attr("aria-busy", "false");
            }));
        })
}
