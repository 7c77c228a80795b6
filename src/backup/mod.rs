//! Standing ready for a generator's trip or an outage.

mod outage;
mod requirement;
mod survival;
#[cfg(test)]
pub mod tests;
mod trip;

pub use requirement::{Requirement, requirement};
pub use survival::{Survival, survival};
pub use trip::{Shortfall, online_range, shortfall, shortfall_kw, steps_exposed};
