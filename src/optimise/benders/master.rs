//! The master LP: the cheapest point in the trust region, by the cuts known.

use std::rc::Rc;

use super::simplex::{Simplex, Unsolved};
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Block, Problem};
use crate::optimise::settings::effort::PER_MASTER_TERM;
use crate::optimise::settings::master::{
    COST_BOUND_MARGIN, HORIZON, NEGLIGIBLE_MULTIPLIER, ROW_TOLERANCE, SNAP_UNITS,
};
use crate::optimise::subproblem::{Inputs, Made};

/// The master's solution.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub point: Vec<f64>,
    /// Its cost by the cuts. No point in the box costs less.
    pub estimate: f64,
    /// No point anywhere costs less. It is minus infinity where the box holds back a variable with no limit.
    pub bound: f64,
}

/// The multipliers that prove a proposal best.
#[derive(Clone, Debug)]
pub struct Multipliers {
    /// For each of the problem's rows.
    pub rows: Vec<f64>,
    /// For each block, its tight cuts with theirs.
    pub cuts: Vec<Vec<(f64, Rc<Made>)>>,
}

impl Multipliers {
    /// What the cost of the block in that `place` counts for.
    pub fn weight_of(&self, place: usize) -> f64 {
        self.cuts[place].iter().map(|(multiplier, _)| multiplier).sum()
    }

    /// The slopes of the cuts of `block`, which is in that `place`, each times its multiplier.
    pub fn slopes_of(&self, block: &Block, place: usize) -> Inputs {
        let mut sums = block.inputs.map(|_| 0.0);
        for (multiplier, made) in &self.cuts[place] {
            sums.iter_mut().zip(made.cut.slopes.iter()).for_each(|(sum, slope)| *sum += multiplier * slope);
        }
        sums
    }

    /// What each unit of `variable` adds to the cost, with the rows and the cuts of `problem` paid for.
    pub fn reduced_cost(&self, problem: &Problem, variable: usize) -> f64 {
        let mut cost = problem.variables[variable].cost;
        for (row, multiplier) in problem.rows.iter().zip(&self.rows) {
            cost -= multiplier * row.factor_of(variable);
        }
        for (place, block) in problem.blocks.iter().enumerate() {
            for (slope, input) in self.slopes_of(block, place).iter().zip(block.inputs.iter()) {
                cost += slope * input.factor_of(variable);
            }
        }
        cost
    }
}

/// What a row of the LP stands for.
enum Source {
    Row(usize),
    /// Of the block with this cost variable.
    Cut(usize, Rc<Made>),
}

pub struct Master<'a> {
    problem: &'a Problem,
    simplex: Simplex,
    /// Which variables the subproblems depend on. The box applies to these.
    steers: Vec<bool>,
    /// One cut for each block's cost variable, to bound it below.
    floors: Vec<Option<Linear>>,
    sources: Vec<Source>,
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut steers = vec![false; problem.variables.len()];
        for input in problem.blocks.iter().flat_map(|block| block.inputs.iter()) {
            input.terms.iter().for_each(|&(index, _)| steers[index] = true);
        }
        let costs =
            problem.variables.iter().map(|variable| variable.cost * variable.unit / problem.scale_money);
        let floors = vec![None; steers.len()];
        let mut master =
            Self { problem, simplex: Simplex::new(costs.collect()), steers, floors, sources: Vec::new() };
        problem.rows.iter().enumerate().for_each(|(index, row)| master.require(row, Source::Row(index)));
        master
    }

    /// The effort of its solves since that was last taken.
    pub fn take_effort(&mut self) -> f64 {
        PER_MASTER_TERM * std::mem::take(&mut self.simplex.terms_worked) as f64
    }

    /// Holds the block's cost above the cut.
    pub fn add_cut(&mut self, block: &Block, made: &Rc<Made>) {
        let floor = block.floor_by(&made.cut);
        self.require(&(Linear::variable(block.cost) - &floor), Source::Cut(block.cost, made.clone()));
        self.floors[block.cost] = Some(floor);
    }

    /// `row >= 0`, to within a tiny share of the yearly costs for a cut, and otherwise of the row's largest term.
    fn require(&mut self, row: &Linear, source: Source) {
        let (mut terms, mut floor) = (row.merged_terms(), -row.constant);
        terms.retain_mut(|(index, factor)| {
            let variable = &self.problem.variables[*index];
            let is_fixed = variable.low == variable.high;
            floor -= if is_fixed { *factor * variable.low } else { 0.0 };
            *factor *= variable.unit;
            !is_fixed
        });
        let unit = match source {
            Source::Row(_) => terms.iter().fold(0.0, |largest, (_, factor)| factor.abs().max(largest)),
            Source::Cut(..) => self.problem.scale_money,
        };
        self.sources.extend(self.simplex.add_row(terms, floor, ROW_TOLERANCE * unit).then_some(source));
    }

    /// Those of the last solve.
    pub fn multipliers(&self) -> Multipliers {
        let Problem { rows, blocks, scale_money, .. } = self.problem;
        let mut found = Multipliers { rows: vec![0.0; rows.len()], cuts: vec![Vec::new(); blocks.len()] };
        for (place, gain) in self.simplex.tight_rows() {
            let multiplier = gain * scale_money;
            match &self.sources[place] {
                Source::Row(index) => found.rows[*index] = multiplier,
                Source::Cut(cost, made) => {
                    let own = blocks.iter().zip(&mut found.cuts).filter(|(block, _)| block.cost == *cost);
                    own.for_each(|(_, cuts)| cuts.push((multiplier, made.clone())));
                }
            }
        }
        found
    }

    /// Solves inside the box around `centre`, whose `radius` is in each variable's own unit.
    pub fn solve(&mut self, centre: &[f64], radius: f64) -> Result<Proposal, Unsolved> {
        let variables = &self.problem.variables;
        let mut bounds = Vec::with_capacity(variables.len());
        for (index, variable) in variables.iter().enumerate() {
            let reach = if self.steers[index] { radius * variable.unit } else { f64::INFINITY };
            let (mut low, high) =
                (variable.low.max(centre[index] - reach), variable.high.min(centre[index] + reach));
            if let Some(floor) = &self.floors[index] {
                let fall: f64 =
                    floor.terms.iter().map(|&(index, slope)| slope.abs() * variables[index].unit).sum();
                low = floor.at(centre) - COST_BOUND_MARGIN * radius * fall - variable.unit;
            }
            self.simplex.set_bounds(index, low / variable.unit, high / variable.unit);
            bounds.push((low, high));
        }
        self.simplex.solve()?;

        let values = self.simplex.x.iter().zip(variables).zip(bounds).map(|((x, variable), (low, high))| {
            let (value, snap) = (x * variable.unit, SNAP_UNITS * variable.unit);
            if value <= low + snap {
                low
            } else if value >= high - snap {
                high
            } else {
                value
            }
        });
        let point: Vec<f64> = values.collect();
        let estimate = self.problem.cost_at(&point);

        // By convexity, leaving the box gains no more than each tight side's multiplier times the room beyond it.
        let beyond_box = self.simplex.tight_bounds().filter(|&(index, ..)| self.steers[index]).map(
            |(index, is_upper, gain)| {
                let (variable, value) = (&variables[index], point[index]);
                let room =
                    if is_upper { variable.high - value } else { value - variable.low } / variable.unit;
                if gain > NEGLIGIBLE_MULTIPLIER {
                    gain * room
                } else {
                    gain * room.min(HORIZON * (1.0 + value / variable.unit))
                }
            },
        );
        Ok(Proposal { bound: estimate - self.problem.scale_money * beyond_box.sum::<f64>(), estimate, point })
    }
}
