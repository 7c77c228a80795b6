//! Tariffs laid on the calendar, and the exact bill.

pub mod bill;
pub mod rates;

pub use bill::Bill;
pub use rates::Rates;
