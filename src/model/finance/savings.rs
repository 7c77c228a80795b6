//! What a project saves.

use serde::{Deserialize, Serialize};

/// Savings by source: the cost without the project less the cost with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Savings {
    pub demand: f64,
    /// Energy charges and export credit.
    pub energy: f64,
    /// Fixed and minimum charges.
    pub fixed: f64,
    pub fuel: f64,
    /// Upkeep and starts.
    pub generator_upkeep: f64,
    pub lost_load: f64,
}

impl Savings {
    pub fn on_the_bill(&self) -> f64 {
        self.demand + self.energy + self.fixed
    }

    pub fn total(&self) -> f64 {
        self.on_the_bill() + self.fuel + self.generator_upkeep + self.lost_load
    }

    /// Combines each source with the same of `other`.
    pub fn with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            demand: combine(self.demand, other.demand),
            energy: combine(self.energy, other.energy),
            fixed: combine(self.fixed, other.fixed),
            fuel: combine(self.fuel, other.fuel),
            generator_upkeep: combine(self.generator_upkeep, other.generator_upkeep),
            lost_load: combine(self.lost_load, other.lost_load),
        }
    }
}

/// What a purchase does in one year, at the first year's prices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    pub savings: Savings,
    /// Beyond what any existing battery delivered anyway.
    pub discharged_kwh: f64,
}

impl Saved {
    /// The sum of each times its weight.
    pub fn weighted(parts: impl IntoIterator<Item = (f64, Self)>) -> Self {
        parts.into_iter().fold(Self::default(), |sum, (weight, part)| Self {
            savings: sum.savings.with(part.savings, |sum, part| sum + weight * part),
            discharged_kwh: sum.discharged_kwh + weight * part.discharged_kwh,
        })
    }
}
