//! The project's money year by year: as a chart, a table and CSV.

pub mod growth;
pub mod worth;

use worth::Investment;

use super::advice::while_advised;
use super::cases::Basis;
use crate::base::safe_csv::{Cell, CsvWriter};
use crate::model::finance::{Appraisal, CashFlow};
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::format;
use crate::present::wording::{later, t};
use crate::web::state::registry::{Page, View};
use crate::web::ui::{self, El, Signal, button, el, help, keyed};
use crate::web::widgets::chart::ChartView;

/// A heading, a name for CSV, and the value.
type Column = (&'static str, &'static str, fn(&CashFlow) -> f64);

/// Spreadsheets may read the other columns by their place.
const LAST_IN_CSV: [&str; 4] = ["generator_upkeep_saving", "salvage", "loan", "income_tax"];
const ITEMS: [Column; 13] = [
    (later("Purchase"), "capital", |year| year.capital),
    (later("Grant and tax credit"), "incentives", |year| year.incentives),
    (later("Bill saving"), "bill_saving", |year| year.bill_saving),
    (later("Fuel saving"), "fuel_saving", |year| year.fuel_saving),
    (later("Generator upkeep saved"), "generator_upkeep_saving", |year| year.generator_upkeep_saving),
    (later("Lost load avoided"), "lost_load_saving", |year| year.lost_load_saving),
    (later("Upkeep"), "upkeep", |year| year.upkeep),
    (later("Wear"), "wear", |year| year.wear),
    (later("Making up fade"), "fade", |year| year.fade),
    (later("Replacement"), "replacement", |year| year.replacement),
    (later("Salvage"), "salvage", |year| year.salvage),
    (later("Loan"), "loan", |year| year.loan),
    (later("Income tax"), "income_tax", |year| year.income_tax),
];
/// Shown only where lost load sets it apart from the net.
const CASH: Column = (later("Cash"), "cash", |year| year.cash);
const DEDUCTIONS: [Column; 2] = [
    (later("Interest"), "interest", |year| year.interest),
    (later("Depreciation"), "depreciation", |year| year.depreciation),
];
const TOTALS: [Column; 4] = [
    (later("Net"), "net", |year| year.net),
    (later("Running total"), "cumulative", |year| year.cumulative),
    (later("Net in today's money"), "discounted", |year| year.discounted),
    (later("Running total in today's money"), "cumulative_discounted", |year| year.cumulative_discounted),
];

thread_local!(static SHOWN: Signal<Basis> = Signal::default());

pub fn install(page: &mut Page) {
    page.card(View::FINANCE, 10, chooser);
    page.card(View::FINANCE, 20, || keyed(&SHOWN.with(Signal::clone), |basis| *basis, |&basis| cards(basis)));
    page.card(View::FINANCE, 30, growth::card);
}

fn chooser() -> El {
    let choice = |(name, basis): (&str, Basis)| {
        button(name, move || SHOWN.with(|shown| shown.set(basis)))
            .watch(&SHOWN.with(Signal::clone), move |button, shown| {
                button.attr("aria-pressed", &(shown == basis).to_string())
            })
    };
    let choices =
        [(t("As recommended"), Basis::Likely), (t("In the best case"), Basis::BestCase)].map(choice);
    let either =
        el("div.either").attr("role", "group").attr("aria-label", t("Whose cash flow")).children(choices);
    el("div.row.wide").child(either)
}

fn cards(basis: Basis) -> El {
    let (cash, sources) = (ChartView::new(), ChartView::new());
    let [figures, by_source, by_year] = [(); 3].map(|()| el("div.contents"));
    let [figures_slot, by_source_slot, by_year_slot] = [&figures, &by_source, &by_year].map(El::slot);
    let years_card = ui::card(&basis.title(t("Cash flow, year by year")))
        .class("wide")
        .child(help(t("Year 0 is the day of purchase. Everything else falls at the end of its year.")))
        .child(by_year);
    let years_slot = years_card.slot();
    let cards = el("div.cash-cards.wide")
        .child(ui::card(&basis.title(t("What the investment returns"))).class("wide").child(figures))
        .child(cash.card())
        .child(sources.card().child(by_source))
        .child(years_card);
    let show = move |investment: Investment| {
        figures_slot.set(worth::figures(&investment));
        cash.show(chart(&investment));
        sources.show(worth::sources_chart(&investment));
        by_source_slot.set(worth::sources_table(&investment));
        by_year_slot.set(table(&investment));
        years_slot.flag("hidden", !investment.buys_something);
    };
    match basis {
        Basis::Likely => {
            while_advised(cards.on_advice(move |_, advised| show(Investment::likely(&advised.advice))))
                .class("wide")
        }
        Basis::BestCase => cards.on_outcome(move |_, outcome| show(Investment::best_case(&outcome.answer))),
    }
}

/// `None` where nothing is bought.
pub fn chart(investment: &Investment) -> Option<Chart> {
    let years = &investment.finance.cash_flow;
    let column = |value: fn(&CashFlow) -> f64| years.iter().map(value).collect();
    let series = vec![
        Series::bars(t("The year's net cash"), Ink::Battery, column(|year| year.net)),
        Series::line(t("Running total"), Ink::Load, column(|year| year.cumulative)),
        Series::dashed(t("In today's money"), Ink::Grid, column(|year| year.cumulative_discounted)),
    ];
    let x = Domain::categories(t("Year"), years.iter().map(|year| year.year.to_string()).collect());
    let plot = SeriesPlot::new(x, Axis::money(t("Cash"), &investment.currency), series);
    let caption = match investment.has_loan() {
        true => t("Your own cash, after the loan's payments. The dashed line ends at the net present value."),
        false => t(
            "It has paid for itself where a line rises through zero. The dashed line ends at the net present value.",
        ),
    };
    let title = investment.basis.title(t("Cash over the years"));
    investment.buys_something.then(|| Chart::series(title, plot).caption(caption).height(27.0))
}

/// Items that are zero in every year are left out.
pub fn table(investment: &Investment) -> El {
    let years = &investment.finance.cash_flow;
    let is_used = |column: &Column| years.iter().any(|year| column.2(year).abs() >= 0.5);
    let cash = years.iter().any(|year| (year.net - year.cash).abs() >= 0.5).then_some(CASH);
    let columns: Vec<Column> = ITEMS.into_iter().filter(is_used).chain(cash).chain(TOTALS).collect();
    let money =
        |value: f64| if value == 0.0 { "–".into() } else { format::money(&investment.currency, value) };
    let row = |year: &CashFlow| -> Vec<String> {
        [year.year.to_string()]
            .into_iter()
            .chain(columns.iter().map(|column| money(column.2(year))))
            .collect()
    };
    ui::table(
        t("Cash flow"),
        [t("Year")].into_iter().chain(columns.iter().map(|column| t(column.0))),
        years.iter().map(row),
    )
}

pub fn csv(finance: &Appraisal) -> String {
    let (last, items): (Vec<_>, Vec<_>) =
        ITEMS.into_iter().partition(|column| LAST_IN_CSV.contains(&column.1));
    let columns = || items.iter().chain(&TOTALS).chain(&last).chain([&CASH]).chain(&DEDUCTIONS);
    let mut csv = CsvWriter::new(["year"].into_iter().chain(columns().map(|column| column.1)));
    for year in &finance.cash_flow {
        let amounts = columns().map(|column| Cell::Number(column.2(year), 2));
        csv.row([Cell::Number(year.year.into(), 0)].into_iter().chain(amounts));
    }
    csv.finish()
}
