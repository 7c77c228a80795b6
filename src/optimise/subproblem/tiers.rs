//! Rising energy tiers, which tie a month's steps together through its total kWh.
//!
//! A sweep takes one surcharge for every kWh. The right one is that of the tier the month ends in or, where
//! the month ends on the edge between two tiers, one between theirs.

use super::cut::Cut;
use super::month::{Inputs, Month, Step, Tier};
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
    let moved_kwh = month.tiers_follow.map_or(0.0, |(cap, kwh_per_kw)| kwh_per_kw * inputs.caps_kw[cap]);
    let tiers: Vec<Tier> =
        month.tiers.iter().map(|tier| Tier { above_kwh: tier.above_kwh + moved_kwh, ..*tier }).collect();
    let surcharge_after =
        |edges: usize| tiers[..edges].iter().fold(0.0, |sum, tier| sum + tier.surcharge_per_kwh);
    let mut passed = edges_passed_at_rest(month, &tiers, inputs);
    let mut current = sweep_at(surcharge_after(passed));
    while let Some(tier) = tiers[..passed].last().filter(|tier| current.kwh < tier.above_kwh) {
        passed -= 1;
        let next = sweep_at(surcharge_after(passed));
        current = match next.kwh > tier.above_kwh {
            true => meet_edge(month, inputs, tier.above_kwh, next, current, &mut sweep_at),
            false => next,
        };
    }
    while let Some(tier) = tiers.get(passed).filter(|tier| current.kwh > tier.above_kwh) {
        passed += 1;
        let next = sweep_at(surcharge_after(passed));
        current = match next.kwh < tier.above_kwh {
            true => meet_edge(month, inputs, tier.above_kwh, current, next, &mut sweep_at),
            false => next,
        };
    }
    current.cut.constant -= Tier::overcharge(&month.tiers, current.surcharge_per_kwh);
    if let Some((cap, kwh_per_kw)) = month.tiers_follow {
        current.cut.slopes.caps_kw[cap] -= current.surcharge_per_kwh * kwh_per_kw;
    }
    (current.cut, current.plan)
}

/// A battery seldom moves a month to another tier, so the search starts in the one that the load alone would reach.
fn edges_passed_at_rest(month: &Month, tiers: &[Tier], inputs: &Inputs) -> usize {
    if tiers.is_empty() {
        return 0;
    }
    let billed_kw = |step: &Step| {
        let Some(grid) = &month.offer(step).grid else { return 0.0 };
        (step.load_kw - inputs.renewable_kw(step)).max(if month.nets_exports {
            -grid.export_limit_kw
        } else {
            0.0
        })
    };
    let kwh = month.steps.iter().map(billed_kw).sum::<f64>() * month.step_hours;
    tiers.partition_point(|tier| tier.above_kwh < kwh)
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
