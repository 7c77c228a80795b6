//! Refines the region with the highest bound, for as long as that is worth while.

use super::Tree;
use super::node::Node;
use super::refinement::Refinement;
use super::relaxed::Aim;
use super::splitting;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{
    MANY_STALLS, NODES_BEFORE_SPARING, NODES_FOR_A_PROOF, SPARING_SHARE, STALL_SHARE,
};

impl<'a> Tree<'a> {
    pub(super) fn highest(&self) -> Option<usize> {
        (0..self.nodes.len()).max_by(|&a, &b| self.nodes[a].npv_bound.total_cmp(&self.nodes[b].npv_bound))
    }

    pub(super) fn aim(&self, wanted_gap: f64) -> Aim {
        // A long search takes no region further than will do.
        let is_long = self.nodes_solved > NODES_BEFORE_SPARING;
        let enough_npv =
            self.best.npv + if is_long { SPARING_SHARE * wanted_gap.min(self.best.close) } else { 0.0 };
        Aim { best_npv: self.best.npv, enough_npv, wanted_gap, seeks_leads: self.seeks_leads }
    }

    pub(super) fn grow(&mut self, run: &mut Run<'a>, most_nodes: usize) {
        while let Some(place) = self
            .highest()
            .filter(|&place| self.nodes_solved < most_nodes && self.is_worth_refining(&self.nodes[place]))
        {
            let node = self.nodes.swap_remove(place);
            let (basis, gap) = (&self.bases[0], node.npv_bound - self.best.npv);
            let by_size = splitting::split(basis, &node, self.best.size(), gap, self.splitting);
            let Some(Refinement { regions, is_routine, along }) = Refinement::of(basis, &node, gap, by_size)
            else {
                return self.nodes.push(node);
            };
            let least_gain = STALL_SHARE * gap;
            let mut parts: Vec<Node> = Vec::new();
            for region in regions {
                let mut part = Node { region, relaxed: node.relaxed.clone(), ..node };
                self.nodes_solved += 1;
                // A failure loses only the chance to tighten the bound that it was handed.
                let is_solved = part.solve(run, self.bases, self.aim(self.wanted_gap(&node))).is_ok();
                let has_gained = node.relaxed_npv - part.relaxed_npv > least_gain;
                part.stalls = match (is_solved, has_gained || is_routine) {
                    (false, _) => MANY_STALLS,
                    (true, true) => 0,
                    (true, false) => node.stalls + 1,
                };
                parts.push(part);
            }
            let is_idle = |part: &Node| node.relaxed_npv - part.relaxed_npv <= least_gain;
            // The part below a split has the shorter reach, so it shows whether that size's reach matters.
            let is_in_vain = parts.first().is_some_and(is_idle);
            let split_in_vain = along
                .zip(node.split_in_vain)
                .map(|(is_split, was)| if is_split { is_in_vain } else { was && is_in_vain });
            let is_new = along.zip(node.split_in_vain).iter().any(|&(is_split, was)| is_split && !was);
            if is_new && !is_routine && parts.len() > 1 && parts.iter().all(is_idle) {
                // Both parts would need all the splits that the whole does.
                self.nodes.push(Node { split_in_vain, ..node });
                continue;
            }
            self.nodes.extend(parts.into_iter().map(|part| Node { split_in_vain, ..part }));
        }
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
        let may_be_proven = self.has_edges && self.nodes_solved < NODES_FOR_A_PROOF && node.stalls == 0;
        if may_be_proven { self.best.tolerance } else { self.best.settled_gap }
    }
}
