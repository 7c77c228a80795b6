//! The saved format: its fields, defaults and checks. docs/scenario-format.md describes it for users.

pub mod backup;
pub mod battery;
pub mod finance;
pub mod fuel;
pub mod generators;
pub mod islanding;
mod json;
pub mod messages;
pub mod money;
pub mod paperwork;
pub mod products;
pub mod series;
pub mod starting;
pub mod study;
pub mod supply;
pub mod tariff;
#[cfg(test)]
pub mod tests;
pub mod wind;

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::validation::Validator;
use crate::input::scenario::messages::ScenarioFault;

/// The newest format that this build reads, and the one it writes.
pub const FORMAT: u32 = 1;
pub const MAX_CURRENCY_CHARS: usize = 8;
/// From the dearest unit that anyone counts in to the cheapest.
pub const RATES_PER_DOLLAR: RangeInclusive<f64> = 1e-6..=1e8;
const MAX_STARTING_FIGURES: usize = 100;

/// A site, its prices and the battery on offer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    /// The version of this format.
    pub format: u32,
    #[serde(default)]
    pub name: String,
    /// The calendar year, which sets weekdays and length.
    pub year: i32,
    /// 60, 30, 15, 10 or 5.
    pub step_minutes: u32,
    /// The symbol shown before sums of money.
    #[serde(default = "default_currency")]
    pub currency: String,
    /// What a US dollar is in that currency. It converts the defaults and the usual prices, and no figure that is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub currency_per_dollar: Option<f64>,
    pub load_kw: series::LoadSeries,
    /// The share by which the load rises each year, from the second. It keeps its shape.
    #[serde(default)]
    pub load_growth: f64,
    /// Brief peaks of the load that are over this many times the readings around them take their neighbours' level.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set_aside_peaks_above: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solar: Option<supply::Solar>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wind: Option<wind::Wind>,
    #[serde(default)]
    pub grid: supply::Grid,
    /// Needed unless `grid.connected` is false.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tariff: Option<tariff::Tariff>,
    /// Absent, exports earn nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub export: Option<tariff::Export>,
    /// The totals of the real bills, from January, to hold ours against. They change no result.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub actual_bills: Vec<Option<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generators: Option<generators::Generators>,
    /// When the site runs without the grid.
    #[serde(default)]
    pub islanding: Vec<islanding::Islanding>,
    /// The price of load that is shed, while islanded or over the import limit.
    #[serde(default = "default_lost_load_per_kwh")]
    pub lost_load_per_kwh: f64,
    pub battery: battery::Battery,
    #[serde(default)]
    pub backup: backup::Backup,
    pub finance: finance::Finance,
    #[serde(default)]
    pub study: study::Study,
    /// Figures that the page filled in.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub starting_figures: Vec<starting::StartingFigure>,
    #[serde(default, skip_serializing_if = "paperwork::Byline::is_empty")]
    pub byline: paperwork::Byline,
    /// Scenarios for the page to compare with this one, each as a JSON merge patch on it. Commands ignore them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pins: Vec<serde_json::Value>,
}

fn default_currency() -> String {
    money::DOLLAR.into()
}

fn default_lost_load_per_kwh() -> f64 {
    money::DEFAULT_LOST_LOAD_PER_KWH
}

impl Scenario {
    /// Checks everything that can be checked without reading files or generating profiles.
    pub fn check(&self) -> Result<()> {
        let mut check = Validator::default();
        check.text("name", &self.name);
        Calendar::check(self.year, self.step_minutes, &mut check);
        if self.currency.chars().count() > MAX_CURRENCY_CHARS || self.currency.contains(char::is_control) {
            check.fail("currency", ScenarioFault::NotACurrency { most: MAX_CURRENCY_CHARS });
        }
        check.range("currency_per_dollar", self.currency_per_dollar, RATES_PER_DOLLAR);
        check.count("starting_figures", self.starting_figures.len(), MAX_STARTING_FIGURES);
        check.range("set_aside_peaks_above", self.set_aside_peaks_above, 1.1..=100.0);
        check.money("lost_load_per_kwh", self.lost_load_per_kwh);
        if let Some(solar) = &self.solar {
            check.within("solar", |check| solar.check(check));
        }
        if let Some(wind) = &self.wind {
            check.within("wind", |check| wind.check(check));
        }
        check.within("grid", |check| self.grid.check(check));
        if let Some(generators) = &self.generators {
            generators.check(&mut check);
        }
        check.within("battery", |check| self.battery.check(check));
        let has_renewables = self.solar.is_some() || self.wind.is_some();
        let can_charge = has_renewables || !self.battery.renewables_only;
        check.require("battery.renewables_only", can_charge, ScenarioFault::NothingToChargeFrom);
        series::check(self, &mut check);
        tariff::check(self, &mut check);
        islanding::check(self, &mut check);
        backup::check(self, &mut check);
        finance::check(self, &mut check);
        study::check(self, &mut check);
        check.finish()
    }

    /// Whether the site ever runs without the grid.
    pub fn is_ever_islanded(&self) -> bool {
        !self.grid.connected || !self.islanding.is_empty()
    }

    /// Empty where the site has no generators.
    pub fn generator_groups(&self) -> &[generators::GeneratorGroup] {
        self.generators.as_ref().map_or(&[], generators::Generators::groups)
    }

    pub fn generator_groups_mut(&mut self) -> &mut [generators::GeneratorGroup] {
        self.generators.as_mut().map_or(&mut [], generators::Generators::groups_mut)
    }

    pub fn calendar(&self) -> Result<Calendar> {
        Calendar::new(self.year, self.step_minutes)
    }
}
