//! How long the site lasts when the grid fails.

mod outage;
mod survival;

pub use survival::{Survival, survival};
