//! Cases worked out on paper.

use serde_json::{Value, json};

use super::*;
use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::model::schedule::{Schedule, Size};
use crate::model::site::Site;
use crate::simulate::outages::{Survival, survival};

/// An hourly 2017, from the day of the year and the hour of the day.
pub fn year(value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    (0..8760).map(|step| value(step / 24, step % 24)).collect()
}

/// A steady 100 kW, all of it critical, and a lossless battery. `changes` are laid over each section.
pub fn site(changes: Value) -> Site {
    let mut scenario = json!({
        "format": 1, "year": 2017, "step_minutes": 60, "load_kw": year(|_, _| 100.0),
        "tariff": {"energy_per_kwh": 0.1, "demand_per_kw": 0},
        "battery": {"cost_per_kw": 100, "cost_per_kwh": 100, "charge_efficiency": 1, "discharge_efficiency": 1,
                    "minimum_charge": 0},
        "backup": {"critical_share": 1, "horizon_hours": 24},
        "finance": {"years": 10, "discount_rate": 0},
    });
    for (key, change) in changes.as_object().unwrap() {
        match (scenario[key].as_object_mut(), change.as_object()) {
            (Some(section), Some(fields)) => section.extend(fields.clone()),
            _ => scenario[key] = change.clone(),
        }
    }
    Site::new(&Scenario::from_json(&scenario.to_string()).unwrap(), &Files::None, None).unwrap()
}

/// Each burns 2 gallons an hour, and 0.08 for each kW.
pub fn generators(count: u32, rated_kw: f64, online: [u32; 2]) -> Value {
    json!({"count": count, "rated_kw": rated_kw, "minimum_load": 0.3, "fuel_curve": {"quadratic": [2, 0.08, 0]},
           "fuel_price": 4, "online_when_islanded": {"min": online[0], "max": online[1]}})
}

pub fn size(power_kw: f64, energy_kwh: f64) -> Size {
    Size { power_kw, energy_kwh, added_solar_kw: 0.0 }
}

#[track_caller]
pub fn assert_close(got: f64, expected: f64) {
    assert!((got - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{got} is not {expected}");
}

fn resting_at(site: &Site, stored_kwh: f64) -> Schedule {
    Schedule { stored_kwh: vec![stored_kwh; site.calendar.steps()], ..Schedule::default() }
}

fn curves(site: &Site, size: Size, stored_kwh: f64) -> Vec<Survival> {
    survival(site, size, &resting_at(site, stored_kwh))
}

/// At noon on day d of the first hundred, solar and one generator are d + 1 kW short.
fn rising_noons(backup: Value) -> Site {
    site(json!({
        "load_kw": year(|day, hour| if hour == 12 && day < 100 { 121.0 + day as f64 } else { 90.0 }),
        "solar": {"capacity_kw": 20, "output_per_kw": year(|_, hour| f64::from(hour == 12))},
        "generators": generators(3, 100.0, [2, 2]),
        "islanding": [{"months": [1], "weekdays": ["tue"], "from_hour": 0, "to_hour": 24}],
        "battery": {"discharge_efficiency": 0.8, "minimum_charge": 0.2},
        "backup": backup,
    }))
}

#[test]
fn the_cover_share_is_of_the_steps_that_fall_short() {
    let found = shortfall(&rising_noons(json!({}))).unwrap();
    assert_eq!((found.worst_kw, found.reserve_kwh), (100.0, 25.0));
    assert_eq!(found.worst_time.as_deref(), Some("2017-04-10 12:00"));
    assert_eq!((found.steps_counted, found.steps_short), (8760, 100));
    assert_eq!((found.partial_kw, found.partial_steps_exposed), (95.0, 5));
    for (share, kw) in [(0.0, 0.0), (0.55, 55.0), (0.551, 56.0), (1.0, 100.0)] {
        assert_eq!(shortfall(&rising_noons(json!({"cover_share": share}))).unwrap().partial_kw, kw);
    }
}

#[test]
fn islanded_steps_can_be_counted_alone() {
    // The last of January's five Tuesdays is the 31st.
    let found = shortfall(&rising_noons(json!({"trip_steps": "islanded", "start_up_minutes": 30}))).unwrap();
    assert_eq!(
        (found.worst_kw, found.reserve_kwh, found.steps_counted, found.steps_short),
        (31.0, 15.5, 120, 5)
    );
}

#[test]
fn there_is_no_shortfall_without_a_running_generator() {
    assert_eq!(shortfall(&site(json!({}))), None);
    let idle = site(json!({"generators": generators(2, 100.0, [0, 0]), "backup": {"trip_cover": "full"}}));
    assert_eq!(shortfall(&idle), None);
    assert_eq!(requirement(&idle).unwrap().min_power_kw, 0.0);
}

#[test]
fn the_required_reserve_delivers_after_losses() {
    for (cover, power_kw, exposed) in [("full", 100.0, 0), ("partial", 95.0, 5)] {
        let site = rising_noons(json!({"trip_cover": cover}));
        let needed = requirement(&site).unwrap();
        assert_eq!((needed.min_power_kw, needed.trip_cover_kw), (power_kw, Some(power_kw)));
        assert_close(needed.reserve_kwh, power_kw * 0.25 / 0.8);
        let floor_kwh = 0.2 * 200.0 + needed.reserve_kwh;
        assert_eq!(steps_exposed(&site, size(power_kw, 200.0), &resting_at(&site, floor_kwh)), exposed);
    }
    // 25 kWh in store delivers only 20, which is a quarter of an hour at 80 kW.
    let site = rising_noons(json!({}));
    assert_eq!(steps_exposed(&site, size(100.0, 200.0), &resting_at(&site, 40.0 + 25.0)), 20);
}

#[test]
fn a_quote_too_small_for_the_requirement_is_refused_by_name() {
    let mut site = rising_noons(json!({"trip_cover": "full"}));
    site.scenario.battery.power_kw = Some(60.0);
    let message = requirement(&site).unwrap_err().to_string();
    assert!(
        message.starts_with("backup.trip_cover") && message.contains("100 kW, but battery.power_kw is 60")
    );
}

#[test]
fn hours_alone_cover_the_heaviest_stretch_even_across_new_year() {
    let heavy = |day, hour| if (day, hour) == (364, 23) || (day, hour) == (0, 0) { 300.0 } else { 100.0 };
    let site = site(json!({
        "load_kw": year(heavy),
        "battery": {"discharge_efficiency": 0.8, "reserve_kwh": 100},
        "backup": {"critical_share": 0.5, "battery_alone_hours": 2.5},
    }));
    let needed = requirement(&site).unwrap();
    assert_close(needed.min_power_kw, 150.0);
    assert_close(needed.reserve_kwh, 0.5 * (300.0 + 300.0 + 50.0) / 0.8);
    let alone = &curves(&site, size(150.0, needed.reserve_kwh), needed.reserve_kwh)[0];
    assert_close(alone.shortest_hours, 2.5);
    assert_eq!(alone.worst_start.as_deref(), Some("2017-12-31 23:00"));
}

#[test]
fn hours_alone_hold_under_self_discharge() {
    let site =
        site(json!({"battery": {"self_discharge_per_hour": 0.02}, "backup": {"battery_alone_hours": 5.5}}));
    let reserve_kwh = requirement(&site).unwrap().reserve_kwh;
    assert!((5.5..6.0).contains(&curves(&site, size(100.0, reserve_kwh), reserve_kwh)[0].shortest_hours));
}

#[test]
fn the_unusable_charge_leaks_too() {
    // 1,000 kWh leaks to 900, delivers 100, leaks to 720, delivers 100, and leaks to 558: 58 above the minimum.
    let site = site(json!({"battery": {"self_discharge_per_hour": 0.1, "minimum_charge": 0.5}}));
    assert_close(curves(&site, size(100.0, 1000.0), 1000.0)[0].mean_hours, 2.58);
}

#[test]
fn the_battery_and_the_tank_add_up_at_any_step_length() {
    // The battery delivers (400 - 20 % of 500) x 0.9 = 270 kWh. The generator burns 10 gallons an hour.
    for (year, step_minutes, steps) in [(2017, 60, 8760), (2024, 15, 35_136)] {
        let site = site(json!({
            "year": year, "step_minutes": step_minutes, "load_kw": vec![200.0; steps],
            "generators": generators(2, 150.0, [2, 2]),
            "battery": {"discharge_efficiency": 0.9, "minimum_charge": 0.2},
            "backup": {"critical_share": 0.5, "fuel_tank": 45},
        }));
        let found = curves(&site, size(100.0, 500.0), 400.0);
        for (curve, hours) in found.iter().zip([7.2, 4.5, 2.7, 0.0]) {
            assert_close(curve.shortest_hours, hours);
            assert_close(curve.mean_hours, hours);
        }
        assert_eq!(found[0].share_by_hour[7..=8], [1.0, 0.0]);
    }
}

#[test]
fn a_battery_with_too_little_power_carries_nothing() {
    assert_eq!(curves(&site(json!({})), size(99.0, 1000.0), 1000.0)[0].mean_hours, 0.0);
}

#[test]
fn solar_carries_the_day_and_charges_for_the_night() {
    // From 8:00 to 16:00 there is 50 kW to spare, of which 80 % is stored.
    let site = site(json!({
        "solar": {"capacity_kw": 150, "output_per_kw": year(|_, hour| f64::from((8..16).contains(&hour)))},
        "battery": {"charge_efficiency": 0.8},
    }));
    let [with, without] = &curves(&site, size(100.0, 1000.0), 0.0)[..] else { panic!("two cases") };
    // Starts with 8, 7... 1 hours of sun left last that long, or 1.4 times as long with the battery.
    assert_close(without.mean_hours, 36.0 / 24.0);
    assert_close(with.mean_hours, 1.4 * 36.0 / 24.0);
    assert_close(without.share_by_hour[5], 4.0 / 24.0);
    assert_close(with.share_by_hour[11], 1.0 / 24.0);
}

#[test]
fn the_battery_is_saved_for_what_the_generators_cannot_carry() {
    // The generator lacks 50 kW at noon, and 125 kWh covers two and a half noons.
    let site = site(json!({
        "load_kw": year(|_, hour| if hour == 12 { 150.0 } else { 100.0 }),
        "generators": generators(1, 100.0, [1, 1]),
        "backup": {"horizon_hours": 96},
    }));
    let found = curves(&site, size(150.0, 125.0), 125.0);
    assert_close(found[0].shortest_hours, 48.5);
    assert_close(found[1].mean_hours, 11.5);
}

#[test]
fn a_generators_minimum_load_charges_the_battery() {
    // 30 kW at 4.4 gallons an hour serves 10 kW. One hour of fuel leaves 20 kWh for two hours more.
    let site = site(json!({
        "load_kw": year(|_, _| 10.0), "generators": generators(1, 100.0, [1, 1]), "backup": {"fuel_tank": 4.4},
    }));
    let found = curves(&site, size(50.0, 100.0), 0.0);
    assert_close(found[0].mean_hours, 3.0);
    assert_close(found[1].mean_hours, 1.0);
}

#[test]
fn with_no_tank_given_the_generators_last_to_the_horizon() {
    let found = curves(&site(json!({"generators": generators(1, 100.0, [1, 1])})), Size::default(), 0.0);
    assert_eq!(
        (found[0].shortest_hours, found[0].share_by_hour[24], &found[0].worst_start),
        (24.0, 1.0, &None)
    );
}
