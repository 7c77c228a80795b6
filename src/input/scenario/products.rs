//! Batteries that can be bought: products, or vendors' quotes.

use serde::{Deserialize, Serialize};

use crate::base::validation::{MAX_KW, Validator};

pub const MAX_PRODUCTS: usize = 12;
/// The most units of one product, where `max_units` sets no lower limit.
pub const MAX_UNITS: u32 = 1000;
/// The smallest power (kW) and capacity (kWh) of a unit.
const LEAST_SIZE: f64 = 0.01;

/// A battery sold in whole units. It has the losses, upkeep and limits of the scenario's battery.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub name: String,
    /// Of one unit.
    pub power_kw: f64,
    /// Of one unit.
    pub energy_kwh: f64,
    /// For one unit.
    pub price: f64,
    /// Paid once, however many are bought. Absent, it is the battery's `installation_cost`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub installation_cost: Option<f64>,
    /// Absent, any number up to 1,000.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_units: Option<u32>,
}

pub fn check(products: &[Product], check: &mut Validator) {
    if !check.count("products", products.len(), MAX_PRODUCTS) {
        return;
    }
    for (index, product) in products.iter().enumerate() {
        check.within(&format!("products[{index}]"), |check| {
            check.text("name", &product.name);
            check.range("power_kw", product.power_kw, LEAST_SIZE..=MAX_KW);
            check.range("energy_kwh", product.energy_kwh, LEAST_SIZE..=MAX_KW);
            check.money("price", product.price);
            check.money("installation_cost", product.installation_cost);
            check.range("max_units", product.max_units.map(f64::from), 1.0..=f64::from(MAX_UNITS));
        });
    }
}
