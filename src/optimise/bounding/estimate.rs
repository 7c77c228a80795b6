//! A convex under-estimate of one month's tiered charges.

use super::metered::Meter;
use super::mixes::Mix;
use super::usage::Usage;
use crate::model::tariff::rates::EnergyTier;
use crate::optimise::formulation::EnergyPrices;
use crate::optimise::subproblem::Tier;

/// Which side of a tier's edge a month is taken to end on.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub meter: Meter,
    pub edge: EnergyTier,
    pub is_above: bool,
}

impl Side {
    /// The sign of the change in kWh that leaves it.
    pub fn outward(self) -> f64 {
        if self.is_above { -1.0 } else { 1.0 }
    }

    /// An edge that ends at the lower of two amounts has a bend.
    pub fn is_straight(self) -> bool {
        self.edge.up_to_kwh == 0.0 || self.edge.up_to_kwh_per_kw == 0.0
    }
}

/// The charges are at least `lump + per_kw x the billed demand`, and the kWh at these prices.
#[derive(Clone, Default)]
pub struct Estimate {
    pub prices: EnergyPrices,
    pub per_kw: f64,
    pub lump: f64,
    /// One for each period, or none where each is at its least price. They are measured from the `reference` period.
    pub mixes: Vec<Mix>,
    pub reference: usize,
}

impl Usage {
    /// How far it is on the wrong side. It is below zero on the right one.
    pub fn kwh_outside(&self, side: Side) -> f64 {
        side.outward() * (self.kwh() - side.edge.edge_kwh(self.billed_kw))
    }
}

impl Estimate {
    pub fn at(&self, usage: &Usage) -> f64 {
        self.lump + self.per_kw * usage.billed_kw + self.prices.cost(&usage.by_period_kwh, usage.billed_kw)
    }

    /// Keeps only the line that it follows at `near`.
    pub fn drop_tiers(&mut self, near: &Usage) {
        let tiers = std::mem::take(&mut self.prices.tiers);
        let kwh_per_kw = std::mem::take(&mut self.prices.edge_kwh_per_kw);
        let passed = tiers.iter().filter(|tier| tier.above_kwh + kwh_per_kw * near.billed_kw < near.kwh());
        let surcharge_per_kwh = passed.map(|tier| tier.surcharge_per_kwh).sum();
        self.add_per_kwh(surcharge_per_kwh);
        self.per_kw -= surcharge_per_kwh * kwh_per_kw;
        self.lump -= Tier::overcharge(&tiers, surcharge_per_kwh);
    }

    /// Charges `per_kwh` for [each kWh outside](Usage::kwh_outside) a straight `side`, which only lowers it within.
    pub fn charge_for_leaving(&mut self, side: Side, per_kwh: f64) {
        let per_kwh = side.outward() * per_kwh;
        self.add_per_kwh(per_kwh);
        self.per_kw -= per_kwh * side.edge.up_to_kwh_per_kw;
        self.lump -= per_kwh * side.edge.up_to_kwh;
    }

    fn add_per_kwh(&mut self, extra: f64) {
        self.prices.per_kwh.iter_mut().for_each(|price| *price += extra);
    }
}
