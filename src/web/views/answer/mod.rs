//! The answer, at the head of every view: the verdict, and under it the best case.

mod cross_check;
mod lone_peaks;
mod sentence;
mod status;
mod verdict;

pub use cross_check::line as cross_check_line;
pub use sentence::{proof, verdict_parts, with_sizes_whole};
pub use verdict::headline;

use super::advice::from_advice;
use super::{brief, warnings, what_if};
use crate::optimise::answer::Provenance;
use crate::present::format::money;
use crate::present::warnings::is_minor;
use crate::present::wording::{t, tr};
use crate::present::{estimates, findings};
use crate::web::state::navigation;
use crate::web::state::registry::View;
use crate::web::state::store::{self, Outcome, Stage};
use crate::web::ui::{self, El, Slot, button, disclosure, el, keyed, live, nothing};
use crate::web::widgets::glossary;
use crate::web::workers::Jobs;

/// All must fit a projector.
const MOST_WARNINGS_PRESENTED: usize = 2;

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<cross_check::CrossCheckJob>();
}

pub fn panel() -> El {
    let outcome = &store::signals().outcome;
    let best_case = el("div.best-case").watch(outcome, |line, outcome| match outcome {
        Some(outcome) => line.set(sentence::best_case(el("p.sentence"), &outcome.answer)),
        None => line.clear(),
    });
    let marks = el("div.row.marks").watch(outcome, |row, outcome| {
        row.clear();
        outcome.iter().flat_map(|outcome| marks(outcome)).for_each(|mark| row.push(mark));
    });
    let is_summary = |view: &View| *view == View::SUMMARY;
    let detail =
        keyed(&navigation::view(), is_summary, |&is_summary| if is_summary { detail() } else { nothing() });
    let site = keyed(
        &navigation::view(),
        |view| *view == View::PRESENT,
        |&is_presenting| {
            if is_presenting { store::from_outcome(|outcome| brief::site(outcome)) } else { nothing() }
        },
    );
    el("section.card.answer")
        .attr("aria-label", t("The answer"))
        .child(status::obstacles())
        .child(site)
        .child(el("div.lead").child(headline()).child(best_case).child(verdict::worth()))
        .child(cautions())
        .child(lone_peaks::panel())
        .child(detail)
        .child(el("div.row.status").child(what_if_mark()).child(marks).child(status::line()))
        .child(verdict::announcement())
}

/// Before the verdict, these are the best case's. Present has no other card, so the verdict's own then join them.
fn cautions() -> El {
    let fill = |slot: &Slot| {
        let is_presenting = navigation::view().get() == View::PRESENT;
        let lines = match (store::advice().ready().filter(|_| is_presenting), store::outcome()) {
            (Some(advised), _) => warnings::foremost(advised, MOST_WARNINGS_PRESENTED),
            (None, Some(outcome)) if !is_presenting => warnings::of_best_case(&outcome),
            (None, Some(outcome)) => {
                warnings::of_best_case(&outcome).into_iter().take(MOST_WARNINGS_PRESENTED).collect()
            }
            (None, None) => Vec::new(),
        };
        if lines.is_empty() { slot.clear() } else { slot.set(el("div.warnings").children(lines)) }
    };
    el("div.contents")
        .watch(&store::signals().outcome, move |slot, _| fill(slot))
        .watch(&store::signals().advice, move |slot, _| fill(slot))
        .watch(&navigation::view(), move |slot, _| fill(slot))
}

/// Says that the answer is not for the site's own figures.
fn what_if_mark() -> El {
    live(&store::signals().what_if, |asked| match what_if::wording::caution(&asked) {
        Some(caution) => el("div.row.what-if-mark")
            .child(el("span.badge").text(caution))
            .child(button(t("Back to my figures"), what_if::reset).class("quiet")),
        None => nothing(),
    })
}

/// Short labels for whatever qualifies the answer.
fn marks(Outcome { scenario, answer, stage, .. }: &Outcome) -> impl Iterator<Item = El> {
    let badge = |word: &str, meaning: &str| ui::term(word, meaning).class("badge");
    let estimate = answer.estimated().map(|what| {
        let meaning =
            t("Generated from a few figures, not measured hour by hour, so the size and its value can be \
                       well off. Import your own meter data before you buy.");
        badge(&estimates::badge(what), meaning)
    });
    let not_cash = Some(answer.finance.savings.lost_load)
        .filter(|saving| *saving >= 0.5 && !is_minor(answer, *saving))
        .map(|saving| {
            let word =
                tr!("{sum} of the best case's saving is not cash", sum = money(&answer.currency, saving));
            glossary::LOST_LOAD.on(&word).class("badge")
        });
    let unfix = (sentence::is_quote(scenario) && sentence::is_quote(&store::scenario())).then(|| {
        let free = || {
            store::edit(|scenario| (scenario.battery.power_kw, scenario.battery.energy_kwh) = (None, None))
        };
        button(t("Find the best size instead"), free)
    });
    let proven = match stage {
        Stage::FirstLook => Some(badge(
            t("Rough first look"),
            t("The last size, run roughly. The best size follows in a moment."),
        )),
        Stage::Found | Stage::Final => {
            sentence::gap(answer).map(|word| badge(&word, &proof(scenario, answer)))
        }
    };
    [estimate, proven, not_cash, unfix].into_iter().flatten()
}

fn detail() -> El {
    let both = || {
        el("div.basis")
            .child(from_advice(|advised| list(findings::basis(&advised.advice))))
            .child(store::from_outcome(|outcome| basis(outcome)))
    };
    let basis = disclosure(t("What this rests on"), both)
        .watch(&store::signals().outcome, |detail, outcome| detail.flag("hidden", outcome.is_none()));
    el("div.contents").child(warnings::starting_figures(warnings::show_figure)).child(basis)
}

fn basis(Outcome { scenario, answer, .. }: &Outcome) -> El {
    let source =
        |what: &str, from: &Provenance| format!("{what}: {}.", from.origin.to_string().trim_end_matches('.'));
    let lines = [findings::against_today(), proof(scenario, answer), source(t("Load"), &answer.load)]
        .into_iter()
        .chain(answer.solar.as_ref().map(|solar| source(t("Solar"), solar)))
        .chain(answer.wind.as_ref().map(|wind| source(t("Wind"), wind)))
        .chain(answer.notes.iter().map(ToString::to_string));
    list(lines)
}

fn list(lines: impl IntoIterator<Item = String>) -> El {
    el("ul").children(lines.into_iter().map(|line| el("li").text(line)))
}
