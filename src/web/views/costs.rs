//! Costs by kind, for the year and by month, and the monthly peaks behind the demand charges.

use super::cases::{Basis, cases};
use crate::model::year::Costs;
use crate::optimise::answer::Answer;
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::format;
use crate::present::wording::{later, t, tr};
use crate::web::state::store::Outcome;
use crate::web::ui::{self, El};
use crate::web::widgets::chart::outcome_card;

struct Kind {
    name: &'static str,
    /// What is said where it gives most of the saving.
    saves_most: &'static str,
    ink: Ink,
    cost: fn(&Costs) -> f64,
}

const KINDS: [Kind; 7] = [
    Kind {
        name: later("Fixed charges"),
        saves_most: later("The largest part of that is from fixed charges."),
        ink: Ink::Neutral,
        cost: |costs| costs.fixed_cost,
    },
    Kind {
        name: later("Energy charges"),
        saves_most: later("The largest part of that is from energy charges."),
        ink: Ink::Grid,
        cost: |costs| costs.energy_cost,
    },
    Kind {
        name: later("Demand charges"),
        saves_most: later("The largest part of that is from demand charges."),
        ink: Ink::Demand,
        cost: |costs| costs.demand_cost,
    },
    Kind {
        name: later("Generator fuel"),
        saves_most: later("The largest part of that is from generator fuel."),
        ink: Ink::Generator,
        cost: |costs| costs.fuel_cost,
    },
    Kind {
        name: later("Generator upkeep"),
        saves_most: later("The largest part of that is from generator upkeep."),
        ink: Ink::GeneratorUpkeep,
        cost: |costs| costs.generator_upkeep_cost,
    },
    Kind {
        name: later("Lost load"),
        saves_most: later("The largest part of that is from lost load."),
        ink: Ink::Lost,
        cost: |costs| costs.lost_load_cost,
    },
    Kind {
        name: later("Export credit"),
        saves_most: later("The largest part of that is from export credit."),
        ink: Ink::Export,
        cost: |costs| -costs.export_credit,
    },
];

/// The kinds that this site has.
fn kinds(answer: &Answer) -> impl Iterator<Item = &Kind> {
    let months = || answer.without_battery.months.iter().chain(&answer.with_battery.months);
    KINDS.iter().filter(move |kind| months().any(|month| (kind.cost)(month).abs() >= 0.005))
}

pub fn table(answer: &Answer) -> El {
    let cases = cases(answer);
    let row = |name: &str, cost: fn(&Costs) -> f64| {
        let mut values: Vec<_> = cases.iter().map(|(_, year)| cost(&year.costs)).collect();
        if let [before, after] = values[..] {
            values.push(before - after);
        }
        [name.to_owned()]
            .into_iter()
            .chain(values.into_iter().map(|value| format::money(&answer.currency, value)))
    };
    let rows = kinds(answer)
        .map(|kind| row(t(kind.name), kind.cost))
        .chain([row(t("Total"), |costs| costs.total_cost)]);
    let headings = [t("Cost")].into_iter().chain(cases.iter().map(|case| case.0));
    ui::table(t("Yearly costs"), headings.chain((cases.len() > 1).then_some(t("Saving"))), rows)
        .class("totalled")
}

/// Empty unless costs fall.
pub fn saving_in_words(answer: &Answer) -> String {
    let (before, after) = (&answer.without_battery.costs, &answer.with_battery.costs);
    let saving = |kind: &Kind| (kind.cost)(before) - (kind.cost)(after);
    let total = before.total_cost - after.total_cost;
    match kinds(answer).max_by(|a, b| saving(a).total_cmp(&saving(b))) {
        Some(kind) if total >= 0.5 && before.total_cost >= total => {
            let share = format::percent(total / before.total_cost, 1);
            format!("{} {}", tr!("Running costs fall by {share}.", share), t(kind.saves_most))
        }
        _ => String::new(),
    }
}

pub fn monthly_card() -> El {
    outcome_card(|outcome| monthly_chart(&outcome.answer))
}

/// The paper's figure 4.
pub fn monthly_chart(answer: &Answer) -> Chart {
    let cases = cases(answer);
    let mut series = Vec::new();
    for (index, (case, year)) in cases.iter().enumerate() {
        for kind in kinds(answer) {
            let bars = Series::bars(t(kind.name), kind.ink, year.months.iter().map(kind.cost).collect())
                .stack(*case);
            series.push(if index + 1 < cases.len() { bars.faded() } else { bars });
        }
    }
    let plot = SeriesPlot::new(Domain::months(), Axis::money(t("Cost"), &answer.currency), series);
    let has_demand = kinds(answer).any(|kind| kind.ink == Ink::Demand);
    let caption =
        if has_demand { t("Demand charges are set by the month's highest draw from the grid.") } else { "" };
    Chart::series(Basis::BestCase.title(t("Monthly costs by kind")), plot).caption(caption)
}

/// `None` for a site with no grid.
pub fn peaks_chart(outcome: &Outcome) -> Option<Chart> {
    let bars =
        cases(&outcome.answer).into_iter().zip([Ink::Neutral, Ink::Battery]).map(|((case, year), ink)| {
            Series::bars(case, ink, year.bill.months.iter().map(|month| month.peak_kw).collect()).stack(case)
        });
    let plot = SeriesPlot::new(Domain::months(), Axis::new(t("Peak"), "kW"), bars.collect());
    let chart = Chart::series(Basis::BestCase.title(t("Monthly peaks")), plot)
        .caption(t("The most power drawn from the grid in each month."));
    outcome.scenario.grid.connected.then_some(chart)
}
