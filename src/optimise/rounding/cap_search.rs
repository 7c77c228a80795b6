//! Commits one month, at the demand caps that suit whole generators.
//!
//! The relaxation shaves a peak with a sliver of a generator, so its caps are too low. A pattern search moves
//! the caps at which the lineups are chosen. Each set of lineups is judged by the month's exact optimum with
//! those lineups fixed and the caps free.

use super::pass::{Chosen, Pass};
use crate::model::fleet::Lineup;
use crate::optimise::benders::{self, Goal};
use crate::optimise::commitment::{Committed, FleetState, OpenMonth, Scarcity};
use crate::optimise::problem::{Block, Problem};
use crate::optimise::settings::cap_search::{
    COARSE_STRIDE, FINE_STRIDE, FIRST_STRIDE, GAP, MAX_TRIALS, QUICK_TRIAL, SAME_CAP_SHARE,
};
use crate::optimise::settings::precision::COARSE_CELLS;
use crate::optimise::subproblem::{Inputs, Sweeper};

/// One month of the relaxed problem, whose solution is `point`.
pub struct MonthSearch<'a> {
    pub open: OpenMonth<'a>,
    pub problem: &'a Problem,
    pub block: &'a Block,
    pub point: &'a [f64],
    pub before: &'a FleetState,
}

/// The best of the commitments tried.
struct Trials<'a> {
    search: &'a MonthSearch<'a>,
    inputs: Inputs,
    tried_caps_kw: Vec<Vec<f64>>,
    tried_lineups: Vec<Vec<Lineup>>,
    best: Chosen,
    best_cost: f64,
    scarcity: Scarcity,
    /// The variables that a trial may choose.
    is_free: Vec<bool>,
    sweeper: Sweeper,
}

/// How the lineups chosen at some caps compare with the best so far.
#[derive(PartialEq)]
enum Trial {
    Better,
    Same,
    NoBetter,
}

impl MonthSearch<'_> {
    /// A grid finer than the coarse one is used only at the end, and makes the search finer too.
    pub fn best(&self, pass: Pass) -> Chosen {
        let Pass { cells, per_hour_with_grid, .. } = pass;
        let first_caps_kw = pass.earlier.map(|earlier| &earlier[self.block.month_number].caps_kw[..]);
        let mut inputs = self.block.inputs_at(self.point);
        if self.open.choices.iter().all(|choice| choice.fewest == choice.most) {
            return self.chosen(self.open.as_it_must(self.before), &inputs);
        }
        first_caps_kw.into_iter().for_each(|caps_kw| caps_kw.clone_into(&mut inputs.caps_kw));
        let spent_before = self.open.effort.spent();
        let plain = Scarcity { per_hour_with_grid, ..Scarcity::default() };
        let surcharges = self.open.tank_surcharges(&inputs, &plain, COARSE_CELLS, self.before);
        let scarcities: Vec<_> = surcharges
            .into_iter()
            .map(|tank_surcharges| Scarcity { tank_surcharges, per_hour_with_grid })
            .collect();
        let shaving_kw = self.shaving_kw();
        let first_cells = if shaving_kw > 0.0 { COARSE_CELLS } else { cells };
        let first = self.chosen(self.open.commit(&inputs, &scarcities[0], first_cells, self.before), &inputs);
        // To hold a sliver's caps can cost many times what it saves, so that is checked even when no effort is left.
        let shaves = shaving_kw > 0.0 && first.steps_with_grid.iter().any(|&steps| steps > 0);
        let is_quick = self.open.effort.spent() - spent_before < QUICK_TRIAL;
        let must_check = pass.keeps_to_hours && shaves && is_quick;
        if (shaving_kw == 0.0 && scarcities.len() == 1) || !(self.open.effort.is_left() || must_check) {
            return first;
        }

        let had_effort = self.open.effort.left() > 0.0;
        let mut trials = Trials::new(self, inputs, first, scarcities[0].clone());
        for scarcity in scarcities[1..].iter().filter(|_| self.open.effort.is_left()) {
            let kept = std::mem::replace(&mut trials.scarcity, scarcity.clone());
            if trials.commit_at(trials.best.caps_kw.clone(), first_cells) != Trial::Better {
                trials.scarcity = kept;
            }
        }
        if shaving_kw > 0.0 {
            let least_stride = if cells > COARSE_CELLS { FINE_STRIDE } else { COARSE_STRIDE };
            // A little shaving can lose where none or a lot pays.
            let raised_kw: Vec<f64> = trials.best.caps_kw.iter().map(|kw| kw + shaving_kw).collect();
            trials.tried_caps_kw.push(raised_kw.clone());
            trials.commit_at(raised_kw, COARSE_CELLS);
            trials.try_caps(
                trials.tried_caps_kw[0].iter().map(|kw| (kw - shaving_kw).max(0.0)).collect(),
                shaving_kw,
            );
            trials.move_caps(FIRST_STRIDE * shaving_kw, least_stride * shaving_kw);
            if cells != COARSE_CELLS && had_effort {
                trials.commit_at(trials.best.caps_kw.clone(), cells);
            }
        }
        trials.best
    }

    /// What generators could take off the month's peaks; zero unless the month chooses its own caps.
    fn shaving_kw(&self) -> f64 {
        let chooses_caps =
            self.problem.variables.iter().any(|variable| variable.month == Some(self.block.month_number));
        let capacity_kw = self.open.fleet.capacity_kw(self.open.fleet.most_with_grid());
        if chooses_caps { capacity_kw.min(self.problem.scale_kw) } else { 0.0 }
    }

    fn chosen(&self, committed: Committed, inputs: &Inputs) -> Chosen {
        let on_grid =
            || committed.lineups.iter().enumerate().filter(|&(step, _)| !self.open.is_islanded(step));
        let steps_of = |group: usize| on_grid().map(|(_, lineup)| usize::from(lineup[group])).sum();
        Chosen {
            month: self.open.with_lineups(&committed.lineups).into(),
            steps_with_grid: (0..self.open.fleet.groups.len()).map(steps_of).collect(),
            caps_kw: inputs.caps_kw.clone(),
            peaks_kw: inputs.caps_kw.clone(),
            committed,
        }
    }
}

impl<'a> Trials<'a> {
    fn new(search: &'a MonthSearch, inputs: Inputs, mut first: Chosen, scarcity: Scarcity) -> Self {
        let mut trials = Self {
            search,
            inputs,
            tried_caps_kw: vec![first.caps_kw.clone()],
            tried_lineups: vec![first.committed.lineups.clone()],
            best: first.clone(),
            best_cost: f64::INFINITY,
            scarcity,
            is_free: search.problem.raised_by(search.block.month_number),
            sweeper: Sweeper::default(),
        };
        (trials.best_cost, trials.best) = (trials.cost(&mut first), first);
        trials
    }

    /// The month's least cost with these lineups, their starts and the surcharge on their hours included. It is
    /// found only roughly if it is far from the best so far. This also sets their peaks.
    fn cost(&mut self, chosen: &mut Chosen) -> f64 {
        let MonthSearch { open, problem, block, point, .. } = *self.search;
        let surcharged = chosen.steps_with_grid.iter().zip(self.scarcity.per_hour_with_grid);
        let per_hour: f64 = surcharged.map(|(&steps, surcharge)| steps as f64 * surcharge).sum();
        let committed_cost = chosen.committed.start_cost + per_hour * chosen.month.step_hours;

        let mut alone = problem.month_alone(block, chosen.month.clone(), point, &self.is_free);
        for (cap, &kw) in alone.blocks[0].inputs.caps_kw.iter().zip(&chosen.caps_kw) {
            cap.terms.iter().for_each(|&(variable, _)| alone.variables[variable].guess = kw);
        }
        let enough_cost = Some(self.best_cost - committed_cost).filter(|cost| cost.is_finite());
        let goal =
            Goal { enough_cost, most_effort: open.effort.left().max(QUICK_TRIAL), ..Goal::within(GAP) };
        let optimum = benders::solve_afresh(&alone, goal, &mut self.sweeper);
        open.effort.spend(self.sweeper.take_effort());
        let Ok(optimum) = optimum else { return f64::INFINITY };
        chosen.peaks_kw = alone.blocks[0].inputs_at(&optimum.point).caps_kw;
        optimum.cost + committed_cost
    }

    /// Strides each way along each cap and along all together, and halves the stride when none gains.
    fn move_caps(&mut self, mut stride_kw: f64, least_stride_kw: f64) {
        let count = self.best.caps_kw.len();
        let together = (count > 1).then_some(0..count);
        let directions: Vec<_> = together.into_iter().chain((0..count).map(|cap| cap..cap + 1)).collect();
        // A move that leaves the best lineups as they are is not made again at a shorter stride.
        let mut idle = Vec::new();
        while stride_kw >= least_stride_kw {
            let mut has_improved = false;
            for way in directions.iter().flat_map(|caps| [(caps, 1.0), (caps, -1.0)]) {
                while !idle.contains(&way) {
                    match self.try_move(way.0.clone(), way.1 * stride_kw) {
                        Trial::Better => {
                            has_improved = true;
                            idle.clear();
                        }
                        Trial::Same => idle.push(way),
                        Trial::NoBetter => break,
                    }
                }
            }
            stride_kw *= if has_improved && count > 1 { 1.0 } else { 0.5 };
        }
    }

    fn try_move(&mut self, caps: std::ops::Range<usize>, move_kw: f64) -> Trial {
        let mut caps_kw = self.best.caps_kw.clone();
        caps_kw[caps].iter_mut().for_each(|kw| *kw = (*kw + move_kw).max(0.0));
        self.try_caps(caps_kw, move_kw.abs())
    }

    /// Caps that are near some already tried, as measured by `stride_kw`, are passed over.
    fn try_caps(&mut self, caps_kw: Vec<f64>, stride_kw: f64) -> Trial {
        let is_same = |tried: &Vec<f64>| {
            tried.iter().zip(&caps_kw).all(|(a, b)| (a - b).abs() < SAME_CAP_SHARE * stride_kw)
        };
        let is_spent = self.tried_caps_kw.len() >= MAX_TRIALS || !self.search.open.effort.is_left();
        if is_spent || self.tried_caps_kw.iter().any(is_same) {
            return Trial::NoBetter;
        }
        self.tried_caps_kw.push(caps_kw.clone());
        self.commit_at(caps_kw, COARSE_CELLS)
    }

    fn commit_at(&mut self, caps_kw: Vec<f64>, cells: usize) -> Trial {
        self.inputs.caps_kw = caps_kw;
        let committed = self.search.open.commit(&self.inputs, &self.scarcity, cells, self.search.before);
        if self.tried_lineups.contains(&committed.lineups) {
            return if committed.lineups == self.best.committed.lineups {
                Trial::Same
            } else {
                Trial::NoBetter
            };
        }
        self.tried_lineups.push(committed.lineups.clone());
        let mut chosen = self.search.chosen(committed, &self.inputs);
        let cost = self.cost(&mut chosen);
        if cost >= self.best_cost {
            return Trial::NoBetter;
        }
        (self.best, self.best_cost) = (chosen, cost);
        Trial::Better
    }
}
