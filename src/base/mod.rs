//! What every other folder uses, and that knows nothing of sites or batteries.

pub mod calendar;
pub mod compare;
#[cfg(test)]
pub mod dice;
pub mod error;
pub mod files;
pub mod lean;
pub mod message;
pub mod messages;
pub mod rounding;
pub mod safe_csv;
pub mod sorting;
pub mod statistics;
pub mod validation;
