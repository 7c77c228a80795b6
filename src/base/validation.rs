//! Collects every fault in a scenario, so that a form can show them all at once.

use std::ops::RangeInclusive;

use crate::base::error::{Error, Fault, Result};
use crate::base::message::Message;
use crate::base::messages::ValueFault;

/// The largest price or sum of money accepted, roomy enough for any currency.
pub const MAX_MONEY: f64 = 1e15;
/// The largest power (kW) or energy (kWh) accepted.
pub const MAX_KW: f64 = 1e9;
const MAX_TEXT_CHARS: usize = 200;

#[derive(Default)]
pub struct Validator {
    path: String,
    faults: Vec<Fault>,
}

impl Validator {
    /// Runs `checks` with field names taken relative to `part`.
    pub fn within(&mut self, part: &str, checks: impl FnOnce(&mut Self)) {
        let inner = self.path_to(part);
        let outer = std::mem::replace(&mut self.path, inner);
        checks(self);
        self.path = outer;
    }

    pub fn fail(&mut self, field: &str, message: impl Into<Message>) {
        self.faults.push(Fault { field: self.path_to(field), message: message.into() });
    }

    pub fn require(&mut self, field: &str, holds: bool, message: impl Into<Message>) {
        if !holds {
            self.fail(field, message);
        }
    }

    /// An absent value passes; NaN does not.
    pub fn range(&mut self, field: &str, value: impl Into<Option<f64>>, allowed: RangeInclusive<f64>) {
        let Some(given) = value.into().filter(|value| !allowed.contains(value)) else { return };
        let (least, most) = allowed.into_inner();
        let fault = match most >= MAX_KW {
            true if given < least => ValueFault::BelowLeast { least, given },
            true => ValueFault::AboveMost { most, given },
            false => ValueFault::OutOfRange { least, most, given },
        };
        self.fail(field, fault);
    }

    /// Like [`Self::range`], with a hint where the value looks like a percentage.
    pub fn fraction(&mut self, field: &str, value: impl Into<Option<f64>>, allowed: RangeInclusive<f64>) {
        match value.into() {
            Some(given) if !allowed.contains(&given) && allowed.contains(&(given / 100.0)) => {
                let ((least, most), fraction) = (allowed.into_inner(), (given * 1e7).round() / 1e9);
                self.fail(field, ValueFault::PercentForFraction { least, most, given, fraction });
            }
            value => self.range(field, value, allowed),
        }
    }

    pub fn money(&mut self, field: &str, value: impl Into<Option<f64>>) {
        self.range(field, value, 0.0..=MAX_MONEY);
    }

    /// A power or an energy, zero or more.
    pub fn amount(&mut self, field: &str, value: impl Into<Option<f64>>) {
        self.range(field, value, 0.0..=MAX_KW);
    }

    /// Months of the year, counted from 1.
    pub fn months(&mut self, field: &str, months: &[u32]) {
        if let Some(month) = months.iter().find(|month| !(1..=12).contains(*month)) {
            self.fail(field, ValueFault::NotAMonth { given: *month });
        }
    }

    pub fn text(&mut self, field: &str, text: &str) {
        if text.chars().count() > MAX_TEXT_CHARS {
            self.fail(field, ValueFault::TextTooLong { most: MAX_TEXT_CHARS });
        }
    }

    /// Whether a list is short enough for its items to be worth checking.
    pub fn count(&mut self, field: &str, count: usize, most: usize) -> bool {
        if count > most {
            self.fail(field, ValueFault::TooManyEntries { count, most });
        }
        count <= most
    }

    pub fn finish(self) -> Result<()> {
        if self.faults.is_empty() { Ok(()) } else { Err(Error { faults: self.faults }) }
    }

    fn path_to(&self, field: &str) -> String {
        let dot = if self.path.is_empty() || field.is_empty() || field.starts_with('[') { "" } else { "." };
        format!("{}{dot}{field}", self.path)
    }
}
