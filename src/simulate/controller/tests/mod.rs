mod generators;
mod poor_grid;
mod random;

use serde_json::{Value, json};

use super::*;
use crate::model::backup::requirement;
use crate::model::fixtures::{assert_close, generators, site, size, year};
use crate::model::renewables::Renewable;

fn run(site: &Site, size: Size) -> Schedule {
    schedule(site, size, &requirement(site).unwrap())
}

fn sunshine(hour: usize) -> f64 {
    (1.0 - (hour as f64 - 12.0).abs() / 6.0).max(0.0)
}

fn evening_prices() -> Value {
    let evening = json!([{"from_hour": 17, "to_hour": 21}]);
    json!({"energy_per_kwh": null, "energy_periods": [
        {"name": "Day", "price_per_kwh": 0.1}, {"name": "Evening", "price_per_kwh": 0.3, "when": evening}]})
}

/// A site with every feature that the controller heeds. From step `fork` on, its year depends on `future`.
fn busy_site(seed: u64, fork: usize, future: u64) -> Site {
    let random = |seed: u64, scale: &dyn Fn(usize) -> f64| {
        let (mut past, mut later) = (fastrand::Rng::with_seed(seed), fastrand::Rng::with_seed(seed + future));
        let value = |step: usize| scale(step % 24) * if step < fork { past.f64() } else { later.f64() };
        (0..8760).map(value).collect::<Vec<_>>()
    };
    let mut tariff = evening_prices();
    tariff["demand_charges"] = json!([{"name": "Peak", "price_per_kw": 12, "ratchet": {"share": 0.8}},
        {"name": "Evening", "price_per_kw": 5, "when": [{"from_hour": 17, "to_hour": 21}]}]);
    let mut site = site(json!({
        "load_kw": random(seed, &|hour| 80.0 + 3.0 * hour as f64),
        "solar": {"capacity_kw": 150, "output_per_kw": random(seed + 100, &sunshine)},
        "grid": {"import_limit_kw": 150}, "tariff": tariff,
        "export": {"credit": "net_billing", "price_per_kwh": 0.04, "limit_kw": 20, "from_battery": seed == 1},
        "generators": generators(2, 60.0, [seed as u32 % 3, 2]),
        "islanding": [{"months": [1, 2, 6], "weekdays": ["wed"], "from_hour": 6, "to_hour": 22}],
        "battery": {"charge_efficiency": 0.9, "discharge_efficiency": 0.85, "minimum_charge": 0.1, "reserve_kwh": 15,
                    "self_discharge_per_hour": if seed == 2 { 0.001 } else { 0.0 }, "wear_cost_per_kwh": 0.01},
    }));
    let outages = random(seed + 200, &|_| 1.0);
    site.islanded =
        site.islanded.iter().zip(outages).map(|(&planned, chance)| planned || chance < 0.03).collect();
    site
}

#[test]
fn changing_the_future_never_changes_earlier_actions() {
    for (seed, fork) in [(0, 1), (1, 24 * 31 + 1), (2, 4000), (3, 24 * 200)] {
        let [one, other] = [1, 2].map(|future| run(&busy_site(seed, fork, future), size(40.0, 150.0)));
        assert_eq!(one.battery_kw[..fork], other.battery_kw[..fork]);
        assert_eq!(one.generators_online[..fork], other.generators_online[..fork]);
        assert_ne!(one.battery_kw[fork..], other.battery_kw[fork..]);
    }
}

#[test]
fn changing_one_later_step_never_changes_earlier_actions_at_fine_steps() {
    let mut dice = crate::base::dice::Dice::new(7);
    let steps = 4 * 8760;
    let load_kw: Vec<f64> =
        (0..steps).map(|step| dice.between(60.0, 90.0) + 60.0 * sunshine(step / 4 % 24)).collect();
    let sun: Vec<f64> = (0..steps).map(|step| dice.between(0.0, 1.0) * sunshine(step / 4 % 24)).collect();
    let mut tariff = evening_prices();
    tariff["demand_charges"] = json!([{"name": "Peak", "price_per_kw": 12},
        {"name": "Evening", "price_per_kw": 9, "when": [{"from_hour": 17, "to_hour": 21}]}]);
    let solar = json!({"capacity_kw": 150, "output_per_kw": sun});
    let own = site(json!({"step_minutes": 15, "load_kw": load_kw, "solar": solar, "tariff": tariff}));
    let plan = run(&own, size(30.0, 60.0));
    // The very next step, within a day, at midnight and at the turn of a month.
    for step in [1, 96 * 10 + 50, 96 * 20, 96 * 31, 96 * 200 + 70] {
        let mut changed = [own.clone(), own.clone(), own.clone()];
        std::rc::Rc::make_mut(&mut changed[0].load_kw.values)[step] += 200.0;
        std::rc::Rc::make_mut(&mut changed[1].output_per_kw[Renewable::Solar].values)[step] = 1.4;
        std::rc::Rc::make_mut(&mut changed[2].islanded)[step] = true;
        for other in changed.map(|site| run(&site, size(30.0, 60.0))) {
            assert_eq!(plan.battery_kw[..step], other.battery_kw[..step]);
            assert_ne!(plan.grid_kw[step..], other.grid_kw[step..]);
        }
    }
}

#[test]
fn stacked_caps_spend_the_charge_where_it_earns_most() {
    // 150 kW from 12:00 to 20:00, with a further charge from 18:00. A kWh takes 1/8 kW off the whole peak, for $10,
    // or 1/2 kW off the evening's alone.
    let load_kw = year(|_, hour| if (12..20).contains(&hour) { 150.0 } else { 50.0 });
    let peaks_in_june_kw = |evening_per_kw: f64| {
        let charges = json!([{"name": "Peak", "price_per_kw": 10},
            {"name": "Evening", "price_per_kw": evening_per_kw, "when": [{"from_hour": 18, "to_hour": 20}]}]);
        let site = site(json!({"load_kw": load_kw, "tariff": {"demand_charges": charges}}));
        let measured_kw = site.rates.measured_demand_kw(&run(&site, size(50.0, 80.0)).grid_kw);
        let in_june = |name: &str| {
            site.rates.demand.iter().position(|charge| charge.month == 5 && charge.name.to_string() == name)
        };
        ["Peak", "Evening"].map(|name| measured_kw[in_june(name).unwrap()].round())
    };
    assert_eq!(peaks_in_june_kw(8.0), [150.0, 110.0], "40 kW at $8 beats 10 kW at $18");
    assert_eq!(peaks_in_june_kw(2.0), [140.0, 140.0], "10 kW at $12 beats 40 kW at $2");
}

#[test]
fn it_stays_ready_for_a_surprise_peak_unless_trading_pays_well() {
    // One evening in each month has a spike that no recent day has shown.
    let load_kw =
        year(|day, hour| if hour == 20 && day % 30 == 25 { 150.0 } else { 100.0 - f64::from(hour > 0) });
    let run_at = |evening_per_kwh: f64| {
        let mut tariff = evening_prices();
        tariff["energy_periods"][1]["price_per_kwh"] = json!(evening_per_kwh);
        tariff["demand_per_kw"] = json!(20);
        let site = site(json!({"load_kw": load_kw, "tariff": tariff}));
        run(&site, size(20.0, 20.0))
    };
    // It holds some charge back in case the spike lasts, but an empty battery would leave all 150 kW.
    assert!(run_at(0.11).grid_kw[24 * 175 + 20] < 140.0);
    let traded_kwh = |plan: Schedule| plan.battery_kw.iter().map(|kw| kw.max(0.0)).sum::<f64>();
    assert!(traded_kwh(run_at(1.0)) > 5.0 * traded_kwh(run_at(0.11)));
}

#[test]
fn its_schedule_obeys_every_limit() {
    for seed in 0..3 {
        let site = busy_site(seed, 0, 0);
        let (plan, kept) =
            (run(&site, size(40.0, 150.0)), 1.0 - site.scenario.battery.self_discharge_per_hour);
        assert_eq!(plan.stored_kwh[0], 30.0, "it starts with nothing to spend");
        for step in 0..8759 {
            let (kw, stored_kwh) = (plan.battery_kw[step], plan.stored_kwh[step + 1]);
            let supplied_kw =
                plan.solar_kw[step] + plan.grid_kw[step] + plan.generator_kw[step] + plan.lost_kw[step];
            assert_close(supplied_kw + kw, plan.load_kw[step] + plan.export_kw[step] + plan.dumped_kw[step]);
            assert_close(
                stored_kwh,
                kept * plan.stored_kwh[step] - if kw > 0.0 { kw / 0.85 } else { kw * 0.9 },
            );
            assert!(kw.abs() <= 40.0 && stored_kwh <= 150.0 + 1e-9);
            assert!(stored_kwh >= 30.0 - 1e-9 || (kept < 1.0 && kw <= 0.0), "step {step} spends the reserve");
            assert!(plan.grid_kw[step] <= if site.islanded[step] { 0.0 } else { 150.0 + 1e-9 });
            assert!(
                plan.export_kw[step] <= 20.0 + 1e-9
                    && (seed == 1 || kw <= 0.0 || plan.export_kw[step] < 1e-9)
            );
            assert!(plan.generator_kw[step] <= 60.0 * f64::from(plan.generators_online[step]) + 1e-9);
            assert!(kw >= 0.0 || plan.lost_kw[step] < 1e-9, "step {step} sheds load to charge");
        }
    }
}

#[test]
fn it_learns_a_daily_peak() {
    let load_kw = year(|_, hour| if (12..14).contains(&hour) { 150.0 } else { 100.0 });
    let site = site(json!({"load_kw": load_kw, "tariff": {"demand_per_kw": 10}}));
    // 60 kWh takes 30 kW off two hours. January's first peak comes unannounced.
    let peaks_kw = site.rates.measured_demand_kw(&run(&site, size(50.0, 60.0)).grid_kw);
    assert!(peaks_kw[1..].iter().all(|kw| (120.0..120.1).contains(kw)), "{peaks_kw:?}");
}

#[test]
fn it_buys_cheap_and_spends_dear_only_where_that_pays() {
    let delivered_kwh = |efficiency: f64| {
        let site = site(json!({"tariff": evening_prices(), "battery": {"charge_efficiency": efficiency}}));
        let plan = run(&site, size(50.0, 120.0));
        assert!(
            plan.battery_kw
                .iter()
                .enumerate()
                .all(|(step, &kw)| kw <= 0.0 || (17..21).contains(&(step % 24)))
        );
        Year::new(&site, &plan).operation.discharged_kwh
    };
    assert_close(delivered_kwh(0.9), 365.0 * 120.0);
    assert_eq!(delivered_kwh(0.3), 0.0);
}

#[test]
fn it_stores_surplus_solar_for_the_night() {
    let solar =
        json!({"capacity_kw": 130, "output_per_kw": year(|_, hour| f64::from((10..14).contains(&hour)))});
    let site = site(json!({"solar": solar, "battery": {"charge_efficiency": 0.9}}));
    let operation = Year::new(&site, &run(&site, size(50.0, 200.0))).operation;
    assert_close(operation.curtailed_kwh, 0.0);
    assert_close(operation.imported_kwh, 365.0 * (2000.0 - 0.9 * 120.0));
}

#[test]
fn off_grid_it_lets_the_generator_stop() {
    // A 100 kW generator serves 40 kW. Running flat out for 40 % of the time would save 60 % of its hours.
    let site = site(json!({
        "load_kw": year(|_, _| 40.0), "grid": {"connected": false}, "tariff": null,
        "generators": generators(1, 100.0, [0, 1]),
        "battery": {"charge_efficiency": 0.95, "discharge_efficiency": 0.95},
    }));
    let operation = Year::new(&site, &run(&site, size(60.0, 200.0))).operation;
    assert_eq!(operation.lost_kwh, 0.0);
    assert!(operation.run_hours < 0.5 * 8760.0, "{} hours", operation.run_hours);
    assert!(operation.fuel_burned < 0.85 * 8760.0 * 5.2, "{} gallons", operation.fuel_burned);
}

#[test]
fn after_an_outage_it_stands_ready_for_the_next() {
    let outage = |start: &str| json!({"outage": {"start": start, "hours": 2}});
    let site = site(json!({"islanding": [outage("2017-03-01 10:00"), outage("2017-03-05 03:00")]}));
    let plan = run(&site, size(100.0, 200.0));
    assert_eq!(plan.lost_kw[24 * 62..].iter().sum::<f64>(), 0.0);
}

#[test]
fn rounding_in_the_size_does_not_move_its_figure() {
    // The battery holds exactly one hour at full power, as the best size often does.
    let load_kw = year(|_, hour| if hour == 17 { 200.0 } else { 100.0 });
    let site = site(json!({"load_kw": load_kw, "tariff": {"demand_per_kw": 10}}));
    let [under, over] =
        [-1e-8, 1e-8].map(|error| Year::new(&site, &run(&site, size(50.0, 50.0 + error))).costs);
    assert!((under.total_cost - over.total_cost).abs() < 0.01);
}
