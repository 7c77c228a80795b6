//! The only code that touches minilp.
//!
//! Its tolerances are absolute, so each variable goes in as its distance from an origin, in a unit of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::{ComparisonOp, OptimizationDirection};

use super::Linear;

/// The LP is infeasible, or minilp lost its way.
#[derive(Debug)]
pub struct Unsolved;

#[derive(Clone, Copy)]
pub struct Column {
    pub cost: f64,
    pub low: f64,
    pub high: f64,
    pub origin: f64,
    pub unit: f64,
}

type Columns = Vec<(Column, minilp::Variable)>;

pub struct Lp {
    problem: minilp::Problem,
    columns: Columns,
    money_unit: f64,
    has_false_row: bool,
}

impl Lp {
    pub fn new(money_unit: f64) -> Self {
        let problem = minilp::Problem::new(OptimizationDirection::Minimize);
        Self { problem, columns: Vec::new(), money_unit, has_false_row: false }
    }

    /// One bound at least must be finite.
    pub fn column(&mut self, column: Column) -> Linear {
        let scaled = |bound: f64| (bound - column.origin) / column.unit;
        let cost = column.cost * column.unit / self.money_unit;
        self.columns.push((column, self.problem.add_var(cost, (scaled(column.low), scaled(column.high)))));
        Linear::variable(self.columns.len() - 1)
    }

    /// `row >= 0`, to within a tiny share of `unit` or, without one, of the row's largest term.
    pub fn at_least_zero(&mut self, row: &Linear, unit: Option<f64>) {
        self.add(row, ComparisonOp::Ge, unit);
    }

    pub fn equal_zero(&mut self, row: &Linear) {
        self.add(row, ComparisonOp::Eq, None);
    }

    fn add(&mut self, row: &Linear, comparison: ComparisonOp, unit: Option<f64>) {
        let (terms, right) = scale(&self.columns, row, unit);
        self.has_false_row |= !right.is_finite() || (terms.is_empty() && right > 1e-8);
        if !terms.is_empty() {
            self.problem.add_constraint(terms, comparison, right);
        }
    }

    pub fn solve(self) -> Result<Solution, Unsolved> {
        if self.has_false_row {
            return Err(Unsolved);
        }
        Solution::new(self.columns, || self.problem.solve())
    }
}

pub struct Solution {
    solution: minilp::Solution,
    columns: Columns,
    /// One for each column.
    pub values: Vec<f64>,
}

impl Solution {
    fn new(
        columns: Columns,
        solve: impl FnOnce() -> Result<minilp::Solution, minilp::Error>,
    ) -> Result<Self, Unsolved> {
        // minilp panics on a singular basis.
        let solution = catch_unwind(AssertUnwindSafe(solve)).ok().and_then(Result::ok).ok_or(Unsolved)?;
        let value = |&(column, variable): &(Column, minilp::Variable)| {
            let value = column.origin + column.unit * solution[variable];
            let snap = 1e-9 * column.unit;
            match value {
                _ if !value.is_finite() => Err(Unsolved),
                _ if value <= column.low + snap => Ok(column.low),
                _ if value >= column.high - snap => Ok(column.high),
                _ => Ok(value),
            }
        };
        let values = columns.iter().map(value).collect::<Result<_, _>>()?;
        Ok(Self { solution, columns, values })
    }

    pub fn cost(&self) -> f64 {
        self.columns.iter().zip(&self.values).map(|((column, _), value)| column.cost * value).sum()
    }

    /// Adds a row and solves again from here.
    pub fn with_at_least_zero(self, row: &Linear, unit: f64) -> Result<Self, Unsolved> {
        let (terms, right) = scale(&self.columns, row, Some(unit));
        Self::new(self.columns, || self.solution.add_constraint(terms, ComparisonOp::Ge, right))
    }
}

/// The row's terms in minilp's variables, each once and none fixed, and its right-hand side.
fn scale(columns: &Columns, row: &Linear, unit: Option<f64>) -> (Vec<(minilp::Variable, f64)>, f64) {
    let mut terms: Vec<(minilp::Variable, f64)> = Vec::with_capacity(row.terms.len());
    let (mut right, mut largest) = (-row.constant, 0.0_f64);
    for &(index, factor) in &row.terms {
        let (column, variable) = columns[index];
        largest = largest.max((factor * column.unit).abs());
        if column.low == column.high {
            right -= factor * column.low;
        } else {
            right -= factor * column.origin;
            terms.push((variable, factor * column.unit));
        }
    }
    terms.sort_unstable_by_key(|(variable, _)| variable.idx());
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 += if same { next.1 } else { 0.0 };
        same
    });
    let unit = unit.unwrap_or(if largest > 0.0 { largest } else { 1.0 });
    terms.retain_mut(|(_, factor)| {
        *factor /= unit;
        factor.abs() > 1e-11
    });
    (terms, right / unit)
}
