//! The only code that touches minilp. Its tolerances are absolute, so everything goes in scaled.

use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::{ComparisonOp, OptimizationDirection};

use crate::optimise::linear::Linear;

pub struct Lp {
    columns: Vec<Column>,
    rows: Vec<(Linear, ComparisonOp)>,
    fixed_cost: f64,
    /// The order of every variable, and of the costs that matter.
    unit: f64,
    money_unit: f64,
}

struct Column {
    cost: f64,
    low: f64,
    high: f64,
}

pub struct Solution {
    pub cost: f64,
    pub values: Vec<f64>,
}

impl Lp {
    pub fn new(unit: f64, money_unit: f64) -> Self {
        Self { columns: Vec::new(), rows: Vec::new(), fixed_cost: 0.0, unit, money_unit }
    }

    /// `low` must be finite.
    pub fn variable(&mut self, cost: f64, low: f64, high: f64) -> Linear {
        self.columns.push(Column { cost, low, high });
        Linear::variable(self.columns.len() - 1)
    }

    /// Adds `price` times `amount` to the objective.
    pub fn charge(&mut self, amount: &Linear, price: f64) {
        self.fixed_cost += price * amount.constant;
        amount.terms.iter().for_each(|&(index, factor)| self.columns[index].cost += price * factor);
    }

    pub fn at_least_zero(&mut self, row: &Linear) {
        self.rows.push((row.clone(), ComparisonOp::Ge));
    }

    pub fn equal_zero(&mut self, row: &Linear) {
        self.rows.push((row.clone(), ComparisonOp::Eq));
    }

    /// `None` if the LP is infeasible or unbounded, or minilp lost its way.
    pub fn solve(self) -> Option<Solution> {
        let Self { columns, rows, fixed_cost, unit, money_unit } = self;
        if !columns.iter().all(|column| column.cost.is_finite()) {
            return None;
        }
        let mut problem = minilp::Problem::new(OptimizationDirection::Minimize);
        let add = |&Column { cost, low, high }| {
            problem.add_var(cost * unit / money_unit, (low / unit, high / unit))
        };
        let variables: Vec<_> = columns.iter().map(add).collect();
        for (row, comparison) in rows {
            let terms = row.merged_terms();
            let largest = terms.iter().fold(0.0, |largest, (_, factor)| factor.abs().max(largest));
            // A row with no variable left in it is not the LP's to mend.
            if largest > 0.0 {
                let scaled = terms.iter().map(|&(index, factor)| (variables[index], factor / largest));
                problem.add_constraint(scaled, comparison, -row.constant / largest / unit);
            }
        }
        // minilp panics on a singular basis.
        let solution = catch_unwind(AssertUnwindSafe(|| problem.solve())).ok()?.ok()?;
        let values: Vec<f64> = variables.iter().map(|&variable| solution[variable] * unit).collect();
        let cost =
            fixed_cost + columns.iter().zip(&values).map(|(column, value)| column.cost * value).sum::<f64>();
        cost.is_finite().then_some(Solution { cost, values })
    }
}
