//! Unit commitment by rounding: makes the whole-number choices that a month's relaxation leaves open.

mod directions;
mod generators;

use std::rc::Rc;

use super::subproblem::{Inputs, Month, Sweeper};
use crate::model::balance::Offer;
pub use directions::fix_directions;
pub use generators::commit_generators;

/// The kinds of choice that some step of a month leaves open.
#[derive(Clone, Copy, Default)]
pub struct OpenChoices {
    /// How many generators are online.
    pub generators: bool,
    /// Whether the battery charges or discharges, where a negative price would pay it to do both.
    pub directions: bool,
}

impl OpenChoices {
    pub fn of(month: &Month) -> Self {
        let is_open = |offer: &Offer| matches!(offer, Offer::Island(island) if island.fewest < island.most);
        Self {
            generators: month.steps.iter().any(|step| is_open(month.offer(step))),
            directions: month.steps.iter().any(|step| month.may_waste(step)),
        }
    }
}

/// Makes the `open` choices of `month` to suit `inputs`, on a grid of `cells` charge levels.
pub fn round(month: &mut Rc<Month>, open: OpenChoices, inputs: &Inputs, cells: usize, sweeper: &mut Sweeper) {
    if open.generators {
        *month = Rc::new(commit_generators(month, inputs, cells));
    }
    if open.directions {
        *month = Rc::new(fix_directions(month, &sweeper.plan(month, inputs)));
    }
}
