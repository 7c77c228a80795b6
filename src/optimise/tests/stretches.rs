//! The cross-check by stretches, held to the whole month's LP. It must prove right answers, and no wrong one.

use super::engines::{TOLERANCE, assert_same_cost, audited_cost, solve};
use super::random_problem::{Features, random_problem};
use crate::base::dice::Dice;
use crate::optimise::cross_check::{compare_engines, prove, sweep_cost};
use crate::optimise::problem::Problem;
use crate::optimise::reference_lp::{self, Stretches};
use crate::optimise::subproblem::Sweeper;

/// Short, so that a random month has several.
const STRETCH_STEPS: usize = 3;

/// A problem, its optimum, and what the whole LP makes its first month cost.
fn solved(seed: u64) -> (Problem, Vec<f64>, f64) {
    let features = if seed.is_multiple_of(2) { Features::EVERY } else { Features::COMMITTED };
    let problem = random_problem(&mut Dice::new(seed), Features { most_months: 1, ..features });
    let point = solve(&problem).point;
    let cost = reference_lp::solve_month(&problem, &problem.blocks[0], &point).unwrap().cost;
    (problem, point, cost)
}

#[test]
fn stretches_prove_the_optimum_and_no_other_cost() {
    let mut unproven = Vec::new();
    for seed in 0..300 {
        let (problem, point, cost) = solved(seed);
        let proof = |cost| prove(&problem, &problem.blocks[0], &point, cost, STRETCH_STEPS);
        match proof(sweep_cost(&problem, &problem.blocks[0], &point)) {
            Some(optimum) => assert_same_cost(seed, &problem, optimum.cost, cost),
            None => {
                // A plan does not show the power that a relaxation wastes, so it may guide to the wrong peaks.
                let month = &problem.blocks[0].month;
                assert!(month.steps.iter().any(|step| month.may_waste(step)), "seed {seed} is not proven");
                unproven.push(seed);
            }
        }
        let error = TOLERANCE * problem.scale_money.max(cost.abs());
        assert!(proof(cost + error).is_none() && proof(cost - error).is_none(), "seed {seed}");
    }
    assert!(unproven.len() < 15, "{unproven:?} need the whole month");
}

#[test]
fn wrong_prices_and_plans_only_part_the_bounds() {
    let (mut lowered, mut raised) = (0, 0);
    for seed in 0..200 {
        let (problem, point, cost) = solved(seed);
        let (block, dice) = (&problem.blocks[0], &mut Dice::new(!seed));
        let (inputs, rounding) = (block.inputs_at(&point), TOLERANCE * problem.scale_money.max(cost.abs()));
        let stretches = Stretches::new(&problem, block, &point, STRETCH_STEPS);

        let (_, mut duals) = Sweeper::default().duals(&block.month, &inputs, STRETCH_STEPS);
        duals.surcharge_per_kwh += dice.between(-0.5, 1.0);
        duals.tank_surcharges.iter_mut().for_each(|surcharge| *surcharge += dice.between(-1.0, 1.0));
        for stretch in &mut duals.stretches {
            stretch.start_per_kwh += dice.between(-0.2, 0.2);
            stretch.caps_per_kw.iter_mut().for_each(|price| *price *= dice.between(0.0, 0.5));
        }
        if let Some(bound) = stretches.lower_bound(&duals) {
            assert!(bound <= cost + rounding, "seed {seed}: {bound} is above {cost}");
            lowered += usize::from(bound < cost - rounding);
        }

        // The plan of a battery with half the power and more fuel.
        let mut other = inputs.clone();
        other.power_kw *= 0.5;
        other.tank_fuel.iter_mut().for_each(|fuel| *fuel *= 2.0);
        if let Some(schedule) = stretches.schedule(&Sweeper::default().plan(&block.month, &other)) {
            assert!(schedule.cost >= cost - rounding, "seed {seed}: {} is below {cost}", schedule.cost);
            raised += usize::from(schedule.cost > cost + rounding);
        }
    }
    assert!(lowered > 100 && raised > 50, "{lowered} and {raised}");
}

#[test]
fn wrong_peaks_are_a_disagreement() {
    for seed in 0..100 {
        let (problem, mut point, cost) = solved(seed);
        assert!(compare_engines(&problem, &point, 0).unwrap().agrees, "seed {seed}");
        // Above any import, so that some of the cap is paid for and not used.
        let cap = problem.variables.iter().position(|variable| variable.month.is_some()).unwrap();
        point[cap] += 10.0 * problem.scale_kw;
        let compared = compare_engines(&problem, &point, 0).unwrap();
        assert!(!compared.agrees, "seed {seed}");
        assert_same_cost(seed, &problem, compared.lp_cost, cost);
    }
}

#[test]
fn the_stretches_join_into_a_possible_schedule() {
    let mut audited = 0;
    for seed in 0..100 {
        let features = Features { most_months: 1, awkward: false, ..Features::COMMITTED };
        let problem = random_problem(&mut Dice::new(seed), features);
        let (block, point) = (&problem.blocks[0], solve(&problem).point);
        let inputs = block.inputs_at(&point);
        if Sweeper::default().plan(&block.month, &inputs).first_impossible_step(&block.month, 1e-6).is_some()
        {
            continue;
        }
        let cost = sweep_cost(&problem, block, &point);
        let optimum = prove(&problem, block, &point, cost, STRETCH_STEPS).unwrap();
        let inputs = block.inputs_at(&optimum.point);
        let operating_cost = Sweeper::default().cut(&block.month, &inputs).at(&inputs);
        assert_same_cost(
            seed,
            &problem,
            audited_cost(&block.month, &inputs, &optimum.plans[0]),
            operating_cost,
        );
        audited += 1;
    }
    assert!(audited > 60, "only {audited} of the optima were feasible");
}
