//! One month's operation at a given size: the supply curves, and the sweep that solves them.

mod forward;
mod levels;
mod month;
mod plan;
mod rounding;
mod sweep;
mod tiers;

pub use month::{Inputs, Month, Step, Tier};
pub use plan::Plan;
pub use rounding::choose_generators;
pub use sweep::{Cut, Sweeper};

// Unlike `f64::min` and `f64::max`, these are one instruction each, as they need not look for NaN.
fn lower(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn higher(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn clamp(value: f64, low: f64, high: f64) -> f64 {
    lower(higher(value, low), high)
}
