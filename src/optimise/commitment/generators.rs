//! Commits a whole number of generators to each step, by dynamic programming over a grid of charge levels.
//!
//! The grid only guides the choice. The counts are then fixed and the month is solved again exactly.

use crate::model::balance::{Curve, Offer};
use crate::optimise::settings::commitment::{KINK_ROUNDING, LEAST_USABLE_KWH, SLIGHT_CELLS};
use crate::optimise::subproblem::compare::{higher, lower};
use crate::optimise::subproblem::{Inputs, Month, Step};

/// One end of a linear piece of a step's cost.
#[derive(Clone, Copy)]
struct Corner {
    /// The rise in stored energy, in cells of the grid.
    gain: f64,
    cost: f64,
}

/// `month` with the number of generators fixed in every step. `cells` is the fineness of the grid.
pub fn commit_generators(month: &Month, inputs: &Inputs, cells: usize) -> Month {
    let mut chosen = month.clone();
    let mut programme = Programme::new(month, inputs, cells);
    let options = whole_offers(month);
    let to_go = programme.costs_to_go(&options);
    let mut level = (inputs.start_kwh - inputs.floor_kwh) / programme.cell_kwh;
    for (step, later) in chosen.steps.iter_mut().zip(to_go.chunks_exact(programme.cells + 1).skip(1)) {
        let from = programme.after_decay(level).max(0.0);
        let mut best = (f64::INFINITY, from, step.offer);
        for &offer in &options[step.offer as usize] {
            let (cost, reached) = cheapest_move(programme.corners(step, offer), from, later);
            if cost < best.0 {
                best = (cost, reached, offer);
            }
        }
        (_, level, step.offer) = best;
    }
    chosen
}

/// For each of the month's offers, those that a step with it may end up with, fewest generators first.
fn whole_offers(month: &Month) -> Vec<Vec<u32>> {
    let of_count = |count: u8| {
        let is_just = |offer: &Offer| matches!(offer, Offer::Island(island) if (island.fewest, island.most) == (count, count));
        month.offers.iter().position(is_just).map(|index| index as u32)
    };
    let options = |(offer, index): (&Offer, u32)| match offer {
        Offer::Island(island) => (island.fewest..=island.most).filter_map(of_count).collect(),
        Offer::Grid(_) => vec![index],
    };
    month.offers.iter().zip(0..).map(options).collect()
}

/// The dynamic programme. A level is in cells above the floor.
struct Programme<'a> {
    month: &'a Month,
    inputs: &'a Inputs,
    curves: Vec<Curve>,
    cells: usize,
    cell_kwh: f64,
    corners: Vec<Corner>,
}

impl<'a> Programme<'a> {
    fn new(month: &'a Month, inputs: &'a Inputs, cells: usize) -> Self {
        let mut curves = Vec::new();
        month.build_curves(&inputs.caps_kw, 0.0, &mut curves);
        let usable_kwh = inputs.ceiling_kwh - inputs.floor_kwh;
        let (cells, cell_kwh) = if usable_kwh > LEAST_USABLE_KWH {
            (cells, usable_kwh / cells as f64)
        } else {
            (1, LEAST_USABLE_KWH)
        };
        Self { month, inputs, curves, cells, cell_kwh, corners: Vec::new() }
    }

    fn after_decay(&self, level: f64) -> f64 {
        let kept = self.month.storage.kept;
        level * kept - (1.0 - kept) * self.inputs.floor_kwh / self.cell_kwh
    }

    /// A row for the start of each step and for the month's end, with the least cost from each level on.
    fn costs_to_go(&mut self, options: &[Vec<u32>]) -> Vec<f64> {
        let (month, width) = (self.month, self.cells + 1);
        let mut table = vec![f64::INFINITY; (month.steps.len() + 1) * width];
        let mut rows = table.chunks_exact_mut(width).rev();
        let Some(mut later) = rows.next() else { return table };
        for (level, cost) in later.iter_mut().enumerate() {
            let short_kwh = self.inputs.end_kwh - self.inputs.floor_kwh - level as f64 * self.cell_kwh;
            *cost = month.penalty_per_kwh * short_kwh.max(0.0);
        }
        let (mut kinks, mut undecayed) = (Vec::new(), vec![0.0; width]);
        for (step, row) in month.steps.iter().rev().zip(rows) {
            find_kinks(later, &mut kinks);
            for &offer in &options[step.offer as usize] {
                let corners = self.corners(step, offer);
                corners.iter().for_each(|&corner| try_corner(corner, later, row));
                corners.windows(2).for_each(|piece| try_piece(piece[0], piece[1], &kinks, later, row));
            }
            if month.storage.kept < 1.0 {
                undecayed.copy_from_slice(row);
                for (level, cost) in row.iter_mut().enumerate() {
                    *cost = interpolate(&undecayed, self.after_decay(level as f64));
                }
            }
            later = row;
        }
        table
    }

    /// The step's cost under `offer`, from full discharge to full charge.
    fn corners(&mut self, step: &Step, offer: u32) -> &[Corner] {
        let (storage, hours, curve) =
            (self.month.storage, self.month.step_hours, &self.curves[offer as usize]);
        let (load_kw, renewable_kw) = (step.load_kw, self.inputs.renewable_kw(step));
        let usable_kw = self.cells as f64 * self.cell_kwh / hours;
        let mut draw_kw =
            higher(-lower(self.inputs.power_kw, step.max_discharge_kw), storage.draw_kw(-usable_kw));
        let most_kw = lower(self.inputs.power_kw, storage.draw_kw(usable_kw));
        let mut cost_per_hour = curve.cost_per_hour(load_kw, renewable_kw, draw_kw);
        let cells_per_kw = hours / self.cell_kwh;
        self.corners.clear();
        let mut add = |draw_kw: f64, cost_per_hour: f64| {
            let cost = (cost_per_hour - storage.wear_per_kwh * lower(draw_kw, 0.0)) * hours;
            let corner = Corner { gain: storage.gain_kw(draw_kw) * cells_per_kw, cost };
            if let [.., before, last] = self.corners[..]
                && is_slight(before, last, corner)
            {
                self.corners.pop();
            }
            self.corners.push(corner);
        };
        add(draw_kw, cost_per_hour);
        for piece in &curve.pieces {
            let end_kw = lower(piece.ends_at_kw(load_kw, renewable_kw), most_kw);
            for to_kw in [lower(end_kw, 0.0), end_kw] {
                if to_kw > draw_kw {
                    cost_per_hour += piece.price_per_kwh * (to_kw - draw_kw);
                    draw_kw = to_kw;
                    add(draw_kw, cost_per_hour);
                }
            }
        }
        &self.corners
    }
}

/// Whether the bend at `middle` is too slight for the grid to tell, as between pieces of a fuel curve.
fn is_slight(before: Corner, middle: Corner, after: Corner) -> bool {
    let slope = (middle.cost - before.cost) / (middle.gain - before.gain);
    let chord = (after.cost - before.cost) / (after.gain - before.gain);
    ((chord - slope) * (middle.gain - before.gain)).abs() < SLIGHT_CELLS * slope.abs()
}

/// A level at which the cost to go bends upward, with its slopes below and above.
type Kink = (usize, f64, f64);

fn find_kinks(later: &[f64], kinks: &mut Vec<Kink>) {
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
fn cheapest_move(corners: &[Corner], from: f64, later: &[f64]) -> (f64, f64) {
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
fn interpolate(row: &[f64], level: f64) -> f64 {
    let cell = (higher(level, 0.0) as usize).min(row.len() - 2);
    row[cell] + (level - cell as f64) * (row[cell + 1] - row[cell])
}
