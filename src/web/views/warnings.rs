//! Warnings as the page and the report show them: the largest stake first, and the small ones quietly.

use crate::base::message::Message;
use crate::input::scenario::starting::Figure;
use crate::optimise::doubts::figure_name;
use crate::optimise::doubts_inputs;
use crate::present::warnings::{Ranked, ranked};
use crate::present::wording::{Form, capitalised, plural, t, tr, worded, words};
use crate::web::state::navigation::show_field;
use crate::web::state::store::{self, Advised, Outcome};
use crate::web::ui::{El, Tone, callout, el};

/// Those of the inputs and of the best case.
pub fn of_best_case(outcome: &Outcome) -> Vec<El> {
    in_order(outcome, &outcome.answer.warnings).iter().map(|warning| shown(outcome, warning)).collect()
}

/// Those of the recommendation alone, since doubts about the inputs come with the best case.
pub fn of_recommendation(Advised { outcome, advice }: &Advised) -> Vec<El> {
    let own = advice.warnings.iter().filter(|warning| !doubts_inputs(warning));
    in_order(outcome, own).iter().map(|warning| shown(outcome, warning)).collect()
}

/// The `most` that matter most, of both.
pub fn foremost(Advised { outcome, advice }: &Advised, most: usize) -> Vec<El> {
    let of_best_case = outcome.answer.warnings.iter().filter(|warning| !doubts_inputs(warning));
    let all = in_order(outcome, advice.warnings.iter().chain(of_best_case));
    let kept =
        all.iter().filter(|warning| !warning.is_minor() && !warning.is_beside_the_verdict()).take(most);
    let mut lines: Vec<El> = kept.map(|warning| shown(outcome, warning)).collect();
    let left = all.len() - lines.len();
    if left > 0 {
        let more = plural!(
            "The full report has {count} more caution.",
            "The full report has {count} more cautions.",
            left
        );
        lines.push(el("p.minor-warning").text(more));
    }
    lines
}

fn in_order<'a>(outcome: &Outcome, warnings: impl IntoIterator<Item = &'a Message>) -> Vec<Ranked<'a>> {
    ranked(&outcome.scenario, &outcome.answer, warnings)
}

fn shown(outcome: &Outcome, ranked: &Ranked) -> El {
    let text = worded(ranked.warning, Form::Alone);
    let is_of_best_case = !doubts_inputs(ranked.warning) && outcome.answer.warnings.contains(ranked.warning);
    let text = if is_of_best_case { tr!("Best case: {warning}", warning = text) } else { text };
    match ranked {
        _ if ranked.is_minor() => el("p.minor-warning").text(text),
        _ if ranked.is_grave() => callout(Tone::Warning, text).class("grave"),
        _ => callout(Tone::Warning, text),
    }
}

/// For each figure that is still ours, the way to change it and the way to say that it is right.
pub fn starting_figures(change: impl Fn(Figure) + Clone + 'static) -> El {
    store::from_shape(
        |facts| facts.unconfirmed(),
        move |figures| {
            let item = |&figure: &Figure| {
                let (name, change) = (capitalised(&words(figure_name(figure))), change.clone());
                let link = |label: &str, described: String| {
                    el("button.link").attr("type", "button").attr("aria-label", described).text(label)
                };
                let edit =
                    link(t("Change"), tr!("Change: {name}", name)).on("click", move |_| change(figure));
                let confirm = link(t("Confirm"), tr!("Confirm: {name}", name))
                    .on("click", move |_| store::edit(|facts| facts.confirm(figure)));
                el("li").child(el("span").text(&name)).child(edit).child(confirm)
            };
            let list = el("ul.starting-figures").children(figures.iter().map(item));
            list.slot().flag("hidden", figures.is_empty());
            list
        },
    )
}

/// Goes to the input that holds `figure`.
pub fn show_figure(figure: Figure) {
    show_field(figure.path());
}
