//! Sizes and values worked out on paper. The plain site draws 100 kW, and 150 kW for two hours a day.

use serde_json::{Value, json};

use crate::support::{assert_near, plain_site, run_on, size, year_of};

#[track_caller]
fn assert_answer(answer: &Value, power_kw: f64, energy_kwh: f64, npv: f64) {
    assert_near(&answer["battery"]["power_kw"], power_kw, 1e-4);
    assert_near(&answer["battery"]["energy_kwh"], energy_kwh, 1e-4);
    assert_near(&answer["npv"], npv, 0.01);
}

/// Two hours of each day from noon, all year.
fn islanded_at_noon(scenario: &mut Value) {
    let weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
    scenario["islanding"] = json!([{"months": (1..=12).collect::<Vec<_>>(), "weekdays": weekdays, "from_hour": 12, "to_hour": 14}]);
}

/// A cut of d kW takes 2d kWh, which the other 22 hours must put back under the new peak: 2d = 22 (50 - d).
/// But a month starts half full and has only 12 hours to fill and 10 to recover: with E = 2d, d <= 10 (50 - d).
/// Beyond that a further kW needs 22 kWh more, which $1,200 does not buy.
#[test]
fn the_peak_is_shaved_as_far_as_the_battery_can_recharge() {
    let cut_kw = 500.0 / 11.0;
    for (year, step_minutes) in [(2017, 60), (2024, 60), (2017, 15), (2024, 5)] {
        let answer = size(&plain_site(year, step_minutes));
        assert_answer(&answer, cut_kw, 2.0 * cut_kw, (1200.0 - 300.0) * cut_kw);
        assert_near(&answer["npv_upper_bound"], 900.0 * cut_kw, 0.01);
        assert_eq!(answer["status"], "optimal");
        let days = if year == 2024 { 366.0 } else { 365.0 };
        assert_near(&answer["without_battery"]["energy_cost"], days * 250.0, 1e-6);
        assert_near(&answer["without_battery"]["demand_cost"], 18_000.0, 1e-6);
    }
}

#[test]
fn nothing_is_bought_below_the_minimum_billed_demand() {
    let mut scenario = plain_site(2017, 60);
    scenario["tariff"]["minimum_demand_kw"] = json!(130);
    assert_answer(&size(&scenario), 20.0, 40.0, 900.0 * 20.0);
}

#[test]
fn a_battery_that_costs_more_than_it_saves_is_not_bought() {
    let mut scenario = plain_site(2017, 60);
    scenario["battery"]["cost_per_kwh"] = json!(551);
    let answer = size(&scenario);
    assert_eq!([&answer["battery"]["power_kw"], &answer["battery"]["energy_kwh"], &answer["npv"]], [0.0; 3]);
    assert_eq!(answer["with_battery"], answer["without_battery"]);
    assert!(run_on("size", &scenario, &[]).unwrap().contains("No battery pays"));
}

/// 20 kW for two hours takes 50 kWh from storage, which 62.5 kWh from the grid put back. A fifth of the
/// capacity and a reserve of 10 kWh are out of reach: 0.8 E = 50 + 10.
#[test]
fn losses_the_minimum_charge_and_the_reserve_are_paid_for() {
    let mut scenario = plain_site(2017, 60);
    scenario["tariff"]["minimum_demand_kw"] = json!(130);
    scenario["finance"]["discount_rate"] = json!(0.05);
    for (field, value) in [
        ("charge_efficiency", 0.8),
        ("discharge_efficiency", 0.8),
        ("minimum_charge", 0.2),
        ("reserve_kwh", 10.0),
    ] {
        scenario["battery"][field] = json!(value);
    }
    let saving = 20.0 * 120.0 - 365.0 * 22.5 * 0.1;
    let annuity = (1.0 - 1.05_f64.powi(-10)) / 0.05;
    assert_answer(&size(&scenario), 20.0, 75.0, annuity * saving - 9500.0);
}

/// Held at its reserve of 100 kWh, the battery must be given back 1 kWh every hour.
#[test]
fn self_discharge_is_made_up_from_the_grid() {
    let mut scenario = plain_site(2017, 60);
    scenario["battery"]["reserve_kwh"] = json!(100);
    scenario["battery"]["energy_kwh"] = json!(100);
    scenario["battery"]["self_discharge_per_hour"] = json!(0.01);
    assert_answer(&size(&scenario), 1.0, 100.0, -10.0 * (876.0 + 120.0) - 10_100.0);
}

#[test]
fn a_quote_is_valued_as_it_stands() {
    let mut scenario = plain_site(2017, 60);
    scenario["battery"]["power_kw"] = json!(200);
    scenario["battery"]["energy_kwh"] = json!(30);
    assert_answer(&size(&scenario), 200.0, 30.0, 15.0 * 1200.0 - 23_000.0);
}

/// 80 kW of solar is spilled for two hours a day, and each kWh kept saves $365 over the ten years.
#[test]
fn spilled_solar_is_stored_and_earns_nothing_otherwise() {
    let mut scenario = plain_site(2017, 60);
    scenario["tariff"]["demand_per_kw"] = json!(0);
    let output = year_of(365, 60, |_, hour| f64::from((12.0..14.0).contains(&hour)));
    scenario["solar"] = json!({"capacity_kw": 230, "output_per_kw": output});
    let answer = size(&scenario);
    assert_answer(&answer, 80.0, 160.0, 160.0 * 365.0 - 24_000.0);
    assert_near(&answer["without_battery"]["energy_cost"], 365.0 * 220.0, 1e-6);
    assert_near(&answer["without_battery"]["operation"]["curtailed_kwh"], 365.0 * 160.0, 1e-6);
}

#[test]
fn load_is_shed_while_islanded_until_a_battery_carries_it() {
    let mut scenario = plain_site(2017, 60);
    scenario["tariff"]["demand_per_kw"] = json!(0);
    islanded_at_noon(&mut scenario);
    let answer = size(&scenario);
    assert_answer(&answer, 150.0, 300.0, 3650.0 * 300.0 * (10.0 - 0.1) - 45_000.0);
    assert_near(&answer["without_battery"]["lost_load_cost"], 365.0 * 3000.0, 1e-6);
    assert!(answer["warnings"][0].as_str().unwrap().contains("109,500 kWh"));
}

/// Two 100 kW units that burn 10 + 0.1 kW an hour, at $1. Each must make 90 kW, so they dump 30.
#[test]
fn generators_keep_to_their_minimum_load() {
    let mut scenario = with_generators(2);
    scenario["generators"]["minimum_load"] = json!(0.9);
    scenario["battery"]["cost_per_kwh"] = json!(1e4);
    let year = &size(&scenario)["without_battery"];
    assert_near(&year["fuel_cost"], 730.0 * 38.0, 1e-6);
    assert_near(&year["operation"]["dumped_kwh"], 730.0 * 30.0, 1e-6);
    assert_near(&year["operation"]["run_hours"], 1460.0, 0.0);
    assert_near(&year["operation"]["starts"], 730.0, 0.0);
    assert_near(&year["operation"]["fuel_co2_kg"], 730.0 * 38.0 * 10.19, 20.0);
}

/// A kWh costs the same from a running unit as from the grid, so a battery saves only the $10 an hour of a
/// unit that it stops. 50 kW and 100 kWh stop one; stopping the other would take $90,000 more.
#[test]
fn a_battery_is_sized_to_let_a_generator_stop() {
    let mut scenario = with_generators(0);
    scenario["battery"]["cost_per_kwh"] = json!(400);
    let answer = size(&scenario);
    assert_answer(&answer, 50.0, 100.0, 73_000.0 - 45_000.0);
    assert_near(&answer["with_battery"]["operation"]["run_hours"], 730.0, 0.0);
    assert!(answer["npv_upper_bound"].as_f64().unwrap() >= 28_000.0);
}

fn with_generators(fewest: u32) -> Value {
    let mut scenario = plain_site(2017, 60);
    scenario["tariff"]["demand_per_kw"] = json!(0);
    scenario["generators"] = json!({
        "count": 2, "rated_kw": 100, "minimum_load": 0.3, "fuel_curve": {"quadratic": [10, 0.1, 0]},
        "fuel_price": 1, "online_when_islanded": {"min": fewest, "max": 2},
    });
    islanded_at_noon(&mut scenario);
    scenario
}

#[test]
fn the_smallest_of_equally_good_free_batteries_is_chosen() {
    let mut scenario = plain_site(2017, 60);
    scenario["tariff"]["minimum_demand_kw"] = json!(130);
    scenario["battery"]["cost_per_kw"] = json!(0);
    scenario["battery"]["cost_per_kwh"] = json!(0);
    assert_answer(&size(&scenario), 20.0, 40.0, 24_000.0);
}

#[test]
fn a_site_with_no_load_buys_nothing() {
    let mut scenario = plain_site(2017, 60);
    scenario["load_kw"] = json!(vec![0; 8760]);
    assert_answer(&size(&scenario), 0.0, 0.0, 0.0);
}
