//! How long the critical load is carried through an outage, for an outage starting at every step.

use serde::{Deserialize, Serialize};

use super::chances::{Chances, ROUNDING_HOURS, chances, outage};
use crate::model::backup::outage::{Carried, Outage};
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;

/// Outages that differ by less than this share are as short as each other, and the first is named.
const TIE_SHARE: f64 = 1e-12;

/// What the site can draw on besides its solar and wind.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Supply {
    pub battery: bool,
    pub generators: bool,
}

/// In all but the last two fields, no generator fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Survival {
    pub supply: Supply,
    pub shortest_hours: f64,
    pub median_hours: f64,
    pub mean_hours: f64,
    /// When the shortest starts; `None` where every outage is carried to the horizon.
    pub worst_start: Option<String>,
    /// The share of starts that are carried at all, then for at least 1, 2... hours, up to the horizon.
    pub share_by_hour: Vec<f64>,
    /// The same as a chance, when generators may fail to start and fail while running.
    pub chance_by_hour: Vec<f64>,
    /// The starts behind that chance: every step, or an even spread where that would take too long.
    pub chance_starts: usize,
}

/// A curve with and without each of the generators and the battery, where the site has them. "The battery" is
/// that of `bought` with any existing one, and `schedule` gives its charge when each outage starts.
pub fn survival(site: &Site, bought: Size, schedule: &Schedule) -> Vec<Survival> {
    let size = site.installed(bought);
    [(true, true), (false, true), (true, false), (false, false)]
        .into_iter()
        .filter(|&(battery, generators)| {
            (size.has_battery() || !battery) && (site.fleet.is_some() || !generators)
        })
        .map(|(battery, generators)| curve(site, size, schedule, Supply { battery, generators }))
        .collect()
}

/// How long the critical load is carried, over outages that start at every step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Endurance {
    pub shortest_hours: f64,
    pub median_hours: f64,
}

/// With `bought` and any existing battery, charged as in `schedule`. No generator fails.
pub fn endurance(site: &Site, bought: Size, schedule: &Schedule, has_generators: bool) -> Endurance {
    let outage = outage(site, site.installed(bought), has_generators);
    let mut hours = hours_by_start(&outage, schedule, site.scenario.backup.horizon_hours);
    hours.sort_unstable_by(f64::total_cmp);
    Endurance { shortest_hours: hours[0], median_hours: median(&hours) }
}

fn hours_by_start(outage: &Outage, schedule: &Schedule, horizon_hours: u32) -> Vec<f64> {
    let mut carried = Carried::new(outage, horizon_hours);
    schedule.stored_kwh.iter().enumerate().map(|(start, &kwh)| carried.hours(start, kwh)).collect()
}

fn median(sorted: &[f64]) -> f64 {
    sorted[(sorted.len() - 1) / 2]
}

fn curve(site: &Site, size: Size, schedule: &Schedule, supply: Supply) -> Survival {
    let horizon_hours = site.scenario.backup.horizon_hours;
    // "No battery" is the site as it is today, unless solar is all that is bought.
    let size = if supply.battery || !size.has_battery() { size } else { Size::default() };
    let outage = outage(site, size, supply.generators);
    let mut hours = hours_by_start(&outage, schedule, horizon_hours);
    let starts = hours.len() as f64;
    let shortest_hours = hours.iter().copied().fold(f64::INFINITY, f64::min);
    let worst_start = hours.iter().position(|&carried| carried <= shortest_hours * (1.0 + TIE_SHARE));
    hours.sort_unstable_by(f64::total_cmp);
    let share_lasting = |hour: u32| {
        1.0 - hours.partition_point(|&h| h < (f64::from(hour) - ROUNDING_HOURS).max(ROUNDING_HOURS)) as f64
            / starts
    };
    let share_by_hour: Vec<f64> = (0..=horizon_hours).map(share_lasting).collect();
    let chances = match supply.generators {
        true => chances(&outage, schedule, horizon_hours),
        false => Chances { by_hour: share_by_hour.clone(), starts_tried: hours.len() },
    };
    Survival {
        supply,
        shortest_hours,
        median_hours: median(&hours),
        mean_hours: hours.iter().sum::<f64>() / starts,
        worst_start: worst_start
            .filter(|_| shortest_hours < f64::from(horizon_hours))
            .map(|step| site.calendar.label(step)),
        share_by_hour,
        chance_by_hour: chances.by_hour,
        chance_starts: chances.starts_tried,
    }
}
