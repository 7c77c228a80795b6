//! Solves an answer's months again with the reference LP, which shares no solving code with the sweep.

use serde::{Deserialize, Serialize};

use super::benders::Progress;
use super::candidate::{Candidate, Priced};
use super::messages::SizingFault;
use super::problem::{Block, Problem};
use super::reference_lp;
use super::run::{Run, first_impossible_step};
use super::settings::accuracy::ENGINES_AGREE;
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
    let lp_cost = reference_lp::solve_month(problem, block, point).ok_or_else(|| lp_failure(month))?.cost;
    let inputs = block.inputs_at(point);
    let own = problem.variables.iter().zip(point).filter(|(variable, _)| variable.month == Some(month));
    let sweep_cost = Sweeper::default().cut(&block.month, &inputs).at(&inputs)
        + own.map(|(variable, value)| variable.cost * value).sum::<f64>();
    let agrees = (lp_cost - sweep_cost).abs() <= ENGINES_AGREE * problem.scale_money.max(sweep_cost.abs());
    Ok(MonthCrossCheck { month, sweep_cost, lp_cost, agrees })
}

/// `candidate` with each month's schedule and peaks found by the reference LP.
pub fn dispatch_by_lp(run: &mut Run, candidate: Candidate) -> Result<Candidate> {
    let Candidate { priced, formulation, mut point } = candidate;
    let mut plans = Vec::new();
    for block in formulation.problem.billed_blocks() {
        let month = block.month_number;
        let optimum = reference_lp::solve_month(&formulation.problem, block, &point)
            .ok_or_else(|| lp_failure(month))?;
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
    Ok(Candidate { priced, formulation, point })
}

fn lp_failure(month: usize) -> Error {
    Error::new(SizingFault::LpFailed { month })
}
