//! Tariffs that pay for a higher peak, for waste, or for nothing below a minimum.

use serde_json::json;

use super::bounds::{assert_near_its_bound, assert_proven};
use super::smallest::{audited, flat_site, mornings};

#[test]
fn a_peak_is_raised_until_the_cheap_tier_holds_the_month_and_the_buyer_is_told() {
    // Each kW makes 250 kWh cheaper by 10 cents, for $5. The longest months take 297.6 kW.
    let tiers = json!([{"up_to": 250, "unit": "kwh_per_kw", "price_per_kwh": 0.05}]);
    let site =
        flat_site(json!({"demand_per_kw": 5, "energy_periods": [{"price_per_kwh": 0.15, "tiers": tiers}]}));
    let answer = audited(&site);
    assert_near_its_bound(&answer, 10.0 * 20.0 * (876_000.0 / 250.0 - 1200.0) - 197.6 * 200.0);
    let told = answer.warnings.iter().map(ToString::to_string);
    assert_eq!(told.filter(|warning| warning.contains("on purpose in 12 months")).count(), 1);
}

#[test]
fn a_peak_that_curtailing_would_raise_is_no_credit_to_the_battery() {
    // The sun hides a peak of 200 kW, which is all that the connection allows.
    let tiers = json!([{"up_to": 250, "unit": "kwh_per_kw", "price_per_kwh": 0.05}]);
    let mut site =
        flat_site(json!({"demand_per_kw": 5, "energy_periods": [{"price_per_kwh": 0.15, "tiers": tiers}]}));
    (site["load_kw"], site["grid"]) = (mornings(200.0, 100.0).into(), json!({"import_limit_kw": 200}));
    site["solar"] = json!({"capacity_kw": 100, "output_per_kw": mornings(1.0, 0.0)});
    let answer = audited(&site);
    assert_eq!(answer.npv, 0.0);
    assert!(answer.without_battery.bill.months.iter().all(|month| (month.peak_kw - 200.0).abs() < 1e-6));
}

#[test]
fn under_net_metering_a_month_below_its_minimum_earns_no_credit() {
    // The battery brings $280 a day down to $240, so February is topped up by $480.
    let periods =
        json!([{"price_per_kwh": 0.1}, {"price_per_kwh": 0.3, "when": [{"from_hour": 10, "to_hour": 12}]}]);
    let mut site =
        flat_site(json!({"demand_per_kw": 0, "energy_periods": periods, "minimum_per_month": 7200}));
    site["export"] = json!({"credit": "net_metering", "true_up_month": 12});
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (100.into(), 200.into());
    assert_proven(&audited(&site), 10.0 * (365.0 * 40.0 - 480.0) - 30_000.0);
}

#[test]
fn at_a_negative_price_a_battery_charges_and_discharges_by_turns() {
    // It draws 100 kWh in one hour and gives 50 back in the next.
    let mut site =
        flat_site(json!({"energy_per_kwh": 0, "demand_per_kw": 0, "price_series": mornings(-0.1, -0.1)}));
    (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (300.into(), 50.into());
    (site["battery"]["charge_efficiency"], site["battery"]["start_charge"]) = (json!(0.5), 0.into());
    assert_proven(&audited(&site), 43_800.0 * 50.0 * 0.1 - 35_000.0);
}

#[test]
fn years_with_such_tariffs_come_near_a_bound_that_no_rival_passes() {
    // In turn: top-ups with credit, a raised peak with a ratchet, and unequal tiers on exports.
    for seed in [311, 4722, 3275] {
        assert_eq!(super::examine(seed, 0, true).unwrap().loose_share, None, "seed {seed}");
    }
}

#[test]
fn a_bound_does_not_make_up_self_discharge_from_nowhere() {
    // No battery that charges only from the sun can be full again at midnight.
    assert_eq!(super::examine(2291, 0, false).unwrap().kind, "optimal");
}

#[test]
fn a_ratcheted_demand_charge_that_a_cheap_tier_cancels_costs_nothing_and_no_less() {
    super::examine(3266, 0, false).unwrap();
}
