//! Standing ready for a generator's trip or an outage.

mod requirement;
#[cfg(test)]
pub mod tests;
mod trip;

pub use requirement::{Requirement, requirement};
pub use trip::{Shortfall, online_range, shortfall, shortfall_kw, steps_exposed};
