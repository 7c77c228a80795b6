//! Horizontal bars that show how far each assumption moves a result.

use super::Axis;

#[derive(Clone, Debug, PartialEq)]
pub struct Tornado {
    pub axis: Axis,
    /// The result as things stand, from which the bars start.
    pub base: f64,
    /// Legend entries for the `low` and the `high` bars.
    pub sides: [String; 2],
    /// Drawn from the top down.
    pub swings: Vec<Swing>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Swing {
    pub name: String,
    pub low: Outcome,
    pub high: Outcome,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// What the assumption was set to, such as `$2.10`.
    pub setting: String,
    /// Not finite if unknown.
    pub value: f64,
}
