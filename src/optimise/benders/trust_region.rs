//! The box around the best point, inside which the cuts are trusted. It keeps the master from leaping to
//! where no cut has been made.

use crate::optimise::problem::Problem;
use crate::optimise::settings::trust_region::{
    AT_EDGE, BAD_RATIO, COLD_RADIUS, GOOD_RATIO, GROWTH, GROWTH_WHEN_INFEASIBLE, GROWTH_WHEN_SPENT,
    LEAST_RADIUS, MAX_FAILURES, MOST_RADIUS, SHRINKAGE, SHRINKAGE_WHEN_UNSOLVED, WARM_RADIUS,
};

pub struct TrustRegion {
    /// In each variable's own unit.
    pub radius: f64,
    failures: usize,
}

impl TrustRegion {
    /// A warm start is from the last answer.
    pub fn new(is_warm: bool) -> Self {
        Self { radius: if is_warm { WARM_RADIUS } else { COLD_RADIUS }, failures: 0 }
    }

    /// Widens while the cuts predict well, and narrows when they mislead. `ratio` is the saving that a step
    /// delivered over what the master promised.
    pub fn after_step(&mut self, ratio: f64, length: f64) {
        if ratio > GOOD_RATIO && length > AT_EDGE * self.radius {
            self.radius *= GROWTH;
        } else if ratio < BAD_RATIO {
            self.radius = (SHRINKAGE * self.radius.min(length)).max(LEAST_RADIUS);
        }
    }

    /// Looks further, when nothing is left to gain inside. Returns whether to go on.
    pub fn widen(&mut self) -> bool {
        self.radius *= GROWTH_WHEN_SPENT;
        self.radius < MOST_RADIUS
    }

    /// Tries another size, when the master could not be solved in this one. Returns whether to go on.
    pub fn after_failure(&mut self, has_feasible_centre: bool) -> bool {
        self.failures += 1;
        self.radius *= if has_feasible_centre { SHRINKAGE_WHEN_UNSOLVED } else { GROWTH_WHEN_INFEASIBLE };
        self.failures < MAX_FAILURES
    }
}

/// The radius of the smallest box around `from` that holds `to`.
pub fn step_length(problem: &Problem, from: &[f64], to: &[f64]) -> f64 {
    let moves =
        problem.variables.iter().zip(from.iter().zip(to)).filter(|(variable, _)| variable.is_decision());
    moves.map(|(variable, (from, to))| (to - from).abs() / variable.unit).fold(0.0, f64::max)
}
