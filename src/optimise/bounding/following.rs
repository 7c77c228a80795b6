//! When a lead is followed, and what becomes of a better answer.

use super::best::Best;
use super::node::Node;
use super::region::ByMonths;
use super::{Tree, leads};
use crate::model::size::Size;
use crate::optimise::candidate::Lifetime;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{
    LEADS_AFTER_NODES, MAX_NODES, NEAR_MISS, NEW_LEAD_SHARE, SETTLED_FLATTERY, SETTLED_WIDTH, STALL_SHARE,
};
use crate::optimise::settings::effort::{
    A_LEAD, LEADS_IN_VAIN, LEAST_TO_RECOMMIT, RECOMMITTING, SETTLED_LEADS_IN_VAIN,
};

impl<'a> Tree<'a> {
    /// Beside the grid, splits do little for a gap that the best size alone leaves, so the effort goes on the answer.
    /// So it does where that gap is nearly close.
    pub(super) fn recommit(&mut self, run: &mut Run<'a>) {
        let (site, effort) = (self.bases[0].site, self.bases[0].effort);
        let is_near_miss = self.best.node.npv_bound - self.best.npv <= NEAR_MISS * self.best.close;
        let may_gain = (site.may_generate_with_grid() || is_near_miss)
            && self.best.size() != Size::default()
            && self.is_far(&self.best.node);
        if may_gain && effort.left() >= LEAST_TO_RECOMMIT {
            let again = || leads::recommit(run, self.bases, &self.limits, &self.best.found);
            let again = effort.within_share(RECOMMITTING, again);
            self.adopt_if_better(run, Some(again));
        }
    }

    pub(super) fn grow_with_leads(&mut self, run: &mut Run<'a>) {
        let spent_before = self.effort_spent();
        for most_nodes in LEADS_AFTER_NODES {
            self.bases[0].effort.within_share(1.0 - A_LEAD, || self.grow(run, most_nodes));
            let Some(place) = self.highest() else { break };
            let is_afforded = self.leads_in_vain <= LEADS_IN_VAIN * (self.effort_spent() - spent_before)
                || !self.is_worth_refining(&self.nodes[place]);
            if is_afforded && !self.followed.contains(&self.nodes[place].relaxed.size) {
                self.follow_region(run, place);
            }
        }
        self.grow(run, MAX_NODES);
    }

    /// Whether the bound of `node` seems to stay high because a better answer lies there.
    pub(super) fn is_settled_on_a_new_lead(&self, node: &Node) -> bool {
        let gap = node.npv_bound - self.best.npv;
        let apart = |other: Size| {
            node.relaxed
                .size
                .zip(other)
                .map(|(own, other)| (own - other).abs())
                .cost_at(self.bases[0].values.sizes)
        };
        let has_true_tiers = node.relaxed.flattery.in_all < SETTLED_FLATTERY * gap
            || node.region.by_months == ByMonths::Searched;
        self.seeks_leads
            && node.is_idle
            && has_true_tiers
            && apart(node.region.limits.most) < SETTLED_WIDTH * gap
            && self.followed.iter().all(|&size| apart(size) > NEW_LEAD_SHARE * gap)
            && self.leads_in_vain <= SETTLED_LEADS_IN_VAIN * self.effort_spent()
    }

    pub(super) fn follow_region(&mut self, run: &mut Run<'a>, place: usize) {
        let (spent, npv) = (self.effort_spent(), self.best.npv);
        self.followed.push(self.nodes[place].relaxed.size);
        let lead = self.follow(run, &self.nodes[place]);
        self.adopt_if_better(run, lead);
        if self.best.npv - npv <= STALL_SHARE * self.best.close {
            self.leads_in_vain += self.effort_spent() - spent;
        }
    }

    pub(super) fn follow(&self, run: &mut Run<'a>, node: &Node) -> Option<Lifetime> {
        let follow = || leads::follow(run, self.bases, &self.limits, node, &self.best.found);
        let left = self.effort_left();
        if self.is_far(node) && left > 0.0 {
            self.bases[0].effort.with_another(A_LEAD * left, follow)
        } else {
            None
        }
    }

    pub(super) fn adopt_if_better(&mut self, run: &mut Run<'a>, rival: Option<Lifetime>) {
        let Some(better) = rival.filter(|rival| self.best.is_beaten_by(rival, self.bases)) else { return };
        let (own_gap, was_far) = (self.best.node.npv_bound - self.best.npv, self.is_far(&self.best.node));
        self.best = Best::new(self.bases, better, &self.best.node.region);
        self.has_improved = true;
        if was_far {
            self.measure_best_size(run);
        } else {
            // This only steers the search, so the last size's gap may stand in for a solve.
            self.best.node.npv_bound = self.best.npv + own_gap;
        }
    }
}
