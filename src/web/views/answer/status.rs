//! How the solve is going, and what stands in its way.

use super::cross_check;
use crate::optimise::Progress;
use crate::present::wording::{month_name, plural, t, tr};
use crate::web::inputs::names;
use crate::web::state::navigation::show_field;
use crate::web::state::store::{self, Activity};
use crate::web::ui::{El, Tone, button, callout, el, keyed, nothing};
use crate::web::widgets::form::sentence;

const MOST_FAULTS_LISTED: usize = 6;

/// Progress while solving, and then the cross-check.
pub fn line() -> El {
    let activity = &store::signals().activity;
    keyed(activity, std::mem::discriminant, |_| match store::signals().activity.get() {
        Activity::Solving(_) => working(),
        Activity::Solved => store::outcome().map_or_else(nothing, |outcome| cross_check::line(&outcome)),
        Activity::Invalid | Activity::Cancelled => nothing(),
    })
}

fn working() -> El {
    let (label, bar) = (el("span"), el("progress").attr("aria-label", t("Months solved")).attr("max", "12"));
    let label_slot = label.slot();
    let bar = bar.watch(&store::signals().activity, move |bar, activity| {
        let Activity::Solving(Some(Progress { round, month })) = activity else {
            return label_slot.text(t("Working…"));
        };
        bar.attr("value", &(month + 1).to_string());
        label_slot.text(&tr!("Working: pass {pass}, {month}", pass = round + 1, month = month_name(month)));
    });
    el("div.row.working").child(bar).child(button(t("Cancel"), store::cancel).class("quiet")).child(label)
}

/// Why the answer below is missing or out of date, if it is.
pub fn obstacles() -> El {
    let faults = keyed(&store::signals().faults, Vec::clone, |faults| {
        if faults.is_empty() {
            return nothing();
        }
        let more = faults.len().saturating_sub(MOST_FAULTS_LISTED);
        let words = names::in_words(&faults[..faults.len() - more]);
        let list = el("ul")
            .children(faults.iter().zip(words).map(|(fault, words)| fault_item(&fault.field, words)))
            .children(
                (more > 0).then(|| el("li").text(plural!("and {count} more.", "and {count} more.", more))),
            );
        let heading = el("strong").text(t("There is no answer for these inputs yet."));
        callout(Tone::Error, "").attr("role", "alert").child(heading).text(staleness()).child(list)
    });
    let is_cancelled = |activity: &Activity| *activity == Activity::Cancelled;
    let cancelled = keyed(&store::signals().activity, is_cancelled, |&is_cancelled| {
        if !is_cancelled {
            return nothing();
        }
        let text = el("span").text(t("Cancelled.")).text(staleness());
        callout(Tone::Warning, "")
            .class("row")
            .attr("role", "alert")
            .child(text)
            .child(button(t("Solve again"), store::solve))
    });
    el("div.contents").child(faults).child(cancelled)
}

fn staleness() -> String {
    let sentence = store::outcome().map(|_| t("The best-case figures shown are for your earlier inputs."));
    sentence.map(|sentence| format!(" {sentence}")).unwrap_or_default()
}

fn fault_item(field: &str, [place, message]: [String; 2]) -> El {
    if field.is_empty() {
        return el("li").text(sentence(&message)).text(" ").child(button(t("Try again"), store::solve));
    }
    let path = field.to_owned();
    let link = el("button.link").attr("type", "button").text(place).on("click", move |_| show_field(&path));
    let is_draft = store::signals().drafts.get().iter().any(|draft| draft.fault.field == field);
    let path = field.to_owned();
    let put_back =
        is_draft.then(|| button(t("Put back the last value"), move || store::set_draft(&path, None)));
    el("li").child(link).text(format!(": {}. ", message.trim_end_matches('.'))).children(put_back)
}
