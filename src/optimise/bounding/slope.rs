//! How a region's bound falls away from its solution, by the reduced cost of each size.

use super::written::Written;
use crate::model::size::Size;
use crate::optimise::benders::{Multipliers, Proposal};
use crate::optimise::limits::Limits;

/// No purchase in the region has a higher NPV than `npv`, less `falls` for each unit that it has above `at`. A size falls
/// only from an end of its range.
#[derive(Clone, Copy)]
pub struct Slope {
    pub npv: f64,
    at: Size,
    falls: Size,
}

impl Slope {
    pub fn unknown() -> Self {
        Self { npv: f64::INFINITY, at: Size::default(), falls: Size::default() }
    }

    /// Whatever the months must cost above this proof's cuts may be taken off its NPV.
    pub fn new(written: &Written, (proposal, multipliers): &(Proposal, Multipliers)) -> Self {
        let (joined, upkeep) = (&written.joined, written.bases[0].values.upkeep);
        let falls = joined.sizes.zip(joined.token_costs).map(|(size, token)| {
            let (own, amount) = (&joined.problem.variables[size], proposal.point[size]);
            let fall = upkeep * (multipliers.reduced_cost(&joined.problem, size) - token);
            if amount == if fall > 0.0 { own.low } else { own.high } { fall } else { 0.0 }
        });
        Self {
            npv: written.npv_at(&proposal.point, proposal.bound),
            at: joined.size_at(&proposal.point),
            falls,
        }
    }

    pub fn lower(self, other: Self) -> Self {
        if other.npv < self.npv { other } else { self }
    }

    /// `limits`, less the sizes whose NPV is `enough_npv` at most.
    pub fn trimmed(self, limits: &Limits, enough_npv: f64) -> Limits {
        let ends =
            limits.least.zip(limits.most).zip(self.at.zip(self.falls)).map(|((least, most), (at, fall))| {
                let end = (at + (self.npv - enough_npv) / fall).max(least).min(most);
                match fall {
                    _ if fall > 0.0 => (least, end),
                    _ if fall < 0.0 => (end, most),
                    _ => (least, most),
                }
            });
        Limits { least: ends.map(|ends| ends.0), most: ends.map(|ends| ends.1), ..*limits }
    }
}
