//! Tariffs laid on the calendar, and the exact bill.

pub mod bill;
mod layout;
pub mod prices;
pub mod rates;
mod step;

pub use bill::Bill;
pub use rates::Rates;
