//! The two engines held to each other, and to brute force, on small random problems.

use std::rc::Rc;

use super::random_problem::{Features, random_inputs, random_problem};
use crate::base::dice::Dice;
use crate::model::balance::Offer;
use crate::optimise::benders::{self, Goal, Memory, Optimum};
use crate::optimise::commitment::fix_directions;
use crate::optimise::effort::Effort;
use crate::optimise::problem::Problem;
use crate::optimise::reference_lp;
use crate::optimise::subproblem::{Inputs, Month, Plan, Sweeper};

pub const TOLERANCE: f64 = 2e-6;

pub fn solve(problem: &Problem) -> Optimum {
    benders::solve(problem, 1e-8, &mut Memory::default(), &mut |_| {}).unwrap()
}

fn features(seed: u64) -> Features {
    if seed.is_multiple_of(2) { Features::EVERY } else { Features::COMMITTED }
}

#[track_caller]
pub fn assert_same_cost(seed: u64, problem: &Problem, one: f64, other: f64) {
    let allowed = TOLERANCE * problem.scale_money.max(one.abs());
    assert!((one - other).abs() <= allowed, "seed {seed}: {one} is not {other}");
}

/// What a plan costs, worked out from its flows alone, after checking that they are possible.
pub fn audited_cost(month: &Month, inputs: &Inputs, plan: &Plan) -> f64 {
    let within = |low: f64, value: f64, high: f64| {
        assert!(low - 1e-6 <= value && value <= high + 1e-6, "{low} {value} {high}")
    };
    assert_eq!(plan.first_impossible_step(month, 1e-6), None);
    within(inputs.start_kwh, plan.stored_kwh[0], inputs.start_kwh);
    within(inputs.end_kwh, plan.stored_kwh[month.steps.len()], inputs.end_kwh);
    let (mut cost_per_hour, mut billed_kw) = (0.0, 0.0);
    let mut fuel = Vec::new();
    for ((step, flows), &stored_kwh) in month.steps.iter().zip(&plan.flows).zip(&plan.stored_kwh[1..]) {
        let supplied_kw =
            flows.solar_kw + flows.grid_kw + flows.generator_kw + flows.lost_kw + flows.battery_kw;
        within(0.0, supplied_kw - step.load_kw - flows.export_kw - flows.dumped_kw, 0.0);
        within(0.0, flows.solar_kw, inputs.renewable_kw(step));
        within(inputs.floor_kwh + step.reserve_kwh, stored_kwh, inputs.ceiling_kwh);
        within(-inputs.power_kw, flows.battery_kw, inputs.power_kw.min(step.max_discharge_kw));
        if month.storage.renewables_only {
            within(f64::NEG_INFINITY, -flows.battery_kw, inputs.renewable_kw(step));
        }
        cost_per_hour += month.storage.wear_per_kwh * flows.battery_kw.max(0.0);
        let Offer { grid, generators, shedding } = month.offer(step);
        within(0.0, flows.grid_kw, grid.map_or(0.0, |grid| grid.import_limit_kw));
        within(0.0, flows.export_kw, grid.map_or(0.0, |grid| grid.export_limit_kw));
        if let Some(grid) = grid {
            cost_per_hour += grid.price_per_kwh * flows.grid_kw - grid.export_per_kwh * flows.export_kw;
            // The model charges for a generator's output that is dumped while the price is negative.
            cost_per_hour -= grid.price_per_kwh.min(0.0) * flows.dumped_kw;
            billed_kw += flows.grid_kw - if month.nets_exports { flows.export_kw } else { 0.0 };
            for cap in grid.cap_indices() {
                let over_kw = (flows.grid_kw - inputs.caps_kw[cap] - grid.allowance_kw).max(0.0);
                cost_per_hour += over_kw * month.cap_penalties_per_kw[cap] / month.step_hours;
            }
        }

        let mut unshed_kw = flows.lost_kw;
        for part in shedding.0 {
            let kw = unshed_kw.min(part.kw + part.load_share * step.load_kw);
            (cost_per_hour, unshed_kw) = (cost_per_hour + part.price_per_kwh * kw, unshed_kw - kw);
        }
        within(0.0, unshed_kw, 0.0);

        assert_eq!((generators.fewest, generators.most), (flows.lineup, flows.lineup));
        within(0.0, flows.dumped_kw, flows.generator_kw);
        within(0.0, flows.generator_kw - flows.group_kw.iter().sum::<f64>(), 0.0);
        cost_per_hour += generators.base_cost_per_hour;
        let (mut rest_kw, mut fuel_per_hour) = (flows.group_kw, generators.base_tank_fuel_per_hour);
        rest_kw.iter_mut().zip(generators.base_kw).for_each(|(rest_kw, base_kw)| *rest_kw -= base_kw);
        for piece in &generators.pieces {
            let kw = rest_kw[piece.group].min(piece.kw);
            cost_per_hour += piece.price_per_kwh * kw;
            fuel_per_hour += piece.tank_fuel_per_kwh * kw;
            rest_kw[piece.group] -= kw;
        }
        rest_kw.into_iter().for_each(|kw| within(0.0, kw, 0.0));
        fuel.push(fuel_per_hour * month.step_hours);
    }
    for (steps, &tank) in month.tank_outages().iter().zip(&inputs.tank_fuel) {
        within(0.0, fuel[steps.clone()].iter().sum(), tank);
    }
    let above = |kwh: f64| (billed_kw * month.step_hours - kwh).max(0.0);
    cost_per_hour * month.step_hours
        + month.tiers.iter().map(|tier| tier.surcharge_per_kwh * above(tier.above_kwh)).sum::<f64>()
}

#[test]
fn the_sweep_and_the_whole_lp_find_the_same_optimum() {
    for seed in 0..400 {
        let problem = random_problem(&mut Dice::new(seed), features(seed));
        let optimum = solve(&problem);
        let blocks: Vec<_> = problem.blocks.iter().collect();
        let is_free = |index| blocks.iter().all(|block| block.cost != index);
        let whole = reference_lp::solve(&problem, &blocks, &optimum.point, is_free).unwrap();
        assert_same_cost(seed, &problem, optimum.cost, whole.cost);
        assert_same_cost(seed, &problem, optimum.bound, whole.cost);
    }
}

#[test]
fn at_any_size_the_engines_agree_and_every_cut_is_a_lower_bound() {
    for seed in 0..400 {
        let dice = &mut Dice::new(seed);
        let problem = random_problem(dice, features(seed));
        let (block, mut sweeper) = (&problem.blocks[0], Sweeper::default());
        let points = [random_inputs(dice, &problem), random_inputs(dice, &problem)];
        let [here, there] = points.each_ref().map(|point| block.inputs_at(point));
        let (cut_here, cut_there) = (sweeper.cut(&block.month, &here), sweeper.cut(&block.month, &there));
        let lp = reference_lp::solve(&problem, &[block], &points[0], |_| false).unwrap();
        assert_same_cost(seed, &problem, cut_here.at(&here), lp.cost);
        assert!(cut_there.at(&here) <= lp.cost + TOLERANCE * problem.scale_money.max(lp.cost), "seed {seed}");
    }
}

#[test]
fn a_rough_cut_from_the_last_surcharges_falls_short_by_no_more_than_it_says() {
    let mut rough_cuts = 0;
    for seed in 0..400 {
        let dice = &mut Dice::new(seed);
        let (problem, mut sweeper) = (random_problem(dice, Features::COMMITTED), Sweeper::default());
        let block = &problem.blocks[0];
        for slack in [1.0, 0.01, 0.0] {
            let inputs = block.inputs_at(&random_inputs(dice, &problem));
            let cost = Sweeper::default().cut(&block.month, &inputs).at(&inputs);
            let (cut, shortfall) = sweeper.cut_within(&block.month, &inputs, slack);
            let (short, rounding) = (cost - cut.at(&inputs), TOLERANCE * problem.scale_money.max(cost));
            assert!(-rounding <= short && short <= shortfall + rounding && shortfall <= slack, "seed {seed}");
            rough_cuts += usize::from(shortfall > 0.0);
        }
    }
    assert!(rough_cuts > 20, "{rough_cuts}");
}

#[test]
fn each_engine_s_schedule_is_possible_and_costs_what_the_sweep_says() {
    let mut audited = 0;
    for seed in 0..400 {
        let dice = &mut Dice::new(seed);
        let problem = random_problem(dice, Features::COMMITTED);
        let (mut block, mut sweeper) = (problem.blocks[0].clone(), Sweeper::default());
        let point = random_inputs(dice, &problem);
        let inputs = block.inputs_at(&point);
        let relaxed_cost = sweeper.cut(&block.month, &inputs).at(&inputs);
        block.month =
            Rc::new(fix_directions(&block.month, &inputs, &mut sweeper, &Effort::new(f64::INFINITY)));
        let plan = sweeper.plan(&block.month, &inputs);
        if plan.first_impossible_step(&block.month, 1e-6).is_some() {
            continue;
        }
        let cost = sweeper.cut(&block.month, &inputs).at(&inputs);
        assert!(relaxed_cost <= cost + TOLERANCE * problem.scale_money, "seed {seed}");
        assert_same_cost(seed, &problem, audited_cost(&block.month, &inputs, &plan), cost);
        let lp = reference_lp::solve(&problem, &[&block], &point, |_| false).unwrap();
        assert_same_cost(seed, &problem, audited_cost(&block.month, &inputs, &lp.plans[0]), cost);
        audited += 1;
    }
    assert!(audited > 250, "only {audited} of the sizes were feasible");
}

#[test]
fn kept_cuts_give_the_same_answer_in_fewer_rounds() {
    let (mut warm_rounds, mut cold_rounds) = (0, 0);
    for seed in 0..50 {
        let mut problem = random_problem(&mut Dice::new(seed), Features::EVERY);
        let mut memory = Memory::default();
        benders::solve(&problem, 1e-8, &mut memory, &mut |_| {}).unwrap();
        problem.variables[1].cost *= 1.1;
        let warm = benders::solve(&problem, 1e-8, &mut memory, &mut |_| warm_rounds += 1).unwrap();
        let cold = benders::solve(&problem, 1e-8, &mut Memory::default(), &mut |_| cold_rounds += 1).unwrap();
        assert_same_cost(seed, &problem, warm.cost, cold.cost);
    }
    assert!(2 * warm_rounds < cold_rounds, "{warm_rounds} against {cold_rounds}");
}

#[test]
fn no_size_costs_less_than_its_reduced_cost_says() {
    let mut sloped = 0;
    for seed in 0..150 {
        let mut dice = Dice::new(seed);
        let mut problem = random_problem(&mut dice, Features::EVERY);
        problem
            .variables
            .iter_mut()
            .filter(|own| own.is_decision())
            .for_each(|own| own.high = own.high.min(1e3));
        let goal = Goal { needs_proof: true, ..Goal::within(1e-8) };
        let optimum =
            benders::solve_afresh(&problem, goal, &mut Sweeper::default(), &Effort::new(f64::INFINITY));
        let (proposal, multipliers) = optimum.unwrap().proof.unwrap();
        // The power, or the solar.
        let size = dice.pick(&[0, 2]);
        let amount = dice.between(problem.variables[size].low, problem.variables[size].high);
        let rise = multipliers.reduced_cost(&problem, size) * (amount - proposal.point[size]);
        (problem.variables[size].low, problem.variables[size].high) = (amount, amount);
        let slack = TOLERANCE * problem.scale_money;
        assert!(rise >= -slack && solve(&problem).cost >= proposal.bound + rise - slack, "seed {seed}");
        sloped += usize::from(rise > 1e3 * slack);
    }
    assert!(sloped >= 30, "{sloped}");
}
