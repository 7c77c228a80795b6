//! What the page holds: the scenario and its result, what is on show, and what outlasts a visit.

pub mod autosave;
pub mod current;
pub mod link;
pub mod navigation;
pub mod registry;
pub mod storage;
pub mod store;
pub mod what_if;

pub use crate::present::names::title;
