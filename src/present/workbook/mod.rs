//! The cash flow and the bills as a workbook whose formulas follow a change of any assumption.
//!
//! The formulas state `model::finance` and the bill's arithmetic again, for a spreadsheet. The tests hold them to it.

mod assumptions;
mod bill_lines;
mod bills;
mod cash_flow;
mod fuel;
mod growth;
mod layout;
mod loan_and_tax;
mod purchase;
mod sheet;
mod summary;
mod term;
#[cfg(test)]
mod tests;
mod titles;
mod xlsx;

use crate::base::error::{Error, Result};
use crate::base::messages::General;
use crate::input::scenario::Scenario;
use crate::optimise::answer::Answer;
use crate::present::wording::t;
use crate::study::recommend::Recommendation;
use purchase::Purchase;
use sheet::Sheet;
use titles::Titles;

/// The bytes of an .xlsx file, in the language in use.
pub fn write(scenario: &Scenario, advice: &Recommendation, best_case: &Answer) -> Result<Vec<u8>> {
    xlsx::write(&sheets(scenario, advice, best_case))
        .map_err(|error| Error::new(General::Verbatim { text: error.to_string() }))
}

fn sheets(scenario: &Scenario, advice: &Recommendation, best_case: &Answer) -> Vec<Sheet> {
    let mut titles = Titles::default();
    let mut summary = Sheet::new(titles.unique(t("Summary")));
    let mut sheets = Vec::new();
    summary::verdict(&mut summary, scenario, advice, best_case);
    match Purchase::choose(scenario, advice, best_case) {
        Some(purchase) => sheets.extend(money_sheets(&mut titles, &mut summary, &purchase)),
        None => summary::nothing_bought(&mut summary),
    }
    summary::cautions(&mut summary, scenario, advice);
    if scenario.grid.connected {
        let (lines, months) = bill_lines::sheet(titles.unique(t("Bill lines")), best_case);
        sheets.extend([bills::sheet(titles.unique(t("Bills")), best_case, &months), lines]);
    }
    if fuel::is_wanted(scenario, best_case) {
        sheets.push(fuel::sheet(titles.unique(t("Fuel")), scenario, best_case));
    }
    sheets.insert(0, summary);
    sheets
}

/// The cash flow and the sheets that feed it. Its measures go on `summary`.
fn money_sheets(titles: &mut Titles, summary: &mut Sheet, purchase: &Purchase) -> Vec<Sheet> {
    let (mut assumptions, inputs) = assumptions::sheet(titles.unique(t("Assumptions")), purchase);
    let (growth, years) = growth::sheet(titles.unique(t("Load growth")), purchase, &inputs.first_year);
    let (loan_and_tax, financing) = loan_and_tax::sheet(titles.unique(t("Loan and tax")), purchase, &inputs);
    let (cash_flow, totals) =
        cash_flow::sheet(titles.unique(t("Cash flow")), purchase, &inputs, &years, &financing);
    let npv = summary::measures(summary, purchase, &inputs, &totals);
    assumptions::show_npv(&mut assumptions, npv);
    [assumptions, cash_flow, loan_and_tax].into_iter().chain(growth).collect()
}
