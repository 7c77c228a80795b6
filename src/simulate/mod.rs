//! Operation without foresight.

pub mod controller;
pub mod outages;
pub mod trips;
