//! The best case: the size and the schedule with the highest NPV, given perfect foresight.
//!
//! The method is Benders decomposition with a trust region, over a dynamic programme for state of charge, with
//! unit commitment by rounding. To follow one solve, read [`Optimiser::size_with`], then `found`, `lifetime`,
//! `purchase`, `relax_and_round`, `benders` and `bounding`. docs/solver.md has the whole method.

pub mod answer;
mod baseline;
mod basis;
mod benders;
mod bill_warnings;
mod bisection;
mod bounding;
mod candidate;
mod commitment;
mod cross_check;
pub mod doubts;
mod effort;
mod first_look;
mod floor_plans;
mod formulation;
mod found;
mod hour_prices;
mod lifetime;
pub mod limits;
mod linear;
mod local_search;
pub mod lone_peaks;
pub mod messages;
mod problem;
mod purchase;
mod reference_lp;
mod relax_and_round;
mod report;
mod reset_check;
mod rounding;
mod run;
mod settings;
mod subproblem;
#[cfg(test)]
pub mod tests;
mod warnings;

use web_time::Instant;

use crate::base::error::Result;
use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::model::backup;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use answer::{Answer, Status};
use basis::Basis;
use benders::Memory;
pub use benders::Progress;
use candidate::{Candidate, Lifetime};
pub use cross_check::MonthCrossCheck;
use effort::Effort;
use found::{Found, Paused};
use limits::Limits;
use messages::SizingNote;
use problem::Problem;
use run::Run;
use settings::effort::MOST;
pub use subproblem::{Levels, Tie};
pub use warnings::doubts_inputs;

/// Solves scenarios, keeping from each solve whatever speeds up the next.
#[derive(Default)]
pub struct Optimiser {
    files: Files,
    memory: Memory,
    last_site: Option<Site>,
    paused: Option<Paused>,
    /// What an answer may take, if not the usual.
    most_effort: Option<f64>,
}

/// An answer, with the site and its first year's two schedules.
pub struct Solved {
    pub site: Site,
    pub answer: Answer,
    pub without_battery: Schedule,
    pub with_battery: Schedule,
    /// False while its bound is yet to be tightened.
    pub is_final: bool,
    /// The linear problem that the answer solves, with every whole-number choice made, and its solution.
    problem: Problem,
    point: Vec<f64>,
    /// What finding it took.
    effort: f64,
}

/// What finds each month's schedule at the chosen size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    /// A pass each way through the month.
    Sweep,
    /// The reference LP, which also chooses the month's peaks. It is far slower, and is a cross-check.
    Lp,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Study,
    Reader,
    AnswerSoFar,
}

impl Optimiser {
    /// `files` holds whatever the scenarios name.
    pub fn new(files: Files) -> Self {
        Self { files, ..Self::default() }
    }

    /// The best purchase for `scenario`, for a study that wants only its figures.
    pub fn size(&mut self, scenario: &Scenario, progress: &mut dyn FnMut(Progress)) -> Result<Solved> {
        self.solve(Engine::Sweep, Purpose::Study, scenario, progress)
    }

    /// The same for a reader, with the final schedule found by `engine`. It always tightens a loose bound, and takes one
    /// more solve to warn where the monthly reset shapes the answer.
    pub fn size_with(
        &mut self,
        engine: Engine,
        scenario: &Scenario,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Solved> {
        self.solve(engine, Purpose::Reader, scenario, progress)
    }

    /// The same by the sweep, but it stops before tightening the bound, which seldom changes the answer. Unless that is
    /// final, a call of [`Self::size_with`] that comes next goes on from there.
    pub fn size_so_far(&mut self, scenario: &Scenario, progress: &mut dyn FnMut(Progress)) -> Result<Solved> {
        self.solve(Engine::Sweep, Purpose::AnswerSoFar, scenario, progress)
    }

    /// A rough answer near `size`, with no bound. `None` where the site does not suit one.
    pub fn first_look(&mut self, scenario: &Scenario, size: Size) -> Result<Option<Solved>> {
        let site = self.site(scenario)?;
        if !first_look::suits(&site) {
            return Ok(None);
        }
        let (started, requirement) = (Instant::now(), backup::requirement(&site)?);
        let (limits, effort) = (Limits::new(&site, &requirement)?, Effort::new(0.0));
        let bases = vec![Basis::new(&site, &requirement, 0, &effort)];
        let mut run = Run { basis: &bases[0], memory: &mut self.memory, progress: &mut |_| {}, rounds: 0 };
        let years = vec![first_look::near(&mut run, &limits, size)?];
        let mut found = Lifetime { years, npv_bound: None };
        let answer =
            Answer { solve_seconds: started.elapsed().as_secs_f64(), ..report::answer(&bases, &found) };
        Ok(Some(Solved::new(site.clone(), answer, bases, found.years.swap_remove(0))))
    }

    fn site(&mut self, scenario: &Scenario) -> Result<Site> {
        let site = Site::new(scenario, &self.files, self.last_site.as_ref())?;
        Ok(self.last_site.insert(site).clone())
    }

    fn solve(
        &mut self,
        engine: Engine,
        purpose: Purpose,
        scenario: &Scenario,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Solved> {
        let site = self.site(scenario)?;
        let (started, is_for_reader) = (Instant::now(), purpose != Purpose::Study);
        let paused =
            self.paused.take().filter(|paused| is_for_reader && paused.site.scenario == site.scenario);
        let requirement = match &paused {
            Some(paused) => paused.requirement.clone(),
            None => backup::requirement(&site)?,
        };
        let limits = Limits::new(&site, &requirement)?;
        let (sites, effort) = (site.studied_years(), Effort::new(self.most_effort.unwrap_or(MOST)));
        let basis = |(place, site)| Basis::new(site, &requirement, place, &effort);
        let mut bases: Vec<Basis> = sites.iter().enumerate().map(basis).collect();
        let mut found = match paused {
            Some(paused) => paused.resume(&mut bases),
            None => Found::search(&mut bases, &limits, &mut self.memory, progress)?,
        };
        found.solve_seconds += started.elapsed().as_secs_f64();

        let mut run = Run { basis: &bases[0], memory: &mut self.memory, progress, rounds: 0 };
        if !found.best.is_optimal(&bases) {
            let mut tree = bounding::Tree::new(&bases, &limits, &found.best);
            if purpose == Purpose::AnswerSoFar && tree.would_grow() {
                let answer = found.describe(&mut run, &bases, &limits, true);
                found.described = Some(answer.clone());
                let so_far =
                    Solved::new(site.clone(), answer, bases[..1].to_vec(), found.best.years[0].clone());
                self.paused = Some(found.pause(site, bases));
                return Ok(Solved { is_final: false, ..so_far });
            }
            let started = Instant::now();
            if let Some(better) = tree.search(&mut run, &found, is_for_reader) {
                (found.best, found.described) = (better, None);
                found.is_cut_short |= effort.take_has_run_out();
            }
            found.best.npv_bound = tree.npv_bound();
            found.solve_seconds += started.elapsed().as_secs_f64();
        }
        if engine == Engine::Lp {
            let started = Instant::now();
            let by_lp = found.best.years.into_iter().zip(&bases).map(|(year, basis)| {
                run.basis = basis;
                cross_check::dispatch_by_lp(&mut run, year)
            });
            (found.best.years, found.described) = (by_lp.collect::<Result<_>>()?, None);
            found.solve_seconds += started.elapsed().as_secs_f64();
        }

        let described = found.described.take();
        let described = described.unwrap_or_else(|| found.describe(&mut run, &bases, &limits, is_for_reader));
        let mut answer = Answer { solve_seconds: found.solve_seconds, ..described };
        report::set_bound(&mut answer, &bases, &found.best);
        if found.is_cut_short && answer.status != Status::Optimal {
            answer.notes.push(SizingNote::SearchCutShort.into());
        }
        Ok(Solved::new(site, answer, bases, found.best.years.swap_remove(0)))
    }
}

impl Solved {
    fn new(site: Site, answer: Answer, mut bases: Vec<Basis>, first: Candidate) -> Self {
        Self {
            site,
            answer,
            is_final: true,
            effort: bases[0].effort.spent(),
            without_battery: bases.swap_remove(0).baseline.schedule,
            with_battery: first.priced.schedule,
            problem: first.formulation.problem,
            point: first.point,
        }
    }

    /// Whether a change to this site is slow enough to solve, and simple enough, for a rough answer to go first.
    pub fn has_first_look(&self) -> bool {
        self.effort > settings::effort::WORTH_A_FIRST_LOOK && first_look::suits(&self.site)
    }

    /// Solves a month (0 to 11) with the other engine, at the answer's size.
    pub fn cross_check(&self, month: usize) -> Result<MonthCrossCheck> {
        cross_check::compare_engines(&self.problem, &self.point, month)
    }
}
