//! An outage that nobody saw coming, from any step of the year.

mod carried;
mod chain;
mod engines;
mod failures;
mod physics;
mod starts;
#[cfg(test)]
mod tests;

pub use carried::Carried;
pub use chain::Chain;
pub use physics::{Outage, Practice, Setting};
pub use starts::{Budget, Starts};
