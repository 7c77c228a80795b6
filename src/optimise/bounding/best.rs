//! The answer that the regions are measured against.

use super::node::Node;
use super::region::{ByMonths, Region};
use super::relaxed::Relaxed;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::Lifetime;
use crate::optimise::formulation::BillFloors;
use crate::optimise::limits::Limits;
use crate::optimise::settings::bounding::CLOSE_SHARE;

pub struct Best {
    pub found: Lifetime,
    pub npv: f64,
    /// Its size alone.
    pub node: Node,
    /// A bound this near is a proof, and one this near is as good as a buyer needs.
    pub tolerance: f64,
    pub close: f64,
    /// Or this near, where no split can bring it so close.
    pub settled_gap: f64,
}

impl Best {
    /// Its region takes the prices of hours and of fuel from `priced`.
    pub fn new(bases: &[Basis], found: Lifetime, priced: &Region) -> Self {
        let (site, size) = (bases[0].site, found.size());
        let battery = Size { added_solar_kw: 0.0, added_wind_kw: 0.0, ..size };
        let price = battery.cost_at(site.unit_prices()) + size.installation_cost(&site.scenario);
        let (npv, tolerance, relaxed) =
            (found.npv(bases), found.npv_tolerance(bases), Relaxed::like(&found, bases));
        let region = Region {
            limits: found.years[0].formulation.limits.fixed_at(size),
            branches: Vec::new(),
            by_months: ByMonths::Searched,
            is_lifted: false,
            uncapped: Default::default(),
            floors: relaxed.meets_floor.then_some(BillFloors::ROUGH),
            hour_prices: priced.hour_prices.clone(),
            tank_prices: priced.tank_prices.clone(),
            penalty_times: found
                .years
                .iter()
                .map(|year| year.formulation.penalty_times())
                .fold(1.0, f64::max),
        };
        let node = Node::unsolved(region, f64::INFINITY, relaxed);
        let close = tolerance.max(CLOSE_SHARE * (price + npv.abs()));
        Self { found, npv, node, tolerance, close, settled_gap: close }
    }

    /// A region that is yet to be solved, and starts from this answer.
    pub fn root(&self, limits: Limits, npv_bound: f64) -> Node {
        let region = Region { limits, by_months: ByMonths::Untried, ..self.node.region.clone() };
        Node::unsolved(region, npv_bound, self.node.relaxed.clone())
    }

    pub fn size(&self) -> Size {
        self.found.size()
    }

    /// Whether `rival` is worth clearly more.
    pub fn is_beaten_by(&self, rival: &Lifetime, bases: &[Basis]) -> bool {
        rival.npv(bases) > self.npv + self.tolerance
    }
}
