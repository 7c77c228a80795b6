//! Words, numbers and charts for people.

#[cfg(feature = "web")]
pub mod charts;
pub mod findings;
pub mod messages;
pub mod wording;
