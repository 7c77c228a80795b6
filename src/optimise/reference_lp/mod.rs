//! The model in its plain form: one LP with variables for every step. Numbers in brackets are the paper's
//! equations. It states the physics again and shares no solving code with the sweep, so it can cross-check it.

mod lp;

use super::linear::Linear;
use super::problem::{Block, Problem};
use super::settings::scaling::LP_MONEY_UNIT;
use super::subproblem::{Inputs, Month, Plan, Step};
use crate::model::balance::{GridOffer, IslandOffer, Offer};
use lp::Lp;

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
    let mut model =
        Model { lp: Lp::new(problem.scale_kw, problem.scale_money * LP_MONEY_UNIT), fixed_cost: 0.0 };
    let outer: Vec<Linear> = (problem.variables.iter().zip(point).enumerate())
        .map(|(index, (variable, &value))| match is_free(index) {
            true => model.variable(variable.cost, variable.low, variable.high),
            false => Linear::constant(value),
        })
        .collect();
    let translate = |expression: &Linear| {
        let mut sum = Linear::constant(expression.constant);
        expression.terms.iter().for_each(|&(index, factor)| sum.add_times(&outer[index], factor));
        sum
    };
    for row in problem.rows.iter().map(translate) {
        model.lp.at_least_zero(&row);
    }
    let levels: Vec<_> =
        blocks.iter().map(|block| model.month(&block.month, &block.inputs.map(translate))).collect();

    let solution = model.lp.solve()?;
    let values = |expressions: &[Linear]| expressions.iter().map(|each| each.at(&solution.values)).collect();
    let point: Vec<f64> = values(&outer);
    let plans = (blocks.iter().zip(&levels))
        .map(|(block, levels)| Plan::from_levels(&block.month, &block.inputs_at(&point), 0.0, values(levels)))
        .collect();
    Some(LpOptimum { cost: solution.cost + model.fixed_cost, point, plans })
}

struct Model {
    lp: Lp,
    fixed_cost: f64,
}

impl Model {
    /// Adds a month, and returns its levels of stored energy.
    fn month(&mut self, month: &Month, inputs: &Inputs<Linear>) -> Vec<Linear> {
        let (hours, storage, zero) = (month.step_hours, month.storage, Linear::default());
        let mut levels = vec![inputs.start_kwh.clone()]; // [18]
        let mut billed_kwh = Linear::default();
        for (index, step) in month.steps.iter().enumerate() {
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
                false => self.between(0.0, &inputs.floor_kwh, &inputs.ceiling_kwh, f64::INFINITY),
            };
            let mut reached = &levels[index] * storage.kept;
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
            let spare = discharge - &charge + -step.load_kw;
            match month.offer(step) {
                Offer::Island(offer) => {
                    let supply = self.island(month, step, offer);
                    self.lp.at_least_zero(&(spare + &renewable + &supply));
                }
                Offer::Grid(offer) => {
                    let supply = self.grid(month, offer, &inputs.caps_kw, &mut billed_kwh);
                    if offer.price_per_kwh < 0.0 {
                        // Here renewables may be curtailed, but nobody is paid for power that is dumped.
                        let renewable_used = self.between(0.0, &zero, &renewable, f64::INFINITY);
                        let dumped = self.variable(-offer.price_per_kwh * hours, 0.0, f64::INFINITY);
                        self.lp.at_least_zero(&(inputs.power_kw.clone() - &dumped));
                        self.lp.equal_zero(&(spare + &renewable_used + &supply - &dumped));
                    } else {
                        self.lp.at_least_zero(&(spare + &renewable + &supply));
                    }
                }
            }
        }
        for tier in &month.tiers {
            let above_kwh = self.variable(tier.surcharge_per_kwh, 0.0, f64::INFINITY);
            self.lp.at_least_zero(&(above_kwh - &billed_kwh + tier.above_kwh));
        }
        levels
    }

    /// Generators [9-12] and lost load.
    fn island(&mut self, month: &Month, step: &Step, offer: &IslandOffer) -> Linear {
        let hours = month.step_hours;
        self.fixed_cost += offer.base_cost_per_hour * hours;
        let mut supply = self.variable(offer.lost_load_per_kwh * hours, 0.0, step.load_kw) + offer.base_kw;
        for &(price_per_kwh, kw) in &offer.pieces {
            supply = supply + &self.variable(price_per_kwh * hours, 0.0, kw);
        }
        supply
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
            let mut room = caps_kw[cap].clone() - &import;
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
            self.fixed_cost += cost * low;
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
