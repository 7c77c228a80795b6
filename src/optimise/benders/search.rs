//! The main loop: sweep the months, add their cuts, solve the master, until the two bounds meet.

use serde::{Deserialize, Serialize};

use super::master::{Master, Proposal};
use super::{Block, Memory, Problem};
use crate::optimise::subproblem::{Cut, Inputs};

const MAX_ROUNDS: usize = 600;
/// Rounds in which neither bound moves, before what is left of the gap is put down to rounding.
const MAX_STALLS: usize = 25;
const MAX_FAILURES: usize = 40;
/// The box around the best point, in units of the site's peak load.
const FIRST_RADIUS: f64 = 0.1;
const LEAST_RADIUS: f64 = 1e-3;
/// A variable this many units beyond where it started is taken to grow for ever.
const ENDLESS: f64 = 1e5;

/// Reported after each month of each round.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub round: usize,
    pub month: usize,
}

#[derive(Clone, Debug)]
pub struct Optimum {
    pub point: Vec<f64>,
    pub cost: f64,
    /// No point costs less. It is minus infinity if the rounds ran out before any bound was found.
    pub bound: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// More of this variable always pays.
    Endless(usize),
    /// The master could not be solved.
    Numerical,
}

/// The bounds have met once they are within `tolerance` of the yearly costs of each other.
pub fn search(
    problem: &Problem,
    tolerance: f64,
    memory: &mut Memory,
    progress: &mut dyn FnMut(Progress),
) -> Result<Optimum, Failure> {
    let last_point = memory.last_point(problem);
    let mut radius = if last_point.is_some() { FIRST_RADIUS / 4.0 } else { FIRST_RADIUS };
    let mut best =
        Optimum { point: start(problem, last_point), cost: f64::INFINITY, bound: f64::NEG_INFINITY };
    let mut master = Master::new(problem);
    let mut months: Vec<MonthCuts> =
        problem.blocks.iter().map(|block| MonthCuts::recall(block, memory, &mut master)).collect();
    for month in months.iter_mut().filter(|month| month.cuts.is_empty()) {
        month.sweep(&best.point, memory, &mut master);
        progress(Progress { round: 0, month: month.block.month_number });
    }

    let (mut failures, mut stalls, mut last_estimate) = (0, 0, f64::NAN);
    for round in 1..=MAX_ROUNDS {
        let Ok(Proposal { point, cost: estimate, bound }) = master.solve(&best.point, radius) else {
            // Either the start breaks a row and the box is too small to mend it, or another box will do better.
            failures += 1;
            radius *= if best.cost.is_finite() { 0.6 } else { 3.0 };
            if failures < MAX_FAILURES { continue } else { break }
        };
        best.bound = best.bound.max(bound);
        let gap_allowed = tolerance * scale_money(problem, &best.point);
        if best.cost - best.bound <= gap_allowed {
            break;
        }
        let promised = best.cost - estimate;
        if promised <= 0.5 * gap_allowed || stalls == MAX_STALLS {
            if stalls == MAX_STALLS && bound >= estimate - gap_allowed {
                break;
            }
            stalls = 0;
            // Nothing is left to gain in this box, so look further.
            radius *= 10.0;
            if radius < 100.0 * ENDLESS { continue } else { break }
        }

        // Each sweep adds a cut, and raises the month's estimate to the truth.
        let mut cost = estimate;
        for month in &mut months {
            cost += (month.sweep(&point, memory, &mut master) - point[month.block.cost]).max(0.0);
            progress(Progress { round, month: month.block.month_number });
        }

        // Widen the box while the cuts predict well, and narrow it when they mislead.
        let (delivered, stride) = ((best.cost - cost) / promised, reach(problem, &best.point, &point));
        if delivered > 0.5 && stride > 0.99 * radius {
            radius *= 2.5;
        } else if delivered < -1.0 {
            radius = (0.5 * radius.min(stride)).max(LEAST_RADIUS);
        }
        let has_stalled =
            best.cost - cost <= 0.01 * gap_allowed && (estimate - last_estimate).abs() <= 0.01 * gap_allowed;
        (stalls, last_estimate) = (if has_stalled { stalls + 1 } else { 0 }, estimate);
        if cost < best.cost {
            (best.point, best.cost) = (point, cost);
        }
        if let Some(index) = endless_variable(problem, &best.point) {
            return Err(Failure::Endless(index));
        }
    }
    for month in months {
        memory.keep_cuts(month.block, month.cuts, &best.point);
    }
    memory.keep_point(problem, &best.point);
    if best.cost.is_finite() { Ok(best) } else { Err(Failure::Numerical) }
}

struct MonthCuts<'a> {
    block: &'a Block,
    cuts: Vec<Cut>,
    /// The last sweep's inputs and cost.
    latest: Option<(Inputs, f64)>,
}

impl<'a> MonthCuts<'a> {
    fn recall(block: &'a Block, memory: &mut Memory, master: &mut Master) -> Self {
        let cuts = memory.take_cuts(block);
        cuts.iter().rev().for_each(|cut| master.add_cut(block, cut));
        Self { block, cuts, latest: None }
    }

    /// The month's true cost at `point`. A month whose inputs have not moved is not swept again.
    fn sweep(&mut self, point: &[f64], memory: &mut Memory, master: &mut Master) -> f64 {
        let inputs = self.block.inputs_at(point);
        let is_same =
            |latest: &Inputs| latest.iter().zip(inputs.iter()).all(|(a, b)| (a - b).abs() <= 1e-13 * a.abs());
        if let Some((_, cost)) = self.latest.as_ref().filter(|(latest, _)| is_same(latest)) {
            return *cost;
        }
        let cut = memory.sweeper.cut(&self.block.month, &inputs);
        let cost = cut.at(&inputs);
        if !self.cuts.contains(&cut) {
            master.add_cut(self.block, &cut);
            self.cuts.push(cut);
        }
        self.latest = Some((inputs, cost));
        cost
    }
}

fn start(problem: &Problem, last_point: Option<Vec<f64>>) -> Vec<f64> {
    let mut point =
        last_point.unwrap_or_else(|| problem.variables.iter().map(|variable| variable.guess).collect());
    for (value, variable) in point.iter_mut().zip(&problem.variables) {
        *value = value.max(variable.low).min(variable.high);
    }
    problem.blocks.iter().for_each(|block| point[block.cost] = 0.0);
    point
}

fn scale_money(problem: &Problem, point: &[f64]) -> f64 {
    let spent = problem.variables.iter().zip(point).filter(|(variable, _)| variable.low.is_finite());
    problem.scale_money.max(spent.map(|(variable, value)| (variable.cost * value).abs()).sum())
}

/// The radius of the smallest box around `from` that holds `to`.
fn reach(problem: &Problem, from: &[f64], to: &[f64]) -> f64 {
    let moves =
        problem.variables.iter().zip(from.iter().zip(to)).filter(|(variable, _)| variable.low.is_finite());
    moves.map(|(variable, (from, to))| (to - from).abs() / variable.unit).fold(0.0, f64::max)
}

fn endless_variable(problem: &Problem, point: &[f64]) -> Option<usize> {
    let mut variables = problem.variables.iter().zip(point);
    variables.position(|(variable, value)| {
        variable.cost >= 0.0 && variable.low.is_finite() && value - variable.low > ENDLESS * variable.unit
    })
}
