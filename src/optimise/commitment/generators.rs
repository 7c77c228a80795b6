//! Commits a lineup of generators to each step of a month.
//!
//! The programme's grid only guides the choice. The lineups are then fixed, and the month is solved again exactly.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::open_month::{OpenMonth, Scarcity};
use super::programme::{CostsToGo, Programme};
use super::rows::cheapest_move;
use super::states::IDLE;
use crate::model::fleet::{Fleet, Lineup, Running};
use crate::model::tank::FULL_ROUNDING;
use crate::optimise::settings::commitment::{LEAST_CELLS, MAX_TABLE, OPTIONS_AT_FULL_GRID};
use crate::optimise::settings::effort::PER_PRICED_STEP;
use crate::optimise::settings::tank::{COMMITMENT_PRECISION, MAX_COMMITMENTS};
use crate::optimise::subproblem::{Corner, Inputs, Month};

/// What one month hands to the next.
#[derive(Clone)]
pub struct FleetState {
    pub running: Running,
    /// The programme's state, which may tell less.
    state: usize,
}

impl FleetState {
    /// Before the year's first step.
    pub fn new(fleet: &Fleet) -> Self {
        Self { running: Running::new(fleet), state: IDLE }
    }
}

/// A lineup for each step, within the rules of the fleet, its yearly hours and the tank.
#[derive(Clone)]
pub struct Committed {
    pub lineups: Vec<Lineup>,
    pub start_cost: f64,
    pub after: FleetState,
    /// What each outage that the tank may limit would burn, if it could.
    wanted_fuel: Vec<f64>,
}

impl Committed {
    /// Before the first step of a month with so many `outages` that the tank may limit.
    pub fn none_yet(before: FleetState, outages: usize) -> Self {
        Self { lineups: Vec::new(), start_cost: 0.0, after: before, wanted_fuel: vec![0.0; outages] }
    }
}

/// How far a lineup departs from the rules. One is taken only if none departs less.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Breach {
    None,
    StopsTooSoon,
    NotReady,
}

impl OpenMonth<'_> {
    /// The cheapest lineups from `before`, on a grid of at most `cells`.
    pub fn commit(
        self,
        inputs: &Inputs,
        scarcity: &Scarcity,
        cells: usize,
        before: &FleetState,
    ) -> Committed {
        self.run_programme(inputs, scarcity, cells, before, true)
    }

    /// The surcharges on each outage's fuel at which it would burn just too much, and just little enough. With
    /// the first, generators run until the tank is dry.
    pub fn tank_surcharges(
        self,
        inputs: &Inputs,
        scarcity: &Scarcity,
        cells: usize,
        before: &FleetState,
    ) -> Vec<Vec<f64>> {
        let Some(limits) = &self.month.tank else { return vec![Vec::new()] };
        let mut bisections = limits.bisections(self.month, COMMITMENT_PRECISION);
        for _ in 0..MAX_COMMITMENTS {
            let scarcity = Scarcity {
                tank_surcharges: bisections.iter().map(|search| search.next).collect(),
                ..*scarcity
            };
            let wanted = self.run_programme(inputs, &scarcity, cells, before, false).wanted_fuel;
            let mut is_open = false;
            for (search, (wanted, fuel)) in bisections.iter_mut().zip(wanted.iter().zip(&inputs.tank_fuel)) {
                is_open |= search.record(wanted > fuel);
            }
            if !is_open || !self.effort.is_left() {
                break;
            }
        }
        let under =
            bisections.iter().map(|search| if search.under.is_finite() { search.under } else { search.over });
        let mut both =
            vec![bisections.iter().map(|search| search.over).collect::<Vec<f64>>(), under.collect()];
        both.dedup();
        both
    }

    /// The month with these lineups fixed.
    pub fn with_lineups(self, lineups: &[Lineup]) -> Month {
        let mut fixed = Month { offers: Vec::new(), ..self.month.clone() };
        let (mut generators, mut indices) = (BTreeMap::new(), BTreeMap::new());
        for (step, (open, &lineup)) in self.month.steps.iter().zip(lineups).enumerate() {
            fixed.steps[step].offer = *indices.entry((open.offer, lineup)).or_insert_with(|| {
                let own = generators
                    .entry(lineup)
                    .or_insert_with(|| Rc::new(self.fleet.offer(self.pricing, lineup)));
                fixed.add_offer(self.month.offer(open).with_generators(own.clone()))
            });
            if lineup != Lineup::NONE {
                fixed.steps[step].max_discharge_kw = self.month.max_discharge_beside_generators_kw(open);
            }
        }
        fixed
    }

    /// Where every step allows only one lineup, no programme is needed.
    pub fn as_it_must(self, before: &FleetState) -> Committed {
        self.with_these(self.choices.iter().map(|choice| choice.most), before)
    }

    /// One lineup for each step, whatever the rules.
    pub fn with_these(self, lineups: impl Iterator<Item = Lineup>, before: &FleetState) -> Committed {
        let mut committed = self.begin(before);
        lineups.for_each(|lineup| self.push(&mut committed, lineup));
        committed
    }

    /// The same, if they keep to the rules from `before`, and each outage has its `tank_fuel` for their minimum loads.
    pub fn follow(self, lineups: &[Lineup], tank_fuel: &[f64], before: &FleetState) -> Option<Committed> {
        let mut committed = self.begin(before);
        for (step, &lineup) in lineups.iter().enumerate() {
            let (locked, most) = self.lineups_open(step, &committed.after.running);
            if !(locked.is_within(lineup)
                && lineup.is_within(most)
                && self.choices[step].allows(self.fleet, lineup))
            {
                return None;
            }
            self.push(&mut committed, lineup);
        }
        self.effort.spend(PER_PRICED_STEP * lineups.len() as f64);
        let has_fuel = |(steps, &fuel): (&Range<usize>, &f64)| {
            let per_hour =
                lineups[steps.clone()].iter().map(|&lineup| self.fleet.tank_fuel_per_hour(lineup, 0.0));
            per_hour.sum::<f64>() * self.month.step_hours <= fuel * (1.0 + FULL_ROUNDING)
        };
        self.month.tank_outages().iter().zip(tank_fuel).all(has_fuel).then_some(committed)
    }

    /// The units that may not stop in `step`, and the most that may run.
    #[inline(always)]
    fn lineups_open(self, step: usize, running: &Running) -> (Lineup, Lineup) {
        let (most, locked) = (self.choices[step].most, running.locked());
        let most = if self.is_islanded(step) { most } else { running.most_with_grid(self.fleet, most) };
        (Lineup::from_fn(|group| locked[group].min(most[group])), most)
    }

    fn run_programme(
        self,
        inputs: &Inputs,
        scarcity: &Scarcity,
        cells: usize,
        before: &FleetState,
        keeps_to_tank: bool,
    ) -> Committed {
        let mut programme = Programme::new(self, inputs, scarcity, self.cells_afforded(cells));
        let to_go = programme.costs_to_go();
        let mut committed = self.begin(before);
        // What is in the tank beyond all that the steps still to come must burn.
        let outages = self.month.tank_outages().iter().zip(&inputs.tank_fuel);
        let mut spare_fuel: Vec<f64> =
            outages.map(|(steps, fuel)| fuel - self.month.must_burn(steps.clone())).collect();
        let (mut level, mut corners) = (programme.grid.first_level(), Vec::new());
        for step in 0..self.month.steps.len() {
            let (from, outage) =
                (programme.grid.after_decay(level).max(0.0), programme.costs.outage_of_step[step]);
            let least_fuel = if outage.is_some() { self.month.must_burn(step..step + 1) } else { 0.0 };
            let most_fuel =
                outage.filter(|_| keeps_to_tank).map(|outage| least_fuel + spare_fuel[outage].max(0.0));
            let lineup;
            (lineup, level) = self.choose(&mut programme, &to_go, &committed, from, most_fuel, &mut corners);
            if let Some(outage) = outage {
                let fuel = programme.costs.tank_fuel(step, lineup, programme.grid.draw_kw(from, level));
                committed.wanted_fuel[outage] += fuel;
                spare_fuel[outage] -= fuel - least_fuel;
            }
            self.push(&mut committed, lineup);
        }
        committed
    }

    /// The lineup of the step after those `committed`, and the level that it reaches from `from`.
    fn choose(
        self,
        programme: &mut Programme,
        to_go: &CostsToGo,
        committed: &Committed,
        from: f64,
        most_fuel: Option<f64>,
        corners: &mut Vec<Corner>,
    ) -> (Lineup, f64) {
        let (step, FleetState { running, state }) = (committed.lineups.len(), &committed.after);
        let (choice, online, (locked, most)) =
            (self.choices[step], running.online(), self.lineups_open(step, running));
        let steps_left = self.month.steps.len() - step - 1;
        let (mut best, cost_per_money) =
            ((Breach::NotReady, f64::INFINITY, choice.fewest, from), programme.cost_per_money);
        let mut consider = |lineup: Lineup, is_ready: bool, corners: &[Corner]| {
            let breach = match (is_ready, locked.is_within(lineup)) {
                (true, true) => Breach::None,
                (true, false) => Breach::StopsTooSoon,
                (false, _) => Breach::NotReady,
            };
            if breach > best.0 {
                return;
            }
            let later = to_go.row(steps_left, self.next_state(*state, step, lineup));
            let (cost, level) = cheapest_move(corners, from, later);
            let cost = cost + self.fleet.start_cost(online, lineup) * cost_per_money;
            if breach < best.0 || cost < best.1 {
                best = (breach, cost, lineup, level);
            }
        };
        // A lineup that was beaten is of use only where a rule that the programme does not know bars its better.
        if most == choice.most && most_fuel.is_none() && self.states.tell_starts {
            to_go.contenders(steps_left).for_each(|(lineup, corners)| consider(lineup, true, corners));
        } else {
            for lineup in Lineup::between(choice.fewest, most) {
                if lineup == choice.fewest
                    || most_fuel.is_none_or(|most| programme.costs.must_burn(step, lineup) <= most)
                {
                    corners.clear();
                    programme.costs.add_corners(step, lineup, corners);
                    consider(lineup, choice.allows(self.fleet, lineup), corners);
                }
            }
        }
        (best.2, best.3)
    }

    fn begin(self, before: &FleetState) -> Committed {
        let lineups = Vec::with_capacity(self.month.steps.len());
        Committed { lineups, ..Committed::none_yet(before.clone(), self.month.tank_outages().len()) }
    }

    fn push(self, committed: &mut Committed, lineup: Lineup) {
        let (step, after) = (committed.lineups.len(), &mut committed.after);
        committed.start_cost += self.fleet.start_cost(after.running.online(), lineup);
        after.running.advance(self.fleet, lineup, self.is_islanded(step));
        after.state = self.next_state(after.state, step, lineup);
        committed.lineups.push(lineup);
    }

    #[inline(always)]
    fn next_state(self, state: usize, step: usize, lineup: Lineup) -> usize {
        self.states.moves(state, self.first_step + step)[self.states.shape_of(self.fleet.index_of(lineup))]
            .next
    }

    /// A large fleet gets a coarser grid, which keeps its time and its memory in bounds.
    fn cells_afforded(self, cells: usize) -> usize {
        let options = self.states.count().max(self.fleet.index_of(self.fleet.all()) + 1);
        let running_steps = self.choices.iter().filter(|choice| choice.most != Lineup::NONE).count();
        let rows = self.states.count() * running_steps + self.month.steps.len();
        let in_time =
            cells * OPTIONS_AT_FULL_GRID * self.month.steps.len() / (options * running_steps).max(1);
        cells.min(in_time).min(MAX_TABLE / rows).max(LEAST_CELLS)
    }
}
