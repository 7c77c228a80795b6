//! The battery on offer: prices, losses, and limits on its size.

use serde::{Deserialize, Serialize};

use super::products::{self, Product};
use crate::base::validation::Validator;
use crate::input::scenario::messages::ScenarioFault;

pub const MAX_LATER_REPLACEMENTS: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Battery {
    pub cost_per_kw: f64,
    pub cost_per_kwh: f64,
    pub charge_efficiency: f64,
    pub discharge_efficiency: f64,
    /// The share of the capacity that is never used.
    pub minimum_charge: f64,
    #[serde(default)]
    pub self_discharge_per_hour: f64,
    /// Energy held back for emergencies, above `minimum_charge`.
    #[serde(default)]
    pub reserve_kwh: f64,
    /// The share of the usable range that is full at each reset.
    #[serde(default = "default_start_charge")]
    pub start_charge: f64,
    #[serde(default)]
    pub reset: Reset,
    /// Fixes the power, to value a quote.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_kw: Option<f64>,
    /// Fixes the capacity, to value a quote.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub energy_kwh: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_power_kw: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_power_kw: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_energy_kwh: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_energy_kwh: Option<f64>,
    /// The least ratio of capacity to power.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_duration_hours: Option<f64>,
    /// The greatest ratio of capacity to power.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_duration_hours: Option<f64>,
    /// Paid once if any battery is built, whatever its size.
    #[serde(default)]
    pub installation_cost: f64,
    #[serde(default)]
    pub om_per_kw_year: f64,
    #[serde(default)]
    pub om_per_kwh_year: f64,
    /// Charged on each kWh that the battery delivers.
    #[serde(default)]
    pub wear_cost_per_kwh: f64,
    /// The share of the capacity lost each year, which is bought again at `cost_per_kwh`.
    #[serde(default)]
    pub fade_per_year: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replacement: Option<Replacement>,
    /// Any further ones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later_replacements: Vec<Replacement>,
    /// A battery that the site already has. Every size, limit and price here is of what is added to it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub existing: Option<Existing>,
    /// Whether it may charge no faster than solar and wind are giving, and so never from the grid or a generator.
    #[serde(default)]
    pub renewables_only: bool,
    /// With any listed, the recommendation is one of these or none. The best case takes no notice of them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub products: Vec<Product>,
}

fn default_start_charge() -> f64 {
    0.5
}

/// Which periods start and end at `start_charge`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Reset {
    #[default]
    Monthly,
    Yearly,
    /// None does. The year ends at the charge that it began with, which is free to choose.
    Cyclic,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Replacement {
    /// Paid at the end of this year of the project, counting from 1.
    pub year: u32,
    #[serde(default)]
    pub cost_per_kw: f64,
    pub cost_per_kwh: f64,
}

/// It runs as one with the new battery, with the same losses, and lasts as long as the project.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Existing {
    pub power_kw: f64,
    pub energy_kwh: f64,
}

impl Battery {
    /// Takes the prices at which any number of `product`'s units costs what they do.
    pub fn price_as(&mut self, product: &Product) {
        // Fade is bought at the price of a kWh, so that stays the scenario's own unless the whole unit costs less.
        self.cost_per_kwh = self.cost_per_kwh.min(product.price / product.energy_kwh);
        self.cost_per_kw =
            (product.price - self.cost_per_kwh * product.energy_kwh).max(0.0) / product.power_kw;
        self.installation_cost = product.installation_cost.unwrap_or(self.installation_cost);
    }

    pub fn replacements(&self) -> impl Iterator<Item = &Replacement> {
        self.replacement.iter().chain(&self.later_replacements)
    }

    pub(super) fn check_replacements(&self, last_year: u32, check: &mut Validator) {
        let mut check_one = |field: &str, replacement: &Replacement| {
            check.within(field, |check| {
                check.range("year", f64::from(replacement.year), 1.0..=f64::from(last_year));
                check.money("cost_per_kw", replacement.cost_per_kw);
                check.money("cost_per_kwh", replacement.cost_per_kwh);
            });
        };
        self.replacement.iter().for_each(|first| check_one("replacement", first));
        for (index, later) in self.later_replacements.iter().enumerate().take(MAX_LATER_REPLACEMENTS) {
            check_one(&format!("later_replacements[{index}]"), later);
        }
        check.count("later_replacements", self.later_replacements.len(), MAX_LATER_REPLACEMENTS);
    }

    pub fn check(&self, check: &mut Validator) {
        check.money("cost_per_kw", self.cost_per_kw);
        check.money("cost_per_kwh", self.cost_per_kwh);
        check.fraction("charge_efficiency", self.charge_efficiency, 0.1..=1.0);
        check.fraction("discharge_efficiency", self.discharge_efficiency, 0.1..=1.0);
        check.fraction("minimum_charge", self.minimum_charge, 0.0..=0.99);
        check.fraction("self_discharge_per_hour", self.self_discharge_per_hour, 0.0..=0.5);
        check.amount("reserve_kwh", self.reserve_kwh);
        check.fraction("start_charge", self.start_charge, 0.0..=1.0);
        check.money("installation_cost", self.installation_cost);
        check.money("om_per_kw_year", self.om_per_kw_year);
        check.money("om_per_kwh_year", self.om_per_kwh_year);
        check.money("wear_cost_per_kwh", self.wear_cost_per_kwh);
        check.fraction("fade_per_year", self.fade_per_year, 0.0..=0.5);
        if let Some(existing) = self.existing {
            check.amount("existing.power_kw", existing.power_kw);
            check.amount("existing.energy_kwh", existing.energy_kwh);
        }
        products::check(&self.products, check);
        check_bounds(check, "power_kw", self.min_power_kw, self.power_kw, self.max_power_kw);
        check_bounds(check, "energy_kwh", self.min_energy_kwh, self.energy_kwh, self.max_energy_kwh);
        check.range("min_duration_hours", self.min_duration_hours, 0.0..=8784.0);
        check.range("max_duration_hours", self.max_duration_hours, 0.01..=8784.0);
        check_order(
            check,
            "min_duration_hours",
            self.min_duration_hours,
            "max_duration_hours",
            self.max_duration_hours,
        );
    }
}

fn check_bounds(
    check: &mut Validator,
    size: &str,
    least: Option<f64>,
    fixed: Option<f64>,
    most: Option<f64>,
) {
    let (min_field, max_field) = (format!("min_{size}"), format!("max_{size}"));
    check.amount(&min_field, least);
    check.amount(size, fixed);
    check.amount(&max_field, most);
    check_order(check, &min_field, least, &max_field, most);
    check_order(check, &min_field, least, size, fixed);
    check_order(check, size, fixed, &max_field, most);
}

fn check_order(
    check: &mut Validator,
    low_field: &str,
    low: Option<f64>,
    high_field: &str,
    high: Option<f64>,
) {
    if let Some((low, high)) = low.zip(high).filter(|(low, high)| low > high) {
        check.fail(
            low_field,
            ScenarioFault::AboveOtherField { given: low, other_field: high_field.into(), other: high },
        );
    }
}
