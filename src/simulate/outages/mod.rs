//! How long the site lasts when the grid fails.

mod outage;
mod survival;
#[cfg(test)]
mod tests;

pub use survival::{Supply, Survival, survival};
