//! The measures of an investment, and where its saving comes from.

use crate::model::finance::{Appraisal, Savings};
use crate::optimise::answer::Answer;
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::findings::{against_today, rounded_range};
use crate::present::format;
use crate::present::wording::{later, plural, t, t_in, tr};
use crate::study::recommend::Recommendation;
use crate::web::ui::{self, El, el, figure, help};
use crate::web::views::advice::has_purchase;
use crate::web::views::cases::{Basis, buys_something};

type Source = (&'static str, Ink, fn(&Savings) -> f64);

const SOURCES: [Source; 6] = [
    (later("Demand"), Ink::Demand, |savings| savings.demand),
    (later("Energy"), Ink::Grid, |savings| savings.energy),
    (later("Minimum charges"), Ink::Neutral, |savings| savings.fixed),
    (later("Fuel"), Ink::Generator, |savings| savings.fuel),
    (later("Generator upkeep"), Ink::GeneratorUpkeep, |savings| savings.generator_upkeep),
    (later("Lost load"), Ink::Lost, |savings| savings.lost_load),
];

/// A purchase's money: the recommendation's, or the best case's.
#[derive(Clone)]
pub struct Investment {
    pub basis: Basis,
    pub currency: String,
    pub finance: Appraisal,
    pub buys_something: bool,
    /// With no more digits than it is known to.
    pub npv_text: String,
}

impl Investment {
    pub fn likely(advice: &Recommendation) -> Self {
        let [npv_text, ..] = rounded_range(&advice.currency, advice.range);
        let (currency, finance) = (advice.currency.clone(), advice.finance.clone());
        Self { basis: Basis::Likely, currency, finance, buys_something: has_purchase(advice), npv_text }
    }

    pub fn best_case(answer: &Answer) -> Self {
        let npv_text = format::money(&answer.currency, answer.npv);
        let (currency, finance) = (answer.currency.clone(), answer.finance.clone());
        Self { basis: Basis::BestCase, currency, finance, buys_something: buys_something(answer), npv_text }
    }

    pub fn has_loan(&self) -> bool {
        self.finance.cash_flow.iter().any(|year| year.loan != 0.0)
    }
}

pub fn figures(investment: &Investment) -> El {
    if !investment.buys_something {
        return el("p").text(t("Nothing is bought, so there is no cash flow. To see what a battery would lose, fix its size under Inputs."));
    }
    let (finance, currency) = (&investment.finance, &investment.currency);
    let life = finance.cash_flow.len().saturating_sub(1);
    let years = |years: Option<f64>| {
        years.map_or(plural!("Not in {count} year", "Not in {count} years", life), |years| {
            tr!("{years} years", years = format::number(years, 1))
        })
    };
    let break_even =
        finance.break_even_cost_per_kwh.map(|price| format!("{}/kWh", format::money(currency, price)));
    let npv_meaning = format!("{} {}", t("All savings less all costs, in today's money."), against_today());
    let measures = [
        (
            if investment.basis == Basis::Likely { t("Likely NPV") } else { t("Best-case NPV") },
            investment.npv_text.clone(),
            npv_meaning.as_str(),
        ),
        (
            t("Internal rate of return"),
            finance.irr.map_or(t_in("no such figure", "None").into(), |rate| format::percent(rate, 1)),
            if finance.irr.is_some() {
                t("The yearly interest that the money paid out earns.")
            } else {
                t("Either nothing is paid out first, or too little comes back.")
            },
        ),
        (
            t("Simple payback"),
            years(finance.simple_payback_years),
            if investment.has_loan() {
                t("Until the savings would cover the costs, with no loan.")
            } else {
                t("Until the savings have covered the costs.")
            },
        ),
        (
            t("Discounted payback"),
            years(finance.discounted_payback_years),
            t("The same, counting later money as worth less."),
        ),
        (
            t("Break-even price"),
            break_even.unwrap_or_else(|| t_in("no such figure", "None").into()),
            t("The price per kWh above which this size loses money."),
        ),
    ];
    let measure = |(label, value, meaning): (&str, String, &str)| figure(label, value).child(help(meaning));
    el("div.figures.measures").children(measures.map(measure)).children(lean_year(investment))
}

/// Whether the savings keep up with a loan's payments; `None` with no loan.
fn lean_year(investment: &Investment) -> Option<El> {
    let (finance, money) = (&investment.finance, |sum| format::money(&investment.currency, sum));
    let later = finance.cash_flow.get(1..).filter(|_| investment.has_loan())?;
    let leanest = later.iter().min_by(|a, b| a.cash.total_cmp(&b.cash))?;
    let first = finance.first_negative_cash_year.map_or(t("Never").into(), |year| tr!("Year {year}", year));
    let meaning = tr!(
        "The leanest year's cash is {cash}, after a payment of {payment}.",
        cash = money(leanest.cash),
        payment = money(-leanest.loan)
    );
    Some(figure(t("Cash first below zero"), first).child(help(meaning)))
}

fn sources(investment: &Investment) -> Vec<Source> {
    SOURCES
        .into_iter()
        .filter(|source| {
            [&investment.finance.savings, &investment.finance.lifetime_savings]
                .iter()
                .any(|savings| source.2(savings).abs() >= 0.5)
        })
        .collect()
}

/// `None` where nothing is saved or lost.
pub fn sources_chart(investment: &Investment) -> Option<Chart> {
    let sources = sources(investment);
    // A series for each source gives each bar its own colour.
    let bars = |(place, (name, ink, saving)): (usize, &Source)| {
        let mut values = vec![0.0; sources.len()];
        values[place] = saving(&investment.finance.savings);
        Series::bars(t(name), *ink, values)
    };
    let x = Domain::categories("", sources.iter().map(|source| t(source.0).into()).collect());
    let y = Axis::money(t("Saving in the first year"), &investment.currency);
    let plot = SeriesPlot::new(x, y, sources.iter().enumerate().map(bars).collect());
    let caption = t("A bar below zero is a cost that rises, such as the energy lost in charging.");
    (!sources.is_empty()).then(|| {
        Chart::series(investment.basis.title(t("Where the saving comes from")), plot)
            .caption(caption)
            .height(14.0)
    })
}

pub fn sources_table(investment: &Investment) -> El {
    let row = |name: &str, saving: fn(&Savings) -> f64| {
        let money = |savings| format::money(&investment.currency, saving(savings));
        [name.into(), money(&investment.finance.savings), money(&investment.finance.lifetime_savings)]
    };
    let rows = sources(investment)
        .into_iter()
        .map(|(name, _, saving)| row(t(name), saving))
        .chain([row(t("Total"), Savings::total)]);
    let is_taxed = investment.finance.cash_flow.iter().any(|year| year.income_tax != 0.0);
    let lifetime =
        if is_taxed { t("All years, after tax, in today's money") } else { t("All years, in today's money") };
    ui::table(t("Savings by source"), [t("Source"), t("First year"), lifetime], rows).class("totalled")
}
