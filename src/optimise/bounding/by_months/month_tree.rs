//! Branch and bound within one month. Costs are what it comes to above the relaxation that priced it.

use super::fence::{Fence, Tangent};
use super::lone_month::{LoneMonth, Solution};
use crate::optimise::bounding::edges::{Branch, Edge};
use crate::optimise::bounding::envelope::{Envelope, Setting};
use crate::optimise::bounding::estimate::Side;
use crate::optimise::bounding::metered::Metered;
use crate::optimise::settings::bounding::MOST_MONTH_SOLVES;
use crate::optimise::subproblem::{Inputs, Plan, Sweeper};

/// The regions that together hold every schedule of the month.
pub struct MonthTree<'a> {
    month: LoneMonth<'a>,
    leaves: Vec<Leaf<'a>>,
    solves: usize,
    /// The least that any solution costs by the exact tiers, and that solution.
    least_cost: f64,
    pub best: Outcome,
}

/// How a solution runs the month.
#[derive(Clone)]
pub struct Outcome {
    pub inputs: Inputs,
    pub metered: Metered,
    pub plan: Option<Plan>,
}

struct Leaf<'a> {
    envelope: Envelope<'a>,
    bound: f64,
    /// Its latest solution, or the one that it was handed.
    inputs: Inputs,
    metered: Metered,
    next: Move,
}

/// What may raise a leaf's bound.
#[derive(Clone, Copy)]
enum Move {
    Solve,
    /// Its solution lies outside it.
    Fence(Fence),
    Split(Edge),
    Nothing,
}

impl<'a> MonthTree<'a> {
    /// The relaxation has `solved` the month under one envelope, and the `others` hold the rest of its schedules.
    pub fn new(
        month: LoneMonth<'a>,
        envelope: Envelope<'a>,
        solved: Outcome,
        others: Vec<Envelope<'a>>,
    ) -> Self {
        let leaf = |envelope, bound, next| Leaf {
            envelope,
            bound,
            inputs: solved.inputs.clone(),
            metered: solved.metered.clone(),
            next,
        };
        let least_cost = left_off(&month, &envelope, &solved.metered);
        let mut leaves: Vec<Leaf> =
            others.into_iter().map(|envelope| leaf(envelope, f64::NEG_INFINITY, Move::Solve)).collect();
        if envelope.is_a_bound {
            let next = split_move(&envelope, &solved.metered);
            leaves.push(leaf(envelope, 0.0, next));
        } else if let Some(own) = leaves.last_mut() {
            own.next = own.envelope.share_edge(&solved.metered).map_or(Move::Solve, Move::Split);
        }
        Self { month, leaves, solves: 0, least_cost, best: solved }
    }

    /// What it takes off the bound on the NPV. That is minus infinity until all of its leaves are solved.
    pub fn gain(&self) -> f64 {
        self.npv_of(self.lowest().map_or(self.least_cost, |leaf| self.leaves[leaf].bound))
    }

    /// The most that its gain can grow to.
    pub fn most_gain(&self) -> f64 {
        let may_move = |leaf: usize| !matches!(self.leaves[leaf].next, Move::Nothing);
        let may_grow = self.solves < MOST_MONTH_SOLVES && self.lowest().is_some_and(may_move);
        if may_grow { self.npv_of(self.least_cost).max(self.gain()) } else { self.gain() }
    }

    /// Works on its lowest leaf. Each solve is to within `npv_tolerance`.
    pub fn grow(&mut self, npv_tolerance: f64, sweeper: &mut Sweeper) {
        let Some(place) = self.lowest() else { return };
        let (mut leaf, tolerance) = (self.leaves.swap_remove(place), npv_tolerance / self.npv_of(1.0));
        match leaf.next {
            Move::Split(edge) => {
                let sides = [false, true].map(|is_above| {
                    leaf.envelope.within(Branch { edge, is_above }, &leaf.metered, Setting::Alone)
                });
                let part = |envelope| Leaf {
                    envelope,
                    inputs: leaf.inputs.clone(),
                    metered: leaf.metered.clone(),
                    next: Move::Solve,
                    ..leaf
                };
                return self.leaves.extend(sides.into_iter().flatten().map(part));
            }
            Move::Solve => {
                let envelope = leaf.envelope.clone();
                let cost = self.solve(&mut leaf, &envelope, tolerance, sweeper);
                leaf.next = cost.map_or(Move::Nothing, |cost| self.first_move(&leaf, cost));
            }
            Move::Fence(fence) => {
                let per_kwh = fence.next_per_kwh(self.least_cost);
                let envelope = leaf.envelope.fenced(fence.side, per_kwh, &leaf.metered);
                let cost = self.solve(&mut leaf, &envelope, tolerance, sweeper);
                let fence = cost.and_then(|cost| {
                    fence.after(self.tangent(&leaf, fence.side, per_kwh, cost), self.least_cost)
                });
                leaf.next = fence.map_or_else(|| split_move(&leaf.envelope, &leaf.metered), Move::Fence);
            }
            Move::Nothing => {}
        }
        self.leaves.push(leaf);
    }

    /// Returns the leaf's cost under `envelope`. A failure loses only the chance to raise its bound.
    fn solve(
        &mut self,
        leaf: &mut Leaf,
        envelope: &Envelope,
        tolerance: f64,
        sweeper: &mut Sweeper,
    ) -> Option<f64> {
        self.solves += 1;
        let Solution { bound, cost, inputs, plan, metered } =
            self.month.solve(envelope, &leaf.inputs, self.least_cost, tolerance, sweeper)?;
        let true_cost = cost + left_off(&self.month, envelope, &metered);
        if true_cost < self.least_cost {
            self.least_cost = true_cost;
            self.best = Outcome { inputs: inputs.clone(), metered: metered.clone(), plan: Some(plan) };
        }
        (leaf.bound, leaf.inputs, leaf.metered) = (leaf.bound.max(bound), inputs, metered);
        Some(cost)
    }

    fn lowest(&self) -> Option<usize> {
        // Of equals, one that is still to be solved goes first.
        let rank = |leaf: usize| (self.leaves[leaf].bound, !matches!(self.leaves[leaf].next, Move::Solve));
        (0..self.leaves.len())
            .min_by(|&a, &b| rank(a).0.total_cmp(&rank(b).0).then(rank(a).1.cmp(&rank(b).1)))
    }

    fn npv_of(&self, cost: f64) -> f64 {
        self.month.basis.share * self.month.basis.values.upkeep * cost
    }

    /// For a leaf that has just been solved, at this `cost`.
    fn first_move(&self, leaf: &Leaf, cost: f64) -> Move {
        let Leaf { envelope, metered, .. } = leaf;
        let fence = |(side, spread_per_kwh)| {
            Fence::new(side, spread_per_kwh, self.tangent(leaf, side, 0.0, cost), self.least_cost)
        };
        envelope.side_left(metered).and_then(fence).map_or_else(|| split_move(envelope, metered), Move::Fence)
    }

    fn tangent(&self, leaf: &Leaf, side: Side, per_kwh: f64, cost: f64) -> Tangent {
        Tangent {
            per_kwh,
            cost,
            slope: leaf.metered.usage(side.meter).kwh_outside(side) * self.month.basis.weights.electricity,
        }
    }
}

/// On the edge of the estimate that leaves most off.
fn split_move(envelope: &Envelope, metered: &Metered) -> Move {
    let parts =
        envelope.left_off(metered).into_iter().filter(|part| part.edge.is_some() && part.amount > 0.0);
    parts
        .max_by(|a, b| a.amount.total_cmp(&b.amount))
        .and_then(|part| part.edge)
        .map_or(Move::Nothing, Move::Split)
}

fn left_off(month: &LoneMonth, envelope: &Envelope, metered: &Metered) -> f64 {
    envelope.left_off(metered).iter().map(|part| part.amount).sum::<f64>() * month.basis.weights.electricity
}
