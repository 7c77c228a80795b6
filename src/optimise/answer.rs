//! The optimiser's result, as `meterside size --json` prints it.

use serde::{Deserialize, Serialize};

use crate::base::message::Message;
use crate::model::backup::{Requirement, Shortfall};
use crate::model::finance::Appraisal;
use crate::model::messages::SiteNote;
use crate::model::size::Size;
use crate::model::year::Year;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub name: String,
    pub currency: String,
    pub battery: BatteryPurchase,
    /// Present where `solar.expansion` is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_solar: Option<SolarPurchase>,
    pub npv: f64,
    /// No size can do better with a schedule that keeps to `battery.reset`. `None` where no bound is proven.
    pub npv_upper_bound: Option<f64>,
    pub status: Status,
    /// All solving, with and without the battery.
    pub solve_seconds: f64,
    pub without_battery: Year,
    pub with_battery: Year,
    pub finance: Appraisal,
    /// The minimum power and the reserve that the size was held to.
    pub requirement: Requirement,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<Shortfall>,
    pub load: Provenance,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solar: Option<Provenance>,
    /// What a buyer must not miss, such as load that is shed.
    pub warnings: Vec<Message>,
    /// Whatever was assumed, filled in or ignored.
    pub notes: Vec<Message>,
}

impl Answer {
    /// Which profiles are generated rather than measured.
    pub fn estimated(&self) -> Option<Estimated> {
        match (self.load.estimated, self.solar.as_ref().is_some_and(|solar| solar.estimated)) {
            (true, true) => Some(Estimated::Both),
            (true, false) => Some(Estimated::Load),
            (false, true) => Some(Estimated::Solar),
            (false, false) => None,
        }
    }

    pub fn size(&self) -> Size {
        Size {
            power_kw: self.battery.power_kw,
            energy_kwh: self.battery.energy_kwh,
            added_solar_kw: self.added_solar.map_or(0.0, |solar| solar.capacity_kw),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BatteryPurchase {
    pub power_kw: f64,
    pub energy_kwh: f64,
    pub capital_cost: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SolarPurchase {
    pub capacity_kw: f64,
    pub capital_cost: f64,
}

/// What is proven about the NPV. The schedule is feasible and priced by the exact bill in every case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// The NPV meets its upper bound.
    #[default]
    Optimal,
    /// The best NPV lies between `npv` and `npv_upper_bound`.
    Bounded,
    /// The tariff is not convex: this is the best answer found, and a better one may exist.
    Unproven,
}

/// The profiles that are generated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Estimated {
    Load,
    Solar,
    Both,
}

/// Where a profile came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub origin: Message,
    /// Generated rather than measured.
    pub estimated: bool,
}

impl Default for Provenance {
    fn default() -> Self {
        Self { origin: SiteNote::Listed.into(), estimated: false }
    }
}
