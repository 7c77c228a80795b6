//! Rounds a relaxed year: commits its generators month by month, and then gives the battery one direction.

mod cap_search;
mod hour_limit;
mod months;
mod pass;
mod rations;
mod trials;

use std::rc::Rc;

use super::basis::Basis;
use super::candidate::Candidate;
use super::commitment::{States, fix_directions};
use super::formulation::{Formulation, MonthModel, YearModel};
use super::settings::commitment::{
    LEAST_CELLS, MAX_MOVES, MAX_STATES, MAX_TABLE, MOVES_OF_CHARGE, PASSES_BESIDE_GRID,
};
use super::subproblem::Sweeper;
use crate::model::fleet::{Fleet, Lineup};
use months::Months;

/// The year of `relaxation` with every choice made to suit `point`, on a grid of at most `cells` charge levels.
/// Generators that run beside the grid take a long search, which goes on from those of any `earlier` candidate.
pub fn round_year(
    basis: &Basis,
    relaxation: &Formulation,
    point: &[f64],
    cells: usize,
    earlier: Option<&Candidate>,
    sweeper: &mut Sweeper,
) -> YearModel {
    let mut rounded = relaxation.year.clone();
    if let Some(fleet) = basis.site.fleet.as_ref().filter(|_| rounded.commits_generators()) {
        let states = states_for(fleet, &rounded);
        let months = Months { basis, fleet, states: &states, relaxation, point };
        let earlier = earlier.filter(|_| basis.site.may_generate_with_grid()).map(|found| months.like(found));
        let year = hour_limit::commit_within(&months, cells, earlier.as_deref());
        for (block, chosen) in relaxation.problem.billed_blocks().zip(year) {
            let model = &mut rounded.months[block.month_number];
            if std::mem::take(&mut model.open.generators) {
                model.month = months.open(block).with_lineups(&chosen.committed.lineups).into();
            }
        }
    }
    for block in relaxation.problem.billed_blocks() {
        let model = &mut rounded.months[block.month_number];
        if std::mem::take(&mut model.open.directions) {
            model.month =
                Rc::new(fix_directions(&model.month, &block.inputs_at(point), sweeper, basis.effort));
        }
    }
    rounded
}

/// As many as the busiest month has room for, on the coarsest grid, and as the year has time for.
fn states_for(fleet: &Fleet, year: &YearModel) -> States {
    let running =
        |model: &MonthModel| model.choices.iter().filter(|choice| choice.most != Lineup::NONE).count();
    let running_steps: Vec<usize> = year.months.iter().map(running).collect();
    let in_memory = MAX_TABLE / (LEAST_CELLS * running_steps.iter().copied().fold(1, usize::max));
    let moves = fleet.index_of(fleet.all()) + 1 + MOVES_OF_CHARGE;
    let passes = if fleet.most_with_grid() == Lineup::NONE { 1 } else { PASSES_BESIDE_GRID };
    let in_time = MAX_MOVES / (passes * moves * running_steps.iter().sum::<usize>()).max(1);
    States::new(fleet, MAX_STATES.min(in_memory).min(in_time))
}
