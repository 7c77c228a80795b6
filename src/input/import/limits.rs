//! What the readers refuse to go beyond. docs/data.md lists these for users.

use super::stop::{Outcome, refuse};
use crate::base::format;

pub const ROWS: usize = 2_000_000;
pub const COLUMNS: usize = 2_000;
pub const CELLS: usize = 20_000_000;
/// The text of all cells, which a workbook can multiply by repeating one string.
pub const TEXT_BYTES: usize = 150_000_000;
pub const CHANNELS: usize = 2_000;
pub const ZIP_ENTRIES: usize = 1_000;
pub const UNPACKED_BYTES: usize = 150_000_000;
/// The parts of a workbook other than its sheets, which are held in memory whole.
pub const UNPACKED_PART_BYTES: usize = 30_000_000;
pub const SHEETS: usize = 100;
pub const XML_DEPTH: usize = 32;
pub const JSON_PARTS: usize = 4_000_000;

/// Refuses a file that has more than `most` of `what`.
pub fn within(count: usize, most: usize, what: &str) -> Outcome<()> {
    match count <= most {
        true => Ok(()),
        false => refuse(format!("The file is over the limit of {} {what}.", format::number(most as f64, 0))),
    }
}
