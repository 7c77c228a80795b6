//! The answer, at the head of every view.

mod controlled;
mod cross_check;
mod sentence;
mod status;

pub use cross_check::verdict;
use sentence::Phrase;
pub use sentence::proof;

use crate::optimise::answer::{Answer, Provenance, Status};
use crate::present::estimates;
use crate::present::format::money;
use crate::web::state::navigation;
use crate::web::state::registry::{Page, Place, View, page};
use crate::web::state::store::{self, Outcome};
use crate::web::ui::{self, El, Tone, button, callout, disclosure, el, help, keyed, nothing};
use crate::web::widgets::glossary;
use crate::web::workers::Jobs;

pub fn install(page: &mut Page) {
    page.beside_answer(controlled::figure);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<cross_check::CrossCheckJob>();
}

pub fn panel() -> El {
    let words = el("div.words").watch(&store::signals().outcome, |words, outcome| {
        words.clear();
        outcome.iter().flat_map(|outcome| statement(outcome)).for_each(|part| words.push(part));
    });
    let marks = el("div.row.marks").watch(&store::signals().outcome, |row, outcome| {
        row.clear();
        outcome.iter().flat_map(|outcome| marks(outcome)).for_each(|mark| row.push(mark));
    });
    let is_in_full = |view: &View| [View::SUMMARY, View::PRESENT].contains(view);
    let detail =
        keyed(&navigation::view(), is_in_full, |&in_full| if in_full { detail() } else { nothing() });
    el("section.card.answer")
        .attr("aria-label", "The answer")
        .child(status::obstacles())
        .child(words)
        .child(detail)
        .child(el("div.row.status").child(marks).child(status::line()))
        .child(announcement())
}

fn statement(outcome: &Outcome) -> impl Iterator<Item = El> {
    let Outcome { scenario, answer, .. } = outcome;
    let warnings = answer.warnings.iter().map(|warning| callout(Tone::Warning, warning.to_string()));

    [
        write(el("h2.headline"), sentence::headline(scenario, answer)),
        write(el("p.sentence"), sentence::worth(scenario, answer)),
    ]
    .into_iter()
    .chain((!answer.warnings.is_empty()).then(|| el("div.warnings").children(warnings)))
}

/// The headline, and the sentence that follows it, as plain text.
pub fn in_words(outcome: &Outcome) -> [String; 2] {
    sentence::in_words(&outcome.scenario, &outcome.answer)
}

fn write(mut line: El, phrases: Vec<Phrase>) -> El {
    let mut phrases = phrases.into_iter().peekable();
    while let Some(phrase) = phrases.next() {
        line = match phrase {
            Phrase::Plain(text) => line.text(text),
            Phrase::Figure(text) => line.child(el("strong").text(text)),
            Phrase::Npv(text) => line.child(el("strong").attr("data-testid", "npv").text(text)),
            Phrase::Explained(text, term) => {
                // A line may break after a button, which would strand the full stop.
                let stop = phrases.next_if(|next| matches!(next, Phrase::Plain(text) if text == "."));
                line.child(term.on(&text).text(stop.map_or("", |_| ".")))
            }
        };
    }
    line
}

/// Short labels for whatever qualifies the answer.
fn marks(Outcome { scenario, answer, .. }: &Outcome) -> impl Iterator<Item = El> {
    let badge = |word: &str, meaning: &str| ui::term(word, meaning).class("badge");
    let estimate = answer.estimated().map(|what| {
        let meaning = "Generated from a few figures, not measured hour by hour, so the size and its value can be \
                       well off. Import your own meter data before you buy.";
        badge(&estimates::badge(what), meaning)
    });
    let proof = match (answer.status, answer.npv_upper_bound) {
        (Status::Optimal, _) => None,
        (Status::Bounded, Some(bound)) => {
            Some(format!("Within {} of the best", money(&answer.currency, bound - answer.npv)))
        }
        _ => Some("Not proven best".into()),
    };
    let not_cash = Some(answer.finance.savings.lost_load).filter(|saving| *saving >= 0.5).map(|saving| {
        let word = format!("{} of the saving is not cash", money(&answer.currency, saving));
        glossary::LOST_LOAD.on(&word).class("badge")
    });
    let unfix = sentence::is_quote(scenario).then(|| {
        let free = || {
            store::edit(|scenario| (scenario.battery.power_kw, scenario.battery.energy_kwh) = (None, None))
        };
        button("Find the best size instead", free)
    });
    [estimate, proof.map(|word| badge(&word, &sentence::proof(answer))), not_cash, unfix]
        .into_iter()
        .flatten()
}

fn detail() -> El {
    let at_best = el("strong.value").on_outcome(|value, outcome| {
        value.text(&money(&outcome.answer.currency, outcome.answer.npv));
        value.class("bad", outcome.answer.npv <= -0.5);
    });
    let label = el("span.label").text("Net present value, ").child(glossary::AT_BEST.on("at best"));
    let caveat = "The first figure assumes that the whole year is known in advance; the second, only the past. \
                  A good controller should fall between them.";
    let worth = el("div.worth")
        .child(el("div.figure").child(label).child(at_best))
        .children(page().build(Place::BesideAnswer))
        .child(help(caveat).class("caveat"))
        .on_outcome(|worth, outcome| worth.flag("hidden", outcome.answer.size() == Default::default()));
    let basis = disclosure("What this rests on", || store::from_outcome(|outcome| basis(&outcome.answer)));
    el("div.stack")
        .child(worth)
        .child(basis)
        .watch(&store::signals().outcome, |detail, outcome| detail.flag("hidden", outcome.is_none()))
}

fn basis(answer: &Answer) -> El {
    let source =
        |what: &str, from: &Provenance| format!("{what}: {}.", from.origin.to_string().trim_end_matches('.'));
    let lines = [sentence::proof(answer), source("Load", &answer.load)]
        .into_iter()
        .chain(answer.solar.as_ref().map(|solar| source("Solar", solar)))
        .chain(answer.notes.iter().map(ToString::to_string));
    el("ul.basis").children(lines.map(|line| el("li").text(line)))
}

/// Tells a screen reader of each new answer, in few words.
fn announcement() -> El {
    el("p.visually-hidden").attr("aria-live", "polite").on_outcome(|line, outcome| {
        line.text(&format!("Net present value {}", money(&outcome.answer.currency, outcome.answer.npv)));
    })
}
