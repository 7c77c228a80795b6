//! The part of a month's tiered charges that comes of its periods' tiers stepping unequally.
//!
//! With `X` the month's kWh, let `e` be what a period's mean price is above that of a *reference* period. For any share
//! `w` and any `e0`, the period adds
//!
//! ```text
//! kwh x e  =  w x X x (e - e0)  +  kwh x e0  +  (kwh - w x X) x (e - e0)
//! ```
//!
//! The last term is left out. It is no less than zero if `w` and `e0` are both the least that can be reached, or both
//! the most, which is McCormick's relaxation. A split at a solution's own share makes it nothing there, on both sides.

use super::span::{Energy, Span};
use super::usage::Usage;
use crate::optimise::settings::bounding::ON_EDGE;

/// A period's `w` and `e0`. Under net metering its share may have no limit, and `lump` is the least that the last
/// term can then be.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    pub share: f64,
    pub per_kwh: f64,
    pub lump: f64,
}

/// A share of the month's kWh, which one period's may be above or below.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub period: usize,
    pub share: f64,
}

impl Share {
    /// That which `period` has of `usage`.
    pub fn of(period: usize, usage: &Usage) -> Self {
        Self {
            period,
            share: if usage.kwh() > 0.0 { usage.by_period_kwh[period] / usage.kwh() } else { 0.0 },
        }
    }

    /// `None` if it has just that share.
    pub fn is_passed_by(self, usage: &Usage) -> Option<bool> {
        let beyond_kwh = usage.by_period_kwh[self.period] - self.share * usage.kwh();
        (beyond_kwh.abs() > ON_EDGE * usage.kwh().abs()).then_some(beyond_kwh > 0.0)
    }
}

impl Mix {
    /// For a period whose share is known to be above `share`, or below it. Its `e` is within `above_per_kwh`.
    pub fn beside(share: f64, is_above: bool, above_per_kwh: Span) -> Self {
        Self { share, per_kwh: if is_above { above_per_kwh.least } else { above_per_kwh.most }, lump: 0.0 }
    }

    /// The two forms that hold for all the `energy` within reach, while the month's kWh are within `total`.
    pub fn within_reach(energy: &Energy, period: usize, total: Span, above_per_kwh: Span) -> [Self; 2] {
        let (own, mut others) = (energy.by_period_kwh[period], Span::default());
        for (_, span) in energy.by_period_kwh.iter().enumerate().filter(|&(other, _)| other != period) {
            others.add(span.least, span.most);
        }
        let share_of = |kwh: f64, others_kwh: f64, otherwise: f64| {
            let whole_kwh = total.nearest(kwh + others_kwh);
            if whole_kwh > 0.0 { (kwh / whole_kwh).clamp(0.0, 1.0) } else { otherwise }
        };
        // The least and the most of `kwh - share x X`.
        let beyond_kwh = |share: f64| Span {
            least: (own.least - share * total.most).max((1.0 - share) * own.least - share * others.most),
            most: (own.most - share * total.least).min((1.0 - share) * own.most - share * others.least),
        };
        let low = Self::beside(share_of(own.least, others.most, 0.0), true, above_per_kwh);
        let high = Self::beside(share_of(own.most, others.least, 1.0), false, above_per_kwh);
        let spread_per_kwh = above_per_kwh.most - above_per_kwh.least;
        [
            Self { lump: beyond_kwh(low.share).least.min(0.0) * spread_per_kwh, ..low },
            Self { lump: -beyond_kwh(high.share).most.max(0.0) * spread_per_kwh, ..high },
        ]
    }

    /// What it leaves out where the period has `kwh` of the month's `total_kwh`, and its `e` is `above_per_kwh`.
    pub fn left_out(self, kwh: f64, total_kwh: f64, above_per_kwh: f64) -> f64 {
        (kwh - self.share * total_kwh) * (above_per_kwh - self.per_kwh) - self.lump
    }
}
