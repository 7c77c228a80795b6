//! The chance of lasting when generators may fail: a Markov chain over the units that work, the battery's charge
//! and the fuel burned. Nothing is drawn at random.
//!
//! Each state keeps its exact charge and fuel. To keep the states few, those with the same units whose charge and
//! fuel fall in one cell of a grid are merged at their mean.

use super::failures::Transition;
use super::physics::{NEGLIGIBLE_HOURS, Outage, Practice, Stores};

/// The cells across the battery's usable charge, and across the tank.
const CELLS: usize = 64;
/// A further failure less likely than this is not followed.
const NEGLIGIBLE_CHANCE: f64 = 1e-10;

#[derive(Clone, Copy)]
struct State {
    chance: f64,
    working: usize,
    stores: Stores,
    /// Its place in the grid.
    cell: usize,
}

/// Room to work in, which many outages share.
pub struct Chain {
    states: Vec<State>,
    /// The states of the next step.
    merged: Vec<State>,
    /// For each cell of the grid, its state's place in `merged`, counted from 1.
    places: Vec<u32>,
    /// The steps of the last outage, summed over its states.
    work: usize,
}

impl Chain {
    pub fn new(outage: &Outage) -> Self {
        let places = vec![0; outage.sets.engines.len() * (CELLS + 1).pow(2)];
        Self { states: Vec::new(), merged: Vec::new(), places, work: 0 }
    }

    /// The chance that an outage from `start` is carried for all of `hours`.
    pub fn chance(
        &mut self,
        outage: &Outage,
        practice: Practice,
        start: usize,
        stored_kwh: f64,
        hours: u32,
    ) -> f64 {
        let mut lost = 0.0;
        self.follow(outage, practice, start, stored_kwh, hours, |_, chance| lost += chance);
        (1.0 - lost).max(0.0)
    }

    /// What it takes to find that chance: the steps run, summed over the states.
    pub fn work(
        &mut self,
        outage: &Outage,
        practice: Practice,
        start: usize,
        stored_kwh: f64,
        hours: u32,
    ) -> usize {
        self.follow(outage, practice, start, stored_kwh, hours, |_, _| {});
        self.work
    }

    /// Tells `lose` each way in which the critical load is first short: after how many hours, and its chance.
    pub fn follow(
        &mut self,
        outage: &Outage,
        practice: Practice,
        start: usize,
        stored_kwh: f64,
        hours: u32,
        mut lose: impl FnMut(f64, f64),
    ) {
        let stores = outage.stores_at_start(stored_kwh);
        let started = |&Transition { working, chance }| State { chance, working, stores, cell: 0 };
        self.work = 0;
        self.states.clear();
        self.states.extend(outage.sets.at_start.iter().map(started));
        for (index, net_kw) in outage.ahead_kw(start, hours).enumerate() {
            if outage.setting.has_generators() {
                self.fail_some(outage);
            }
            self.work += self.states.len();
            self.states.retain_mut(|state| {
                let working = &outage.sets.engines[state.working];
                let uncovered_hours = outage.carry(practice, working, net_kw, &mut state.stores);
                if uncovered_hours > NEGLIGIBLE_HOURS {
                    lose((index + 1) as f64 * outage.setting.step_hours - uncovered_hours, state.chance);
                }
                uncovered_hours <= NEGLIGIBLE_HOURS
            });
            if self.states.is_empty() {
                return;
            }
        }
    }

    /// A unit that fails in a step gives nothing in it.
    fn fail_some(&mut self, outage: &Outage) {
        let (cells, side) = (CELLS as f64, CELLS + 1);
        let cells_per_kwh = cells / (outage.capacity_kwh - outage.unusable_kwh);
        let cells_per_fuel = cells / outage.fuel_tank;
        // With no battery or no fuel the product is NaN, which becomes 0.
        let nearest = |place: f64| ((place + 0.5) as u32 as usize).min(side - 1);
        let states = std::mem::take(&mut self.states);
        for state in &states {
            let Stores { stored_kwh, fuel_burned, .. } = state.stores;
            let cell = nearest((stored_kwh - outage.unusable_kwh) * cells_per_kwh) * side
                + nearest(fuel_burned * cells_per_fuel);
            let moved =
                |working, chance| State { chance, working, cell: working * side * side + cell, ..*state };
            let Some((likeliest, others)) = outage.sets.engines[state.working].next.split_first() else {
                continue;
            };
            let mut left = state.chance;
            for next in others.iter().take_while(|next| state.chance * next.chance >= NEGLIGIBLE_CHANCE) {
                left -= state.chance * next.chance;
                self.merge(moved(next.working, state.chance * next.chance));
            }
            self.merge(moved(likeliest.working, left));
        }
        self.states = std::mem::replace(&mut self.merged, states);
        self.merged.clear();
        self.states.iter().for_each(|state| self.places[state.cell] = 0);
    }

    #[inline]
    fn merge(&mut self, new: State) {
        let place = &mut self.places[new.cell];
        if *place == 0 {
            self.merged.push(new);
            *place = self.merged.len() as u32;
            return;
        }
        let old = &mut self.merged[*place as usize - 1];
        old.chance += new.chance;
        let share = new.chance / old.chance;
        old.stores.stored_kwh += share * (new.stores.stored_kwh - old.stores.stored_kwh);
        old.stores.fuel_burned += share * (new.stores.fuel_burned - old.stores.fuel_burned);
    }
}
