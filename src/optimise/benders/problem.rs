//! The whole problem: a few variables and rows, and the months whose costs depend on them.

use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use crate::optimise::subproblem::{Inputs, Month};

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
}

/// A month, whose least cost at `inputs` is a floor under the variable `cost`.
#[derive(Clone, Debug)]
pub struct Block {
    pub month: Rc<Month>,
    pub month_number: usize,
    pub inputs: Inputs<Linear>,
    pub cost: usize,
}

impl Block {
    pub fn inputs_at(&self, point: &[f64]) -> Inputs {
        self.inputs.map(|input| input.at(point)).tidied()
    }
}

impl Problem {
    pub fn variable(&mut self, variable: Variable) -> Linear {
        self.variables.push(variable);
        Linear::variable(self.variables.len() - 1)
    }

    /// Adds a month, whose cost counts `weight` times in the objective, and returns that cost.
    pub fn block(
        &mut self,
        month: Rc<Month>,
        month_number: usize,
        inputs: Inputs<Linear>,
        weight: f64,
    ) -> Linear {
        self.blocks.push(Block { month, month_number, inputs, cost: self.variables.len() });
        self.variable(Variable { cost: weight, low: f64::NEG_INFINITY, ..Variable::new(self.scale_money) })
    }

    pub fn cost_at(&self, point: &[f64]) -> f64 {
        self.variables.iter().zip(point).map(|(variable, value)| variable.cost * value).sum()
    }
}

/// A constant plus multiples of variables. A variable may appear more than once.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

impl Linear {
    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(index, 1.0)], constant: 0.0 }
    }

    pub fn constant(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        self.constant + self.terms.iter().map(|&(index, factor)| factor * point[index]).sum::<f64>()
    }

    /// The terms with each variable once, and none that is zero.
    pub fn merged_terms(&self) -> Vec<(usize, f64)> {
        let mut terms = self.terms.clone();
        terms.sort_unstable_by_key(|&(index, _)| index);
        terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0.0 };
            is_same
        });
        terms.retain(|&(_, factor)| factor != 0.0);
        terms
    }

    pub fn add_times(&mut self, other: &Self, times: f64) {
        if times != 0.0 {
            self.terms.extend(other.terms.iter().map(|&(index, factor)| (index, factor * times)));
            self.constant += other.constant * times;
        }
    }
}

impl Add<&Self> for Linear {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        self.add_times(other, 1.0);
        self
    }
}

impl Sub<&Self> for Linear {
    type Output = Self;
    fn sub(mut self, other: &Self) -> Self {
        self.add_times(other, -1.0);
        self
    }
}

impl Add<f64> for Linear {
    type Output = Self;
    fn add(self, constant: f64) -> Self {
        Self { constant: self.constant + constant, ..self }
    }
}

impl Mul<f64> for &Linear {
    type Output = Linear;
    fn mul(self, times: f64) -> Linear {
        let mut product = Linear::default();
        product.add_times(self, times);
        product
    }
}
