//! The sweep cannot be told to keep a month's kWh on one side of an edge, so it is charged for each kWh beyond.
//!
//! Any such price gives a bound. The bound is concave in it, and each solve gives a tangent.

use crate::optimise::bounding::estimate::Side;
use crate::optimise::settings::bounding::{FENCE_SHARE, MOST_FENCE_PRICES};

/// The search for the best price.
#[derive(Clone, Copy)]
pub struct Fence {
    pub side: Side,
    /// The longest stride in the price. A solution that is barely outside would otherwise call for a vast one.
    stride_per_kwh: f64,
    /// The latest whose solution was outside, and inside.
    outside: Tangent,
    inside: Option<Tangent>,
    tries: usize,
}

/// What the month costs at one price, and how fast that rises with the price.
#[derive(Clone, Copy)]
pub struct Tangent {
    pub per_kwh: f64,
    pub cost: f64,
    pub slope: f64,
}

impl Fence {
    /// `None` where no price would bring the cost much nearer to `enough_cost`.
    pub fn new(side: Side, stride_per_kwh: f64, outside: Tangent, enough_cost: f64) -> Option<Self> {
        Some(Self { side, stride_per_kwh, outside, inside: None, tries: 0 })
            .filter(|fence| fence.may_gain(enough_cost))
    }

    /// Where the tangents meet, or reach `enough_cost`.
    pub fn next_per_kwh(self, enough_cost: f64) -> f64 {
        let Tangent { per_kwh, cost, slope } = self.outside;
        let to_inside = self
            .inside
            .map_or(self.stride_per_kwh, |inside| (inside.at(per_kwh) - cost) / (slope - inside.slope));
        per_kwh + ((enough_cost - cost) / slope).min(to_inside).max(0.0)
    }

    /// Takes in what a price led to. `None` once little more is to be had.
    pub fn after(mut self, tangent: Tangent, enough_cost: f64) -> Option<Self> {
        if tangent.slope > 0.0 {
            self.outside = tangent
        } else {
            self.inside = Some(tangent)
        }
        self.tries += 1;
        Some(self).filter(|fence| fence.tries < MOST_FENCE_PRICES && fence.may_gain(enough_cost))
    }

    fn may_gain(self, enough_cost: f64) -> bool {
        let reached = self.inside.map_or(self.outside.cost, |inside| inside.cost.max(self.outside.cost));
        self.outside.at(self.next_per_kwh(enough_cost)) - reached
            > FENCE_SHARE * (enough_cost - reached).max(0.0)
    }
}

impl Tangent {
    fn at(self, per_kwh: f64) -> f64 {
        self.cost + self.slope * (per_kwh - self.per_kwh)
    }
}
