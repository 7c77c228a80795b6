//! The smallest scenario of each kind that the random years have faulted.

use serde_json::{Value, json};

use super::audit::audit;
use crate::input::scenario::Scenario;
use crate::optimise::answer::{Answer, Status};
use crate::optimise::{Engine, Optimiser};

/// `inside` from 10:00 to 12:00 of every day, and otherwise `outside`.
pub fn mornings(inside: f64, outside: f64) -> Vec<f64> {
    (0..8760).map(|step| if (10..12).contains(&(step % 24)) { inside } else { outside }).collect()
}

/// A flat 100 kW and a lossless battery, for ten undiscounted years.
pub fn flat_site(tariff: Value) -> Value {
    json!({
        "format": 1, "year": 2023, "step_minutes": 60, "load_kw": mornings(100.0, 100.0), "tariff": tariff,
        "battery": {"cost_per_kw": 100, "cost_per_kwh": 100, "charge_efficiency": 1, "discharge_efficiency": 1,
                    "minimum_charge": 0},
        "finance": {"years": 10, "discount_rate": 0},
    })
}

pub fn audited(site: &Value) -> Answer {
    let scenario = Scenario::from_json(&site.to_string()).unwrap();
    let solved = Optimiser::default().size_with(Engine::Sweep, &scenario, &mut |_| {}).unwrap();
    audit(&solved).unwrap();
    solved.answer
}

#[test]
fn under_net_billing_solar_is_stored_only_down_to_the_minimum_bill() {
    // 200 kWh a day are spare and 2,200 are bought. The minimum is the price of 2,100.
    let mut site =
        flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0, "minimum_per_year": 365 * 210}));
    site["solar"] = json!({"capacity_kw": 200, "output_per_kw": mornings(1.0, 0.0)});
    site["export"] = json!({"credit": "net_billing", "price_per_kwh": 0.04});
    let answer = audited(&site);
    assert_eq!(answer.status, Status::Optimal);
    assert!((answer.battery.energy_kwh - 100.0).abs() < 0.02, "{:?}", answer.size());
    assert!((answer.npv - 100.0 * (3650.0 * 0.06 - 150.0)).abs() < 0.5, "{}", answer.npv);
}

#[test]
fn where_a_higher_peak_widens_a_cheap_tier_a_quote_for_the_best_size_is_worth_no_more() {
    let period = |first_per_kwh: f64, rest_per_kwh: f64| json!({"price_per_kwh": rest_per_kwh, "tiers": [{"up_to": 55, "unit": "kwh_per_kw", "price_per_kwh": first_per_kwh}]});
    let mut evening = period(0.04, 0.55);
    evening["when"] =
        json!([{"weekdays": ["mon", "tue", "wed", "thu", "fri"], "from_hour": 17, "to_hour": 21}]);
    let mut site = flat_site(json!({"demand_per_kw": 5, "energy_periods": [period(0.08, 0.25), evening]}));
    site["battery"]["cost_per_kwh"] = 60.into();
    site["battery"]["min_duration_hours"] = 2.into();
    let best = audited(&site);
    site["battery"]["power_kw"] = best.battery.power_kw.into();
    site["battery"]["energy_kwh"] = best.battery.energy_kwh.into();
    let quote = audited(&site);
    assert!(quote.npv <= best.npv * (1.0 + 1e-6), "{} against {}", quote.npv, best.npv);
    assert!(
        best.notes
            .iter()
            .any(|note| note.to_string().starts_with("Charging raises the highest import from 100 kW"))
    );
}

#[test]
fn load_is_not_shed_so_that_the_battery_can_be_exported() {
    // The 50 kW over the limit are shed for 1 cent a kWh. To carry the other 100 kW saves 10 cents, and exports earn 8.
    let mut site =
        flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0, "price_series": mornings(0.0, -0.09)}));
    site["load_kw"] = mornings(150.0, 50.0).into();
    (site["grid"], site["lost_load_per_kwh"]) = (json!({"import_limit_kw": 100}), json!(0.01));
    site["export"] = json!({"credit": "net_billing", "price_series": mornings(0.08, 0.0)});
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (150.into(), 600.into());
    let answer = audited(&site);
    assert!((answer.npv - (3650.0 * 200.0 * 0.09 - 75_000.0)).abs() < 1.0, "{}", answer.npv);
}

#[test]
fn a_master_whose_multipliers_have_drifted_is_solved_again() {
    // It otherwise stops $3 short of this year's best, with a bound that is false by as much.
    assert_eq!(super::examine(3682, 1, false).unwrap().kind, "optimal");
}

#[test]
fn peaks_that_beat_their_linearisation_are_kept() {
    super::examine(3570, 1, false).unwrap();
}

#[test]
fn what_one_size_may_shed_is_not_carried_over_to_another() {
    super::examine(1422, 0, false).unwrap();
}

#[test]
fn a_linear_problem_is_proven_though_energy_from_nowhere_was_first_too_cheap() {
    assert_eq!(super::examine(492, 0, false).unwrap().kind, "optimal");
}

#[test]
fn a_battery_that_charges_only_from_renewables_may_turn_its_steps() {
    super::examine(1630, 0, false).unwrap();
}

#[test]
fn an_empty_battery_does_not_inherit_a_bound_that_paid_for_an_installation() {
    super::examine(4781, 0, false).unwrap();
}

#[test]
fn a_winner_whose_last_solve_was_cut_short_is_finished() {
    // The LP otherwise finds peaks that are 1 % cheaper.
    super::examine(3745, 1, false).unwrap();
}

#[test]
fn a_winner_that_cannot_be_finished_is_checked_at_its_own_peaks() {
    super::examine(6130, 1, false).unwrap();
}

#[test]
fn a_bound_lets_an_empty_tank_end_a_run_early() {
    super::examine(3514, 0, false).unwrap();
}

#[test]
fn a_linear_problem_may_take_its_bound_s_effort_to_reach_a_proof() {
    // Its capacity is free, which takes many rounds.
    assert_eq!(super::examine(5636, 0, false).unwrap().kind, "optimal");
}

#[test]
fn a_search_that_runs_out_of_effort_says_so() {
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 20}));
    site["load_kw"] = mornings(160.0, 100.0).into();
    site["generators"] = json!({
        "count": 1, "rated_kw": 30, "minimum_load": 0.5, "fuel_curve": {"quadratic": [3, 0.2, 0]}, "fuel_price": 1,
        "runs_with_grid": true,
    });
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (40.into(), 70.into());
    let scenario = Scenario::from_json(&site.to_string()).unwrap();
    let says = |most_effort| {
        let solved = Optimiser { most_effort, ..Optimiser::default() }.size(&scenario, &mut |_| {}).unwrap();
        audit(&solved).unwrap();
        let Answer { notes, warnings, .. } = solved.answer;
        (
            notes.iter().any(|note| note.id() == "SizingNote.SearchCutShort"),
            warnings.iter().any(|warning| warning.id() == "SizingNote.BaselineCutShort"),
        )
    };
    assert_eq!((says(None), says(Some(0.0))), ((false, false), (true, true)));
}
