//! Words, numbers and charts for people.

#[cfg(feature = "web")]
pub mod brief;
#[cfg(feature = "web")]
pub mod charts;
pub mod estimates;
pub mod file_facts;
pub mod findings;
pub mod fleet_table;
pub mod format;
pub mod messages;
pub mod names;
pub mod price_table;
pub mod warnings;
pub mod wording;
#[cfg(feature = "web")]
pub mod workbook;
