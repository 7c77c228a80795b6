//! What the scenario's `backup` section asks of the battery.

use serde::{Deserialize, Serialize};

use super::trip::shortfall;
use crate::base::error::{Error, Result};
use crate::base::format::{exact, quantity, share_text};
use crate::base::validation::MAX_KW;
use crate::input::scenario::backup::TripCover;
use crate::input::scenario::battery::Battery;
use crate::model::site::Site;
use crate::model::storage::{ChargeFloor, kept_after};

/// A limit typed to its last digit may miss the need by this share, and is not refused for that.
const LIMIT_ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Requirement {
    pub min_power_kw: f64,
    /// All the stored energy held back above `minimum_charge`, `battery.reserve_kwh` included.
    pub reserve_kwh: f64,
    /// The battery power that covers a trip. Where the number of generators online is a choice, enough run
    /// for a trip to leave no more than this.
    pub trip_cover_kw: Option<f64>,
    /// They reach the reader among the answer's notes.
    #[serde(skip)]
    pub notes: Vec<String>,
}

/// What one kind of emergency takes. The energy is as stored, before losses.
struct Need {
    field: &'static str,
    purpose: String,
    power_kw: f64,
    reserve_kwh: f64,
}

/// One reserve serves whichever emergency comes, so the largest need sets it.
pub fn requirement(site: &Site) -> Result<Requirement> {
    let battery = &site.scenario.battery;
    let mut notes = Vec::new();
    let (trip, outage) = (trip_need(site, &mut notes), outage_need(site));
    let (mut min_power_kw, mut reserve_kwh) = (0.0_f64, battery.reserve_kwh);
    for need in trip.iter().chain(&outage).filter(|need| need.power_kw > 0.0) {
        need.check_against(battery)?;
        min_power_kw = min_power_kw.max(need.power_kw);
        reserve_kwh = reserve_kwh.max(need.reserve_kwh);
        notes.push(format!(
            "To {}, the battery has at least {} kW and always holds back {} kWh, losses included.",
            need.purpose,
            quantity(need.power_kw),
            quantity(need.reserve_kwh)
        ));
    }
    Ok(Requirement { min_power_kw, reserve_kwh, trip_cover_kw: trip.map(|need| need.power_kw), notes })
}

fn trip_need(site: &Site, notes: &mut Vec<String>) -> Option<Need> {
    let backup = &site.scenario.backup;
    if backup.trip_cover == TripCover::None {
        return None;
    }
    let Some(shortfall) = shortfall(site) else {
        notes.push("No generator runs, so there is no trip to cover.".into());
        return None;
    };
    if shortfall.steps_counted == 0 {
        notes.push("Trip cover counts only islanded steps and there are none, so it covers nothing.".into());
    } else if shortfall.steps_short == 0 {
        notes.push(
            "The generators left after a trip can carry the load, so no battery is needed for it.".into(),
        );
    } else if shortfall.generators_on_standby == 0 {
        notes.push(
            "No generator is on standby: the reserve lasts only until the tripped one restarts.".into(),
        );
    }
    let (power_kw, purpose) = if backup.trip_cover == TripCover::Full {
        (shortfall.worst_kw, "cover a generator's trip".into())
    } else {
        let share = share_text(backup.cover_share);
        (shortfall.partial_kw, format!("cover a generator's trip in {share} of the steps that fall short"))
    };
    let start_up_hours = backup.start_up_minutes / 60.0;
    let reserve_kwh = stored_for(site, power_kw * start_up_hours, start_up_hours);
    Some(Need { field: "backup.trip_cover", purpose, power_kw, reserve_kwh })
}

fn outage_need(site: &Site) -> Option<Need> {
    let (backup, load_kw) = (&site.scenario.backup, &site.load_kw.values);
    let hours = Some(backup.battery_alone_hours).filter(|&hours| hours > 0.0)?;
    let step_hours = site.calendar.step_hours();
    let kwh = backup.critical_share * heaviest_stretch(load_kw, hours / step_hours) * step_hours;
    Some(Need {
        field: "backup.battery_alone_hours",
        purpose: format!("carry the critical load alone for {} h", quantity(hours)),
        power_kw: backup.critical_share * load_kw.iter().copied().fold(0.0, f64::max),
        reserve_kwh: stored_for(site, kwh, (hours / step_hours).ceil() * step_hours),
    })
}

/// The charge that delivers `kwh` even if all of it must first wait `hours`.
fn stored_for(site: &Site, kwh: f64, hours: f64) -> f64 {
    site.storage().spent_on_kwh(kwh) / kept_after(&site.scenario.battery, hours)
}

/// The largest sum over `steps` steps from the start of any step of a year that repeats.
fn heaviest_stretch(values: &[f64], steps: f64) -> f64 {
    let (whole, part) = (steps as usize, steps.fract());
    let mut sum: f64 = values[..whole].iter().sum();
    let mut heaviest = 0.0_f64;
    for (leaving, entering) in values.iter().zip(values[whole..].iter().chain(values)) {
        heaviest = heaviest.max(sum + part * entering);
        sum += entering - leaving;
    }
    heaviest
}

impl Need {
    fn check_against(&self, battery: &Battery) -> Result<()> {
        let capacity_kwh = ChargeFloor::new(battery, self.reserve_kwh).least_capacity_kwh();
        let limits = [
            ("power_kw", battery.power_kw, self.power_kw, "kW"),
            ("max_power_kw", battery.max_power_kw, self.power_kw, "kW"),
            ("energy_kwh", battery.energy_kwh, capacity_kwh, "kWh"),
            ("max_energy_kwh", battery.max_energy_kwh, capacity_kwh, "kWh"),
        ];
        if capacity_kwh > MAX_KW || capacity_kwh.is_nan() {
            return Err(Error::at(self.field, format!("no battery with these losses can {}", self.purpose)));
        }
        for (limit_field, limit, needed, unit) in limits {
            if let Some(limit) = limit.filter(|&limit| limit < needed * (1.0 - LIMIT_ROUNDING)) {
                let (needed, limit) = ((needed * 10.0).ceil() / 10.0, exact(limit));
                let message = format!(
                    "to {} takes {needed} {unit}, but battery.{limit_field} is {limit}",
                    self.purpose
                );
                return Err(Error::at(self.field, message));
            }
        }
        Ok(())
    }
}
