//! The report's first page: the brief, which stands on its own.

use web_sys::HtmlInputElement;

use super::verdict;
use crate::input::scenario::paperwork::Byline;
use crate::present::wording::{plural, t, tr};
use crate::present::{estimates, findings};
use crate::web::state;
use crate::web::state::store::{self, Advice, Outcome};
use crate::web::ui::{El, Signal, Tone, callout, el, help, live, locale, nothing};
use crate::web::views::advice::has_purchase;
use crate::web::views::{brief, warnings, what_if};
use crate::web::widgets::range::range_bar;

/// With these, the brief still fits one sheet.
const MOST_WARNINGS: usize = 3;
const MOST_BYLINE_CHARS: usize = 80;

/// `is_ready` is set once nothing more will be filled in.
pub fn page(outcome: &Outcome, is_ready: &Signal<bool>) -> El {
    let is_ready = is_ready.clone();
    let estimate = outcome.answer.estimated().map(estimates::report_warning);
    let advised = live(&store::signals().advice, move |advice| {
        is_ready.set_if_changed(matches!(advice, Advice::Failed(_)));
        let Some(advised) = advice.ready() else { return nothing() };
        let (advice, is_ready) = (&advised.advice, is_ready.clone());
        let estimate = estimate.as_ref().map(|text| callout(Tone::Warning, text));
        el("div.brief-advice")
            .children(has_purchase(advice).then(|| range_bar(&advice.currency, advice.range)))
            .children(has_purchase(advice).then(|| help(worth_note(&advised.outcome))))
            .child(
                el("div.brief-warnings")
                    .children(estimate)
                    .children(warnings::foremost(advised, MOST_WARNINGS)),
            )
            .child(brief::body(advised, move || is_ready.set(true)))
    });
    let foot = tr!(
        "Made with Meterside {version}. A planning study, not a design.",
        version = env!("CARGO_PKG_VERSION")
    );
    el("section.brief")
        .child(heading(outcome))
        .child(brief::site(outcome))
        .children(what_if::wording::caution(&store::what_if()).map(|caution| callout(Tone::Warning, caution)))
        .child(verdict::headline("h2.brief-verdict"))
        .child(advised)
        .child(el("p.brief-foot").text(foot))
}

fn worth_note(outcome: &Outcome) -> String {
    let meaning = plural!(
        "Net present value (NPV) is all that it saves in {count} year, less all that it costs, in today's money.",
        "Net present value (NPV) is all that it saves in {count} years, less all that it costs, in today's money.",
        outcome.scenario.finance.years
    );
    format!("{meaning} {}", findings::against_today())
}

fn heading(outcome: &Outcome) -> El {
    let today = locale::date_text(js_sys::Date::now(), false);
    let byline = el("div.byline")
        .child(editable(t("Author"), t("Add the author"), "", |byline| &mut byline.author))
        .child(editable(t("Date"), &today, &today, |byline| &mut byline.date));
    el("div.report-heading")
        .child(el("div.masthead").child(el("strong").text(t("Battery brief"))).child(byline))
        .child(el("h1").text(state::title(&outcome.scenario)))
}

/// A box on the screen and plain text on paper, where `if_empty` stands in for nothing.
fn editable(label: &str, placeholder: &str, if_empty: &str, part: fn(&mut Byline) -> &mut String) -> El {
    let (input, printed, if_empty) =
        (el("input").attr("type", "text"), el("span.printed"), if_empty.to_owned());
    let input = input
        .attr("aria-label", label)
        .attr("placeholder", placeholder)
        .attr("maxlength", MOST_BYLINE_CHARS.to_string());
    let (node, typed, printed_slot) =
        (input.node::<HtmlInputElement>(), input.node::<HtmlInputElement>(), printed.slot());
    let gesture = label.to_owned();
    el("span")
        .child(input.on("input", move |_| {
            store::edit_during(&gesture, |facts| *part(&mut facts.byline) = typed.value())
        }))
        .child(printed)
        .on_scenario(move |_, facts| {
            let text = std::mem::take(part(&mut facts.byline.clone()));
            printed_slot.text(if text.trim().is_empty() { &if_empty } else { &text });
            if node.value() != text {
                node.set_value(&text);
            }
        })
}
