//! The utility's bill, month by month and line by line, to hold against the paper one.

use std::ops::Range;

use super::cases::{Basis, cases, cases_in_sentence};
use super::costs;
use crate::base::calendar::MONTH_NAMES;
use crate::base::safe_csv::{Cell, CsvWriter};
use crate::model::tariff::actual::{ActualBills, Compared};
use crate::model::tariff::bill::{Kind, Line, MonthBill};
use crate::optimise::answer::Answer;
use crate::present::format;
use crate::present::wording::language::in_english;
use crate::present::wording::{month_title, t, t_in, tr};
use crate::web::inputs::tariff::{actual_bills, wording};
use crate::web::state::registry::{Page, View};
use crate::web::state::store;
use crate::web::ui::{self, El, Signal, el, help, live, select};
use crate::web::widgets::chart::outcome_card;

thread_local!(static MONTH: Signal<usize> = Signal::default());

pub fn install(page: &mut Page) {
    page.card(View::COSTS, 10, costs::monthly_card);
    page.card(View::COSTS, 11, || outcome_card(costs::peaks_chart));
    page.card(View::COSTS, 20, summary_card);
    page.card(View::COSTS, 21, itemised_card);
}

/// A card that is hidden for a site with no grid.
fn card(title: &str) -> El {
    ui::card(&Basis::BestCase.title(title))
        .class("wide")
        .on_outcome(|card, outcome| card.flag("hidden", !outcome.scenario.grid.connected))
}

fn summary_card() -> El {
    card(t("The utility bill, month by month"))
        .child(store::from_outcome(|outcome| {
            el("div.stack").child(table(&outcome.answer)).children(credit_lost(&outcome.answer))
        }))
        .child(actual_bills::folded())
}

fn credit_lost(answer: &Answer) -> Option<El> {
    let losing = cases_in_sentence(answer).into_iter().filter(|(_, year)| year.bill.credit_lost >= 0.5);
    let lost: Vec<_> =
        losing.map(|(case, year)| (format::money(&answer.currency, year.bill.credit_lost), case)).collect();
    let sentence = match &lost[..] {
        [(sum, case)] => tr!("Net-metering credit that is never used, in a year: {sum} {case}.", sum, case),
        [(sum, case), (other_sum, other_case)] => tr!(
            "Net-metering credit that is never used, in a year: {sum} {case}, and {other_sum} {other_case}.",
            sum,
            case,
            other_sum,
            other_case
        ),
        _ => return None,
    };
    Some(el("p").text(sentence))
}

/// The real bills beside ours; `None` where none is given.
pub fn against_actual(answer: &Answer) -> Option<El> {
    let ActualBills { months, total } = answer.actual_bills.as_ref()?;
    let row = |name: &str, bill: Compared| {
        let money = |sum| format::money(&answer.currency, sum);
        [
            name.into(),
            money(bill.actual),
            money(bill.modelled),
            actual_bills::difference(&answer.currency, bill),
        ]
    };
    let rows = months.iter().map(|given| row(&month_title(given.month as usize - 1), given.bill));
    Some(
        ui::table(
            t("Real bills beside ours"),
            actual_bills::HEADINGS.map(t),
            rows.chain([row(t("Total"), *total)]),
        )
        .class("totalled"),
    )
}

/// Each month's total, energy and peak, without the project and with it.
pub fn table(answer: &Answer) -> El {
    let cases = cases_in_sentence(answer);
    let row = |name: &str, months: Range<usize>| -> Vec<String> {
        let bills = || cases.iter().map(|(_, year)| year.bill.months.get(months.clone()).unwrap_or_default());
        let mut money: Vec<f64> = bills().map(|bills| bills.iter().map(MonthBill::total).sum()).collect();
        if let [before, after] = money[..] {
            money.push(before - after);
        }
        let money = money.into_iter().map(|amount| format::money(&answer.currency, amount));
        let kwh = bills().map(|bills| format::number(bills.iter().map(|bill| bill.imported_kwh).sum(), 0));
        let kw =
            bills().map(|bills| format::quantity(bills.iter().map(|bill| bill.peak_kw).fold(0.0, f64::max)));
        [name.into()].into_iter().chain(money).chain(kwh).chain(kw).collect()
    };
    let each_case = |heading: fn(&str) -> String| cases.iter().map(move |(case, _)| heading(case));
    let saving = (cases.len() > 1).then(|| t("Saving").into());
    let headings =
        [t("Month").into()].into_iter().chain(each_case(|case| tr!("Bill {case}", case))).chain(saving);
    let headings = headings
        .chain(each_case(|case| tr!("kWh {case}", case)))
        .chain(each_case(|case| tr!("Peak kW {case}", case)));
    let months = (0..12).map(|month| row(&month_title(month), month..month + 1));
    ui::table(t("Utility bills"), headings, months.chain([row(t("Year"), 0..12)])).class("totalled")
}

fn itemised_card() -> El {
    let month = MONTH.with(Signal::clone);
    let choice = select(t("Month"), (0..12).map(month_title), month.get(), |month| {
        MONTH.with(|chosen| chosen.set(month))
    });
    let bills = live(&month, |month| store::from_outcome(move |outcome| itemised(&outcome.answer, month)));
    let name = el("p.muted").on_outcome(|line, outcome| {
        line.text(outcome.scenario.tariff.as_ref().map_or("", |tariff| &tariff.name));
    });
    card(t("One month's bill, line by line"))
        .child(help(t("Hold this against a real bill. Any rider or tax that it lacks can be added under Inputs, Tariff.")))
        .child(el("div.row").child(choice).child(name))
        .child(bills)
}

fn itemised(answer: &Answer, month: usize) -> El {
    let tables = cases(answer).into_iter().filter_map(|(case, year)| {
        let bill = year.bill.months.get(month)?;
        let total = [
            t("Total").into(),
            String::new(),
            String::new(),
            format::money_to(&answer.currency, bill.total(), 2),
        ];
        let rows = bill.lines.iter().map(|line| line_cells(line, &answer.currency)).chain([total]);
        let caption = format!("{}: {case}", month_title(month));
        let table =
            ui::table(&caption, [t_in("bill", "Charge"), t("Quantity"), t("Price"), t("Amount")], rows)
                .class("totalled");
        Some(el("div.stack").child(el("h3").text(case)).child(table))
    });
    el("div.itemised").children(tables)
}

fn unit(line: &Line) -> &'static str {
    match line.kind {
        Kind::Demand if line.in_kva => "kVA",
        Kind::Demand => "kW",
        _ => "kWh",
    }
}

fn line_cells(line: &Line, currency: &str) -> [String; 4] {
    let raised = line.measured_kw.map(|kw| {
        let (name, peak, unit) = (&line.name, format::quantity(kw), unit(line));
        tr!("{name} (peak {peak} {unit}, raised by a minimum or ratchet)", name, peak, unit)
    });
    let decimals = usize::from(line.kind == Kind::Demand);
    [
        raised.unwrap_or_else(|| line.name.to_string()),
        line.quantity
            .map(|quantity| format!("{} {}", format::number(quantity, decimals), unit(line)))
            .unwrap_or_default(),
        line.price.map(|price| wording::price(currency, price)).unwrap_or_default(),
        format::money_to(currency, line.amount, 2),
    ]
}

/// Every line of every bill.
pub fn csv(answer: &Answer) -> String {
    in_english(|| write_csv(answer))
}

fn write_csv(answer: &Answer) -> String {
    let mut csv = CsvWriter::new([
        "case",
        "month",
        "kind",
        "charge",
        "quantity",
        "unit",
        "price",
        "amount",
        "measured_kw",
    ]);
    let number =
        |value: Option<f64>, decimals| value.map_or(Cell::text(""), |value| Cell::Number(value, decimals));
    for (case, year) in cases(answer) {
        for (month, bill) in MONTH_NAMES.into_iter().zip(&year.bill.months) {
            for line in &bill.lines {
                let kind = ["energy", "demand", "fixed", "export"][line.kind as usize];
                csv.row([case, month, kind, &line.name.to_string()].map(Cell::text).into_iter().chain([
                    number(line.quantity, 3),
                    Cell::text(line.quantity.map_or("", |_| unit(line))),
                    number(line.price, 6),
                    Cell::Number(line.amount, 2),
                    number(line.measured_kw, 3),
                ]));
            }
        }
    }
    csv.finish()
}
