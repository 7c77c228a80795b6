//! The project's money year by year: as a chart, a table and CSV.

pub mod worth;

use super::cases::buys_something;
use crate::base::safe_csv::{Cell, CsvWriter};
use crate::model::finance::CashFlow;
use crate::optimise::answer::Answer;
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::format;
use crate::web::state::registry::{Page, View};
use crate::web::state::store;
use crate::web::ui::{self, El, help};
use crate::web::widgets::chart::outcome_card;

/// A heading, a name for CSV, and the value.
type Column = (&'static str, &'static str, fn(&CashFlow) -> f64);

const ITEMS: [Column; 9] = [
    ("Purchase", "capital", |year| year.capital),
    ("Grant and tax credit", "incentives", |year| year.incentives),
    ("Bill saving", "bill_saving", |year| year.bill_saving),
    ("Fuel saving", "fuel_saving", |year| year.fuel_saving),
    ("Lost load avoided", "lost_load_saving", |year| year.lost_load_saving),
    ("Upkeep", "upkeep", |year| year.upkeep),
    ("Wear", "wear", |year| year.wear),
    ("Making up fade", "fade", |year| year.fade),
    ("Replacement", "replacement", |year| year.replacement),
];
const TOTALS: [Column; 4] = [
    ("Net", "net", |year| year.net),
    ("Running total", "cumulative", |year| year.cumulative),
    ("Net in today's money", "discounted", |year| year.discounted),
    ("Running total in today's money", "cumulative_discounted", |year| year.cumulative_discounted),
];

pub fn install(page: &mut Page) {
    page.card(View::FINANCE, 10, || {
        let figures = store::from_outcome(|outcome| worth::figures(&outcome.answer));
        ui::card("What the investment returns").class("wide").child(figures)
    });
    page.card(View::FINANCE, 20, || outcome_card(|outcome| chart(&outcome.answer)));
    page.card(View::FINANCE, 21, worth::sources_card);
    page.card(View::FINANCE, 30, card);
}

/// `None` where nothing is bought.
pub fn chart(answer: &Answer) -> Option<Chart> {
    let years = &answer.finance.cash_flow;
    let column = |value: fn(&CashFlow) -> f64| years.iter().map(value).collect();
    let series = vec![
        Series::bars("The year's net cash", Ink::Battery, column(|year| year.net)),
        Series::line("Running total", Ink::Load, column(|year| year.cumulative)),
        Series::dashed("In today's money", Ink::Grid, column(|year| year.cumulative_discounted)),
    ];
    let x = Domain::categories("Year", years.iter().map(|year| year.year.to_string()).collect());
    let plot = SeriesPlot::new(x, Axis::money("Cash", &answer.currency), series);
    let caption = "It has paid for itself where a line rises through zero. The dashed line ends at the net present value.";
    buys_something(answer).then(|| Chart::series("Cash over the years", plot).caption(caption).height(27.0))
}

fn card() -> El {
    ui::card("Cash flow, year by year")
        .class("wide")
        .child(help("Year 0 is the day of purchase. Everything else falls at the end of its year."))
        .child(store::from_outcome(|outcome| table(&outcome.answer)))
        .on_outcome(|card, outcome| card.flag("hidden", !buys_something(&outcome.answer)))
}

/// Items that are zero in every year are left out.
pub fn table(answer: &Answer) -> El {
    let years = &answer.finance.cash_flow;
    let is_used = |column: &Column| years.iter().any(|year| column.2(year).abs() >= 0.5);
    let columns: Vec<Column> = ITEMS.into_iter().filter(is_used).chain(TOTALS).collect();
    let money = |value: f64| if value == 0.0 { "–".into() } else { format::money(&answer.currency, value) };
    let row = |year: &CashFlow| -> Vec<String> {
        [year.year.to_string()]
            .into_iter()
            .chain(columns.iter().map(|column| money(column.2(year))))
            .collect()
    };
    ui::table(
        "Cash flow",
        ["Year"].into_iter().chain(columns.iter().map(|column| column.0)),
        years.iter().map(row),
    )
}

pub fn csv(answer: &Answer) -> String {
    let columns = || ITEMS.into_iter().chain(TOTALS);
    let mut csv = CsvWriter::new(["year"].into_iter().chain(columns().map(|column| column.1)));
    for year in &answer.finance.cash_flow {
        let amounts = columns().map(|column| Cell::Number(column.2(year), 2));
        csv.row([Cell::Number(year.year.into(), 0)].into_iter().chain(amounts));
    }
    csv.finish()
}
