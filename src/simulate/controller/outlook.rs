//! Today and tomorrow as the controller expects them, and the charge that is worth keeping for them.
//!
//! This is the optimiser's sweep, run backward over a forecast. What each further kWh in the battery is worth at the
//! end of a step is a sorted list. A step earlier, its uses and its chances to refill are merged into that list, and
//! the ends are trimmed to the battery. The controller then keeps whatever is worth more than the present price.

use std::ops::Range;

use super::history::Guess;
use super::store::Store;
use crate::base::compare::{clamp, higher, lower};
use crate::optimise::{Levels, Tie};

/// A use must beat the cost of refilling by this share, so that a lossless battery does not cycle for nothing.
const LEAST_MARGIN: f64 = 1e-9;
/// How often a peak that no recent day has shown is taken to come: about once in a month or two. Results change little from a third of
/// this to three times it.
const SURPRISES_PER_HOUR: f64 = 0.001;
/// The worth of the charge that keeps a heavy day under its caps: more than any price.
const GUARD_WORTH: f64 = 1e100;

/// What power costs in a step, and how much can be had.
#[derive(Clone, Copy, Default)]
pub struct Terms {
    pub price: f64,
    /// What a surplus would earn.
    pub surplus_price: f64,
    /// What the generators give whether it is needed or not.
    pub must_run_kw: f64,
    /// The import up to which the bill is not at stake, or all that the generators can give.
    pub cap_kw: f64,
    /// What the demand charges that cover the step cost together.
    pub demand_per_kw: f64,
    /// What the battery may export.
    pub export_kw: f64,
}

/// A step ahead. It has the terms of the grid, whether or not that is expected.
#[derive(Clone, Copy)]
pub struct Expected {
    pub guess: Guess,
    pub on_grid: Terms,
    /// The level that the reserve takes at its end.
    pub held_kwh: f64,
    /// What the connection or the generators are feared to leave to the battery; below zero, the room to charge.
    pub overload_kw: f64,
}

/// What a plan is for. Each level takes a search of the list, so those that no rule will read are left out.
pub struct Wanted {
    /// The rest of today, counted from midnight.
    pub steps: Range<usize>,
    pub rests_full: bool,
    /// Whether any step may be on the grid.
    pub trades: bool,
    pub useful_level: bool,
}

/// The levels to aim for at the end of a step.
#[derive(Clone, Copy, Default)]
pub struct Keep {
    /// What keeps a heavy day under every cap.
    pub guard_kwh: f64,
    /// What saves load from being shed, at a weak connection or in a planned outage. It goes before any cap.
    pub relief_kwh: f64,
    /// Spend down to these on the load, and on exports.
    pub serving_kwh: f64,
    pub exporting_kwh: f64,
    /// Fill up to these from the grid, and from a surplus that could be sold.
    pub buying_kwh: f64,
    pub absorbing_kwh: f64,
    /// What has a better use ahead than spare charge.
    pub useful_kwh: f64,
}

#[derive(Default)]
pub struct Outlook {
    /// For each step of today.
    pub keep: Vec<Keep>,
    /// What charge with no use before the next refill is worth: the cost of that, from the grid or for nothing.
    pub spare_worth: f64,
    /// The list's slopes are `readiness` less the worth of a kWh, so that they rise with the level.
    worths: Levels,
    /// What every kWh has earned, by standing ready for a surprise peak from here to the end of the plan.
    readiness: f64,
}

impl Outlook {
    /// `steps` begin at midnight. The levels of those that are past are left as they were.
    pub fn plan(&mut self, mut store: Store, steps: &[Expected], island: &Terms, wanted: Wanted) {
        let (storage, present) = (store.storage, wanted.steps.start);
        let on_grid = steps[present..].iter().filter(|step| !step.guess.islanded);
        let cheapest = on_grid.map(|step| step.on_grid.price).reduce(lower);
        self.spare_worth = storage.cost_at(cheapest.unwrap_or(0.0).max(0.0).min(island.price));
        // Against surprises, the battery rests full, and makes room for cheaper power at the last moment.
        let resting_worth = cheapest.filter(|_| wanted.rests_full).map(|price| storage.cost_at(price));
        self.worths.start_at(0.0);
        self.readiness = 0.0;
        self.worths.merge(-resting_worth.unwrap_or(-GUARD_WORTH), store.usable_kwh);
        self.keep.resize(wanted.steps.end, Keep::default());

        let (mut guard_kwh, mut relief_kwh, peak_kw_per_kwh) = (0.0, 0.0, peak_kw_per_kwh(&store));
        for slot in (present..steps.len()).rev() {
            let step = &steps[slot];
            let terms = if step.guess.islanded { island } else { &step.on_grid };
            store.stand_beside(step.guess.renewable_kw);
            (guard_kwh, relief_kwh) = (higher(guard_kwh, step.held_kwh), higher(relief_kwh, step.held_kwh));
            self.set_aside(&store, step.held_kwh);
            if slot < wanted.steps.end {
                let mut keep = Keep { guard_kwh, relief_kwh, ..Keep::default() };
                if wanted.trades {
                    self.set_trading_levels(&mut keep, &store, &step.on_grid, resting_worth);
                }
                if wanted.useful_level {
                    keep.useful_kwh = self.level_kwh(self.spare_worth, Tie::NewFirst);
                }
                self.keep[slot] = keep;
            }
            let before =
                |kwh: f64, kw: f64| clamp(kwh - store.gain_within_power_kwh(kw), 0.0, store.usable_kwh);
            let over_cap_kw = step.guess.heavy_kw - terms.cap_kw;
            (guard_kwh, relief_kwh) = (before(guard_kwh, over_cap_kw), before(relief_kwh, step.overload_kw));
            self.step_back(&store, &step.guess, terms);
            // Holding a kWh through the step stands ready for a peak that no recent day has shown.
            self.readiness += SURPRISES_PER_HOUR * store.step_hours * terms.demand_per_kw * peak_kw_per_kwh;
        }
    }

    /// Makes the lowest `held_kwh` worth more than any price.
    #[inline(always)]
    fn set_aside(&mut self, store: &Store, held_kwh: f64) {
        let held_kwh = lower(held_kwh, store.usable_kwh);
        if held_kwh > 0.0 {
            self.worths.trim(held_kwh, store.usable_kwh, GUARD_WORTH);
            self.worths.merge(-GUARD_WORTH, held_kwh);
            self.worths.shift(-held_kwh);
        }
    }

    /// The level up to which each kWh is worth more than `worth`, or with [`Tie::NewLast`] at least that.
    #[inline(always)]
    fn level_kwh(&self, worth: f64, tie: Tie) -> f64 {
        self.worths.position_kwh(self.readiness - worth, tie)
    }

    fn set_trading_levels(&self, keep: &mut Keep, store: &Store, terms: &Terms, resting_worth: Option<f64>) {
        // Of equal uses the first is taken, unless the battery would rather rest full.
        let after_spending_kwh = |price: f64| {
            let worth = use_worth(store, price);
            let rests = resting_worth.is_some_and(|resting| worth <= resting);
            self.level_kwh(worth, if rests { Tie::NewLast } else { Tie::NewFirst })
        };
        let after_filling_kwh = |price: f64| self.level_kwh(store.storage.cost_at(price), Tie::NewLast);
        keep.serving_kwh = after_spending_kwh(terms.price);
        keep.buying_kwh = after_filling_kwh(terms.price);
        if terms.export_kw > 0.0 {
            keep.exporting_kwh = after_spending_kwh(terms.surplus_price);
        }
        if terms.surplus_price > 0.0 {
            keep.absorbing_kwh = after_filling_kwh(terms.surplus_price);
        }
    }

    /// Moves the list from the end of a step to its start.
    #[inline(always)]
    fn step_back(&mut self, store: &Store, guess: &Guess, terms: &Terms) {
        let short_kw = guess.typical_kw - terms.must_run_kw;
        let over_cap_kw = guess.heavy_kw - terms.cap_kw;
        let mut used_kwh = 0.0;
        self.merge_up_to(GUARD_WORTH, store.spent_kwh(over_cap_kw), &mut used_kwh);
        self.merge_up_to(use_worth(store, terms.price), store.spent_kwh(short_kw), &mut used_kwh);
        let exported_kwh = store.spent_kwh(short_kw + terms.export_kw);
        self.merge_up_to(use_worth(store, terms.surplus_price), exported_kwh, &mut used_kwh);
        if over_cap_kw <= 0.0 {
            let (storage, mut refilled_kwh) = (&store.storage, 0.0);
            self.merge_up_to(
                storage.cost_at(terms.surplus_price),
                store.gained_kwh(-short_kw),
                &mut refilled_kwh,
            );
            let bought_kwh = store.gained_kwh(terms.cap_kw - guess.typical_kw);
            self.merge_up_to(storage.cost_at(terms.price), bought_kwh, &mut refilled_kwh);
            self.worths.shift(-refilled_kwh);
        }
        self.worths.trim(0.0, store.usable_kwh, GUARD_WORTH);
    }

    /// Merges the piece that takes `reached_kwh` up to `kwh`, if it is not there yet.
    #[inline(always)]
    fn merge_up_to(&mut self, worth: f64, kwh: f64, reached_kwh: &mut f64) {
        if kwh > *reached_kwh {
            self.worths.merge(self.readiness - worth, kwh - *reached_kwh);
            *reached_kwh = kwh;
        }
    }
}

/// What a stored kWh saves if it displaces power at `price`.
#[inline(always)]
fn use_worth(store: &Store, price: f64) -> f64 {
    let worth = store.storage.worth_at(price);
    worth - LEAST_MARGIN * worth.abs()
}

/// What a stored kWh takes off a peak, which is less the longer the battery lasts.
fn peak_kw_per_kwh(store: &Store) -> f64 {
    let kw_per_kwh = if store.usable_kwh > 0.0 { store.power_kw / store.usable_kwh } else { 0.0 };
    kw_per_kwh.min(store.step_hours.recip())
}
