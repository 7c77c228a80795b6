//! What the annex says, in order.

use std::rc::Rc;

use super::findings::{Detail, Findings};
use super::{assumptions, block, full_chart, half_chart, method, pair, section, verdict};
use crate::optimise::answer::Provenance;
use crate::present::findings::titles;
use crate::present::wording::{t, tr};
use crate::web::state;
use crate::web::state::store::{self, Outcome};
use crate::web::ui::{El, el, help};
use crate::web::views::cases::Basis;
use crate::web::views::cash_flow::growth;
use crate::web::views::day_by_day::period::Period;
use crate::web::views::day_by_day::{dispatch, operation};
use crate::web::views::{bills, costs, topics};

pub fn all(outcome: &Rc<Outcome>, findings: &Findings) -> [El; 10] {
    [
        heading(outcome),
        verdict::lead(outcome),
        verdict::money(),
        running_costs(outcome),
        running(outcome),
        risks(outcome, findings),
        sources(outcome),
        section(t("Method and limits")).child(method::text(outcome, verdict::basis())),
        section(t("Assumptions")).child(assumptions::list(&store::scenario())),
        verdict::for_the_vendor(),
    ]
}

fn heading(outcome: &Outcome) -> El {
    let masthead = el("div.masthead").child(el("strong").text(t("Annex: the full report")));
    el("div.report-heading").child(masthead.child(el("span").text(state::title(&outcome.scenario))))
}

fn running_costs(outcome: &Outcome) -> El {
    let answer = &outcome.answer;
    let peaks = costs::peaks_chart(outcome).map(|chart| half_chart(&chart.height(13.0)));
    section(&Basis::BestCase.title(t("Running costs")))
        .child(pair(
            [block(&Basis::BestCase.title(t("What the site pays in a year"))).child(costs::table(answer))]
                .into_iter()
                .chain(peaks),
        ))
        .child(full_chart(&costs::monthly_chart(answer).height(13.0)))
        .children(
            bills::against_actual(answer).map(|table| block(t("The real bills beside ours")).child(table)),
        )
        .children(growth::table(answer).map(|table| {
            block(&Basis::BestCase.title(t(growth::TITLE))).child(help(t(growth::ABOUT))).child(table)
        }))
}

fn running(outcome: &Outcome) -> El {
    let week = Period::default();
    let which = match outcome.scenario.grid.connected {
        true => t("The week of the highest draw from the grid without a battery."),
        false => t("The week of the highest load."),
    };
    let power = dispatch::power_chart(outcome, week).height(22.0);
    let caption = format!("{which} {}", power.caption);
    let charge = dispatch::charge_chart(outcome, week).map(|chart| full_chart(&chart.height(14.0)));
    section(&Basis::BestCase.title(t("How the site runs")))
        .child(el("div.report-block").child(operation::table(outcome)))
        .child(el("div.report-block").child(full_chart(&power.caption(caption))).children(charge))
}

fn risks(outcome: &Outcome, findings: &Findings) -> El {
    let start_if = |applies: bool, title, topic: topics::Topic| {
        applies.then(|| findings.start(title, topic, Detail::Tables))
    };
    let backup = &outcome.scenario.backup;
    // Workers take these in order, so the quickest start first.
    let has_battery = outcome.answer.size().has_battery();
    let controller =
        has_battery.then(|| findings.start(t(titles::CONTROLLER), topics::controller, Detail::Tables));
    let trip = start_if(topics::has_trips(outcome), t(titles::TRIP), topics::trip);
    let outages = findings.start(t(titles::OUTAGES), topics::outages, Detail::Tables);
    let connection =
        start_if(topics::has_weak_connection(outcome), t(titles::CONNECTION), topics::connection);
    let stop_one = start_if(topics::has_one_to_stop(outcome), t(titles::STOP_ONE), topics::stop_one);
    let alone = start_if(backup.battery_alone_hours > 0.0, t(titles::HOURS_ALONE), topics::hours_alone);
    let lasting = start_if(backup.survival_hours > 0, t(titles::LASTING), topics::lasting);
    let sensitivity = findings.start(t(titles::SENSITIVITY), topics::sensitivity, Detail::Chart);
    section(t("Risk and backup"))
        .children(connection)
        .children(controller)
        .child(sensitivity)
        .children(trip)
        .children(stop_one)
        .child(outages)
        .children(alone)
        .children(lasting)
}

fn sources(Outcome { scenario, answer, .. }: &Outcome) -> El {
    let source = |(what, from): (&str, &Provenance)| {
        let what = if from.estimated { tr!("{what} (estimate)", what) } else { what.into() };
        el("li").child(el("strong").text(format!("{what}: "))).text(from.origin.to_string())
    };
    let profiles = [
        (t("Load"), Some(&answer.load)),
        (t("Solar"), answer.solar.as_ref()),
        (t("Wind"), answer.wind.as_ref()),
    ];
    let profiles = profiles.into_iter().filter_map(|(what, from)| Some((what, from?)));
    let whose_figures = match scenario.unconfirmed().is_empty() {
        true => t(
            "Prices and equipment figures are as entered or confirmed. Meterside checks only that prices are not far from the usual.",
        ),
        false => t(
            "Some figures are still Meterside's starting ones, as the head of this annex says. The rest are as entered.",
        ),
    };
    section(t("Data sources and notes"))
        .child(
            el("ul")
                .children(profiles.map(source))
                .children(answer.notes.iter().map(|note| el("li").text(note.to_string()))),
        )
        .child(help(whose_figures))
}
