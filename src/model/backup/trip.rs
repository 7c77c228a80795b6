//! The load left uncarried when one running generator trips (the paper's figure 3).

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::input::scenario::backup::TripSteps;
use crate::model::schedule::{Schedule, Size};
use crate::model::site::Site;
use crate::model::site::fleet::Fleet;

/// Below this, a shortfall is rounding error.
const NEGLIGIBLE_KW: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Shortfall {
    pub worst_kw: f64,
    /// What must be delivered in the worst step while a standby generator starts.
    pub reserve_kwh: f64,
    /// When the worst step starts; `None` where no step is short.
    pub worst_time: Option<String>,
    /// Before the trip.
    pub generators_online: u32,
    pub generators_on_standby: u32,
    pub steps_counted: usize,
    pub steps_short: usize,
    /// The power that covers `backup.cover_share` of the short steps.
    pub partial_kw: f64,
    pub partial_reserve_kwh: f64,
    /// The steps that `partial_kw` does not cover.
    pub partial_steps_exposed: usize,
}

/// What today's solar and one generator fewer than `online_when_islanded.max` cannot carry in each step.
/// Steps that are not counted hold zero. `None` where there is no running generator to lose.
pub fn shortfall_kw(site: &Site) -> Option<Vec<f64>> {
    let fleet = site.fleet.as_ref()?;
    let left_kw = f64::from(fleet.online.max.checked_sub(1)?) * fleet.rated_kw;
    let short_kw = |step: usize| {
        let kw = site.load_kw.values[step] - site.solar_kw(step, 0.0) - left_kw;
        if kw > NEGLIGIBLE_KW && is_counted(site, step) { kw } else { 0.0 }
    };
    Some((0..site.calendar.steps()).map(short_kw).collect())
}

/// `None` where there is no running generator to lose.
pub fn shortfall(site: &Site) -> Option<Shortfall> {
    let (fleet, backup, by_step) = (site.fleet.as_ref()?, &site.scenario.backup, shortfall_kw(site)?);
    let mut short_kw: Vec<f64> = by_step.iter().copied().filter(|&kw| kw > 0.0).collect();
    let worst_kw = short_kw.iter().copied().fold(0.0, f64::max);
    let worst_step = by_step.iter().position(|&kw| kw > 0.0 && kw == worst_kw);
    // The allowance keeps 0.55 x 100 from counting as more than 55.
    let steps_covered = (backup.cover_share * short_kw.len() as f64 - 1e-9).ceil() as usize;
    let partial_kw = steps_covered
        .checked_sub(1)
        .map_or(0.0, |rank| *short_kw.select_nth_unstable_by(rank, f64::total_cmp).1);
    let start_up_hours = backup.start_up_minutes / 60.0;
    Some(Shortfall {
        worst_kw,
        reserve_kwh: worst_kw * start_up_hours,
        worst_time: worst_step.map(|step| site.calendar.label(step)),
        generators_online: fleet.online.max,
        generators_on_standby: fleet.count - fleet.online.max,
        steps_counted: (0..by_step.len()).filter(|&step| is_counted(site, step)).count(),
        steps_short: short_kw.len(),
        partial_kw,
        partial_reserve_kwh: partial_kw * start_up_hours,
        partial_steps_exposed: short_kw.iter().filter(|&&kw| kw > partial_kw).count(),
    })
}

/// The short steps in which a trip would drop load, for want of battery power or of scheduled charge.
pub fn steps_exposed(site: &Site, size: Size, schedule: &Schedule) -> usize {
    let (battery, stored_kwh) = (&site.scenario.battery, &schedule.stored_kwh);
    let start_up_hours = site.scenario.backup.start_up_minutes / 60.0;
    let is_exposed = |&(step, kw): &(usize, f64)| {
        let least_kwh = stored_kwh[step].min(stored_kwh[(step + 1) % stored_kwh.len()]);
        let ready_kwh = (least_kwh - battery.minimum_charge * size.energy_kwh) * battery.discharge_efficiency;
        // A battery sized to the shortfall meets it only to the solver's tolerance.
        let needed_kw = kw * (1.0 - 1e-6);
        kw > 0.0 && (needed_kw > size.power_kw || needed_kw * start_up_hours > ready_kwh.max(0.0))
    };
    shortfall_kw(site).unwrap_or_default().into_iter().enumerate().filter(is_exposed).count()
}

/// The numbers of generators that may run when the load less solar is `net_kw`. Under trip cover, enough run
/// for a trip to leave no more than the battery covers.
pub fn online_range(fleet: &Fleet, trip_cover_kw: Option<f64>, net_kw: f64) -> RangeInclusive<u8> {
    let left_kw = |online: u32| net_kw - f64::from(online.saturating_sub(1)) * fleet.rated_kw;
    let is_covered = |&online: &u32| trip_cover_kw.is_none_or(|cover_kw| left_kw(online) <= cover_kw);
    let fewest = (fleet.online.min..fleet.online.max).find(is_covered).unwrap_or(fleet.online.max);
    fewest as u8..=fleet.online.max as u8
}

fn is_counted(site: &Site, step: usize) -> bool {
    site.scenario.backup.trip_steps == TripSteps::Year || site.islanded[step]
}
