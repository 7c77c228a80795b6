//! The measures of an investment, and where its saving comes from.

use crate::model::finance::Savings;
use crate::optimise::answer::Answer;
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::format;
use crate::web::state::store;
use crate::web::ui::{self, El, el, figure, help};
use crate::web::views::cases::buys_something;
use crate::web::widgets::chart::ChartView;

type Source = (&'static str, Ink, fn(&Savings) -> f64);

const SOURCES: [Source; 5] = [
    ("Demand", Ink::Demand, |savings| savings.demand),
    ("Energy", Ink::Grid, |savings| savings.energy),
    ("Minimum charges", Ink::Neutral, |savings| savings.fixed),
    ("Fuel", Ink::Generator, |savings| savings.fuel),
    ("Lost load", Ink::Lost, |savings| savings.lost_load),
];

pub fn figures(answer: &Answer) -> El {
    if !buys_something(answer) {
        return el("p").text("Nothing is bought, so there is no cash flow. To see what a battery would lose, fix its size under Inputs.");
    }
    let (finance, currency) = (&answer.finance, &answer.currency);
    let life = finance.cash_flow.len().saturating_sub(1);
    let years = |years: Option<f64>| {
        years.map_or(format!("Not in {life} years"), |years| format!("{years:.1} years"))
    };
    let break_even =
        finance.break_even_cost_per_kwh.map(|price| format!("{}/kWh", format::money(currency, price)));
    let measures = [
        (
            "Net present value",
            format::money(currency, finance.npv),
            "At best: all savings less all costs, in today's money.",
        ),
        (
            "Internal rate of return",
            finance.irr.map_or("None".into(), |rate| format::percent(rate, 1)),
            if finance.irr.is_some() {
                "The yearly interest that the money paid out earns."
            } else {
                "Either nothing is paid out first, or too little comes back."
            },
        ),
        ("Simple payback", years(finance.simple_payback_years), "Until the savings have covered the costs."),
        (
            "Discounted payback",
            years(finance.discounted_payback_years),
            "The same, counting later money as worth less.",
        ),
        (
            "Break-even price",
            break_even.unwrap_or_else(|| "None".into()),
            "The price per kWh above which this size loses money.",
        ),
    ];
    let measure = |(label, value, meaning): (&str, String, &str)| figure(label, value).child(help(meaning));
    el("div.figures.measures").children(measures.map(measure))
}

fn sources(answer: &Answer) -> Vec<Source> {
    SOURCES.into_iter().filter(|source| source.2(&answer.finance.savings).abs() >= 0.5).collect()
}

/// `None` where nothing is saved or lost.
pub fn sources_chart(answer: &Answer) -> Option<Chart> {
    let sources = sources(answer);
    // A series for each source gives each bar its own colour.
    let bars = |(place, (name, ink, saving)): (usize, &Source)| {
        let mut values = vec![0.0; sources.len()];
        values[place] = saving(&answer.finance.savings);
        Series::bars(*name, *ink, values)
    };
    let x = Domain::categories("", sources.iter().map(|source| source.0.into()).collect());
    let y = Axis::money("Saving in the first year", &answer.currency);
    let plot = SeriesPlot::new(x, y, sources.iter().enumerate().map(bars).collect());
    let caption = "A bar below zero is a cost that rises, such as the energy lost in charging.";
    (!sources.is_empty())
        .then(|| Chart::series("Where the saving comes from", plot).caption(caption).height(14.0))
}

pub fn sources_table(answer: &Answer) -> El {
    let row = |name: &str, saving: fn(&Savings) -> f64| {
        let money = |savings| format::money(&answer.currency, saving(savings));
        [name.into(), money(&answer.finance.savings), money(&answer.finance.lifetime_savings)]
    };
    let rows = sources(answer)
        .into_iter()
        .map(|(name, _, saving)| row(name, saving))
        .chain([row("Total", Savings::total)]);
    ui::table("Savings by source", ["Source", "First year", "All years, in today's money"], rows)
        .class("totalled")
}

pub fn sources_card() -> El {
    let view = ChartView::new();
    view.card()
        .child(store::from_outcome(|outcome| sources_table(&outcome.answer)))
        .on_outcome(move |_, outcome| view.show(sources_chart(&outcome.answer)))
}
