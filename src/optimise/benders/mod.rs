//! Chooses the sizes and the caps: a small LP over cuts from each month, and the plain LP that checks it.

mod lp;
mod master;
mod memory;
pub mod plain_lp;
mod problem;
mod search;
mod simplex;
#[cfg(test)]
mod tests;

pub use memory::Memory;
pub use problem::{Block, Linear, Problem, Variable};
pub use search::{Failure, Optimum, Progress, search};
