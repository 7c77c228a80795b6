//! Rising energy tiers, which tie a month's steps together through its total kWh.
//!
//! A sweep takes one surcharge for every kWh. The right one is that of the tier the month ends in or, where
//! the month ends on the edge between two tiers, one between theirs.

use super::{Cut, Inputs, Month, Plan, Sweeper};

const MAX_TRIALS: usize = 40;

struct Trial {
    surcharge_per_kwh: f64,
    cut: Cut,
    plan: Plan,
    kwh: f64,
}

impl Sweeper {
    pub(super) fn solve_tiers(&mut self, month: &Month, inputs: &Inputs) -> (Cut, Plan) {
        let mut trial = |surcharge_per_kwh| {
            let (cut, plan) = self.solve_at(month, inputs, surcharge_per_kwh);
            let exported = if month.nets_exports { 1.0 } else { 0.0 };
            let kw: f64 = plan.flows.iter().map(|flows| flows.grid_kw - exported * flows.export_kw).sum();
            Trial { surcharge_per_kwh, cut, plan, kwh: kw * month.step_hours }
        };
        let mut current = trial(0.0);
        // What the surcharge wrongly adds to the kWh below each edge.
        let mut overcharge = 0.0;
        for tier in &month.tiers {
            if current.kwh <= tier.above_kwh {
                break;
            }
            let from_per_kwh = current.surcharge_per_kwh;
            let next = trial(from_per_kwh + tier.surcharge_per_kwh);
            current = match next.kwh < tier.above_kwh {
                true => meet_edge(month, inputs, tier.above_kwh, current, next, &mut trial),
                false => next,
            };
            overcharge += (current.surcharge_per_kwh - from_per_kwh) * tier.above_kwh;
        }
        current.cut.constant -= overcharge;
        (current.cut, current.plan)
    }
}

/// Finds the surcharge at which the best plan flips from `over` the edge to `under` it, and blends the two.
fn meet_edge(
    month: &Month,
    inputs: &Inputs,
    edge_kwh: f64,
    mut over: Trial,
    mut under: Trial,
    trial: &mut impl FnMut(f64) -> Trial,
) -> Trial {
    let cost_before_surcharge = |trial: &Trial| trial.cut.at(inputs) - trial.surcharge_per_kwh * trial.kwh;
    let mut trials = 0;
    loop {
        let over_cost = cost_before_surcharge(&over);
        let break_even = (cost_before_surcharge(&under) - over_cost) / (over.kwh - under.kwh);
        let middle = trial(break_even.max(over.surcharge_per_kwh).min(under.surcharge_per_kwh));
        let charge = middle.surcharge_per_kwh * over.kwh;
        let gain = over_cost + charge - middle.cut.at(inputs);
        trials += 1;
        if gain <= 1e-11 * (over_cost.abs() + charge.abs()) || trials == MAX_TRIALS {
            let share = (edge_kwh - under.kwh) / (over.kwh - under.kwh);
            let levels = under.plan.stored_kwh.iter().zip(&over.plan.stored_kwh);
            let blend_kwh = levels.map(|(under, over)| under + share * (over - under)).collect();
            let plan = Plan::from_levels(month, inputs, middle.surcharge_per_kwh, blend_kwh);
            return Trial { plan, kwh: edge_kwh, ..middle };
        }
        if middle.kwh > edge_kwh { over = middle } else { under = middle }
    }
}
