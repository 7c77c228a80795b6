//! Rising energy tiers, which tie a month's steps together through its total kWh.
//!
//! A sweep takes one surcharge for every kWh. The right one is that of the tier the month ends in or, where
//! the month ends on the edge between two tiers, one between theirs.

use super::cut::Cut;
use super::month::{Inputs, Month};
use super::plan::Plan;
use crate::optimise::settings::sweep::{MAX_TIER_SWEEPS, TIER_TOLERANCE};

/// The month solved at one surcharge.
struct Swept {
    surcharge_per_kwh: f64,
    cut: Cut,
    plan: Plan,
    kwh: f64,
}

/// `sweep` solves the month with every kWh from the grid dearer by a surcharge.
pub fn solve(month: &Month, inputs: &Inputs, mut sweep: impl FnMut(f64) -> (Cut, Plan)) -> (Cut, Plan) {
    let mut sweep_at = |surcharge_per_kwh| {
        let (cut, plan) = sweep(surcharge_per_kwh);
        Swept { surcharge_per_kwh, cut, kwh: plan.billed_kwh(month), plan }
    };
    let mut current = sweep_at(0.0);
    // What the surcharge wrongly adds to the kWh below each edge.
    let mut overcharge = 0.0;
    for tier in &month.tiers {
        if current.kwh <= tier.above_kwh {
            break;
        }
        let from_per_kwh = current.surcharge_per_kwh;
        let next = sweep_at(from_per_kwh + tier.surcharge_per_kwh);
        current = match next.kwh < tier.above_kwh {
            true => meet_edge(month, inputs, tier.above_kwh, current, next, &mut sweep_at),
            false => next,
        };
        overcharge += (current.surcharge_per_kwh - from_per_kwh) * tier.above_kwh;
    }
    current.cut.constant -= overcharge;
    (current.cut, current.plan)
}

/// Finds the surcharge at which the best plan flips from `over` the edge to `under` it, and blends the two.
fn meet_edge(
    month: &Month,
    inputs: &Inputs,
    edge_kwh: f64,
    mut over: Swept,
    mut under: Swept,
    sweep_at: &mut impl FnMut(f64) -> Swept,
) -> Swept {
    let cost_before_surcharge = |swept: &Swept| swept.cut.at(inputs) - swept.surcharge_per_kwh * swept.kwh;
    let mut sweeps = 0;
    loop {
        let over_cost = cost_before_surcharge(&over);
        let break_even = (cost_before_surcharge(&under) - over_cost) / (over.kwh - under.kwh);
        let middle = sweep_at(break_even.max(over.surcharge_per_kwh).min(under.surcharge_per_kwh));
        let charge = middle.surcharge_per_kwh * over.kwh;
        let gain = over_cost + charge - middle.cut.at(inputs);
        sweeps += 1;
        if gain <= TIER_TOLERANCE * (over_cost.abs() + charge.abs()) || sweeps == MAX_TIER_SWEEPS {
            let share = (edge_kwh - under.kwh) / (over.kwh - under.kwh);
            let plan = under.plan.blend(&over.plan, share, month, inputs);
            return Swept { plan, kwh: edge_kwh, ..middle };
        }
        if middle.kwh > edge_kwh { over = middle } else { under = middle }
    }
}
