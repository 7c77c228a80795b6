//! Commits the months in order of time, each from the state in which the one before left the fleet.

use super::cap_search;
use super::pass::{Chosen, Pass};
use super::trials::RelaxedMonth;
use crate::model::fleet::Fleet;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::Candidate;
use crate::optimise::commitment::{FleetState, OpenMonth, States};
use crate::optimise::formulation::Formulation;
use crate::optimise::problem::Block;

/// The relaxed year, and its solution.
pub struct Months<'a> {
    pub basis: &'a Basis<'a>,
    pub fleet: &'a Fleet,
    pub states: &'a States,
    pub relaxation: &'a Formulation,
    pub point: &'a [f64],
}

impl Months<'_> {
    /// `tried` has what has been tried for each month, and gains what this pass tries.
    pub fn commit(&self, pass: Pass, tried: &mut [Vec<Chosen>]) -> Vec<Chosen> {
        let mut before = FleetState::new(self.fleet);
        let (mut year, mut point) = (Vec::<Chosen>::new(), self.point.to_vec());
        for (block, tried) in self.relaxation.problem.billed_blocks().zip(tried) {
            let number = block.month_number;
            if pass.keeps_to_hours {
                let later = pass.earlier.map_or(&[][..], |earlier| &earlier[number + 1..]);
                for (group, saved) in before.running.steps_saved.iter_mut().enumerate() {
                    let hours: f64 = later.iter().map(|month| month.hours_with_grid[group]).sum();
                    *saved = (hours / block.month.step_hours).round() as usize;
                }
            } else {
                before.running.steps_left_with_grid.fill(usize::MAX);
            }
            let month = self.month(block, &point, &before);
            let share = ((self.relaxation.year.months.len() - number) as f64).recip();
            let chosen = self.basis.effort.within_share(share, || cap_search::best(month, pass, tried));
            if pass.keeps_to_hours {
                // A ratchet that this month has raised is paid for already when later months are chosen.
                for (cap, &kw) in block.inputs.caps_kw.iter().zip(&chosen.peaks_kw) {
                    cap.terms.iter().for_each(|&(variable, _)| point[variable] = kw);
                }
                tried.clear();
            } else if tried.is_empty() {
                tried.push(chosen.clone());
            }
            before = chosen.committed.after.clone();
            year.push(chosen);
        }
        year
    }

    pub fn nothing_tried(&self) -> Vec<Vec<Chosen>> {
        vec![Vec::new(); self.relaxation.year.months.len()]
    }

    /// The lineups and the caps of `found`.
    pub fn like(&self, found: &Candidate) -> Vec<Chosen> {
        let before = FleetState::new(self.fleet);
        let of_month = |(block, own): (&Block, &Block)| {
            let (month, steps) = (self.month(block, self.point, &before), own.month.steps.iter());
            let lineups = steps.map(|step| own.month.offer(step).generators.fewest);
            month.chosen(month.open.with_these(lineups, &before), own.inputs_at(&found.point).caps_kw)
        };
        self.relaxation
            .problem
            .billed_blocks()
            .zip(found.formulation.problem.billed_blocks())
            .map(of_month)
            .collect()
    }

    pub fn open<'a>(&'a self, block: &'a Block) -> OpenMonth<'a> {
        let (number, months) = (block.month_number, &self.relaxation.year.months);
        OpenMonth::new(self.basis, self.fleet, self.states, number, &block.month, &months[number].choices)
    }

    fn month<'a>(&'a self, block: &'a Block, point: &'a [f64], before: &'a FleetState) -> RelaxedMonth<'a> {
        RelaxedMonth { open: self.open(block), problem: &self.relaxation.problem, block, point, before }
    }
}
