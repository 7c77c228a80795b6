//! How much work a solve has done, and may still do.
//!
//! Work is counted rather than timed, so a search that runs out of it stops at the same place on every machine.
//! Its unit is one step of one sweep.

use std::cell::Cell;

pub struct Effort {
    spent: Cell<f64>,
    /// Searches stop improving once `spent` passes this. What an answer needs is done all the same.
    limit: Cell<f64>,
}

impl Effort {
    pub fn new(limit: f64) -> Self {
        Self { spent: Cell::new(0.0), limit: Cell::new(limit) }
    }

    pub fn spend(&self, amount: f64) {
        self.spent.set(self.spent.get() + amount);
    }

    #[cfg(any(feature = "web", test))]
    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    pub fn left(&self) -> f64 {
        (self.limit.get() - self.spent.get()).max(0.0)
    }

    pub fn is_left(&self) -> bool {
        self.left() > 0.0
    }

    /// Does `work` with only this `share` of what is left.
    pub fn within_share<T>(&self, share: f64, work: impl FnOnce() -> T) -> T {
        self.with_another(share * self.left(), work)
    }

    /// Does `work` with this `amount`, whatever is left.
    pub fn with_another<T>(&self, amount: f64, work: impl FnOnce() -> T) -> T {
        let whole = self.limit.replace(self.spent.get() + amount);
        let result = work();
        self.limit.set(whole);
        result
    }
}
