//! The cuts known for each month, and their keeping from one solve to the next.

use std::rc::Rc;

use super::{Block, Linear, Problem};
use crate::dispatch::{Cut, Inputs, Month, Sweeper};

/// Enough for a year with minimum bills, relaxed and rounded.
const MONTHS_KEPT: usize = 48;
const CUTS_KEPT: usize = 60;

/// What speeds up the next solve. Cuts do not depend on battery prices, size limits, the reserve, demand
/// prices or the amount of solar, so they outlive changes to all of those.
#[derive(Default)]
pub struct Memory {
    pub(super) sweeper: Sweeper,
    /// Oldest first.
    months: Vec<(Rc<Month>, Vec<KnownCut>)>,
    /// The last answer, and the `scale_kw` of its problem.
    last: Option<(Vec<f64>, f64)>,
}

pub struct KnownCut {
    cut: Cut,
    /// The cut in the master's variables.
    pub floor: Linear,
    /// For how many solves of the master it has been slack.
    pub idle: usize,
}

/// The cuts of one block during a search.
pub struct Pool {
    pub cuts: Vec<KnownCut>,
    /// The last sweep's inputs and cost.
    latest: Option<(Inputs, f64)>,
}

impl Pool {
    /// The block's true cost at `point`. A month whose inputs have not moved is not swept again.
    pub fn evaluate(&mut self, block: &Block, point: &[f64], sweeper: &mut Sweeper) -> f64 {
        let inputs = block.inputs_at(point);
        if let Some((_, cost)) = self.latest.as_ref().filter(|(latest, _)| *latest == inputs) {
            return *cost;
        }
        let cut = sweeper.cut(&block.month, &inputs);
        let cost = cut.at(&inputs);
        let same = |a: &f64, b: &f64| (a - b).abs() <= 1e-10 * a.abs();
        let is_twin = |known: &&mut KnownCut| {
            same(&known.cut.constant, &cut.constant)
                && known.cut.slopes.iter().zip(cut.slopes.iter()).all(|(a, b)| same(a, b))
        };
        // Twins would make the master's basis singular.
        match self.cuts.iter_mut().find(is_twin) {
            Some(twin) => twin.idle = 0,
            None => self.cuts.push(KnownCut { floor: in_variables(&cut, block), cut, idle: 0 }),
        }
        self.latest = Some((inputs, cost));
        cost
    }

    /// The cut that is highest at `point`, and its value there.
    pub fn highest_at(&self, point: &[f64]) -> Option<(usize, f64)> {
        self.cuts.iter().map(|known| known.floor.at(point)).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

fn in_variables(cut: &Cut, block: &Block) -> Linear {
    let mut floor = Linear::constant(cut.constant);
    for (&slope, input) in cut.slopes.iter().zip(block.inputs.iter()) {
        floor.add_times(input, slope);
    }
    floor
}

impl Memory {
    pub fn sweeper(&mut self) -> &mut Sweeper {
        &mut self.sweeper
    }

    pub(super) fn take_pool(&mut self, block: &Block) -> Pool {
        let matches =
            |month: &Rc<Month>| Rc::ptr_eq(month, &block.month) || month.shares_cuts_with(&block.month);
        let found = self.months.iter().position(|(month, _)| matches(month));
        let mut cuts = found.map(|index| self.months.remove(index).1).unwrap_or_default();
        for known in &mut cuts {
            known.floor = in_variables(&known.cut, block);
        }
        Pool { cuts, latest: None }
    }

    pub(super) fn last_point(&self, problem: &Problem) -> Option<Vec<f64>> {
        let (point, scale_kw) = self.last.as_ref()?;
        (point.len() == problem.variables.len() && *scale_kw == problem.scale_kw).then(|| point.clone())
    }

    pub(super) fn keep(&mut self, problem: &Problem, pools: Vec<Pool>, point: &[f64]) {
        for (block, mut pool) in problem.blocks.iter().zip(pools) {
            pool.cuts.sort_by_key(|known| known.idle);
            pool.cuts.truncate(CUTS_KEPT);
            self.months.push((block.month.clone(), pool.cuts));
        }
        self.months.drain(..self.months.len().saturating_sub(MONTHS_KEPT));
        self.last = Some((point.to_vec(), problem.scale_kw));
    }
}
