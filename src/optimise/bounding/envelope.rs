//! The tariff in a convex form that never overstates the bill of any schedule within reach.

use super::reach::{Reach, Span};
use super::tiers::{Area, Estimate, Form, Side, Usage, slope_and_rises};
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::tariff::Rates;
use crate::model::tariff::rates::{DemandCharge, EnergyPeriod, EnergyTier};
use crate::optimise::formulation::{
    DemandPrices, Linearisation, Lumps, convex_demand, convex_energy, has_convex_tiers,
};
use crate::optimise::subproblem::{Corner, lower_hull};

/// A tier's edge that some schedule within reach ends above, and some below.
#[derive(Clone, Copy, Debug)]
pub enum Edge {
    Energy { month: usize, edge: EnergyTier },
    Export { month: usize, edge: EnergyTier },
    Demand { charge: usize, kw: f64 },
}

/// The schedules on one side of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub edge: Edge,
    pub is_above: bool,
}

/// What a year's bill is worked out from.
pub struct Metered {
    billed_kw: Vec<f64>,
    billed: Vec<Usage>,
    exported: Vec<Usage>,
}

impl Metered {
    pub fn of(rates: &Rates, schedule: &Schedule) -> Self {
        let (billed_kw, netted) =
            (rates.billed_demand_kw(&schedule.grid_kw), f64::from(rates.nets_exports()));
        let usage = |kw: &dyn Fn(usize) -> f64| {
            let of_month = |month: usize| Usage {
                by_period_kwh: rates.kwh_by_period(month, kw),
                billed_kw: rates.months[month].tier_demand.map_or(0.0, |charge| billed_kw[charge]),
            };
            (0..rates.months.len()).map(of_month).collect()
        };
        let billed = usage(&|step| schedule.grid_kw[step] - netted * schedule.export_kw[step]);
        let exported = usage(&|step| schedule.export_kw[step]);
        Self { billed_kw, billed, exported }
    }
}

pub struct Envelope<'a> {
    site: &'a Site,
    reach: Reach,
    branches: Vec<Branch>,
    /// The export tiers, with what they earn as a cost.
    export_costs: Vec<Vec<EnergyPeriod>>,
    /// Each of these is `None` where the tariff is convex as it stands.
    demand: Vec<Option<(DemandPrices, f64)>>,
    energy: Vec<Option<Estimate>>,
    exports: Vec<Option<Estimate>>,
}

impl<'a> Envelope<'a> {
    /// It is made to be tight at `near`. `None` where no schedule within reach is on all the `branches`.
    pub fn new(
        site: &'a Site,
        reach: Reach,
        branches: Vec<Branch>,
        near: &Metered,
        has_floors: bool,
    ) -> Option<Self> {
        let rates = &*site.rates;
        let mut export_costs: Vec<_> = rates.months.iter().map(|month| month.export_tiers.clone()).collect();
        for tier in export_costs.iter_mut().flatten().flat_map(|period| &mut period.tiers) {
            tier.price_per_kwh = -tier.price_per_kwh;
        }
        let (demand, energy, exports) = Default::default();
        let mut envelope = Self { site, reach, branches, export_costs, demand, energy, exports };
        envelope.narrow_demand()?;
        let charges = rates.demand.iter().zip(&envelope.reach.billed_kw);
        envelope.demand = charges
            .map(|(charge, &span)| convex_demand(charge).is_none().then(|| demand_estimate(charge, span)))
            .collect();

        let is_fixed = Span::default();
        // Under net metering, the sweep decides by the first tier's price whether a step may export.
        let has_negative_prices = rates.step_price_per_kwh.iter().flatten().any(|&price| price < 0.0);
        let may_have_tiers = !(rates.nets_exports() && has_negative_prices);
        for (month, own) in rates.months.iter().enumerate() {
            // Credit pays only for energy, so under its floor no part of that may pass for demand.
            let charge = own.tier_demand.filter(|_| !(has_floors && rates.nets_exports()));
            let per_kw = charge.map_or(is_fixed, |charge| Span {
                least: -envelope.demand_prices(charge).per_kw,
                most: f64::INFINITY,
            });
            let energy = match convex_energy(rates, month) {
                Some(_) => None,
                None => {
                    Some(envelope.area(month)?.estimate(&near.billed[month], Form { per_kw, may_have_tiers }))
                }
            };
            let form = Form { per_kw: is_fixed, may_have_tiers: false };
            let exports = match own.export_tiers.is_empty() {
                true => None,
                false => Some(envelope.export_area(month)?.estimate(&near.exported[month], form)),
            };
            envelope.energy.push(energy);
            envelope.exports.push(exports);
        }
        Some(envelope)
    }

    pub fn tariff(&self) -> Linearisation {
        let rates = &*self.site.rates;
        let mut demand: Vec<_> = (0..rates.demand.len()).map(|charge| self.demand_prices(charge)).collect();
        let mut lumps = vec![Lumps::default(); rates.months.len()];
        for (charge, estimate) in rates.demand.iter().zip(&self.demand) {
            lumps[charge.month].demand += estimate.as_ref().map_or(0.0, |(_, lump)| *lump);
        }
        let (mut months, mut export_rises_per_kwh) = (Vec::new(), vec![Vec::new(); rates.months.len()]);
        for (month, own) in rates.months.iter().enumerate() {
            if let Some(Estimate { prices, per_kw, lump }) = &self.energy[month] {
                months.push(prices.clone());
                lumps[month].energy = *lump;
                own.tier_demand.into_iter().for_each(|charge| demand[charge].per_kw += per_kw);
            } else {
                months.extend(convex_energy(rates, month));
            }
            if let Some(Estimate { prices, lump, .. }) = &self.exports[month] {
                export_rises_per_kwh[month] = prices.per_kwh.iter().map(|cost| -cost).collect();
                lumps[month].exports = *lump;
            }
        }
        Linearisation {
            months,
            export_rises_per_kwh,
            demand,
            lumps,
            exporting: Vec::new(),
            reach: self.reach.steps.as_slice().into(),
            import_weight: 1.0,
            allowances_kw: Vec::new(),
            has_exact_tiers: has_convex_tiers(rates),
            hour_prices: Default::default(),
        }
    }

    /// Each edge that may be branched on, with what the estimate beside it leaves off the bill of `metered`.
    pub fn edges(&self, metered: &Metered) -> Vec<(Edge, f64)> {
        let (rates, mut edges) = (&*self.site.rates, Vec::new());
        for (charge, (own, estimate)) in rates.demand.iter().zip(&self.demand).enumerate() {
            let (Some((prices, lump)), span) = (estimate, self.reach.billed_kw[charge]) else { continue };
            let billed_kw = metered.billed_kw[charge];
            let inside =
                own.tiers.iter().map(|tier| tier.up_to_kw).filter(|&kw| span.least < kw && kw < span.most);
            let nearest = inside.min_by(|a, b| (a - billed_kw).abs().total_cmp(&(b - billed_kw).abs()));
            let left_off = own.cost(billed_kw) - prices.cost(billed_kw) - lump;
            edges.extend(nearest.map(|kw| (Edge::Demand { charge, kw }, left_off)));
        }
        for (month, own) in rates.months.iter().enumerate() {
            if let Some((estimate, area)) = self.energy[month].as_ref().zip(self.area(month)) {
                let usage = &metered.billed[month];
                let left_off = own.energy_cost(&usage.by_period_kwh, usage.billed_kw) - estimate.at(usage);
                edges.extend(area.nearest_edge(usage).map(|edge| (Edge::Energy { month, edge }, left_off)));
            }
            if let Some((estimate, area)) = self.exports[month].as_ref().zip(self.export_area(month)) {
                let usage = &metered.exported[month];
                let left_off =
                    -own.export_tier_credit(&usage.by_period_kwh, usage.billed_kw) - estimate.at(usage);
                edges.extend(area.nearest_edge(usage).map(|edge| (Edge::Export { month, edge }, left_off)));
            }
        }
        edges
    }

    fn narrow_demand(&mut self) -> Option<()> {
        for &Branch { edge, is_above } in &self.branches {
            if let Edge::Demand { charge, kw } = edge {
                let span = &mut self.reach.billed_kw[charge];
                match is_above {
                    true => span.least = span.least.max(kw),
                    false => span.most = span.most.min(kw),
                }
            }
        }
        self.reach.billed_kw.iter().all(|span| span.least <= span.most).then_some(())
    }

    fn demand_prices(&self, charge: usize) -> DemandPrices {
        let estimated = self.demand[charge].as_ref().map(|(prices, _)| prices.clone());
        estimated.or_else(|| convex_demand(&self.site.rates.demand[charge])).unwrap_or_default()
    }

    fn area(&self, month: usize) -> Option<Area<'_>> {
        let sides = self.sides(|edge| match edge {
            Edge::Energy { month: own, edge } if own == month => Some(edge),
            _ => None,
        });
        Area::new(
            &self.site.rates.months[month].energy,
            &self.reach.billed[month],
            self.tier_kw(month),
            &sides,
        )
    }

    fn export_area(&self, month: usize) -> Option<Area<'_>> {
        let sides = self.sides(|edge| match edge {
            Edge::Export { month: own, edge } if own == month => Some(edge),
            _ => None,
        });
        Area::new(&self.export_costs[month], &self.reach.exported[month], self.tier_kw(month), &sides)
    }

    fn sides(&self, pick: impl Fn(Edge) -> Option<EnergyTier>) -> Vec<Side> {
        let side = |&Branch { edge, is_above }: &Branch| Some(Side { edge: pick(edge)?, is_above });
        self.branches.iter().filter_map(side).collect()
    }

    fn tier_kw(&self, month: usize) -> Span {
        let charge = self.site.rates.months[month].tier_demand;
        charge.map_or(Span::default(), |charge| self.reach.billed_kw[charge])
    }
}

/// The hull of the charge over `span`, and what it comes to at no demand.
fn demand_estimate(charge: &DemandCharge, span: Span) -> (DemandPrices, f64) {
    let demands_kw = [0.0].into_iter().chain(charge.tiers.iter().map(|tier| tier.up_to_kw));
    let mut hull: Vec<Corner> =
        demands_kw.map(|kw| span.nearest(kw)).map(|kw| Corner { gain: kw, cost: charge.cost(kw) }).collect();
    lower_hull(&mut hull);
    let (per_kw, rises) = slope_and_rises(&hull, charge.dearest_per_kw());
    (DemandPrices { per_kw, rises }, hull[0].cost - per_kw * hull[0].gain)
}
