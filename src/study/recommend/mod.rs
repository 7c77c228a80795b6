//! The size with the highest expected NPV under a controller with no foresight, and whether to buy it.
//!
//! The controller is run through plausible years at a few sizes. Some of the years choose a size, and others then
//! judge it, since a size flatters itself on the years that chose it. docs/recommendation.md gives the method.

mod climb;
mod decide;
mod lattice;
mod life;
mod practice;
mod products;
mod result;
mod runs;
mod search;
mod spread;
mod surface;
#[cfg(test)]
mod tests;
mod warnings;
mod years;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::base::error::Result;
use crate::model::backup::Requirement;
use crate::model::site::Site;
use crate::optimise::answer::Answer;
use crate::optimise::limits::Limits;
pub use result::{PracticeChange, RankedProduct, Recommendation, RuledOut, SizeBasis, Verdict};
pub use runs::{Finding, Trial};
use runs::{Paused, Runner, Runs};
pub use spread::{LoadData, NpvRange};

/// About how many sizes a search tries, with all free and for each product. It serves only to show progress.
const USUAL_SIZES: usize = 14;
const USUAL_SIZES_A_PRODUCT: usize = 4;
/// Progress stops short of the end, as a search may take longer than usual.
const MOST_PROGRESS: f64 = 0.95;

/// Makes recommendations, keeping the runs that serve the next. What it keeps never changes an answer.
#[derive(Default)]
pub struct Recommender {
    runs: Option<Runs>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Advance {
    /// `done` is roughly the share of the work.
    Wants {
        trials: Vec<Trial>,
        done: f64,
    },
    Done(Box<Recommendation>),
}

impl Recommender {
    /// `best_case` is the optimiser's answer for `site`.
    pub fn recommend(&mut self, site: &Site, best_case: &Answer) -> Result<Recommendation> {
        let (started, mut findings) = (Instant::now(), Vec::new());
        loop {
            match self.advance(site, best_case, findings)? {
                Advance::Wants { trials, .. } => {
                    findings = self.run(site, &best_case.requirement, trials)?.collect()
                }
                Advance::Done(recommendation) => {
                    let solve_seconds = best_case.solve_seconds + started.elapsed().as_secs_f64();
                    return Ok(Recommendation { solve_seconds, ..*recommendation });
                }
            }
        }
    }

    /// Runs each of `trials` when its finding is asked for. Any recommender gives the same, so several may share them.
    pub fn run(
        &mut self,
        site: &Site,
        requirement: &Requirement,
        trials: Vec<Trial>,
    ) -> Result<impl Iterator<Item = Finding>> {
        let runs = self.runs_for(site, requirement)?;
        Ok(trials.into_iter().map(|trial| runs.run(trial)))
    }

    fn runs_for(&mut self, site: &Site, requirement: &Requirement) -> Result<&mut Runs> {
        let kept = self.runs.take().filter(|runs| runs.serve(site, requirement));
        Ok(self.runs.insert(kept.map_or_else(|| Runs::new(site, requirement), Ok)?))
    }

    /// Goes as far as it can with what it has kept and these `findings`. It leaves `solve_seconds` to the caller.
    pub fn advance(&mut self, site: &Site, best_case: &Answer, findings: Vec<Finding>) -> Result<Advance> {
        let limits = Limits::new(site, &best_case.requirement)?;
        let runs = self.runs_for(site, &best_case.requirement)?;
        if findings.is_empty() {
            runs.make_room();
        }
        findings.into_iter().for_each(|finding| runs.keep(finding));
        let mut runner = Runner { runs, asked: 0 };
        Ok(match decide::recommendation(&mut runner, site, limits, best_case) {
            Ok(recommendation) => Advance::Done(Box::new(recommendation)),
            Err(Paused(trials)) => {
                let (choosing, judging) = (runner.runs.choosing.len(), runner.runs.judging.len());
                let usual = match site.scenario.battery.products.len() {
                    _ if limits.is_fixed() => judging,
                    0 => USUAL_SIZES * choosing + judging,
                    products => products * (USUAL_SIZES_A_PRODUCT * choosing + judging),
                };
                Advance::Wants { trials, done: (runner.asked as f64 / usual as f64).min(MOST_PROGRESS) }
            }
        })
    }
}
