//! Linear expressions, in which the master problem and the reference LP are written.

use std::ops::{Add, Mul, Sub};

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

    /// Its value where the variables are as in `point`.
    pub fn at(&self, point: &[f64]) -> f64 {
        self.constant + self.terms.iter().map(|&(index, factor)| factor * point[index]).sum::<f64>()
    }

    /// How much it rises with `variable`.
    pub fn factor_of(&self, variable: usize) -> f64 {
        self.terms.iter().filter(|&&(index, _)| index == variable).map(|(_, factor)| factor).sum()
    }

    /// The same, with each variable replaced by its entry in `values`.
    pub fn with_values(&self, values: &[Self]) -> Self {
        let mut sum = Self::constant(self.constant);
        self.terms.iter().for_each(|&(index, factor)| sum.add_times(&values[index], factor));
        sum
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

    /// Adds `times` the `other`.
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
