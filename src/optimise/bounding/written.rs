//! A region's relaxation, written down for all the studied years.

use super::envelope::Envelope;
use super::lineups::Lineups;
use super::metered::Metered;
use super::region::Region;
use crate::base::error::Result;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::benders::{Goal, Multipliers, Optimum, Proposal};
use crate::optimise::candidate::Priced;
use crate::optimise::formulation::{Formulation, Linearisation, chosen_peak};
use crate::optimise::problem::{Problem, Role};
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::GAP;
use crate::optimise::settings::precision::HURRIED_GAP;
use crate::optimise::subproblem::{Inputs, Plan};

/// The months of all the years are counted in one list, here and wherever there is one of something for each.
pub struct Written<'a> {
    pub bases: &'a [Basis<'a>],
    pub envelopes: Vec<Envelope<'a>>,
    /// Each studied year's share, and its relaxation.
    pub years: Vec<(f64, Formulation)>,
    pub joined: Formulation,
}

impl<'a> Written<'a> {
    /// Its solve will start from the inputs `near`.
    pub fn new(
        bases: &'a [Basis<'a>],
        region: &Region,
        envelopes: Vec<Envelope<'a>>,
        near: &[Inputs],
    ) -> Result<Self> {
        let by_year = bases.iter().zip(envelopes.chunks(envelopes.len() / bases.len())).enumerate();
        let write = |(year, (basis, months)): (usize, (&Basis, _))| {
            Ok((basis.share, region.relaxation(basis, year, months)?))
        };
        let years = by_year.map(write).collect::<Result<Vec<_>>>()?;
        let mut joined = Formulation::joined(&years);
        close_ranges(&mut joined.problem, bases, region.limits.most);
        joined.problem.guess_inputs(near);
        Ok(Self { bases, envelopes, years, joined })
    }

    /// Its bound need go no lower than `npv`. It is known to be `known_npv` at most.
    pub fn solve(&self, run: &mut Run, npv: f64, known_npv: f64) -> Result<Optimum> {
        // The NPV falls in line with the cost.
        let npv_at_no_cost = self.npv_at(&vec![0.0; self.joined.problem.variables.len()], 0.0);
        let [enough_cost, known_cost] =
            [npv, known_npv].map(|npv| (npv_at_no_cost - npv) / self.bases[0].values.upkeep);
        self.solve_until(run, Goal { enough_cost: Some(enough_cost), known_cost, ..Goal::within(GAP) })
    }

    /// Solves it to within `npv_tolerance`.
    pub fn solve_within(&self, run: &mut Run, npv_tolerance: f64) -> Result<Optimum> {
        let gap = npv_tolerance / (self.bases[0].values.upkeep * self.joined.problem.scale_money);
        self.solve_until(run, Goal::within(gap.max(GAP)))
    }

    fn solve_until(&self, run: &mut Run, goal: Goal) -> Result<Optimum> {
        run.memory.start_at(&self.joined.problem);
        run.solve_until(&self.joined, Goal { needs_proof: true, ..goal })
    }

    /// The bound that the `proof` gives, with its cuts lifted by what whole lineups must add to them.
    pub fn lifted_npv(&self, run: &mut Run, (proposal, multipliers): &(Proposal, Multipliers)) -> f64 {
        let (mut cost, mut months) = (proposal.bound, self.months());
        for (basis, (_, Formulation { year, limits, .. })) in self.bases.iter().zip(&self.years) {
            let lineups = Lineups::new(basis, limits, year, true);
            for ((number, model), (_, block)) in year.months.iter().enumerate().zip(&mut months) {
                let lift = |own: &Lineups| {
                    own.lift(number, model, &multipliers.cuts[block], &mut run.memory.sweeper)
                };
                cost += lineups.as_ref().filter(|_| basis.effort.left() > 0.0).map_or(0.0, lift);
            }
        }
        self.npv_at(&proposal.point, cost)
    }

    pub fn npv_at(&self, point: &[f64], cost: f64) -> f64 {
        self.bases.iter().map(|basis| basis.share * self.joined.npv_bound(basis, point, cost)).sum()
    }

    /// For each month: its studied year, and the place of its block.
    pub fn months(&self) -> impl Iterator<Item = (usize, usize)> {
        let each_year = self.envelopes.len() / self.bases.len();
        let billed =
            self.joined.problem.blocks.iter().enumerate().filter(|(_, block)| block.role == Role::Billed);
        billed.enumerate().map(move |(month, (block, _))| (month / each_year, block))
    }

    pub fn plans(&self, run: &mut Run, point: &[f64]) -> Vec<Plan> {
        self.joined.problem.billed_blocks().map(|block| run.plan(block, point, HURRIED_GAP)).collect()
    }

    /// Each year, run by `plans` at `size`.
    pub fn priced(&self, size: Size, plans: &[Plan]) -> Vec<Priced> {
        let years = self.bases.iter().zip(plans.chunks(plans.len() / self.bases.len()));
        years.map(|(basis, plans)| Priced::new(basis, size, plans.iter())).collect()
    }

    /// Each month of the `years`, with any peaks that were chosen as they are at `point`.
    pub fn metered(&self, years: &[Priced], point: &[f64]) -> Vec<Metered> {
        let (rates, mut raised) = (&self.bases[0].site.rates, vec![Vec::new(); years.len()]);
        for (year, block) in self.months().map(|(year, place)| (year, &self.joined.problem.blocks[place])) {
            if chosen_peak(rates, block.month_number).is_some() {
                let charges = &self.years[year].1.year.months[block.month_number].charges;
                raised[year].extend(charges.iter().copied().zip(block.inputs_at(point).caps_kw));
            }
        }
        let of_year = |(year, raised): (&Priced, Vec<_>)| Metered::of_year(rates, &year.schedule, &raised);
        years.iter().zip(raised).flat_map(of_year).collect()
    }

    /// The tariff around each of the `years`.
    pub fn tariffs(&self, years: &[Priced]) -> Vec<Linearisation> {
        let around =
            |year: usize| self.years[year].1.year.tariff.moved_to(self.bases[year].site, &years[year]);
        (0..years.len()).map(around).collect()
    }
}

/// Gives each cap and level a top that no schedule can pass, so that the master has a bound from its first round.
fn close_ranges(problem: &mut Problem, bases: &[Basis], most: Size) {
    let Size { power_kw, energy_kwh, .. } = bases[0].site.installed(most);
    let top = bases.iter().map(|basis| basis.scale_kw + power_kw).fold(energy_kwh, f64::max);
    for input in problem.blocks.iter().flat_map(|block| block.inputs.iter()) {
        for &(index, _) in &input.terms {
            let variable = &mut problem.variables[index];
            variable.high = if variable.high.is_finite() { variable.high } else { top.max(variable.low) };
        }
    }
}
