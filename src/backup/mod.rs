//! Standing ready for a generator's trip or an outage.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::site::Site;

/// The load left uncarried when one running generator trips.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Shortfall {
    pub worst_kw: f64,
    pub reserve_kwh: f64,
}

/// `None` where there is no generator to lose.
pub fn shortfall(_site: &Site) -> Option<Shortfall> {
    None
}

/// What the scenario's `backup` section asks of the sizing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Requirement {
    pub min_power_kw: f64,
    /// All the stored energy held back above `minimum_charge`, `battery.reserve_kwh` included.
    pub reserve_kwh: f64,
    /// The battery power that covers a trip. Where the number of generators online is a choice, enough run
    /// for a trip to leave no more than this.
    pub trip_cover_kw: Option<f64>,
    pub notes: Vec<String>,
}

pub fn requirement(site: &Site) -> Result<Requirement> {
    Ok(Requirement { reserve_kwh: site.scenario.battery.reserve_kwh, ..Requirement::default() })
}
