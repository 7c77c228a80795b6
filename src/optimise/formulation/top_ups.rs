//! A monthly minimum under net metering.
//!
//! A month is topped up from its energy charges, or from nothing if those are a credit. So the top-up is at least
//! `what the minimum asks of them - max(0, charges)`, which is not convex. Over a range of charges, the chord of that
//! maximum makes it so, and is exact where the range is all on one side of zero.

use crate::model::tariff::{Bill, Rates};

/// What a month's energy charges are taken to be within.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChargesRange {
    pub least: f64,
    pub most: f64,
}

impl ChargesRange {
    pub const CREDIT: Self = Self { least: f64::NEG_INFINITY, most: 0.0 };
    pub const NO_CREDIT: Self = Self { least: 0.0, most: f64::INFINITY };

    /// Whether any month may be topped up while it earns credit.
    pub fn matters(rates: &Rates) -> bool {
        rates.nets_exports() && rates.months.iter().any(|month| month.minimum > month.fixed)
    }

    /// Each month on the side of zero that it is on in `bill`. It is empty unless that matters.
    pub fn like(rates: &Rates, bill: &Bill) -> Vec<Self> {
        let months = bill.months.iter().filter(|_| Self::matters(rates));
        months.map(|month| if month.earns_credit() { Self::CREDIT } else { Self::NO_CREDIT }).collect()
    }

    /// The chord, as its slope and its value at zero.
    pub fn chord(self) -> (f64, f64) {
        if self.least >= 0.0 {
            (1.0, 0.0)
        } else if self.most <= 0.0 {
            (0.0, 0.0)
        } else {
            let slope = self.most / (self.most - self.least);
            (slope, -slope * self.least)
        }
    }
}
