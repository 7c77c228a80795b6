//! What the year costs and how the site runs, with and without the battery.

pub mod costs;
mod day_by_day;
pub mod dispatch;
pub mod operation;
pub mod period;

use super::chart::outcome_card;
use super::registry::{Page, View};
use super::store::from_outcome;
use super::ui::{El, card, el, help};
use crate::model::year::Year;
use crate::optimise::answer::Answer;

pub fn install(page: &mut Page) {
    let monthly_costs = || outcome_card(|outcome| costs::monthly_chart(&outcome.answer));
    page.card(View::SUMMARY, 20, yearly_costs);
    page.card(View::SUMMARY, 21, monthly_costs);
    page.card(View::COSTS, 10, monthly_costs);
    page.card(View::COSTS, 11, || outcome_card(costs::peaks_chart));
    page.card(View::OPERATION, 10, day_by_day::map_card);
    page.card(View::OPERATION, 11, day_by_day::dispatch_card);
    page.card(View::OPERATION, 20, || {
        card("The year's operation")
            .class("wide")
            .class("operation")
            .child(from_outcome(|outcome| operation::table(outcome)))
    });
    page.card(View::PRESENT, 50, || outcome_card(|outcome| costs::yearly_chart(&outcome.answer)));
}

fn yearly_costs() -> El {
    card("What the site pays in a year")
        .child(help("Running costs in the first year, rounded, before the battery's price."))
        .child(from_outcome(|outcome| costs::table(&outcome.answer)))
        .child(el("p").on_outcome(|line, outcome| line.text(&costs::saving_in_words(&outcome.answer))))
}

/// The names of the year before the purchase and of the year after it.
fn case_names(answer: &Answer) -> [&'static str; 2] {
    match (answer.size().has_battery(), answer.size().added_solar_kw > 0.0) {
        (true, true) => ["As today", "With battery and solar"],
        (false, true) => ["As today", "With more solar"],
        (_, false) => ["Without battery", "With battery"],
    }
}

pub fn buys_something(answer: &Answer) -> bool {
    answer.size().has_battery() || answer.size().added_solar_kw > 0.0
}

/// The years worth showing, by name: only today's if nothing is bought.
pub fn cases(answer: &Answer) -> Vec<(&'static str, &Year)> {
    let both = case_names(answer).into_iter().zip([&answer.without_battery, &answer.with_battery]);
    both.take(1 + usize::from(buys_something(answer))).collect()
}
