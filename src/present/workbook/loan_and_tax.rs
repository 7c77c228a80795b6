//! The sheet of the loan's payments and of depreciation.

use super::assumptions::Inputs;
use super::purchase::Purchase;
use super::sheet::{Content, Sheet, Unit};
use super::term::{Term, payment, present_value};
use crate::present::wording::t;

/// Five-year property under the half-year convention: US IRS publication 946, table A-1.
const MACRS_SHARES: [f64; 6] = [0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576];
/// This share of the tax credit may not be depreciated.
const CREDIT_OFF_BASIS: f64 = 0.5;
const WIDTHS: [f64; 8] = [8.0, 14.0, 14.0, 14.0, 14.0, 14.0, 14.0, 14.0];

/// One year's figures, as the cash flow refers to them.
pub struct Financing {
    pub paid: Term,
    pub interest: Term,
    pub depreciation: Term,
}

/// Also gives the figures of each year from 1.
pub fn sheet(title: String, purchase: &Purchase, inputs: &Inputs) -> (Sheet, Vec<Financing>) {
    let Inputs { deal, costs, rates, .. } = inputs;
    let mut sheet = Sheet::new(title);
    sheet.widths = WIDTHS.into();
    sheet.line(Content::Title(purchase.title(t("Loan and tax"))));
    sheet.paragraph(t(
        "What is still owed in the last year is paid then. The capital cost, less half of the tax credit, is depreciated.",
    ));
    sheet.headings([
        t("Year"),
        t("Regular payment"),
        t("Interest"),
        t("Owed after it"),
        t("Paid in all"),
        t("MACRS share"),
        t("Share depreciated"),
        t("Depreciation"),
    ]);
    sheet.freeze(1);
    let (mut owed, mut years) = (deal.borrowed.clone(), Vec::new());
    for number in 1..=purchase.scenario.finance.years {
        let year = sheet.put(0, Content::Given(number.into(), Unit::Years(1)));
        let each = payment(&deal.loan_rate, &deal.loan_years, &deal.borrowed);
        let regular = sheet.formula(1, year.at_most(&deal.loan_years).choose(each, 0.0), Unit::Money);
        let interest = sheet.formula(2, &deal.loan_rate * &owed, Unit::Money);
        // Taken from the payments to come, since a running balance would compound its own rounding.
        let to_come = present_value(&deal.loan_rate, &(&deal.loan_years - &year), &regular);
        owed = sheet.formula(3, year.below(&deal.loan_years).choose(to_come, 0.0), Unit::Money);
        let paid = sheet.formula(4, regular + year.equals(&rates.life_years).choose(&owed, 0.0), Unit::Money);

        let macrs = MACRS_SHARES.get(number as usize - 1).copied().unwrap_or(0.0);
        let macrs = sheet.put(5, Content::Given(macrs, Unit::Share));
        let straight =
            year.at_most(&deal.depreciation_years).choose(Term::from(1.0) / &deal.depreciation_years, 0.0);
        let share =
            sheet.formula(6, deal.depreciation_years.equals(0.0).choose(macrs, straight), Unit::Share);
        let basis = &costs.capital * (Term::from(1.0) - &deal.tax_credit * CREDIT_OFF_BASIS);
        let depreciation = sheet.formula(7, share * basis, Unit::Money);

        let [paid, interest, depreciation] = [paid, interest, depreciation].map(|cell| sheet.export(&cell));
        years.push(Financing { paid, interest, depreciation });
        sheet.next_row();
    }
    (sheet, years)
}
