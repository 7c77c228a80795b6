//! The grid of charge levels on which generators are committed, and the cheapest moves between them.

use crate::model::balance::Curve;
use crate::optimise::settings::commitment::{KINK_ROUNDING, LEAST_USABLE_KWH, SLIGHT_CELLS};
use crate::optimise::subproblem::compare::{higher, lower};
use crate::optimise::subproblem::{Inputs, Month, Step};

/// One end of a linear piece of a step's cost.
#[derive(Clone, Copy)]
pub struct Corner {
    /// The rise in stored energy, in cells of the grid.
    gain: f64,
    cost: f64,
}

/// A level is in cells above the floor. A row holds a cost for each whole level.
pub struct LevelGrid<'a> {
    month: &'a Month,
    inputs: &'a Inputs,
    cells: usize,
    cell_kwh: f64,
    corners: Vec<Corner>,
}

impl<'a> LevelGrid<'a> {
    pub fn new(month: &'a Month, inputs: &'a Inputs, cells: usize) -> Self {
        let usable_kwh = inputs.ceiling_kwh - inputs.floor_kwh;
        let (cells, cell_kwh) = if usable_kwh > LEAST_USABLE_KWH {
            (cells, usable_kwh / cells as f64)
        } else {
            (1, LEAST_USABLE_KWH)
        };
        Self { month, inputs, cells, cell_kwh, corners: Vec::new() }
    }

    /// The length of a row.
    pub fn width(&self) -> usize {
        self.cells + 1
    }

    pub fn first_level(&self) -> f64 {
        (self.inputs.start_kwh - self.inputs.floor_kwh) / self.cell_kwh
    }

    pub fn after_decay(&self, level: f64) -> f64 {
        let kept = self.month.storage.kept;
        level * kept - (1.0 - kept) * self.inputs.floor_kwh / self.cell_kwh
    }

    /// Turns a row of costs from each level after self-discharge into one from each level before it.
    pub fn undo_decay(&self, row: &mut [f64], scratch: &mut Vec<f64>) {
        if self.month.storage.kept < 1.0 {
            row.as_ref().clone_into(scratch);
            for (level, cost) in row.iter_mut().enumerate() {
                *cost = interpolate(scratch, self.after_decay(level as f64));
            }
        }
    }

    /// Charges each level of `row` for what it lacks of `least_kwh` above the floor.
    pub fn charge_shortfall(&self, row: &mut [f64], least_kwh: f64) {
        for (level, cost) in row.iter_mut().enumerate() {
            let short_kwh = least_kwh - level as f64 * self.cell_kwh;
            if short_kwh <= 0.0 {
                break;
            }
            *cost += self.month.penalty_per_kwh * short_kwh;
        }
    }

    /// What the battery draws to move from one level to another.
    pub fn draw_kw(&self, from: f64, to: f64) -> f64 {
        self.month.storage.draw_kw((to - from) * self.cell_kwh / self.month.step_hours)
    }

    /// The step's cost on `curve`, from full discharge to full charge, with `extra_per_hour` on top.
    pub fn corners(
        &mut self,
        step: &Step,
        curve: &Curve,
        max_discharge_kw: f64,
        extra_per_hour: f64,
    ) -> &[Corner] {
        let (storage, hours) = (self.month.storage, self.month.step_hours);
        let (load_kw, renewable_kw) = (step.load_kw, self.inputs.renewable_kw(step));
        let usable_kw = self.cells as f64 * self.cell_kwh / hours;
        let mut draw_kw = higher(-lower(self.inputs.power_kw, max_discharge_kw), storage.draw_kw(-usable_kw));
        let most_kw = lower(self.month.most_draw_kw(step, self.inputs), storage.draw_kw(usable_kw));
        let mut cost_per_hour = curve.cost_per_hour(load_kw, renewable_kw, draw_kw) + extra_per_hour;
        let cells_per_kw = hours / self.cell_kwh;
        self.corners.clear();
        let corner_at = |draw_kw: f64, cost_per_hour: f64| Corner {
            gain: storage.gain_kw(draw_kw) * cells_per_kw,
            cost: (cost_per_hour - storage.wear_per_kwh * lower(draw_kw, 0.0)) * hours,
        };
        self.corners.push(corner_at(draw_kw, cost_per_hour));
        let mut add = |corner: Corner| {
            if let [.., before, last] = self.corners[..]
                && is_slight(before, last, corner)
            {
                self.corners.pop();
            }
            self.corners.push(corner);
        };
        for piece in &curve.pieces {
            let end_kw = lower(piece.ends_at_kw(load_kw, renewable_kw), most_kw);
            for to_kw in [lower(end_kw, 0.0), end_kw] {
                if to_kw > draw_kw {
                    cost_per_hour += piece.price_per_kwh * (to_kw - draw_kw);
                    draw_kw = to_kw;
                    add(corner_at(draw_kw, cost_per_hour));
                }
            }
        }
        &self.corners
    }
}

/// Lowers `row` wherever a step with these `corners` and then `later`, which has these `kinks`, is cheaper.
pub fn try_moves(corners: &[Corner], kinks: &[Kink], later: &[f64], row: &mut [f64]) {
    corners.iter().for_each(|&corner| try_corner(corner, later, row));
    corners.windows(2).for_each(|piece| try_piece(piece[0], piece[1], kinks, later, row));
}

/// Whether the bend at `middle` is too slight for the grid to tell, as between pieces of a fuel curve.
#[inline(always)]
fn is_slight(before: Corner, middle: Corner, after: Corner) -> bool {
    let slope = (middle.cost - before.cost) / (middle.gain - before.gain);
    let chord = (after.cost - before.cost) / (after.gain - before.gain);
    ((chord - slope) * (middle.gain - before.gain)).abs() < SLIGHT_CELLS * slope.abs()
}

/// A level at which the cost to go bends upward, with its slopes below and above.
pub type Kink = (usize, f64, f64);

pub fn find_kinks(later: &[f64], kinks: &mut Vec<Kink>) {
    kinks.clear();
    let mut below = f64::NEG_INFINITY;
    for (level, pair) in later.windows(2).enumerate() {
        let above = pair[1] - pair[0];
        if above - below > KINK_ROUNDING * pair[0].abs() {
            kinks.push((level, below, above));
        }
        below = above;
    }
    kinks.push((later.len() - 1, below, f64::INFINITY));
}

/// Lowers `row` wherever moving by exactly this corner's gain is cheaper.
fn try_corner(corner: Corner, later: &[f64], row: &mut [f64]) {
    let whole = corner.gain.floor();
    let (shift, part) = (whole as isize, corner.gain - whole);
    let (Some(row), Some(later)) =
        (row.get_mut((-shift).max(0) as usize..), later.get(shift.max(0) as usize..))
    else {
        return;
    };
    let next = later.get(usize::from(part > 0.0)..).unwrap_or_default();
    for (cost, (low, high)) in row.iter_mut().zip(later.iter().zip(next)) {
        *cost = lower(*cost, corner.cost + low + part * (high - low));
    }
}

/// Lowers `row` wherever stopping part way along a piece is cheaper, which can only be so at a kink.
fn try_piece(from: Corner, to: Corner, kinks: &[Kink], later: &[f64], row: &mut [f64]) {
    let slope = (to.cost - from.cost) / (to.gain - from.gain);
    for &(target, ..) in kinks.iter().filter(|&&(_, below, above)| below <= -slope && -slope <= above) {
        let first = higher((target as f64 - to.gain).ceil(), 0.0) as usize;
        let end = (higher(target as f64 - from.gain + 1.0, 0.0) as usize).min(row.len());
        let mut cost = later[target] + from.cost + slope * (target as f64 - first as f64 - from.gain);
        for known in row.get_mut(first..end).unwrap_or_default() {
            *known = lower(*known, cost);
            cost -= slope;
        }
    }
}

/// The least cost from the level `from` on, and the level that the step reaches for it.
pub fn cheapest_move(corners: &[Corner], from: f64, later: &[f64]) -> (f64, f64) {
    let top = (later.len() - 1) as f64;
    let mut best = (f64::INFINITY, from);
    let mut consider = |cost: f64, level: f64| best = if cost < best.0 { (cost, level) } else { best };
    for corner in corners {
        let level = from + corner.gain;
        if (0.0..=top).contains(&level) {
            consider(corner.cost + interpolate(later, level), level);
        }
    }
    for piece in corners.windows(2) {
        let slope = (piece[1].cost - piece[0].cost) / (piece[1].gain - piece[0].gain);
        let mut level = higher((from + piece[0].gain).ceil(), 0.0);
        while level <= lower(from + piece[1].gain, top) {
            consider(piece[0].cost + slope * (level - from - piece[0].gain) + later[level as usize], level);
            level += 1.0;
        }
    }
    best
}

/// Beyond the row's ends, the nearest cell's line goes on.
#[inline(always)]
fn interpolate(row: &[f64], level: f64) -> f64 {
    let cell = (higher(level, 0.0) as usize).min(row.len() - 2);
    row[cell] + (level - cell as f64) * (row[cell + 1] - row[cell])
}
