//! Rows of costs, one for each level of a grid, worked on four levels at a time.
//!
//! They are single floats. Only differences within a row matter, and the programme keeps each row's least near zero.

use wide::f32x4;

use crate::base::compare::{higher, lower};
use crate::optimise::subproblem::Corner;

const LANES: usize = 4;
/// The cost of a level that cannot be reached. It is finite, so that none of it is still nothing.
pub const UNREACHED: f32 = 1e30;

/// The length of a row of `levels`, with room to finish its last four.
pub fn stride(levels: usize) -> usize {
    levels.next_multiple_of(LANES)
}

/// A cost as a row holds it.
#[inline(always)]
pub fn narrow(cost: f64) -> f32 {
    let cost = cost as f32;
    if cost < UNREACHED { cost } else { UNREACHED }
}

/// Lowers `row` wherever `other`, with `extra` on top, is cheaper.
#[inline(always)]
pub fn lower_to(row: &mut [f32], other: &[f32], extra: f32) {
    let (extra, other) = (f32x4::splat(extra), other.as_chunks().0);
    for (cost, other) in row.as_chunks_mut().0.iter_mut().zip(other) {
        *cost = f32x4::from_array(*cost).fast_min(f32x4::from_array(*other) + extra).to_array();
    }
}

/// The least and the most by which a row falls from one level to the next. The most is not below zero.
#[derive(Clone, Copy)]
pub struct Falls {
    pub least: f64,
    pub most: f64,
}

impl Falls {
    pub fn of(row: &[f32]) -> Self {
        let (low, high) = (row[..row.len() - 1].as_chunks::<LANES>(), row[1..].as_chunks::<LANES>());
        let (mut least, mut most) = (f32x4::splat(UNREACHED), f32x4::ZERO);
        let mut add = |falls: f32x4| (least, most) = (least.fast_min(falls), most.fast_max(falls));
        for (low, high) in low.0.iter().zip(high.0) {
            add(f32x4::from_array(*low) - f32x4::from_array(*high));
        }
        for (low, high) in low.1.iter().zip(high.1) {
            add(f32x4::splat(low - high));
        }
        let over_lanes = |lanes: f32x4, pick: fn(f64, f64) -> f64| {
            let [a, b, c, d] = lanes.to_array().map(f64::from);
            pick(pick(a, b), pick(c, d))
        };
        Self { least: over_lanes(least, lower), most: over_lanes(most, higher) }
    }
}

/// The least cost in `row`.
pub fn least_of(row: &[f32]) -> f32 {
    let fours = row.as_chunks().0.iter().map(|four| f32x4::from_array(*four));
    fours.fold(f32x4::splat(UNREACHED), f32x4::fast_min).to_array().into_iter().fold(UNREACHED, f32::min)
}

/// The costs to go after a step, with a margin each side so that no move needs a test of its ends.
pub struct Later {
    cells: usize,
    margin: usize,
    costs: Vec<f32>,
    /// The least cost within a window that starts at each level, and the same for a window half as wide.
    windows: [Vec<f32>; 2],
}

impl Later {
    /// No move may be of more than `cells`.
    pub fn new(cells: usize) -> Self {
        let margin = stride(cells + 2);
        let costs = vec![UNREACHED; 2 * margin + stride(cells + 1) + 4 * LANES];
        Self { cells, margin, windows: [costs.clone(), costs.clone()], costs }
    }

    /// If charge `may_overflow`, a move past the top stops there, as one can wherever charging less costs no more.
    pub fn set(&mut self, row: &[f32], may_overflow: bool) {
        let (within, above) = self.costs[self.margin..].split_at_mut(self.cells + 1);
        within.copy_from_slice(&row[..=self.cells]);
        if may_overflow {
            above.fill(row[self.cells]);
        }
    }

    /// Lowers `row` wherever moving by exactly this corner's gain is cheaper.
    #[inline(always)]
    pub fn try_corner(&self, corner: Corner, row: &mut [f32]) {
        let place = corner.gain + self.margin as f64;
        let (whole, cost) = (place as i32, f32x4::splat(narrow(corner.cost)));
        let part = (place - f64::from(whole)) as f32;
        let (low_share, high_share) = (f32x4::splat(1.0 - part), f32x4::splat(part));
        let later = &self.costs[whole as usize..];
        let pairs = later.as_chunks().0.iter().zip(later[1..].as_chunks().0);
        for (known, (low, high)) in row.as_chunks_mut().0.iter_mut().zip(pairs) {
            let moved = cost + low_share * f32x4::from_array(*low) + high_share * f32x4::from_array(*high);
            *known = f32x4::from_array(*known).fast_min(moved).to_array();
        }
    }

    /// Lowers `row` wherever stopping on a whole level, part way along a piece, is cheaper. That is the least over
    /// a sliding window, found by doubling the window's width.
    #[inline(always)]
    pub fn try_piece(&mut self, from: Corner, to: Corner, row: &mut [f32]) {
        let margin = self.margin as f64;
        let (first, last) = ((from.gain + margin) as i32 + 1, (to.gain + margin) as i32);
        if last < first {
            return;
        }
        let slope = from.slope_to(to);
        let first_cost = from.cost + slope * (f64::from(first) - margin - from.gain);
        let (first, levels) = (first as usize, (last - first) as usize + 1);
        let [wider, narrower] = &mut self.windows;
        let (mut wider, mut narrower, mut width) = (wider, narrower, 1);
        while 2 * width < levels {
            let source = if width == 1 { &self.costs[first..] } else { &narrower[..] };
            let rise = f32x4::splat(narrow(slope * width as f64));
            let pairs = source.as_chunks().0.iter().zip(source[width..].as_chunks().0);
            width *= 2;
            let needed = &mut wider[..stride(row.len() + levels - width)];
            for (least, (near, far)) in needed.as_chunks_mut().0.iter_mut().zip(pairs) {
                *least = f32x4::from_array(*near).fast_min(f32x4::from_array(*far) + rise).to_array();
            }
            std::mem::swap(&mut wider, &mut narrower);
        }
        let (windows, rest) = (if width == 1 { &self.costs[first..] } else { &narrower[..] }, levels - width);
        lower_to(row, windows, narrow(first_cost));
        if rest > 0 {
            lower_to(row, &windows[rest..], narrow(first_cost + slope * rest as f64));
        }
    }
}

/// The least cost from the level `from` on, and the level that a step with these `corners` reaches for it.
#[inline(always)]
pub fn cheapest_move(corners: &[Corner], from: f64, later: &[f32]) -> (f64, f64) {
    let top = later.len() - 1;
    let mut best = (f64::INFINITY, from);
    for corner in corners {
        let level = from + corner.gain;
        if 0.0 <= level && level <= top as f64 {
            let cost = corner.cost + interpolate(later, level);
            best = if cost < best.0 { (cost, level) } else { best };
        }
    }
    for piece in corners.windows(2) {
        let (low, high) = (from + piece[0].gain, from + piece[1].gain);
        let first = if low < 0.0 { 0 } else { low as usize + 1 };
        let end = if high < 0.0 { 0 } else { top.min(high as usize) + 1 };
        let Some(reached) = later.get(first..end).filter(|reached| !reached.is_empty()) else { continue };
        let slope = piece[0].slope_to(piece[1]);
        let moving = piece[0].cost + slope * (first as f64 - low);
        let (place, to_go) = least_with_slope(reached, slope as f32);
        let cost = moving + f64::from(to_go);
        best = if cost < best.0 { (cost, (first + place) as f64) } else { best };
    }
    best
}

/// The place of the least of `costs`, with `slope` added for each place before it, and that least.
#[inline(always)]
fn least_with_slope(costs: &[f32], slope: f32) -> (usize, f32) {
    let (fours, rest) = costs.as_chunks::<LANES>();
    let mut best = (0, f32::INFINITY);
    if !fours.is_empty() {
        let (mut places, slopes) = (f32x4::from_array([0.0, 1.0, 2.0, 3.0]), f32x4::splat(slope));
        let (mut least, mut at) = (f32x4::splat(f32::INFINITY), places);
        for four in fours {
            let cost = f32x4::from_array(*four) + slopes * places;
            at = cost.simd_lt(least).select(places, at);
            (least, places) = (least.fast_min(cost), places + f32x4::splat(LANES as f32));
        }
        for (place, cost) in at.to_array().into_iter().zip(least.to_array()) {
            best = if cost < best.1 { (place as usize, cost) } else { best };
        }
    }
    for (place, cost) in (costs.len() - rest.len()..).zip(rest) {
        let cost = cost + slope * place as f32;
        best = if cost < best.1 { (place, cost) } else { best };
    }
    best
}

/// Beyond the row's ends, the nearest cell's line goes on.
#[inline(always)]
pub fn interpolate(row: &[f32], level: f64) -> f64 {
    let cell = (level as i32).clamp(0, row.len() as i32 - 2);
    let (low, high) = (f64::from(row[cell as usize]), f64::from(row[cell as usize + 1]));
    low + (level - f64::from(cell)) * (high - low)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::dice::Dice;

    #[test]
    fn a_whole_row_of_moves_costs_what_each_level_s_cheapest_move_does() {
        for seed in 0..300 {
            let mut dice = Dice::new(seed);
            let cells = dice.whole(1, 70) as usize;
            let costs: Vec<f32> = (0..=cells).map(|_| dice.between(0.0, 10.0) as f32).collect();
            let mut corner = |sign: f64| Corner {
                gain: sign * dice.between(0.01, 1.0) * cells as f64,
                cost: dice.between(0.0, 10.0),
            };
            let corners = [corner(-1.0), Corner { gain: 0.0, cost: 5.0 }, corner(1.0)];
            let (mut later, mut row) = (Later::new(cells), vec![UNREACHED; stride(cells + 1)]);
            later.set(&costs, false);
            corners.iter().for_each(|&corner| later.try_corner(corner, &mut row));
            corners.windows(2).for_each(|piece| later.try_piece(piece[0], piece[1], &mut row));
            for (level, &cost) in row[..=cells].iter().enumerate() {
                let (least, _) = cheapest_move(&corners, level as f64, &costs);
                assert!(
                    (f64::from(cost) - least).abs() < 1e-3,
                    "seed {seed}, level {level}: {cost}, {least}"
                );
            }
        }
    }
}
