//! Solves an answer's months again with the reference LP, which shares no solving code with the sweep.
//!
//! The sweep's prices and plan guide the LP to a bound on each side, a stretch at a time. Both bounds hold whatever
//! the guidance, so a wrong answer cannot bring them together.

mod multipliers;

use serde::{Deserialize, Serialize};

use super::benders::Progress;
use super::candidate::{Candidate, Priced};
use super::messages::SizingFault;
use super::problem::{Block, Problem};
use super::reference_lp::{self, LpOptimum, Stretches};
use super::run::{Run, first_impossible_step};
use super::settings::accuracy::ENGINES_AGREE;
use super::settings::cross_check::{CUTS_SHARE, STRETCH_STEPS};
use super::subproblem::{Plan, Sweeper};
use crate::base::error::{Error, Result};

/// One month of an answer, by both engines. The costs leave out fixed charges.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MonthCrossCheck {
    pub month: usize,
    pub sweep_cost: f64,
    pub lp_cost: f64,
    pub agrees: bool,
}

/// Compares the engines on `month`, at the sizes in `point`.
pub fn compare_engines(problem: &Problem, point: &[f64], month: usize) -> Result<MonthCrossCheck> {
    let block = problem.billed_blocks().find(|block| block.month_number == month);
    let block = block.ok_or_else(|| Error::new(SizingFault::NoSuchMonth))?;
    let sweep_cost = sweep_cost(problem, block, point);
    let lp_cost = solve_month(problem, block, point, sweep_cost)?.cost;
    let agrees = (lp_cost - sweep_cost).abs() <= allowed_difference(problem, sweep_cost);
    Ok(MonthCrossCheck { month, sweep_cost, lp_cost, agrees })
}

/// The month's cost by the sweep, with its peaks as in `point`.
pub fn sweep_cost(problem: &Problem, block: &Block, point: &[f64]) -> f64 {
    let inputs = block.inputs_at(point);
    let own = problem
        .variables
        .iter()
        .zip(point)
        .filter(|(variable, _)| variable.month == Some(block.month_number));
    Sweeper::default().cut(&block.month, &inputs).at(&inputs)
        + own.map(|(variable, value)| variable.cost * value).sum::<f64>()
}

fn allowed_difference(problem: &Problem, cost: f64) -> f64 {
    ENGINES_AGREE * problem.scale_money.max(cost.abs())
}

/// The month's optimum by the LP. Bounds that fail to meet prove nothing, so the whole month then decides.
fn solve_month(problem: &Problem, block: &Block, point: &[f64], sweep_cost: f64) -> Result<LpOptimum> {
    prove(problem, block, point, sweep_cost, STRETCH_STEPS)
        .or_else(|| reference_lp::solve_month(problem, block, point))
        .ok_or_else(|| lp_failure(block.month_number))
}

/// A schedule by the LP that costs `cost`, if the LP also shows that no schedule and no peaks cost less.
pub fn prove(
    problem: &Problem,
    block: &Block,
    point: &[f64],
    cost: f64,
    stretch_steps: usize,
) -> Option<LpOptimum> {
    let allowed = allowed_difference(problem, cost);
    let meets = |bound: f64| (bound - cost).abs() <= allowed;
    let alone =
        problem.month_alone(block, block.month.clone(), point, &problem.chosen_in(block.month_number));
    let duals = multipliers::find(&alone, cost, CUTS_SHARE * allowed, stretch_steps)?;
    let stretches = Stretches::new(problem, block, point, stretch_steps);
    stretches.lower_bound(&duals).filter(|&bound| meets(bound))?;
    let guide = Sweeper::default().plan(&block.month, &block.inputs_at(point));
    stretches.schedule(&guide).filter(|optimum| meets(optimum.cost))
}

/// `candidate` with each month's schedule found, and its peaks proven or found, by the reference LP.
pub fn dispatch_by_lp(run: &mut Run, candidate: Candidate) -> Result<Candidate> {
    let Candidate { priced, formulation, mut point, is_cut_short } = candidate;
    let mut plans = Vec::new();
    for block in formulation.problem.billed_blocks() {
        let month = block.month_number;
        let problem = &formulation.problem;
        let optimum = solve_month(problem, block, &point, sweep_cost(problem, block, &point))?;
        point = optimum.point;
        plans.extend(optimum.plans.into_iter().map(|plan| (block, plan)));
        (run.progress)(Progress { round: run.rounds, month });
    }
    let impossible =
        |(block, plan): &(&Block, Plan)| first_impossible_step(run.basis, priced.size, block, plan);
    if let Some(step) = plans.iter().find_map(impossible) {
        return Err(lp_failure(run.basis.site.rates.step_month[step].into()));
    }
    let priced = Priced::new(run.basis, priced.size, plans.into_iter().map(|(_, plan)| plan));
    Ok(Candidate { priced, formulation, point, is_cut_short })
}

fn lp_failure(month: usize) -> Error {
    Error::new(SizingFault::LpFailed { month })
}
