//! How money over the years is weighed.

mod deal;

use crate::present::wording::t;
use crate::web::state::registry::{Page, Section};
use crate::web::ui::{El, el};
use crate::web::widgets::form::{Field, group, own_faults};
use crate::web::widgets::glossary;

pub fn install(page: &mut Page) {
    page.inputs(Section::FINANCE, 10, fields);
}

fn fields() -> El {
    let years = [
        Field::number("finance.years", t("Life of the project"))
            .unit(t("years"))
            .help(t("Savings after this are not counted.")),
        Field::percent("finance.discount_rate", t("Discount rate"))
            .unit(t("% a year"))
            .help(t(glossary::DISCOUNT_RATE.meaning)),
        Field::percent("finance.electricity_escalation", t("Rise in electricity prices"))
            .unit(t("% a year"))
            .help(t("From the second year. Include inflation only if the discount rate does.")),
        Field::percent("finance.fuel_escalation", t("Rise in the fuel price"))
            .unit(t("% a year"))
            .help(t("From the second year, on the same footing.")),
    ];
    let funding = [
        Field::number("finance.grant", t("Grant"))
            .unit("{$}")
            .help(t("Cash at the start, up to what is left to pay.")),
        Field::percent("finance.tax_credit", t("Tax credit"))
            .help(t("The share of the price that comes back as cash after a year.")),
        Field::number("finance.budget", t("Budget"))
            .unit("{$}")
            .optional(t("No limit"))
            .help(t("The most that the purchase may cost, before any grant or credit.")),
    ];
    el("div.stack").children([
        own_faults(["finance"]),
        group("", years),
        group(t("Funding"), funding),
        deal::folded(),
    ])
}
