//! From a scenario to its answer.

use serde::{Deserialize, Serialize};

use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::files::Files;
use crate::scenario::Scenario;
use crate::schedule::Schedule;
use crate::site::Site;

/// Solves scenarios, keeping from each solve whatever speeds up the next.
#[derive(Default)]
pub struct Solver {
    files: Files,
}

pub struct Solved {
    pub site: Site,
    pub answer: Answer,
    pub without_battery: Schedule,
    pub with_battery: Schedule,
}

/// Reported after each month of each round.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub round: usize,
    pub month: usize,
}

/// One month of an answer, solved again as a plain LP. The costs are present values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MonthCheck {
    pub month: usize,
    pub sweep_cost: f64,
    pub lp_cost: f64,
    pub agrees: bool,
}

impl Solver {
    pub fn new(files: Files) -> Self {
        Self { files }
    }

    pub fn size(&mut self, scenario: &Scenario, _progress: &mut dyn FnMut(Progress)) -> Result<Solved> {
        Site::new(scenario, &self.files, None)?;
        Err(Error::new("there is no solver"))
    }
}

impl Solved {
    pub fn check_month(&self, _month: usize) -> Result<MonthCheck> {
        Err(Error::new("there is no solver"))
    }
}
