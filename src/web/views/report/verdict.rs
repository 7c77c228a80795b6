//! The parts of the report that give the recommendation. Each fills in when that arrives.

use super::{block, half_chart, pair, section};
use crate::present::estimates;
use crate::present::findings::{self, titles};
use crate::web::state::store::{self, Advised, Outcome};
use crate::web::ui::{El, Tone, callout, el, live, nothing};
use crate::web::views::advice::{self, has_purchase, why_none};
use crate::web::views::cash_flow::worth::{self, Investment};
use crate::web::views::{answer, cash_flow};
use crate::web::widgets::range::range_bar;

/// What `build` makes of the recommendation, once there is one.
fn once_advised(build: fn(&Advised) -> Option<El>) -> El {
    live(&store::signals().advice, move |advice| {
        advice.ready().and_then(|advised| build(advised)).unwrap_or_else(nothing)
    })
}

/// The verdict, the best case under it, and what a buyer must not miss.
pub fn lead(outcome: &Outcome) -> El {
    let headline =
        el("h2.report-verdict").watch(&store::signals().advice, |line, advice| match advice.ready() {
            Some(advised) => {
                let (label, rest) = answer::verdict_parts(&advised.advice);
                line.set(el("span").child(label).text(rest));
            }
            None => line.text(&why_none(&advice)),
        });
    let estimate = outcome.answer.estimated().map(estimates::report_warning);
    el("section")
        .child(headline)
        .child(el("p.report-sentence").text(findings::best_case_of(&outcome.answer)))
        .child(once_advised(worth))
        .children(estimate.map(|warning| callout(Tone::Warning, warning)))
        .children(answer::warnings(&outcome.answer))
        .child(once_advised(|advised| Some(el("div.stack").children(advice::cautions(&advised.advice)))))
        .child(once_advised(|advised| {
            let ranking = findings::products(&advised.advice)?;
            Some(block(titles::PRODUCTS).child(advice::products(&ranking)))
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
        let sources = block(&title("Where the saving comes from")).child(worth::sources_table(&investment));
        // A symbol in every cell would crowd a table of up to fourteen columns off the page.
        let table = cash_flow::table(&Investment { currency: String::new(), ..investment.clone() });
        let unit =
            if advice.currency.is_empty() { String::new() } else { format!(", in {}", advice.currency) };
        Some(
            section(&title("Cash flow"))
                .child(worth::figures(&investment))
                .child(pair(chart.into_iter().chain([sources])))
                .child(block(&title(&format!("Year by year{unit}"))).class("report-long").child(table)),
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
