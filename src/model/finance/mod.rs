//! Cash flows, present values and payback [1-4].

mod appraisal;
mod cash_flow;
mod present_values;
mod savings;
#[cfg(test)]
mod tests;

pub use appraisal::{Appraisal, appraise, npv};
pub use cash_flow::{CashFlow, last_where};
pub use present_values::{PresentValues, Weights};
pub use savings::Savings;
