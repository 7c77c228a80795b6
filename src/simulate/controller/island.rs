//! An islanded step: how many generators run, and what the battery does beside them.

use std::ops::RangeInclusive;

use super::store::Store;
use crate::model::fleet::Fleet;

/// What a stored kWh is taken to be worth: bands of (highest level, worth), from the bottom up. A band that
/// ends below an earlier one is empty.
pub struct Worth(pub Vec<(f64, f64)>);

impl Worth {
    fn of(&self, level_kwh: f64) -> f64 {
        let (mut total, mut counted_kwh) = (0.0, level_kwh.min(0.0));
        total += self.0[0].1 * counted_kwh;
        for &(top_kwh, worth) in &self.0 {
            let band_kwh = (level_kwh.min(top_kwh) - counted_kwh).max(0.0);
            total += worth * band_kwh;
            counted_kwh += band_kwh;
        }
        total
    }
}

pub struct IslandStep<'a> {
    pub fleet: Option<&'a Fleet>,
    pub online: RangeInclusive<u8>,
    pub net_kw: f64,
    pub level_kwh: f64,
}

impl IslandStep<'_> {
    /// The battery power and the number online for which the step's cost, less the worth of the charge that
    /// is left, is least. Both are linear between the powers tried.
    pub fn choose(&self, store: Store, worth: &Worth, cost_per_hour: impl Fn(f64, u8) -> f64) -> (f64, u8) {
        let mut best = (f64::INFINITY, 0.0, *self.online.end());
        let knots = self.fleet.map_or(&[[0.0; 2]][..], |fleet| &fleet.knots);
        for online in self.online.clone() {
            let balancing_kw = |knot: &[f64; 2]| self.net_kw - f64::from(online) * knot[0];
            let (most_kw, least_kw) = (balancing_kw(&knots[0]), balancing_kw(&knots[knots.len() - 1]));
            let toward = worth.0.iter().map(|&(top_kwh, _)| store.toward_kw(self.level_kwh, top_kwh));
            let mut last_kw = f64::NAN;
            // A surplus is always stored, and the load is never shed for the sake of charging.
            for wanted_kw in [0.0].into_iter().chain(toward).chain(knots.iter().map(balancing_kw)) {
                let kw = store.possible_kw(self.level_kwh, wanted_kw.min(most_kw)).max(least_kw.min(0.0));
                // Many powers come to the same limit.
                if std::mem::replace(&mut last_kw, kw) == kw {
                    continue;
                }
                let running = cost_per_hour(kw, online) + store.storage.wear_per_kwh * kw.max(0.0);
                let cost = running * store.step_hours - worth.of(self.level_kwh + store.gain_kwh(kw));
                if cost < best.0 {
                    best = (cost, kw, online);
                }
            }
        }
        (best.1, best.2)
    }
}
