//! Chooses the sizes and the caps: a small LP over cuts from each month, and the plain LP that checks it.

mod cuts;
mod lp;
mod master;
pub mod plain_lp;
mod problem;
mod search;
#[cfg(test)]
mod tests;

pub use cuts::Memory;
pub use problem::{Block, Linear, Problem, Variable};
pub use search::{Failure, Optimum, Progress, search};
