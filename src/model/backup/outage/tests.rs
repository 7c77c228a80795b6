//! The chain, against cases worked out on paper, the tests of NREL's REopt.jl (`test/runtests.jl`, "Backup Generator
//! Reliability"), and a walk through every way that the generators can fail.

use serde_json::{Value, json};

use super::physics::{NEGLIGIBLE_HOURS, Stores};
use super::*;
use crate::base::dice::Dice;
use crate::model::fixtures::{assert_close, generators, site, year};
use crate::model::size::Size;

/// `rates` are the availability, the failure to start and the mean hours to failure.
fn outage(mut changes: Value, rates: [f64; 3], power_kw: f64, energy_kwh: f64) -> Outage {
    changes["backup"]["generator_availability"] = rates[0].into();
    changes["backup"]["generator_failure_to_start"] = rates[1].into();
    changes["backup"]["generator_mean_hours_to_failure"] = rates[2].into();
    let mut outage = Outage::new(Setting::new(&site(changes), Size::default(), true));
    outage.set_battery(power_kw, energy_kwh);
    outage
}

fn chance(outage: &Outage, start: usize, stored_kwh: f64, hours: u32) -> f64 {
    Chain::new(outage).chance(outage, Practice::KeepCharged, start, stored_kwh, hours)
}

fn reopt_load_kw() -> Vec<f64> {
    year(|_, hour| [1.0, 2.0, 2.0, 1.0][hour % 4])
}

#[test]
fn two_generators_alone_match_reopt() {
    // The table in the description of `survival_gen_only`, in `backup_reliability.jl`.
    let changes = json!({"load_kw": reopt_load_kw(), "generators": generators(2, 1.0, [0, 2])});
    let outage = outage(changes, [1.0, 0.0, 5.0], 0.0, 0.0);
    let published = [
        [0.96, 0.4096, 0.262144],
        [0.64, 0.4096, 0.393216],
        [0.64, 0.6144, 0.557056],
        [0.96, 0.8704, 0.262144],
    ];
    for (start, row) in published.into_iter().enumerate() {
        (1..)
            .zip(row)
            .for_each(|(hours, expected)| assert_close(chance(&outage, start, 0.0, hours), expected));
    }
}

#[test]
fn two_generators_and_a_battery_match_reopt() {
    let changes = json!({
        "load_kw": reopt_load_kw(), "generators": generators(2, 1.0, [0, 2]), "battery": {"minimum_charge": 0.5},
    });
    assert_close(chance(&outage(changes, [1.0, 0.0, 5.0], 1.0, 4.0), 0, 3.0, 3), 0.557056);
}

#[test]
fn two_groups_and_a_battery_match_reopt() {
    let unit = generators(1, 1.0, [0, 1]);
    let changes = json!({"load_kw": reopt_load_kw(), "generators": [unit, unit]});
    assert_close(chance(&outage(changes, [1.0, 0.0, 5.0], 1.0, 2.0), 0, 1.0, 3), 0.557056);
}

#[test]
fn a_battery_that_finishes_the_day_matches_reopt() {
    let changes = json!({"generators": generators(1, 100.0, [0, 1])});
    let found = chance(&outage(changes, [0.98, 0.1, 100.0], 100.0, 400.0), 0, 400.0, 24);
    assert_close(found, 0.99_f64.powi(20) * 0.9 * 0.98);
}

#[test]
fn the_default_rates_give_the_binomial_chance_at_any_step_length() {
    // Two of three 60 kW units must last.
    let lasts = 0.995 * (1.0 - 0.0094) * (1.0 - 1.0 / 1100.0_f64).powi(72);
    for (step_minutes, steps) in [(60, 8760), (15, 35_040)] {
        let site = site(json!({
            "step_minutes": step_minutes, "load_kw": vec![100.0; steps], "generators": generators(3, 60.0, [0, 3]),
        }));
        let outage = Outage::new(Setting::new(&site, Size::default(), true));
        assert_close(chance(&outage, 0, 0.0, 72), lasts.powi(3) + 3.0 * lasts.powi(2) * (1.0 - lasts));
    }
}

#[test]
fn a_large_unit_or_both_small_ones_must_last() {
    let changes = json!({"generators": [generators(1, 100.0, [0, 1]), generators(2, 50.0, [0, 2])]});
    let lasts = 0.9 * 0.95_f64.powi(10);
    let found = chance(&outage(changes, [0.9, 0.0, 20.0], 0.0, 0.0), 0, 0.0, 10);
    assert_close(found, 1.0 - (1.0 - lasts) * (1.0 - lasts * lasts));
}

#[test]
fn the_tank_ends_what_failures_have_not() {
    // The tank lasts five hours at 10 gallons each, and the battery two more.
    let changes = json!({"generators": generators(1, 100.0, [0, 1]), "backup": {"fuel_tank": 50}});
    let outage = outage(changes, [1.0, 0.1, 10.0], 100.0, 200.0);
    assert_close(chance(&outage, 0, 200.0, 2), 1.0);
    assert_close(chance(&outage, 0, 200.0, 7), 0.9_f64.powi(6));
    assert_close(chance(&outage, 0, 200.0, 8), 0.0);
}

#[test]
fn piped_gas_goes_on_when_the_tank_is_dry() {
    // Diesel stands in for a failed gas unit for two hours at most.
    let mut gas = generators(1, 100.0, [0, 1]);
    gas["fuel_unit"] = "therm".into();
    let changes = json!({"generators": [generators(1, 100.0, [0, 1]), gas], "backup": {"fuel_tank": 20}});
    let lasts = |hours| 0.9_f64.powi(hours);
    let found = chance(&outage(changes, [1.0, 0.0, 10.0], 0.0, 0.0), 0, 0.0, 10);
    assert_close(found, lasts(10) + (lasts(8) - lasts(10)) * lasts(10));
}

/// The chance of carrying `net_kw`, with no state merged and none left out.
fn walk(outage: &Outage, practice: Practice, working: usize, stores: Stores, net_kw: &[f64]) -> f64 {
    let Some((&now_kw, later_kw)) = net_kw.split_first() else { return 1.0 };
    let each = outage.sets.engines[working].next.iter().map(|next| {
        let mut stores = stores;
        match outage.carry(practice, &outage.sets.engines[next.working], now_kw, &mut stores)
            > NEGLIGIBLE_HOURS
        {
            true => 0.0,
            false => next.chance * walk(outage, practice, next.working, stores, later_kw),
        }
    });
    each.sum()
}

#[test]
fn merging_states_hardly_moves_the_chance() {
    // From a tank that seldom lasts the outage to one that mostly does.
    [330.0, 380.0, 430.0].into_iter().for_each(assert_merging_is_close);
}

fn assert_merging_is_close(fuel_tank: f64) {
    let changes = json!({
        "load_kw": year(|day, hour| 60.0 + ((day * 31 + hour * 17) % 70) as f64),
        "solar": {"capacity_kw": 150, "output_per_kw": year(|day, hour| if hour / 8 == 1 { (day % 7) as f64 / 7.0 } else { 0.0 })},
        "generators": [generators(1, 90.0, [0, 1]), generators(1, 50.0, [0, 1])],
        "battery": {"charge_efficiency": 0.9, "discharge_efficiency": 0.9, "minimum_charge": 0.1},
        "backup": {"fuel_tank": fuel_tank},
    });
    let outage = outage(changes, [0.995, 0.0094, 200.0], 110.0, 900.0);
    let (starts, hours, mut chain) = (Starts::at_most(100, 8700), 48, Chain::new(&outage));
    for &practice in outage.practices() {
        let (mut merged, mut exact) = (0.0, 0.0);
        for start in starts.iter() {
            let (stores, net_kw) = (outage.stores_at_start(600.0), &outage.setting.net_kw[start..][..hours]);
            let each = outage.sets.at_start.iter();
            exact +=
                each.map(|at| at.chance * walk(&outage, practice, at.working, stores, net_kw)).sum::<f64>();
            merged += chain.chance(&outage, practice, start, 600.0, hours as u32);
        }
        let [merged, exact] = [merged, exact].map(|sum| sum / starts.count() as f64);
        assert!((0.01..0.99).contains(&exact) && (merged - exact).abs() < 1e-3, "{merged} is not {exact}");
    }
}

/// The hours carried, with every step run.
fn step_by_step(outage: &Outage, start: usize, stored_kwh: f64, hours: u32) -> f64 {
    let mut stores = outage.stores_at_start(stored_kwh);
    for (index, net_kw) in outage.ahead_kw(start, hours).enumerate() {
        let uncovered_hours = outage.carry(Practice::SpareFuel, outage.sets.all(), net_kw, &mut stores);
        if uncovered_hours > NEGLIGIBLE_HOURS {
            return (index + 1) as f64 - uncovered_hours;
        }
    }
    hours.into()
}

#[test]
fn repeated_legs_carry_an_outage_as_long_as_its_steps_do() {
    let (hours, mut cut_short, mut carried_through) = (200, 0, 0);
    for seed in 0..24 {
        let dice = &mut Dice::new(seed);
        let mut second = generators(1, dice.between(20.0, 60.0), [0, 1]);
        second["fuel_unit"] = dice.pick(&["gallon", "therm"]).into();
        let changes = json!({
            "load_kw": year(|day, hour| 60.0 + ((day * 31 + hour * 17) % 70) as f64),
            "solar": {"capacity_kw": dice.between(1.0, 600.0),
                      "output_per_kw": year(|day, hour| if hour / 8 == 1 { (day % 7) as f64 / 7.0 } else { 0.0 })},
            "generators": [generators(1, dice.between(50.0, 140.0), [0, 1]), second],
            "battery": {"charge_efficiency": 0.9, "discharge_efficiency": 0.9, "minimum_charge": 0.1,
                        "self_discharge_per_hour": dice.sometimes(0.5, 0.0, 0.005, 0.0)},
            "backup": {"fuel_tank": dice.between(100.0, 1500.0)},
        });
        let energy_kwh = dice.magnitude(100.0, 20_000.0);
        let outage = outage(changes, [1.0, 0.0, 1000.0], dice.between(80.0, 200.0), energy_kwh);
        let (mut carried, mut stored_kwh) = (Carried::new(&outage, hours), 0.5 * energy_kwh);
        // The last of these run into the next year.
        for start in 8460..8760 {
            stored_kwh = (stored_kwh + dice.between(-30.0, 30.0)).clamp(0.1 * energy_kwh, energy_kwh);
            let (found, exact) =
                (carried.hours(start, stored_kwh), step_by_step(&outage, start, stored_kwh, hours));
            assert!((found - exact).abs() < 1e-9, "seed {seed}, start {start}: {found} is not {exact}");
            *if exact < hours.into() { &mut cut_short } else { &mut carried_through } += 1;
        }
    }
    assert!(cut_short > 1000 && carried_through > 1000, "{cut_short} and {carried_through}");
}
