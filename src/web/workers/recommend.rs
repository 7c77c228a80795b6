//! The recommendation, worked out a slice at a time by one worker that keeps its simulated years.

use std::cell::RefCell;

use web_time::{Duration, Instant};

use super::{Job, Lane, Work};
use crate::base::error::Result;
use crate::base::files::Files;
use crate::model::site::Site;
use crate::optimise::answer::Answer;
use crate::study::recommend::{Advance, Recommender};

/// Newer inputs wait this long at most, and for the year's run that is then under way.
const SLICE: Duration = Duration::from_millis(40);

#[derive(Default)]
struct Kept {
    recommender: Recommender,
    site: Option<Site>,
}

thread_local!(static KEPT: RefCell<Kept> = RefCell::default());

/// One slice of the work. Its input is the page's own best case, so that is never solved again.
pub struct RecommendJob;

impl Job for RecommendJob {
    const NAME: &'static str = "recommend";
    const LANE: Lane = Lane::Verdict;
    type Input = Answer;
    type Part = ();
    type Output = Advance;

    fn run(best_case: Answer, work: &mut Work<()>) -> Result<Advance> {
        KEPT.with_borrow_mut(|Kept { recommender, site }| {
            let current = match site.take() {
                Some(last) if last.scenario == *work.scenario => last,
                last => Site::new(work.scenario, &Files::None, last.as_ref())?,
            };
            // The clock starts with the first new run, so that every slice makes at least one.
            let mut started = None;
            let mut may_go_on = || started.get_or_insert_with(Instant::now).elapsed() < SLICE;
            recommender.advance(site.insert(current), &best_case, &mut may_go_on)
        })
    }
}
