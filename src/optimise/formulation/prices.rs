//! Convex prices of energy and of demand, and the slopes that they are taken from.

use crate::optimise::settings::linearisation::{LEAST_NUDGE, NUDGE_SHARE};
use crate::optimise::subproblem::Tier;

#[derive(Clone, Debug, Default)]
pub struct EnergyPrices {
    /// By period.
    pub per_kwh: Vec<f64>,
    pub tiers: Vec<Tier>,
    /// What each billed kW adds to their edges. Only a bound has any.
    pub edge_kwh_per_kw: f64,
}

impl EnergyPrices {
    pub fn cost(&self, by_period_kwh: &[f64], billed_kw: f64) -> f64 {
        let plain: f64 = self.per_kwh.iter().zip(by_period_kwh).map(|(price, kwh)| price * kwh).sum();
        plain
            + Tier::surcharges(
                &self.tiers,
                by_period_kwh.iter().sum::<f64>() - self.edge_kwh_per_kw * billed_kw,
            )
    }
}

#[derive(Clone, Debug, Default)]
pub struct DemandPrices {
    pub per_kw: f64,
    /// (kW, the rise in price above it).
    pub rises: Vec<(f64, f64)>,
}

impl DemandPrices {
    pub fn cost(&self, billed_kw: f64) -> f64 {
        let rises = self.rises.iter().map(|(above_kw, rise)| rise * (billed_kw - above_kw).max(0.0));
        self.per_kw * billed_kw + rises.sum::<f64>()
    }

    pub fn highest_per_kw(&self) -> f64 {
        self.per_kw + self.rises.iter().map(|(_, rise)| rise).sum::<f64>()
    }
}

/// The slope of `cost` in each of `amounts`.
pub fn slopes(amounts: &[f64], cost: impl Fn(&[f64]) -> f64) -> Vec<f64> {
    let nudge = NUDGE_SHARE * amounts.iter().map(|amount| amount.abs()).sum::<f64>() + LEAST_NUDGE;
    let before = cost(amounts);
    let slope = |index: usize| {
        let mut nudged = amounts.to_vec();
        nudged[index] += nudge;
        // Rounded, so that the same tier always gives the same price.
        f64::from(((cost(&nudged) - before) / nudge) as f32)
    };
    (0..amounts.len()).map(slope).collect()
}
