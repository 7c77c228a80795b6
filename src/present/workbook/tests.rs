//! These hold the stored values to `model::finance`. tests/browser/workbook.test.js recomputes the formulas.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

use super::cash_flow::Column;
use super::layout::Layout;
use super::sheet::{Content, Unit};
use super::term::{Term, compounded};
use super::*;
use crate::model::finance::{self, CashFlow, Saved, Savings};
use crate::model::fixtures::{assert_close, generators, site, size, year};
use crate::model::growth::studied_years;
use crate::model::size::Size;
use crate::optimise::Optimiser;
use crate::present::wording::language;
use crate::study::recommend::Recommender;

fn named(sheets: &[Sheet], name: &str) -> Option<f64> {
    let (sheet, &(_, place, _)) =
        sheets.iter().find_map(|sheet| Some((sheet, sheet.names.iter().find(|own| own.0 == name)?))).unwrap();
    (!matches!(sheet.cells[&place], Content::Worded(..))).then(|| sheet.value(place))
}

fn titles(sheets: &[Sheet]) -> Vec<&str> {
    sheets.iter().map(|sheet| sheet.title.as_str()).collect()
}

/// Holds every item of every year, and each measure, to Meterside's own.
fn assert_follows_finance(changes: Value, size: Size, yearly: f64) {
    let scenario = &site(changes).scenario;
    let saved = |index: usize| {
        let own = yearly * (1.0 + 0.3 * (index as f64).sqrt());
        let savings = Savings {
            demand: own,
            energy: -0.1 * own,
            fixed: 7.0,
            fuel: 0.4 * own,
            generator_upkeep: 90.0,
            lost_load: 0.2 * own,
        };
        Saved { savings, discharged_kwh: 3.0 * own }
    };
    let saved: Vec<_> = (0..studied_years(scenario).len()).map(saved).collect();
    let appraisal = &finance::appraise(scenario, size, &saved);
    let purchase = Purchase { scenario, size, product: None, appraisal, is_best_case: false };
    let mut summary = Sheet::default();
    let mut sheets = money_sheets(&mut Titles::default(), &mut summary, &purchase);
    sheets.push(summary);

    let cash_flow = sheets.iter().find(|sheet| sheet.title == "Cash flow").unwrap();
    let items = |flow: &CashFlow| {
        [
            (Column::Year, f64::from(flow.year)),
            (Column::Capital, flow.capital),
            (Column::Incentives, flow.incentives),
            (Column::BillSaving, flow.bill_saving),
            (Column::FuelSaving, flow.fuel_saving),
            (Column::GeneratorUpkeepSaving, flow.generator_upkeep_saving),
            (Column::Upkeep, flow.upkeep),
            (Column::Wear, flow.wear),
            (Column::Fade, flow.fade),
            (Column::Replacement, flow.replacement),
            (Column::Salvage, flow.salvage),
            (Column::Loan, flow.loan),
            (Column::IncomeTax, flow.income_tax),
            (Column::Cash, flow.cash),
            (Column::LostLoadSaving, flow.lost_load_saving),
            (Column::Net, flow.net),
            (Column::Cumulative, flow.cumulative),
            (Column::Discounted, flow.discounted),
            (Column::CumulativeDiscounted, flow.cumulative_discounted),
        ]
    };
    for (row, flow) in (cash_flow.frozen.unwrap().0..).zip(&appraisal.cash_flow) {
        for (column, wanted) in items(flow) {
            assert_close(cash_flow.value((row, column as u16)), wanted);
        }
    }
    let is_typed_in = |(place, content): (&(u32, u16), &Content)| {
        place.1 != Column::Year as u16 && matches!(content, Content::Input(..) | Content::Given(..))
    };
    assert!(!cash_flow.cells.iter().any(is_typed_in));
    assert_close(named(&sheets, "net_present_value").unwrap(), appraisal.npv);
    assert_eq!(named(&sheets, "npv_difference"), Some(0.0));
    assert_eq!(named(&sheets, "rate_of_return"), appraisal.irr);
    assert_close(
        named(&sheets, "payback_years").unwrap_or(-1.0),
        appraisal.simple_payback_years.unwrap_or(-1.0),
    );
}

#[test]
fn a_plain_cash_flow_is_metersides_whether_or_not_it_pays() {
    for yearly in [10.0, 5000.0] {
        assert_follows_finance(json!({"finance": {"discount_rate": 0.05}}), size(50.0, 120.0), yearly);
    }
}

#[test]
fn every_kind_of_deal_is_metersides() {
    let battery = json!({
        "installation_cost": 900, "om_per_kw_year": 4, "om_per_kwh_year": 2, "wear_cost_per_kwh": 0.01,
        "fade_per_year": 0.02, "replacement": {"year": 1, "cost_per_kw": 10, "cost_per_kwh": 40},
        "later_replacements": [{"year": 1, "cost_per_kwh": 5}, {"year": 4, "cost_per_kwh": 190}],
    });
    let solar = json!({"capacity_kw": 1, "output_per_kw": year(|_, hour| f64::from(hour == 12)),
                       "expansion": {"cost_per_kw": 800, "om_per_kw_year": 12, "added_kw": 6}});
    let loans = [(0.6, 0.08, 3), (1.0, 0.0, 7), (0.5, 0.11, 30)];
    let taxes = [
        json!({"rate": 0.3}),
        json!({"rate": 0.2, "depreciation": "straight_line"}),
        json!({"rate": 0.2, "depreciation": "straight_line", "depreciation_years": 6}),
    ];
    for (years, grant, load_growth) in [(4, 2000, 0.0), (12, 1_000_000, 0.04), (100, 0, -0.01)] {
        for ((share, rate, loan_years), tax) in loans.iter().zip(&taxes) {
            let finance = json!({
                "years": years, "discount_rate": 0.07, "electricity_escalation": 0.03, "fuel_escalation": -0.02,
                "upkeep_escalation": 0.01, "grant": grant, "tax_credit": 0.3, "salvage_share": 0.1,
                "loan": {"share": share, "rate": rate, "years": loan_years}, "income_tax": tax,
            });
            let mut battery = battery.clone();
            (battery["power_kw"], battery["energy_kwh"]) = (json!(50), json!(120));
            let changes =
                json!({"battery": battery, "solar": solar, "finance": finance, "load_growth": load_growth});
            assert_follows_finance(changes, Size { added_solar_kw: 6.0, ..size(50.0, 120.0) }, 5000.0);
        }
    }
}

/// A site with an evening peak, its recommendation and its best case.
fn solved(mut changes: Value) -> (Scenario, Recommendation, Answer) {
    changes["load_kw"] = json!(year(|_, hour| if hour == 18 { 150.0 } else { 100.0 }));
    let solved = Optimiser::default().size(&site(changes).scenario, &mut |_| ()).unwrap();
    let advice = Recommender::default().recommend(&solved.site, &solved.answer).unwrap();
    (solved.site.scenario.clone(), advice, solved.answer)
}

#[test]
fn a_product_is_priced_by_the_unit_and_users_text_stays_text() {
    let product = |price| json!({"name": "=1+1", "power_kw": 20, "energy_kwh": 40, "price": price, "installation_cost": 70});
    let (scenario, advice, answer) = solved(json!({
        "name": "=SUM(A1)", "currency": "\";@[Red]",
        "tariff": {"demand_per_kw": 20, "riders": [{"name": "+tax", "share": 0.05}]},
        "battery": {"fade_per_year": 0.02, "products": [product(9000), product(3000)]},
    }));
    assert!(advice.product.is_some());
    let sheets = sheets(&scenario, &advice, &answer);
    assert_eq!(
        titles(&sheets),
        ["Summary", "Assumptions", "Cash flow", "Loan and tax", "Bills", "Bill lines"]
    );
    assert_eq!(named(&sheets, "unit_price"), Some(3000.0));
    assert_close(named(&sheets, "net_present_value").unwrap(), advice.range.npv);
    assert_close(named(&sheets, "bills_before").unwrap(), answer.without_battery.costs.utility_cost());
    assert_close(named(&sheets, "bills_after").unwrap(), answer.with_battery.costs.utility_cost());

    let mut file = Xlsx::new(Cursor::new(write(&scenario, &advice, &answer).unwrap())).unwrap();
    let summary = file.worksheet_range("Summary").unwrap();
    assert_eq!(summary.get_value((0, 0)), Some(&Data::String("=SUM(A1)".into())));
    let (_, npv_place, _) = sheets[0].names[0];
    let stored = summary.get_value((npv_place.0, npv_place.1.into()));
    assert_eq!(stored, Some(&Data::Float(sheets[0].value(npv_place))));
    for title in titles(&sheets) {
        let formulas = file.worksheet_formula(title).unwrap();
        let is_users =
            |text: &String| ["1+1", "SUM(A1)", "+tax", "[Red]"].iter().any(|own| text.contains(own));
        assert!(!formulas.used_cells().any(|(.., text)| is_users(text)), "{title}");
    }
}

#[test]
fn where_the_verdict_buys_nothing_the_best_case_stands_in_or_there_is_no_cash_flow() {
    let (scenario, nothing, no_best) = solved(json!({}));
    assert_eq!(titles(&sheets(&scenario, &nothing, &no_best)), ["Summary", "Bills", "Bill lines"]);

    let (scenario, _, best) = solved(json!({"tariff": {"demand_per_kw": 20}}));
    let sheets = sheets(&scenario, &nothing, &best);
    assert_close(named(&sheets, "net_present_value").unwrap(), best.npv);
    assert!(matches!(&sheets[2].cells[&(0, 0)], Content::Title(title) if title.ends_with("(best case)")));
}

#[test]
fn an_off_grid_site_has_fuel_in_place_of_bills() {
    let (scenario, advice, answer) = solved(json!({
        "grid": {"connected": false}, "tariff": null, "generators": generators(2, 120.0, [0, 2]),
        "battery": {"power_kw": 40, "energy_kwh": 60},
    }));
    let sheets = sheets(&scenario, &advice, &answer);
    assert_eq!(titles(&sheets), ["Summary", "Assumptions", "Cash flow", "Loan and tax", "Fuel"]);
    assert_close(named(&sheets, "running_before").unwrap(), answer.without_battery.costs.total_cost);
    assert_close(named(&sheets, "running_after").unwrap(), answer.with_battery.costs.total_cost);
}

#[test]
fn any_translation_gives_sheets_that_can_be_saved_and_referred_to() {
    let (scenario, advice, answer) = solved(json!({"tariff": {"demand_per_kw": 20}}));
    let entries = json!({"Summary": ["History"], "Assumptions": ["'l'an: [1/2]!"], "Bills": ["?"],
                         "Cash flow": ["𝄞".repeat(40)], "Loan and tax": ["𝄞".repeat(41)], "Never": ["\"no\""]});
    language::speak_entries(&entries);
    let (sheets, bytes) = (sheets(&scenario, &advice, &answer), write(&scenario, &advice, &answer));
    language::speak("");
    let long = "𝄞".repeat(14);
    let wanted = ["History 2", "l an   1 2", &format!("{long} 2"), &long, "2", "Bill lines"];
    assert_eq!(Xlsx::new(Cursor::new(bytes.unwrap())).unwrap().sheet_names(), wanted);
    let has = |sheet: &Sheet, part: &str| {
        sheet.cells.values().any(|cell| matches!(cell, Content::Formula(term, _) if term.text.contains(part)))
    };
    assert!(has(&sheets[2], &format!("'{long}'!")) && has(&sheets[0], r#","""no""","#));
}

#[test]
fn long_headings_and_large_figures_get_room() {
    let mut sheet = Sheet::default();
    sheet.headings(["Year", "Mantenimiento de generadores"]);
    sheet.put(0, Content::Given(-1e12, Unit::Money));
    let layout = Layout::of(&sheet);
    assert_eq!((layout.widths, layout.lines), (vec![23.0, 15.0], [(0, 3)].into()));
}

#[test]
fn a_term_has_the_brackets_that_its_value_needs() {
    let [a, b, c] = [("a", 8.0), ("b", 4.0), ("c", 2.0)].map(|(name, value)| Term::whole(name, value));
    let shown = |term: Term| (term.text, term.value);
    assert_eq!(shown(&a - (&b - &c)), ("a-(b-c)".into(), 6.0));
    assert_eq!(shown(&a / (&b * &c)), ("a/(b*c)".into(), 1.0));
    assert_eq!(shown((&a + &b) * &c), ("(a+b)*c".into(), 24.0));
    assert_eq!(shown(-&b.pow(&c)), ("-(b^c)".into(), -16.0));
    assert_eq!(shown(-&a * compounded(&b, &c - 1.0)), ("-a*(1+b)^(c-1)".into(), -40.0));
}
