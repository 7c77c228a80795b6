//! Random problems of a few short months.

use std::rc::Rc;

use crate::base::dice::Dice;
use crate::model::balance::{GridOffer, IslandOffer, Offer};
use crate::model::renewables::Renewables;
use crate::model::storage::Storage;
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Problem, Role, Variable};
use crate::optimise::subproblem::{Inputs, Month, Step, Tier};

const PEAK_KW: f64 = 100.0;
const CAPS: usize = 2;

#[derive(Clone, Copy)]
pub struct Features {
    pub most_months: u32,
    pub most_steps: u32,
    pub islanded_share: f64,
    /// Whether the number of generators may be left open.
    pub open_counts: bool,
    /// Negative prices and self-discharge.
    pub awkward: bool,
}

impl Features {
    pub const EVERY: Self =
        Self { most_months: 3, most_steps: 16, islanded_share: 0.3, open_counts: true, awkward: true };
    pub const FEW_ISLANDED_STEPS: Self =
        Self { most_months: 1, most_steps: 5, islanded_share: 0.85, open_counts: true, awkward: false };
}

/// The variables are power, energy and solar, then each month's caps and cost.
pub fn random_problem(dice: &mut Dice, features: Features) -> Problem {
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
    };

    let months = dice.whole(1, features.most_months) as usize;
    let carries_over = dice.chance(0.3);
    let mut start_kwh = start.clone();
    for number in 0..months {
        let month = random_month(dice, features, storage);
        let mut cap = |&cost: &f64| {
            problem.variable(Variable { cost, guess: PEAK_KW, month: Some(number), ..Variable::new(PEAK_KW) })
        };
        let caps_kw = month.cap_penalties_per_kw.iter().map(&mut cap).collect();
        let mut end_kwh = start.clone();
        if carries_over && number + 1 < months {
            end_kwh = problem.variable(Variable::new(PEAK_KW));
            problem.rows.extend([end_kwh.clone() - &floor, energy.clone() - &end_kwh]);
        }
        let inputs: Inputs<Linear> = Inputs {
            power_kw: power.clone(),
            floor_kwh: floor.clone(),
            ceiling_kwh: energy.clone(),
            start_kwh: std::mem::replace(&mut start_kwh, end_kwh.clone()),
            end_kwh,
            renewables_kw: Renewables::from_fn(|_| solar.clone()),
            caps_kw,
        };
        problem.block(Rc::new(month), number, inputs, Role::Billed);
    }
    problem
}

/// A point whose capacity holds the reserve, and the first month's last level.
pub fn random_inputs(dice: &mut Dice, problem: &Problem) -> Vec<f64> {
    let mut point: Vec<f64> =
        problem.variables.iter().map(|_| dice.sometimes(0.85, 0.0, 1.5 * PEAK_KW, 0.0)).collect();
    let inputs = &problem.blocks[0].inputs;
    point[1] += 2.0 * inputs.floor_kwh.constant;
    if let [(level, _)] = inputs.end_kwh.terms[..]
        && level > 2
    {
        point[level] = dice.between(inputs.floor_kwh.at(&point), point[1]);
    }
    point
}

fn random_month(dice: &mut Dice, features: Features, storage: Storage) -> Month {
    let step_hours = dice.pick(&[1.0, 1.0, 0.25]);
    let mut offers = islands(dice, features);
    let islanded = offers.len() as u32 - 1;
    let nets_exports = dice.chance(0.3);
    let has_tiers = dice.chance(0.3);
    let import_limit_kw = dice.sometimes(0.4, PEAK_KW, 1.5 * PEAK_KW, f64::INFINITY);
    let export_limit_kw = dice.pick(&[0.0, 0.0, 30.0, f64::INFINITY]);
    for _ in 0..3 {
        let is_negative = features.awkward && !has_tiers && dice.chance(0.15);
        let price_per_kwh =
            if is_negative { dice.between(-0.3, 0.0) } else { dice.sometimes(0.9, 0.0, 0.5, 0.0) };
        let export_share = if nets_exports { 1.0 } else { dice.between(0.0, 1.0) };
        offers.push(Offer::Grid(GridOffer {
            price_per_kwh,
            import_limit_kw,
            export_per_kwh: price_per_kwh.max(0.0) * export_share,
            export_limit_kw: if is_negative { 0.0 } else { export_limit_kw },
            caps: dice.whole(0, (1 << CAPS) - 1).into(),
        }));
    }

    let (has_solar, battery_exports) = (dice.chance(0.7), dice.chance(0.5));
    let steps = (0..dice.whole(2, features.most_steps)).map(|_| {
        let offer = if dice.chance(features.islanded_share) { islanded } else { islanded + dice.whole(1, 3) };
        let load_kw = dice.sometimes(0.9, 0.0, PEAK_KW, 0.0);
        let max_discharge_kw = match &offers[offer as usize] {
            Offer::Grid(grid) if grid.price_per_kwh < 0.0 => f64::INFINITY,
            Offer::Grid(grid) if battery_exports => load_kw + grid.export_limit_kw,
            _ => load_kw,
        };
        let output_per_kw =
            Renewables::from_fn(|_| dice.sometimes(if has_solar { 0.5 } else { 0.0 }, 0.0, 1.0, 0.0));
        Step { load_kw, output_per_kw, max_discharge_kw, can_charge: true, offer }
    });
    let steps: Vec<Step> = steps.collect();
    let load_kwh = steps.iter().map(|step| step.load_kw * step_hours).sum::<f64>();
    let mut tier = |share| Tier { above_kwh: share * load_kwh, surcharge_per_kwh: dice.between(0.01, 0.4) };
    let tiers = if has_tiers { vec![tier(0.25), tier(0.55)] } else { Vec::new() };
    let cap_penalties_per_kw = (0..CAPS).map(|_| dice.magnitude(0.02, 2.0)).collect();
    Month {
        step_hours,
        storage,
        steps,
        offers,
        tiers,
        nets_exports,
        cap_penalties_per_kw,
        penalty_per_kwh: 500.0,
    }
}

/// The offers of 0, 1 and 2 generators, then the one that islanded steps take.
fn islands(dice: &mut Dice, features: Features) -> Vec<Offer> {
    let (rated_kw, minimum_load) = (dice.between(20.0, 70.0), dice.sometimes(0.8, 0.0, 0.6, 0.0));
    let [idle, slope, bend] = [dice.between(0.0, 6.0), dice.between(0.1, 0.4), dice.between(0.0, 0.002)];
    let lost_load_per_kwh = dice.magnitude(0.1, 10.0);
    let knots = [minimum_load, 0.7, 1.0]
        .map(|share| share * rated_kw)
        .map(|kw| (kw, idle + kw * (slope + kw * bend)));
    let offer = |(fewest, most): (u8, u8)| {
        let points = (fewest..=most)
            .map(f64::from)
            .flat_map(|count| knots.map(|(kw, cost)| (count * kw, count * cost)));
        Offer::Island(IslandOffer::from_points(fewest, most, points.collect(), lost_load_per_kwh))
    };
    let count = dice.whole(0, 2) as u8;
    let chosen = if features.open_counts { (count.min(1), 2) } else { (count, count) };
    [(0, 0), (1, 1), (2, 2), chosen].map(offer).into()
}
