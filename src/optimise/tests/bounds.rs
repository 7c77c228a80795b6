//! Bounds where the tariff or the generators are not convex, on sites that can be worked out on paper.

use serde_json::{Value, json};

use super::audit::audit;
use super::smallest::{audited, flat_site, mornings};
use crate::input::scenario::Scenario;
use crate::optimise::answer::{Answer, Status};
use crate::optimise::{Engine, Optimiser};

/// 100 kW, and 160 kW for two hours a day. To level it takes 55 kW and 110 kWh.
fn peaky_site(tariff: Value) -> Value {
    let mut site = flat_site(tariff);
    site["load_kw"] = mornings(160.0, 100.0).into();
    site["battery"]["reset"] = "cyclic".into();
    site
}

/// The NPV of levelling it, where each kW off the peak saves `per_kw` a month.
fn levelled_npv(per_kw: f64) -> f64 {
    55.0 * (120.0 * per_kw - 300.0)
}

#[track_caller]
pub fn assert_proven(answer: &Answer, npv: f64) {
    assert!((answer.npv - npv).abs() < 1.0, "{} is not {npv}", answer.npv);
    assert_eq!(answer.status, Status::Optimal, "{:?}", answer.npv_upper_bound);
}

#[test]
fn a_falling_tier_that_no_month_can_reach_is_dropped() {
    let period = json!({"price_per_kwh": 0.08, "tiers": [{"up_to": 2000, "price_per_kwh": 0.2}]});
    let site = peaky_site(json!({"demand_per_kw": 10, "energy_periods": [period]}));
    assert_proven(&audited(&site), levelled_npv(10.0));
}

#[test]
fn a_dear_tier_that_ends_by_the_kw_adds_to_the_demand_charge() {
    // Each kW makes 100 kWh dearer by 4 cents.
    let tiers = json!([{"up_to": 100, "unit": "kwh_per_kw", "price_per_kwh": 0.12}]);
    let site =
        peaky_site(json!({"demand_per_kw": 6, "energy_periods": [{"price_per_kwh": 0.08, "tiers": tiers}]}));
    assert_proven(&audited(&site), levelled_npv(10.0));
}

#[track_caller]
pub fn assert_near_its_bound(answer: &Answer, npv: f64) {
    let bound = answer.npv_upper_bound.unwrap();
    assert!((answer.npv - npv).abs() < 1.0, "{} is not {npv}", answer.npv);
    assert!(npv - 1.0 <= bound && bound <= npv + 0.01 * (npv + answer.battery.capital_cost), "{bound}");
}

#[test]
fn a_falling_demand_tier_within_every_month_s_reach_leaves_a_small_gap() {
    // Of the 55 kW, 30 are worth $5 and 25 are worth $12.
    let charge = json!({"price_per_kw": 5, "tiers": [{"up_to_kw": 130, "price_per_kw": 12}]});
    let mut site = peaky_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0, "demand_charges": [charge]}));
    // This is what it holds at midnight, when it recharges at 5 kW.
    site["battery"]["reset"] = "monthly".into();
    site["battery"]["start_charge"] = json!(60.0 / 110.0);
    assert_near_its_bound(&audited(&site), levelled_npv((30.0 * 5.0 + 25.0 * 12.0) / 55.0));
}

#[test]
fn an_energy_tier_s_edge_within_one_month_s_reach_is_branched_on() {
    // Only February's 61,600 kWh are near the edge. Storing its 5,600 spare kWh takes it 1,600 below, where each
    // is worth 4 cents more. The other months have 66,000 or more, and stay above it.
    let period = json!({"price_per_kwh": 0.1, "tiers": [{"up_to": 57_600, "price_per_kwh": 0.14}]});
    let mut site = flat_site(json!({"demand_per_kw": 0, "energy_periods": [period]}));
    site["solar"] = json!({"capacity_kw": 200, "output_per_kw": mornings(1.0, 0.0)});
    assert_proven(&audited(&site), 10.0 * (365.0 * 200.0 * 0.1 + 1600.0 * 0.04) - 30_000.0);
}

#[test]
fn periods_whose_tiers_step_unequally_are_bounded_month_by_month() {
    // The first 20,000 kWh are 30 cents cheaper in the mornings alone. The month's kWh and the mornings' share of
    // them each have a wide reach, though the best is simply to carry the mornings.
    let period = |first: f64, rest: f64| json!({"price_per_kwh": rest, "tiers": [{"up_to": 20_000, "price_per_kwh": first}]});
    let mut dear = period(0.1, 0.4);
    dear["when"] = json!([{"from_hour": 10, "to_hour": 12}]);
    let mut site = flat_site(json!({"demand_per_kw": 0, "energy_periods": [period(0.1, 0.1), dear]}));
    (site["battery"]["charge_efficiency"], site["battery"]["reset"]) = (json!(0.8), "cyclic".into());
    // Each month the mornings' 200 kWh a day cost a twelfth of 20,000 x 30 cents less than their 40 cents.
    let saved = 365.0 * (200.0 * 0.4 - 250.0 * 0.1) - 20_000.0 * 0.3;
    assert_near_its_bound(&audited(&site), 10.0 * saved - 30_000.0);
}

#[test]
fn months_searched_alone_bring_tiered_years_near_a_bound_that_no_rival_passes() {
    // Between them: unequal steps, edges by the kW, falling demand tiers, ratchets and net metering.
    for seed in [158, 854, 966, 1858] {
        assert_eq!(super::examine(seed, 0, true).unwrap().loose_share, None, "seed {seed}");
    }
}

#[test]
fn demand_over_a_window_has_a_bound() {
    let mut site =
        peaky_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 10, "demand_window_minutes": 60}));
    let ragged = mornings(160.0, 100.0).into_iter().flat_map(|kw| [kw - 20.0, kw + 20.0]);
    (site["load_kw"], site["step_minutes"]) = (ragged.collect(), 30.into());
    assert_proven(&audited(&site), levelled_npv(10.0));
}

#[test]
fn exports_that_earn_more_than_imports_cost_have_a_bound() {
    // A kW of battery carries the load for the two sunny hours, and so frees 2 kWh a day for export at 20 cents more.
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0}));
    site["solar"] = json!({"capacity_kw": 300, "output_per_kw": mornings(1.0, 0.0)});
    site["export"] = json!({"credit": "net_billing", "price_per_kwh": 0.3});
    assert_proven(&audited(&site), 100.0 * (3650.0 * 2.0 * 0.2 - 300.0));
}

#[test]
fn a_battery_that_may_export_at_more_than_imports_cost_turns_every_other_step() {
    // It gives 100 kW to the load and 50 kW to the grid in one hour, and takes it all back in the next.
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0}));
    site["export"] = json!({"credit": "net_billing", "price_per_kwh": 0.3, "from_battery": true});
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (150.into(), 300.into());
    assert_proven(&audited(&site), 43_800.0 * 50.0 * 0.2 - 45_000.0);
}

#[test]
fn under_a_minimum_bill_a_quoted_battery_stores_only_what_lowers_the_bill() {
    // It could store 200 kWh a day, but each one past the first 100 would save nothing and lose its export price.
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0, "minimum_per_day": 210}));
    site["solar"] = json!({"capacity_kw": 200, "output_per_kw": mornings(1.0, 0.0)});
    site["export"] = json!({"credit": "net_billing", "price_per_kwh": 0.04});
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (100.into(), 400.into());
    assert_proven(&audited(&site), 3650.0 * 100.0 * 0.06 - 50_000.0);
}

/// Cut off for two hours a day, with one 400 kW generator that burns $40 an hour and 10 cents a kWh.
pub fn site_with_a_large_generator() -> Value {
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0}));
    let (months, weekdays) = (Vec::from_iter(1..=12), ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]);
    site["islanding"] = json!([{"months": months, "weekdays": weekdays, "from_hour": 10, "to_hour": 12}]);
    site["generators"] = json!({
        "count": 1, "rated_kw": 400, "minimum_load": 0, "fuel_curve": {"quadratic": [40, 0.1, 0]}, "fuel_price": 1,
        "online_when_islanded": {"min": 0, "max": 1},
    });
    site
}

#[test]
fn a_battery_too_weak_to_stop_a_generator_is_proven_to_save_nothing() {
    // A quarter of a generator would burn a quarter of the $40, so the plain relaxation saves $30 an hour.
    let mut site = site_with_a_large_generator();
    site["generators"]["start_cost"] = 15.into();
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (50.into(), 200.into());
    assert_proven(&audited(&site), -25_000.0);
}

#[test]
fn the_bound_on_a_free_size_is_within_a_hundredth_of_its_price_and_npv() {
    // The best is 100 kW and 200 kWh, which spares both hours.
    assert_near_its_bound(&audited(&site_with_a_large_generator()), 3650.0 * 80.0 - 30_000.0);
}

/// A quote for 50 kW and 100 kWh, beside a 100 kW generator that may run with the grid at 5 cents a kWh.
fn site_with_a_cheap_generator() -> Value {
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0}));
    site["generators"] = json!({
        "count": 1, "rated_kw": 100, "minimum_load": 0, "fuel_curve": {"quadratic": [0, 0.05, 0]}, "fuel_price": 1,
        "runs_with_grid": true,
    });
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (50.into(), 100.into());
    site
}

#[test]
fn the_bound_does_not_count_on_hours_beyond_the_yearly_limit() {
    // The other 7,760 hours would save $388,000.
    let mut site = site_with_a_cheap_generator();
    site["generators"]["max_hours_with_grid"] = 1000.into();
    let answer = audited(&site);
    assert!((answer.npv + 15_000.0).abs() < 1.0, "{}", answer.npv);
    assert!(answer.npv_upper_bound.unwrap() < answer.npv + 0.01 * 388_000.0, "{:?}", answer.npv_upper_bound);
}

#[test]
fn the_bound_does_not_export_what_a_generator_makes() {
    // The battery can only store 100 kWh a day from the generator, and free as much solar for export.
    let mut site = site_with_a_cheap_generator();
    site["generators"]["rated_kw"] = 200.into();
    site["solar"] = json!({"capacity_kw": 300, "output_per_kw": mornings(1.0, 0.0)});
    site["export"] = json!({"credit": "net_billing", "price_per_kwh": 0.08});
    assert_proven(&audited(&site), 3650.0 * 100.0 * 0.03 - 15_000.0);
}

#[test]
fn a_lead_betters_the_answer_that_was_first_found_for_a_reader_and_a_study_alike() {
    // In this year a spinning reserve makes the NPV jump at sizes that the local search strides over.
    let (scenario, mut optimiser) = (super::scenario(1034), Optimiser::default());
    let first = optimiser.size_so_far(&scenario, &mut |_| {}).unwrap();
    let solved = optimiser.size_with(Engine::Sweep, &scenario, &mut |_| {}).unwrap();
    audit(&first).and(audit(&solved)).unwrap();
    assert!(solved.answer.npv > 1.005 * first.answer.npv && first.answer.npv > 0.0);
    assert!(solved.answer.npv_upper_bound.unwrap() >= solved.answer.npv);
    assert_eq!(Optimiser::default().size(&scenario, &mut |_| {}).unwrap().answer.npv, solved.answer.npv);
}

#[test]
fn generators_beside_the_grid_are_committed_again_where_the_answer_was_cut_short() {
    let (scenario, mut optimiser) = (super::scenario(4739), Optimiser::default());
    let first = optimiser.size_so_far(&scenario, &mut |_| {}).unwrap().answer.npv;
    let solved = optimiser.size_with(Engine::Sweep, &scenario, &mut |_| {}).unwrap();
    audit(&solved).unwrap();
    assert!(solved.answer.npv > 1.05 * first && first > 0.0, "{} against {first}", solved.answer.npv);
}

#[test]
fn a_solve_that_pauses_before_its_bound_ends_as_one_that_does_not() {
    // In this year the generators' starts make the year with nothing bought a search too.
    let (mut scenario, mut optimiser) = (super::scenario(1034), Optimiser::default());
    let timeless = |answer: Answer| Answer { solve_seconds: 0.0, ..answer };
    let go_on = |optimiser: &mut Optimiser, scenario: &Scenario| {
        let mut sweeps = 0;
        let solved = optimiser.size_with(Engine::Sweep, scenario, &mut |_| sweeps += 1).unwrap();
        assert!(solved.is_final);
        (timeless(solved.answer), sweeps)
    };
    let (whole, all_sweeps) = go_on(&mut Optimiser::default(), &scenario);
    assert!(!optimiser.size_so_far(&scenario, &mut |_| {}).unwrap().is_final);
    let (resumed, sweeps) = go_on(&mut optimiser, &scenario);
    assert!(resumed == whole && sweeps < all_sweeps, "{sweeps} of {all_sweeps}");

    // What was found for one scenario is not taken for another.
    optimiser.size_so_far(&scenario, &mut |_| {}).unwrap();
    scenario.battery.cost_per_kwh *= 2.0;
    assert!(go_on(&mut optimiser, &scenario).0 == go_on(&mut Optimiser::default(), &scenario).0);
}

#[test]
fn a_first_look_is_feasible_and_no_better_than_the_answer() {
    let (mut site, mut optimiser) = (site_with_a_large_generator(), Optimiser::default());
    let scenario = |site: &Value| Scenario::from_json(&site.to_string()).unwrap();
    let solved = optimiser.size(&scenario(&site), &mut |_| {}).unwrap();
    assert!(!solved.has_first_look(), "so simple a site is quick enough without one");
    let size = solved.answer.size();

    site["generators"]["fuel_price"] = 2.into();
    let look = optimiser.first_look(&scenario(&site), size).unwrap().unwrap();
    audit(&look).unwrap();
    let best_npv = audited(&site).npv;
    assert_eq!((look.answer.size(), look.answer.npv_upper_bound), (size, None));
    assert!(0.9 * best_npv < look.answer.npv && look.answer.npv <= best_npv + 1.0, "{}", look.answer.npv);

    site["battery"]["cost_per_kwh"] = 1e5.into();
    assert_eq!(optimiser.first_look(&scenario(&site), size).unwrap().unwrap().answer.npv, 0.0);
    site["generators"]["start_cost"] = 15.into();
    assert!(optimiser.first_look(&scenario(&site), size).unwrap().is_none());
}

#[test]
fn added_solar_that_cannot_stop_a_generator_is_proven_not_to_pay() {
    // Each kW saves 10 cents an hour for $1,000, which does not pay. A fraction of a generator would save 20 cents.
    let mut site = site_with_a_large_generator();
    site["solar"] = json!({
        "capacity_kw": 0, "output_per_kw": mornings(1.0, 0.0), "expansion": {"cost_per_kw": 1000, "max_kw": 60},
    });
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (20.into(), 40.into());
    assert_proven(&audited(&site), -6000.0);
}

#[test]
fn added_solar_and_a_battery_that_stop_a_generator_between_them_are_within_the_bound() {
    // The battery gives 50 kW, so 50 kW of solar spare the generator's $40 an hour, and its own kWh.
    let mut site = site_with_a_large_generator();
    site["solar"] = json!({
        "capacity_kw": 0, "output_per_kw": mornings(1.0, 0.0), "expansion": {"cost_per_kw": 1000, "max_kw": 80},
    });
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (50.into(), 200.into());
    let (answer, npv) = (audited(&site), 7300.0 * (40.0 + 5.0) - 50_000.0 - 25_000.0);
    assert!(answer.npv > 0.99 * npv && answer.npv < npv + 1.0, "{} is not {npv}", answer.npv);
    assert!(answer.npv_upper_bound.unwrap() > npv - 1.0, "{:?}", answer.npv_upper_bound);
}

#[test]
fn a_battery_just_large_enough_for_the_spinning_reserve_is_found() {
    // A smaller one lets no generator stop, so no short stride leads to it.
    assert_eq!(super::examine(1138, 0, true).unwrap().loose_share, None);
}

#[test]
fn exports_that_earn_less_than_a_round_trip_loses_are_proven_not_to_pay() {
    // A kWh bought for 10 cents comes back as 0.81 kWh, which sells for 9.7.
    let mut site = flat_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 0}));
    site["export"] = json!({"credit": "net_billing", "price_per_kwh": 0.12, "from_battery": true});
    (site["battery"]["charge_efficiency"], site["battery"]["discharge_efficiency"]) =
        (json!(0.9), json!(0.9));
    assert_proven(&audited(&site), 0.0);
}

#[test]
fn charge_that_is_held_in_reserve_cannot_stop_a_generator() {
    // That takes 100 kWh, and only 50 may be used.
    let mut site = site_with_a_large_generator();
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (100.into(), 200.into());
    site["battery"]["reserve_kwh"] = 150.into();
    assert_proven(&audited(&site), -30_000.0);
}

#[test]
fn where_no_battery_of_any_use_may_be_bought_nothing_is_proven_best() {
    for (section, field) in
        [("battery", "max_power_kw"), ("battery", "max_energy_kwh"), ("finance", "budget")]
    {
        // A quarter of the generator would beat the grid's 30 cents, though the whole costs 50.
        let mut site = site_with_a_large_generator();
        (site["tariff"]["energy_per_kwh"], site["generators"]["runs_with_grid"]) = (json!(0.3), true.into());
        site[section][field] = 0.into();
        assert_proven(&audited(&site), 0.0);
    }
}

#[test]
fn sizes_that_are_over_the_budget_do_not_hold_the_bound_up() {
    // The first has ranges that begin over it. In the second, cheap power is had only in place of capacity.
    for seed in [1591, 3110] {
        assert_eq!(super::examine(seed, 0, true).unwrap().loose_share, None, "seed {seed}");
    }
}

#[test]
fn a_window_does_not_set_its_surplus_against_its_load_for_nothing() {
    // From 14:00 to 15:00, half an hour with 100 kW to spare comes before one with no sun.
    let mut site =
        peaky_site(json!({"energy_per_kwh": 0.1, "demand_per_kw": 10, "demand_window_minutes": 60}));
    let halves = mornings(160.0, 100.0).into_iter().flat_map(|kw| [kw, kw]);
    (site["load_kw"], site["step_minutes"]) = (halves.collect(), 30.into());
    let sunny: Vec<f64> = (0..17_520).map(|step| f64::from(step % 48 == 28)).collect();
    site["solar"] = json!({"capacity_kw": 200, "output_per_kw": sunny});
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (10.into(), 20.into());
    // The battery takes 10 kW off the peak, and stores 5 of the 50 spare kWh.
    assert_proven(&audited(&site), 10.0 * 1200.0 + 3650.0 * 5.0 * 0.1 - 3000.0);
}

#[test]
fn nor_does_it_where_the_battery_has_far_more_power_than_a_window_can_use() {
    assert_eq!(super::examine(819, 0, false).unwrap().kind, "optimal");
}

#[test]
fn a_lead_finds_a_battery_that_pays_where_the_search_found_none() {
    let answer = Optimiser::default().size(&super::scenario(4197), &mut |_| {}).unwrap().answer;
    assert!(answer.npv > 0.0 && answer.size().has_battery());
}
