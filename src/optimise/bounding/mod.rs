//! Bounds an answer that is not yet proven, by branch and bound.
//!
//! Whatever is not convex gets a relaxation that is the tighter, the less the battery and the renewables can move
//! the meter. So the range of sizes is split, and then the sides of any tier's edge that is still within reach. The
//! region with the highest bound is always split next, and that bound is the answer's. Where the tariff is not convex,
//! the regions' solutions are also followed as *leads* to a better answer.

mod battery;
mod envelope;
mod leads;
mod node;
mod peaks;
mod reach;
mod region;
mod splitting;
mod tiers;
mod windows;

use std::rc::Rc;

use super::basis::Basis;
use super::benders::Memory;
use super::candidate::Lifetime;
use super::formulation::{BillFloors, has_convex_tiers};
use super::limits::Limits;
use super::run::Run;
use super::settings::bounding::{
    CLOSE_SHARE, EDGES_MATTER, LEADS_AFTER_NODES, MAX_NODES, MAX_STALLS, NODES_FOR_A_PROOF, ONE_EDGE_MATTERS,
    STALL_SHARE, TIMES_GAP_AT_ONE_SIZE,
};
use super::settings::effort::{A_LEAD, FOR_BOUND};
use crate::model::size::Size;
use envelope::{Branch, Metered};
use node::{Node, Relaxed};
use region::Region;

/// The regions that together hold every purchase.
pub struct Tree<'a> {
    bases: &'a [Basis<'a>],
    limits: Limits,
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
    seeks_leads: bool,
}

impl<'a> Tree<'a> {
    pub fn new(bases: &'a [Basis<'a>], limits: &Limits, best: &Lifetime) -> Self {
        let (basis, size) = (&bases[0], best.size());
        let rates = &basis.site.rates;
        let relaxed = Relaxed {
            size,
            metered: best.years.iter().map(|year| Metered::of(rates, &year.priced.schedule)).collect(),
            tariffs: Rc::default(),
            worst_edge: None,
            at_worst_edge: 0.0,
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
            relaxed_npv: f64::INFINITY,
            stalls: 0,
            relaxed: relaxed.clone(),
        };
        // Buying nothing is worth nothing, whatever a relaxation of it says.
        let ranges =
            limits.separate_cases(basis.site).into_iter().map(|range| splitting::finite(basis, &range));
        let ranges = ranges.filter(|range| range.most != Size::default());
        let mut tree = Self {
            bases,
            limits: *limits,
            best_npv: 0.0,
            best_limits: *limits,
            npv_of_nothing: if limits.least == Size::default() { 0.0 } else { f64::NEG_INFINITY },
            has_tiers: !has_convex_tiers(rates),
            tolerance: 0.0,
            close: 0.0,
            nodes: ranges.map(root).collect(),
            nodes_solved: 0,
            seeks_leads: best.npv_bound.is_none(),
        };
        tree.measure_from(best);
        tree
    }

    fn measure_from(&mut self, best: &Lifetime) {
        let (site, size) = (self.bases[0].site, best.size());
        let battery = Size { added_solar_kw: 0.0, added_wind_kw: 0.0, ..size };
        let price = battery.cost_at(site.unit_prices()) + size.installation_cost(&site.scenario);
        (self.best_npv, self.tolerance) = (best.npv(self.bases), best.npv_tolerance(self.bases));
        self.best_limits = best.years[0].formulation.limits.fixed_at(size);
        self.close = CLOSE_SHARE * (price + self.best_npv.abs());
    }

    /// Whether there is any region to solve.
    pub fn would_grow(&self) -> bool {
        self.nodes.iter().any(|node| self.is_loose(node))
    }

    /// Where the answer came with no bound, finds one, and returns any better purchase that turns up on the way. The
    /// effort then remembers whether that purchase's own solve was cut short.
    pub fn explore(&mut self, run: &mut Run<'a>) -> Option<Lifetime> {
        if !self.seeks_leads {
            return None;
        }
        // The answer must not depend on what was solved before.
        *run.memory = Memory::default();
        let (effort, mut better, mut followed_at) = (self.bases[0].effort, None, None);
        effort.with_another(FOR_BOUND, || {
            for most_nodes in LEADS_AFTER_NODES.into_iter().chain([MAX_NODES]) {
                effort.within_share(1.0 - A_LEAD, || self.grow(run, most_nodes));
                let is_far = |node: &&Node| node.npv_bound - self.best_npv > self.tolerance.max(self.close);
                let Some(node) = self.highest().map(|place| &self.nodes[place]).filter(is_far) else { break };
                if followed_at.replace(node.relaxed_npv) == Some(node.relaxed_npv) || effort.left() == 0.0 {
                    continue;
                }
                let follow =
                    || leads::follow(run, self.bases, &self.limits, node, self.best_npv + self.tolerance);
                if let Some(found) = effort.within_share(A_LEAD, follow) {
                    self.measure_from(better.insert(found));
                }
            }
        });
        self.seeks_leads = false;
        if let Some(winner) = &mut better {
            leads::finish(run, self.bases, winner);
            self.measure_from(winner);
        }
        better
    }

    /// Tightens the bound, with `effort` to spend.
    pub fn tighten(&mut self, run: &mut Run<'a>, effort: f64) {
        self.bases[0].effort.with_another(effort, || {
            self.settle_for_the_gap_at_one_size(run);
            self.grow(run, MAX_NODES);
        });
    }

    /// The NPV that no purchase can exceed. `None` only if the master fails.
    pub fn npv_bound(&self) -> Option<f64> {
        // The best NPV is no floor under this, so that a false bound shows itself by falling below it.
        let highest = self.nodes.iter().map(|node| node.npv_bound).fold(self.npv_of_nothing, f64::max);
        Some(highest).filter(|bound| bound.is_finite())
    }

    fn highest(&self) -> Option<usize> {
        (0..self.nodes.len()).max_by(|&a, &b| self.nodes[a].npv_bound.total_cmp(&self.nodes[b].npv_bound))
    }

    /// Where generators are chosen, even the relaxation of one size leaves a gap, which no split can close.
    fn settle_for_the_gap_at_one_size(&mut self, run: &mut Run<'a>) {
        let is_open = |node: &&Node| !node.region.limits.is_fixed() && self.is_worth_refining(node);
        let Some(root) = self.nodes.iter().find(is_open).filter(|_| self.bases[0].site.fleet.is_some())
        else {
            return;
        };
        let region = Region { limits: self.best_limits, branches: Vec::new(), ..root.region.clone() };
        let mut one_size = Node { region, npv_bound: f64::INFINITY, relaxed: root.relaxed.clone(), ..*root };
        if self.best_limits.least.has_battery()
            && one_size.solve(run, self.bases, self.best_npv, false).is_ok()
        {
            let gap = one_size.npv_bound - one_size.relaxed.at_edges - self.best_npv;
            if gap > self.close && !one_size.relaxed.meets_floor {
                self.close = TIMES_GAP_AT_ONE_SIZE * gap;
            }
        }
    }

    fn grow(&mut self, run: &mut Run<'a>, most_nodes: usize) {
        while let Some(place) = self
            .highest()
            .filter(|&place| self.nodes_solved < most_nodes && self.is_worth_refining(&self.nodes[place]))
        {
            let node = self.nodes.swap_remove(place);
            let Some((regions, is_routine)) = self.parts_of(&node) else { return self.nodes.push(node) };
            for region in regions {
                let mut part = Node { region, relaxed: node.relaxed.clone(), ..node };
                self.nodes_solved += 1;
                // A failure loses only the chance to tighten the bound that it was handed.
                let is_solved = part.solve(run, self.bases, self.best_npv, self.seeks_leads).is_ok();
                let has_gained =
                    node.relaxed_npv - part.relaxed_npv > STALL_SHARE * (node.npv_bound - self.best_npv);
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
            node.npv_bound - self.best_npv,
            self.has_tiers,
        );
        if !by_size.as_ref().is_some_and(|split| split.was_wide) {
            let least_share = if node.stalls == 0 { EDGES_MATTER } else { STALL_SHARE };
            let edges_matter = relaxed.at_edges > least_share * (node.npv_bound - self.best_npv);
            let is_one_of_many = relaxed.at_worst_edge < ONE_EDGE_MATTERS * relaxed.at_edges;
            let is_size_first = by_size.as_ref().is_some_and(|split| {
                !edges_matter || (is_one_of_many && !split.was_narrow && node.stalls == 0)
            });
            if let Some((year, edge)) = relaxed.worst_edge.filter(|_| !is_size_first) {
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
