//! Refines the region with the highest bound, for as long as that is worth while.

use super::Tree;
use super::node::Node;
use super::refinement::Refinement;
use super::region::{ByMonths, Region};
use super::relaxed::Aim;
use super::splitting;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{
    MANY_STALLS, NODES_BEFORE_SPARING, NODES_FOR_A_PROOF, SPARING_SHARE, STALL_SHARE, YIELDS,
};
use crate::optimise::settings::effort::FOR_A_PROOF;

impl<'a> Tree<'a> {
    pub(super) fn highest(&self) -> Option<usize> {
        (0..self.nodes.len()).max_by(|&a, &b| self.nodes[a].npv_bound.total_cmp(&self.nodes[b].npv_bound))
    }

    pub(super) fn aim(&self, wanted_gap: f64) -> Aim {
        // A long search takes no region further than will do.
        let is_long = self.nodes_solved > NODES_BEFORE_SPARING;
        let enough_npv =
            self.best.npv + if is_long { SPARING_SHARE * wanted_gap.min(self.best.close) } else { 0.0 };
        let (best_npv, close, proof_ends) = (self.best.npv, self.best.close, self.began + FOR_A_PROOF);
        Aim { best_npv, enough_npv, wanted_gap, seeks_leads: self.seeks_leads, proof_ends, close }
    }

    pub(super) fn grow(&mut self, run: &mut Run<'a>, most_nodes: usize) {
        while let Some(place) = self
            .highest()
            .filter(|&place| self.nodes_solved < most_nodes && self.is_worth_refining(&self.nodes[place]))
        {
            if self.is_settled_on_a_new_lead(&self.nodes[place]) {
                self.follow_region(run, place);
                continue;
            }
            let mut node = self.nodes.swap_remove(place);
            self.trim(&mut node);
            let (basis, gap) = (&self.bases[0], node.npv_bound - self.best.npv);
            let by_size = splitting::split(basis, &node, self.best.size(), gap, self.splitting);
            let (holder, price_cut_off) =
                by_size.as_ref().map_or((0, 0.0), |split| (split.holder, split.price_cut_off));
            let Some(Refinement { regions, is_routine, along }) =
                Refinement::of(basis, &node, gap, by_size, self.have_months_closed_a_region())
            else {
                return self.nodes.push(node);
            };
            let parts: Vec<Node> =
                regions.into_iter().map(|region| self.solve_part(run, &node, region, is_routine)).collect();

            // The part that still holds the relaxation's size shows whether that size's reach matters.
            let gain = |part: &Node| node.relaxed_npv - part.relaxed_npv;
            let is_idle = |part: &Node| gain(part) <= STALL_SHARE * gap;
            let holder = parts.get(holder).or(parts.first());
            let is_in_vain = holder.is_some_and(is_idle);
            let split_in_vain = along
                .zip(node.split_in_vain)
                .map(|(is_split, was)| if is_split { is_in_vain } else { was && is_in_vain });
            let own_yield = holder.map_or(1.0, |part| gain(part) / price_cut_off);
            let yields = along.zip(node.yields).map(|(is_split, was)| {
                match is_split && !is_routine && own_yield.is_finite() {
                    true => (was * own_yield.clamp(YIELDS[0], YIELDS[1])).sqrt(),
                    false => was,
                }
            });
            let is_new = along.zip(node.split_in_vain).iter().any(|&(is_split, was)| is_split && !was);
            if is_new && !is_routine && parts.len() > 1 && parts.iter().all(is_idle) {
                // Both parts would need all the splits that the whole does.
                self.nodes.push(Node { split_in_vain, yields, ..node });
                continue;
            }
            self.nodes.extend(parts.into_iter().map(|part| Node { split_in_vain, yields, ..part }));
        }
    }

    /// Drops the sizes at which its bound is already low enough.
    fn trim(&mut self, node: &mut Node) {
        let enough_npv = self.aim(self.wanted_gap(node)).enough_npv;
        let (limits, trimmed) = (node.region.limits, node.slope.trimmed(&node.region.limits, enough_npv));
        if (trimmed.least, trimmed.most) != (limits.least, limits.most) && node.slope.npv > enough_npv {
            node.region.limits = splitting::narrowed(self.bases[0].site, &trimmed).unwrap_or(trimmed);
            self.outside_npv = self.outside_npv.max(enough_npv);
        }
    }

    /// Solves a `region` of `whole`. A share of the effort decides only whether that is begun, since a solve that is cut
    /// short is wasted.
    fn solve_part(&mut self, run: &mut Run<'a>, whole: &Node, region: Region, is_routine: bool) -> Node {
        let mut part = Node { region, relaxed: whole.relaxed.clone(), ..*whole };
        self.nodes_solved += 1;
        let (effort, aim) = (self.bases[0].effort, self.aim(self.wanted_gap(whole)));
        let allowed = if self.is_lifted { effort.left() } else { self.effort_left() };
        // A failure loses only the chance to tighten the bound that it was handed.
        let is_solved = effort.with_another(allowed, || part.solve(run, self.bases, aim)).is_ok();
        let has_gained =
            whole.relaxed_npv - part.relaxed_npv > STALL_SHARE * (whole.npv_bound - self.best.npv);
        part.is_idle = !has_gained && whole.relaxed.is_own;
        part.stalls = match (is_solved, has_gained || is_routine) {
            (false, _) => MANY_STALLS,
            (true, true) => 0,
            (true, false) => whole.stalls + 1,
        };
        part
    }

    fn have_months_closed_a_region(&self) -> bool {
        let has_gained = |node: &Node| node.whole_npv > node.npv_bound + self.best.close;
        self.nodes
            .iter()
            .any(|node| node.region.by_months == ByMonths::Searched && !self.is_far(node) && has_gained(node))
    }

    pub(super) fn is_worth_refining(&self, node: &Node) -> bool {
        self.is_loose(node)
            && node.stalls < self.most_stalls
            && (self.bases[0].effort.is_left() || node.npv_bound.is_infinite())
    }

    pub(super) fn is_loose(&self, node: &Node) -> bool {
        node.npv_bound - self.best.npv > self.wanted_gap(node)
    }

    pub(super) fn is_far(&self, node: &Node) -> bool {
        node.npv_bound - self.best.npv > self.best.close
    }

    fn wanted_gap(&self, node: &Node) -> f64 {
        // Only tiers' part of a gap can close altogether.
        let may_be_proven = self.has_edges
            && node.stalls == 0
            && self.nodes_solved < NODES_FOR_A_PROOF
            && self.effort_spent() < FOR_A_PROOF;
        if may_be_proven { self.best.tolerance } else { self.best.settled_gap }
    }
}
