//! Multi-cut Benders decomposition with a trust region.
//!
//! ```text
//! minimise   c . x + sum of Q_b(x)      over the sizes and caps x, within the problem's rows
//! ```
//!
//! `Q_b`, the least cost of operating block `b`, is convex. The master LP stands a variable in for it, held
//! above every cut made so far, and so gives a lower bound. Solving the subproblems at the master's point
//! gives an upper bound, and new cuts.

mod cuts;
mod master;
mod memory;
mod simplex;
mod trust_region;

use serde::{Deserialize, Serialize};

use super::effort::Effort;
use super::problem::Problem;
use super::settings::benders::{
    MAX_ROUNDS, MAX_STALLS, MOST_SLACK, SHARE_OF_SHORTFALL, SLACK_SHARE, SPENT_SHARE_OF_GAP,
    STALL_SHARE_OF_GAP, UNBOUNDED_UNITS,
};
use super::subproblem::Sweeper;
use cuts::CutPool;
use master::Master;
pub use master::{Multipliers, Proposal};
pub use memory::Memory;
pub use simplex::Simplex;
use trust_region::{TrustRegion, step_length};

/// Reported after each month of each round.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub round: usize,
    pub month: usize,
}

/// The best point found, between its two bounds.
#[derive(Clone, Debug)]
pub struct Optimum {
    pub point: Vec<f64>,
    pub cost: f64,
    /// No point costs less. It is minus infinity if the rounds ran out before any bound was found.
    pub bound: f64,
    /// Whether the effort or the rounds ran out before the goal was met.
    pub is_cut_short: bool,
    /// The cheapest point by the cuts, if the goal needs it.
    pub proof: Option<(Proposal, Multipliers)>,
}

impl Optimum {
    /// Nothing is known of its cost.
    pub fn untried(point: Vec<f64>) -> Self {
        Self { point, cost: f64::INFINITY, bound: f64::NEG_INFINITY, is_cut_short: false, proof: None }
    }
}

/// Why there is no optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// More of this variable always pays.
    Unbounded(usize),
    /// The master could not be solved.
    Numerical,
}

/// When to stop.
#[derive(Clone, Copy)]
pub struct Goal {
    /// When the bounds are within this share of the yearly costs of each other.
    pub gap: f64,
    /// Where only the lower bound is wanted: when it reaches this, or can make up little more of the way.
    pub enough_cost: Option<f64>,
    /// A lower bound that is known already, and that counts toward that.
    pub known_cost: f64,
    /// After this much effort, with the best point so far.
    pub most_effort: f64,
    /// Whether the best bound that the cuts allow is wanted, with its multipliers. Every input must then have a top.
    pub needs_proof: bool,
}

impl Goal {
    /// Nothing else stops it.
    pub fn within(gap: f64) -> Self {
        Self {
            gap,
            enough_cost: None,
            known_cost: f64::NEG_INFINITY,
            most_effort: f64::INFINITY,
            needs_proof: false,
        }
    }

    fn is_met_by_bound(self, best: &Optimum) -> bool {
        self.enough_cost.filter(|_| best.cost.is_finite()).is_some_and(|enough| {
            let open = best.cost - best.bound.max(self.known_cost);
            best.bound >= enough || open <= SHARE_OF_SHORTFALL * (enough - best.cost).max(0.0)
        })
    }
}

/// Runs until the bounds are within `gap` of the yearly costs of each other.
#[cfg(test)]
pub fn solve(
    problem: &Problem,
    gap: f64,
    memory: &mut Memory,
    progress: &mut dyn FnMut(Progress),
) -> Result<Optimum, Failure> {
    solve_until(problem, Goal::within(gap), memory, progress)
}

/// Runs from the problem's guesses, which are taken to be near, and with no earlier cuts. It spends `effort`.
pub fn solve_afresh(
    problem: &Problem,
    goal: Goal,
    sweeper: &mut Sweeper,
    effort: &Effort,
) -> Result<Optimum, Failure> {
    let mut memory = Memory::default();
    memory.start_at(problem);
    std::mem::swap(sweeper, &mut memory.sweeper);
    let optimum = solve_until(problem, goal, &mut memory, &mut |_| {});
    *sweeper = memory.sweeper;
    effort.spend(sweeper.take_effort());
    optimum
}

/// Runs until it meets the `goal`.
pub fn solve_until(
    problem: &Problem,
    goal: Goal,
    memory: &mut Memory,
    progress: &mut dyn FnMut(Progress),
) -> Result<Optimum, Failure> {
    // Start from the last answer and its cuts. A block that has no cut gets one, to bound its cost below.
    let last_point = memory.last_point(problem);
    let mut region = TrustRegion::new(last_point.is_some());
    let mut best = Optimum::untried(start(problem, last_point));
    let mut master = Master::new(problem);
    let mut pools: Vec<CutPool> = problem
        .blocks
        .iter()
        .map(|block| CutPool::new(block, memory.take_cuts(block), &mut master))
        .collect();
    for pool in pools.iter_mut().filter(|pool| pool.cuts.is_empty()) {
        pool.cut_at(&best.point, slack(problem, f64::INFINITY), &mut memory.sweeper, &mut master);
        progress(Progress { round: 0, month: pool.block.month_number });
    }

    let mut stalls = Stalls::default();
    for round in 1..=MAX_ROUNDS {
        // Solve the master inside the trust region, for a point to try and a lower bound.
        let Ok(Proposal { point, estimate, bound }) = master.solve(&best.point, region.radius) else {
            if region.after_failure(best.cost.is_finite()) { continue } else { break }
        };
        best.bound = best.bound.max(bound);

        // Stop if the bounds have met, or if only rounding keeps them apart.
        let allowed = goal.gap * money_at_stake(problem, &best.point);
        memory.sweeper.effort += master.take_effort();
        let is_met = best.cost - best.bound <= allowed || goal.is_met_by_bound(&best);
        if is_met || (stalls.is_stuck() && bound >= estimate - allowed) {
            break;
        }
        if best.cost.is_finite() && (memory.sweeper.effort > goal.most_effort || round == MAX_ROUNDS) {
            best.is_cut_short = true;
            break;
        }

        // If nothing is left to gain in this region, look further.
        let promised = best.cost - estimate;
        if promised <= SPENT_SHARE_OF_GAP * allowed || stalls.is_stuck() {
            stalls.count = 0;
            if region.widen() { continue } else { break }
        }

        // Solve each subproblem at the point. Its cut raises the master's estimate of it to the truth.
        let mut cost = estimate;
        for pool in &mut pools {
            let true_cost = pool.cut_at(&point, slack(problem, promised), &mut memory.sweeper, &mut master);
            cost += problem.weight_of(pool.block) * (true_cost - point[pool.block.cost]).max(0.0);
            progress(Progress { round, month: pool.block.month_number });
        }

        // Resize the region by how well the cuts foretold the cost, and move to the point if it is better.
        let saved = best.cost - cost;
        region.after_step(saved / promised, step_length(problem, &best.point, &point));
        stalls.record(saved, estimate, STALL_SHARE_OF_GAP * allowed);
        if cost < best.cost {
            (best.point, best.cost) = (point, cost);
        }
        if let Some(variable) = unbounded_variable(problem, &best.point) {
            return Err(Failure::Unbounded(variable));
        }
    }

    // The cuts hold everywhere, so the best bound is the master's with no trust region.
    if goal.needs_proof
        && let Ok(proposal) = master.solve(&best.point, UNBOUNDED_UNITS)
    {
        best.bound = best.bound.max(proposal.bound);
        best.proof = Some((proposal, master.multipliers()));
        memory.sweeper.effort += master.take_effort();
    }

    // Leave the cuts and the answer for the next solve.
    for pool in pools {
        memory.keep_cuts(pool.block, pool.cuts, &best.point);
    }
    memory.keep_point(problem, &best.point);
    if best.cost.is_finite() { Ok(best) } else { Err(Failure::Numerical) }
}

/// What each cut may fall short by, in a round in which the master has `promised` so much.
fn slack(problem: &Problem, promised: f64) -> f64 {
    (SLACK_SHARE * promised).min(MOST_SLACK * problem.scale_money) / problem.blocks.len() as f64
}

/// The rounds in a row in which neither bound has moved.
#[derive(Default)]
struct Stalls {
    count: usize,
    last_estimate: Option<f64>,
}

impl Stalls {
    fn record(&mut self, saved: f64, estimate: f64, negligible: f64) {
        let has_stalled = saved <= negligible
            && self.last_estimate.is_some_and(|last| (estimate - last).abs() <= negligible);
        self.count = if has_stalled { self.count + 1 } else { 0 };
        self.last_estimate = Some(estimate);
    }

    fn is_stuck(&self) -> bool {
        self.count == MAX_STALLS
    }
}

fn start(problem: &Problem, last_point: Option<Vec<f64>>) -> Vec<f64> {
    let mut point = last_point.unwrap_or_else(|| problem.guesses());
    for (value, variable) in point.iter_mut().zip(&problem.variables) {
        *value = value.max(variable.low).min(variable.high);
    }
    problem.blocks.iter().for_each(|block| point[block.cost] = 0.0);
    point
}

/// The yearly costs, or what `point` spends if that is more.
fn money_at_stake(problem: &Problem, point: &[f64]) -> f64 {
    let spent = problem.variables.iter().zip(point).filter(|(variable, _)| variable.is_decision());
    problem.scale_money.max(spent.map(|(variable, value)| (variable.cost * value).abs()).sum())
}

fn unbounded_variable(problem: &Problem, point: &[f64]) -> Option<usize> {
    problem.variables.iter().zip(point).position(|(variable, value)| {
        variable.cost >= 0.0
            && variable.is_decision()
            && value - variable.low > UNBOUNDED_UNITS * variable.unit
    })
}
