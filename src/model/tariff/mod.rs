//! Tariffs laid on the calendar, and the exact bill.

pub mod actual;
pub mod bill;
mod itemised;
mod layout;
pub mod names;
mod net_metering;
pub mod prices;
pub mod rates;
mod step;

pub use bill::Bill;
pub use rates::Rates;
