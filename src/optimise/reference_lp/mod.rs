//! The model in its plain form: one LP with variables for every step. Numbers in brackets are the paper's
//! equations. It states the physics again and shares no solving code with the sweep, so it can cross-check it.

mod lp;
mod stretches;

use std::ops::Range;

use super::linear::Linear;
use super::problem::{Block, Problem};
use super::settings::scaling::LP_MONEY_UNIT;
use super::subproblem::{Inputs, Month, OwnSupply, Plan, Step};
use crate::input::scenario::generators::MAX_GROUPS;
use crate::model::balance::{GridOffer, Offer};
use lp::Lp;
pub use stretches::Stretches;

pub struct LpOptimum {
    /// Of the months solved and the variables left free.
    pub cost: f64,
    pub point: Vec<f64>,
    /// One for each block solved.
    pub plans: Vec<Plan>,
}

/// Solves one block, choosing its own peaks, with every other variable as in `point`.
pub fn solve_month(problem: &Problem, block: &Block, point: &[f64]) -> Option<LpOptimum> {
    solve(problem, &[block], point, |index| problem.variables[index].month == Some(block.month_number))
}

/// Solves `blocks` together, choosing the variables that `is_free` picks.
pub fn solve(
    problem: &Problem,
    blocks: &[&Block],
    point: &[f64],
    is_free: impl Fn(usize) -> bool,
) -> Option<LpOptimum> {
    let mut model = Model::new(problem);
    let outer = model.outer(problem, point, is_free);
    let translate = |expression: &Linear| expression.with_values(&outer);
    let months: Vec<_> =
        blocks.iter().map(|block| model.month(&block.month, &block.inputs.map(translate))).collect();

    let solution = model.lp.solve()?;
    let values = |expressions: &[Linear]| expressions.iter().map(|each| each.at(&solution.values)).collect();
    let point: Vec<f64> = values(&outer);
    let plan = |(block, own): (&&Block, &Operated)| {
        let own_supply = own.own_supply_at(&solution.values);
        Plan::from_levels(&block.month, &block.inputs_at(&point), values(&own.levels), own_supply)
    };
    let plans = blocks.iter().zip(&months).map(plan).collect();
    Some(LpOptimum { cost: solution.cost, point, plans })
}

struct Model {
    lp: Lp,
}

/// What some steps' schedule is read from, and what ties them to the rest of their month.
struct Operated {
    /// The stored energy at the start of each step, and at the end of the last.
    levels: Vec<Linear>,
    /// For the steps in which merit order does not tell it.
    own_supply: Vec<(usize, OwnVariables)>,
    /// What counts toward the tiers.
    billed_kwh: Linear,
    /// What each of the month's outages takes from the tank.
    tank_fuel: Vec<Linear>,
}

impl Operated {
    fn own_supply_at(&self, values: &[f64]) -> impl Iterator<Item = (usize, OwnSupply)> {
        self.own_supply.iter().map(|(step, OwnVariables { output_kw, lost_kw, .. })| {
            let group_kw = output_kw.each_ref().map(|kw| kw.at(values));
            (*step, OwnSupply { group_kw, lost_kw: lost_kw.at(values) })
        })
    }
}

/// What the site itself supplies in a step.
struct OwnVariables {
    output_kw: [Linear; MAX_GROUPS],
    lost_kw: Linear,
    tank_fuel: Linear,
}

impl Model {
    fn new(problem: &Problem) -> Self {
        Self { lp: Lp::new(problem.scale_kw, problem.scale_money * LP_MONEY_UNIT) }
    }

    /// The problem's variables and rows. Those that `is_free` does not pick are as in `point`.
    fn outer(&mut self, problem: &Problem, point: &[f64], is_free: impl Fn(usize) -> bool) -> Vec<Linear> {
        let outer: Vec<Linear> = (problem.variables.iter().zip(point).enumerate())
            .map(|(index, (variable, &value))| match is_free(index) {
                true => self.variable(variable.cost, variable.low, variable.high),
                false => Linear::constant(value),
            })
            .collect();
        problem.rows.iter().for_each(|row| self.lp.at_least_zero(&row.with_values(&outer)));
        outer
    }

    fn month(&mut self, month: &Month, inputs: &Inputs<Linear>) -> Operated {
        let operated = self.steps(month, 0..month.steps.len(), inputs);
        for (fuel, burned) in inputs.tank_fuel.iter().zip(&operated.tank_fuel) {
            self.lp.at_least_zero(&(fuel.clone() - burned));
        }
        self.tiers(month, &operated.billed_kwh);
        operated
    }

    fn tiers(&mut self, month: &Month, billed_kwh: &Linear) {
        for tier in &month.tiers {
            let above_kwh = self.variable(tier.surcharge_per_kwh, 0.0, f64::INFINITY);
            self.lp.at_least_zero(&(above_kwh - billed_kwh + tier.above_kwh));
        }
    }

    /// The stored energy at the end of `step` [17].
    fn level(&mut self, step: &Step, inputs: &Inputs<Linear>) -> Linear {
        self.between(0.0, &(inputs.floor_kwh.clone() + step.reserve_kwh), &inputs.ceiling_kwh, f64::INFINITY)
    }

    /// Some of a month's steps, the first of which starts with `inputs.start_kwh`.
    fn steps(&mut self, month: &Month, steps: Range<usize>, inputs: &Inputs<Linear>) -> Operated {
        let (hours, storage, zero) = (month.step_hours, month.storage, Linear::default());
        let mut levels = vec![inputs.start_kwh.clone()]; // [18]
        let mut billed_kwh = Linear::default();
        let (mut tank_fuel, mut own_supply) = (vec![Linear::default(); inputs.tank_fuel.len()], Vec::new());
        for (index, step) in steps.clone().zip(&month.steps[steps.clone()]) {
            // Power [15].
            let charge =
                self.between(0.0, &zero, &inputs.power_kw, if step.can_charge { f64::INFINITY } else { 0.0 });
            let discharge =
                self.between(storage.wear_per_kwh * hours, &zero, &inputs.power_kw, step.max_discharge_kw);
            if month.may_waste(step) {
                self.lp.at_least_zero(&(inputs.power_kw.clone() - &charge - &discharge));
            }

            // Stored energy [16, 17], which ends the month where it must [18].
            let is_last = index + 1 == month.steps.len();
            let next = match is_last {
                true => inputs.end_kwh.clone() + &self.variable(month.penalty_per_kwh, 0.0, f64::INFINITY),
                false => self.level(step, inputs),
            };
            let mut reached = &levels[index - steps.start] * storage.kept;
            reached.add_times(&charge, hours * storage.charge_efficiency);
            reached.add_times(&discharge, -hours / storage.discharge_efficiency);
            if is_last || storage.kept < 1.0 {
                reached = reached + &self.variable(month.penalty_per_kwh, 0.0, f64::INFINITY);
            }
            self.lp.equal_zero(&(reached - &next));
            levels.push(if is_last { inputs.end_kwh.clone() } else { next });

            // Power balance [13, 14]. Whatever is left over is curtailed or dumped.
            let mut renewable = Linear::default();
            for (capacity_kw, &per_kw) in inputs.renewables_kw.iter().zip(step.output_per_kw.iter()) {
                renewable.add_times(capacity_kw, per_kw);
            }
            if month.draws_renewables_only(step) {
                self.lp.at_least_zero(&(renewable.clone() - &charge));
            }
            let offer = month.offer(step);
            let own = self.own_supply(month, step, offer);
            let mut spare = own.output_kw.iter().fold(discharge - &charge + &own.lost_kw, |sum, kw| sum + kw)
                + -step.load_kw;
            if let Some(grid) = &offer.grid {
                spare = spare + &self.grid(month, grid, &inputs.caps_kw, &mut billed_kwh);
            }
            if let Some(grid) = offer.grid.filter(|grid| grid.price_per_kwh < 0.0) {
                // Here renewables may be curtailed, but nobody is paid for power that is dumped.
                let renewable_used = self.between(0.0, &zero, &renewable, f64::INFINITY);
                let dumped = self.variable(-grid.price_per_kwh * hours, 0.0, f64::INFINITY);
                self.lp.at_least_zero(&(inputs.power_kw.clone() + offer.generators.must_run_kw() - &dumped));
                self.lp.equal_zero(&(spare + &renewable_used - &dumped));
            } else {
                self.lp.at_least_zero(&(spare + &renewable));
            }

            if let Some(outage) = month.tank_outages().iter().position(|steps| steps.contains(&index)) {
                tank_fuel[outage].add_times(&own.tank_fuel, 1.0);
            }
            if month.is_beyond_merit_order(index) {
                own_supply.push((index, own));
            }
        }
        Operated { levels, own_supply, billed_kwh, tank_fuel }
    }

    /// Generators [9-12] and lost load.
    fn own_supply(&mut self, month: &Month, step: &Step, offer: &Offer) -> OwnVariables {
        let (hours, generators) = (month.step_hours, &offer.generators);
        self.lp.charge(&Linear::constant(hours), generators.base_cost_per_hour);
        let mut own = OwnVariables {
            output_kw: generators.base_kw.map(Linear::constant),
            lost_kw: Linear::default(),
            tank_fuel: Linear::constant(generators.base_tank_fuel_per_hour * hours),
        };
        for part in offer.shedding.parts() {
            let most_kw = part.kw + part.load_share * step.load_kw;
            own.lost_kw.add_times(&self.variable(part.price_per_kwh * hours, 0.0, most_kw), 1.0);
        }
        for piece in &generators.pieces {
            let kw = self.variable(piece.price_per_kwh * hours, 0.0, piece.kw);
            own.output_kw[piece.group].add_times(&kw, 1.0);
            own.tank_fuel.add_times(&kw, piece.tank_fuel_per_kwh * hours);
        }
        own
    }

    /// Energy [7, 8] and the peaks [6].
    fn grid(
        &mut self,
        month: &Month,
        offer: &GridOffer,
        caps_kw: &[Linear],
        billed_kwh: &mut Linear,
    ) -> Linear {
        let hours = month.step_hours;
        let import = self.variable(offer.price_per_kwh * hours, 0.0, offer.import_limit_kw);
        let export = self.variable(-offer.export_per_kwh * hours, 0.0, offer.export_limit_kw);
        for cap in offer.cap_indices() {
            let mut room = caps_kw[cap].clone() + offer.allowance_kw - &import;
            if caps_kw[cap].terms.is_empty() {
                room = room + &self.variable(month.cap_penalties_per_kw[cap], 0.0, f64::INFINITY);
            }
            self.lp.at_least_zero(&room);
        }
        billed_kwh.add_times(&import, hours);
        billed_kwh.add_times(&export, if month.nets_exports { -hours } else { 0.0 });
        import - &export
    }

    fn variable(&mut self, cost: f64, low: f64, high: f64) -> Linear {
        if low >= high {
            self.lp.charge(&Linear::constant(low), cost);
            return Linear::constant(low);
        }
        self.lp.variable(cost, low, high)
    }

    /// A variable from `low` to the lesser of `high` and `most`. A constant limit is a bound, saving a row.
    fn between(&mut self, cost: f64, low: &Linear, high: &Linear, most: f64) -> Linear {
        let constant =
            |limit: &Linear, otherwise: f64| if limit.terms.is_empty() { limit.constant } else { otherwise };
        let variable = self.variable(cost, constant(low, 0.0), constant(high, most).min(most));
        if !low.terms.is_empty() {
            self.lp.at_least_zero(&(variable.clone() - low));
        }
        if !high.terms.is_empty() {
            self.lp.at_least_zero(&(high.clone() - &variable));
        }
        variable
    }
}
