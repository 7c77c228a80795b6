//! The sheet of how each later year's savings differ from the first's, where the load grows.

use super::assumptions::Saving;
use super::purchase::Purchase;
use super::sheet::{Content, Sheet, Unit};
use super::term::Term;
use crate::input::scenario::finance::{Finance, compounded};
use crate::model::finance::CashFlow;
use crate::present::format::share_text;
use crate::present::wording::{t, tr};

const WIDTHS: [f64; 6] = [8.0, 16.0, 16.0, 16.0, 16.0, 16.0];

/// Also gives the saving of each year from 1, at the first year's prices. A steady load needs no sheet.
pub fn sheet(title: String, purchase: &Purchase, first: &Saving) -> (Option<Sheet>, Vec<Saving>) {
    let (scenario, flows) = (purchase.scenario, purchase.appraisal.cash_flow.get(1..).unwrap_or_default());
    let Some(first_flow) = flows.first().filter(|_| scenario.load_growth != 0.0) else {
        return (None, vec![first.clone(); flows.len()]);
    };
    let mut sheet = Sheet::new(title);
    sheet.widths = WIDTHS.into();
    sheet.line(Content::Title(purchase.title(t("Load growth"))));
    sheet.paragraph(tr!(
        "The load changes by {growth} a year. These simulated sums are added to those of the first year, at its prices.",
        growth = share_text(scenario.load_growth)
    ));
    sheet.headings([
        t("Year"),
        t("Bill saving"),
        t("Fuel saving"),
        t("Generator upkeep saved"),
        t("Lost load avoided (not cash)"),
        t("Wear"),
    ]);
    sheet.freeze(1);
    let at_first = at_first_prices(&scenario.finance, first_flow);
    let mut years = Vec::new();
    for flow in flows {
        let own = at_first_prices(&scenario.finance, flow);
        sheet.put(0, Content::Given(flow.year.into(), Unit::Years(1)));
        let mut changed = |index: usize, first: &Term| {
            let change =
                sheet.put(index as u16 + 1, Content::Input(own[index] - at_first[index], Unit::Cents));
            first + sheet.export(&change)
        };
        years.push(Saving {
            bill: changed(0, &first.bill),
            fuel: changed(1, &first.fuel),
            generator_upkeep: changed(2, &first.generator_upkeep),
            lost_load: changed(3, &first.lost_load),
            wear: changed(4, &first.wear),
        });
        sheet.next_row();
    }
    (Some(sheet), years)
}

/// In the order of the columns, with the escalations taken out again.
fn at_first_prices(finance: &Finance, flow: &CashFlow) -> [f64; 5] {
    let risen = |escalation| compounded(escalation, flow.year.saturating_sub(1));
    [
        flow.bill_saving / risen(finance.electricity_escalation),
        flow.fuel_saving / risen(finance.fuel_escalation),
        flow.generator_upkeep_saving / risen(finance.upkeep_escalation),
        flow.lost_load_saving,
        -flow.wear / risen(finance.upkeep_escalation),
    ]
}
