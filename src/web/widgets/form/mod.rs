//! Inputs bound to the scenario. Each carries its path in `data-path`.

mod entry;
mod field;
mod frame;
pub mod number;
mod switches;
mod upload;

pub use entry::{Entry, Question, echoing};
pub use field::Field;
pub use frame::{custom, fold, group, own_faults, sentence};
pub use switches::{choice, switch};
pub use upload::{Contents, upload};
