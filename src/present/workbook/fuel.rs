//! The sheet of what the best case pays for besides the bill: fuel, the generators' upkeep and lost load.

use super::purchase::{best_case_title, case_names};
use super::sheet::{Content, Sheet, Unit};
use crate::input::scenario::Scenario;
use crate::model::year::{Costs, Year};
use crate::optimise::answer::Answer;
use crate::present::findings;
use crate::present::wording::{month_title, t, tr};

const LABEL_WIDTH: f64 = 24.0;
/// Where each case's four columns start.
const CASES: [u16; 2] = [1, 5];
const TOTAL: u16 = 3;
const SAVING: u16 = 9;

pub fn is_wanted(scenario: &Scenario, best_case: &Answer) -> bool {
    let has_costs = |year: &&Year| parts(&year.costs).iter().any(|&cost| cost != 0.0);
    !scenario.grid.connected || years(best_case).iter().any(has_costs)
}

pub fn sheet(title: String, scenario: &Scenario, best_case: &Answer) -> Sheet {
    let mut sheet = Sheet::new(title);
    sheet.widths = vec![LABEL_WIDTH];
    sheet.line(Content::Title(best_case_title(t("Fuel, upkeep and lost load"))));
    sheet.paragraph(findings::best_case_of(best_case));
    for (column, name) in CASES.into_iter().zip(case_names(best_case)) {
        sheet.put(column, Content::Band(name.into(), TOTAL + 1));
    }
    sheet.next_row();
    months(&mut sheet, best_case);
    if !scenario.generator_groups().is_empty() {
        sheet.next_row();
        groups(&mut sheet, scenario, best_case);
    }
    sheet.next_row();
    sheet.paragraph(t(
        "These are the first year's figures in the best case, whose size and saving may differ from the verdict's. The cash flow does not follow a change here.",
    ));
    sheet
}

fn years(best_case: &Answer) -> [&Year; 2] {
    [&best_case.without_battery, &best_case.with_battery]
}

fn parts(costs: &Costs) -> [f64; TOTAL as usize] {
    [costs.fuel_cost, costs.generator_upkeep_cost, costs.lost_load_cost]
}

fn headings(sheet: &mut Sheet, label: &str, each_case: [&str; 4]) {
    sheet.headings([label].into_iter().chain(each_case).chain(each_case).chain([t("Saving")]));
}

fn months(sheet: &mut Sheet, best_case: &Answer) {
    headings(sheet, t("Month"), [t("Fuel"), t("Generator upkeep"), t("Lost load (not cash)"), t("Total")]);
    sheet.freeze(1);
    let (first, [before, after]) = (sheet.row, years(best_case));
    for (month, (before, after)) in before.months.iter().zip(&after.months).enumerate() {
        sheet.text(0, month_title(month));
        for (start, costs) in CASES.into_iter().zip([before, after]) {
            for (column, cost) in (start..).zip(parts(costs)) {
                sheet.put(column, Content::Given(cost, Unit::Cents));
            }
            let sum = sheet.range((sheet.row, start), (sheet.row, start + TOTAL - 1)).sum();
            sheet.formula(start + TOTAL, sum, Unit::Cents);
        }
        end_with_saving(sheet);
    }
    sheet.mark_total();
    sheet.text(0, t("Year"));
    for column in CASES[0]..SAVING {
        sheet.formula(column, sheet.range((first, column), (sheet.row - 1, column)).sum(), Unit::Cents);
    }
    for (name, start) in ["running_before", "running_after"].into_iter().zip(CASES) {
        sheet.name(start + TOTAL, name);
    }
    end_with_saving(sheet);
}

/// The year's fuel, as what each group burns times its price.
fn groups(sheet: &mut Sheet, scenario: &Scenario, best_case: &Answer) {
    headings(sheet, t("The year's fuel"), [t("Quantity"), t("Unit"), t("Price"), t("Amount")]);
    for (index, group) in scenario.generator_groups().iter().enumerate() {
        let is_unnamed = group.name.trim().is_empty();
        sheet
            .text(0, if is_unnamed { tr!("Group {number}", number = index + 1) } else { group.name.clone() });
        for (start, year) in CASES.into_iter().zip(years(best_case)) {
            let burned = year.operation.generators.get(index).map_or(0.0, |own| own.fuel_burned);
            let burned = sheet.put(start, Content::Given(burned, Unit::Quantity));
            sheet.put(start + 1, Content::Aside(group.fuel_unit.symbol().into()));
            let price = sheet.put(start + 2, Content::Given(group.fuel_price, Unit::Price));
            sheet.formula(start + TOTAL, burned * price, Unit::Cents);
        }
        end_with_saving(sheet);
    }
}

fn end_with_saving(sheet: &mut Sheet) {
    let [before, after] = CASES.map(|start| sheet.cell((sheet.row, start + TOTAL)));
    sheet.formula(SAVING, before - after, Unit::Cents);
    sheet.next_row();
}
