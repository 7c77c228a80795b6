//! The recommendation. One worker leads the search, and it and its helpers run the trials that the search wants.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};
use web_time::{Duration, Instant};

use super::{Job, Lane, Work, pool};
use crate::base::error::Result;
use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::model::backup::Requirement;
use crate::model::site::Site;
use crate::optimise::answer::Answer;
use crate::study::recommend::{Advance, Finding, Recommender, Trial};

/// Newer inputs wait this long at most, and for the trial that is then under way.
const SLICE: Duration = Duration::from_millis(60);
/// The search wants only six or eight years at a time.
const MOST_WORKERS: usize = 4;

#[derive(Default)]
struct Kept {
    recommender: Recommender,
    site: Option<Site>,
}

thread_local!(static KEPT: RefCell<Kept> = RefCell::default());

fn with_recommender<T>(
    scenario: &Scenario,
    act: impl FnOnce(&mut Recommender, &Site) -> Result<T>,
) -> Result<T> {
    KEPT.with_borrow_mut(|Kept { recommender, site }| {
        let current = match site.take() {
            Some(last) if last.scenario == *scenario => last,
            last => Site::new(scenario, &Files::None, last.as_ref())?,
        };
        act(recommender, site.insert(current))
    })
}

/// One pass of the search. It is given the page's own best case, so that is never solved again.
pub struct RecommendJob;

impl Job for RecommendJob {
    const NAME: &'static str = "recommend";
    const LANE: Lane = Lane::Verdict(0);
    type Input = (Answer, Vec<Finding>);
    type Part = ();
    type Output = Advance;

    fn run((best_case, findings): Self::Input, work: &mut Work<()>) -> Result<Advance> {
        with_recommender(work.scenario, |recommender, site| recommender.advance(site, &best_case, findings))
    }
}

/// One worker's part of the trials.
#[derive(Serialize, Deserialize)]
pub struct Share {
    worker: usize,
    requirement: Requirement,
    trials: Vec<Trial>,
}

/// A plausible year always goes to the same worker, which keeps it. No share is empty.
pub fn shares(trials: &[Trial], requirement: &Requirement) -> Vec<Share> {
    let workers = pool::cores().clamp(1, MOST_WORKERS);
    let share = |worker: usize| {
        let trials = trials.iter().copied().filter(|trial| trial.year % workers == worker).collect();
        Share { worker, requirement: requirement.clone(), trials }
    };
    (0..workers).map(share).filter(|share| !share.trials.is_empty()).collect()
}

/// As many of a share as fit in a slice, and at least one.
pub struct TrialsJob;

impl Job for TrialsJob {
    const NAME: &'static str = "trials";
    type Input = Share;
    type Part = ();
    type Output = Vec<Finding>;

    fn lane(share: &Share) -> Lane {
        Lane::Verdict(share.worker)
    }

    fn run(share: Share, work: &mut Work<()>) -> Result<Vec<Finding>> {
        with_recommender(work.scenario, |recommender, site| {
            let (started, mut findings) = (Instant::now(), Vec::new());
            for finding in recommender.run(site, &share.requirement, share.trials)? {
                findings.push(finding);
                if started.elapsed() >= SLICE {
                    break;
                }
            }
            Ok(findings)
        })
    }
}
