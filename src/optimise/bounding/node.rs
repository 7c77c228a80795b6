//! One region of the search, solved.

use std::rc::Rc;

use super::by_months;
use super::region::{ByMonths, Region};
use super::relaxed::{Aim, Flattery, Relaxed};
use super::written::Written;
use crate::base::error::Result;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::benders::Optimum;
use crate::optimise::formulation::{BillFloors, has_convex_tiers};
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{MONTHS_SERVE, SPLITS_BEFORE_MONTHS_AGAIN, STALL_SHARE};

pub struct Node {
    pub region: Region,
    /// Nothing in the region has a higher NPV.
    pub npv_bound: f64,
    /// Its own relaxation's bound, which may be looser than one that was handed down.
    pub relaxed_npv: f64,
    /// The splits in a row that did little for the bound.
    pub stalls: usize,
    /// The sizes whose latest split did.
    pub split_in_vain: Size<bool>,
    pub relaxed: Relaxed,
}

impl Node {
    /// Tightens the bound.
    pub fn solve<'a>(&mut self, run: &mut Run<'a>, bases: &'a [Basis<'a>], aim: Aim) -> Result<()> {
        let Some(envelopes) = self.region.envelopes(bases, &self.relaxed.metered) else {
            self.npv_bound = f64::NEG_INFINITY;
            return Ok(());
        };
        let written = Written::new(bases, &self.region, envelopes, &self.relaxed.inputs)?;
        let optimum = written.solve(run, aim.enough_npv)?;
        self.relaxed_npv = written.npv_at(&optimum.point, optimum.bound);
        let is_to_lift = self.region.is_lifted && self.relaxed_npv > aim.best_npv + aim.wanted_gap;
        if let Some(proof) = optimum.proof.as_ref().filter(|_| is_to_lift) {
            self.relaxed_npv = self.relaxed_npv.min(written.lifted_npv(run, proof));
        }
        self.relaxed = Relaxed {
            size: written.joined.size_at(&optimum.point),
            inputs: written.joined.problem.inputs_at(&optimum.point).into(),
            tariffs: Rc::default(),
            flattery: Flattery::default(),
            meets_floor: false,
            takes_from_nowhere: false,
            is_own: true,
            ..self.relaxed.clone()
        };
        let (rates, gap) = (&bases[0].site.rates, self.relaxed_npv.min(self.npv_bound) - aim.best_npv);
        let storage = bases[0].site.storage();
        let may_run_short = storage.renewables_only && storage.kept < 1.0;
        let is_telling =
            aim.seeks_leads || may_run_short || !has_convex_tiers(rates) || BillFloors::exist(rates);
        if is_telling && gap > aim.enough_npv - aim.best_npv {
            self.relaxed.read(run, &written, &optimum.point, aim.seeks_leads);
        }
        let may_gain = gap > aim.wanted_gap && self.relaxed.flattery.in_all > STALL_SHARE * gap;
        if self.region.by_months == ByMonths::Searched && may_gain {
            self.search_months(run, (&written, &optimum), aim);
        }
        self.npv_bound = self.npv_bound.min(self.relaxed_npv);
        Ok(())
    }

    fn search_months(&mut self, run: &mut Run, solved: (&Written, &Optimum), aim: Aim) {
        let hoped = self.relaxed.flattery.in_all.min(self.relaxed_npv - aim.best_npv);
        let searched = by_months::search(run, &self.region, solved, &self.relaxed, aim);
        let gain = searched.as_ref().map_or(0.0, |searched| (self.relaxed_npv - searched.npv_bound).max(0.0));
        self.relaxed_npv -= gain;
        if gain < MONTHS_SERVE * hoped && self.relaxed_npv - aim.best_npv > aim.wanted_gap {
            self.region.by_months = ByMonths::Waiting(SPLITS_BEFORE_MONTHS_AGAIN);
        } else {
            // What the months' own edges leave is now in the bound.
            self.relaxed.flattery.at_edges = 0.0;
        }
        if let Some(searched) = searched {
            (self.relaxed.likeliest, self.relaxed.tariffs) =
                (searched.metered.into(), searched.tariffs.into());
        }
    }
}
