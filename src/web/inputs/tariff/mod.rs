//! The tariff's inputs: flat prices at first, with the rest a button away.

pub mod actual_bills;
mod dates;
mod demand;
pub mod editing;
mod energy;
mod holidays;
mod import;
mod painter;
pub mod price_series;
mod riders;
pub mod wording;

use crate::input::examples::is_san_carlos;
use crate::input::scenario::tariff::{DEMAND_WINDOW_MINUTES, Tariff};
use crate::present::wording::{plural, t};
use crate::web::state::registry::{Page, Section};
use crate::web::state::store;
use crate::web::ui::{El, disclosure, el, nothing};
use crate::web::widgets::form::{self, Field};
use crate::web::workers::Jobs;
use editing::{from_tariff, group, read};

const PAPER_MINIMUM_KW: f64 = 1000.0;

pub fn install(page: &mut Page) {
    page.inputs(Section::TARIFF, 10, || editing::when_connected(inputs));
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<import::ReadRates>();
    jobs.add::<price_series::ReadPrices>();
}

fn inputs() -> El {
    let prices = from_tariff(
        |tariff| tariff.urdb.is_some(),
        |&is_imported| if is_imported { import::summary() } else { own_prices() },
    );
    let more = disclosure(t("Riders, taxes, holidays and other terms"), || {
        let other = from_tariff(|tariff| tariff.urdb.is_some(), |&is_imported| other_terms(is_imported));
        el("div.stack").children([
            riders::inputs(),
            metering(),
            demand::dated_inputs(),
            holidays::inputs(),
            price_series::import_inputs(),
            other,
            actual_bills::folded(),
        ])
    });
    let more = if read(&store::scenario(), has_other_terms) { more.attr("open", "") } else { more };
    el("div.stack").children([form::own_faults(["tariff"]), import::offer(), prices, billed_demand(), more])
}

fn has_other_terms(tariff: &Tariff) -> bool {
    let is_set = |(field, fee): &(&str, f64)| *fee != 0.0 && *field != "fixed_per_month";
    tariff.fees().iter().any(is_set)
        || !tariff.riders.is_empty()
        || tariff.power_factor.is_some()
        || tariff.demand_window_minutes.is_some()
        || tariff.has_dated_charges()
        || !tariff.holidays.is_empty()
        || tariff.price_series.is_some()
        || [tariff.energy_scale, tariff.demand_scale].iter().flatten().any(|&scale| scale != 1.0)
}

fn own_prices() -> El {
    let fee = Field::number("tariff.fixed_per_month", t("Fixed charge"))
        .unit(t("{$}/month"))
        .help(t("The service or customer charge, paid whatever you use."));
    let fixed = group(t("Fixed"), [form::group("", [fee])]);
    el("div.fields.tariff-prices")
        .children([energy::inputs(), demand::inputs(), fixed])
        .child(import::remarks())
}

fn billed_demand() -> El {
    let floor = Field::number("tariff.minimum_demand_kw", t("Minimum billed demand"))
        .unit("{kW}")
        .help(t("You pay for at least this peak, so shaving below it saves nothing."));
    let paper =
        store::from_shape(is_san_carlos, |&is_example| if is_example { paper_switch() } else { nothing() });
    form::group(t("Floor on demand"), [floor.into(), paper])
}

fn metering() -> El {
    let windows = DEMAND_WINDOW_MINUTES
        .map(|minutes| (Some(minutes), plural!("{count} minute", "{count} minutes", minutes)));
    let fields = [
        Field::choice(
            "tariff.demand_window_minutes",
            t("Demand is averaged over"),
            [(None, t("Each time step").into())].into_iter().chain(windows),
        )
        .help(t("A longer time hides brief spikes, so there is less to shave.")),
        Field::number("tariff.power_factor", t("Power factor"))
            .optional(t("Billed in kW"))
            .help(t("Only if demand is billed in kVA: your kW divided by your kVA, such as 0.9.")),
    ];
    form::group(t("How demand is measured"), fields)
}

fn paper_switch() -> El {
    form::switch(
        "tariff.minimum_demand_kw",
        t("Apply the paper's 1,000 kW minimum"),
        t("The San Carlos paper states this minimum for the hospital, but its tables leave it out."),
        |scenario| read(scenario, |tariff| tariff.minimum_demand_kw == PAPER_MINIMUM_KW),
        |scenario, on| {
            scenario.tariff.get_or_insert_default().minimum_demand_kw =
                if on { PAPER_MINIMUM_KW } else { 0.0 };
        },
    )
}

fn other_terms(is_imported: bool) -> El {
    let fees = [
        ("fixed_per_day", t("Daily fixed charge"), t("{$}/day"), t("Added for each day of the month.")),
        ("fixed_per_year", t("Yearly fixed charge"), t("{$}/year"), t("Billed in twelve equal parts.")),
        (
            "minimum_per_day",
            t("Daily minimum"),
            t("{$}/day"),
            t("A month's bill is at least this for each day."),
        ),
        (
            "minimum_per_month",
            t("Monthly minimum"),
            t("{$}/month"),
            t("A month's bill is topped up to this."),
        ),
        (
            "minimum_per_year",
            t("Yearly minimum"),
            t("{$}/year"),
            t("December's bill tops the year up to this."),
        ),
    ];
    let fee = |(field, label, unit, help): (&str, &str, &str, &str)| {
        Field::number(format!("tariff.{field}"), label).unit(unit).help(help)
    };
    let scale = |field: &str, label: &str| {
        Field::percent(format!("tariff.{field}"), label)
            .optional("100")
            .help(t("For asking \"what if?\" without retyping the tariff."))
    };
    let name = Field::text("tariff.name", t("Name of the tariff")).help(t("Shown with the bills."));
    form::group(
        t("Other terms"),
        fees.into_iter().filter(|_| !is_imported).map(fee).chain([
            scale("energy_scale", t("Scale all energy prices")),
            scale("demand_scale", t("Scale all demand prices")),
            name,
        ]),
    )
}
