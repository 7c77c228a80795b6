//! What a region's relaxation is solved for, and what it chooses.

use std::rc::Rc;

use super::edges::{Edge, LeftOff};
use super::envelope::Envelope;
use super::metered::Metered;
use super::written::Written;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::Lifetime;
use crate::optimise::formulation::Linearisation;
use crate::optimise::run::{Run, nowhere_tolerance_kwh};
use crate::optimise::settings::bounding::SURELY_CLOSE;
use crate::optimise::subproblem::Inputs;

/// What a region is solved for.
#[derive(Clone, Copy)]
pub struct Aim {
    /// A bound that is this far above the best NPV will do.
    pub best_npv: f64,
    pub wanted_gap: f64,
    /// No relaxation is solved further once its bound is down to this.
    pub enough_npv: f64,
    pub seeks_leads: bool,
    /// Once so much effort is spent, a gap that is `close` will do too.
    pub proof_ends: f64,
    pub close: f64,
}

impl Aim {
    pub fn wanted_gap_after(self, effort_spent: f64) -> f64 {
        if effort_spent < self.proof_ends {
            self.wanted_gap
        } else {
            self.wanted_gap.max(SURELY_CLOSE * self.close)
        }
    }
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
    /// Whether it charges from nowhere, so that a higher penalty would tighten it.
    pub takes_from_nowhere: bool,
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
            years().flat_map(|year| Metered::of_year(rates, &year.priced.schedule, &[])).collect();
        Self {
            size: best.size(),
            inputs: years().flat_map(|year| year.formulation.problem.inputs_at(&year.point)).collect(),
            likeliest: metered.clone(),
            metered,
            tariffs: Rc::default(),
            flattery: Flattery::default(),
            meets_floor: years().any(|year| year.priced.year.bill.meets_a_floor(rates)),
            takes_from_nowhere: false,
            is_own: false,
        }
    }

    /// Takes in what the schedules at `point` would really be billed.
    pub fn read(&mut self, run: &mut Run, written: &Written, point: &[f64], seeks_leads: bool) {
        let plans = written.plans(run, point);
        let (years, tolerance_kwh) =
            (written.priced(self.size, &plans), nowhere_tolerance_kwh(run.basis, self.size));
        let mut months = written.joined.problem.billed_blocks().zip(&plans);
        self.takes_from_nowhere =
            months.any(|(block, plan)| plan.unexplained_kwh(&block.month).any(|kwh| kwh > tolerance_kwh));
        self.metered = written.metered(&years, point).into();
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
        let npv_of = |part: &LeftOff| basis.share * basis.values.electricity * part.amount.max(0.0);
        let parts = envelope.left_off(metered);
        self.in_all += parts.iter().map(npv_of).sum::<f64>();
        for part in parts.into_iter().chain(envelope.top_up_left_off(metered)) {
            let npv = npv_of(&part);
            let Some(edge) = part.edge.filter(|_| part.is_at_a_tier) else { continue };
            self.at_edges += npv;
            if npv > self.at_worst_edge || self.worst_edge.is_none() {
                (self.at_worst_edge, self.worst_edge) = (npv, Some((month, edge)));
            }
        }
    }
}
