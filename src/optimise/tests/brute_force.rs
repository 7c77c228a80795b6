//! Unit commitment held to brute force, on small random fleets.

use std::ops::Range;
use std::rc::Rc;

use super::engines::{TOLERANCE, assert_same_cost, audited_cost, solve};
use super::random_problem::{Features, choices, random_problem_with_fleet};
use crate::base::dice::Dice;
use crate::model::fleet::{Choice, Fleet, Lineup, Pricing};
use crate::optimise::commitment::{Choices, Committed, FleetState, OpenMonth, Scarcity, States};
use crate::optimise::effort::Effort;
use crate::optimise::linear::Linear;
use crate::optimise::problem::Problem;
use crate::optimise::subproblem::{Month, Sweeper};

const CASES: usize = 60;
/// A case with more commitments than this is too slow to try them all.
const MOST_COMMITMENTS: usize = 300;

/// Every way to give each step a lineup.
fn commitments(choices: &[Choice]) -> Vec<Vec<Lineup>> {
    choices.iter().fold(vec![Vec::new()], |all, choice| {
        let longer = |earlier: &Vec<Lineup>| {
            Lineup::between(choice.fewest, choice.most)
                .map(|lineup| [&earlier[..], &[lineup]].concat())
                .collect::<Vec<_>>()
        };
        all.iter().flat_map(longer).collect()
    })
}

/// What the starts cost, or `None` if a unit stops before its least run time while its group may still run.
fn start_cost(fleet: &Fleet, choices: &[Choice], lineups: &[Lineup]) -> Option<f64> {
    let mut cost = 0.0;
    for (index, group) in fleet.groups.iter().enumerate() {
        let online = |step: usize| lineups[step][index];
        let starts = |step: usize| online(step).saturating_sub(step.checked_sub(1).map_or(0, online));
        for step in 0..lineups.len() {
            let recent =
                (0..=step).rev().take(group.run_steps).take_while(|&then| choices[then].most[index] > 0);
            if recent.map(starts).sum::<u8>() > online(step) {
                return None;
            }
            cost += f64::from(starts(step)) * group.start_cost;
        }
    }
    Some(cost)
}

/// The first random problems that are small enough, with their seeds.
pub fn small_problems(features: Features) -> impl Iterator<Item = (u64, Problem, Fleet)> {
    let cases = (0..).map(move |seed| (seed, random_problem_with_fleet(&mut Dice::new(seed), features)));
    let is_small =
        |problem: &Problem| commitments(&choices(&problem.blocks[0].month)).len() <= MOST_COMMITMENTS;
    cases
        .filter(move |(_, (problem, _))| is_small(problem))
        .map(|(seed, (problem, fleet))| (seed, problem, fleet))
}

pub fn listed_choices(month: &Month) -> Choices {
    let mut listed = Choices::default();
    choices(month).into_iter().for_each(|choice| listed.push(choice, 1));
    listed
}

/// The cost, the best point and the problem with `lineups` fixed, unless they break a rule.
fn solve_with(problem: &Problem, open: OpenMonth, lineups: &[Lineup]) -> Option<(f64, Vec<f64>, Problem)> {
    let (starts, mut fixed) = (start_cost(open.fleet, &choices(open.month), lineups)?, problem.clone());
    fixed.blocks[0].month = Rc::new(open.with_lineups(lineups));
    let (month, tanks) = (&fixed.blocks[0].month, &problem.blocks[0].inputs.tank_fuel);
    let lacks_fuel = |(steps, tank): (&Range<usize>, &Linear)| month.must_burn(steps.clone()) > tank.constant;
    if month.tank_outages().iter().zip(tanks).any(lacks_fuel) {
        return None;
    }
    let optimum = solve(&fixed);
    Some((optimum.cost + starts, optimum.point, fixed))
}

/// The least cost of any commitment, and its point.
pub fn by_brute_force(problem: &Problem, open: OpenMonth) -> (f64, Vec<f64>) {
    let all = commitments(&choices(open.month));
    let solved = all.iter().filter_map(|lineups| solve_with(problem, open, lineups));
    solved.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(cost, point, _)| (cost, point)).unwrap()
}

/// Returns the cases in which the programme, at the best size, finds the best commitment.
fn compare(features: Features, most_states: usize) -> usize {
    let mut optimal = 0;
    for (seed, problem, fleet) in small_problems(features).take(CASES) {
        let (block, states) = (&problem.blocks[0], States::new(&fleet, most_states));
        let (choices, listed) = (choices(&block.month), listed_choices(&block.month));
        let open = OpenMonth {
            fleet: &fleet,
            pricing: Pricing::TODAYS,
            states: &states,
            month: &block.month,
            choices: &listed,
            first_step: 0,
            effort: &Effort::new(f64::INFINITY),
        };
        let solve_with = |lineups: &[Lineup]| solve_with(&problem, open, lineups);
        let ((best_cost, best_point), slack) =
            (by_brute_force(&problem, open), TOLERANCE * problem.scale_money);
        assert!(solve(&problem).bound <= best_cost + slack, "seed {seed}: the bound is no bound");

        let (inputs, idle) = (block.inputs_at(&best_point), FleetState::new(&fleet));
        let surcharges = open.tank_surcharges(&inputs, &Scarcity::default(), 320, &idle);
        let commit = |tank_surcharges| {
            open.commit(
                &inputs,
                &Scarcity { tank_surcharges, per_hour_with_grid: Default::default() },
                320,
                &idle,
            )
        };
        let cost_of = |committed: &Committed| solve_with(&committed.lineups).expect("a rule is broken").0;
        let committed =
            surcharges.into_iter().map(commit).min_by(|a, b| cost_of(a).total_cmp(&cost_of(b))).unwrap();
        let starts = start_cost(&fleet, &choices, &committed.lineups);
        assert_same_cost(seed, &problem, starts.expect("a run is cut short"), committed.start_cost);
        let (cost, point, fixed) = solve_with(&committed.lineups).unwrap();
        let (month, inputs) = (&fixed.blocks[0].month, block.inputs_at(&point));
        let audited = audited_cost(month, &inputs, &Sweeper::default().plan(month, &inputs));
        assert_same_cost(seed, &problem, audited, Sweeper::default().cut(month, &inputs).at(&inputs));
        assert!(best_cost <= cost + slack, "seed {seed}: brute force missed a commitment");
        optimal += usize::from(cost <= best_cost + slack);
    }
    optimal
}

#[test]
fn brute_force_lies_between_the_bound_and_the_rounded_schedule() {
    for features in
        [Features::FEW_ISLANDED_STEPS, Features::FEW_LINKED_STEPS, Features::FEW_STEPS_ON_ONE_TANK]
    {
        let optimal = compare(features, 100);
        assert!(
            optimal >= 45,
            "at the best size, rounding found the best commitment only {optimal} times in 60"
        );
    }
}

#[test]
fn a_programme_with_too_few_states_still_keeps_to_the_run_times() {
    for most_states in [1, 6] {
        assert!(compare(Features::FEW_LINKED_STEPS, most_states) >= 30);
    }
}
