//! How the site runs, step by step.

use serde::{Deserialize, Serialize};

/// One value a step in each column. In every step,
/// `solar + grid + generator + lost + battery = load + export + dumped`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub load_kw: Vec<f64>,
    /// Solar used, on site or exported.
    pub solar_kw: Vec<f64>,
    pub curtailed_kw: Vec<f64>,
    /// Imported; never negative.
    pub grid_kw: Vec<f64>,
    pub export_kw: Vec<f64>,
    pub generator_kw: Vec<f64>,
    pub generators_online: Vec<u8>,
    /// Output at the generators' minimum load that nothing can use.
    pub dumped_kw: Vec<f64>,
    pub lost_kw: Vec<f64>,
    /// Positive when discharging.
    pub battery_kw: Vec<f64>,
    /// At the start of the step.
    pub stored_kwh: Vec<f64>,
}

/// What is bought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Size {
    pub power_kw: f64,
    pub energy_kwh: f64,
    pub added_solar_kw: f64,
}

impl Size {
    pub fn has_battery(self) -> bool {
        self.power_kw > 0.0 || self.energy_kwh > 0.0
    }
}
