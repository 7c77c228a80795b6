//! The sheet of every line of the best case's bills, without the purchase and with it.

use super::purchase::{best_case_title, case_names};
use super::sheet::{Content, Sheet, Unit};
use super::term::Term;
use crate::model::tariff::bill::{Kind, Line, MonthBill};
use crate::optimise::answer::Answer;
use crate::present::format::quantity;
use crate::present::wording::{month_title, t, tr};

const WIDTHS: [f64; 3] = [12.0, 40.0, 7.0];
const CHARGE: u16 = 1;
const UNIT: u16 = 2;
/// Where each case's quantity, price and amount start.
const CASES: [u16; 2] = [3, 6];
const AMOUNT: u16 = 2;
const SAVING: u16 = 9;

/// One charge in both cases. Either may lack it.
type Pair<'a> = [Option<&'a Line>; 2];

/// Also gives each month's two totals, as another sheet refers to them.
pub fn sheet(title: String, best_case: &Answer) -> (Sheet, Vec<[Term; 2]>) {
    let mut sheet = Sheet::new(title);
    sheet.widths = WIDTHS.into();
    sheet.line(Content::Title(best_case_title(t("The utility bill, line by line"))));
    sheet.paragraph(t("Where a price varies within a line, its mean is shown. Taxes and other lump sums are Meterside's own figures."));
    for (column, name) in CASES.into_iter().zip(case_names(best_case)) {
        sheet.put(column, Content::Band(name.into(), AMOUNT + 1));
    }
    sheet.next_row();
    let each_case = [t("Quantity"), t("Price"), t("Amount")];
    sheet.headings(
        [[t("Month"), t("Charge on the bill"), t("Unit")], each_case, each_case]
            .concat()
            .into_iter()
            .chain([t("Saving")]),
    );
    sheet.freeze(CHARGE + 1);
    let bills = best_case.without_battery.bill.months.iter().zip(&best_case.with_battery.bill.months);
    let totals =
        bills.enumerate().map(|(index, (before, after))| month(&mut sheet, index, before, after)).collect();
    (sheet, totals)
}

fn month(sheet: &mut Sheet, month: usize, before: &MonthBill, after: &MonthBill) -> [Term; 2] {
    let first = sheet.row;
    for pair in pairs(before, after) {
        sheet.text(0, month_title(month));
        charge(sheet, pair);
        sheet.next_row();
    }
    sheet.mark_total();
    sheet.text(0, month_title(month));
    sheet.text(CHARGE, t("Total"));
    let totals = CASES.map(|start| {
        let (column, has_lines) = (start + AMOUNT, sheet.row > first);
        let sum =
            if has_lines { sheet.range((first, column), (sheet.row - 1, column)).sum() } else { 0.0.into() };
        sheet.formula(column, sum, Unit::Cents)
    });
    sheet.formula(SAVING, &totals[0] - &totals[1], Unit::Cents);
    sheet.next_row();
    totals.map(|total| sheet.export(&total))
}

/// Each line once, in the order of the first bill. Two lines of one name are paired in turn.
fn pairs<'a>(before: &'a MonthBill, after: &'a MonthBill) -> Vec<Pair<'a>> {
    let mut pairs: Vec<Pair> = before.lines.iter().map(|line| [Some(line), None]).collect();
    for line in &after.lines {
        let is_alike = |own: &Line| own.kind == line.kind && own.name == line.name;
        match pairs.iter_mut().find(|[own, partner]| partner.is_none() && own.is_some_and(is_alike)) {
            Some([_, partner]) => *partner = Some(line),
            None => pairs.push([None, Some(line)]),
        }
    }
    pairs
}

fn charge(sheet: &mut Sheet, pair: Pair) {
    let Some(named) = pair[0].or(pair[1]) else { return };
    sheet.text(CHARGE, named.name.to_string());
    if named.quantity.is_some() {
        sheet.put(UNIT, Content::Aside(unit(named).into()));
    }
    for (start, line) in CASES.into_iter().zip(pair) {
        line.into_iter().for_each(|line| figures(sheet, start, line));
    }
    let [before, after] = CASES.map(|start| sheet.cell((sheet.row, start + AMOUNT)));
    sheet.formula(SAVING, before - after, Unit::Cents);
}

fn figures(sheet: &mut Sheet, start: u16, line: &Line) {
    let billed = line.quantity.map(|billed| sheet.put(start, Content::Given(billed, Unit::Quantity)));
    let price = line.price.map(|price| sheet.put(start + 1, Content::Given(price, Unit::Price)));
    let amount = match billed.zip(price) {
        Some((billed, price)) => Content::Formula(billed * price, Unit::Cents),
        None => Content::Given(line.amount, Unit::Cents),
    };
    sheet.put(start + AMOUNT, amount);
    if let Some(peak) = line.measured_kw {
        let note = tr!(
            "The peak was {peak} {unit}, raised by a minimum or ratchet.",
            peak = quantity(peak),
            unit = unit(line)
        );
        sheet.notes.push(((sheet.row, start), note));
    }
}

fn unit(line: &Line) -> &'static str {
    match line.kind {
        Kind::Demand if line.in_kva => "kVA",
        Kind::Demand => "kW",
        _ => "kWh",
    }
}
