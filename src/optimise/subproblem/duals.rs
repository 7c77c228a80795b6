//! The sweep's prices on all that ties one stretch of a month to another.

use std::iter::repeat_n;

use super::backward::Band;
use super::cut::Cut;
use super::month::{Inputs, Month};
use super::plan::Plan;
use super::sweep::Sweeper;
use super::{tank, tiers};
use crate::base::compare::clamp;

/// Multipliers for a month that is cut into stretches of equal length.
#[derive(Clone, Debug, Default)]
pub struct Duals {
    pub stretches: Vec<StretchDuals>,
    /// What the tiers add to each kWh from the grid.
    pub surcharge_per_kwh: f64,
    /// On each unit of fuel, for each outage that the tank may limit.
    pub tank_surcharges: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct StretchDuals {
    /// The value of what is stored as it starts.
    pub start_per_kwh: f64,
    /// Its part of what each cap is worth.
    pub caps_per_kw: Vec<f64>,
}

impl Duals {
    /// Adds `times` the `other`, which is of the same month.
    pub fn add_times(&mut self, other: &Self, times: f64) {
        let add = |sums: &mut Vec<f64>, others: &[f64]| {
            sums.resize(others.len(), 0.0);
            sums.iter_mut().zip(others).for_each(|(sum, other)| *sum += times * other);
        };
        self.surcharge_per_kwh += times * other.surcharge_per_kwh;
        add(&mut self.tank_surcharges, &other.tank_surcharges);
        self.stretches.resize(other.stretches.len(), StretchDuals::default());
        for (sum, other) in self.stretches.iter_mut().zip(&other.stretches) {
            sum.start_per_kwh += times * other.start_per_kwh;
            add(&mut sum.caps_per_kw, &other.caps_per_kw);
        }
    }
}

impl Sweeper {
    /// The month's cut, and the prices that it is made of, for stretches of `stretch_steps`.
    pub fn duals(&mut self, month: &Month, inputs: &Inputs, stretch_steps: usize) -> (Cut, Duals) {
        let Some(limits) = &month.tank else {
            let (cut, _, duals) = self.duals_without_tank(month, inputs, stretch_steps);
            return (cut, duals);
        };
        let mut tried = Vec::new();
        let found = tank::search(month, limits, inputs, tank::Start::default(), |priced| {
            let (cut, plan, duals) = self.duals_without_tank(priced, inputs, stretch_steps);
            tried.push((cut.clone(), duals));
            (cut, plan)
        });
        // The search keeps one of those cuts, and sets its slopes in fuel.
        let mut kept = found.cut.clone();
        kept.slopes.tank_fuel.fill(0.0);
        let (_, duals) = tried.into_iter().find(|(cut, _)| *cut == kept).unzip();
        let tank_surcharges = found.surcharges();
        (found.cut, Duals { tank_surcharges, ..duals.unwrap_or_default() })
    }

    fn duals_without_tank(
        &mut self,
        month: &Month,
        inputs: &Inputs,
        stretch_steps: usize,
    ) -> (Cut, Plan, Duals) {
        // The search ends on the surcharge that it keeps.
        let mut duals = Duals::default();
        let (cut, plan) = tiers::solve(month, inputs, |surcharge_per_kwh| {
            duals.surcharge_per_kwh = surcharge_per_kwh;
            let resting = self.forward::<true>(month, inputs, surcharge_per_kwh);
            (self.backward(month, inputs, resting), self.trace(month, inputs))
        });

        let caps = month.rising_caps(&inputs.caps_kw);
        let unpriced = StretchDuals { start_per_kwh: 0.0, caps_per_kw: vec![0.0; caps.len()] };
        duals.stretches = vec![unpriced; month.steps.len().div_ceil(stretch_steps)];
        let mut value = cut.slopes.end_kwh;
        let each_step = self.prices.iter().rev().flat_map(|prices| repeat_n(prices, 1 + prices.followers));
        for ((index, step), prices) in month.steps.iter().enumerate().rev().zip(each_step) {
            let stretch = &mut duals.stretches[index / stretch_steps];
            let at_end = clamp(value, prices.least_value, prices.most_value);
            value = at_end * month.storage.kept;
            stretch.start_per_kwh = value;

            // What power is worth above the grid's price falls on the caps, lowest first.
            let Some(grid) = &month.offer(step).grid else { continue };
            let grid_per_kwh = grid.price_per_kwh + duals.surcharge_per_kwh;
            let mut left_per_kwh =
                Band::at(month.storage, grid.rebates, at_end).marginal_price(step, prices) - grid_per_kwh;
            for cap in caps.iter().filter(|cap| grid.caps >> cap.index & 1 == 1) {
                if left_per_kwh > 0.0 && cap.kw + grid.allowance_kw < grid.import_limit_kw {
                    let part_per_kwh = left_per_kwh.min(cap.penalty_per_kwh);
                    stretch.caps_per_kw[usize::from(cap.index)] += part_per_kwh * month.step_hours;
                    left_per_kwh -= part_per_kwh;
                }
            }
        }
        (cut, plan, duals)
    }
}
