//! What a subproblem tells the master.

use super::month::Inputs;

/// An optimality cut: a lower bound on a month's cost at any inputs, exact at those it was made at.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    pub constant: f64,
    pub slopes: Inputs,
}

/// A cut, and the inputs that it was made at.
#[derive(Debug)]
pub struct Made {
    pub cut: Cut,
    pub inputs: Inputs,
}

impl Cut {
    /// The bound at `inputs`.
    pub fn at(&self, inputs: &Inputs) -> f64 {
        self.constant + self.slopes.iter().zip(inputs.iter()).map(|(slope, input)| slope * input).sum::<f64>()
    }
}
