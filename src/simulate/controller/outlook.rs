//! Today and tomorrow as the controller expects them, and the charge that is worth keeping for them.

use super::history::Guess;
use super::store::Store;

/// Prices this close count as equal.
const TIE: f64 = 1e-9;

/// What power costs in a step, and how much can be had.
#[derive(Clone, Copy)]
pub struct Terms {
    pub price: f64,
    /// What a surplus would earn.
    pub surplus_price: f64,
    /// What the generators give whether it is needed or not.
    pub must_run_kw: f64,
    /// The import target, or all that the generators can give.
    pub cap_kw: f64,
    /// What the battery may export.
    pub export_kw: f64,
}

#[derive(Default)]
pub struct Outlook {
    pub steps: Vec<(Guess, Terms)>,
    /// Whether a peak that nobody expected would raise the bill.
    has_demand_charge: bool,
    /// The levels to keep, by the worth that they were worked out for. A tariff has few prices.
    known: Vec<(f64, Vec<f64>)>,
}

impl Outlook {
    pub fn new(steps: Vec<(Guess, Terms)>, has_demand_charge: bool) -> Self {
        Self { steps, has_demand_charge, known: Vec::new() }
    }

    pub fn cheapest_grid_price(&self) -> Option<f64> {
        self.steps.iter().filter(|(guess, _)| !guess.islanded).map(|(_, terms)| terms.price).reduce(f64::min)
    }

    /// The level to hold at the end of `slot` so as to stay under every cap on a heavy day.
    pub fn guard_kwh(&mut self, store: Store, slot: usize) -> f64 {
        self.keep_kwh(store, slot, f64::INFINITY)
    }

    /// The level at the end of `slot` up to which a stored kWh has a use ahead that is worth more than `worth`,
    /// and that no cheaper power can meet in time.
    pub fn keep_kwh(&mut self, store: Store, slot: usize, worth: f64) -> f64 {
        let found = self.known.iter().position(|(known, _)| *known == worth).unwrap_or_else(|| {
            self.known.push((worth, self.levels_kwh(store, worth)));
            self.known.len() - 1
        });
        self.known[found].1[slot]
    }

    /// Works back from the end: each use adds to what must be kept, and each chance to refill takes from it.
    fn levels_kwh(&self, store: Store, worth: f64) -> Vec<f64> {
        let margin = if worth.is_finite() { TIE * worth.abs() } else { 0.0 };
        // Against surprise peaks, the battery rests full, and makes room for cheaper power at the last moment.
        let cheapest = self.cheapest_grid_price().filter(|_| self.has_demand_charge);
        let rests_full = cheapest.is_some_and(|price| worth <= store.storage.cost_at(price) + margin);
        let is_dearer = |price: f64| {
            store.storage.worth_at(price) > if rests_full { worth - margin } else { worth + margin }
        };
        let is_cheaper = |price: f64| store.storage.cost_at(price) < worth - margin;
        let mut levels_kwh = vec![0.0; self.steps.len()];
        let mut level_kwh = if rests_full { store.usable_kwh } else { 0.0 };
        for (kept_kwh, (guess, terms)) in levels_kwh.iter_mut().zip(&self.steps).rev() {
            *kept_kwh = level_kwh;
            let net_kw = if worth.is_finite() { guess.typical_kw } else { guess.heavy_kw };
            let short_kw = net_kw - terms.must_run_kw;
            let paying_kw = match (is_dearer(terms.surplus_price), is_dearer(terms.price)) {
                (true, _) => short_kw + terms.export_kw,
                (false, true) => short_kw,
                (false, false) => 0.0,
            };
            let refill_kw = match (is_cheaper(terms.price), is_cheaper(terms.surplus_price)) {
                (true, _) => terms.cap_kw - net_kw,
                (false, true) => -short_kw,
                (false, false) => 0.0,
            };
            let use_kw = paying_kw.max(guess.heavy_kw - terms.cap_kw);
            level_kwh += if use_kw > 0.0 { store.spent_kwh(use_kw) } else { -store.gained_kwh(refill_kw) };
            level_kwh = level_kwh.max(0.0).min(store.usable_kwh);
        }
        levels_kwh
    }
}
