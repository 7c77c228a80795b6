//! Operation without foresight.

pub mod controller;
pub mod outages;
