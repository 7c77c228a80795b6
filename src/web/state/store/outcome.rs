//! A result as views see it, and the job that makes one.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::input::scenario::Scenario;
use crate::model::schedule::{GroupSchedule, Schedule};
use crate::model::size::Size;
use crate::optimise::answer::Answer;
use crate::optimise::{Engine, Progress, Solved};
use crate::web::workers::{Job, Lane, Work, bytes, floats};

pub struct Outcome {
    /// The scenario that was solved, which the user may since have changed.
    pub scenario: Rc<Scenario>,
    pub answer: Answer,
    pub without_battery: Schedule,
    pub with_battery: Schedule,
    pub calendar: Calendar,
    pub islanded: Vec<bool>,
    pub stage: Stage,
    /// Whether a change to its site may be given a first look.
    pub has_first_look: bool,
}

/// How far the work on an answer has come.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    FirstLook,
    /// Its bound is yet to be tightened. That may turn up a better answer, but seldom does.
    Found,
    Final,
}

/// Its input is the stage to go as far as.
pub struct SolveJob;

/// Its input is the size to look at.
pub struct FirstLookJob;

#[derive(Serialize, Deserialize)]
pub struct Solution {
    answer: Answer,
    #[serde(with = "Columns")]
    without_battery: Schedule,
    #[serde(with = "Columns")]
    with_battery: Schedule,
    calendar: Calendar,
    #[serde(with = "bytes")]
    islanded: Vec<u8>,
    stage: Stage,
    has_first_look: bool,
}

/// A [`Schedule`] as typed arrays.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Schedule")]
#[rustfmt::skip]
pub struct Columns {
    #[serde(with = "floats")] load_kw: Rc<[f64]>,
    #[serde(with = "floats")] solar_kw: Rc<[f64]>,
    #[serde(with = "floats")] wind_kw: Rc<[f64]>,
    #[serde(with = "floats")] curtailed_kw: Rc<[f64]>,
    #[serde(with = "floats")] grid_kw: Rc<[f64]>,
    #[serde(with = "floats")] export_kw: Rc<[f64]>,
    #[serde(with = "floats")] generator_kw: Rc<[f64]>,
    #[serde(with = "bytes")] generators_online: Vec<u8>,
    #[serde(with = "floats")] dumped_kw: Rc<[f64]>,
    #[serde(with = "floats")] lost_kw: Rc<[f64]>,
    #[serde(with = "floats")] battery_kw: Rc<[f64]>,
    #[serde(with = "floats")] stored_kwh: Rc<[f64]>,
    #[serde(with = "groups")] groups: Vec<GroupSchedule>,
}

/// Each group's two columns, as typed arrays too.
mod groups {
    use std::rc::Rc;

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{GroupSchedule, bytes, floats};

    #[derive(Serialize, Deserialize)]
    struct Group(#[serde(with = "floats")] Rc<[f64]>, #[serde(with = "bytes")] Vec<u8>);

    pub fn serialize<S: Serializer>(groups: &[GroupSchedule], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(groups.iter().map(|group| Group(group.kw.clone(), group.online.clone())))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<GroupSchedule>, D::Error> {
        let groups = Vec::<Group>::deserialize(deserializer)?;
        Ok(groups.into_iter().map(|Group(kw, online)| GroupSchedule { kw, online }).collect())
    }
}

impl Job for SolveJob {
    const NAME: &'static str = "solve";
    const LANE: Lane = Lane::Answer;
    type Input = Stage;
    type Part = Progress;
    type Output = Solution;

    fn lane(stage: &Stage) -> Lane {
        if *stage == Stage::Final { Lane::Bound } else { Self::LANE }
    }

    fn run(stage: Stage, work: &mut Work<Progress>) -> Result<Solution> {
        /// A quick solve reports nothing, which spares the page hundreds of messages.
        const REPORT_EVERY_MS: u128 = 100;
        let mut reported = web_time::Instant::now();
        let mut on_progress = |progress| {
            if reported.elapsed().as_millis() >= REPORT_EVERY_MS {
                work.parts.send(&progress);
                reported = web_time::Instant::now();
            }
        };
        let solved = match stage {
            Stage::Final => work.optimiser.size_with(Engine::Sweep, work.scenario, &mut on_progress)?,
            _ => work.optimiser.size_so_far(work.scenario, &mut on_progress)?,
        };
        let reached = if solved.is_final { Stage::Final } else { Stage::Found };
        Ok(Solution::new(solved, reached))
    }
}

impl Job for FirstLookJob {
    const NAME: &'static str = "look";
    const LANE: Lane = Lane::FirstLook;
    type Input = Size;
    type Part = ();
    type Output = Option<Solution>;

    fn run(size: Size, work: &mut Work<()>) -> Result<Option<Solution>> {
        Ok(work
            .optimiser
            .first_look(work.scenario, size)?
            .map(|solved| Solution::new(solved, Stage::FirstLook)))
    }
}

impl Solution {
    fn new(solved: Solved, stage: Stage) -> Self {
        Self {
            stage,
            has_first_look: stage == Stage::FirstLook || solved.has_first_look(),
            calendar: solved.site.calendar,
            islanded: solved.site.islanded.iter().map(|&is_islanded| is_islanded.into()).collect(),
            answer: solved.answer,
            without_battery: solved.without_battery,
            with_battery: solved.with_battery,
        }
    }

    pub fn of(self, scenario: Rc<Scenario>) -> Outcome {
        let Self { answer, without_battery, with_battery, calendar, islanded, stage, has_first_look } = self;
        let islanded = islanded.into_iter().map(|flag| flag != 0).collect();
        Outcome { scenario, answer, without_battery, with_battery, calendar, islanded, stage, has_first_look }
    }
}
