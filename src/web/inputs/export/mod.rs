//! What exports earn.

use super::tariff::editing::when_connected;
use super::tariff::price_series;
use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::{Credit, Export};
use crate::input::urdb;
use crate::present::wording::{later, t};
use crate::web::inputs::calendar_names::month_options;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store;
use crate::web::ui::{El, el, help};
use crate::web::widgets::form::{self, Field};

const USUAL_TRUE_UP_MONTH: u32 = 12;
const CREDITS: [(Option<Credit>, &str, &str); 3] = [
    (None, later("Nothing"), later("Solar or wind that the site cannot use or store is wasted.")),
    (
        Some(Credit::NetBilling),
        later("A price per kWh (net billing)"),
        later("Each kWh sent to the grid is paid for in cash."),
    ),
    (
        Some(Credit::NetMetering),
        later("The retail price (net metering)"),
        later("Each kWh sent to the grid cancels one that was bought. Credit that is never used is lost."),
    ),
];

pub fn install(page: &mut Page) {
    page.inputs(Section::EXPORT, 10, || when_connected(inputs));
}

fn chosen(scenario: &Scenario) -> usize {
    let credit = scenario.export.as_ref().map(|export| export.credit);
    CREDITS.iter().position(|option| option.0 == credit).unwrap_or(0)
}

fn choose(scenario: &mut Scenario, option: usize) {
    let before = scenario.export.take();
    // With no price of its own to fall back on, net billing starts at zero rather than at an error.
    let tariff = scenario.tariff.as_ref().and_then(|tariff| urdb::restate(tariff, &Files::None).ok());
    let has_prices = tariff
        .unwrap_or_default()
        .energy_periods
        .iter()
        .any(|period| period.first_export_price_per_kwh().is_some());
    scenario.export = CREDITS[option].0.map(|credit| Export {
        credit,
        price_per_kwh: (credit == Credit::NetBilling && !has_prices).then_some(0.0),
        price_series: None,
        limit_kw: before.as_ref().and_then(|export| export.limit_kw),
        true_up_month: (credit == Credit::NetMetering).then_some(USUAL_TRUE_UP_MONTH),
        from_battery: before.is_some_and(|export| export.from_battery),
    });
}

fn inputs() -> El {
    let credit = form::choice(
        "export.credit",
        t("Exports earn"),
        "",
        CREDITS.map(|option| t(option.1)),
        chosen,
        choose,
    );
    el("div.stack").child(form::group("", [credit])).child(store::from_shape(chosen, |&option| {
        let (credit, _, meaning) = CREDITS[option];
        el("div.stack").child(help(t(meaning))).children(credit.map(terms))
    }))
}

fn terms(credit: Credit) -> El {
    let is_priced = credit == Credit::NetBilling;
    let price = Field::number("export.price_per_kwh", t("Export price"))
        .unit("{$}/kWh")
        .optional(t("From the tariff"))
        .help(t("Left empty, each period of the tariff pays its own export price."));
    let limit = Field::number("export.limit_kw", t("Export limit"))
        .unit("kW")
        .optional(t("No limit"))
        .help(t("The most that the utility lets the site send at once."));
    let from_battery = form::switch(
        "export.from_battery",
        t("The battery may export"),
        t("Many utilities credit solar and wind alone."),
        |scenario| scenario.export.as_ref().is_some_and(|export| export.from_battery),
        |scenario, on| scenario.export.iter_mut().for_each(|export| export.from_battery = on),
    );
    let months = month_options().map(|(month, name)| (Some(month), name));
    let true_up = Field::choice(
        "export.true_up_month",
        t("True-up month"),
        months.chain([(None, t("None: settled as one year").into())]),
    )
    .help(t("Credit only carries forward, and what is unused in this month is lost."));
    let fields = [if is_priced { price } else { true_up }.into(), limit.into(), from_battery];
    el("div.stack").child(form::group("", fields)).children(is_priced.then(price_series::export_inputs))
}
