//! Where exports earn more than imports cost, a step costs the lesser of two curves: one at each price. This chooses
//! between them for a whole month, by the same dynamic programme over a grid of levels that commits generators.

use super::corners::{Scales, Tracer};
use super::level_grid::LevelGrid;
use super::options::Moves;
use super::rows::{Later, UNREACHED, cheapest_move, narrow, stride};
use crate::model::balance::Curve;
use crate::optimise::effort::Effort;
use crate::optimise::settings::commitment::{EXPORT_CELLS, LEAST_COST};
use crate::optimise::settings::effort::{LEVELS_PER_PASS, PER_LEVEL, PER_OFFER, PER_TURNED_STEP};
use crate::optimise::subproblem::{Corner, Inputs, Month};

/// For each step, whether it had best export. `ways` is the month with every step taken to import, and to export.
pub fn choose_exporting_steps(ways: [&Month; 2], inputs: &Inputs, effort: &Effort) -> Vec<bool> {
    let (month, grid) = (ways[0], LevelGrid::new(ways[0], inputs, EXPORT_CELLS));
    let cost_per_money = (month.penalty_per_kwh * grid.usable_kwh()).recip();
    let scales = Scales { gain_per_kwh: grid.cell_kwh.recip(), cost_per_money, ..Scales::EXACT };
    let tracers = ways.map(|way| Tracer::new(way, inputs, grid.usable_kwh(), scales));
    let curves = ways.map(|way| {
        let mut curves: Vec<Curve> = Vec::new();
        way.build_curves(&inputs.caps_kw, 0.0, &mut curves);
        curves
    });
    // Each way's corners in each step. Where both have one offer, the second has none.
    let corners_in = |step: usize| {
        let mut corners: [Vec<Corner>; 2] = Default::default();
        let is_one = ways[0].offer(&ways[0].steps[step]) == ways[1].offer(&ways[1].steps[step]);
        for way in 0..if is_one { 1 } else { 2 } {
            let own = &ways[way].steps[step];
            tracers[way].add(own, &curves[way][own.offer as usize], 0.0, &mut corners[way]);
        }
        corners
    };
    let corners: Vec<[Vec<Corner>; 2]> = (0..month.steps.len()).map(corners_in).collect();
    effort.spend(2.0 * PER_OFFER * month.offers.len() as f64 + PER_TURNED_STEP * corners.len() as f64);

    let to_go = costs_to_go(month, inputs, &grid, &corners, effort);
    let mut level = grid.first_level();
    let choose = |(corners, later): (&[Vec<Corner>; 2], &Vec<f32>)| {
        let from = grid.after_decay(level).max(0.0);
        let [importing, exporting] =
            corners.each_ref().map(|own| cheapest_move(own, from, &later[..=grid.cells]));
        let exports = exporting.0 < importing.0;
        level = if exports { exporting.1 } else { importing.1 };
        exports
    };
    corners.iter().zip(&to_go).map(choose).collect()
}

/// From the end of each step, less an amount that each row shares.
fn costs_to_go(
    month: &Month,
    inputs: &Inputs,
    grid: &LevelGrid,
    corners: &[[Vec<Corner>; 2]],
    effort: &Effort,
) -> Vec<Vec<f32>> {
    let (width, shortfall_per_kwh) = (stride(grid.cells + 1), grid.usable_kwh().recip());
    let (mut later, mut scratch, mut passes) = (Later::new(grid.cells), Vec::new(), 0);
    let mut row = vec![0.0; width];
    grid.charge_shortfall(&mut row, inputs.end_kwh - inputs.floor_kwh, shortfall_per_kwh);
    let (mut rows, mut moves) = (Vec::new(), Moves::default());
    for (step, ways) in month.steps.iter().zip(corners).rev() {
        grid.charge_shortfall(&mut row, step.reserve_kwh, shortfall_per_kwh);
        let least = row[..=grid.cells].iter().copied().fold(UNREACHED, f32::min);
        row.iter_mut().for_each(|cost| *cost = *cost - least + narrow(LEAST_COST));
        later.set(&row, false);
        rows.push(std::mem::replace(&mut row, vec![UNREACHED; width]));

        moves.clear();
        ways.iter().for_each(|own| moves.add(own, &[], false));
        passes += moves.try_all(&mut later, &mut row);
        grid.undo_decay(&mut row, &mut scratch);
    }
    effort.spend(PER_LEVEL * (passes * (width + LEVELS_PER_PASS)) as f64);
    rows.reverse();
    rows
}
