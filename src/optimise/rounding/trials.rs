//! The commitments tried for one month. Each is judged by the month's exact optimum with its lineups fixed and the
//! caps free.

use super::pass::{Chosen, Pass, cheapest};
use crate::model::fleet::ByGroup;
use crate::optimise::benders::{self, Goal};
use crate::optimise::commitment::{Committed, FleetState, OpenMonth, Scarcity};
use crate::optimise::problem::{Block, Problem};
use crate::optimise::settings::cap_search::{GAP, QUICK_TRIAL};
use crate::optimise::subproblem::{Inputs, Sweeper};

/// One month of the relaxed problem, whose solution is `point`.
#[derive(Clone, Copy)]
pub struct RelaxedMonth<'a> {
    pub open: OpenMonth<'a>,
    pub problem: &'a Problem,
    pub block: &'a Block,
    pub point: &'a [f64],
    pub before: &'a FleetState,
}

impl RelaxedMonth<'_> {
    /// `committed`, which was chosen at `caps_kw`.
    pub fn chosen(self, committed: Committed, caps_kw: Vec<f64>) -> Chosen {
        let mut hours_with_grid = ByGroup::default();
        for (_, lineup) in
            committed.lineups.iter().enumerate().filter(|&(step, _)| !self.open.is_islanded(step))
        {
            (0..self.open.fleet.groups.len())
                .for_each(|group| hours_with_grid[group] += f64::from(lineup[group]));
        }
        let hours_with_grid = hours_with_grid.map(|steps| steps * self.open.month.step_hours);
        Chosen { committed, peaks_kw: caps_kw.clone(), caps_kw, hours_with_grid, cost: f64::INFINITY }
    }

    /// The lineups of `earlier`, if the fleet may follow them from here.
    pub fn following(self, earlier: &Chosen) -> Option<Chosen> {
        let Inputs { caps_kw, tank_fuel, .. } = self.block.inputs_at(self.point);
        let committed = self.open.follow(&earlier.committed.lineups, &tank_fuel, self.before)?;
        (earlier.peaks_kw.len() == caps_kw.len()).then(|| self.chosen(committed, earlier.peaks_kw.clone()))
    }
}

pub struct Trials<'a> {
    pub month: RelaxedMonth<'a>,
    pub tried: &'a mut Vec<Chosen>,
    /// What lineups are chosen under.
    pub scarcity: Scarcity,
    /// What their hours are judged at. Under a hard limit that is nothing, since they can go to no other use.
    per_hour: ByGroup,
    /// Whether every cost is wanted, and not only the best.
    needs_costs: bool,
    /// The variables that a trial may choose.
    is_free: Vec<bool>,
    sweeper: Sweeper,
}

/// How some lineups compare with the best so far.
#[derive(PartialEq)]
pub enum Trial {
    Better,
    Same,
    NoBetter,
}

impl<'a> Trials<'a> {
    pub fn new(month: RelaxedMonth<'a>, tried: &'a mut Vec<Chosen>, scarcity: Scarcity, pass: Pass) -> Self {
        Self {
            month,
            tried,
            scarcity,
            per_hour: if pass.keeps_to_hours { ByGroup::default() } else { pass.per_hour_with_grid },
            needs_costs: !pass.keeps_to_hours,
            is_free: month.problem.raised_by(month.block.month_number),
            sweeper: Sweeper::default(),
        }
    }

    /// Something must have been tried.
    pub fn best(&self) -> &Chosen {
        &self.tried[cheapest(self.tried, self.per_hour)]
    }

    pub fn commit_at(&mut self, caps_kw: Vec<f64>, cells: usize) -> Trial {
        self.commit_from(self.month.before, caps_kw, cells)
    }

    /// The same with the fleet as it is `before` the month.
    pub fn commit_from(&mut self, before: &FleetState, caps_kw: Vec<f64>, cells: usize) -> Trial {
        let RelaxedMonth { open, block, point, .. } = self.month;
        let inputs = Inputs { caps_kw, ..block.inputs_at(point) };
        self.judge(self.month.chosen(open.commit(&inputs, &self.scarcity, cells, before), inputs.caps_kw))
    }

    pub fn judge(&mut self, mut chosen: Chosen) -> Trial {
        let best = cheapest(self.tried, self.per_hour);
        if let Some(place) =
            self.tried.iter().position(|own| own.committed.lineups == chosen.committed.lineups)
        {
            self.tried[place].caps_kw = chosen.caps_kw;
            return if place == best { Trial::Same } else { Trial::NoBetter };
        }
        let to_beat = self.tried.get(best).map_or(f64::INFINITY, |best| best.cost_at(self.per_hour));
        self.work_out_cost(&mut chosen, to_beat);
        let is_better = chosen.cost_at(self.per_hour) < to_beat;
        self.tried.push(chosen);
        if is_better { Trial::Better } else { Trial::NoBetter }
    }

    /// Sets its cost and its peaks. Unless every cost is wanted, one that is far above `to_beat` is found only roughly.
    fn work_out_cost(&mut self, chosen: &mut Chosen, to_beat: f64) {
        let RelaxedMonth { open, problem, block, point, .. } = self.month;
        let fixed = open.with_lineups(&chosen.committed.lineups);
        let mut alone = problem.month_alone(block, fixed.into(), point, &self.is_free);
        for (cap, &kw) in alone.blocks[0].inputs.caps_kw.iter().zip(&chosen.caps_kw) {
            cap.terms.iter().for_each(|&(variable, _)| alone.variables[variable].guess = kw);
        }
        let start_cost = chosen.committed.start_cost;
        let enough_cost = Some(to_beat - start_cost).filter(|cost| cost.is_finite() && !self.needs_costs);
        let goal =
            Goal { enough_cost, most_effort: open.effort.left().max(QUICK_TRIAL), ..Goal::within(GAP) };
        if let Ok(optimum) = benders::solve_afresh(&alone, goal, &mut self.sweeper, open.effort) {
            chosen.peaks_kw = alone.blocks[0].inputs_at(&optimum.point).caps_kw;
            chosen.cost = optimum.cost + start_cost;
        }
    }
}
