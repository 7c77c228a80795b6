//! The two-stage problem: a few variables and rows, and the blocks whose costs depend on them.

use std::rc::Rc;

use super::linear::Linear;
use super::subproblem::{Cut, Inputs, Month};

/// Minimise the sum of each variable times its cost, in first-year money.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub variables: Vec<Variable>,
    /// Each must be zero or more.
    pub rows: Vec<Linear>,
    pub blocks: Vec<Block>,
    /// The order of the site's power and of its yearly costs, to which tolerances are relative.
    pub scale_kw: f64,
    pub scale_money: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub cost: f64,
    pub low: f64,
    pub high: f64,
    /// Where a search with nothing better to go on starts.
    pub guess: f64,
    /// A typical size for it.
    pub unit: f64,
    /// The month whose own LP may choose it, as it does its peaks.
    pub month: Option<usize>,
}

impl Variable {
    /// From zero up, at no cost.
    pub fn new(unit: f64) -> Self {
        Self { cost: 0.0, low: 0.0, high: f64::INFINITY, guess: 0.0, unit, month: None }
    }

    /// Whether it is chosen, rather than standing in for a block's cost, which alone has no lower limit.
    pub fn is_decision(&self) -> bool {
        self.low.is_finite()
    }
}

/// What a block is there for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// It is part of the year, and its cost is in the objective.
    Billed,
    /// It is a billed block with grid energy discounted, and its cost is only in the rows of the bill's floors.
    DiscountedCopy,
}

/// A subproblem: a month, whose least cost at `inputs` is a floor under the variable `cost`.
#[derive(Clone, Debug)]
pub struct Block {
    pub month: Rc<Month>,
    /// The month of the calendar that it covers.
    pub month_number: usize,
    pub role: Role,
    pub inputs: Inputs<Linear>,
    pub cost: usize,
    /// The billed demand that goes with each cap. Empty in a block that is not a month of the year.
    pub billed_kw: Vec<Linear>,
}

impl Block {
    pub fn inputs_at(&self, point: &[f64]) -> Inputs {
        self.inputs.map(|input| input.at(point)).tidied()
    }

    /// What `cut` says that it costs at least.
    pub fn floor_by(&self, cut: &Cut) -> Linear {
        let mut floor = Linear::constant(cut.constant);
        for (&slope, input) in cut.slopes.iter().zip(self.inputs.iter()) {
            floor.add_times(input, slope);
        }
        floor
    }
}

impl Problem {
    /// Adds a variable, and returns its place in a point.
    pub fn add_variable(&mut self, variable: Variable) -> usize {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// Adds a variable, and returns it as an expression.
    pub fn variable(&mut self, variable: Variable) -> Linear {
        Linear::variable(self.add_variable(variable))
    }

    /// Adds a block, and returns its cost. Billed blocks are added in order of time.
    pub fn block(
        &mut self,
        month: Rc<Month>,
        month_number: usize,
        inputs: Inputs<Linear>,
        role: Role,
    ) -> Linear {
        let weight = if role == Role::Billed { 1.0 } else { 0.0 };
        let cost = self.add_variable(Variable {
            cost: weight,
            low: f64::NEG_INFINITY,
            ..Variable::new(self.scale_money)
        });
        self.blocks.push(Block { month, month_number, role, inputs, cost, billed_kw: Vec::new() });
        Linear::variable(cost)
    }

    /// Charges `weight` times each (kW, rise in price above it) of `rises` on `billed_kw`, and returns that cost.
    pub fn charge_rises(
        &mut self,
        billed_kw: &Linear,
        rises: &[(f64, f64)],
        weight: f64,
        month: Option<usize>,
    ) -> Linear {
        let mut cost = Linear::default();
        for &(above_kw, rise_per_kw) in rises {
            let excess_kw =
                self.variable(Variable { cost: rise_per_kw * weight, month, ..Variable::new(self.scale_kw) });
            self.rows.push(excess_kw.clone() - billed_kw + above_kw);
            cost.add_times(&excess_kw, rise_per_kw * weight);
        }
        cost
    }

    /// The most that the objective rises with the cost of `block`.
    pub fn weight_of(&self, block: &Block) -> f64 {
        if block.role == Role::Billed { self.variables[block.cost].cost } else { 1.0 }
    }

    /// The blocks that make up the year.
    pub fn billed_blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| block.role == Role::Billed)
    }

    /// The point of every variable's guess.
    pub fn guesses(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.guess).collect()
    }

    /// For each variable, whether the month's own LP may choose it.
    pub fn chosen_in(&self, month: usize) -> Vec<bool> {
        self.variables.iter().map(|variable| variable.month == Some(month)).collect()
    }

    /// Leaves no variable for a month's own LP to choose.
    pub fn hold_peaks(&mut self) {
        self.variables.iter_mut().for_each(|variable| variable.month = None);
    }

    /// Guesses that its blocks' inputs are as in `known`, where an input is one variable.
    pub fn guess_inputs<'a>(&mut self, known: impl IntoIterator<Item = &'a Inputs>) {
        for (block, known) in self.blocks.iter().filter(|block| block.role == Role::Billed).zip(known) {
            for (input, value) in block.inputs.iter().zip(known.iter()) {
                if let [(variable, 1.0)] = input.terms[..] {
                    self.variables[variable].guess = value - input.constant;
                }
            }
        }
    }

    /// Those of each billed block.
    pub fn inputs_at(&self, point: &[f64]) -> Vec<Inputs> {
        self.billed_blocks().map(|block| block.inputs_at(point)).collect()
    }

    /// Those that `month` chooses, with the billed demands of other months that its peaks can ratchet up.
    pub fn raised_by(&self, month: usize) -> Vec<bool> {
        let mut is_raised = self.chosen_in(month);
        for row in &self.rows {
            if row.terms.iter().any(|&(index, factor)| is_raised[index] && factor < 0.0) {
                for &(index, _) in row.terms.iter().filter(|&&(_, factor)| factor > 0.0) {
                    is_raised[index] |= self.variables[index].month.is_some();
                }
            }
        }
        is_raised
    }

    /// The problem of `block` alone, as `month`. It chooses each variable that `is_free`, and the rest are as in `point`.
    pub fn month_alone(&self, block: &Block, month: Rc<Month>, point: &[f64], is_free: &[bool]) -> Self {
        let mut alone = Self { scale_kw: self.scale_kw, scale_money: self.scale_money, ..Self::default() };
        let values: Vec<Linear> = (self.variables.iter().zip(point).zip(is_free))
            .map(|((&variable, &guess), is_free)| match is_free {
                true => alone.variable(Variable { guess, ..variable }),
                false => Linear::constant(guess),
            })
            .collect();
        alone.rows = self
            .rows
            .iter()
            .map(|row| row.with_values(&values))
            .filter(|row| !row.terms.is_empty())
            .collect();
        alone.block(
            month,
            block.month_number,
            block.inputs.map(|input| input.with_values(&values)),
            Role::Billed,
        );
        alone
    }

    /// The objective.
    pub fn cost_at(&self, point: &[f64]) -> f64 {
        self.variables.iter().zip(point).map(|(variable, value)| variable.cost * value).sum()
    }
}
