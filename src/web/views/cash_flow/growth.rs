//! The years that were worked out for a load that grows.

use crate::model::year::Year;
use crate::optimise::answer::Answer;
use crate::present::format;
use crate::present::wording::{later, t};
use crate::web::state::store;
use crate::web::ui::{self, El, help, nothing};
use crate::web::views::cases::{Basis, case_names};

pub const TITLE: &str = later("As the load changes");
pub const ABOUT: &str =
    later("Running costs at the first year's prices. The years between take a blend of these.");

pub fn card() -> El {
    ui::card(&Basis::BestCase.title(t(TITLE)))
        .class("wide")
        .on_outcome(|card, outcome| card.flag("hidden", outcome.answer.later_years.is_empty()))
        .child(help(t(ABOUT)))
        .child(store::from_outcome(|outcome| table(&outcome.answer).unwrap_or_else(nothing)))
}

/// `None` where the load stays as it is.
pub fn table(answer: &Answer) -> Option<El> {
    let numbers = std::iter::once(1).chain(answer.later_years.iter().map(|later| later.year));
    let row = |(number, (before, after)): (u32, (&Year, &Year))| {
        let (before_cost, after_cost) = (before.costs.total_cost, after.costs.total_cost);
        let money = [before_cost, after_cost, before_cost - after_cost]
            .map(|sum| format::money(&answer.currency, sum));
        [number.to_string(), format::number(before.operation.load_kwh, 0)].into_iter().chain(money)
    };
    let headings = [t("Year"), t("Load, kWh")].into_iter().chain(case_names(answer)).chain([t("Saving")]);
    (!answer.later_years.is_empty())
        .then(|| ui::table(t(TITLE), headings, numbers.zip(answer.studied_years()).map(row)))
}
