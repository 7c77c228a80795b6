//! What is true of a site, whoever operates it. Every rule of physics and price is written here, once.

pub mod backup;
pub mod finance;
pub mod schedule;
pub mod site;
pub mod tariff;
pub mod year;
