//! The parts of the report that give the recommendation. Each fills in when that arrives.

use super::{block, half_chart, pair, section};
use crate::present::estimates;
use crate::present::findings::{self, titles};
use crate::present::wording::{t, tr};
use crate::web::state::store::{self, Advised, Outcome};
use crate::web::ui::{El, Tone, callout, el, help, live, nothing};
use crate::web::views::advice::{self, has_purchase, why_none};
use crate::web::views::cash_flow::worth::{self, Investment};
use crate::web::views::{answer, cash_flow, warnings, what_if};
use crate::web::widgets::range::range_bar;

/// What `build` makes of the recommendation, once there is one.
fn once_advised(build: fn(&Advised) -> Option<El>) -> El {
    live(&store::signals().advice, move |advice| {
        advice.ready().and_then(|advised| build(advised)).unwrap_or_else(nothing)
    })
}

/// The verdict's sentence, in an element of this tag and class.
pub fn headline(tag_and_class: &str) -> El {
    el(tag_and_class).watch(&store::signals().advice, |line, advice| match advice.ready() {
        Some(advised) => {
            let (label, rest) = answer::verdict_parts(&advised.advice);
            line.set(answer::with_sizes_whole(el("span").child(label), &rest));
        }
        None => line.text(&why_none(&advice)),
    })
}

/// The verdict, the best case under it, and what a buyer must not miss.
pub fn lead(outcome: &Outcome) -> El {
    let estimate = outcome.answer.estimated().map(estimates::report_warning);
    el("section")
        .child(headline("h2.report-verdict"))
        .child(answer::with_sizes_whole(el("p.report-sentence"), &findings::best_case_of(&outcome.answer)))
        .child(once_advised(worth))
        .child(help(findings::against_today()))
        .children(what_if::wording::caution(&store::what_if()).map(|caution| callout(Tone::Warning, caution)))
        .children(estimate.map(|warning| callout(Tone::Warning, warning)))
        .children(warnings::of_best_case(outcome))
        .child(once_advised(|advised| Some(el("div.stack").children(advice::cautions(advised)))))
        .child(once_advised(|advised| {
            let ranking = findings::products(&advised.advice)?;
            Some(block(t(titles::PRODUCTS)).child(advice::products(&ranking)))
        }))
}

fn worth(Advised { advice, .. }: &Advised) -> Option<El> {
    has_purchase(advice).then(|| {
        el("div.report-worth")
            .child(range_bar(&advice.currency, advice.range))
            .child(advice::headline_figures(Some(advice)))
    })
}

/// The likely cash flow, where something is bought.
pub fn money() -> El {
    once_advised(|Advised { advice, .. }| {
        let investment = has_purchase(advice).then(|| Investment::likely(advice))?;
        let title = |title: &str| investment.basis.title(title);
        let chart = cash_flow::chart(&investment).map(|chart| half_chart(&chart.height(17.0)));
        let sources =
            block(&title(t("Where the saving comes from"))).child(worth::sources_table(&investment));
        // A symbol in every cell would crowd a table of up to fourteen columns off the page.
        let table = cash_flow::table(&Investment { currency: String::new(), ..investment.clone() });
        let by_year = match advice.currency.as_str() {
            "" => t("Year by year").into(),
            currency => tr!("Year by year, in {currency}", currency),
        };
        Some(
            section(&title(t("Cash flow")))
                .child(worth::figures(&investment))
                .child(pair(chart.into_iter().chain([sources])))
                .child(block(&title(&by_year)).class("report-long").child(table)),
        )
    })
}

/// How the likely NPV and its range were worked out.
pub fn basis() -> El {
    once_advised(|advised| Some(el("p").text(findings::basis(&advised.advice).join(" "))))
}

/// A sheet of its own, to hand over. It says nothing of what the battery is worth.
pub fn for_the_vendor() -> El {
    once_advised(|advised| {
        let brief = findings::for_the_vendor(&advised.outcome.scenario, &advised.advice)?;
        let subject = el("p").child(el("strong").text(advice::vendor_subject(advised)));
        Some(section(brief.title).class("report-vendor").child(subject).child(advice::for_the_vendor(&brief)))
    })
}
