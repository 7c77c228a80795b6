//! What one solve leaves behind to speed up the next.

use std::rc::Rc;

use crate::base::sorting::sort_by;
use crate::optimise::problem::{Block, Problem};
use crate::optimise::settings::benders::{CUTS_KEPT, SUBPROBLEMS_KEPT};
use crate::optimise::subproblem::{Made, Month, Sweeper};

/// Cuts do not depend on battery prices, size limits, the reserve, demand prices or the renewable capacity, so
/// they outlive changes to all of those.
#[derive(Default)]
pub struct Memory {
    pub sweeper: Sweeper,
    /// Oldest first.
    months: Vec<(Rc<Month>, Vec<Rc<Made>>)>,
    /// The last answer, and the `scale_kw` of its problem.
    last: Option<(Vec<f64>, f64)>,
}

impl Memory {
    pub(super) fn take_cuts(&mut self, block: &Block) -> Vec<Rc<Made>> {
        let matches =
            |month: &Rc<Month>| Rc::ptr_eq(month, &block.month) || month.shares_cuts_with(&block.month);
        let found = self.months.iter().position(|(month, _)| matches(month));
        found.map(|index| self.months.remove(index).1).unwrap_or_default()
    }

    /// Keeps the cuts that are highest at `point`.
    pub(super) fn keep_cuts(&mut self, block: &Block, cuts: Vec<Rc<Made>>, point: &[f64]) {
        let inputs = block.inputs_at(point);
        let mut ranked: Vec<(f64, Rc<Made>)> =
            cuts.into_iter().map(|made| (made.cut.at(&inputs), made)).collect();
        sort_by(&mut ranked, |a, b| b.0.total_cmp(&a.0));
        self.months
            .push((block.month.clone(), ranked.into_iter().take(CUTS_KEPT).map(|(_, cut)| cut).collect()));
        self.months.drain(..self.months.len().saturating_sub(SUBPROBLEMS_KEPT));
    }

    pub(super) fn last_point(&self, problem: &Problem) -> Option<Vec<f64>> {
        let (point, scale_kw) = self.last.as_ref()?;
        (point.len() == problem.variables.len() && *scale_kw == problem.scale_kw).then(|| point.clone())
    }

    /// Makes the guesses of `problem` the last answer, and returns what that was.
    pub fn start_at(&mut self, problem: &Problem) -> Option<(Vec<f64>, f64)> {
        self.last.replace((problem.guesses(), problem.scale_kw))
    }

    pub fn restore(&mut self, last: Option<(Vec<f64>, f64)>) {
        self.last = last;
    }

    pub(super) fn keep_point(&mut self, problem: &Problem, point: &[f64]) {
        self.last = Some((point.to_vec(), problem.scale_kw));
    }
}
