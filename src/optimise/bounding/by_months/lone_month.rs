//! One month of a region's relaxation, cut loose from the rest.
//!
//! The month gets its own copy of the sizes and of the charge at its two ends, and pays for them what the master's
//! multipliers say that they are worth to it. Its peaks pay likewise for the ratchets that they raise. By weak duality,
//! whatever more than in the relaxation the month must then cost is added to the year's bound.

use crate::optimise::basis::Basis;
use crate::optimise::benders::{self, Goal, Multipliers, Proposal};
use crate::optimise::bounding::envelope::Envelope;
use crate::optimise::bounding::metered::Metered;
use crate::optimise::bounding::region::level_windows;
use crate::optimise::bounding::span::Span;
use crate::optimise::formulation::{Formulation, Linearisation, chosen_peak};
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Block, Problem, Role, Variable};
use crate::optimise::settings::bounding::WHOLE_WEIGHT;
use crate::optimise::settings::effort::{FOR_A_LONE_MONTH, PER_PRICED_STEP};
use crate::optimise::subproblem::{Inputs, Plan, Sweeper};

pub struct LoneMonth<'a> {
    pub basis: &'a Basis<'a>,
    /// The relaxation of its studied year.
    relaxation: &'a Formulation,
    pub number: usize,
    /// The variables that it reads, at their prices, and the rows among them.
    problem: Problem,
    inputs: Inputs<Linear>,
    /// For each cap, what a billed kW is charged beside the tariff's price.
    extra_per_kw: Vec<f64>,
    /// Its cost at the master's solution.
    relaxed_cost: f64,
}

/// The month solved under one envelope. Its costs are what it comes to above the relaxation's.
pub struct Solution {
    pub bound: f64,
    pub cost: f64,
    pub inputs: Inputs,
    pub plan: Plan,
    pub metered: Metered,
}

impl<'a> LoneMonth<'a> {
    /// `place` is that of its block in `joined`. `None` where a floor under the bill bears on it.
    pub fn new(
        basis: &'a Basis,
        relaxation: &'a Formulation,
        joined: &Problem,
        place: usize,
        (Proposal { point, .. }, multipliers): &(Proposal, Multipliers),
    ) -> Option<Self> {
        let block = &joined.blocks[place];
        if !is_clear_of_floors(basis, relaxation, block, multipliers.weight_of(place)) {
            return None;
        }
        let mut prices = row_prices(joined, block, &multipliers.rows);
        let mut shared = multipliers.slopes_of(block, place);
        shared.caps_kw.fill(0.0);
        shared.iter().zip(block.inputs.iter()).for_each(|(slope, input)| prices.add_times(input, -slope));
        let prices = &Linear { constant: 0.0, ..prices } * basis.share.recip();

        let (number, year) = (block.month_number, &relaxation.year);
        let charges = year.months[number].charges.iter().zip(&block.billed_kw);
        let demand: f64 = charges.map(|(&charge, kw)| year.tariff.demand[charge].cost(kw.at(point))).sum();
        let relaxed_cost = point[block.cost]
            + prices.at(point)
            + year.months[number].chord_cost
            + (demand + year.tariff.lumps[number].sum()) * basis.weights.electricity;

        let extra_per_kw = |(billed_kw, cap_kw): (&Linear, &Linear)| {
            let own = billed_kw.terms.iter().filter(|term| !cap_kw.terms.contains(term));
            own.map(|&(variable, _)| prices.factor_of(variable)).sum()
        };
        let extra_per_kw = block.billed_kw.iter().zip(&block.inputs.caps_kw).map(extra_per_kw).collect();
        let (problem, inputs) = own_copy(joined, block, &prices);
        Some(Self { basis, relaxation, number, problem, inputs, extra_per_kw, relaxed_cost })
    }

    /// Solves it to within `tolerance`, from the inputs `near`, or until its bound is `enough`. `None` if the master fails.
    pub fn solve(
        &self,
        envelope: &Envelope,
        near: &Inputs,
        enough: f64,
        tolerance: f64,
        sweeper: &mut Sweeper,
    ) -> Option<Solution> {
        let (Basis { site, weights, effort, .. }, Formulation { year, limits, .. }) =
            (self.basis, self.relaxation);
        let mut tariff = Linearisation::clone(&year.tariff);
        envelope.put_in(&mut tariff);
        let mut model = year.month_under(self.basis, limits, self.number, &tariff);
        level_windows(self.basis, limits, &mut model);

        let mut problem = self.problem.clone();
        let billed_kw = self.write_demand(&mut problem, envelope, &tariff);
        problem.block(model.month, self.number, self.inputs.clone(), Role::Billed);
        problem.guess_inputs([near]);
        let most_effort = effort.left().min(FOR_A_LONE_MONTH * site.calendar.steps_per_hour() as f64);
        let left_out =
            model.chord_cost + tariff.lumps[self.number].sum() * weights.electricity - self.relaxed_cost;
        let enough_cost = Some(enough - left_out);
        let goal = Goal {
            most_effort,
            enough_cost,
            needs_proof: true,
            ..Goal::within(tolerance / problem.scale_money)
        };
        let optimum = benders::solve_afresh(&problem, goal, sweeper, effort).ok()?;
        let (block, first) = (&problem.blocks[0], site.calendar.month_steps(self.number).start);
        let inputs = block.inputs_at(&optimum.point);
        let plan = sweeper.plan_within(&block.month, &inputs, tolerance);
        effort.spend(sweeper.take_effort() + PER_PRICED_STEP * plan.flows.len() as f64);
        let billed_kw = billed_kw.iter().map(|kw| kw.at(&optimum.point)).collect();
        let flows_kw = |step: usize| (plan.flows[step - first].grid_kw, plan.flows[step - first].export_kw);
        let metered = Metered::new(&site.rates, self.number, billed_kw, &flows_kw);
        Some(Solution {
            bound: optimum.bound + left_out,
            cost: optimum.cost + left_out,
            inputs,
            plan,
            metered,
        })
    }

    /// Returns the billed demand of each of the month's charges.
    fn write_demand(
        &self,
        problem: &mut Problem,
        envelope: &Envelope,
        tariff: &Linearisation,
    ) -> Vec<Linear> {
        let (capped, weight) =
            (&self.relaxation.year.months[self.number].charges, self.basis.weights.electricity);
        let write = |(charge, span): (usize, &Span)| {
            let (prices, cap) = (&tariff.demand[charge], capped.iter().position(|&own| own == charge));
            let cost = prices.per_kw * weight + cap.map_or(0.0, |cap| self.extra_per_kw[cap]);
            let variable =
                Variable { cost, low: span.least, high: span.most, ..Variable::new(problem.scale_kw) };
            let billed_kw = problem.variable(variable);
            problem.rows.extend(cap.map(|cap| billed_kw.clone() - &self.inputs.caps_kw[cap]));
            problem.charge_rises(&billed_kw, &prices.rises, weight, None);
            billed_kw
        };
        let billed_kw: Vec<Linear> = envelope.charges().zip(&envelope.billed_kw).map(write).collect();

        // A peak that is chosen is its cap, so that the rows on that hold for it.
        if let Some(own) = chosen_peak(&self.basis.site.rates, self.number)
            && let Some(cap) = capped.iter().position(|&charge| charge == own)
        {
            problem.rows.push(self.inputs.caps_kw[cap].clone() - &billed_kw[own - envelope.charges().start]);
        }
        billed_kw
    }
}

/// Whether no floor under the bill bears on a month whose cuts have this `weight` in the master. One that may earn credit
/// can be topped up and still count in full.
pub fn is_clear_of_floors(basis: &Basis, relaxation: &Formulation, block: &Block, weight: f64) -> bool {
    let charges = relaxation.floors.and(relaxation.year.tariff.energy_charges.get(block.month_number));
    (weight / basis.share - 1.0).abs() <= WHOLE_WEIGHT && charges.is_none_or(|range| range.least >= 0.0)
}

/// What the rows that tie the peaks of `block` to other months' charge for each of them, and those that tie them to the
/// sizes for those.
fn row_prices(joined: &Problem, block: &Block, multipliers: &[f64]) -> Linear {
    let is_peak_of = |block: &Block, variable: usize| {
        block.inputs.caps_kw.iter().chain(&block.billed_kw).any(|kw| kw.factor_of(variable) != 0.0)
    };
    let is_foreign = |&(variable, _): &(usize, f64)| {
        !is_peak_of(block, variable) && joined.billed_blocks().any(|other| is_peak_of(other, variable))
    };
    let is_read =
        |&(variable, _): &(usize, f64)| block.inputs.iter().any(|input| input.factor_of(variable) != 0.0);
    let mut prices = Linear::default();
    for (row, multiplier) in joined.rows.iter().zip(multipliers).filter(|(_, multiplier)| **multiplier > 0.0)
    {
        let (own, others): (Vec<_>, Vec<_>) =
            row.terms.iter().partition(|&&(variable, _)| is_peak_of(block, variable));
        if row.terms.iter().any(is_foreign) {
            prices.add_times(&Linear { terms: own, constant: 0.0 }, -multiplier);
        } else if !own.is_empty() && row.terms.iter().all(is_read) {
            prices.add_times(&Linear { terms: others, constant: 0.0 }, *multiplier);
        }
    }
    prices
}

/// The variables that `block` reads, at `prices`, with the rows that hold among them alone, and its inputs by those.
fn own_copy(joined: &Problem, block: &Block, prices: &Linear) -> (Problem, Inputs<Linear>) {
    let mut problem =
        Problem { scale_kw: joined.scale_kw, scale_money: joined.scale_money, ..Problem::default() };
    let mut copies = vec![Linear::default(); joined.variables.len()];
    for &(index, _) in block.inputs.iter().flat_map(|input| &input.terms) {
        if copies[index].terms.is_empty() {
            copies[index] =
                problem.variable(Variable { cost: prices.factor_of(index), ..joined.variables[index] });
        }
    }
    let is_own = |row: &&Linear| row.terms.iter().all(|&(index, _)| !copies[index].terms.is_empty());
    problem.rows = joined.rows.iter().filter(is_own).map(|row| row.with_values(&copies)).collect();
    (problem, block.inputs.map(|input| input.with_values(&copies)))
}
