//! The chance of lasting each hour of an outage when generators may fail, over a year of starts.

use crate::model::backup::outage::{Budget, Chain, Outage, Practice, Setting, Starts};
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;

/// An outage carried to within this of a whole hour counts as carried for it.
pub const ROUNDING_HOURS: f64 = 1e-6;

pub struct Chances {
    /// Of being carried at all, then for at least 1, 2... hours.
    pub by_hour: Vec<f64>,
    pub starts_tried: usize,
}

/// The chance that the critical load lasts `hours`, with `size` bought and charged as in `schedule`.
pub fn chance_of_lasting(site: &Site, size: Size, schedule: &Schedule, hours: u32) -> f64 {
    chances(&outage(site, site.installed(size), true), schedule, hours).by_hour[hours as usize]
}

/// `size` includes any existing battery.
pub fn outage(site: &Site, size: Size, with_generators: bool) -> Outage {
    let mut outage = Outage::new(Setting::new(site, size, with_generators));
    outage.set_battery(size.power_kw, size.energy_kwh);
    outage
}

/// Each length of outage is given the practice that lasts it most often.
pub fn chances(outage: &Outage, schedule: &Schedule, hours: u32) -> Chances {
    let mut best = Chances { by_hour: vec![0.0; hours as usize + 1], starts_tried: usize::MAX };
    for &practice in outage.practices() {
        let own = chances_under(practice, outage, schedule, hours);
        best.by_hour.iter_mut().zip(own.by_hour).for_each(|(best, own)| *best = best.max(own));
        best.starts_tried = best.starts_tried.min(own.starts_tried);
    }
    best
}

fn chances_under(practice: Practice, outage: &Outage, schedule: &Schedule, hours: u32) -> Chances {
    let (stored_kwh, mut chain) = (&schedule.stored_kwh, Chain::new(outage));
    let [starts] = Starts::within([Budget::YEAR], stored_kwh.len(), |start| {
        chain.work(outage, practice, start, stored_kwh[start], hours)
    });
    // By the first whole hour that is not lasted.
    let mut lost = vec![0.0; hours as usize + 2];
    for start in starts.iter() {
        chain.follow(outage, practice, start, stored_kwh[start], hours, |carried_hours, chance| {
            let missed = if carried_hours < ROUNDING_HOURS {
                0
            } else {
                (carried_hours + ROUNDING_HOURS) as usize + 1
            };
            lost[missed] += chance;
        });
    }
    let by_hour = lost[..=hours as usize].iter().scan(0.0, |lost_so_far, lost| {
        *lost_so_far += lost;
        Some((1.0 - *lost_so_far / starts.count() as f64).max(0.0))
    });
    Chances { by_hour: by_hour.collect(), starts_tried: starts.count() }
}
