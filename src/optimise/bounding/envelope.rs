//! One month's tariff in a convex form that never overstates the bill of any schedule within reach.

use std::ops::Range;
use std::rc::Rc;

use super::area::Area;
use super::edges::{Branch, Edge, LeftOff, energy_edge, narrowed};
use super::estimate::{Estimate, Side, Usage};
use super::metered::{Metered, charges};
use super::mixes::Share;
use super::raised_peaks;
use super::reach::Reach;
use super::span::Span;
use super::tiers::{Terms, slope_and_rises};
use crate::model::tariff::Rates;
use crate::model::tariff::rates::{DemandCharge, EnergyPeriod, EnergyTier};
use crate::optimise::formulation::{
    ChargesRange, DemandPrices, Linearisation, Lumps, convex_demand, convex_energy, has_convex_tiers,
};
use crate::optimise::settings::bounding::{ON_EDGE, SPLITS_BETWEEN_SHARES};
use crate::optimise::subproblem::{Corner, lower_hull};

/// What the month is solved as part of.
#[derive(Clone, Copy)]
pub enum Setting {
    /// A kW may then cost less than nothing only where its cap has a top.
    InYear {
        has_floors: bool,
    },
    Alone,
}

#[derive(Clone)]
pub struct Envelope<'a> {
    rates: &'a Rates,
    month: usize,
    reach: Rc<Reach>,
    branches: Vec<Branch>,
    setting: Setting,
    /// Where it was made to be tight.
    centre: Metered,
    /// The export tiers, with what they earn as a cost.
    export_costs: Vec<EnergyPeriod>,
    /// For each of its demand charges: what it may bill, its prices, and what they leave out.
    pub billed_kw: Vec<Span>,
    demand: Vec<(DemandPrices, f64)>,
    /// Each of these is `None` where the tariff is convex as it stands.
    energy: Option<Estimate>,
    exports: Option<Estimate>,
    /// False for a [tangent](Self::tangent).
    pub is_a_bound: bool,
}

impl<'a> Envelope<'a> {
    /// It is made to be tight at `near`. `None` where no schedule within reach is on all the `branches`.
    pub fn new(
        rates: &'a Rates,
        month: usize,
        reach: Rc<Reach>,
        branches: Vec<Branch>,
        near: &Metered,
        setting: Setting,
    ) -> Option<Self> {
        let own = &rates.months[month];
        let mut export_costs = own.export_tiers.clone();
        for tier in export_costs.iter_mut().flat_map(|period| &mut period.tiers) {
            tier.price_per_kwh = -tier.price_per_kwh;
        }
        let billed_kw = narrowed(&reach.billed_kw[charges(rates, month)], &branches)?;
        let estimate = |(charge, &span)| match convex_demand(charge) {
            Some(prices) => (prices, 0.0),
            None => demand_estimate(charge, span),
        };
        let demand = rates.demand[charges(rates, month)].iter().zip(&billed_kw).map(estimate).collect();
        let mut envelope = Self {
            rates,
            month,
            reach,
            branches,
            setting,
            centre: near.clone(),
            export_costs,
            billed_kw,
            demand,
            energy: None,
            exports: None,
            is_a_bound: true,
        };
        if convex_energy(rates, month).is_none() {
            envelope.energy = Some(envelope.energy_estimate(near)?);
        }
        if !own.export_tiers.is_empty() {
            envelope.exports = Some(envelope.export_area()?.estimate(&near.exported, Terms::default()));
        }
        envelope.suit_the_sweep(near);
        Some(envelope)
    }

    /// The same with the periods' own marginal prices at `near`, which is no bound. `None` where they step alike.
    pub fn tangent(&self, near: &Metered) -> Option<Self> {
        self.share_edge(near)?;
        let mut tangent = Self { is_a_bound: false, ..self.clone() };
        tangent.energy = tangent.energy_estimate(near);
        tangent.suit_the_sweep(near);
        Some(tangent)
    }

    fn energy_estimate(&self, near: &Metered) -> Option<Estimate> {
        let terms = Terms {
            per_kw: self.allowed_per_kw(),
            may_follow_demand: self.may_follow_demand(),
            shares: &self.shares(),
            is_tangent: !self.is_a_bound,
        };
        Some(self.area()?.estimate(&near.billed, terms))
    }

    /// The sweep has no tiers on exports. Under net metering, it decides by the first tier's price whether a step
    /// may export.
    fn suit_the_sweep(&mut self, near: &Metered) {
        self.exports.iter_mut().for_each(|estimate| estimate.drop_tiers(&near.exported));
        let Some(estimate) = self.energy.as_mut().filter(|_| self.rates.nets_exports()) else { return };
        let mut steps = self.rates.calendar.month_steps(self.month);
        if steps
            .any(|step| self.rates.import_price_per_kwh(step, |period| estimate.prices.per_kwh[period]) < 0.0)
        {
            estimate.drop_tiers(&near.billed);
        }
    }

    /// The part of it that is on one more branch, if there is any. It is made to be tight at `near`, unless only
    /// its centre so far is on that side.
    pub fn within(&self, branch: Branch, near: &Metered, setting: Setting) -> Option<Self> {
        let is_outside = |metered: &Metered| branch.edge.is_passed_by(metered) == Some(!branch.is_above);
        let near = if is_outside(near) && !is_outside(&self.centre) { &self.centre } else { near };
        let branches = [&self.branches[..], &[branch]].concat();
        Self::new(self.rates, self.month, self.reach.clone(), branches, near, setting)
    }

    /// Of its straight branches in kWh bought, that which `metered` is furthest outside.
    pub fn side_left(&self, metered: &Metered) -> Option<Side> {
        let outside_kwh = |side: &Side| metered.billed.kwh_outside(*side);
        let left = self
            .sides(energy_edge)
            .into_iter()
            .filter(|side| side.is_straight() && outside_kwh(side) > ON_EDGE * metered.billed.kwh().abs());
        left.max_by(|a, b| outside_kwh(a).total_cmp(&outside_kwh(b)))
    }

    /// The most by which two of the month's tiers differ in price.
    pub fn spread_per_kwh(&self) -> f64 {
        let tiers = self.rates.months[self.month].energy.iter().flat_map(|period| &period.tiers);
        let Span { least, most } = Span::of(tiers.map(|tier| tier.price_per_kwh));
        most - least
    }

    /// The same, charging `per_kwh` for leaving that `side`.
    pub fn fenced(&self, side: Side, per_kwh: f64, near: &Metered) -> Self {
        let mut fenced = self.clone();
        fenced.energy.iter_mut().for_each(|estimate| estimate.charge_for_leaving(side, per_kwh));
        fenced.suit_the_sweep(near);
        fenced
    }

    /// The tariff of a year of them.
    pub fn tariff(months: &[Self]) -> Linearisation {
        let (rates, count) = (months[0].rates, months.len());
        let mut tariff = Linearisation {
            months: vec![Default::default(); count],
            export_rises_per_kwh: vec![Vec::new(); count],
            demand: vec![Default::default(); rates.demand.len()],
            lumps: vec![Lumps::default(); count],
            exporting: Vec::new(),
            reach: months[0].reach.steps.as_slice().into(),
            import_weight: 1.0,
            raised: Vec::new(),
            energy_charges: months.iter().filter_map(Self::charges_range).collect(),
            allowances_kw: Vec::new(),
            has_exact_tiers: has_convex_tiers(rates),
            hour_prices: Default::default(),
        };
        months.iter().for_each(|month| month.put_in(&mut tariff));
        tariff
    }

    /// Makes this the month's part of `tariff`.
    pub fn put_in(&self, tariff: &mut Linearisation) {
        let (month, mut lumps) = (self.month, Lumps::default());
        for (charge, (prices, lump)) in self.charges().zip(&self.demand) {
            tariff.demand[charge] = prices.clone();
            lumps.demand += lump;
        }
        if let Some(Estimate { prices, per_kw, lump, .. }) = &self.energy {
            (tariff.months[month], lumps.energy) = (prices.clone(), *lump);
            self.rates.months[month]
                .tier_demand
                .into_iter()
                .for_each(|charge| tariff.demand[charge].per_kw += per_kw);
        } else {
            tariff.months[month] = convex_energy(self.rates, month).unwrap_or_default();
        }
        if let Some(Estimate { prices, lump, .. }) = &self.exports {
            tariff.export_rises_per_kwh[month] = prices.per_kwh.iter().map(|cost| -cost).collect();
            lumps.exports = *lump;
        }
        tariff.lumps[month] = lumps;
    }

    pub fn reach(&self) -> &Reach {
        &self.reach
    }

    /// The places of its demand charges among the year's.
    pub fn charges(&self) -> Range<usize> {
        charges(self.rates, self.month)
    }

    /// What each estimate leaves off the bill of `metered`.
    pub fn left_off(&self, metered: &Metered) -> Vec<LeftOff> {
        let (own, mut parts) = (&self.rates.months[self.month], Vec::new());
        let tiered = self.rates.demand[self.charges()].iter().enumerate();
        for (charge, tiers) in tiered.filter(|(_, tiers)| convex_demand(tiers).is_none()) {
            let ((prices, lump), span, billed_kw) =
                (&self.demand[charge], self.billed_kw[charge], metered.billed_kw[charge]);
            let inside =
                tiers.tiers.iter().map(|tier| tier.up_to_kw).filter(|&kw| span.least < kw && kw < span.most);
            let nearest = inside.min_by(|a, b| (a - billed_kw).abs().total_cmp(&(b - billed_kw).abs()));
            let (amount, edge) = (
                tiers.cost(billed_kw) - prices.cost(billed_kw) - lump,
                nearest.map(|kw| Edge::Demand { charge, kw }),
            );
            parts.push(LeftOff { amount, edge, is_at_a_tier: edge.is_some() });
        }
        let part = |area: &Area, usage: &Usage, centre: &Usage, amount: f64, kind: fn(EnergyTier) -> Edge| {
            let at_a_tier = area.nearest_edge(usage);
            let edge = at_a_tier.or_else(|| area.edge_toward(usage, centre)).map(kind);
            LeftOff { amount, edge, is_at_a_tier: at_a_tier.is_some() }
        };
        if let Some((estimate, area)) = self.energy.as_ref().zip(self.area()) {
            let (usage, centre) = (&metered.billed, &self.centre.billed);
            let mut amount = own.energy_cost(&usage.by_period_kwh, usage.billed_kw) - estimate.at(usage);
            if let Some((period, by_mixes)) = area.left_by_mixes(estimate, usage) {
                let is_share_due =
                    SPLITS_BETWEEN_SHARES * self.shares().len() <= self.sides(energy_edge).len();
                let by_kwh = area.edge_toward(usage, centre).filter(|_| !is_share_due).map(Edge::Energy);
                let edge = by_kwh.or(Some(Edge::Share(Share::of(period, usage))));
                parts.push(LeftOff { amount: by_mixes, edge, is_at_a_tier: false });
                amount -= by_mixes;
            }
            parts.push(part(&area, usage, centre, amount, Edge::Energy));
        }
        if let Some((estimate, area)) = self.exports.as_ref().zip(self.export_area()) {
            let usage = &metered.exported;
            let credit = own.export_tier_credit(&usage.by_period_kwh, usage.billed_kw);
            parts.push(part(&area, usage, &self.centre.exported, -credit - estimate.at(usage), Edge::Export));
        }
        parts
    }

    /// What the chord under the month's top-up leaves off it.
    pub fn top_up_left_off(&self, metered: &Metered) -> Option<LeftOff> {
        let range = self.charges_range().filter(|range| range.least < 0.0 && 0.0 < range.most)?;
        let (own, demand) = (&self.rates.months[self.month], self.rates.demand[self.charges()].iter());
        let demand: f64 = demand.zip(&metered.billed_kw).map(|(charge, &kw)| charge.cost(kw)).sum();
        let ((slope, at_zero), charges) = (range.chord(), metered.energy_charges);
        let top_up = |paid: f64| (own.minimum - own.fixed - demand - paid).max(0.0);
        let amount = top_up(charges.max(0.0)) - top_up(at_zero + slope * charges);
        (amount > 0.0).then_some(LeftOff { amount, edge: Some(Edge::Credit), is_at_a_tier: true })
    }

    /// `None` unless a month may be topped up while it earns credit.
    pub fn charges_range(&self) -> Option<ChargesRange> {
        let Span { least, most } = *self.reach.energy_charges.get(self.month)?;
        Some(match self.branches.iter().find(|branch| matches!(branch.edge, Edge::Credit)) {
            Some(branch) if branch.is_above => ChargesRange::NO_CREDIT,
            Some(_) => ChargesRange::CREDIT,
            None => ChargesRange { least, most },
        })
    }

    /// The share that `metered` has of the period whose mix leaves most off. `None` where the periods step alike.
    pub fn share_edge(&self, metered: &Metered) -> Option<Edge> {
        let (period, _) = self.area()?.left_by_mixes(self.energy.as_ref()?, &metered.billed)?;
        Some(Edge::Share(Share::of(period, &metered.billed)))
    }

    /// A tier's edge that is within reach, and across which its prices near `metered` are not the tariff's.
    pub fn false_edge(&self, metered: &Metered) -> Option<Edge> {
        let is_followed = |edge: EnergyTier| {
            let has_tiers = self.energy.as_ref().is_some_and(|own| !own.prices.tiers.is_empty());
            let can_follow =
                edge.up_to_kwh_per_kw == 0.0 || (edge.up_to_kwh == 0.0 && self.may_follow_demand());
            has_tiers && can_follow && self.area().is_some_and(|area| area.rises_at(edge, &metered.billed))
        };
        let edges = self.left_off(metered).into_iter().filter(|part| part.is_at_a_tier);
        edges.filter_map(|part| part.edge).find(|&edge| !energy_edge(edge).is_some_and(is_followed))
    }

    /// What the estimate may add to each billed kW.
    fn allowed_per_kw(&self) -> Span {
        let Some(charge) = self.tier_charge() else { return Span::default() };
        let any = Span { least: f64::NEG_INFINITY, most: f64::INFINITY };
        match self.setting {
            Setting::Alone => any,
            // Credit pays only for energy, so under its floor no part of that may pass for demand.
            Setting::InYear { has_floors: true } if self.rates.nets_exports() => Span::default(),
            Setting::InYear { .. } if raised_peaks::is_chosen(self.rates, self.month) => any,
            Setting::InYear { .. } => Span { least: -self.demand[charge].0.per_kw, ..any },
        }
    }

    /// Whether its tiers' edges may move with the month's cap.
    fn may_follow_demand(&self) -> bool {
        raised_peaks::is_chosen(self.rates, self.month) && self.allowed_per_kw() != Span::default()
    }

    fn shares(&self) -> Vec<(Share, bool)> {
        let share = |branch: &Branch| match branch.edge {
            Edge::Share(share) => Some((share, branch.is_above)),
            _ => None,
        };
        self.branches.iter().filter_map(share).collect()
    }

    fn area(&self) -> Option<Area<'_>> {
        let sides = self.sides(energy_edge);
        Area::new(
            &self.rates.months[self.month].energy,
            &self.reach.billed[self.month],
            self.tier_kw(),
            &sides,
        )
    }

    fn export_area(&self) -> Option<Area<'_>> {
        let sides = self.sides(|edge| if let Edge::Export(edge) = edge { Some(edge) } else { None });
        Area::new(&self.export_costs, &self.reach.exported[self.month], self.tier_kw(), &sides)
    }

    fn sides(&self, pick: fn(Edge) -> Option<EnergyTier>) -> Vec<Side> {
        let side = |&Branch { edge, is_above }: &Branch| Some(Side { edge: pick(edge)?, is_above });
        self.branches.iter().filter_map(side).collect()
    }

    /// That of its charges whose demand moves the tiers' edges.
    fn tier_charge(&self) -> Option<usize> {
        self.rates.months[self.month].tier_demand.map(|charge| charge - self.charges().start)
    }

    fn tier_kw(&self) -> Span {
        self.tier_charge().map_or(Span::default(), |charge| self.billed_kw[charge])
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
