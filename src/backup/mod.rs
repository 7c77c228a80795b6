//! Standing ready for a generator's trip or an outage.

mod requirement;
mod trip;

pub use requirement::{Requirement, requirement};
pub use trip::{Shortfall, shortfall};
