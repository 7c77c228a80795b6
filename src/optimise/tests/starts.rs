//! Starts beside the grid in a bound, held to brute force and to a year that needs them.

use std::rc::Rc;

use super::brute_force::{by_brute_force, listed_choices, small_problems};
use super::engines::{TOLERANCE, solve};
use super::random_problem::Features;
use crate::model::fleet::Pricing;
use crate::optimise::commitment::{OpenMonth, States};
use crate::optimise::effort::Effort;
use crate::optimise::subproblem::Units;

const CASES: usize = 400;

#[test]
fn no_commitment_costs_less_than_a_bound_that_counts_starts() {
    let features =
        Features { most_steps: 6, islanded_share: 0.15, awkward: true, ..Features::FEW_LINKED_STEPS };
    let (effort, mut tightened) = (Effort::new(f64::INFINITY), 0);
    for (seed, problem, fleet) in small_problems(features).take(CASES) {
        let groups = (0..fleet.groups.len()).filter(|&group| fleet.most_with_grid()[group] > 0);
        let starts: Rc<[Units]> =
            groups.filter_map(|group| Units::new(&fleet, group, Pricing::TODAYS, 0.0)).collect();
        if starts.is_empty() {
            continue;
        }
        let (month, states) = (&problem.blocks[0].month, States::never_stricter(&fleet, 100));
        let open = OpenMonth {
            fleet: &fleet,
            pricing: Pricing::TODAYS,
            states: &states,
            month,
            choices: &listed_choices(month),
            first_step: 0,
            effort: &effort,
        };
        let mut counting = problem.clone();
        Rc::make_mut(&mut counting.blocks[0].month).starts = Some(starts);
        let (best_cost, bound) = (by_brute_force(&problem, open).0, solve(&counting).bound);
        let slack = TOLERANCE * problem.scale_money;
        assert!(bound <= best_cost + slack, "seed {seed}: a bound of {bound} passes a cost of {best_cost}");
        tightened += usize::from(bound > solve(&problem).cost + slack);
    }
    assert!(tightened >= 5, "{tightened}");
}

#[test]
fn counting_starts_brings_a_year_near_its_bound() {
    assert_eq!(super::examine(2249, 0, false).unwrap().loose_share, None);
}
