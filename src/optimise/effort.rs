//! How much work a solve has done, and may still do.
//!
//! Work is counted rather than timed, so a search that runs out of it stops at the same place on every machine.
//! Its unit is one step of one sweep.

use std::cell::Cell;

pub struct Effort {
    spent: Cell<f64>,
    /// Searches stop improving once `spent` passes this. What an answer needs is done all the same.
    limit: Cell<f64>,
    has_run_out: Cell<bool>,
}

impl Effort {
    pub fn new(limit: f64) -> Self {
        Self { spent: Cell::new(0.0), limit: Cell::new(limit), has_run_out: Cell::new(false) }
    }

    pub fn spend(&self, amount: f64) {
        self.spent.set(self.spent.get() + amount);
    }

    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    pub fn left(&self) -> f64 {
        (self.limit.get() - self.spent.get()).max(0.0)
    }

    /// Whether a search may go on. A refusal is remembered, since the reader must be told of it.
    pub fn is_left(&self) -> bool {
        if self.left() == 0.0 {
            self.run_out();
        }
        self.left() > 0.0
    }

    /// Remembers that some work was stopped for want of effort.
    pub fn run_out(&self) {
        self.has_run_out.set(true);
    }

    /// Whether any was, since this was last asked.
    pub fn take_has_run_out(&self) -> bool {
        self.has_run_out.take()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_that_runs_out_is_remembered_and_leaves_the_rest() {
        let effort = Effort::new(100.0);
        effort.within_share(0.25, || {
            effort.spend(20.0);
            assert!(effort.is_left() && !effort.take_has_run_out());
            effort.spend(10.0);
            assert!(!effort.is_left());
        });
        assert_eq!((effort.left(), effort.take_has_run_out()), (70.0, true));
        assert!(!effort.take_has_run_out());
    }
}
