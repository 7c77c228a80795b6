//! Commits the months in order of time, each from the state in which the one before left the fleet.

use super::cap_search::MonthSearch;
use super::pass::{Chosen, Pass};
use crate::model::fleet::Fleet;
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

impl Months<'_> {
    pub fn commit(&self, pass: Pass) -> Vec<Chosen> {
        let mut before = FleetState::new(self.fleet);
        if !pass.keeps_to_hours {
            before.running.steps_left_with_grid.fill(usize::MAX);
        }
        let (mut year, mut point) = (Vec::<Chosen>::new(), self.point.to_vec());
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
                point: &point,
                before: &before,
            };
            let share = ((self.relaxation.year.months.len() - number) as f64).recip();
            let chosen = self.basis.effort.within_share(share, || search.best(pass));
            // A ratchet that this month has raised is paid for already when later months are chosen.
            for (cap, &kw) in block.inputs.caps_kw.iter().zip(&chosen.peaks_kw) {
                cap.terms.iter().for_each(|&(variable, _)| point[variable] = kw);
            }
            before = chosen.committed.after.clone();
            year.push(chosen);
        }
        year
    }
}
