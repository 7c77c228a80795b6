//! What is true of a site, whoever operates it. Every rule of physics and price is written here, once.

pub mod backup;
pub mod balance;
pub mod finance;
#[cfg(test)]
pub mod fixtures;
pub mod fleet;
pub mod messages;
pub mod renewables;
pub mod schedule;
pub mod site;
pub mod size;
pub mod storage;
pub mod tariff;
pub mod year;
