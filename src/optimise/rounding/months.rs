//! Commits the months in order of time, each from the state in which the one before left the fleet.

use super::cap_search::{Chosen, MonthSearch};
use crate::model::fleet::{ByGroup, Fleet};
use crate::optimise::basis::Basis;
use crate::optimise::commitment::{FleetState, OpenMonth, States};
use crate::optimise::formulation::Formulation;

/// The relaxed year, and its solution.
pub struct Months<'a> {
    pub basis: &'a Basis<'a>,
    pub fleet: &'a Fleet,
    pub states: &'a States,
    pub relaxation: &'a Formulation,
    pub point: &'a [f64],
}

/// How one pass over the year goes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub cells: usize,
    /// On each hour that a unit runs beside the grid.
    pub per_hour_with_grid: ByGroup,
    /// An earlier pass, whose caps this one starts from.
    pub earlier: Option<&'a [Chosen]>,
    /// Whether the yearly hours are a hard limit. What the earlier pass used in later months is then kept for them.
    pub keeps_to_hours: bool,
}

impl Months<'_> {
    pub fn commit(&self, pass: Pass) -> Vec<Chosen> {
        let mut before = FleetState::new(self.fleet);
        if !pass.keeps_to_hours {
            before.running.steps_left_with_grid.fill(usize::MAX);
        }
        let mut year: Vec<Chosen> = Vec::new();
        for block in self.relaxation.problem.billed_blocks() {
            let number = block.month_number;
            let later = pass.earlier.map_or(&[][..], |earlier| &earlier[number + 1..]);
            for (group, saved) in before.running.steps_saved.iter_mut().enumerate() {
                *saved = later.iter().map(|month| month.steps_with_grid[group]).sum();
            }
            let choices = &self.relaxation.year.months[number].choices;
            let open = OpenMonth::new(self.basis, self.fleet, self.states, number, &block.month, choices);
            let search = MonthSearch {
                open,
                problem: &self.relaxation.problem,
                block,
                point: self.point,
                before: &before,
            };
            let first_caps_kw = pass.earlier.map(|earlier| &earlier[number].caps_kw[..]);
            let share = ((self.relaxation.year.months.len() - number) as f64).recip();
            let best = || search.best(pass.cells, pass.per_hour_with_grid, first_caps_kw);
            let chosen = self.basis.effort.within_share(share, best);
            before = chosen.committed.after.clone();
            year.push(chosen);
        }
        year
    }
}
