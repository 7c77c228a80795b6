//! Sizes and values a battery for a site with solar panels, generators and a poor grid.
//!
//! ```
//! let scenario = meterside::Scenario::example();
//! // Whether to buy, for a battery that is run with no foresight.
//! println!("{}", scenario.recommend()?);
//! // The best case, with the whole year known in advance.
//! let answer = scenario.size()?;
//! println!("{:.0} kW, {:.0} kWh, NPV {:.0}", answer.power_kw(), answer.energy_kwh(), answer.npv());
//! assert!(answer.npv() > 0.0);
//! # Ok::<(), meterside::Error>(())
//! ```
//!
//! The hidden modules are the entry points of this crate's own programs, and not for other callers.

// The page is the only user of some of the library, so unused code is linted with all features on.
#![cfg_attr(any(not(feature = "web"), target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod api;
mod base;
mod input;
mod model;
mod optimise;
mod present;
mod simulate;
mod study;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
// The tests build it too, so that it is linted with the rest.
#[cfg(any(fuzzing, all(test, feature = "web")))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;

pub use api::{Answer, Error, Recommendation, Scenario};
