//! One month's tiers on the kWh that it buys, or on those that it exports, within some branches.

use std::rc::Rc;

use super::area::Area;
use super::edges::{Branch, Edge, LeftOff};
use super::estimate::{Estimate, Side};
use super::metered::{Meter, Metered};
use super::mixes::Share;
use super::reach::Reach;
use super::span::Span;
use super::tiers::Terms;
use super::usage::Usage;
use crate::model::tariff::rates::{EnergyTier, MonthRates, tiered_sum};
use crate::optimise::settings::bounding::{ON_EDGE, SPLITS_BETWEEN_SHARES};

#[derive(Clone)]
pub struct TieredMeter {
    pub meter: Meter,
    /// What exports earn is counted as a cost.
    area: Rc<Area>,
    sides: Vec<Side>,
    shares: Vec<(Share, bool)>,
    demand_splits: usize,
    may_follow_demand: bool,
    pub estimate: Estimate,
}

impl TieredMeter {
    /// It has no estimate yet. `None` where no use within reach is on all the `branches`.
    pub fn new(
        meter: Meter,
        rates: &MonthRates,
        (reach, month): (&Reach, usize),
        billed_kw: Span,
        branches: &[Branch],
    ) -> Option<Self> {
        let (mut sides, mut shares) = (Vec::new(), Vec::new());
        for &Branch { edge, is_above } in branches {
            match edge {
                Edge::Tier(own, edge) if own == meter => sides.push(Side { meter, edge, is_above }),
                Edge::Share(own, share) if own == meter => shares.push((share, is_above)),
                _ => {}
            }
        }
        let (periods, energy) = match meter {
            Meter::Bought => (rates.energy.clone(), &reach.billed[month]),
            Meter::Exported => (rates.export_costs(), &reach.exported[month]),
        };
        let area = Area::new(periods, energy.clone(), billed_kw, &sides)?.into();
        let demand_splits =
            branches.iter().filter(|branch| matches!(branch.edge, Edge::Demand { .. })).count();
        Some(Self {
            meter,
            area,
            sides,
            shares,
            demand_splits,
            may_follow_demand: false,
            estimate: Estimate::default(),
        })
    }

    /// Makes its estimate tight at `near`, on these `terms` and its own shares.
    pub fn fit(&mut self, near: &Metered, terms: Terms) {
        self.may_follow_demand = terms.may_follow_demand;
        self.estimate = self.area.estimate(near.usage(self.meter), Terms { shares: &self.shares, ..terms });
    }

    /// Its straight sides that `metered` is outside.
    pub fn sides_left(&self, metered: &Metered) -> impl Iterator<Item = Side> {
        let usage = metered.usage(self.meter);
        let is_left =
            |side: &Side| side.is_straight() && usage.kwh_outside(*side) > ON_EDGE * usage.kwh().abs();
        self.sides.iter().copied().filter(is_left)
    }

    /// The most by which two of its tiers differ in price.
    pub fn spread_per_kwh(&self) -> f64 {
        let tiers = self.area.periods.iter().flat_map(|period| &period.tiers);
        let Span { least, most } = Span::of(tiers.map(|tier| tier.price_per_kwh));
        most - least
    }

    /// What the mixes leave off the charges for `metered`, if they can leave any, and what the rest of the estimate
    /// does. It was made to be tight at `centre`. The tiers may go by one `charge` of the month's.
    pub fn left_off(&self, metered: &Metered, centre: &Metered, charge: Option<usize>) -> Vec<LeftOff> {
        let (meter, usage) = (self.meter, metered.usage(self.meter));
        let by_kwh = self.area.edge_toward(usage, centre.usage(meter)).map(|edge| Edge::Tier(meter, edge));
        let by_kw = charge.zip(self.area.demand_toward(usage, self.sides_left(metered).next().is_some()));
        let by_use = by_kw.map(|(charge, kw)| Edge::Demand { charge, kw }).or(by_kwh);
        let mut parts = Vec::new();
        let mut left =
            tiered_sum(&self.area.periods, &usage.by_period_kwh, usage.billed_kw) - self.estimate.at(usage);
        if let Some((_, amount)) = self.area.left_by_mixes(&self.estimate, usage) {
            let is_share_due =
                SPLITS_BETWEEN_SHARES * self.shares.len() <= self.sides.len() + self.demand_splits;
            let edge = by_use.filter(|_| !is_share_due).or_else(|| self.share_edge(metered)).or(by_use);
            parts.push(LeftOff { amount, edge, is_at_a_tier: false });
            left -= amount;
        }
        let at_a_tier = self.area.nearest_edge(usage).map(|edge| Edge::Tier(meter, edge));
        parts.push(LeftOff { amount: left, edge: at_a_tier.or(by_use), is_at_a_tier: at_a_tier.is_some() });
        parts
    }

    /// The share that `metered` has of the period whose mix leaves most off. `None` where the periods step alike,
    /// or that share is outside the branches, so that one part would be empty.
    pub fn share_edge(&self, metered: &Metered) -> Option<Edge> {
        let usage = metered.usage(self.meter);
        let (period, _) = self.area.left_by_mixes(&self.estimate, usage)?;
        let is_inside = |&(share, is_above): &(Share, bool)| {
            share.period != period || share.is_passed_by(usage) == Some(is_above)
        };
        self.shares.iter().all(is_inside).then(|| Edge::Share(self.meter, Share::of(period, usage)))
    }

    /// Whether the estimate has the tariff's own prices on both sides of `edge`, near `usage`.
    pub fn follows(&self, edge: EnergyTier, usage: &Usage) -> bool {
        let can_follow = edge.up_to_kwh_per_kw == 0.0 || (edge.up_to_kwh == 0.0 && self.may_follow_demand);
        can_follow && !self.estimate.prices.tiers.is_empty() && self.area.rises_at(edge, usage)
    }
}
