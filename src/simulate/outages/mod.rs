//! How long the site lasts when the grid fails.

mod chances;
mod survival;
#[cfg(test)]
mod tests;

pub use chances::chance_of_lasting;
pub use survival::{Endurance, Supply, Survival, endurance, survival};
