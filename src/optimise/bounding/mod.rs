//! Bounds an answer that is not yet proven, by branch and bound.
//!
//! Whatever is not convex gets a relaxation that is the tighter, the less the battery and the renewables can move
//! the meter. So the range of sizes is split, and then the sides of any tier's edge that is still within reach. The
//! region with the highest bound is always split next, and that bound is the answer's.

mod battery;
mod envelope;
mod node;
mod peaks;
mod reach;
mod region;
mod splitting;
mod tiers;
mod windows;

use super::basis::Basis;
use super::candidate::Lifetime;
use super::formulation::{BillFloors, has_convex_tiers};
use super::limits::Limits;
use super::run::Run;
use super::settings::bounding::{
    CLOSE_SHARE, EDGES_MATTER, MAX_NODES, MAX_STALLS, NODES_FOR_A_PROOF, STALL_SHARE, TIMES_GAP_AT_ONE_SIZE,
};
use super::settings::effort::FOR_BOUND;
use crate::model::size::Size;
use envelope::{Branch, Metered};
use node::{Node, Relaxed};
use region::Region;

/// The regions that together hold every purchase.
pub struct Tree<'a> {
    bases: &'a [Basis<'a>],
    best_npv: f64,
    /// The limits of the best size alone.
    best_limits: Limits,
    /// What buying nothing is worth, if that is allowed.
    npv_of_nothing: f64,
    /// Whether the tariff has tiers that are not convex.
    has_tiers: bool,
    /// A bound this near is a proof, and one this near is as good as a buyer needs.
    tolerance: f64,
    close: f64,
    nodes: Vec<Node>,
    nodes_solved: usize,
}

impl<'a> Tree<'a> {
    pub fn new(bases: &'a [Basis<'a>], limits: &Limits, best: &Lifetime) -> Self {
        let (basis, best_npv, size) = (&bases[0], best.npv(bases), best.size());
        let battery = Size { added_solar_kw: 0.0, added_wind_kw: 0.0, ..size };
        let price = battery.cost_at(basis.site.unit_prices()) + size.installation_cost(&basis.site.scenario);
        let rates = &basis.site.rates;
        let relaxed = Relaxed {
            size,
            metered: best.years.iter().map(|year| Metered::of(rates, &year.priced.schedule)).collect(),
            worst_edge: None,
            at_edges: 0.0,
            meets_floor: best.years.iter().any(|year| year.priced.year.bill.meets_a_floor(rates)),
            is_own: false,
        };
        let root = |limits: Limits| Node {
            region: Region {
                limits,
                branches: Vec::new(),
                floors: relaxed.meets_floor.then_some(BillFloors::ROUGH),
                hour_prices: best.years.iter().map(|year| year.formulation.year.tariff.hour_prices).collect(),
            },
            npv_bound: best.npv_bound.unwrap_or(f64::INFINITY),
            stalls: 0,
            relaxed: relaxed.clone(),
        };
        // Buying nothing is worth nothing, whatever a relaxation of it says.
        let ranges =
            limits.separate_cases(basis.site).into_iter().map(|range| splitting::finite(basis, &range));
        let ranges = ranges.filter(|range| range.most != Size::default());
        Self {
            bases,
            best_npv,
            best_limits: best.years[0].formulation.limits.fixed_at(size),
            npv_of_nothing: if limits.least == Size::default() { 0.0 } else { f64::NEG_INFINITY },
            has_tiers: !has_convex_tiers(rates),
            tolerance: best.npv_tolerance(bases),
            close: CLOSE_SHARE * (price + best_npv.abs()),
            nodes: ranges.map(root).collect(),
            nodes_solved: 0,
        }
    }

    /// Whether there is any region to solve.
    pub fn would_grow(&self) -> bool {
        self.nodes.iter().any(|node| self.is_loose(node))
    }

    /// The NPV that no purchase can exceed. `None` only if the master fails.
    pub fn bound(mut self, run: &mut Run<'a>) -> Option<f64> {
        self.bases[0].effort.with_another(FOR_BOUND, || {
            self.settle_for_the_gap_at_one_size(run);
            self.grow(run);
        });
        // The best NPV is no floor under this, so that a false bound shows itself by falling below it.
        let highest = self.nodes.iter().map(|node| node.npv_bound).fold(self.npv_of_nothing, f64::max);
        Some(highest).filter(|bound| bound.is_finite())
    }

    /// Where generators are chosen, even the relaxation of one size leaves a gap, which no split can close.
    fn settle_for_the_gap_at_one_size(&mut self, run: &mut Run<'a>) {
        let is_open = |node: &&Node| !node.region.limits.is_fixed() && self.is_worth_refining(node);
        let Some(root) = self.nodes.iter().find(is_open).filter(|_| self.bases[0].site.fleet.is_some())
        else {
            return;
        };
        let region = Region { limits: self.best_limits, ..root.region.clone() };
        let mut one_size = Node { region, relaxed: root.relaxed.clone(), ..*root };
        if self.best_limits.least.has_battery() && one_size.solve(run, self.bases, self.best_npv).is_ok() {
            let gap = one_size.npv_bound - one_size.relaxed.at_edges - self.best_npv;
            if gap > self.close && !one_size.relaxed.meets_floor {
                self.close = TIMES_GAP_AT_ONE_SIZE * gap;
            }
        }
    }

    fn grow(&mut self, run: &mut Run<'a>) {
        let highest = |nodes: &[Node]| {
            (0..nodes.len()).max_by(|&a, &b| nodes[a].npv_bound.total_cmp(&nodes[b].npv_bound))
        };
        while let Some(place) =
            highest(&self.nodes).filter(|&place| self.is_worth_refining(&self.nodes[place]))
        {
            let node = self.nodes.swap_remove(place);
            let Some((regions, is_routine)) = self.parts_of(&node) else { return self.nodes.push(node) };
            for region in regions {
                let mut part = Node { region, relaxed: node.relaxed.clone(), ..node };
                self.nodes_solved += 1;
                // A failure loses only the chance to tighten the bound that it was handed.
                let is_solved = part.solve(run, self.bases, self.best_npv).is_ok();
                let has_gained =
                    node.npv_bound - part.npv_bound > STALL_SHARE * (node.npv_bound - self.best_npv);
                part.stalls = match (is_solved, has_gained || is_routine) {
                    (false, _) => MAX_STALLS,
                    (true, true) => 0,
                    (true, false) => node.stalls + 1,
                };
                self.nodes.push(part);
            }
        }
    }

    fn is_worth_refining(&self, node: &Node) -> bool {
        self.is_loose(node)
            && node.stalls < MAX_STALLS
            && self.nodes_solved < MAX_NODES
            && (self.bases[0].effort.is_left() || node.npv_bound.is_infinite())
    }

    fn is_loose(&self, node: &Node) -> bool {
        // Only tiers' part of a gap can close altogether.
        let may_be_proven = self.has_tiers && self.nodes_solved < NODES_FOR_A_PROOF && node.stalls == 0;
        node.npv_bound - self.best_npv
            > if may_be_proven { self.tolerance } else { self.tolerance.max(self.close) }
    }

    /// The regions to solve in place of `node`, and whether that is a step on the way that need not gain by itself.
    fn parts_of(&self, node: &Node) -> Option<(Vec<Region>, bool)> {
        let (region, relaxed) = (&node.region, &node.relaxed);
        let with_floors = |floors| Some((vec![Region { floors, ..region.clone() }], true));
        if node.npv_bound.is_infinite() && !relaxed.is_own {
            return with_floors(region.floors);
        }
        if relaxed.meets_floor && region.floors.is_none() {
            return with_floors(Some(BillFloors::ROUGH));
        }
        let by_size = splitting::split(
            &self.bases[0],
            &region.limits,
            relaxed.size,
            self.best_limits.least,
            self.has_tiers,
        );
        if !by_size.as_ref().is_some_and(|split| split.was_wide) {
            let least_share = if node.stalls == 0 { EDGES_MATTER } else { STALL_SHARE };
            let edges_matter = relaxed.at_edges > least_share * (node.npv_bound - self.best_npv);
            if let Some((year, edge)) = relaxed.worst_edge.filter(|_| edges_matter || by_size.is_none()) {
                let side = |is_above| {
                    let branches = [&region.branches[..], &[(year, Branch { edge, is_above })]].concat();
                    Region { branches, ..region.clone() }
                };
                return Some((vec![side(false), side(true)], edges_matter));
            }
            if relaxed.meets_floor && region.floors == Some(BillFloors::ROUGH) {
                return with_floors(Some(BillFloors::CLOSE));
            }
        }
        match by_size {
            Some(split) => {
                Some((split.parts.map(|limits| Region { limits, ..region.clone() }).into(), split.was_wide))
            }
            None if relaxed.is_own => None,
            None => with_floors(region.floors),
        }
    }
}
