//! The sheet of the best case's bills, month by month.

use super::purchase::{best_case_title, case_names};
use super::sheet::{Content, Sheet, Unit};
use super::term::Term;
use crate::optimise::answer::Answer;
use crate::present::findings;
use crate::present::wording::{month_title, t};

const WIDTHS: [f64; 4] = [26.0, 22.0, 22.0, 22.0];
const CASES: [u16; 2] = [1, 2];
const SAVING: u16 = 3;

/// `months` has each month's total without the purchase and with it.
pub fn sheet(title: String, best_case: &Answer, months: &[[Term; 2]]) -> Sheet {
    let mut sheet = Sheet::new(title);
    sheet.widths = WIDTHS.into();
    sheet.line(Content::Title(best_case_title(t("The utility bill, month by month"))));
    sheet.paragraph(findings::best_case_of(best_case));
    let [without, with] = case_names(best_case);
    sheet.headings([t("Month"), without, with, t("Saving")]);
    sheet.freeze(1);
    let first = sheet.row;
    for (month, totals) in months.iter().enumerate() {
        row(
            &mut sheet,
            &month_title(month),
            totals.clone().map(|total| Content::Formula(total, Unit::Cents)),
        );
    }
    let [before, after] = CASES.map(|column| sheet.range((first, column), (sheet.row - 1, column)).sum());
    sheet.mark_total();
    for (name, column) in ["bills_before", "bills_after"].into_iter().zip(CASES) {
        sheet.name(column, name);
    }
    let ours = row(&mut sheet, t("Year"), [before, after].map(|sum| Content::Formula(sum, Unit::Cents)));
    let years = [&best_case.without_battery, &best_case.with_battery];
    let metersides = row(
        &mut sheet,
        "Meterside",
        years.map(|year| Content::Given(year.costs.utility_cost(), Unit::Cents)),
    );
    let differences =
        [0, 1].map(|case| Content::Formula((&ours[case] - &metersides[case]).to_the_cent(), Unit::Cents));
    row(&mut sheet, t("Difference"), differences);
    sheet.next_row();
    sheet.paragraph(t(
        "These are the first year's figures in the best case, whose size and saving may differ from the verdict's. The cash flow does not follow a change here.",
    ));
    sheet
}

fn row(sheet: &mut Sheet, label: &str, [before, after]: [Content; 2]) -> [Term; 2] {
    sheet.text(0, label);
    let cells = [sheet.put(CASES[0], before), sheet.put(CASES[1], after)];
    sheet.formula(SAVING, &cells[0] - &cells[1], Unit::Cents);
    sheet.next_row();
    cells
}
