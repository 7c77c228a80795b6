//! What the report says, in order.

use std::rc::Rc;

use super::findings::{Detail, Findings};
use super::{assumptions, block, full_chart, half_chart, method};
use crate::optimise::answer::{Answer, Provenance};
use crate::present::estimates;
use crate::present::findings::titles;
use crate::web::state;
use crate::web::state::store::Outcome;
use crate::web::ui::{El, Tone, callout, el, help};
use crate::web::views::cases::buys_something;
use crate::web::views::cash_flow::worth;
use crate::web::views::day_by_day::period::Period;
use crate::web::views::day_by_day::{dispatch, operation};
use crate::web::views::{answer, cash_flow, costs, topics};

pub fn all(outcome: &Rc<Outcome>, findings: &Findings) -> impl Iterator<Item = El> {
    let buys = buys_something(&outcome.answer);
    let sections = [
        Some(heading(outcome)),
        Some(verdict(outcome, findings)),
        Some(running_costs(outcome)),
        buys.then(|| money(&outcome.answer)),
        Some(running(outcome)),
        Some(risks(outcome, findings)),
        Some(sources(&outcome.answer)),
        Some(section("Method and limits").child(method::text(outcome))),
        Some(section("Assumptions").child(assumptions::list(&outcome.scenario))),
    ];
    sections.into_iter().flatten()
}

fn section(title: &str) -> El {
    el("section").child(el("h2").text(title))
}

fn pair(blocks: impl IntoIterator<Item = El>) -> El {
    el("div.report-pair").children(blocks)
}

fn heading(outcome: &Outcome) -> El {
    let now = js_sys::Date::new_0();
    let month = crate::base::calendar::MONTH_NAMES[now.get_month() as usize % 12];
    let made = format!(
        "Meterside {}, {} {month} {}",
        env!("CARGO_PKG_VERSION"),
        now.get_date(),
        now.get_full_year()
    );
    el("div.report-heading")
        .child(el("p").child(el("strong").text("Battery study")).child(el("span").text(made)))
        .child(el("h1").text(state::title(&outcome.scenario)))
}

fn verdict(outcome: &Rc<Outcome>, findings: &Findings) -> El {
    let ([headline, sentence], answer) = (answer::in_words(outcome), &outcome.answer);
    let estimate = answer.estimated().map(estimates::report_warning);
    let buys = buys_something(answer);
    let at_best = "These figures are at best: they assume that the battery knows the year's load, sunshine and outages \
                   in advance.";
    el("section")
        .child(el("h2.report-verdict").text(headline))
        .child(el("p.report-sentence").text(sentence))
        .children(
            estimate
                .into_iter()
                .chain(answer.warnings.iter().map(ToString::to_string))
                .map(|warning| callout(Tone::Warning, warning)),
        )
        .children(buys.then(|| worth::figures(answer)))
        .children(buys.then(|| el("p").text(at_best)))
        .children(
            answer
                .size()
                .has_battery()
                .then(|| findings.start(titles::CONTROLLER, topics::controller, Detail::Tables)),
        )
}

fn running_costs(outcome: &Outcome) -> El {
    let answer = &outcome.answer;
    let peaks = costs::peaks_chart(outcome).map(|chart| half_chart(&chart.height(13.0)));
    section("Running costs")
        .child(pair(
            [block("What the site pays in a year").child(costs::table(answer))].into_iter().chain(peaks),
        ))
        .child(full_chart(&costs::monthly_chart(answer).height(13.0)))
}

fn money(answer: &Answer) -> El {
    let chart = cash_flow::chart(answer).map(|chart| half_chart(&chart.height(17.0)));
    // A symbol in every cell would crowd a table of up to fourteen columns off the page.
    let table = cash_flow::table(&Answer { currency: String::new(), ..answer.clone() });
    let unit = if answer.currency.is_empty() { String::new() } else { format!(" ({})", answer.currency) };
    section("Cash flow")
        .child(pair(
            chart
                .into_iter()
                .chain([block("Where the saving comes from").child(worth::sources_table(answer))]),
        ))
        .child(block(&format!("Year by year{unit}")).class("report-long").child(table))
}

fn running(outcome: &Outcome) -> El {
    let week = Period::default();
    let which = if outcome.scenario.grid.connected { "draw from the grid without a battery" } else { "load" };
    let power = dispatch::power_chart(outcome, week).height(22.0);
    let caption = format!("The week of the highest {which}. {}", power.caption);
    let charge = dispatch::charge_chart(outcome, week).map(|chart| full_chart(&chart.height(14.0)));
    section("How the site runs")
        .child(el("div.report-block").child(operation::table(outcome)))
        .child(el("div.report-block").child(full_chart(&power.caption(caption))).children(charge))
}

fn risks(outcome: &Outcome, findings: &Findings) -> El {
    let trips = outcome.answer.shortfall.is_some();
    // Workers take these in order, so the quickest start first.
    let trip = trips.then(|| findings.start(titles::TRIP, topics::trip, Detail::Tables));
    let outages = findings.start(titles::OUTAGES, topics::outages, Detail::Tables);
    let stop_one = trips.then(|| findings.start(titles::STOP_ONE, topics::stop_one, Detail::Tables));
    let sensitivity = findings.start(titles::SENSITIVITY, topics::sensitivity, Detail::Chart);
    section("Risk and backup").child(sensitivity).children(trip).children(stop_one).child(outages)
}

fn sources(answer: &Answer) -> El {
    let source = |(what, from): (&str, &Provenance)| {
        let mark = if from.estimated { " (estimate)" } else { "" };
        el("li").child(el("strong").text(format!("{what}{mark}: "))).text(from.origin.to_string())
    };
    let profiles =
        [("Load", &answer.load)].into_iter().chain(answer.solar.as_ref().map(|solar| ("Solar", solar)));
    section("Data sources and notes")
        .child(el("ul").children(profiles.map(source)).children(answer.notes.iter().map(|note| el("li").text(note.to_string()))))
        .child(help("Prices and equipment figures are as entered. Meterside does not check them against any outside source."))
}
