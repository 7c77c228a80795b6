//! Hulls and their lifts, held to brute force and to years that need them.

use std::rc::Rc;

use super::brute_force::{by_brute_force, listed_choices, small_problems};
use super::engines::{TOLERANCE, solve};
use super::random_problem::Features;
use crate::base::dice::Dice;
use crate::model::fleet::Pricing;
use crate::optimise::benders::{self, Goal};
use crate::optimise::commitment::{BesideGrid, OpenMonth, SizeRange, States};
use crate::optimise::effort::Effort;
use crate::optimise::problem::{Problem, Variable};
use crate::optimise::subproblem::{Month, Sweeper};

const CASES: usize = 250;
/// The problem's first variables: power, energy and solar.
const SIZES: usize = 3;
/// No cap need be higher.
const HIGHEST_CAP_KW: f64 = 1e3;

/// `problem` with each size held near that of `best`, and what those ranges give its month.
fn narrowed(problem: &Problem, best: &[f64], dice: &mut Dice) -> (Problem, SizeRange) {
    let mut narrow = problem.clone();
    for (variable, &amount) in narrow.variables.iter_mut().zip(best).take(SIZES) {
        let [below, above] = [(); 2].map(|()| dice.sometimes(0.6, 0.0, 0.2, 0.0));
        (variable.low, variable.high) = (amount * (1.0 - below), amount * (1.0 + above));
    }
    narrow.variables.iter_mut().filter(|own| own.month.is_some()).for_each(|cap| cap.high = HIGHEST_CAP_KW);
    let at = |end: fn(&Variable) -> f64| {
        let point: Vec<f64> = narrow.variables.iter().map(end).collect();
        narrow.blocks[0].inputs.map(|input| input.at(&point))
    };
    let (least, mut most) = (at(|own| own.low), at(|own| own.high));
    most.caps_kw.fill(f64::INFINITY);
    let usable_kwh =
        most.ceiling_kwh - problem.blocks[0].month.storage.after_self_discharge_kwh(most.floor_kwh);
    (narrow, SizeRange { least, most, usable_kwh })
}

/// Returns the cases in which a lift closes over half of the gap that the hulls leave, and those in which the hulls
/// raise the bound. Most steps on the grid get them too, if they are wanted `beside_grid`.
fn cases_lifted(features: Features, beside_grid: bool) -> (usize, usize) {
    let (effort, mut lifted, mut raised) = (Effort::new(f64::INFINITY), 0, 0);
    for (seed, problem, fleet) in small_problems(features).take(CASES) {
        let (month, states) = (&problem.blocks[0].month, States::never_stricter(&fleet, 100));
        let (choices, mut dice) = (listed_choices(month), Dice::new(!seed));
        let open = OpenMonth {
            fleet: &fleet,
            pricing: Pricing::TODAYS,
            states: &states,
            month,
            choices: &choices,
            first_step: 0,
            effort: &effort,
        };
        let (best_cost, best) = by_brute_force(&problem, open);
        let (mut narrow, sizes) = narrowed(&problem, &best, &mut dice);
        let surcharges: Vec<f64> =
            month.tank_outages().iter().map(|_| dice.sometimes(0.5, 0.0, 3.0, 0.0)).collect();
        let may_have_hull = |step| month.tiers.is_empty() && !month.may_waste(step) && dice.chance(0.8);
        let steps: Vec<bool> = month.steps.iter().filter(|_| beside_grid).map(may_have_hull).collect();
        let beside_grid = BesideGrid { steps: &steps, ..BesideGrid::default() };
        let mut hulls = open.hulls(&sizes, true, &[], beside_grid);
        hulls.with_fuel_priced = (!surcharges.is_empty())
            .then(|| (surcharges.clone(), open.hulls(&sizes, true, &surcharges, beside_grid).into()));
        let hulled = Rc::new(Month { hulls: Some(hulls.into()), ..Month::clone(month) });
        narrow.blocks[0].month = hulled.clone();

        let (goal, mut sweeper) = (Goal { needs_proof: true, ..Goal::within(1e-9) }, Sweeper::default());
        let (proposal, multipliers) =
            benders::solve_afresh(&narrow, goal, &mut sweeper, &effort).unwrap().proof.unwrap();
        let blend = sweeper.blended_prices(&hulled, &multipliers.cuts[0]);
        let lift = blend.map_or(0.0, |(weight, prices)| {
            weight * OpenMonth { month: &hulled, ..open }.lift(&sizes, &prices)
        });
        let (gap, slack) = (best_cost - proposal.bound, TOLERANCE * problem.scale_money);
        assert!(lift <= gap + slack, "seed {seed}: a lift of {lift} passes a gap of {gap}");
        lifted += usize::from(gap > slack && lift > 0.5 * gap);
        raised += usize::from(proposal.bound > solve(&problem).cost + slack);
    }
    (lifted, raised)
}

#[test]
fn no_commitment_costs_less_than_a_lifted_bound() {
    let awkward = Features { awkward: true, ..Features::FEW_ISLANDED_STEPS };
    let kinds =
        [Features::FEW_ISLANDED_STEPS, Features::FEW_LINKED_STEPS, Features::FEW_STEPS_ON_ONE_TANK, awkward];
    let lifted = kinds.map(|features| cases_lifted(features, false).0);
    assert!(lifted.iter().sum::<usize>() >= 5, "{lifted:?}");
}

#[test]
fn no_commitment_costs_less_than_a_bound_with_hulls_beside_the_grid() {
    let on_grid = Features { islanded_share: 0.0, ..Features::FEW_LINKED_STEPS };
    let raised = cases_lifted(on_grid, true).1;
    assert!(raised >= 5, "{raised}");
    cases_lifted(Features { islanded_share: 0.4, awkward: true, ..on_grid }, true);
}

#[test]
fn hulls_beside_the_grid_bring_a_year_near_a_bound_that_no_rival_passes() {
    assert_eq!(super::examine(3267, 0, true).unwrap().loose_share, None);
}

#[test]
fn a_lift_and_hulls_under_the_tank_each_bring_a_year_near_a_bound_that_no_rival_passes() {
    for seed in [3218, 463] {
        assert_eq!(super::examine(seed, 0, true).unwrap().loose_share, None, "seed {seed}");
    }
}
