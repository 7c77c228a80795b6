//! One try at an answer: solve the relaxed problem, make the whole-number choices, solve again, and price
//! the schedule exactly.

use std::rc::Rc;

use super::formulate::{ADDED_SOLAR, Formulation, formulate, size_at};
use super::limits::{Limits, capital_cost};
use super::minimums::Minimums;
use super::months::Months;
use crate::base::calendar::MONTH_NAMES;
use crate::base::error::{Error, Result};
use crate::input::profiles::highest;
use crate::model::finance::{PresentValues, Weights};
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::year::Year;
use crate::optimise::benders::{self, Failure, Memory, Optimum, Problem, Progress, plain_lp};
use crate::optimise::subproblem::{Plan, choose_generators};

/// How often the price of energy from nowhere is raised before a problem is called impossible.
const PENALTY_RAISES: usize = 3;
pub const TOLERANCE: f64 = 1e-10;
/// The fineness of the grid of charge levels that rounds generator counts: while searching, and at the end.
pub const COARSE_CELLS: usize = 48;
pub const FINE_CELLS: usize = 320;

pub struct Context<'a> {
    pub site: &'a Site,
    pub values: PresentValues,
    pub weights: Weights,
    /// The year without a battery.
    pub before: Schedule,
    pub before_year: Year,
    pub scale_kw: f64,
    pub scale_money: f64,
    /// The gap at which a search stops, as a share of `scale_money`.
    pub tolerance: f64,
    pub memory: &'a mut Memory,
    progress: &'a mut dyn FnMut(Progress),
    /// Of all searches so far.
    pub rounds: usize,
}

/// A size with a feasible schedule.
pub struct Candidate {
    pub size: Size,
    pub schedule: Schedule,
    pub year: Year,
    pub npv: f64,
    pub problem: Problem,
    pub point: Vec<f64>,
}

/// A problem in which generators may be fractions, and its solution.
pub struct Relaxed {
    problem: Problem,
    optimum: Optimum,
    minimums: Option<Minimums>,
    /// No NPV within the problem's limits is higher, if its prices are the tariff's own.
    pub npv_bound: f64,
}

impl<'a> Context<'a> {
    pub fn new(
        site: &'a Site,
        before: Schedule,
        before_year: Year,
        memory: &'a mut Memory,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Self {
        let values = PresentValues::new(&site.scenario);
        let weights = Weights::new(&values);
        let peak_kw = highest(&site.load_kw.values);
        let scale_kw = [peak_kw, site.renewables_kw.iter().sum::<f64>()]
            .into_iter()
            .find(|&kw| kw > 1e-9)
            .unwrap_or(1.0);
        let months = before_year.months.iter().map(|costs| {
            weights.electricity * (costs.energy_cost.abs() + costs.demand_cost + costs.export_credit)
                + weights.fuel * costs.fuel_cost
                + costs.lost_load_cost
        });
        let Size { power_kw: per_kw, energy_kwh: per_kwh, .. } = site.unit_prices();
        let scale_money =
            [months.sum(), (per_kw + per_kwh) * scale_kw].into_iter().find(|&sum| sum > 1e-9).unwrap_or(1.0);
        Self {
            site,
            values,
            weights,
            before,
            before_year,
            scale_kw,
            scale_money,
            memory,
            progress,
            tolerance: TOLERANCE,
            rounds: 0,
        }
    }

    /// Differences in NPV below this are rounding.
    pub fn npv_tolerance(&self, candidate: &Candidate) -> f64 {
        let spent = capital_cost(self.site, candidate.size);
        1e-6 * (self.scale_money * self.values.level).max(spent).max(candidate.npv.abs())
    }

    pub fn relax(&mut self, year: &Months, limits: &Limits, minimums: Option<Minimums>) -> Result<Relaxed> {
        let Formulation { problem, fixed_cost, token_costs } = formulate(self, year, limits, minimums);
        let optimum = self.search(&problem)?;
        let tokens: f64 = token_costs.iter().zip(&optimum.point).map(|(cost, size)| cost * size).sum();
        let costs = &self.before_year.costs;
        let cost_before = self.weights.electricity * costs.utility_cost()
            + self.weights.fuel * costs.fuel_cost
            + costs.lost_load_cost;
        let npv_bound = self.values.level * (cost_before - (optimum.bound + fixed_cost - tokens));
        Ok(Relaxed { problem, optimum, minimums, npv_bound })
    }

    /// Makes the choices that `relaxed` leaves open, on a grid of `cells` charge levels, and solves again
    /// within `limits`.
    pub fn round(
        &mut self,
        relaxed: Relaxed,
        year: &Months,
        limits: &Limits,
        cells: usize,
    ) -> Result<Candidate> {
        let Relaxed { problem, optimum, minimums, .. } = relaxed;
        if !year.has_choices() {
            return self.realise(problem, optimum.point);
        }
        let mut chosen = year.clone();
        for (month, block) in chosen.months.iter_mut().zip(&problem.blocks) {
            let inputs = block.inputs_at(&optimum.point);
            if month.relaxes_generators() {
                *month = Rc::new(choose_generators(month, &inputs, cells));
            }
            if month.relaxes_directions() {
                *month = Rc::new(self.memory.sweeper.plan(month, &inputs).choose_directions(month));
            }
        }
        let problem = formulate(self, &chosen, limits, minimums).problem;
        let point = self.search(&problem)?.point;
        self.realise(problem, point)
    }

    /// Solves the candidate's problem again, to the tolerance now in force.
    pub fn refine(&mut self, candidate: &Candidate) -> Result<Candidate> {
        let point = self.search(&candidate.problem)?.point;
        self.realise(candidate.problem.clone(), point)
    }

    /// The schedule at `point`. If it takes energy from nowhere, that was too cheap, or there is no other way.
    fn realise(&mut self, mut problem: Problem, mut point: Vec<f64>) -> Result<Candidate> {
        let mut raises = 0;
        let mut plans = loop {
            let sweeper = &mut self.memory.sweeper;
            let plans: Vec<Plan> = problem
                .blocks
                .iter()
                .map(|block| sweeper.plan(&block.month, &block.inputs_at(&point)))
                .collect();
            let Some(step) = self.first_impossible_step(&problem, &point, &plans) else { break plans };
            if raises == PENALTY_RAISES {
                let time = self.site.calendar.label(step);
                let message = format!(
                    "the battery cannot make up its self-discharge by {time}: it has too little power, or nothing to charge from"
                );
                return Err(Error::at("battery.self_discharge_per_hour", message));
            }
            raises += 1;
            problem
                .blocks
                .iter_mut()
                .for_each(|block| Rc::make_mut(&mut block.month).penalty_per_kwh *= 50.0);
            point = self.search(&problem)?.point;
        };

        // Under a minimum bill, a month may do better to discount the price of energy.
        let (size, slack_plans) = (size_at(&point), plans.split_off(12));
        let (mut schedule, mut year, mut npv) = self.price(size, &plans);
        for (month, mut plan) in slack_plans.into_iter().enumerate() {
            std::mem::swap(&mut plans[month], &mut plan);
            match self.price(size, &plans) {
                better @ (.., other_npv) if other_npv > npv => (schedule, year, npv) = better,
                _ => plans[month] = plan,
            }
        }
        Ok(Candidate { size, schedule, year, npv, problem, point })
    }

    /// `candidate` with each month's schedule and peaks found by the plain LP.
    pub fn dispatch_by_lp(&mut self, candidate: Candidate) -> Result<Candidate> {
        let Candidate { size, problem, mut point, .. } = candidate;
        let mut plans = Vec::new();
        for (month, block) in problem.blocks[..12].iter().enumerate() {
            let optimum = plain_lp::solve_month(&problem, block, &point).ok_or_else(|| lp_failure(month))?;
            point = optimum.point;
            plans.extend(optimum.plans);
            (self.progress)(Progress { round: self.rounds, month });
        }
        if let Some(step) = self.first_impossible_step(&problem, &point, &plans) {
            return Err(lp_failure(
                self.site.calendar.month_of_day(step / self.site.calendar.steps_per_day()),
            ));
        }
        let (schedule, year, npv) = self.price(size, &plans);
        Ok(Candidate { size, schedule, year, npv, problem, point })
    }

    fn first_impossible_step(&self, problem: &Problem, point: &[f64], plans: &[Plan]) -> Option<usize> {
        let tolerance_kwh =
            1e-7 * (self.scale_kw + size_at(point).energy_kwh) * self.site.calendar.step_hours();
        problem.blocks.iter().zip(plans).find_map(|(block, plan)| {
            let first_step = self.site.calendar.month_steps(block.month_number).start;
            plan.first_impossible_step(&block.month, tolerance_kwh).map(|step| first_step + step)
        })
    }

    fn price(&self, size: Size, plans: &[Plan]) -> (Schedule, Year, f64) {
        let mut schedule = Schedule::with_capacity(self.site.calendar.steps());
        for plan in plans {
            plan.flows
                .iter()
                .zip(&plan.stored_kwh)
                .for_each(|(&flows, &stored_kwh)| schedule.push(flows, stored_kwh));
        }
        let year = Year::new(self.site, &schedule);
        let npv = year.appraise(self.site, size, &self.before_year).npv;
        (schedule, year, npv)
    }

    fn search(&mut self, problem: &Problem) -> Result<Optimum> {
        let (earlier_rounds, rounds, progress) = (self.rounds, &mut self.rounds, &mut *self.progress);
        let found =
            benders::search(problem, self.tolerance, self.memory, &mut |Progress { round, month }| {
                *rounds = earlier_rounds + round;
                progress(Progress { round: *rounds, month });
            });
        found.map_err(|failure| match failure {
            Failure::Endless(ADDED_SOLAR) => Error::at(
                "solar.expansion.max_kw",
                "is needed: at these prices every further kW of solar pays for itself, without end",
            ),
            Failure::Endless(_) => Error::at(
                "battery.max_energy_kwh",
                "at these prices every further kWh pays for itself, without end; limit the size, the budget, or what may be imported and exported",
            ),
            Failure::Numerical => Error::new(
                "the optimiser could not solve this scenario; check that no price or size is far out of scale with the others",
            ),
        })
    }
}

pub fn lp_failure(month: usize) -> Error {
    Error::new(format!("the plain LP could not solve {}", MONTH_NAMES[month % 12]))
}
