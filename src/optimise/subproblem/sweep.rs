//! Solves a month at a fixed size and fixed caps in one pass each way.

use super::compare::clamp;
use super::cut::Cut;
use super::forward::{Forward, Prices, Trail};
use super::levels::Levels;
use super::month::{Inputs, Month};
use super::plan::Plan;
use super::{backward, tank, tiers};
use crate::model::balance::{Curve, Flows};
use crate::optimise::settings::sweep::REST_ROUNDING;

/// Working memory, kept so that a sweep allocates next to nothing.
#[derive(Default)]
pub struct Sweeper {
    curves: Vec<Curve>,
    levels: Levels,
    pub(super) prices: Vec<Prices>,
    trail: Trail,
}

impl Sweeper {
    /// The month's least cost, as a cut.
    pub fn cut(&mut self, month: &Month, inputs: &Inputs) -> Cut {
        if let Some(limits) = &month.tank {
            return tank::search(month, limits, inputs, |month| self.cut_and_plan(month, inputs)).cut;
        }
        if !month.tiers.is_empty() {
            return self.cut_and_plan(month, inputs).0;
        }
        self.forward::<false>(month, inputs, 0.0);
        self.backward(month, inputs)
    }

    /// The schedule that has that cost.
    pub fn plan(&mut self, month: &Month, inputs: &Inputs) -> Plan {
        if let Some(limits) = &month.tank {
            let found = tank::search(month, limits, inputs, |month| self.cut_and_plan(month, inputs));
            return found.plan_or(|limited| self.plan(limited, inputs));
        }
        if !month.tiers.is_empty() {
            return self.cut_and_plan(month, inputs).1;
        }
        self.forward::<true>(month, inputs, 0.0);
        self.trace(month, inputs)
    }

    /// Takes no notice of the tank.
    fn cut_and_plan(&mut self, month: &Month, inputs: &Inputs) -> (Cut, Plan) {
        tiers::solve(month, inputs, |surcharge_per_kwh| {
            self.forward::<true>(month, inputs, surcharge_per_kwh);
            (self.backward(month, inputs), self.trace(month, inputs))
        })
    }

    pub(super) fn forward<const TRAIL: bool>(
        &mut self,
        month: &Month,
        inputs: &Inputs,
        surcharge_per_kwh: f64,
    ) {
        month.build_curves(&inputs.caps_kw, surcharge_per_kwh, &mut self.curves);
        self.levels.start_at(inputs.start_kwh);
        self.prices.clear();
        self.trail.pieces.clear();
        self.trail.steps.clear();
        let mut pass = Forward::<TRAIL>::new(month, inputs, &mut self.levels, &mut self.trail);
        self.prices.extend(month.steps.iter().map(|step| pass.step(step, &self.curves[step.offer as usize])));
    }

    pub(super) fn backward(&self, month: &Month, inputs: &Inputs) -> Cut {
        backward::cut(month, inputs, &self.curves, &self.levels, &self.prices)
    }

    /// Follows the cheapest way to the month's last level back to its first.
    pub(super) fn trace(&self, month: &Month, inputs: &Inputs) -> Plan {
        let (storage, count) = (month.storage, month.steps.len());
        let mut plan = Plan { flows: vec![Flows::default(); count], stored_kwh: vec![0.0; count + 1] };
        let mut level_kwh = inputs.end_kwh;
        plan.stored_kwh[count] = level_kwh;
        let mut pieces = &self.trail.pieces[..];
        for (index, (step, trail)) in month.steps.iter().zip(&self.trail.steps).enumerate().rev() {
            let (earlier, own) = pieces.split_at(trail.first_piece);
            pieces = earlier;
            let taken_kwh: f64 =
                own.iter().map(|&(from_kwh, kwh)| clamp(level_kwh - from_kwh, 0.0, kwh)).sum();
            let gain_kwh = trail.least_gain_kwh + taken_kwh;
            let gain_kwh = if gain_kwh.abs() > REST_ROUNDING * (inputs.ceiling_kwh + taken_kwh) {
                gain_kwh
            } else {
                0.0
            };
            level_kwh = clamp((level_kwh - gain_kwh) / storage.kept, trail.lowest_kwh, trail.highest_kwh);
            let draw_kw = storage.draw_kw(gain_kwh / month.step_hours);
            let renewable_kw = inputs.renewable_kw(step);
            plan.flows[index] = self.curves[step.offer as usize].flows(step.load_kw, renewable_kw, draw_kw);
            plan.stored_kwh[index] = level_kwh;
        }
        plan
    }
}
