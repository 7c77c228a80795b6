//! Random problems of a few short months.

use std::rc::Rc;

use serde_json::json;

use crate::base::dice::Dice;
use crate::model::balance::{GridOffer, Offer};
use crate::model::fleet::{Choice, Fleet, GeneratorOffer, Lineup, Pricing};
use crate::model::renewables::Renewables;
use crate::model::shedding::{Sheddable, Shedding};
use crate::model::storage::Storage;
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Problem, Role, Variable};
use crate::optimise::subproblem::{Inputs, Month, Step, TankLimits, Tier};

const PEAK_KW: f64 = 100.0;
const CAPS: usize = 2;
/// No cap is below the widest allowance.
const ALLOWANCE_KW: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Features {
    pub most_months: u32,
    pub most_steps: u32,
    pub islanded_share: f64,
    /// Whether the number of generators may be left open.
    pub open_counts: bool,
    /// Negative prices, self-discharge, and charging from renewables alone.
    pub awkward: bool,
    /// Start costs, least run times and generators beside the grid.
    pub linked: bool,
    /// With open counts, the LP has only the hull at the real price of fuel, and so is not the sweep's equal.
    pub tank_chance: f64,
}

impl Features {
    pub const EVERY: Self = Self {
        most_months: 3,
        most_steps: 16,
        islanded_share: 0.3,
        open_counts: true,
        awkward: true,
        linked: true,
        tank_chance: 0.0,
    };
    pub const FEW_ISLANDED_STEPS: Self = Self {
        most_months: 1,
        most_steps: 5,
        islanded_share: 0.85,
        open_counts: true,
        awkward: false,
        linked: false,
        tank_chance: 0.0,
    };
    pub const COMMITTED: Self = Self { open_counts: false, tank_chance: 0.6, ..Self::EVERY };
    pub const FEW_STEPS_ON_ONE_TANK: Self = Self { tank_chance: 1.0, ..Self::FEW_ISLANDED_STEPS };
    pub const FEW_LINKED_STEPS: Self =
        Self { most_steps: 4, islanded_share: 0.6, linked: true, ..Self::FEW_ISLANDED_STEPS };
}

/// The variables are power, energy and solar, then each month's caps and cost.
pub fn random_problem(dice: &mut Dice, features: Features) -> Problem {
    random_problem_with_fleet(dice, features).0
}

pub fn random_problem_with_fleet(dice: &mut Dice, features: Features) -> (Problem, Fleet) {
    let step_hours = dice.pick(&[1.0, 1.0, 0.25]);
    let fleet = random_fleet(dice, features, step_hours);
    let mut problem = Problem { scale_kw: PEAK_KW, scale_money: 100.0, ..Problem::default() };
    let [power, energy, solar] = [(); 3].map(|()| {
        let fixed = dice.chance(0.25).then(|| dice.sometimes(0.6, 0.0, 2.0 * PEAK_KW, 0.0));
        let (low, high) = (fixed.unwrap_or(0.0), fixed.unwrap_or(5.0 * PEAK_KW));
        problem.variable(Variable {
            cost: dice.magnitude(0.003, 1.0),
            low,
            high,
            guess: 10.0,
            ..Variable::new(PEAK_KW)
        })
    });
    let reserve_kwh = dice.sometimes(0.3, 0.0, 0.2, 0.0) * problem.variables[1].high.min(PEAK_KW);
    let floor = &energy * dice.sometimes(0.6, 0.0, 0.4, 0.0) + reserve_kwh;
    problem.rows.push(energy.clone() - &floor);
    let start_charge = dice.pick(&[0.0, 0.5, 0.5, 0.8, 1.0]);
    let start = &floor * (1.0 - start_charge) + &(&energy * start_charge);
    let storage = Storage {
        charge_efficiency: dice.sometimes(0.8, 0.6, 1.0, 1.0),
        discharge_efficiency: dice.sometimes(0.8, 0.6, 1.0, 1.0),
        kept: dice.sometimes(if features.awkward { 0.4 } else { 0.0 }, 0.9, 1.0, 1.0),
        wear_per_kwh: dice.sometimes(0.3, 0.0, 0.05, 0.0),
        renewables_only: features.awkward && dice.chance(0.3),
    };

    let months = dice.whole(1, features.most_months) as usize;
    let carries_over = dice.chance(0.3);
    let mut start_kwh = start.clone();
    for number in 0..months {
        let mut month = random_month(dice, features, storage, &fleet, step_hours);
        // Half of the reserve is held always, and the rest as each step needs it.
        month.steps.iter_mut().for_each(|step| step.reserve_kwh = reserve_kwh * dice.between(0.0, 0.5));
        let fuel = |steps: &std::ops::Range<usize>| {
            let spare = dice.sometimes(0.9, 0.0, 15.0, 0.0) * steps.len() as f64 * step_hours;
            Linear::constant(month.must_burn(steps.clone()) + spare)
        };
        let tank_fuel = month.tank_outages().iter().map(fuel).collect();
        let mut cap = |&cost: &f64| {
            problem.variable(Variable { cost, guess: PEAK_KW, month: Some(number), ..Variable::new(PEAK_KW) })
                + ALLOWANCE_KW
        };
        let caps_kw = month.cap_penalties_per_kw.iter().map(&mut cap).collect();
        let mut end_kwh = start.clone();
        if carries_over && number + 1 < months {
            end_kwh = problem.variable(Variable::new(PEAK_KW));
            problem.rows.extend([end_kwh.clone() - &floor, energy.clone() - &end_kwh]);
        }
        let inputs: Inputs<Linear> = Inputs {
            power_kw: power.clone(),
            floor_kwh: floor.clone() + -0.5 * reserve_kwh,
            ceiling_kwh: energy.clone(),
            start_kwh: std::mem::replace(&mut start_kwh, end_kwh.clone()),
            end_kwh,
            renewables_kw: Renewables::from_fn(|_| solar.clone()),
            caps_kw,
            tank_fuel,
        };
        problem.block(Rc::new(month), number, inputs, Role::Billed);
    }
    (problem, fleet)
}

/// A point whose capacity holds the reserve, and the first month's last level.
pub fn random_inputs(dice: &mut Dice, problem: &Problem) -> Vec<f64> {
    let mut point: Vec<f64> =
        problem.variables.iter().map(|_| dice.sometimes(0.85, 0.0, 1.5 * PEAK_KW, 0.0)).collect();
    let inputs = &problem.blocks[0].inputs;
    point[1] += 4.0 * inputs.floor_kwh.constant;
    if let [(level, _)] = inputs.end_kwh.terms[..]
        && level > 2
    {
        point[level] = dice.between(inputs.floor_kwh.at(&point) + inputs.floor_kwh.constant, point[1]);
    }
    point
}

fn random_month(
    dice: &mut Dice,
    features: Features,
    storage: Storage,
    fleet: &Fleet,
    step_hours: f64,
) -> Month {
    let (lost_per_kwh, other_share) = (dice.magnitude(0.1, 10.0), dice.sometimes(0.4, 0.0, 0.9, 0.0));
    let prices_per_kwh = [lost_per_kwh * dice.between(0.0, 1.0), lost_per_kwh];
    let shedding = |parts: [(f64, f64); 2]| {
        Shedding([0, 1].map(|part| Sheddable {
            price_per_kwh: prices_per_kwh[part],
            kw: parts[part].0,
            load_share: parts[part].1,
        }))
    };
    let generators = |dice: &mut Dice, most: Lineup, may_stop: bool| {
        let some = Lineup::from_fn(|group| dice.whole(0, most[group].into()) as u8);
        let fewest = if may_stop { Lineup::NONE } else { Lineup::from_fn(|group| some[group].min(1)) };
        let (fewest, most) = if features.open_counts { (fewest, most) } else { (some, some) };
        Rc::new(GeneratorOffer::new(&fleet.groups, Pricing::TODAYS, fewest, most))
    };
    let island = shedding([(0.0, other_share), (0.0, 1.0 - other_share)]);
    let mut offers = vec![Offer {
        grid: None,
        generators: generators(dice, fleet.all(), features.linked),
        shedding: island,
    }];
    let islanded = 0;
    let nets_exports = dice.chance(0.3);
    let has_tiers = dice.chance(0.3);
    let import_limit_kw = dice.sometimes(0.4, PEAK_KW, 1.5 * PEAK_KW, f64::INFINITY);
    let export_limit_kw = dice.pick(&[0.0, 0.0, 30.0, f64::INFINITY]);
    for _ in 0..3 {
        let is_negative = features.awkward && !has_tiers && dice.chance(0.15);
        let price_per_kwh =
            if is_negative { dice.between(-0.3, 0.0) } else { dice.sometimes(0.9, 0.0, 0.5, 0.0) };
        let export_share = if nets_exports { 1.0 } else { dice.between(0.0, 1.0) };
        let grid = Some(GridOffer {
            rebates: Default::default(),
            price_per_kwh,
            import_limit_kw,
            export_per_kwh: price_per_kwh.max(0.0) * export_share,
            export_limit_kw: if is_negative { 0.0 } else { export_limit_kw },
            caps: dice.whole(0, (1 << CAPS) - 1).into(),
            allowance_kw: dice.sometimes(0.4, -ALLOWANCE_KW, ALLOWANCE_KW, 0.0),
        });
        let unmet_kw = [(); 2].map(|()| (dice.sometimes(0.2, 0.0, 10.0, 0.0), 0.0));
        let offer = Offer { grid, shedding: shedding(unmet_kw), ..Offer::default() };
        offers.push(offer.with_generators(generators(dice, fleet.most_with_grid(), true)));
    }

    let (has_solar, battery_exports) = (dice.chance(0.7), dice.chance(0.5));
    let steps = (0..dice.whole(2, features.most_steps)).map(|_| {
        let offer = if dice.chance(features.islanded_share) { islanded } else { islanded + dice.whole(1, 3) };
        let load_kw = dice.sometimes(0.9, 0.0, PEAK_KW, 0.0);
        let max_discharge_kw = match offers[offer as usize].grid {
            Some(grid) if grid.price_per_kwh < 0.0 => f64::INFINITY,
            Some(grid) if battery_exports => load_kw + grid.export_limit_kw,
            _ => load_kw,
        };
        let output_per_kw =
            Renewables::from_fn(|_| dice.sometimes(if has_solar { 0.5 } else { 0.0 }, 0.0, 1.0, 0.0));
        Step { load_kw, output_per_kw, max_discharge_kw, reserve_kwh: 0.0, can_charge: true, offer }
    });
    let steps: Vec<Step> = steps.collect();
    let load_kwh = steps.iter().map(|step| step.load_kw * step_hours).sum::<f64>();
    let mut tier = |share| Tier { above_kwh: share * load_kwh, surcharge_per_kwh: dice.between(0.01, 0.4) };
    let tiers = if has_tiers { vec![tier(0.25), tier(0.55)] } else { Vec::new() };
    let cap_penalties_per_kw = (0..CAPS).map(|_| dice.magnitude(0.02, 2.0)).collect();
    // The longest outage alone, since the sweep is exact only where outages do not bear on each other.
    let outages = steps.chunk_by(|a, b| a.offer == b.offer).scan(0, |start, stretch| {
        *start += stretch.len();
        Some((stretch[0].offer == islanded).then_some(*start - stretch.len()..*start))
    });
    let longest =
        outages.flatten().max_by_key(|steps| steps.len()).filter(|_| dice.chance(features.tank_chance));
    let tank = longest.map(|steps| {
        Rc::new(TankLimits { outages: vec![steps], fleet: fleet.clone(), pricing: Pricing::TODAYS })
    });
    Month {
        step_hours,
        storage,
        steps,
        offers,
        tiers,
        tiers_follow: None,
        nets_exports,
        cap_penalties_per_kw,
        penalty_per_kwh: 500.0,
        tank,
        hulls: None,
        starts: None,
    }
}

/// One or two groups, of at most three units in all.
fn random_fleet(dice: &mut Dice, features: Features, step_hours: f64) -> Fleet {
    let counts = dice.pick(&[&[2][..], &[2], &[1, 1], &[2, 1]]);
    let chance = if features.linked { 0.6 } else { 0.0 };
    let mut group = |count: &u32| {
        json!({
            "count": count, "rated_kw": dice.between(20.0, 70.0), "minimum_load": dice.sometimes(0.8, 0.0, 0.6, 0.0),
            "fuel_curve": {"quadratic": [dice.between(0.0, 6.0), dice.between(0.1, 0.4), dice.between(0.0, 0.002)]},
            "fuel_price": dice.between(0.5, 1.5), "om_per_run_hour": dice.sometimes(0.5, 0.0, 2.0, 0.0),
            "om_per_kwh": dice.sometimes(0.5, 0.0, 0.05, 0.0), "start_cost": dice.sometimes(chance, 0.0, 6.0, 0.0),
            "minimum_run_hours": if dice.chance(chance) { f64::from(dice.whole(2, 3)) * step_hours } else { 0.0 },
            "runs_with_grid": dice.chance(chance),
        })
    };
    let groups = serde_json::from_value(counts.iter().map(&mut group).collect()).unwrap();
    Fleet::new(&groups, step_hours, &mut Vec::new()).unwrap()
}

/// The lineups that each step of `month` leaves open.
pub fn choices(month: &Month) -> Vec<Choice> {
    let of_step = |step| {
        let generators = &month.offer(step).generators;
        let mut choice = Choice::up_to(generators.most);
        choice.fewest = generators.fewest;
        choice
    };
    month.steps.iter().map(of_step).collect()
}
