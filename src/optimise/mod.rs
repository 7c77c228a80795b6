//! From a scenario to its answer.

pub mod answer;
mod attempt;
mod baseline;
mod benders;
mod formulate;
mod limits;
mod minimums;
mod months;
mod purchase;
mod report;
mod stand_in;
pub mod subproblem;
#[cfg(test)]
mod tests;
mod trials;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::base::error::{Error, Result};
use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::model::backup;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::year::Year;
pub use crate::optimise::benders::Progress;
use crate::optimise::benders::{Memory, Problem, plain_lp};
use crate::optimise::subproblem::Sweeper;
use answer::Answer;
use attempt::{Candidate, Context};
use limits::Limits;

/// The two engines agree on a month if they differ by less than this share of the year's costs.
const AGREEMENT: f64 = 1e-6;

/// Solves scenarios, keeping from each solve whatever speeds up the next.
#[derive(Default)]
pub struct Solver {
    files: Files,
    memory: Memory,
    last_site: Option<Site>,
}

pub struct Solved {
    pub site: Site,
    pub answer: Answer,
    pub without_battery: Schedule,
    pub with_battery: Schedule,
    /// The linear problem that the answer solves, with every whole-number choice made, and its solution.
    problem: Problem,
    point: Vec<f64>,
}

/// What finds each month's schedule at the chosen size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    /// A pass each way through the month.
    Sweep,
    /// A plain linear programme, which also chooses the month's peaks. It is far slower, and serves as a check.
    Lp,
}

/// One month of an answer, solved again as a plain LP. The costs leave out fixed charges.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MonthCheck {
    pub month: usize,
    pub sweep_cost: f64,
    pub lp_cost: f64,
    pub agrees: bool,
}

impl Solver {
    pub fn new(files: Files) -> Self {
        Self { files, ..Self::default() }
    }

    pub fn size(&mut self, scenario: &Scenario, progress: &mut dyn FnMut(Progress)) -> Result<Solved> {
        self.size_with(Engine::Sweep, scenario, progress)
    }

    pub fn size_with(
        &mut self,
        engine: Engine,
        scenario: &Scenario,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Solved> {
        let site = Site::new(scenario, &self.files, self.last_site.as_ref())?;
        self.last_site = Some(site.clone());
        let started = Instant::now();
        let requirement = backup::requirement(&site)?;
        let limits = Limits::new(&site, &requirement)?;

        let before = baseline::schedule(&site)?;
        let year = Year::new(&site, &before);
        let mut context = Context::new(&site, before, year, &mut self.memory, progress);
        baseline::improve(&mut context)?;
        let (mut best, bound) = purchase::best_purchase(&mut context, &limits)?;
        if engine == Engine::Lp {
            best = context.dispatch_by_lp(best)?;
        }

        let mut answer = report::answer(&context, &best, bound, requirement);
        answer.solve_seconds = started.elapsed().as_secs_f64();
        let (without_battery, Candidate { schedule, problem, point, .. }) = (context.before, best);
        Ok(Solved { site, answer, without_battery, with_battery: schedule, problem, point })
    }
}

impl Solved {
    /// Solves a month (0 to 11) with the other engine, at the answer's size.
    pub fn check_month(&self, month: usize) -> Result<MonthCheck> {
        let (problem, point) = (&self.problem, &self.point);
        let block = problem.blocks.get(month).ok_or_else(|| Error::new("there is no such month"))?;
        let lp_cost =
            plain_lp::solve_month(problem, block, point).ok_or_else(|| attempt::lp_failure(month))?.cost;
        let inputs = block.inputs_at(point);
        let own = problem.variables.iter().zip(point).filter(|(variable, _)| variable.month == Some(month));
        let sweep_cost = Sweeper::default().cut(&block.month, &inputs).at(&inputs)
            + own.map(|(variable, value)| variable.cost * value).sum::<f64>();
        let agrees = (lp_cost - sweep_cost).abs() <= AGREEMENT * problem.scale_money.max(sweep_cost.abs());
        Ok(MonthCheck { month, sweep_cost, lp_cost, agrees })
    }
}
