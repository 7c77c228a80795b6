//! A convex under-estimate of one month's tiered energy charges, over the kWh and the demand that it can reach.
//!
//! With `X` the month's kWh and `D` its billed demand, each period pays a mean price `a[p](X, D)`. Let `e[p]` be what
//! that is above the price `a` of the busiest period. For any shares `w`, and any `e0`,
//!
//! ```text
//! charges = X x a  +  sum of kwh[p] x e[p]
//!         = X x (a + sum of w[p] x (e[p] - e0[p]))  +  sum of kwh[p] x e0[p]  +  sum of (kwh[p] - w[p] x X) x (e[p] - e0[p])
//! ```
//!
//! The first term is linear between the tiers' edges, so the hull of its corners lies below it. The second is linear.
//! The third is left out. It is no less than zero if `w` and `e0` are both the least that can be reached, or both the
//! most, which is McCormick's relaxation; and it is nothing if all periods' tiers step alike. A tier that the month
//! cannot reach makes no corner.

use super::estimate::{Estimate, Side, Usage};
use super::span::{Energy, Span};
use crate::base::sorting::sort_by;
use crate::model::tariff::rates::{EnergyPeriod, EnergyTier, tiered_sum};
use crate::optimise::formulation::{EnergyPrices, slopes};
use crate::optimise::settings::bounding::{ON_EDGE, SAME_SLOPE, SLIVER_SHARE};
use crate::optimise::subproblem::{Corner, Tier, lower_hull};

/// The uses that a month can reach, by the corners between which its charges are linear.
pub struct Area<'a> {
    periods: &'a [EnergyPeriod],
    energy: &'a Energy,
    billed_kw: Span,
    /// (kWh, kW), in rising kWh.
    corners: Vec<(f64, f64)>,
}

impl<'a> Area<'a> {
    /// `None` where no use is on all the `sides`.
    pub fn new(
        periods: &'a [EnergyPeriod],
        energy: &'a Energy,
        billed_kw: Span,
        sides: &[Side],
    ) -> Option<Self> {
        let (total, mut edges) = (energy.total_kwh, edges(periods));
        edges.extend(sides.iter().map(|side| side.edge));
        let level_kwh =
            || [total.least, total.most, 0.0].into_iter().chain(edges.iter().map(|edge| edge.up_to_kwh));
        let mut demands_kw = vec![billed_kw.least, billed_kw.most];
        for edge in edges.iter().filter(|edge| edge.up_to_kwh_per_kw > 0.0) {
            demands_kw.extend(level_kwh().map(|kwh| billed_kw.nearest(kwh / edge.up_to_kwh_per_kw)));
        }
        let mut corners = Vec::new();
        for kw in demands_kw {
            for kwh in level_kwh().chain(edges.iter().map(|edge| edge.edge_kwh(kw))) {
                let corner = (total.nearest(kwh), kw);
                let is_inside = |side: &Side| place(side.edge, corner) != Some(!side.is_above);
                if sides.iter().all(is_inside) && !corners.contains(&corner) {
                    corners.push(corner);
                }
            }
        }
        sort_by(&mut corners, |a, b| a.0.total_cmp(&b.0));
        (!corners.is_empty()).then_some(Self { periods, energy, billed_kw, corners })
    }

    /// Of the edges that the month may end on either side of, that nearest to `usage`.
    pub fn nearest_edge(&self, usage: &Usage) -> Option<EnergyTier> {
        let distance = |edge: &EnergyTier| (edge.edge_kwh(usage.billed_kw) - usage.kwh()).abs();
        let crossing = edges(self.periods).into_iter().filter(|&edge| self.is_crossed_by(edge));
        crossing.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// A line along which each period's mean price holds still, so that McCormick's relaxation on either side can be
    /// exact there. It goes through `usage` or, if that would cut off only a sliver, halfway to it from `centre`.
    pub fn edge_toward(&self, usage: &Usage, centre: &Usage) -> Option<EnergyTier> {
        let goes_by_demand =
            self.billed_kw.least > 0.0 && edges(self.periods).iter().any(|edge| edge.up_to_kwh_per_kw > 0.0);
        let along =
            |(kwh, kw): (f64, f64)| if goes_by_demand { kwh / self.billed_kw.nearest(kw) } else { kwh };
        let span = Span::of(self.corners.iter().copied().map(along));
        let [own, centre] = [usage, centre].map(|usage| span.nearest(along((usage.kwh(), usage.billed_kw))));
        let is_sliver = (own - span.least).min(span.most - own) <= SLIVER_SHARE * (own - centre).abs();
        let at = if is_sliver { 0.5 * (own + centre) } else { own };
        let (up_to_kwh, up_to_kwh_per_kw) = if goes_by_demand { (0.0, at) } else { (at, 0.0) };
        Some(EnergyTier { up_to_kwh, up_to_kwh_per_kw, price_per_kwh: 0.0 })
            .filter(|&line| at > 0.0 && self.is_crossed_by(line))
    }

    fn is_crossed_by(&self, edge: EnergyTier) -> bool {
        [true, false]
            .into_iter()
            .all(|side| self.corners.iter().any(|&corner| place(edge, corner) == Some(side)))
    }

    /// Of several estimates, that which is highest at `near`. What it adds to each billed kW is within `per_kw`.
    pub fn estimate(&self, near: &Usage, per_kw: Span) -> Estimate {
        let reached_kwh = Span { least: self.corners[0].0, most: self.corners[self.corners.len() - 1].0 };
        let centre = (reached_kwh.nearest(near.kwh()), self.billed_kw.nearest(near.billed_kw));
        let kwh = &near.by_period_kwh;
        let busiest = (0..kwh.len()).max_by(|&a, &b| kwh[a].abs().total_cmp(&kwh[b].abs())).unwrap_or(0);
        let mix = |period| self.mix(period, busiest, reached_kwh, kwh[period], centre);
        let mixes: Vec<Mix> = (0..self.periods.len()).map(mix).collect();
        let cost = |(kwh, kw): (f64, f64)| {
            let price = price_at(&self.periods[busiest], (kwh, kw));
            let periods = self.periods.iter().zip(&mixes);
            let others =
                periods.map(|(period, mix)| mix.share * (price_at(period, (kwh, kw)) - price - mix.per_kwh));
            kwh * (price + others.sum::<f64>())
        };

        let hull_for = |per_kw: f64| {
            let point = |&(kwh, kw): &(f64, f64)| Corner { gain: kwh, cost: cost((kwh, kw)) - per_kw * kw };
            let mut hull: Vec<Corner> = self.corners.iter().map(point).collect();
            lower_hull(&mut hull);
            let (first_per_kwh, rises) = slope_and_rises(&hull, price_at(&self.periods[busiest], centre));
            let tier = |(above_kwh, surcharge_per_kwh)| Tier { above_kwh, surcharge_per_kwh };
            let prices = EnergyPrices {
                per_kwh: mixes.iter().map(|mix| first_per_kwh + mix.per_kwh).collect(),
                tiers: rises.into_iter().map(tier).collect(),
            };
            let lump =
                hull[0].cost - first_per_kwh * hull[0].gain + mixes.iter().map(|mix| mix.lump).sum::<f64>();
            Estimate { prices, per_kw, lump }
        };

        let mut judged_at = Usage { by_period_kwh: kwh.clone(), billed_kw: centre.1 };
        judged_at.by_period_kwh[busiest] += centre.0 - near.kwh();
        let (mut best, Span { least: least_kw, most: most_kw }) = (hull_for(0.0), self.billed_kw);
        for kwh in [centre.0, reached_kwh.least, reached_kwh.most] {
            for (from_kw, to_kw) in [(least_kw, most_kw), (least_kw, centre.1), (centre.1, most_kw)] {
                let per_kw = per_kw.nearest((cost((kwh, to_kw)) - cost((kwh, from_kw))) / (to_kw - from_kw));
                if from_kw < to_kw && per_kw != 0.0 {
                    let rival = hull_for(per_kw);
                    best = if rival.at(&judged_at) > best.at(&judged_at) { rival } else { best };
                }
            }
        }
        let choices = [self.with_no_false_gains(best, centre, kwh), self.at_least_prices()];
        choices
            .into_iter()
            .reduce(|one, other| if other.at(&judged_at) > one.at(&judged_at) { other } else { one })
            .unwrap_or_default()
    }

    /// A price that only the estimate puts below zero would pay the relaxation to waste energy, so it is raised.
    fn with_no_false_gains(&self, mut estimate: Estimate, centre: (f64, f64), near_kwh: &[f64]) -> Estimate {
        let charges = |kwh: &[f64]| tiered_sum(self.periods, kwh, centre.1);
        let periods = estimate.prices.per_kwh.iter_mut().zip(&self.energy.by_period_kwh);
        for ((per_kwh, reach), true_per_kwh) in periods.zip(slopes(near_kwh, charges)) {
            if *per_kwh < 0.0 && true_per_kwh >= 0.0 {
                estimate.lump += std::mem::take(per_kwh) * reach.most;
            }
        }
        estimate
    }

    /// Each period at the lowest mean price that it can pay.
    fn at_least_prices(&self) -> Estimate {
        let (mut per_kwh, mut lump) = (Vec::new(), 0.0);
        for (period, own) in self.periods.iter().zip(&self.energy.by_period_kwh) {
            let prices = Span::of(self.corners.iter().map(|&corner| price_at(period, corner)));
            per_kwh.push(prices.least);
            lump += own.least.min(0.0) * (prices.most - prices.least);
        }
        Estimate { prices: EnergyPrices { per_kwh, tiers: Vec::new() }, per_kw: 0.0, lump }
    }

    /// Of McCormick's two forms, that which leaves out less where the period has `near_kwh` at `centre`.
    fn mix(&self, period: usize, busiest: usize, total: Span, near_kwh: f64, centre: (f64, f64)) -> Mix {
        let above =
            |corner| price_at(&self.periods[period], corner) - price_at(&self.periods[busiest], corner);
        let Span { least: least_per_kwh, most: most_per_kwh } =
            Span::of(self.corners.iter().map(|&corner| above(corner)));
        let spread_per_kwh = most_per_kwh - least_per_kwh;
        if spread_per_kwh <= SAME_SLOPE * price_at(&self.periods[busiest], centre).abs() {
            return Mix { share: 0.0, per_kwh: least_per_kwh, lump: 0.0 };
        }

        let own = self.energy.by_period_kwh[period];
        let mut others = Span::default();
        for (_, span) in self.energy.by_period_kwh.iter().enumerate().filter(|&(other, _)| other != period) {
            others.add(span.least, span.most);
        }
        let share_of = |kwh: f64, others_kwh: f64, otherwise: f64| {
            let whole_kwh = total.nearest(kwh + others_kwh);
            if whole_kwh > 0.0 { (kwh / whole_kwh).clamp(0.0, 1.0) } else { otherwise }
        };
        // The least and the most of `kwh[p] - share x X`.
        let beyond_kwh = |share: f64| Span {
            least: (own.least - share * total.most).max((1.0 - share) * own.least - share * others.most),
            most: (own.most - share * total.least).min((1.0 - share) * own.most - share * others.least),
        };
        let least_share = share_of(own.least, others.most, 0.0);
        let most_share = share_of(own.most, others.least, 1.0);
        let lumps = [beyond_kwh(least_share).least.min(0.0), -beyond_kwh(most_share).most.max(0.0)];
        let low = Mix { share: least_share, per_kwh: least_per_kwh, lump: lumps[0] * spread_per_kwh };
        let high = Mix { share: most_share, per_kwh: most_per_kwh, lump: lumps[1] * spread_per_kwh };
        let left_out =
            |mix: &Mix| (near_kwh - mix.share * centre.0) * (above(centre) - mix.per_kwh) - mix.lump;
        if left_out(&low) <= left_out(&high) { low } else { high }
    }
}

/// A period's `w` and `e0`. Under net metering its share may have no limit, and `lump` is the least that the
/// third term can then be.
struct Mix {
    share: f64,
    per_kwh: f64,
    lump: f64,
}

/// A convex `hull` as its first slope, and where that rises and by how much. One point takes `otherwise`.
pub fn slope_and_rises(hull: &[Corner], otherwise: f64) -> (f64, Vec<(f64, f64)>) {
    let first = hull.get(1).map_or(otherwise, |&next| hull[0].slope_to(next));
    let (mut reached, mut rises) = (first, Vec::new());
    for piece in hull.windows(2) {
        let slope = piece[0].slope_to(piece[1]);
        // To leave out a rise only lowers the estimate.
        if slope - reached > SAME_SLOPE * slope.abs() {
            rises.push((piece[0].gain, slope - std::mem::replace(&mut reached, slope)));
        }
    }
    (first, rises)
}

fn price_at(period: &EnergyPeriod, (kwh, kw): (f64, f64)) -> f64 {
    period.tier_shares(kwh, kw).map(|(share, price)| share * price).sum()
}

/// Each distinct edge, as a tier with no price.
fn edges(periods: &[EnergyPeriod]) -> Vec<EnergyTier> {
    let mut edges = Vec::new();
    for tier in periods.iter().flat_map(|period| &period.tiers).filter(|tier| tier.up_to_kwh.is_finite()) {
        let edge = EnergyTier { price_per_kwh: 0.0, ..*tier };
        edges.extend((!edges.contains(&edge)).then_some(edge));
    }
    edges
}

/// Whether the corner is above `edge`; `None` if it is on it.
pub fn place(edge: EnergyTier, (kwh, kw): (f64, f64)) -> Option<bool> {
    let edge_kwh = edge.edge_kwh(kw);
    ((kwh - edge_kwh).abs() > ON_EDGE * edge_kwh).then_some(kwh > edge_kwh)
}
