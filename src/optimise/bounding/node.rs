//! One region of the search, solved.

use std::rc::Rc;

use super::by_months;
use super::edges::Edge;
use super::envelope::Envelope;
use super::metered::Metered;
use super::region::{ByMonths, Region};
use super::written::Written;
use crate::base::error::Result;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::benders::Optimum;
use crate::optimise::candidate::Lifetime;
use crate::optimise::formulation::{BillFloors, Linearisation, has_convex_tiers};
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{MONTHS_SERVE, SPLITS_BEFORE_MONTHS_AGAIN, STALL_SHARE};
use crate::optimise::subproblem::Inputs;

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

/// What a region is solved for.
#[derive(Clone, Copy)]
pub struct Aim {
    /// No bound need be tighter than this, and one that is this far above it will do.
    pub best_npv: f64,
    pub wanted_gap: f64,
    pub seeks_leads: bool,
}

/// What the relaxation chose.
#[derive(Clone)]
pub struct Relaxed {
    pub size: Size,
    /// For each month: its own, and the best by the exact tiers that is known for such a size.
    pub inputs: Rc<[Inputs]>,
    pub metered: Rc<[Metered]>,
    pub likeliest: Rc<[Metered]>,
    /// The tariff around each studied year's schedule, if leads were sought.
    pub tariffs: Rc<[Linearisation]>,
    pub flattery: Flattery,
    /// Whether one of its bills rests on a floor.
    pub meets_floor: bool,
    /// Whether it is of this region, and not handed down.
    pub is_own: bool,
}

/// What the estimates of the tiers add to the NPV of that choice.
#[derive(Clone, Copy, Default)]
pub struct Flattery {
    pub in_all: f64,
    /// Beside the tiers' edges, and beside the worst of them.
    pub at_edges: f64,
    pub at_worst_edge: f64,
    /// That edge, with its month.
    pub worst_edge: Option<(usize, Edge)>,
}

impl Relaxed {
    /// An answer, for the first regions to start from.
    pub fn like(best: &Lifetime, bases: &[Basis]) -> Self {
        let (rates, years) = (&bases[0].site.rates, || best.years.iter());
        let metered: Rc<[Metered]> =
            years().flat_map(|year| Metered::of_year(rates, &year.priced.schedule)).collect();
        Self {
            size: best.size(),
            inputs: years().flat_map(|year| year.formulation.problem.inputs_at(&year.point)).collect(),
            likeliest: metered.clone(),
            metered,
            tariffs: Rc::default(),
            flattery: Flattery::default(),
            meets_floor: years().any(|year| year.priced.year.bill.meets_a_floor(rates)),
            is_own: false,
        }
    }

    /// Takes in what the schedules at `point` would really be billed.
    fn read(&mut self, run: &mut Run, written: &Written, point: &[f64], seeks_leads: bool) {
        let years = written.priced(self.size, &written.plans(run, point));
        self.metered = written.metered(&years).into();
        for (month, (year, _)) in written.months().enumerate() {
            self.flattery.add(&written.bases[year], month, &written.envelopes[month], &self.metered[month]);
        }
        self.meets_floor =
            years.iter().any(|year| year.year.bill.meets_a_floor(&written.bases[0].site.rates));
        self.tariffs = if seeks_leads { written.tariffs(&years).into() } else { Rc::default() };
    }
}

impl Flattery {
    fn add(&mut self, basis: &Basis, month: usize, envelope: &Envelope, metered: &Metered) {
        for part in envelope.left_off(metered) {
            let npv = basis.share * basis.values.electricity * part.amount.max(0.0);
            self.in_all += npv;
            let Some(edge) = part.edge.filter(|_| part.is_at_a_tier) else { continue };
            self.at_edges += npv;
            if npv > self.at_worst_edge || self.worst_edge.is_none() {
                (self.at_worst_edge, self.worst_edge) = (npv, Some((month, edge)));
            }
        }
    }
}

impl Node {
    /// Tightens the bound.
    pub fn solve<'a>(&mut self, run: &mut Run<'a>, bases: &'a [Basis<'a>], aim: Aim) -> Result<()> {
        let Some(envelopes) = self.region.envelopes(bases, &self.relaxed.metered) else {
            self.npv_bound = f64::NEG_INFINITY;
            return Ok(());
        };
        let written = Written::new(bases, &self.region, envelopes, &self.relaxed.inputs)?;
        let optimum = written.solve(run, aim.best_npv)?;
        self.relaxed_npv = written.npv_at(&optimum.point, optimum.bound);
        self.relaxed = Relaxed {
            size: written.joined.size_at(&optimum.point),
            inputs: written.joined.problem.inputs_at(&optimum.point).into(),
            tariffs: Rc::default(),
            flattery: Flattery::default(),
            meets_floor: false,
            is_own: true,
            ..self.relaxed.clone()
        };
        let (rates, gap) = (&bases[0].site.rates, self.relaxed_npv.min(self.npv_bound) - aim.best_npv);
        if gap > 0.0 && (aim.seeks_leads || !has_convex_tiers(rates) || BillFloors::exist(rates)) {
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
