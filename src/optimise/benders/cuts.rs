//! One subproblem's optimality cuts.

use std::rc::Rc;

use super::master::Master;
use crate::optimise::problem::Block;
use crate::optimise::settings::benders::SAME_INPUT;
use crate::optimise::subproblem::{Made, Sweeper};

/// The cuts that the master has for one block.
pub struct CutPool<'a> {
    pub block: &'a Block,
    pub cuts: Vec<Rc<Made>>,
    latest: Option<Swept>,
}

struct Swept {
    made: Rc<Made>,
    /// It may be above the truth by the `shortfall`, and its cut below.
    cost: f64,
    shortfall: f64,
}

impl<'a> CutPool<'a> {
    /// Starts with the `cuts` of an earlier solve, which come best first.
    pub fn new(block: &'a Block, cuts: Vec<Rc<Made>>, master: &mut Master) -> Self {
        cuts.iter().rev().for_each(|cut| master.add_cut(block, cut));
        Self { block, cuts, latest: None }
    }

    /// Solves the subproblem at `point`, gives the master its cut, and returns its cost. Both are within `slack`.
    pub fn cut_at(&mut self, point: &[f64], slack: f64, sweeper: &mut Sweeper, master: &mut Master) -> f64 {
        let inputs = self.block.inputs_at(point);
        let serves = |latest: &&Swept| {
            let mut pairs = latest.made.inputs.iter().zip(inputs.iter());
            latest.shortfall <= slack && pairs.all(|(a, b)| (a - b).abs() <= SAME_INPUT * a.abs())
        };
        if let Some(latest) = self.latest.as_ref().filter(serves) {
            return latest.cost;
        }
        let (cut, shortfall) = sweeper.cut_within(&self.block.month, &inputs, slack);
        let cost = cut.at(&inputs) + shortfall;
        let made = Rc::new(Made { cut, inputs });
        if self.cuts.iter().all(|known| known.cut != made.cut) {
            master.add_cut(self.block, &made);
            self.cuts.push(made.clone());
        }
        self.latest = Some(Swept { made, cost, shortfall });
        cost
    }
}
