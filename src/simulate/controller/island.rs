//! An islanded step: what the battery does beside a lineup of generators.

use super::store::Store;
use super::supply::Supply;
use crate::base::compare::{clamp, higher, lower};

/// The critical load's, the guard, four of useful charge, and the spare.
const MOST_BANDS: usize = 7;
/// A bound on a step's cost is eased by this share, so that rounding never breaks a tie.
const BOUND_ROUNDING: f64 = 1e-9;
/// The battery rests unless moving gains more than this share of the step's cost and the worth of its charge.
const TIE_ROUNDING: f64 = 1e-12;

/// What a stored kWh is taken to be worth, in bands of level from the bottom up.
#[derive(Default)]
pub struct Worth {
    /// That of the first band, which goes on below zero.
    lowest_per_kwh: Option<f64>,
    bands: [Band; MOST_BANDS],
    count: usize,
    /// The top of the last band, and the worth of all the charge up to it.
    top_kwh: f64,
    total: f64,
}

#[derive(Clone, Copy, Default)]
struct Band {
    bottom_kwh: f64,
    top_kwh: f64,
    per_kwh: f64,
    /// The worth of all the charge below it.
    below: f64,
}

impl Worth {
    /// A band that ends below an earlier one is empty.
    #[inline(always)]
    pub fn add_band(&mut self, top_kwh: f64, per_kwh: f64) {
        self.lowest_per_kwh.get_or_insert(per_kwh);
        if top_kwh > self.top_kwh {
            self.bands[self.count] = Band { bottom_kwh: self.top_kwh, top_kwh, per_kwh, below: self.total };
            self.total += per_kwh * (top_kwh - self.top_kwh);
            (self.top_kwh, self.count) = (top_kwh, self.count + 1);
        }
    }

    #[inline(always)]
    pub fn of(&self, level_kwh: f64) -> f64 {
        if level_kwh < 0.0 {
            return self.lowest_per_kwh.unwrap_or(0.0) * level_kwh;
        }
        for band in &self.bands[..self.count] {
            if level_kwh < band.top_kwh {
                return band.below + band.per_kwh * (level_kwh - band.bottom_kwh);
            }
        }
        self.total
    }
}

#[derive(Clone, Copy)]
pub struct IslandStep {
    pub load_kw: f64,
    pub renewable_kw: f64,
    pub level_kwh: f64,
}

impl IslandStep {
    pub fn net_kw(self) -> f64 {
        self.load_kw - self.renewable_kw
    }
}

/// A power of the battery, and its wear less the worth of the charge that it leaves.
#[derive(Clone, Copy, Default)]
struct Move {
    kw: f64,
    cost: f64,
}

/// What the battery can do in a step, whichever generators run.
pub struct Moves<'a> {
    pub step: IslandStep,
    pub store: &'a Store,
    pub worth: &'a Worth,
    /// From discharging all it can to charging all it can, by way of rest and the top of each band. The cost is
    /// linear between them.
    corners: [Move; MOST_BANDS + 3],
    count: usize,
}

impl<'a> Moves<'a> {
    #[inline(always)]
    pub fn new(step: IslandStep, store: &'a Store, worth: &'a Worth) -> Self {
        let mut moves = Self { step, store, worth, corners: Default::default(), count: 0 };
        let toward_kw = |kwh: f64| store.toward_kw(step.level_kwh, kwh);
        let (filling_kw, emptying_kw) = (toward_kw(store.usable_kwh), toward_kw(0.0));
        moves.add_corner(emptying_kw);
        for band in &worth.bands[..worth.count] {
            moves.go_down_to(higher(toward_kw(band.top_kwh), filling_kw));
        }
        moves.go_down_to(filling_kw);
        moves
    }

    #[inline(always)]
    fn go_down_to(&mut self, kw: f64) {
        let last_kw = self.corners[self.count - 1].kw;
        if kw < 0.0 && 0.0 < last_kw {
            self.add_corner(0.0);
        }
        if kw < last_kw {
            self.add_corner(kw);
        }
    }

    #[inline(always)]
    fn add_corner(&mut self, kw: f64) {
        self.corners[self.count] = self.at(kw);
        self.count += 1;
    }

    #[inline(always)]
    fn at(&self, kw: f64) -> Move {
        let wear = self.store.storage.wear_per_kwh * higher(kw, 0.0) * self.store.step_hours;
        Move { kw, cost: wear - self.worth.of(self.step.level_kwh + self.store.gain_kwh(kw)) }
    }

    /// [`Self::cheapest`] costs no less than this. It takes all that `supply` gives above its minimum to be free, and
    /// then to be without limit at its least price.
    #[inline(always)]
    pub fn least_cost(&self, supply: &Supply) -> f64 {
        // A battery that is owed more charge than `supply` can spare is left outside its corners.
        let emptying_kw = self.corners[0].kw;
        if emptying_kw < 0.0 && emptying_kw < self.step.net_kw() - supply.capacity_kw {
            return f64::NEG_INFINITY;
        }
        let (hours, short_kw) = (self.store.step_hours, self.step.net_kw() - supply.must_run_kw);
        let (mut if_free, mut if_priced) = (f64::INFINITY, f64::INFINITY);
        for corner in &self.corners[..self.count] {
            if_free = lower(if_free, corner.cost);
            if_priced = lower(if_priced, corner.cost + supply.least_per_kwh * hours * (short_kw - corner.kw));
        }
        let (idling, rest) = (supply.generators().base_cost_per_hour * hours, higher(if_free, if_priced));
        idling + rest - BOUND_ROUNDING * (idling + rest.abs())
    }

    /// The least of the step's cost, less the worth of the charge that is left, and the battery power that gives it.
    /// The battery keeps `held_kwh`, as well as what its store holds.
    pub fn cheapest(&self, supply: &Supply, held_kwh: f64) -> (f64, f64) {
        let (IslandStep { load_kw, renewable_kw, level_kwh }, store) = (self.step, self.store);
        // A surplus is always stored, and the battery charges only from what the load leaves of the generators.
        let (filling_kw, emptying_kw) =
            (self.corners[self.count - 1].kw, store.toward_kw(level_kwh, held_kwh));
        let low_kw = higher(filling_kw, lower(self.step.net_kw() - supply.capacity_kw, 0.0));
        let high_kw = higher(lower(self.step.net_kw() - supply.must_run_kw, emptying_kw), low_kw);

        let first = self.at(high_kw);
        let mut cost =
            supply.curve.cost_per_hour(load_kw, renewable_kw, -high_kw) * store.step_hours + first.cost;
        let (mut kw, mut best, mut resting) = (high_kw, (cost, high_kw), (cost, high_kw));
        let (resting_kw, pieces) = (clamp(0.0, low_kw, high_kw), &supply.curve.pieces);
        // The cost is linear until the next end of a piece of the supply, or the battery's next corner.
        let (mut piece, mut corner) = (0, 1);
        while kw > low_kw && corner < self.count {
            let (from, to) = (self.corners[corner - 1], self.corners[corner]);
            if to.kw >= kw {
                corner += 1;
                continue;
            }
            let (per_kw, end_kw) = ((to.cost - from.cost) / (from.kw - to.kw), higher(to.kw, low_kw));
            while kw > end_kw {
                let next_kw = higher(-pieces[piece].ends_at_kw(load_kw, renewable_kw), end_kw);
                if next_kw < kw {
                    cost += (pieces[piece].price_per_kwh * store.step_hours + per_kw) * (kw - next_kw);
                    kw = next_kw;
                    best = if cost < best.0 { (cost, kw) } else { best };
                }
                piece += usize::from(kw > end_kw);
            }
            resting = if kw == resting_kw { (cost, kw) } else { resting };
        }
        if resting.0 - best.0 > TIE_ROUNDING * (best.0.abs() + first.cost.abs()) { best } else { resting }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::base::dice::Dice;
    use crate::model::fixtures::{generators, site, size};
    use crate::model::fleet::Lineup;
    use crate::simulate::controller::supply::Supplies;

    #[test]
    fn no_power_beats_the_cheapest_and_its_bound_holds() {
        let mut units = generators(3, 60.0, [0, 3]);
        units["fuel_curve"] = json!({"quadratic": [2, 0.05, 0.001]});
        // Shedding the other load is cheaper than the top of the fuel curve.
        units["fuel_price"] = json!(8);
        let site = site(json!({
            "generators": units, "lost_load_per_kwh": 5, "backup": {"critical_share": 0.6, "other_load_per_kwh": 0.9},
            "battery": {"charge_efficiency": 0.9, "discharge_efficiency": 0.9, "wear_cost_per_kwh": 0.02},
        }));
        let (supplies, mut tight) = (Supplies::new(&site), 0);
        for seed in 0..2000 {
            let dice = &mut Dice::new(seed);
            let store = Store::new(&site, size(dice.between(10.0, 150.0), 200.0), 0.0);
            let store = store.holding(dice.sometimes(0.3, 0.0, 100.0, 0.0));
            let mut worth = Worth::default();
            (1..MOST_BANDS).for_each(|_| worth.add_band(dice.between(-20.0, 200.0), dice.between(0.0, 1.5)));
            worth.add_band(store.usable_kwh, 0.0);
            let (load_kw, renewable_kw) = (dice.between(0.0, 200.0), dice.sometimes(0.5, 0.0, 200.0, 0.0));
            let step = IslandStep { load_kw, renewable_kw, level_kwh: dice.between(-1.0, 200.0) };
            let lineup = Lineup::NONE.with(0, dice.whole(0, 3) as u8);
            let (supply, rationed) = (supplies.of(lineup, false), supplies.of(lineup, true));

            let moves = Moves::new(step, &store, &worth);
            let (cost, _) = moves.cheapest(supply, 0.0);
            assert!(moves.least_cost(supply) <= cost, "seed {seed}");
            assert!(moves.least_cost(rationed) <= moves.cheapest(rationed, 0.0).0, "seed {seed}");
            tight += usize::from(cost - moves.least_cost(supply) < 1.0);
            for wanted_kw in (-150..=150).step_by(5).map(f64::from) {
                let kw = store.possible_kw(step.level_kwh, wanted_kw.min(step.net_kw() - supply.must_run_kw));
                let kw = kw.max((step.net_kw() - supply.capacity_kw).min(0.0));
                let other = supply.curve.cost_per_hour(load_kw, renewable_kw, -kw) + moves.at(kw).cost;
                assert!(cost <= other + 1e-9, "seed {seed}: {kw} kW costs {other}, and not {cost}");
            }
        }
        assert!(tight > 200, "the bound was close only {tight} times");
    }
}
