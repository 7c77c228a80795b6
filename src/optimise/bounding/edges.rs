//! The lines on which a month's schedules are split.

use super::area::place;
use super::metered::{Meter, Metered};
use super::mixes::Share;
use super::span::Span;
use super::usage::Usage;
use crate::model::tariff::rates::EnergyTier;

/// A line that some schedule within reach ends the month above, and some below. Most are the edges of tiers.
#[derive(Clone, Copy, Debug)]
pub enum Edge {
    Tier(Meter, EnergyTier),
    Share(Meter, Share),
    /// Under net metering, that at which its energy charges are nothing.
    Credit,
    /// The charge is counted within the month.
    Demand {
        charge: usize,
        kw: f64,
    },
}

impl Edge {
    /// `None` if it is on it.
    pub fn is_passed_by(self, metered: &Metered) -> Option<bool> {
        let passes = |usage: &Usage, edge: EnergyTier| place(edge, (usage.kwh(), usage.billed_kw));
        match self {
            Self::Tier(meter, edge) => passes(metered.usage(meter), edge),
            Self::Credit => Some(metered.energy_charges > 0.0),
            Self::Share(meter, share) => share.is_passed_by(metered.usage(meter)),
            Self::Demand { charge, kw } => Some(metered.billed_kw[charge] > kw),
        }
    }
}

/// The schedules on one side of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub edge: Edge,
    pub is_above: bool,
}

/// What one estimate leaves off a month's bill, and the edge whose two sides would each leave less.
#[derive(Clone, Copy)]
pub struct LeftOff {
    pub amount: f64,
    pub edge: Option<Edge>,
    /// Whether that is a tier's own.
    pub is_at_a_tier: bool,
}

/// `None` where the `branches` leave nothing of one of the spans.
pub fn narrowed(billed_kw: &[Span], branches: &[Branch]) -> Option<Vec<Span>> {
    let mut billed_kw = billed_kw.to_vec();
    for &Branch { edge, is_above } in branches {
        if let Edge::Demand { charge, kw } = edge {
            let span = &mut billed_kw[charge];
            match is_above {
                true => span.least = span.least.max(kw),
                false => span.most = span.most.min(kw),
            }
        }
    }
    billed_kw.iter().all(|span| span.least <= span.most).then_some(billed_kw)
}
