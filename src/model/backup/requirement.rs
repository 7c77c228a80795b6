//! What the scenario's `backup` section asks of the battery.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::chance;
use super::need::{Need, Purpose, least_purchase};
use super::trip::shortfall;
use crate::base::error::Result;
use crate::base::message::Message;
use crate::input::scenario::backup::TripCover;
use crate::input::scenario::battery::Battery;
use crate::model::growth::studied_years;
use crate::model::messages::BackupNote;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::{ChargeFloor, kept_after};

/// A reserve within this share of the highest differs from it only by rounding.
const RESERVE_ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Requirement {
    pub min_power_kw: f64,
    /// The most stored energy held back above `minimum_charge` in any step, `battery.reserve_kwh` included.
    pub reserve_kwh: f64,
    /// What is held back at the start of each step, never above `reserve_kwh`. `None` where that is held all year.
    #[serde(skip)]
    pub reserve_by_step_kwh: Option<Rc<[f64]>>,
    /// The battery power that covers a trip. Where the number of generators online is a choice, enough run
    /// for a trip to leave no more than this.
    pub trip_cover_kw: Option<f64>,
    /// They reach the reader among the answer's notes.
    #[serde(skip)]
    pub notes: Vec<Message>,
}

impl Requirement {
    /// The stored energy held back above `minimum_charge` at the start of `step`, in a year that repeats.
    pub fn reserve_at_kwh(&self, step: usize) -> f64 {
        self.reserve_by_step_kwh.as_ref().map_or(self.reserve_kwh, |by_step| by_step[step % by_step.len()])
    }

    /// What is held back in every step.
    pub fn least_reserve_kwh(&self) -> f64 {
        self.reserve_by_step_kwh
            .iter()
            .flat_map(|by_step| by_step.iter().copied())
            .fold(self.reserve_kwh, f64::min)
    }

    /// The least power and capacity to buy, beyond those of any existing battery.
    pub fn least_purchase(&self, battery: &Battery) -> Size {
        least_purchase(battery, self.min_power_kw, self.reserve_kwh)
    }

    /// Whether the site has a battery that meets it already.
    pub fn is_met_today(&self, battery: &Battery) -> bool {
        Size::existing(battery).has_battery() && !self.least_purchase(battery).has_battery()
    }

    /// What the site is held to once it has `bought`. Nothing is asked of today's site, unless it can do it all.
    pub fn with(&self, battery: &Battery, bought: Size) -> Self {
        if bought.has_battery() || self.is_met_today(battery) { self.clone() } else { Self::default() }
    }
}

/// That of the project's heaviest year. `site` is in its first.
pub fn requirement(site: &Site) -> Result<Requirement> {
    let Some(heaviest) = studied_years(&site.scenario).pop().filter(|last| last.load_factor > 1.0) else {
        return requirement_in_year(site);
    };
    let mut requirement = requirement_in_year(&site.in_year(heaviest))?;
    if requirement.min_power_kw > 0.0 {
        requirement.notes.push(BackupNote::ForGrownLoad { year: heaviest.year }.into());
    }
    Ok(requirement)
}

/// One reserve serves whichever emergency comes, so in each step the largest need sets it.
fn requirement_in_year(site: &Site) -> Result<Requirement> {
    let battery = &site.scenario.battery;
    let mut notes = Vec::new();
    let trip = trip_need(site, &mut notes);
    let trip_cover_kw = trip.as_ref().map(|need| need.power_kw);
    let needs = [trip, alone_need(site), chance_need(site, &mut notes)?];
    let needs: Vec<Need> = needs.into_iter().flatten().filter(|need| need.power_kw > 0.0).collect();
    let mut requirement =
        Requirement { reserve_kwh: battery.reserve_kwh, trip_cover_kw, notes, ..Default::default() };
    for need in &needs {
        need.check_against(battery)?;
        requirement.min_power_kw = requirement.min_power_kw.max(need.power_kw);
        requirement.reserve_kwh = requirement.reserve_kwh.max(need.reserve_kwh);
        requirement.notes.push(need.note().into());
    }
    requirement.reserve_by_step_kwh = reserve_by_step_kwh(site, &needs, &requirement);
    Ok(requirement)
}

fn reserve_by_step_kwh(site: &Site, needs: &[Need], highest: &Requirement) -> Option<Rc<[f64]>> {
    needs.iter().find(|need| need.reserve_by_step_kwh.is_some())?;
    let (battery, storage, steps) = (&site.scenario.battery, site.storage(), site.calendar.steps());
    let largest_kwh = |step: usize| {
        let own_kwh =
            |need: &Need| need.reserve_by_step_kwh.as_ref().map_or(need.reserve_kwh, |kwh| kwh[step]);
        needs.iter().map(own_kwh).fold(battery.reserve_kwh, f64::max)
    };
    let mut by_step: Vec<f64> = (0..steps).map(largest_kwh).collect();
    // The reserve rises no faster than the smallest battery allowed can charge. Twice round reaches across New Year.
    let least_capacity_kwh = ChargeFloor::new(battery, highest.reserve_kwh).least_capacity_kwh();
    let leak_kwh = least_capacity_kwh - storage.after_self_discharge_kwh(least_capacity_kwh);
    let rise_kwh = (storage.gain_kw(highest.min_power_kw) * site.calendar.step_hours() - leak_kwh).max(0.0);
    for step in (0..steps).rev().cycle().take(2 * steps) {
        by_step[step] = by_step[step].max(by_step[(step + 1) % steps] - rise_kwh);
    }
    by_step.iter().any(|&kwh| kwh < highest.reserve_kwh * (1.0 - RESERVE_ROUNDING)).then(|| by_step.into())
}

fn trip_need(site: &Site, notes: &mut Vec<Message>) -> Option<Need> {
    let backup = &site.scenario.backup;
    if backup.trip_cover == TripCover::None {
        return None;
    }
    let Some(shortfall) = shortfall(site) else {
        notes.push(BackupNote::NoGenerator.into());
        return None;
    };
    if shortfall.steps_counted == 0 {
        notes.push(BackupNote::NeverIslanded.into());
    } else if shortfall.steps_short == 0 {
        notes.push(BackupNote::GeneratorsSuffice.into());
    } else if shortfall.generators_on_standby == 0 {
        notes.push(BackupNote::NoStandby.into());
    }
    let (power_kw, purpose) = if backup.trip_cover == TripCover::Full {
        (shortfall.worst_kw, Purpose::AnyTrip)
    } else {
        (shortfall.partial_kw, Purpose::SomeTrips { share: backup.cover_share })
    };
    let start_up_hours = backup.start_up_hours();
    let reserve_kwh = power_kw * start_up_hours * stored_per_kwh(site, start_up_hours);
    Some(Need { purpose, power_kw, reserve_kwh, reserve_by_step_kwh: None })
}

fn alone_need(site: &Site) -> Option<Need> {
    let (backup, load_kw) = (&site.scenario.backup, &site.load_kw.values);
    let hours = Some(backup.battery_alone_hours).filter(|&hours| hours > 0.0)?;
    let step_hours = site.calendar.step_hours();
    let kwh_per_kw =
        backup.critical_share * step_hours * stored_per_kwh(site, (hours / step_hours).ceil() * step_hours);
    let by_step: Rc<[f64]> = sums_ahead(load_kw, hours / step_hours).map(|kw| kw * kwh_per_kw).collect();
    Some(Need {
        purpose: Purpose::Alone { hours },
        power_kw: backup.critical_share * load_kw.iter().copied().fold(0.0, f64::max),
        reserve_kwh: by_step.iter().copied().fold(0.0, f64::max),
        reserve_by_step_kwh: Some(by_step),
    })
}

fn chance_need(site: &Site, notes: &mut Vec<Message>) -> Result<Option<Need>> {
    let backup = &site.scenario.backup;
    let (chance, hours) = (backup.survival_chance, backup.survival_hours);
    if hours == 0 {
        return Ok(None);
    }
    let purpose = Purpose::Chance { chance, hours };
    let plan = chance::plan(site).ok_or_else(|| purpose.impossible())?;
    if plan.power_kw == 0.0 {
        notes.push(BackupNote::ChanceNeedsNoBattery { chance, hours }.into());
    }
    if site.fleet.is_some() && backup.fuel_tank.is_none() {
        notes.push(BackupNote::ChanceWithEndlessFuel.into());
    }
    if plan.starts_tried < site.calendar.steps() {
        notes.push(BackupNote::ChanceFromSomeStarts { starts: plan.starts_tried }.into());
    }
    let chance::Plan { power_kw, reserve_kwh, reserve_by_step_kwh, .. } = plan;
    Ok(Some(Need { purpose, power_kw, reserve_kwh, reserve_by_step_kwh }))
}

/// The charge that delivers a kWh even if it must first wait `hours`.
fn stored_per_kwh(site: &Site, hours: f64) -> f64 {
    site.storage().spent_on_kwh(1.0) / kept_after(&site.scenario.battery, hours)
}

/// The sum over `steps` steps from the start of each step of a year that repeats.
fn sums_ahead(values: &[f64], steps: f64) -> impl Iterator<Item = f64> {
    let (whole, part) = (steps as usize, steps.fract());
    let mut sum: f64 = values[..whole].iter().sum();
    values.iter().zip(values[whole..].iter().chain(values)).map(move |(leaving, entering)| {
        let ahead = sum + part * entering;
        sum += entering - leaving;
        ahead.max(0.0)
    })
}
