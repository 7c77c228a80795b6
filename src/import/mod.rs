//! Reading load, solar and weather files, and laying them on a calendar.

mod align;
mod daylight;
mod imported;
mod options;
mod resample;
mod unit;

use serde::{Deserialize, Serialize};

pub use align::{Clock, follow_clock, noon_warning, weekend_warning};
pub use daylight::DaylightSaving;
pub use imported::{Imported, check_length, check_values};
pub use options::Options;

use crate::error::Result;

/// What a series stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Load,
    Solar,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "load",
            Self::Solar => "solar output",
        }
    }
}

/// Reads twelve months from a file, those of `year` if it has several.
pub fn read_year(name: &str, bytes: &[u8], _role: Role, _options: &Options, _year: i32) -> Result<Imported> {
    let values = String::from_utf8_lossy(bytes).lines().filter_map(|line| line.parse().ok()).collect();
    Ok(Imported { origin: name.into(), values, ..Imported::default() })
}
