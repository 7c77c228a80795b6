//! The state of a local search: the best candidate so far, and the rounds left.

use std::rc::Rc;

use crate::base::error::Result;
use crate::optimise::candidate::{Bounded, Candidate};
use crate::optimise::formulation::{BillFloors, Linearisation, YearModel};
use crate::optimise::limits::Limits;
use crate::optimise::relax_and_round::{Task, relax_and_round};
use crate::optimise::run::Run;
use crate::optimise::settings::local_search::{LEAST_GAIN_SHARE, ROUNDS_PER_PASS};
use crate::optimise::settings::precision::{Precision, RANKING_GAP};

pub struct Search<'a, 'run> {
    pub run: &'a mut Run<'run>,
    pub limits: &'a Limits,
    /// The model of the year that gave `best`.
    pub year: Rc<YearModel>,
    pub best: Bounded,
    floors: Option<BillFloors>,
    /// The round at which this pass ends.
    last_round: usize,
}

impl<'a, 'run> Search<'a, 'run> {
    pub fn new(
        run: &'a mut Run<'run>,
        limits: &'a Limits,
        floors: Option<BillFloors>,
        year: YearModel,
        best: Bounded,
    ) -> Self {
        Self { last_round: run.rounds + ROUNDS_PER_PASS, run, limits, year: Rc::new(year), best, floors }
    }

    pub fn begin_pass(&mut self) {
        self.last_round = self.run.rounds + ROUNDS_PER_PASS;
    }

    pub fn has_rounds_left(&self) -> bool {
        self.run.rounds < self.last_round && self.run.basis.effort.is_left()
    }

    /// The best purchase's price plus its NPV.
    pub fn stake(&self) -> f64 {
        self.best.priced().size.cost_at(self.run.basis.site.unit_prices()) + self.best.priced().npv.abs()
    }

    /// Solves `year` closely enough to rank it.
    pub fn solve(
        &mut self,
        year: &YearModel,
        limits: &Limits,
        limits_when_rounded: &Limits,
        cells: usize,
    ) -> Result<Candidate> {
        let precision = Precision { gap: RANKING_GAP, cells };
        let task = Task {
            year,
            floors: self.floors,
            limits,
            limits_when_rounded,
            precision,
            earlier: Some(&self.best.candidate),
        };
        relax_and_round(self.run, task).map(|found| found.candidate)
    }

    /// Returns whether `candidate` is now the best.
    pub fn keep_if_better(&mut self, candidate: Candidate) -> bool {
        let least_gain = LEAST_GAIN_SHARE * candidate.priced.npv_tolerance(self.run.basis);
        let is_better = candidate.priced.npv > self.best.priced().npv + least_gain;
        if is_better {
            self.best.candidate = candidate;
        }
        is_better
    }

    /// The same for one that came from another `year`.
    pub fn keep_with_its_year(&mut self, candidate: Candidate, year: YearModel) -> bool {
        let is_better = self.keep_if_better(candidate);
        if is_better {
            self.year = Rc::new(year);
        }
        is_better
    }

    /// Where the best size is the optimum of a linearisation that matches the tariff around it, no nearby size
    /// is better.
    pub fn is_local_optimum(&self) -> bool {
        let (site, best) = (self.run.basis.site, &self.best.candidate);
        best.formulation.chooses_a_size()
            && !best.priced.year.bill.meets_a_floor(&site.rates)
            && !site.rates.nets_exports()
            && Linearisation::near(site, &best.priced.schedule, best.priced.size).resembles(&self.year.tariff)
    }
}
