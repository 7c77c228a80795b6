//! One run of the optimiser on one site: from a formulation to a candidate.

use std::rc::Rc;

use super::basis::Basis;
use super::benders::{self, Failure, Goal, Memory, Optimum, Progress};
use super::candidate::{Candidate, Priced};
use super::floor_plans;
use super::formulation::Formulation;
use super::messages::SizingFault;
use super::problem::Block;
use super::settings::effort::{LEAST_FOR_A_SOLVE, PER_PRICED_STEP};
use super::settings::penalty::{MAX_RAISES, RAISE, USED_SHARE};
use super::settings::precision::HURRIED_GAP;
use super::subproblem::Plan;
use crate::base::error::{Error, Result};
use crate::model::site::Site;
use crate::model::size::Size;

/// What all the solves for one answer share.
pub struct Run<'a> {
    /// That of the studied year in hand.
    pub basis: &'a Basis<'a>,
    pub memory: &'a mut Memory,
    pub progress: &'a mut dyn FnMut(Progress),
    /// Of all solves so far.
    pub rounds: usize,
}

impl<'a> Run<'a> {
    /// Does `work` for each of `bases` in turn, with an equal part of the effort that is left.
    pub fn in_each_year<T>(
        &mut self,
        bases: &'a [Basis<'a>],
        mut work: impl FnMut(&mut Self, usize) -> T,
    ) -> impl Iterator<Item = T> {
        bases.iter().enumerate().map(move |(place, basis)| {
            self.basis = basis;
            basis.effort.within_share(((bases.len() - place) as f64).recip(), || work(self, place))
        })
    }

    /// Solves the problem to within `gap` of the yearly costs.
    pub fn solve(&mut self, formulation: &Formulation, gap: f64) -> Result<Optimum> {
        self.solve_until(formulation, Goal::within(gap))
    }

    /// The same for any `goal`. It gets the effort that is left.
    pub fn solve_until(&mut self, formulation: &Formulation, goal: Goal) -> Result<Optimum> {
        let earlier_rounds = self.rounds;
        let mut count_on = |Progress { round, month }| {
            self.rounds = earlier_rounds + round;
            (self.progress)(Progress { round: self.rounds, month });
        };
        let goal = Goal { most_effort: self.basis.effort.left().max(LEAST_FOR_A_SOLVE), ..goal };
        let optimum = benders::solve_until(&formulation.problem, goal, self.memory, &mut count_on);
        self.basis.effort.spend(self.memory.sweeper.take_effort());
        if optimum.as_ref().is_ok_and(|optimum| optimum.is_cut_short) {
            self.basis.effort.run_out();
        }
        optimum.map_err(|failure| refusal(failure, formulation))
    }

    /// The schedule of `block` at `point`, to within `gap` of a month's share of the yearly costs.
    pub fn plan(&mut self, block: &Block, point: &[f64], gap: f64) -> Plan {
        let gap = if self.basis.effort.left() > 0.0 { gap } else { gap.max(HURRIED_GAP) };
        let slack = gap * self.basis.scale_money / self.basis.site.rates.months.len() as f64;
        let plan = self.memory.sweeper.plan_within(&block.month, &block.inputs_at(point), slack);
        self.basis
            .effort
            .spend(self.memory.sweeper.take_effort() + PER_PRICED_STEP * plan.flows.len() as f64);
        plan
    }

    /// Solves a problem that leaves no whole-number choice open, and prices its schedule.
    pub fn solve_and_price(&mut self, formulation: Formulation, gap: f64) -> Result<Candidate> {
        let optimum = self.solve(&formulation, gap)?;
        Ok(self.price(formulation, optimum, gap)?.0)
    }

    /// The same from the problem's guesses, leaving the last answer as the start for the next solve.
    pub fn solve_aside(&mut self, formulation: Formulation, gap: f64) -> Result<Candidate> {
        let last = self.memory.start_at(&formulation.problem);
        let candidate = self.solve_and_price(formulation, gap);
        self.memory.restore(last);
        candidate
    }

    /// Prices the schedule at `optimum`. If it takes energy from nowhere, either that was too cheap, and the problem is
    /// solved again at a higher penalty, or there is no other way. Also returns the bound on the problem's cost, which a
    /// higher penalty tightens.
    pub fn price(
        &mut self,
        mut formulation: Formulation,
        mut optimum: Optimum,
        gap: f64,
    ) -> Result<(Candidate, f64)> {
        let (mut raises, mut cost_bound) = (0, optimum.bound);
        loop {
            let Optimum { point, is_cut_short, .. } = optimum;
            let step = match self.schedule_at(&formulation, &point, gap) {
                Ok(priced) => {
                    return Ok((Candidate { priced, formulation, point, is_cut_short }, cost_bound));
                }
                Err(step) => step,
            };
            if raises == MAX_RAISES {
                return Err(cannot_charge_refusal(self.basis.site, step));
            }
            raises += 1;
            for block in &mut formulation.problem.blocks {
                Rc::make_mut(&mut block.month).penalty_per_kwh *= RAISE;
            }
            optimum = self.solve(&formulation, gap)?;
            cost_bound = cost_bound.max(optimum.bound);
        }
    }

    /// The year's schedule, or else the first step in which it is impossible.
    fn schedule_at(
        &mut self,
        formulation: &Formulation,
        point: &[f64],
        gap: f64,
    ) -> std::result::Result<Priced, usize> {
        let (basis, size) = (self.basis, formulation.size_at(point));
        let priced = |plans: &mut dyn Iterator<Item = Plan>| {
            let mut impossible = None;
            let checked = formulation.problem.billed_blocks().zip(plans).map(|(block, plan)| {
                impossible = impossible.or_else(|| first_impossible_step(basis, size, block, &plan));
                plan
            });
            let priced = Priced::new(basis, size, checked);
            impossible.map_or(Ok(priced), Err)
        };
        let plain =
            priced(&mut formulation.problem.billed_blocks().map(|block| self.plan(block, point, gap)))?;
        if formulation.floors.is_none() || !plain.year.bill.meets_a_floor(&basis.site.rates) {
            return Ok(plain);
        }
        let plans = floor_plans::plans(formulation, point, &mut |block| self.plan(block, point, gap));
        Ok(priced(&mut plans.into_iter()).ok().filter(|rival| rival.npv > plain.npv).unwrap_or(plain))
    }
}

/// The first step of the year in which `plan` takes energy from nowhere, or loses it to nowhere.
pub fn first_impossible_step(basis: &Basis, bought: Size, block: &Block, plan: &Plan) -> Option<usize> {
    let step = plan.first_impossible_step(&block.month, nowhere_tolerance_kwh(basis, bought))?;
    Some(basis.site.calendar.month_steps(block.month_number).start + step)
}

/// Less than this from nowhere, in one step, is rounding.
pub fn nowhere_tolerance_kwh(basis: &Basis, bought: Size) -> f64 {
    USED_SHARE * (basis.scale_kw + basis.site.installed(bought).energy_kwh) * basis.site.calendar.step_hours()
}

/// Whether `error` refuses a size that grows for ever.
pub fn pays_without_end(error: &Error) -> bool {
    let is_unbounded = |id| {
        matches!(
            id,
            "SizingFault.SolarUnbounded" | "SizingFault.WindUnbounded" | "SizingFault.BatteryUnbounded"
        )
    };
    error.faults.iter().any(|fault| is_unbounded(fault.message.id()))
}

fn refusal(failure: Failure, formulation: &Formulation) -> Error {
    match failure {
        Failure::Unbounded(variable) if variable == formulation.sizes.added_solar_kw => {
            Error::at("solar.expansion.max_kw", SizingFault::SolarUnbounded)
        }
        Failure::Unbounded(variable) if variable == formulation.sizes.added_wind_kw => {
            Error::at("wind.expansion.max_kw", SizingFault::WindUnbounded)
        }
        Failure::Unbounded(_) => Error::at("battery.max_energy_kwh", SizingFault::BatteryUnbounded),
        Failure::Numerical => Error::new(SizingFault::Numerical),
    }
}

fn cannot_charge_refusal(site: &Site, step: usize) -> Error {
    let time = site.calendar.label(step);
    match site.scenario.battery.renewables_only {
        true => Error::at("battery.renewables_only", SizingFault::TooLittleSun { time }),
        false => Error::at("battery.self_discharge_per_hour", SizingFault::SelfDischarge { time }),
    }
}
