//! The first sheet: the site, the verdict, the measures beside Meterside's own, and how to read the rest.

use super::assumptions::Inputs;
use super::cash_flow::{Totals, is_short};
use super::purchase::Purchase;
use super::sheet::{Content, Sheet, Unit};
use super::term::{Term, quoted};
use crate::input::scenario::Scenario;
use crate::optimise::answer::Answer;
use crate::present::wording::{t, tr};
use crate::present::{estimates, findings, names};
use crate::study::recommend::Recommendation;

const WIDTHS: [f64; 4] = [44.0, 20.0, 20.0, 20.0];
const OURS: u16 = 1;
const METERSIDES: u16 = 2;
const DIFFERENCE: u16 = 3;
/// Meterside gives no rate of return where the NPV is not negative even at this rate.
const HIGHEST_RATE: f64 = 1000.0;
/// Where a spreadsheet starts its own search.
const USUAL_GUESS: f64 = 0.1;

pub fn verdict(sheet: &mut Sheet, scenario: &Scenario, advice: &Recommendation, best_case: &Answer) {
    sheet.widths = WIDTHS.into();
    sheet.line(Content::Title(names::title(scenario).into()));
    sheet.paragraph(findings::verdict(advice));
    sheet.paragraph(findings::best_case(advice));
    if let Some(estimated) = best_case.estimated() {
        sheet.paragraph(estimates::report_warning(estimated));
    }
    sheet.paragraph(t("The NPV is measured against the site as it runs today, with nothing bought."));
    sheet.next_row();
}

pub fn nothing_bought(sheet: &mut Sheet) {
    sheet.paragraph(t(
        "Nothing is bought, so there is no cash flow. To see what a battery would lose, fix its size under Inputs.",
    ));
    sheet.next_row();
}

/// Returns the NPV, as another sheet refers to it.
pub fn measures(sheet: &mut Sheet, purchase: &Purchase, inputs: &Inputs, totals: &Totals) -> Term {
    let own = purchase.appraisal;
    sheet.paragraph(if purchase.is_best_case {
        t("The verdict buys nothing, so this cash flow is the best case's. A real controller would save less.")
    } else {
        t("This cash flow is the likely one: the verdict's purchase, run with no foresight, in an average year.")
    });
    sheet.headings([&purchase.title(t("Results")), t("This workbook"), "Meterside", t("Difference")]);
    sheet.text(0, t("Capital cost"));
    let capital = sheet.formula(OURS, inputs.costs.capital.clone(), Unit::Cents);
    let metersides = sheet.put(METERSIDES, Content::Given(own.capital_cost(), Unit::Cents));
    sheet.formula(DIFFERENCE, (capital - metersides).to_the_cent(), Unit::Cents);
    sheet.next_row();

    sheet.text(0, t("Net present value (NPV)"));
    let npv = &totals.net_at_purchase + totals.net_later.npv(&inputs.rates.discount);
    let npv = sheet.named(OURS, "net_present_value", Content::Formula(npv, Unit::Cents));
    let metersides = sheet.put(METERSIDES, Content::Given(own.npv, Unit::Cents));
    sheet.named(
        DIFFERENCE,
        "npv_difference",
        Content::Formula((&npv - metersides).to_the_cent(), Unit::Cents),
    );
    sheet.next_row();

    rate_of_return(sheet, totals, own.irr);
    payback(sheet, totals, own.simple_payback_years);
    sheet.next_row();
    sheet.paragraph(t(
        "Yellow cells are inputs, and the cash flow follows them. Black figures are formulas. Grey figures are Meterside's own, and follow nothing.",
    ));
    sheet.paragraph(t(
        "The verdict, the size, the project's life and the simulated savings do not follow a change. At other prices or rates another size may be best: to find it, change them in Meterside.",
    ));
    npv
}

/// A spreadsheet finds the rate nearest to its guess, so it starts from Meterside's.
fn rate_of_return(sheet: &mut Sheet, totals: &Totals, metersides: Option<f64>) {
    let lays_out =
        (&totals.net_at_purchase + totals.net_later.npv(&HIGHEST_RATE.into())).to_the_cent().below(0.0);
    let (guess, words) = (metersides.unwrap_or(USUAL_GUESS), t("No rate"));
    let none = quoted(words);
    let formula = format!("IF({},IFERROR(IRR({},{guess:.4}),{none}),{none})", lays_out.text, totals.net.text);
    sheet.text(0, t("Internal rate of return"));
    sheet.named(
        OURS,
        "rate_of_return",
        either(formula, metersides.filter(|_| lays_out.holds), words, Unit::Share),
    );
    beside(sheet, metersides, words, Unit::Share);
}

fn payback(sheet: &mut Sheet, totals: &Totals, metersides: Option<f64>) {
    let (ends_short, years, words) = (is_short(&totals.unborrowed), totals.paid_back.max(), t("Never"));
    let formula = format!("IF({},{},{})", ends_short.text, quoted(words), years.text);
    let content = either(formula, (!ends_short.holds).then_some(years.value), words, Unit::Quantity);
    sheet.text(0, t("Simple payback in years, with no loan"));
    sheet.named(OURS, "payback_years", content);
    beside(sheet, metersides, words, Unit::Quantity);
}

/// A formula that gives `value`, or else `words`.
fn either(formula: String, value: Option<f64>, words: &str, unit: Unit) -> Content {
    match value {
        Some(value) => Content::Formula(Term::whole(formula, value), unit),
        None => Content::Worded(formula, words.into(), unit),
    }
}

/// Ends a measure's row with Meterside's own figure.
fn beside(sheet: &mut Sheet, value: Option<f64>, words: &str, unit: Unit) {
    sheet.put(
        METERSIDES,
        value.map_or_else(|| Content::NoFigure(words.into()), |value| Content::Given(value, unit)),
    );
    sheet.next_row();
}

pub fn cautions(sheet: &mut Sheet, scenario: &Scenario, advice: &Recommendation) {
    sheet.paragraph(tr!("Money is in {currency}.", currency = scenario.currency));
    if !advice.warnings.is_empty() {
        sheet.next_row();
        sheet.line(Content::Band(t("Warnings").into(), WIDTHS.len() as u16));
    }
    for warning in &advice.warnings {
        sheet.paragraph(warning.to_string());
    }
}
