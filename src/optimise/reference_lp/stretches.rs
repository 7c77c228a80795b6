//! A month's LP between two bounds, each found a stretch of steps at a time. minilp's time grows as the square of
//! an LP's steps, so this is far quicker than the whole month.
//!
//! The prices and the plan that guide the bounds need not be right. Wrong ones only leave them further apart.

use std::ops::Range;

use super::{LpOptimum, Model, Operated};
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Block, Problem};
use crate::optimise::settings::cross_check::FUEL_ROUNDING;
use crate::optimise::subproblem::{Duals, Inputs, Month, Plan};

/// The LP of [`solve_month`](super::solve_month).
pub struct Stretches<'a> {
    problem: &'a Problem,
    block: &'a Block,
    point: &'a [f64],
    stretch_steps: usize,
    /// The caps that the month chooses are still expressions, but in no stretch's variables.
    inputs: Inputs<Linear>,
}

impl<'a> Stretches<'a> {
    pub fn new(problem: &'a Problem, block: &'a Block, point: &'a [f64], stretch_steps: usize) -> Self {
        let mut stretches = Self { problem, block, point, stretch_steps, inputs: Inputs::default() };
        let (_, outer) = stretches.peaks();
        stretches.inputs = block.inputs.map(|input| input.with_values(&outer));
        stretches
    }

    /// No schedule costs less, by weak duality. Each stretch buys its first charge, sells its last, and pays for its
    /// own peaks, kWh and fuel. In any schedule of the whole month those payments come to nothing, or less.
    pub fn lower_bound(&self, duals: &Duals) -> Option<f64> {
        let month = &*self.block.month;
        let (mut peaks, _) = self.peaks();
        let (mut bound, mut surcharge_per_kwh) = (0.0, 0.0);
        for tier in &month.tiers {
            let part_per_kwh =
                (duals.surcharge_per_kwh - surcharge_per_kwh).max(0.0).min(tier.surcharge_per_kwh);
            surcharge_per_kwh += part_per_kwh;
            bound -= part_per_kwh * tier.above_kwh;
        }
        let tank_surcharges = || duals.tank_surcharges.iter().map(|surcharge| surcharge.max(0.0));
        for (fuel, surcharge) in self.inputs.tank_fuel.iter().zip(tank_surcharges()) {
            bound -= surcharge * fuel.constant;
        }

        for (number, steps) in self.ranges().enumerate() {
            let (own, mut model) = (duals.stretches.get(number)?, Model::new(self.problem));
            let mut inputs = self.inputs.clone();
            if let Some(before) = steps.start.checked_sub(1) {
                inputs.start_kwh = model.level(&month.steps[before], &inputs);
                model.lp.charge(&inputs.start_kwh, own.start_per_kwh);
            }
            for (cap, cap_kw) in inputs.caps_kw.iter_mut().enumerate().filter(|(_, kw)| is_chosen(kw)) {
                let price_per_kw = *own.caps_per_kw.get(cap)?;
                peaks.lp.charge(cap_kw, -price_per_kw);
                *cap_kw = model.variable(price_per_kw, 0.0, f64::INFINITY);
            }
            let operated = model.steps(month, steps.clone(), &inputs);
            if steps.end < month.steps.len() {
                model.lp.charge(operated.levels.last()?, -duals.stretches.get(number + 1)?.start_per_kwh);
            }
            model.lp.charge(&operated.billed_kwh, surcharge_per_kwh);
            for (fuel, surcharge) in operated.tank_fuel.iter().zip(tank_surcharges()) {
                model.lp.charge(fuel, surcharge);
            }
            bound += model.lp.solve()?.cost;
        }
        Some(bound + peaks.lp.solve()?.cost)
    }

    /// A schedule of the whole month, and its cost. Each stretch is the cheapest that starts and ends at the levels
    /// of `guide`, and takes no higher peaks, no more kWh on tiers and no more from the tank.
    pub fn schedule(&self, guide: &Plan) -> Option<LpOptimum> {
        let month = &*self.block.month;
        let peaks_kw = self.peaks_kw(guide);
        let (mut levels_kwh, mut own_supply) = (vec![self.inputs.start_kwh.constant], Vec::new());
        let (mut cost, mut billed_kwh, mut burned) = (0.0, 0.0, vec![0.0; self.inputs.tank_fuel.len()]);
        for steps in self.ranges() {
            let mut model = Model::new(self.problem);
            let mut inputs =
                Inputs { start_kwh: Linear::constant(*levels_kwh.last()?), ..self.inputs.clone() };
            for (cap_kw, &peak_kw) in inputs.caps_kw.iter_mut().zip(&peaks_kw).filter(|(kw, _)| is_chosen(kw))
            {
                // A constant cap could be passed, at a penalty.
                *cap_kw = model.lp.variable(0.0, peak_kw, peak_kw);
            }
            let operated = model.steps(month, steps.clone(), &inputs);
            hold_to(&mut model, &operated, month, steps, guide);
            let solution = model.lp.solve()?;
            let values = &solution.values;
            cost += solution.cost;
            billed_kwh += operated.billed_kwh.at(values);
            burned.iter_mut().zip(&operated.tank_fuel).for_each(|(sum, fuel)| *sum += fuel.at(values));
            levels_kwh.extend(operated.levels[1..].iter().map(|level| level.at(values)));
            own_supply.extend(operated.own_supply_at(values));
        }

        let fits = |(burned, tank): (&f64, &Linear)| {
            burned - tank.constant <= FUEL_ROUNDING * tank.constant.max(self.problem.scale_kw)
        };
        if !burned.iter().zip(&self.inputs.tank_fuel).all(fits) {
            return None;
        }
        let (mut peaks, outer) = self.peaks();
        peaks.tiers(month, &Linear::constant(billed_kwh));
        for (cap_kw, peak_kw) in self.inputs.caps_kw.iter().zip(peaks_kw) {
            peaks.lp.at_least_zero(&(cap_kw.clone() + -peak_kw));
        }
        let solution = peaks.lp.solve()?;
        let point: Vec<f64> = outer.iter().map(|variable| variable.at(&solution.values)).collect();
        let plan =
            Plan::from_levels(month, &self.block.inputs_at(&point), levels_kwh, own_supply.into_iter());
        Some(LpOptimum { cost: cost + solution.cost, point, plans: vec![plan] })
    }

    /// The month's own variables and their rows, with no steps.
    fn peaks(&self) -> (Model, Vec<Linear>) {
        let mut model = Model::new(self.problem);
        let is_own = |index: usize| self.problem.variables[index].month == Some(self.block.month_number);
        let outer = model.outer(self.problem, self.point, is_own);
        (model, outer)
    }

    /// Each cap, or the plan's peak under it where that is higher.
    fn peaks_kw(&self, plan: &Plan) -> Vec<f64> {
        let (month, mut peaks_kw) = (&self.block.month, self.block.inputs_at(self.point).caps_kw);
        for (step, flows) in month.steps.iter().zip(&plan.flows) {
            let Some(grid) = &month.offer(step).grid else { continue };
            grid.cap_indices()
                .for_each(|cap| peaks_kw[cap] = peaks_kw[cap].max(flows.grid_kw - grid.allowance_kw));
        }
        peaks_kw
    }

    fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        let (count, length) = (self.block.month.steps.len(), self.stretch_steps);
        (0..count).step_by(length).map(move |start| start..count.min(start + length))
    }
}

fn is_chosen(cap_kw: &Linear) -> bool {
    !cap_kw.terms.is_empty()
}

/// Leaves the other stretches all that `guide` leaves them.
fn hold_to(model: &mut Model, operated: &Operated, month: &Month, steps: Range<usize>, guide: &Plan) {
    let (mut billed_kwh, mut burned) = (0.0, vec![0.0; operated.tank_fuel.len()]);
    for index in steps.clone() {
        let flows = &guide.flows[index];
        billed_kwh += month.billed_kw(flows) * month.step_hours;
        if let Some(outage) = month.tank_outages().iter().position(|steps| steps.contains(&index)) {
            let running = month.offer(&month.steps[index]).generators.limited_to(flows.group_kw);
            burned[outage] += running.tank_fuel_per_hour(flows.generator_kw) * month.step_hours;
        }
    }
    model.lp.equal_zero(&(operated.levels[steps.len()].clone() + -guide.stored_kwh[steps.end]));
    if !month.tiers.is_empty() {
        model.lp.at_least_zero(&(Linear::constant(billed_kwh) - &operated.billed_kwh));
    }
    for (fuel, burned) in operated.tank_fuel.iter().zip(burned) {
        model.lp.at_least_zero(&(Linear::constant(burned) - fuel));
    }
}
