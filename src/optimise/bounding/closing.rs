//! The further work that a bound gets where it may yet come close. None of it changes the answer.

use super::Tree;
use super::region::ByMonths;
use super::relaxed::Aim;
use crate::optimise::basis::Basis;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{MANY_STALLS, MAX_NODES, STALL_SHARE, WITHIN_LIFT, WITHIN_REACH};
use crate::optimise::settings::effort::{FOR_A_NEAR_BOUND, LEAST_FOR_LIFTS, LIFTS_TIMES_SPENT};

impl<'a> Tree<'a> {
    /// Goes on from where the search has stalled, or run out of effort.
    pub(super) fn come_close(&mut self, run: &mut Run<'a>) {
        let effort = self.bases[0].effort;
        // A study's rows stop short of this, and must agree with the answer.
        self.seeks_leads = false;
        if self.gap() <= self.best.close || effort.left() == 0.0 || self.is_lifted {
            return;
        }
        // Lifts are slow, so a search that was still gaining without them goes on so.
        let has_stalled = effort.left() > FOR_A_NEAR_BOUND;
        if (has_stalled || self.is_far(&self.best.node)) && self.search_with_lifts(run) {
            return;
        }
        // Beside the grid, splits do little for a gap that the best size alone leaves.
        let times = if self.bases[0].site.may_generate_with_grid() { 1.0 } else { WITHIN_REACH };
        if self.gap_at_best_size() <= times * self.best.close {
            self.grow_to_the_end(run);
        }
    }

    /// Searches with lifts, if one leaves the best size alone close to its bound, and returns whether it did. It begins
    /// again, since the regions so far are cut finely in sizes that matter little to a lift.
    pub(super) fn search_with_lifts(&mut self, run: &mut Run<'a>) -> bool {
        let (Basis { site, effort, .. }, close) = (&self.bases[0], self.best.close);
        let (gap, unlifted) = (self.gap(), self.gap_at_best_size());
        // A lift is never exact, so it is no help where only a proof is close.
        let has_hulls = site.islanded.contains(&true) || site.may_generate_with_grid();
        let may_lift = site.fleet.is_some() && has_hulls && close > self.best.tolerance;
        if !may_lift || self.best.node.region.is_lifted || gap <= close || unlifted > WITHIN_LIFT * close {
            return false;
        }
        let aim = Aim { enough_npv: self.best.npv, proof_ends: f64::INFINITY, ..self.aim(0.0) };
        let own = &mut self.best.node;
        (own.region.is_lifted, own.region.by_months) = (true, ByMonths::Untried);
        let is_solved = own.solve(run, self.bases, aim).is_ok();
        let lifted = own.relaxed_npv - aim.best_npv;
        self.is_lifted =
            is_solved && lifted <= close && (lifted < unlifted - STALL_SHARE * close || !self.has_edges);
        if self.is_lifted {
            self.nodes =
                self.roots.iter().map(|&limits| self.best.root(limits, aim.best_npv + gap)).collect();
            self.best.settled_gap = close;
            let afforded = LEAST_FOR_LIFTS.max(LIFTS_TIMES_SPENT * effort.spent()).min(self.effort_left());
            effort.with_another(afforded, || self.grow_to_the_end(run));
        }
        self.is_lifted
    }

    fn grow_to_the_end(&mut self, run: &mut Run<'a>) {
        if !self.is_far(&self.best.node) {
            (self.splitting.insists, self.most_stalls) = (true, MANY_STALLS);
        }
        self.grow(run, MAX_NODES);
    }

    fn gap(&self) -> f64 {
        self.highest().map_or(0.0, |place| self.nodes[place].npv_bound - self.best.npv)
    }

    fn gap_at_best_size(&self) -> f64 {
        (self.best.node.npv_bound - self.best.npv).min(self.gap())
    }
}
