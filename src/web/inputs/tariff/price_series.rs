//! Uploading a price for every step, for imports or for exports.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::editing::{group, state_missing_prices};
use super::wording;
use crate::base::error::Result;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Prices;
use crate::model::tariff::prices::{self, MAX_BYTES, UNITS};
use crate::present::messages::PageFault;
use crate::present::wording::{plural, t, tr, words};
use crate::web::state::store;
use crate::web::ui::{self, El, Signal, button, el, help, live, select};
use crate::web::widgets::form::{self, Contents};
use crate::web::workers::{Job, Lane, Work, floats};

pub struct ReadPrices;

#[derive(Serialize, Deserialize)]
pub struct Column {
    #[serde(with = "floats")]
    values: Vec<f64>,
    /// An index into [`UNITS`].
    unit: usize,
}

impl Job for ReadPrices {
    const NAME: &'static str = "read prices";
    const LANE: Lane = Lane::Direct;
    type Input = Contents;
    type Part = ();
    type Output = Column;

    fn run(Contents(bytes): Contents, work: &mut Work<()>) -> Result<Column> {
        let (values, unit) = prices::read(&bytes)?;
        prices::step_minutes(values.len(), work.scenario.calendar()?)?;
        Ok(Column { values, unit })
    }
}

type Setter = fn(&mut Scenario, Option<Prices>);

fn set_import(scenario: &mut Scenario, prices: Option<Prices>) {
    let tariff = scenario.tariff.get_or_insert_default();
    tariff.price_series = prices;
    state_missing_prices(tariff);
}

fn set_export(scenario: &mut Scenario, prices: Option<Prices>) {
    if let Some(export) = &mut scenario.export {
        export.price_series = prices;
    }
}

pub fn import_inputs() -> El {
    let about =
        t("For real-time or wholesale prices: a file with one price for each step of the year. It is \
                 added to the energy prices above, so set those to 0 if it is the whole price.");
    let get = |scenario: &Scenario| scenario.tariff.as_ref()?.price_series.clone();
    inputs("tariff.price_series", about, get, set_import, |column| confirm(column, set_import))
}

pub fn export_inputs() -> El {
    let about = t("A file with one export price for each step of the year. It is added to the price above.");
    let get = |scenario: &Scenario| scenario.export.as_ref()?.price_series.clone();
    inputs("export.price_series", about, get, set_export, |column| confirm(column, set_export))
}

fn inputs(
    path: &str,
    about: &str,
    get: fn(&Scenario) -> Option<Prices>,
    set: Setter,
    then: fn(Column),
) -> El {
    let upload = button(t("Upload prices…"), move || {
        form::upload::<ReadPrices>(
            ".csv,.txt,.tsv",
            MAX_BYTES as u64,
            |file, cause| PageFault::NotImported { file, cause },
            then,
        )
    });
    let upload_slot = upload.slot();
    let remove = button(t("Remove the prices"), move || {
        upload_slot.focus();
        store::edit(|scenario| set(scenario, None));
    });
    let remove =
        remove.class("quiet").on_scenario(move |slot, scenario| slot.flag("hidden", get(scenario).is_none()));
    let state = store::from_shape(
        move |scenario| (get(scenario), scenario.currency.clone()),
        |(prices, currency)| match prices {
            Some(Prices::Values(values)) => el("p").text(summary(values, 1.0, currency)),
            Some(Prices::File { file }) => el("p").text(tr!("From the file {file}.", file)),
            None => ui::nothing(),
        },
    );
    let editor = el("div.stack").child(state).child(el("div.actions").children([upload, remove]));
    group(t("Price series"), [help(about), form::custom(path, editor)])
}

fn summary(values: &[f64], divisor: f64, currency: &str) -> String {
    let low = values.iter().copied().fold(f64::INFINITY, f64::min);
    let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let count = values.len() as f64;
    if values.is_empty() {
        return t("No prices.").into();
    }
    let [low, high, mean] = [low, high, values.iter().sum::<f64>() / count]
        .map(|price| wording::price(currency, price / divisor));
    plural!(
        "{count} price from {low} to {high} a kWh, with a mean of {mean}.",
        "{count} prices from {low} to {high} a kWh, with a mean of {mean}.",
        count,
        low,
        high,
        mean
    )
}

/// A file seldom states its unit, so it is always asked.
fn confirm(Column { values, unit }: Column, set: Setter) {
    let (values, chosen): (Rc<[f64]>, _) = (values.into(), Signal::new(unit));
    ui::dialog(t("Use these prices?"), |dialog| {
        let units = select(t("The file's prices are"), UNITS.map(|unit| words(unit.0)), unit, {
            let chosen = chosen.clone();
            move |unit| chosen.set(unit)
        });
        let preview = live(&chosen, {
            let values = values.clone();
            move |unit: usize| el("p").text(summary(&values, UNITS[unit].1, &store::scenario().currency))
        });
        let accept = button(t("Use these prices"), move || {
            let per_kwh = values.iter().map(|price| price / UNITS[chosen.get()].1).collect();
            store::edit(|scenario| set(scenario, Some(Prices::Values(per_kwh))));
            dialog.close();
        });
        let order = help(t("They are taken in the file's order, from midnight on 1 January."));
        el("div.stack").children([units, preview, order, el("div.actions").child(accept.class("primary"))])
    });
}
