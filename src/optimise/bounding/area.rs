//! The kWh and the billed demand that a month can reach, and the lines that cross them.

use super::estimate::Side;
use super::span::{Energy, Span};
use super::usage::Usage;
use crate::base::sorting::sort_by;
use crate::model::tariff::rates::{EnergyPeriod, EnergyTier, tiered_sum};
use crate::optimise::settings::bounding::{
    ACROSS_EDGE, LEAST_DEMAND_PART, LEAST_DEMAND_WIDTH, LEAST_KWH_PART, ON_EDGE, ON_END_SHARE, SLIVER_SHARE,
};

/// The uses that a month can reach, by the corners between which its charges are linear.
pub struct Area {
    pub periods: Vec<EnergyPeriod>,
    pub energy: Energy,
    pub billed_kw: Span,
    /// (kWh, kW), in rising kWh.
    pub corners: Vec<(f64, f64)>,
}

impl Area {
    /// `None` where no use is on all the `sides`.
    pub fn new(periods: Vec<EnergyPeriod>, energy: Energy, billed_kw: Span, sides: &[Side]) -> Option<Self> {
        let (total, mut edges) = (energy.total_kwh, edges(&periods));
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
        self.crossing_edges().min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The tiers' edges that the month may end on either side of.
    pub fn crossing_edges(&self) -> impl Iterator<Item = EnergyTier> {
        edges(&self.periods).into_iter().filter(|&edge| self.is_crossed_by(edge))
    }

    /// Whether a kWh costs more above `edge` than below it, for a month that is shared among its periods as `usage` is.
    pub fn rises_at(&self, edge: EnergyTier, usage: &Usage) -> bool {
        let billed_kw = self.billed_kw.nearest(usage.billed_kw);
        let charges = |times: f64| {
            let times = times * edge.edge_kwh(billed_kw) / usage.kwh();
            let kwh: Vec<f64> = usage.by_period_kwh.iter().map(|kwh| kwh * times).collect();
            tiered_sum(&self.periods, &kwh, billed_kw)
        };
        usage.kwh() > 0.0 && charges(1.0 - ACROSS_EDGE) + charges(1.0 + ACROSS_EDGE) > 2.0 * charges(1.0)
    }

    pub fn reached_kwh(&self) -> Span {
        Span { least: self.corners[0].0, most: self.corners[self.corners.len() - 1].0 }
    }

    /// A line along which each period's mean price holds still, so that McCormick's relaxation on either side can be
    /// exact there. It goes through `usage` or, if that would cut off only a sliver, halfway to it from `centre`.
    pub fn edge_toward(&self, usage: &Usage, centre: &Usage) -> Option<EnergyTier> {
        let goes_by_demand = self.billed_kw.least > 0.0 && self.has_an_edge_by_demand();
        let along =
            |(kwh, kw): (f64, f64)| if goes_by_demand { kwh / self.billed_kw.nearest(kw) } else { kwh };
        let span = Span::of(self.corners.iter().copied().map(along));
        let [own, centre] = [usage, centre].map(|usage| span.nearest(along((usage.kwh(), usage.billed_kw))));
        let is_sliver = (own - span.least).min(span.most - own) <= SLIVER_SHARE * (own - centre).abs();
        let is_on_end = span.inner(ON_END_SHARE).nearest(own) != own;
        let at = if is_sliver { 0.5 * (own + centre) } else { own };
        let at = if is_sliver || is_on_end { span.inner(LEAST_KWH_PART).nearest(at) } else { at };
        let (up_to_kwh, up_to_kwh_per_kw) = if goes_by_demand { (0.0, at) } else { (at, 0.0) };
        Some(EnergyTier { up_to_kwh, up_to_kwh_per_kw, price_per_kwh: 0.0 })
            .filter(|&line| at > 0.0 && self.is_crossed_by(line))
    }

    /// A billed demand to split at, where the tiers go by it, and either its range is wider than that of the kWh or
    /// `usage` `has_left_a_side`, so that splits on the kWh do not hold it.
    pub fn demand_toward(&self, usage: &Usage, has_left_a_side: bool) -> Option<f64> {
        let (kw, kwh) = (Span::of(self.corners.iter().map(|corner| corner.1)), self.reached_kwh());
        let is_wider = kw.most * kwh.least > kwh.most * kw.least;
        let has_room = kw.most - kw.least > LEAST_DEMAND_WIDTH * kw.most;
        (has_room && (has_left_a_side || is_wider) && self.has_an_edge_by_demand())
            .then(|| kw.inner(LEAST_DEMAND_PART).nearest(usage.billed_kw))
    }

    fn has_an_edge_by_demand(&self) -> bool {
        edges(&self.periods).iter().any(|edge| edge.up_to_kwh_per_kw > 0.0)
    }

    fn is_crossed_by(&self, edge: EnergyTier) -> bool {
        [true, false]
            .into_iter()
            .all(|side| self.corners.iter().any(|&corner| place(edge, corner) == Some(side)))
    }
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
