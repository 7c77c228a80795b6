//! The search for the least surcharge at which something scarce is not overused.

use super::settings::tank::{MAX_POOR_GUESSES, POOR_GUESS_SHARE};

/// Several may run side by side, and disturb each other.
#[derive(Clone, Copy)]
pub struct Bisection {
    /// The surcharge to try next.
    pub next: f64,
    /// The highest that was too low, and the lowest that was not, which is infinite until one is found.
    pub over: f64,
    pub under: f64,
    range: Surcharges,
    /// The guesses in a row that did less than halve the range.
    poor_guesses: usize,
    width: f64,
}

/// Where a bisection looks.
#[derive(Clone, Copy)]
pub struct Surcharges {
    /// Tried after none at all, and then multiplied by `raise` until it is enough, or is `most`.
    pub first: f64,
    pub raise: f64,
    pub most: f64,
    /// It ends once its two surcharges are within this share of each other.
    pub precision: f64,
}

impl Bisection {
    pub fn new(range: Surcharges) -> Self {
        Self { next: 0.0, over: 0.0, under: f64::INFINITY, range, poor_guesses: 0, width: f64::INFINITY }
    }

    /// The same, trying `surcharge` before none at all.
    pub fn beginning_at(self, surcharge: f64) -> Self {
        Self { next: surcharge, ..self }
    }

    /// Takes in whether `next` led to overuse, and returns whether the search goes on.
    pub fn record(&mut self, is_over: bool) -> bool {
        if !is_over {
            self.under = self.next;
        } else {
            self.over = self.next;
            // Another search has moved this one's answer.
            self.under = if self.next >= self.under { f64::INFINITY } else { self.under };
        }
        let Surcharges { first, raise, most, precision } = self.range;
        if self.under.is_infinite() {
            self.next = (raise * self.over).max(first).min(most);
            return self.over < most;
        }
        let goes_on = self.under - self.over > precision * self.under;
        self.next = if goes_on { 0.5 * (self.over + self.under) } else { self.under };
        goes_on
    }

    /// Tries `surcharge` next instead, unless such guesses have been doing worse than halving. It is kept just inside
    /// the range, so that one which is exactly right ends the search in two tries.
    pub fn guess(&mut self, surcharge: f64) {
        let last_width = std::mem::replace(&mut self.width, self.under - self.over);
        self.poor_guesses =
            if self.width > POOR_GUESS_SHARE * last_width { self.poor_guesses + 1 } else { 0 };
        let margin = 0.5 * self.range.precision * self.under;
        let is_inside = self.over - margin < surcharge && surcharge < self.under + margin;
        if is_inside && self.width > 2.0 * margin && self.poor_guesses < MAX_POOR_GUESSES {
            self.next = surcharge.max(self.over + margin).min(self.under - margin);
        }
    }
}
