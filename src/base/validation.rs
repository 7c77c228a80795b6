//! Collects every fault in a scenario, so that a form can show them all at once.

use std::ops::RangeInclusive;

use crate::base::error::{Error, Fault, Result};
use crate::base::format;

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

    pub fn fail(&mut self, field: &str, message: impl Into<String>) {
        self.faults.push(Fault { field: self.path_to(field), message: message.into() });
    }

    pub fn require(&mut self, field: &str, holds: bool, message: &str) {
        if !holds {
            self.fail(field, message);
        }
    }

    /// An absent value passes; NaN does not.
    pub fn range(&mut self, field: &str, value: impl Into<Option<f64>>, allowed: RangeInclusive<f64>) {
        let Some(value) = value.into().filter(|value| !allowed.contains(value)) else { return };
        let (low, high, got) =
            (format::exact(*allowed.start()), format::exact(*allowed.end()), format::exact(value));
        let message = match *allowed.end() >= MAX_KW {
            true if value < *allowed.start() => format!("must be at least {low}, not {got}"),
            true => format!("must be at most {high}, not {got}"),
            false => format!("must be from {low} to {high}, not {got}"),
        };
        self.fail(field, message);
    }

    /// Like [`Self::range`], with a hint where the value looks like a percentage.
    pub fn fraction(&mut self, field: &str, value: impl Into<Option<f64>>, allowed: RangeInclusive<f64>) {
        let (value, before) = (value.into(), self.faults.len());
        self.range(field, value, allowed.clone());
        if let (Some(value), Some(fault)) = (value, self.faults.get_mut(before))
            && allowed.contains(&(value / 100.0))
        {
            let fraction = format::exact((value * 1e7).round() / 1e9);
            fault.message += &format!(" (a fraction: write {} % as {fraction})", format::exact(value));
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
            self.fail(field, format!("must be from 1 (January) to 12, not {month}"));
        }
    }

    pub fn text(&mut self, field: &str, text: &str) {
        if text.chars().count() > MAX_TEXT_CHARS {
            self.fail(field, format!("must be at most {MAX_TEXT_CHARS} characters long"));
        }
    }

    /// Whether a list is short enough for its items to be worth checking.
    pub fn count(&mut self, field: &str, count: usize, most: usize) -> bool {
        if count > most {
            self.fail(field, format!("has {count} entries; the limit is {most}"));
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
