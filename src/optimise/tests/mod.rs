//! Whole random years: each must end in a feasible schedule and a true bound, or in a refusal by name.

pub mod audit;
mod audit_generators;
mod bounds;
mod brute_force;
mod engines;
mod lifts;
mod random_problem;
mod random_site;
mod smallest;
mod starts;
pub mod stress;
mod stretches;
mod tariff_bounds;

use super::{Engine, Optimiser, Solved};
use crate::base::dice::Dice;
use crate::input::scenario::Scenario;
use crate::optimise::answer::Status;
use audit::audit;
use random_site::{is_plain, random_scenario};

/// Another size may beat one that is not proven best by this share of the NPV plus the battery's price.
const SEARCH_SLACK: f64 = 0.02;
/// An answer is near its bound if it is within this share of the same.
const NEAR_BOUND: f64 = 0.01;
/// Differences below this share of the lifetime costs are rounding.
const ROUNDING: f64 = 2e-6;
/// The most by which each rival's sizes are multiplied or divided.
const SPREADS: [f64; 4] = [1.03, 1.5, 5.0, 30.0];

pub fn scenario(seed: u64) -> Scenario {
    Scenario::from_json(&random_scenario(seed).to_string()).unwrap()
}

/// How a year ended.
#[derive(Debug, Default)]
struct Ending {
    kind: String,
    solve_seconds: f64,
    /// How far the bound is, as a share of the NPV plus the battery's price, if that is not near.
    loose_share: Option<f64>,
}

/// Solves a scenario and tries to fault the answer, against other sizes too if it `has_rivals`.
fn examine(seed: u64, months_by_lp: usize, has_rivals: bool) -> Result<Ending, String> {
    let (scenario, mut optimiser) = (scenario(seed), Optimiser::default());
    let solved = match optimiser.size_with(Engine::Sweep, &scenario, &mut |_| {}) {
        Ok(solved) => solved,
        Err(error) if error.faults[0].field.is_empty() => return Err(error.to_string()),
        Err(error) => {
            return Ok(Ending { kind: format!("refused at {}", error.faults[0].field), ..Ending::default() });
        }
    };
    audit(&solved)?;
    let answer = &solved.answer;
    let is_convex = scenario.generator_groups().iter().all(|units| units.online().min == units.online().max);
    if is_plain(seed) && is_convex && answer.status != Status::Optimal {
        return Err(format!(
            "a linear problem ended {:?}: {} {:?}",
            answer.status, answer.npv, answer.npv_upper_bound
        ));
    }
    let bound = answer.npv_upper_bound.ok_or("there is no bound")?;
    if has_rivals {
        compare_with_other_sizes(seed, &solved, &mut optimiser)?;
    }
    for month in (0..months_by_lp).map(|index| (seed as usize + 5 * index) % 12) {
        let compared = solved.cross_check(month).map_err(|error| error.to_string())?;
        if !compared.agrees {
            return Err(format!("{compared:?}"));
        }
    }
    let (gap, weighed) = (bound - answer.npv, answer.battery.capital_cost + answer.npv.abs());
    let (kind, loose_share) = match gap <= NEAR_BOUND * weighed {
        _ if answer.status == Status::Optimal => ("optimal", None),
        true => ("near its bound", None),
        false => ("further from its bound", Some(gap / weighed)),
    };
    Ok(Ending { kind: kind.into(), solve_seconds: answer.solve_seconds, loose_share })
}

fn compare_with_other_sizes(seed: u64, solved: &Solved, optimiser: &mut Optimiser) -> Result<(), String> {
    let (answer, scenario, mut dice) = (&solved.answer, &solved.site.scenario, Dice::new(!seed));
    let peak_kw = solved.site.load_kw.values.iter().copied().fold(0.0, f64::max);
    let years = f64::from(scenario.finance.years);
    let gross: f64 =
        answer.without_battery.months.iter().map(|costs| costs.total_cost.abs() + costs.export_credit).sum();
    let at_stake = years * gross + answer.npv.abs() + answer.battery.capital_cost;
    // A proven answer needs no quote at its own size.
    let own_size = (answer.status != Status::Optimal).then_some(1.0);
    for spread in SPREADS.into_iter().chain(own_size) {
        let mut other = scenario.clone();
        let mut near =
            |size: f64| if size > 0.0 { size } else { 0.1 * peak_kw } * dice.magnitude(1.0 / spread, spread);
        // A size past its limit is brought back to it, so that far-off rivals are seldom refused.
        let battery = &mut other.battery;
        let within = |size: f64, least: Option<f64>, most: Option<f64>| {
            size.max(least.unwrap_or(0.0)).min(most.unwrap_or(f64::MAX))
        };
        battery.power_kw.get_or_insert(within(
            near(answer.battery.power_kw),
            battery.min_power_kw,
            battery.max_power_kw,
        ));
        battery.energy_kwh.get_or_insert(within(
            near(answer.battery.energy_kwh),
            battery.min_energy_kwh,
            battery.max_energy_kwh,
        ));
        if let Some(expansion) = other.solar.as_mut().and_then(|solar| solar.expansion.as_mut()) {
            expansion.added_kw = Some(within(near(answer.size().added_solar_kw), None, expansion.max_kw));
        }
        if let Some(expansion) = other.wind.as_mut().and_then(|wind| wind.expansion.as_mut()) {
            expansion.added_kw = Some(within(near(answer.size().added_wind_kw), None, expansion.max_kw));
        }
        // A size outside the scenario's limits is refused, which proves nothing either way.
        let Ok(rival) = optimiser.size(&other, &mut |_| {}) else { continue };
        audit(&rival)?;
        let (npv, size) = (rival.answer.npv, rival.answer.size());
        if answer.npv_upper_bound.is_some_and(|bound| npv > bound + ROUNDING * at_stake) {
            return Err(format!(
                "{size:?} has an NPV of {npv}, above the bound of {:?}",
                answer.npv_upper_bound
            ));
        }
        let weighed = answer.npv.abs() + answer.battery.capital_cost;
        if npv > answer.npv + SEARCH_SLACK * weighed + ROUNDING * at_stake {
            return Err(format!(
                "{size:?} has an NPV of {npv}, well above {} at {:?}",
                answer.npv,
                answer.size()
            ));
        }
    }
    Ok(())
}

#[test]
fn random_years_end_in_a_sound_answer_or_a_refusal() {
    let hourly = (0..).filter(|&seed| scenario(seed).step_minutes == 60);
    let endings: Vec<String> = hourly
        .take(12)
        .map(|seed| examine(seed, 1, true).unwrap_or_else(|fault| panic!("seed {seed}: {fault}")).kind)
        .collect();
    assert!(endings.iter().filter(|ending| *ending == "optimal").count() >= 4, "{endings:?}");
}
