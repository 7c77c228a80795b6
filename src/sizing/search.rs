//! The main loop: sweep the months, add their cuts, solve the master, until the two bounds meet.

use serde::{Deserialize, Serialize};

use super::Problem;
use super::cuts::{Memory, Pool};
use super::master::{Master, Proposal};

/// The gap at which the bounds have met, as a share of the yearly costs.
pub const TOLERANCE: f64 = 1e-8;
const MAX_ROUNDS: usize = 600;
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

pub fn search(
    problem: &Problem,
    memory: &mut Memory,
    progress: &mut dyn FnMut(Progress),
) -> Result<Optimum, Failure> {
    let mut pools: Vec<Pool> = problem.blocks.iter().map(|block| memory.take_pool(block)).collect();
    let master = Master::new(problem);
    let last_point = memory.last_point(problem);
    let mut radius = if last_point.is_some() { FIRST_RADIUS / 4.0 } else { FIRST_RADIUS };
    let mut best =
        Optimum { point: start(problem, last_point), cost: f64::INFINITY, bound: f64::NEG_INFINITY };
    for (block, pool) in problem.blocks.iter().zip(&mut pools).filter(|(_, pool)| pool.cuts.is_empty()) {
        pool.evaluate(block, &best.point, &mut memory.sweeper);
        progress(Progress { round: 0, month: block.month_number });
    }

    let mut failures = 0;
    for round in 1..=MAX_ROUNDS {
        let scale = scale_money(problem, &best.point);
        let Ok(proposal) = master.solve(&mut pools, &best.point, radius, 1e-2 * scale) else {
            // Either the start breaks a row and the box is too small to mend it, or another scale will do better.
            failures += 1;
            radius *= if best.cost.is_finite() { 0.6 } else { 3.0 };
            if failures == MAX_FAILURES {
                break;
            }
            continue;
        };
        if !proposal.on_edge {
            best.bound = best.bound.max(proposal.cost);
        }
        let promised = best.cost - proposal.cost;
        if promised <= TOLERANCE * scale {
            if !proposal.on_edge || radius > ENDLESS {
                best.bound = best.bound.max(proposal.cost);
                break;
            }
            radius *= 10.0;
            continue;
        }

        let cost = true_cost(problem, &proposal, &mut pools, memory, &mut |month| {
            progress(Progress { round, month })
        });
        let delivered = (best.cost - cost) / promised;
        if proposal.on_edge && delivered > 0.5 {
            radius *= 2.5;
        } else if delivered < -1.0 {
            radius = (0.5 * radius.min(reach(problem, &best.point, &proposal.point))).max(LEAST_RADIUS);
        }
        if cost < best.cost {
            (best.point, best.cost) = (proposal.point, cost);
        }
        if best.cost - best.bound <= TOLERANCE * scale {
            break;
        }
        if let Some(index) = endless_variable(problem, &best.point) {
            return Err(Failure::Endless(index));
        }
    }
    memory.keep(problem, pools, &best.point);
    if best.cost.is_finite() { Ok(best) } else { Err(Failure::Numerical) }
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

/// The proposal's cost, with each month's estimate raised to what a sweep finds.
fn true_cost(
    problem: &Problem,
    proposal: &Proposal,
    pools: &mut [Pool],
    memory: &mut Memory,
    progress: &mut dyn FnMut(usize),
) -> f64 {
    let mut cost = proposal.cost;
    for (block, pool) in problem.blocks.iter().zip(pools) {
        cost += (pool.evaluate(block, &proposal.point, &mut memory.sweeper) - proposal.point[block.cost])
            .max(0.0);
        progress(block.month_number);
    }
    cost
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
