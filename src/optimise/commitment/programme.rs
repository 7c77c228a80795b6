//! The dynamic programme of unit commitment, over the fleet's state and a grid of charge levels.
//!
//! ```text
//! V[t](state, level) = min over lineups and draws of  start cost + c[t](lineup, draw) + V[t+1](next state, next level)
//! ```
//!
//! The step's cost and the cost to go depend on the state only through the next one, so each next state's part is
//! worked out once.

use super::corners::Scales;
use super::level_grid::LevelGrid;
use super::open_month::{OpenMonth, Scarcity};
use super::options::{Moves, Options};
use super::rows::{Falls, Later, UNREACHED, lower_to, narrow, stride};
use super::states::{IDLE, Move};
use super::step_costs::StepCosts;
use crate::base::compare::lower;
use crate::model::fleet::Lineup;
use crate::optimise::settings::commitment::{BROKEN_RUN_STEPS, LEAST_COST, SLIGHT_SHARE};
use crate::optimise::settings::effort::{
    LEVELS_PER_PASS, PASSES_PER_DECAY, PASSES_PER_ROW, PASSES_TO_DROP, PER_LEVEL, PER_LINEUP,
};
use crate::optimise::subproblem::{Corner, Inputs};

/// The least cost from the start of each step, and from the month's end, less an amount that each step's rows share.
pub struct CostsToGo {
    levels: usize,
    rows: Vec<f32>,
    /// Where each step's rows begin, and whether it has one for each state or one for all. The last step's come first.
    starts: Vec<(usize, bool)>,
    /// The lineups that are the cheapest of their shape for some move, and where each step's begin, in the same order.
    contenders: Options,
    first_contenders: Vec<usize>,
}

impl CostsToGo {
    /// From `state`, with `steps_left` of the month to run.
    #[inline(always)]
    pub fn row(&self, steps_left: usize, state: usize) -> &[f32] {
        let (start, by_state) = self.starts[steps_left];
        &self.rows[start + if by_state { state * stride(self.levels) } else { 0 }..][..self.levels]
    }

    /// Those of the step that leaves `steps_left`.
    #[inline(always)]
    pub fn contenders(&self, steps_left: usize) -> impl Iterator<Item = (Lineup, &[Corner])> {
        self.contenders.among(self.first_contenders[steps_left]..self.first_contenders[steps_left + 1])
    }

    /// The least cost from a full battery, at the earliest step so far.
    fn least_when_full(&self) -> f64 {
        let start = self.starts.last().map_or(0, |&(start, _)| start);
        let rows = self.rows[start..].chunks_exact(stride(self.levels));
        rows.fold(f64::INFINITY, |least, row| lower(least, row[self.levels - 1].into()))
    }
}

pub struct Programme<'a> {
    open: OpenMonth<'a>,
    inputs: &'a Inputs,
    pub grid: LevelGrid<'a>,
    pub costs: StepCosts<'a>,
    /// Costs are scaled to suit single floats.
    pub cost_per_money: f64,
}

impl<'a> Programme<'a> {
    pub fn new(open: OpenMonth<'a>, inputs: &'a Inputs, scarcity: &'a Scarcity, cells: usize) -> Self {
        let (OpenMonth { fleet, month, .. }, grid) = (open, LevelGrid::new(open.month, inputs, cells));
        let running = fleet.offer(open.pricing, fleet.all()).base_cost_per_hour * month.step_hours;
        let dearest_step = month.penalty_per_kwh * (grid.usable_kwh() + fleet_kwh(open));
        let cost_per_money = (dearest_step + running + fleet.start_cost(Lineup::NONE, fleet.all())).recip();
        let scales =
            Scales { gain_per_kwh: grid.cell_kwh.recip(), cost_per_money, slight_share: SLIGHT_SHARE };
        let costs = StepCosts::new(open, inputs, scarcity, grid.usable_kwh(), scales);
        Self { open, inputs, grid, costs, cost_per_money }
    }

    pub fn costs_to_go(&mut self) -> CostsToGo {
        let OpenMonth { fleet, states, month, .. } = self.open;
        let (levels, shortfall_per_kwh) = (self.grid.cells + 1, month.penalty_per_kwh * self.cost_per_money);
        let width = stride(levels);
        let mut table = CostsToGo {
            levels,
            rows: vec![0.0; width],
            starts: vec![(0, false)],
            contenders: Options::default(),
            first_contenders: vec![0],
        };
        table.rows.reserve(width * month.steps.len());
        let end_kwh = self.inputs.end_kwh - self.inputs.floor_kwh;
        self.grid.charge_shortfall(&mut table.rows, end_kwh, shortfall_per_kwh);

        let may_overflow = !month.steps.iter().any(|step| month.may_waste(step));
        let may_always_stop = fleet.groups.iter().all(|group| group.run_steps == 1);
        let (mut options, mut moves) = (Options::default(), Moves::default());
        let (mut by_next, mut is_reached) = (vec![0.0; states.count() * width], vec![false; states.count()]);
        let (mut later, mut scratch) = (Later::new(self.grid.cells), Vec::new());
        let (mut passes, mut lineups) = (0, 0);
        for (steps_left, step) in (0..month.steps.len()).rev().enumerate() {
            options.set(self.open, &mut self.costs, step);
            lineups += options.count();
            if !self.open.is_islanded(step) {
                let worth = Falls::of(table.row(steps_left, IDLE));
                options.drop_needless_moves(worth);
                if may_always_stop {
                    let start_cost = |lineup| fleet.start_cost(Lineup::NONE, lineup) * self.cost_per_money;
                    options.drop_dearer_lineups(worth, start_cost);
                }
                passes += PASSES_TO_DROP;
            }
            options.rebase(LEAST_COST - table.least_when_full());

            // The cost of this step and all after it, for each state that it may end in.
            is_reached.fill(false);
            for shape in 0..states.shape_count() {
                if options.find_moves(shape, may_overflow, &mut moves, &mut table.contenders) {
                    for &next in states.with_shape(shape) {
                        let row = &mut by_next[next * width..][..width];
                        row.fill(UNREACHED);
                        later.set(table.row(steps_left, next), may_overflow);
                        passes += moves.try_all(&mut later, row);
                        is_reached[next] = true;
                    }
                }
            }

            table.first_contenders.push(table.contenders.count());

            // The same for each state that it may begin in. That is no matter if nothing can run in it.
            let by_state = states.count() > 1 && options.iter().any(|(lineup, ..)| lineup != Lineup::NONE);
            let start = table.rows.len();
            table.starts.push((start, by_state));
            table.rows.resize(start + if by_state { states.count() * width } else { width }, UNREACHED);
            let reserve_kwh = step.checked_sub(1).map_or(0.0, |before| month.steps[before].reserve_kwh);
            for (state, row) in (IDLE..).zip(table.rows[start..].chunks_exact_mut(width)) {
                for &way in states.moves(state, self.open.first_step + step) {
                    if is_reached[way.next] {
                        lower_to(row, &by_next[way.next * width..], narrow(self.switching_cost(step, way)));
                        passes += 1;
                    }
                }
                passes += if by_state { PASSES_PER_ROW } else { 0 };
                passes += if month.storage.kept < 1.0 { PASSES_PER_DECAY } else { 0 };
                self.grid.undo_decay(row, &mut scratch);
                self.grid.charge_shortfall(row, reserve_kwh, shortfall_per_kwh);
            }
        }
        self.open
            .effort
            .spend(PER_LEVEL * (passes * (width + LEVELS_PER_PASS)) as f64 + PER_LINEUP * lineups as f64);
        table
    }

    /// A run may be cut short for nothing only where none of its group may run.
    #[inline(always)]
    fn switching_cost(&self, step: usize, way: Move) -> f64 {
        let OpenMonth { fleet, month, choices, .. } = self.open;
        let is_broken = |group: usize| way.broken_runs >> group & 1 == 1 && choices[step].most[group] > 0;
        let mut cost = way.start_cost;
        if way.broken_runs != 0 && (0..fleet.groups.len()).any(is_broken) {
            cost += BROKEN_RUN_STEPS * fleet_kwh(self.open) * month.penalty_per_kwh;
        }
        cost * self.cost_per_money
    }
}

/// What the whole fleet can give in a step.
fn fleet_kwh(open: OpenMonth) -> f64 {
    open.fleet.capacity_kw(open.fleet.all()) * open.month.step_hours
}
