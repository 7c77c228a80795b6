//! The first half of a solve: the years with nothing bought, and then the best purchase. Its bound may still be loose.

use super::answer::Answer;
use super::baseline::Baseline;
use super::basis::Basis;
use super::benders::{Memory, Progress};
use super::candidate::{Lifetime, Priced};
use super::limits::Limits;
use super::messages::SizingNote;
use super::run::Run;
use super::settings::effort::{BASELINES, FOR_BOUND, FOR_RESET_CHECK};
use super::{lifetime, purchase, report, reset_check};
use crate::base::error::Result;
use crate::model::backup::Requirement;
use crate::model::site::Site;
use crate::model::size::Size;

pub struct Found {
    pub best: Lifetime,
    pub is_cut_short: bool,
    is_baseline_cut_short: bool,
    /// What is left for its bound. It is below zero where the answer has run far over.
    pub effort_left: f64,
    pub solve_seconds: f64,
    /// `best` as an answer, once that has been written.
    pub described: Option<Answer>,
}

/// All that it takes to go on from there later.
pub struct Paused {
    pub site: Site,
    pub requirement: Requirement,
    found: Found,
    effort_spent: f64,
    /// For each studied year.
    baselines: Vec<Baseline>,
}

impl Found {
    /// Gives each of `bases` its best baseline on the way.
    pub fn search(
        bases: &mut [Basis],
        limits: &Limits,
        memory: &mut Memory,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self> {
        let (effort, most_effort) = (bases[0].effort, bases[0].effort.left());
        let baseline_effort = BASELINES * most_effort / bases.len() as f64;
        for basis in bases.iter_mut() {
            let mut run = Run { basis, memory, progress, rounds: 0 };
            if let Some(better) =
                effort.with_another(baseline_effort, || purchase::better_baseline(&mut run, limits))?
            {
                let (Priced { schedule, year, .. }, tariff) = (better.priced, better.formulation.year.tariff);
                basis.baseline = Baseline { schedule, year, hour_prices: tariff.hour_prices };
            }
        }
        let is_baseline_cut_short = effort.take_has_run_out();
        let mut run = Run { basis: &bases[0], memory, progress, rounds: 0 };
        let best = lifetime::best_purchase(&mut run, bases, limits)?;
        Ok(Self {
            best,
            is_cut_short: effort.take_has_run_out(),
            is_baseline_cut_short,
            effort_left: FOR_BOUND + most_effort - effort.spent(),
            solve_seconds: 0.0,
            described: None,
        })
    }

    /// If it `checks_reset`, one more solve warns where the monthly reset shapes the answer.
    pub fn describe(&self, run: &mut Run, bases: &[Basis], limits: &Limits, checks_reset: bool) -> Answer {
        let mut answer = report::answer(bases, &self.best);
        if self.is_baseline_cut_short && answer.size() != Size::default() {
            answer.warnings.push(SizingNote::BaselineCutShort.into());
        }
        if checks_reset && bases.len() == 1 {
            let check = || reset_check::warning(run, limits, &self.best.years[0]);
            answer.warnings.extend(bases[0].effort.with_another(FOR_RESET_CHECK, check));
        }
        Answer { solve_seconds: self.solve_seconds, ..answer }
    }

    pub fn pause(self, site: Site, bases: Vec<Basis>) -> Paused {
        let (requirement, effort_spent) = (bases[0].requirement.clone(), bases[0].effort.spent());
        let baselines = bases.into_iter().map(|basis| basis.baseline);
        Paused { site, requirement, found: self, effort_spent, baselines: baselines.collect() }
    }
}

impl Paused {
    /// Leaves new `bases` as the search did.
    pub fn resume(self, bases: &mut [Basis]) -> Found {
        bases[0].effort.spend(self.effort_spent);
        for (basis, baseline) in bases.iter_mut().zip(self.baselines) {
            basis.baseline = baseline;
        }
        self.found
    }
}
