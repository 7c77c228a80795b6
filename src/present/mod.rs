//! Words, numbers and charts for people.

#[cfg(feature = "web")]
pub mod charts;
pub mod file_facts;
pub mod findings;
pub mod messages;
pub mod price_table;
pub mod wording;
