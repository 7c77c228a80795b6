//! Finds prices at which a month's stretches, each solved alone, cost as much as the month.
//!
//! The best caps lie on a kink of the month's cost, so no one sweep's prices prove them best. The month is swept
//! around them until its cuts leave no cheaper caps, and the prices are blended as those cuts are. Nothing here is
//! trusted: wrong prices only give a lower bound.

use crate::optimise::benders::Simplex;
use crate::optimise::linear::Linear;
use crate::optimise::problem::Problem;
use crate::optimise::settings::cross_check::{
    CAP_PRICE_SHARE, DEEPEST_FALL, FIRST_REACH, LEAST_ROUNDS, REACH_GROWTH, ROUNDS_PER_VARIABLE,
    ROW_TOLERANCE,
};
use crate::optimise::subproblem::{Duals, Sweeper};

/// `alone` is a [month alone](Problem::month_alone), whose guesses are said to cost `cost`. `None` unless the cuts
/// show that nothing costs `allowed` less.
pub fn find(alone: &Problem, cost: f64, allowed: f64, stretch_steps: usize) -> Option<Duals> {
    let block = alone.blocks.first()?;
    let most_rounds = LEAST_ROUNDS + ROUNDS_PER_VARIABLE * alone.variables.len();
    let mut cuts = Cuts::new(alone, cost, most_rounds);
    let (centre, mut sweeper, mut swept) = (alone.guesses(), Sweeper::default(), Vec::new());
    let (mut trial, mut reach) = (centre.clone(), FIRST_REACH);
    for round in 0..most_rounds {
        let inputs = block.inputs_at(&trial);
        let (cut, duals) = sweeper.duals(&block.month, &inputs, stretch_steps);
        swept.push(duals);
        trial[block.cost] = cut.at(&inputs);
        let fall = cost - alone.cost_at(&trial);
        if fall > allowed {
            return None;
        }
        // A cut from part of the way rules out the point aimed at, unless the cost is still falling there.
        if fall > reach * allowed {
            reach = (reach * REACH_GROWTH).min(1.0);
        }

        cuts.require(&(Linear::variable(block.cost) - &block.floor_by(&cut)), Some(round));
        let cheapest = cuts.cheapest()?;
        if alone.cost_at(&cheapest) >= cost - allowed {
            return cuts.blend(&swept);
        }
        trial = centre.iter().zip(cheapest).map(|(from, to)| from + reach * (to - from)).collect();
    }
    None
}

/// The least cost by the cuts. Each cut has a slack, whose bound has the cut's multiplier.
struct Cuts<'a> {
    alone: &'a Problem,
    simplex: Simplex,
}

impl<'a> Cuts<'a> {
    fn new(alone: &'a Problem, cost: f64, most_cuts: usize) -> Self {
        let variables = &alone.variables;
        let mut costs: Vec<f64> =
            variables.iter().map(|own| own.cost * own.unit / alone.scale_money).collect();
        costs.resize(variables.len() + most_cuts, 0.0);
        let mut simplex = Simplex::new(costs);
        let least_cost = -DEEPEST_FALL * alone.scale_money.max(cost.abs());
        for (index, own) in variables.iter().enumerate() {
            let low = if own.is_decision() { own.low } else { least_cost };
            simplex.set_bounds(index, low / own.unit, own.high / own.unit);
        }
        (0..most_cuts).for_each(|cut| simplex.set_bounds(variables.len() + cut, 0.0, f64::INFINITY));
        let mut cuts = Self { alone, simplex };
        alone.rows.iter().for_each(|row| cuts.require(row, None));
        cuts
    }

    /// `row >= 0`. A cut comes with its number.
    fn require(&mut self, row: &Linear, cut: Option<usize>) {
        let (variables, mut terms) = (&self.alone.variables, row.merged_terms());
        terms.iter_mut().for_each(|(index, factor)| *factor *= variables[*index].unit);
        terms.extend(cut.map(|cut| (variables.len() + cut, -self.alone.scale_money)));
        let unit = if cut.is_some() { self.alone.scale_money } else { self.alone.scale_kw };
        self.simplex.add_row(terms, -row.constant, ROW_TOLERANCE * unit);
    }

    fn cheapest(&mut self) -> Option<Vec<f64>> {
        self.simplex.solve().ok()?;
        Some(self.simplex.x.iter().zip(&self.alone.variables).map(|(x, own)| x * own.unit).collect())
    }

    /// The mean of each cut's prices, weighted by its multiplier.
    fn blend(&self, swept: &[Duals]) -> Option<Duals> {
        let weighted = || {
            self.simplex.tight_bounds().filter_map(|(index, _, weight)| {
                Some((swept.get(index.checked_sub(self.alone.variables.len())?)?, weight))
            })
        };
        let total: f64 = weighted().map(|(_, weight)| weight).sum();
        let mut blend = Duals::default();
        weighted().for_each(|(duals, weight)| blend.add_times(duals, weight / total));
        for stretch in &mut blend.stretches {
            stretch.caps_per_kw.iter_mut().for_each(|price| *price *= CAP_PRICE_SHARE);
        }
        (total > 0.0).then_some(blend)
    }
}
