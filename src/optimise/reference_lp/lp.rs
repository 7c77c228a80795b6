//! The only code that touches minilp. Its tolerances are absolute, so everything goes in scaled.

use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::{ComparisonOp, OptimizationDirection};

use crate::optimise::linear::Linear;

pub struct Lp {
    problem: minilp::Problem,
    /// Each variable with its cost.
    columns: Vec<(minilp::Variable, f64)>,
    /// The order of every variable, and of the costs that matter.
    unit: f64,
    money_unit: f64,
}

pub struct Solution {
    pub cost: f64,
    pub values: Vec<f64>,
}

impl Lp {
    pub fn new(unit: f64, money_unit: f64) -> Self {
        Self {
            problem: minilp::Problem::new(OptimizationDirection::Minimize),
            columns: Vec::new(),
            unit,
            money_unit,
        }
    }

    /// `low` must be finite.
    pub fn variable(&mut self, cost: f64, low: f64, high: f64) -> Linear {
        let variable =
            self.problem.add_var(cost * self.unit / self.money_unit, (low / self.unit, high / self.unit));
        self.columns.push((variable, cost));
        Linear::variable(self.columns.len() - 1)
    }

    pub fn at_least_zero(&mut self, row: &Linear) {
        self.add(row, ComparisonOp::Ge);
    }

    pub fn equal_zero(&mut self, row: &Linear) {
        self.add(row, ComparisonOp::Eq);
    }

    /// A row with no variable left in it is not the LP's to mend.
    fn add(&mut self, row: &Linear, comparison: ComparisonOp) {
        let terms = row.merged_terms();
        let largest = terms.iter().fold(0.0, |largest, (_, factor)| factor.abs().max(largest));
        if largest > 0.0 {
            let scaled = terms.iter().map(|&(index, factor)| (self.columns[index].0, factor / largest));
            self.problem.add_constraint(scaled, comparison, -row.constant / largest / self.unit);
        }
    }

    /// `None` if the LP is infeasible, or minilp lost its way.
    pub fn solve(self) -> Option<Solution> {
        // minilp panics on a singular basis.
        let solution = catch_unwind(AssertUnwindSafe(|| self.problem.solve())).ok()?.ok()?;
        let values: Vec<f64> =
            self.columns.iter().map(|&(variable, _)| solution[variable] * self.unit).collect();
        let cost: f64 = self.columns.iter().zip(&values).map(|((_, cost), value)| cost * value).sum();
        cost.is_finite().then_some(Solution { cost, values })
    }
}
