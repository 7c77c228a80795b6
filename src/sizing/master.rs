//! The master LP: the cheapest point near a centre, by the cuts known so far.
//!
//! It is built afresh each round, in units of the box around the centre and from recently tight cuts alone.
//! That keeps it small and well scaled, and lets no rounding error carry over.

use super::cuts::Pool;
use super::lp::{Column, Lp, Unsolved};
use super::{Linear, Problem};

/// A cut that has been slack for this many solves stays out until it is violated.
const MAX_IDLE: usize = 2;

pub struct Proposal {
    pub point: Vec<f64>,
    /// No point in the box costs less.
    pub cost: f64,
    /// Whether the box holds the point back. If not, no point anywhere costs less.
    pub on_edge: bool,
}

pub struct Master<'a> {
    problem: &'a Problem,
    /// Which variables the months depend on. The box applies to these.
    steers: Vec<bool>,
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut steers = vec![false; problem.variables.len()];
        for input in problem.blocks.iter().flat_map(|block| block.inputs.iter()) {
            input.terms.iter().for_each(|&(index, _)| steers[index] = true);
        }
        Self { problem, steers }
    }

    /// `radius` is in each variable's own unit. Costs are resolved to about 1e-8 of `money_unit`.
    pub fn solve(
        &self,
        pools: &mut [Pool],
        centre: &[f64],
        radius: f64,
        money_unit: f64,
    ) -> Result<Proposal, Unsolved> {
        let problem = self.problem;
        let mut columns = self.columns(centre, radius);
        for (block, pool) in problem.blocks.iter().zip(&mut *pools) {
            let (highest, origin) = pool.highest_at(centre).ok_or(Unsolved)?;
            pool.cuts[highest].idle = 0;
            // A finite lower bound lets the dual simplex start at once.
            let floor = &pool.cuts[highest].floor;
            let fall: f64 =
                floor.terms.iter().map(|&(index, slope)| (slope * columns[index].unit).abs()).sum();
            let column = &mut columns[block.cost];
            (column.origin, column.unit, column.low) = (origin, money_unit, origin - fall - money_unit);
        }

        let mut lp = Lp::new(money_unit);
        columns.iter().for_each(|&column| drop(lp.column(column)));
        problem.rows.iter().for_each(|row| lp.at_least_zero(row, None));
        for (block, pool) in problem.blocks.iter().zip(&*pools) {
            for known in pool.cuts.iter().filter(|known| known.idle <= MAX_IDLE) {
                lp.at_least_zero(&(Linear::variable(block.cost) - &known.floor), Some(money_unit));
            }
        }
        let mut solution = lp.solve()?;

        let slack = 2e-8 * money_unit;
        let mut added = true;
        while std::mem::take(&mut added) {
            for (block, pool) in problem.blocks.iter().zip(&mut *pools) {
                let (highest, floor) = pool.highest_at(&solution.values).ok_or(Unsolved)?;
                let known = &mut pool.cuts[highest];
                if known.idle > MAX_IDLE && floor > solution.values[block.cost] + slack {
                    solution = solution
                        .with_at_least_zero(&(Linear::variable(block.cost) - &known.floor), money_unit)?;
                    (known.idle, added) = (0, true);
                }
            }
        }
        for (block, pool) in problem.blocks.iter().zip(pools) {
            for known in &mut pool.cuts {
                let is_tight = known.floor.at(&solution.values) >= solution.values[block.cost] - slack;
                known.idle = if is_tight { 0 } else { known.idle + 1 };
            }
        }

        let on_edge = (0..columns.len()).filter(|&index| self.steers[index]).any(|index| {
            let (value, column, variable) =
                (solution.values[index], columns[index], problem.variables[index]);
            (value <= column.low && column.low > variable.low)
                || (value >= column.high && column.high < variable.high)
        });
        Ok(Proposal { cost: solution.cost(), point: solution.values, on_edge })
    }

    fn columns(&self, centre: &[f64], radius: f64) -> Vec<Column> {
        let variables = self.problem.variables.iter().zip(centre).zip(&self.steers);
        let columns = variables.map(|((variable, &origin), &steers)| {
            let unit = variable.unit * radius;
            let reach = if steers { unit } else { f64::INFINITY };
            let (low, high) = (variable.low.max(origin - reach), variable.high.min(origin + reach));
            Column { cost: variable.cost, low, high, origin, unit }
        });
        columns.collect()
    }
}
