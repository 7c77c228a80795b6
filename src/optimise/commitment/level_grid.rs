//! The grid of charge levels on which generators are committed.

use super::rows::{interpolate, narrow};
use crate::optimise::settings::commitment::LEAST_USABLE_KWH;
use crate::optimise::subproblem::{Inputs, Month};

/// A level is in cells above the floor. A row holds a cost for each whole level.
pub struct LevelGrid<'a> {
    month: &'a Month,
    inputs: &'a Inputs,
    pub cells: usize,
    pub cell_kwh: f64,
}

impl<'a> LevelGrid<'a> {
    pub fn new(month: &'a Month, inputs: &'a Inputs, cells: usize) -> Self {
        let usable_kwh = inputs.ceiling_kwh - inputs.floor_kwh;
        let (cells, cell_kwh) = if usable_kwh > LEAST_USABLE_KWH {
            (cells, usable_kwh / cells as f64)
        } else {
            (1, LEAST_USABLE_KWH)
        };
        Self { month, inputs, cells, cell_kwh }
    }

    pub fn usable_kwh(&self) -> f64 {
        self.cells as f64 * self.cell_kwh
    }

    pub fn first_level(&self) -> f64 {
        (self.inputs.start_kwh - self.inputs.floor_kwh) / self.cell_kwh
    }

    #[inline(always)]
    pub fn after_decay(&self, level: f64) -> f64 {
        let kept = self.month.storage.kept;
        level * kept - (1.0 - kept) * self.inputs.floor_kwh / self.cell_kwh
    }

    /// Turns a row of costs from each level after self-discharge into one from each level before it.
    #[inline(always)]
    pub fn undo_decay(&self, row: &mut [f32], scratch: &mut Vec<f32>) {
        let kept = self.month.storage.kept;
        if kept < 1.0 {
            row[..=self.cells].clone_into(scratch);
            let mut level = self.after_decay(0.0);
            for cost in &mut row[..=self.cells] {
                *cost = narrow(interpolate(scratch, level));
                level += kept;
            }
        }
    }

    /// Charges each level of `row` at `per_kwh` for what it lacks of `least_kwh` above the floor.
    #[inline(always)]
    pub fn charge_shortfall(&self, row: &mut [f32], least_kwh: f64, per_kwh: f64) {
        for (level, cost) in row.iter_mut().enumerate() {
            let short_kwh = least_kwh - level as f64 * self.cell_kwh;
            if short_kwh <= 0.0 {
                break;
            }
            *cost += narrow(per_kwh * short_kwh);
        }
    }

    /// Charges each level of `row` at `per_kwh` for what it holds beyond the cell of `most_kwh` above the floor.
    pub fn charge_excess(&self, row: &mut [f32], most_kwh: f64, per_kwh: f64) {
        let highest = (most_kwh / self.cell_kwh).ceil() as usize;
        for (beyond, cost) in row.iter_mut().skip(highest).enumerate() {
            *cost += narrow(per_kwh * beyond as f64 * self.cell_kwh);
        }
    }

    /// What the battery draws to move from one level to another.
    pub fn draw_kw(&self, from: f64, to: f64) -> f64 {
        self.month.storage.draw_kw((to - from) * self.cell_kwh / self.month.step_hours)
    }
}
