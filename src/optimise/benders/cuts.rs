//! One subproblem's optimality cuts.

use super::master::Master;
use crate::optimise::problem::Block;
use crate::optimise::settings::benders::SAME_INPUT;
use crate::optimise::subproblem::{Cut, Inputs, Sweeper};

/// The cuts that the master has for one block.
pub struct CutPool<'a> {
    pub block: &'a Block,
    pub cuts: Vec<Cut>,
    /// The last sweep's inputs and cost.
    latest: Option<(Inputs, f64)>,
}

impl<'a> CutPool<'a> {
    /// Starts with the `cuts` of an earlier solve, which come best first.
    pub fn new(block: &'a Block, cuts: Vec<Cut>, master: &mut Master) -> Self {
        cuts.iter().rev().for_each(|cut| master.add_cut(block, cut));
        Self { block, cuts, latest: None }
    }

    /// Solves the subproblem at `point`, gives the master its cut, and returns its true cost.
    pub fn cut_at(&mut self, point: &[f64], sweeper: &mut Sweeper, master: &mut Master) -> f64 {
        let inputs = self.block.inputs_at(point);
        let is_same = |latest: &Inputs| {
            latest.iter().zip(inputs.iter()).all(|(a, b)| (a - b).abs() <= SAME_INPUT * a.abs())
        };
        if let Some((_, cost)) = self.latest.as_ref().filter(|(latest, _)| is_same(latest)) {
            return *cost;
        }
        let cut = sweeper.cut(&self.block.month, &inputs);
        let cost = cut.at(&inputs);
        if !self.cuts.contains(&cut) {
            master.add_cut(self.block, &cut);
            self.cuts.push(cut);
        }
        self.latest = Some((inputs, cost));
        cost
    }
}
