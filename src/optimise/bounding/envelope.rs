//! One month's tariff in a convex form that never overstates the bill of any schedule within reach.

use std::ops::Range;
use std::rc::Rc;

use super::edges::{Branch, Edge, LeftOff, narrowed};
use super::estimate::{Estimate, Side};
use super::metered::{Meter, Metered, charges};
use super::reach::Reach;
use super::span::Span;
use super::tiered_meter::TieredMeter;
use super::tiers::{Terms, slope_and_rises};
use crate::model::tariff::Rates;
use crate::model::tariff::rates::DemandCharge;
use crate::optimise::formulation::{
    ChargesRange, DemandPrices, Linearisation, Lumps, chosen_peak, convex_demand, convex_energy,
    has_convex_tiers,
};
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
    /// For each of its demand charges: what it may bill, its prices, and what they leave out.
    pub billed_kw: Vec<Span>,
    demand: Vec<(DemandPrices, f64)>,
    /// Those whose tiers are not convex as they stand.
    meters: Vec<TieredMeter>,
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
        let billed_kw = narrowed(&reach.billed_kw[charges(rates, month)], &branches)?;
        let estimate = |(charge, &span)| match convex_demand(charge) {
            Some(prices) => (prices, 0.0),
            None => demand_estimate(charge, span),
        };
        let demand = rates.demand[charges(rates, month)].iter().zip(&billed_kw).map(estimate).collect();
        let tier_kw =
            own.tier_demand.map_or(Span::default(), |charge| billed_kw[charge - charges(rates, month).start]);
        let bought = convex_energy(rates, month).is_none().then_some(Meter::Bought);
        let meters = bought.into_iter().chain((!own.export_tiers.is_empty()).then_some(Meter::Exported));
        let meters = meters.map(|meter| TieredMeter::new(meter, own, (&reach, month), tier_kw, &branches));
        let meters = meters.collect::<Option<_>>()?;
        let centre = near.clone();
        Some(
            Self {
                rates,
                month,
                reach,
                branches,
                setting,
                centre,
                billed_kw,
                demand,
                meters,
                is_a_bound: true,
            }
            .fitted(near),
        )
    }

    /// The same with the periods' own marginal prices at `near`, which is no bound. `None` where they step alike.
    pub fn tangent(&self, near: &Metered) -> Option<Self> {
        self.share_edge(near)?;
        Some(Self { is_a_bound: false, ..self.clone() }.fitted(near))
    }

    fn fitted(mut self, near: &Metered) -> Self {
        let mut added_per_kw = 0.0;
        for place in 0..self.meters.len() {
            let meter = self.meters[place].meter;
            let per_kw = self.allowed_per_kw(meter, added_per_kw);
            // The sweep has no tiers on exports.
            let may_follow_demand = meter == Meter::Bought
                && per_kw != Span::default()
                && chosen_peak(self.rates, self.month).is_some();
            self.meters[place]
                .fit(near, Terms { per_kw, may_follow_demand, shares: &[], is_tangent: !self.is_a_bound });
            added_per_kw += self.meters[place].estimate.per_kw;
        }
        self.suited_to_the_sweep(near)
    }

    /// Under net metering, it decides by the first tier's price whether a step may export.
    fn suited_to_the_sweep(mut self, near: &Metered) -> Self {
        let (rates, steps) = (self.rates, self.rates.calendar.month_steps(self.month));
        for TieredMeter { meter, estimate, .. } in &mut self.meters {
            let is_negative =
                |step| rates.import_price_per_kwh(step, |period| estimate.prices.per_kwh[period]) < 0.0;
            if *meter == Meter::Exported || (rates.nets_exports() && steps.clone().any(is_negative)) {
                estimate.drop_tiers(near.usage(*meter));
            }
        }
        self
    }

    /// The part of it that is on one more branch, if there is any. It is made to be tight at `near`, unless only
    /// its centre so far is on that side.
    pub fn within(&self, branch: Branch, near: &Metered, setting: Setting) -> Option<Self> {
        let is_outside = |metered: &Metered| branch.edge.is_passed_by(metered) == Some(!branch.is_above);
        let near = if is_outside(near) && !is_outside(&self.centre) { &self.centre } else { near };
        let branches = [&self.branches[..], &[branch]].concat();
        Self::new(self.rates, self.month, self.reach.clone(), branches, near, setting)
    }

    /// Of its straight branches in kWh, that which `metered` is furthest outside, with the most by which two tiers on
    /// those kWh differ in price.
    pub fn side_left(&self, metered: &Metered) -> Option<(Side, f64)> {
        let outside_kwh = |side: Side| metered.usage(side.meter).kwh_outside(side);
        let left = self
            .meters
            .iter()
            .flat_map(|own| own.sides_left(metered).map(|side| (side, own.spread_per_kwh())));
        left.max_by(|a, b| (a.1 * outside_kwh(a.0)).total_cmp(&(b.1 * outside_kwh(b.0))))
    }

    /// The same, charging `per_kwh` for leaving that `side`.
    pub fn fenced(&self, side: Side, per_kwh: f64, near: &Metered) -> Self {
        let mut fenced = self.clone();
        let own = fenced.meters.iter_mut().filter(|own| own.meter == side.meter);
        own.for_each(|own| own.estimate.charge_for_leaving(side, per_kwh));
        fenced.suited_to_the_sweep(near)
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
        tariff.months[month] = convex_energy(self.rates, month).unwrap_or_default();
        for own in &self.meters {
            let Estimate { prices, per_kw, lump, .. } = &own.estimate;
            if let Some(charge) = self.rates.months[month].tier_demand {
                tariff.demand[charge].per_kw += per_kw;
            }
            match own.meter {
                Meter::Bought => (tariff.months[month], lumps.energy) = (prices.clone(), *lump),
                Meter::Exported => {
                    tariff.export_rises_per_kwh[month] = prices.per_kwh.iter().map(|cost| -cost).collect();
                    lumps.exports = *lump;
                }
            }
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
        let mut parts = Vec::new();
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
        let tier_charge =
            self.rates.months[self.month].tier_demand.map(|charge| charge - self.charges().start);
        parts.extend(self.meters.iter().flat_map(|own| own.left_off(metered, &self.centre, tier_charge)));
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

    /// The share that `metered` has of a period whose tiers step unlike the others', if there is one.
    pub fn share_edge(&self, metered: &Metered) -> Option<Edge> {
        self.meters.iter().find_map(|own| own.share_edge(metered))
    }

    /// A tier's edge that is within reach, and across which its prices near `metered` are not the tariff's.
    pub fn false_edge(&self, metered: &Metered) -> Option<Edge> {
        let is_followed = |edge: Edge| {
            let Edge::Tier(meter, edge) = edge else { return false };
            self.meters.iter().any(|own| own.meter == meter && own.follows(edge, metered.usage(meter)))
        };
        let edges = self.left_off(metered).into_iter().filter(|part| part.is_at_a_tier);
        edges.filter_map(|part| part.edge).find(|&edge| !is_followed(edge))
    }

    /// What the estimate for `meter` may add to each billed kW, on top of what has been `added`.
    fn allowed_per_kw(&self, meter: Meter, added_per_kw: f64) -> Span {
        let Some(charge) = self.rates.months[self.month].tier_demand else { return Span::default() };
        let any = Span { least: f64::NEG_INFINITY, most: f64::INFINITY };
        // Credit pays only for energy, and what exports earn counts toward no minimum.
        let is_unlike_demand = self.rates.nets_exports() || meter == Meter::Exported;
        match self.setting {
            Setting::Alone => any,
            Setting::InYear { has_floors: true } if is_unlike_demand => Span::default(),
            Setting::InYear { .. } if chosen_peak(self.rates, self.month).is_some() => any,
            Setting::InYear { .. } => {
                Span { least: -self.demand[charge - self.charges().start].0.per_kw - added_per_kw, ..any }
            }
        }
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
