//! One region of the search, solved.

use std::rc::Rc;

use super::by_months;
use super::region::{ByMonths, Region};
use super::relaxed::{Aim, Flattery, Relaxed};
use super::slope::Slope;
use super::uncapped;
use super::written::Written;
use crate::base::error::Result;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::benders::Optimum;
use crate::optimise::formulation::{BillFloors, has_convex_tiers};
use crate::optimise::limits::Limits;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{
    LIFT_RENEWABLES_SHARE, LIFT_SERVES, MONTHS_SERVE, SOLVES_BEFORE_LIFT_AGAIN, SPLITS_BEFORE_MONTHS_AGAIN,
    STALL_SHARE,
};

pub struct Node {
    pub region: Region,
    /// Nothing in the region has a higher NPV.
    pub npv_bound: f64,
    /// Its own relaxation's bound, which may be looser than one that was handed down.
    pub relaxed_npv: f64,
    /// That, before any lift or search of the months.
    pub whole_npv: f64,
    /// How the lowest of its own bounds falls with the sizes.
    pub slope: Slope,
    /// Whether the latest refinement did little for the bound.
    pub is_idle: bool,
    /// The splits in a row that did.
    pub stalls: usize,
    /// The sizes whose latest split did.
    pub split_in_vain: Size<bool>,
    /// What splits of each size have gained, over the price of what they cut off.
    pub yields: Size,
    /// The solves to go before a lift, after one that did little.
    pub lift_waits: usize,
    pub relaxed: Relaxed,
}

impl Node {
    pub fn unsolved(region: Region, npv_bound: f64, relaxed: Relaxed) -> Self {
        Self {
            region,
            npv_bound,
            relaxed_npv: f64::INFINITY,
            whole_npv: f64::INFINITY,
            slope: Slope::unknown(),
            is_idle: false,
            stalls: 0,
            split_in_vain: Size::default(),
            yields: Size::<f64>::default().map(|_| 1.0),
            lift_waits: 0,
            relaxed: Relaxed { is_own: false, ..relaxed },
        }
    }

    /// Tightens the bound.
    pub fn solve<'a>(&mut self, run: &mut Run<'a>, bases: &'a [Basis<'a>], aim: Aim) -> Result<()> {
        let Some(envelopes) = self.region.envelopes(bases, &self.relaxed.metered) else {
            self.npv_bound = f64::NEG_INFINITY;
            return Ok(());
        };
        let written = Written::new(bases, &self.region, envelopes, &self.relaxed.inputs)?;
        // A lift needs a proof of its own.
        let known_npv =
            if self.relaxed.is_own && !self.region.is_lifted { self.whole_npv } else { f64::INFINITY };
        let optimum = written.solve(run, aim.enough_npv, known_npv)?;
        self.whole_npv = written.npv_at(&optimum.point, optimum.bound).min(known_npv);
        self.relaxed_npv = self.whole_npv;
        self.slope = optimum.proof.as_ref().map_or_else(Slope::unknown, |proof| Slope::new(&written, proof));
        if self.region.is_lifted {
            self.lift(run, (&written, &optimum), aim);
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

    /// Gives steps beside the grid their hulls too, and then lifts the cuts.
    fn lift(&mut self, run: &mut Run, (written, optimum): (&Written, &Optimum), aim: Aim) {
        let wanted_npv = aim.best_npv + aim.wanted_gap;
        self.lift_waits = self.lift_waits.saturating_sub(1);
        let Some(proof) = optimum.proof.as_ref().filter(|_| self.whole_npv > wanted_npv) else { return };
        let uncapped = uncapped::solved(run, &self.region, (written, optimum), aim);
        let (written, proof) =
            uncapped.as_ref().map_or((written, proof), |(written, proof)| (written, proof));
        let unlifted_npv = self.whole_npv.min(written.npv_at(&proof.0.point, proof.0.bound));
        let mut slope = Slope::new(written, proof);
        let Limits { least, most, .. } = self.region.limits;
        let lent_kw: f64 = most.added().iter().sum::<f64>() - least.added().iter().sum::<f64>();
        let is_narrow = uncapped.is_none() || lent_kw <= LIFT_RENEWABLES_SHARE * run.basis.scale_kw;
        if is_narrow && self.lift_waits == 0 && unlifted_npv > wanted_npv {
            slope.npv = written.lifted_npv(run, proof);
            if unlifted_npv - slope.npv < LIFT_SERVES * (unlifted_npv - wanted_npv) {
                self.lift_waits = SOLVES_BEFORE_LIFT_AGAIN;
            }
        }
        (self.relaxed_npv, self.slope) = (self.whole_npv.min(slope.npv), self.slope.lower(slope));
    }

    fn search_months(&mut self, run: &mut Run, solved: (&Written, &Optimum), aim: Aim) {
        let hoped = self.relaxed.flattery.in_all.min(self.relaxed_npv - aim.best_npv);
        let searched = by_months::search(run, &self.region, solved, &self.relaxed, aim);
        let gain = searched.as_ref().map_or(0.0, |searched| (self.relaxed_npv - searched.slope.npv).max(0.0));
        self.relaxed_npv -= gain;
        let has_served = gain >= MONTHS_SERVE * hoped;
        if let Some(size) = searched.as_ref().and_then(|searched| searched.held_size).filter(|_| has_served) {
            self.relaxed.size = size;
        }
        if !has_served && run.basis.effort.left() == 0.0 {
            self.region.by_months = ByMonths::Untried;
        } else if !has_served && self.relaxed_npv - aim.best_npv > aim.wanted_gap {
            self.region.by_months = ByMonths::Waiting(SPLITS_BEFORE_MONTHS_AGAIN);
        } else {
            // What the months' own edges leave is now in the bound.
            self.relaxed.flattery.at_edges = 0.0;
        }
        if let Some(searched) = searched {
            self.slope = self.slope.lower(searched.slope);
            (self.relaxed.likeliest, self.relaxed.tariffs) =
                (searched.metered.into(), searched.tariffs.into());
        }
    }
}
