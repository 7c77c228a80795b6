//! Months and days as the forms offer them.

use crate::present::wording::{capitalised, day_name, month_title};

const SHORT_NAME_CHARS: usize = 3;

/// Each month's number, from 1, and its label.
pub fn month_options() -> impl Iterator<Item = (u32, String)> {
    (1..=12).zip((0..12).map(month_title))
}

/// The day, counted from Monday, as a label.
pub fn day_title(day: usize) -> String {
    capitalised(day_name(day))
}

/// The day where there is little room: "Mon".
pub fn day_short(day: usize) -> String {
    day_title(day).chars().take(SHORT_NAME_CHARS).collect()
}
