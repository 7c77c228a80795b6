//! A step may cost the lesser of two curves: at its import and its export price, where exports earn more, or charging
//! and discharging, at a negative price. This chooses between them for a whole month, by the same dynamic programme
//! over a grid of levels that commits generators.

use super::corners::{Scales, Tracer};
use super::level_grid::LevelGrid;
use super::options::Moves;
use super::rows::{Later, UNREACHED, cheapest_move, narrow, stride};
use crate::model::balance::Curve;
use crate::optimise::effort::Effort;
use crate::optimise::settings::commitment::{LEAST_COST, TWO_WAY_CELLS};
use crate::optimise::settings::effort::{LEVELS_PER_PASS, PER_LEVEL, PER_OFFER, PER_TURNED_STEP};
use crate::optimise::subproblem::{Corner, Inputs, Month};

/// For each step, whether it had best go the second way. `ways` is the month with every step taken to go each.
pub fn choose_second_way(ways: [&Month; 2], inputs: &Inputs, effort: &Effort) -> Vec<bool> {
    let (month, grid) = (ways[0], LevelGrid::new(ways[0], inputs, TWO_WAY_CELLS));
    let cost_per_money = (month.penalty_per_kwh * grid.usable_kwh()).recip();
    let scales = Scales { gain_per_kwh: grid.cell_kwh.recip(), cost_per_money, ..Scales::EXACT };
    let tracers = ways.map(|way| Tracer::new(way, inputs, grid.usable_kwh(), scales));
    let curves = ways.map(|way| {
        let mut curves: Vec<Curve> = Vec::new();
        way.build_curves(&inputs.caps_kw, 0.0, &mut curves);
        curves
    });
    // Each way's corners in each step. Where both are one, the second has none.
    let corners_in = |step: usize| {
        let mut corners: [Vec<Corner>; 2] = Default::default();
        let [first, second] = ways.map(|way| (way.offer(&way.steps[step]), way.steps[step].can_charge));
        let is_one = first == second;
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
        let [first, second] = corners.each_ref().map(|own| cheapest_move(own, from, &later[..=grid.cells]));
        let takes_second = second.0 < first.0;
        level = if takes_second { second.1 } else { first.1 };
        takes_second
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
    // At a negative price it would pay to end the month fuller than it may.
    grid.charge_excess(&mut row, inputs.end_kwh - inputs.floor_kwh, shortfall_per_kwh);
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
