//! Finance terms and sizing limits against cases worked out on paper. Expected values are power, capacity
//! and NPV.

use serde_json::{Value, json};

use crate::support::assert_near;
use crate::tariffs::cases::{YEARS, floor_of_110_kw, no_demand_charge, periods};

/// 1 + 1.05 + ... + 1.05^9.
const TEN_YEARS_RISING_5_PERCENT: f64 = 12.577_892_535_5;
const NOTHING: [f64; 3] = [0.0; 3];

/// On its own, the site buys 40 kW and 80 kWh for $12,000, and saves $4,800 a year for ten years.
#[track_caller]
fn assert_best(battery: Value, finance: Value, expected: [f64; 3]) {
    let changes = [floor_of_110_kw(), json!({"battery": battery, "finance": finance})];
    for year in YEARS {
        year.assert_best(&changes, expected);
    }
}

#[test]
fn savings_are_discounted_and_escalated() {
    assert_best(json!({}), json!({"discount_rate": 0.1}), [40.0, 80.0, 4800.0 * 6.144_567_105_7 - 12_000.0]);
    let npv = 4800.0 * TEN_YEARS_RISING_5_PERCENT - 12_000.0;
    assert_best(
        json!({}),
        json!({"electricity_escalation": 0.05, "fuel_escalation": 0.2}),
        [40.0, 80.0, npv],
    );
}

#[test]
fn upkeep_fade_and_replacement_are_paid() {
    assert_best(
        json!({"om_per_kw_year": 5, "om_per_kwh_year": 2}),
        json!({}),
        [40.0, 80.0, 36_000.0 - 3600.0],
    );
    assert_best(json!({"om_per_kw_year": 91}), json!({}), NOTHING);
    assert_best(json!({"fade_per_year": 0.02}), json!({}), [40.0, 80.0, 36_000.0 - 1600.0]);
    let replacement = json!({"replacement": {"year": 5, "cost_per_kw": 50, "cost_per_kwh": 25}});
    assert_best(replacement, json!({}), [40.0, 80.0, 36_000.0 - 4000.0]);
}

#[test]
fn wear_is_paid_on_each_kwh_delivered_but_is_not_on_the_bill() {
    for year in YEARS {
        let wear = |price: f64| [floor_of_110_kw(), json!({"battery": {"wear_cost_per_kwh": price}})];
        let answer = year.assert_best(&wear(0.01), [40.0, 80.0, 36_000.0 - 10.0 * 80.0 * year.days * 0.01]);
        assert_near(&answer["with_battery"]["total_cost"], 250.0 * year.days + 13_200.0, 0.05);
        year.assert_best(&wear(0.13), NOTHING);
    }
}

#[test]
fn a_fixed_installation_cost_is_weighed_against_building_nothing() {
    assert_best(json!({"installation_cost": 35_000}), json!({}), [40.0, 80.0, 1000.0]);
    assert_best(json!({"installation_cost": 37_000}), json!({}), NOTHING);
}

#[test]
fn incentives_can_make_a_dear_battery_pay() {
    // A kW shaved now costs $1,500 and still saves $1,200.
    let dear = || json!({"cost_per_kw": 500, "cost_per_kwh": 500});
    assert_best(dear(), json!({}), NOTHING);
    assert_best(dear(), json!({"tax_credit": 0.3}), [40.0, 80.0, 40.0 * (1200.0 - 1050.0)]);
    // It is worth buying just what the grant covers.
    assert_best(dear(), json!({"grant": 15_000}), [10.0, 20.0, 12_000.0]);
    assert_best(json!({}), json!({"grant": 5000}), [40.0, 80.0, 41_000.0]);
    let quote = json!({"power_kw": 40, "energy_kwh": 80});
    assert_best(quote, json!({"grant": 1e6, "tax_credit": 0.3}), [40.0, 80.0, 48_000.0]);
}

#[test]
fn the_budget_covers_installation_too() {
    assert_best(json!({}), json!({"budget": 6000}), [20.0, 40.0, 18_000.0]);
    assert_best(json!({"installation_cost": 3000}), json!({"budget": 6000}), [10.0, 20.0, 6000.0]);
    assert_best(json!({"installation_cost": 7000}), json!({"budget": 6000}), NOTHING);
}

#[test]
fn size_and_duration_keep_to_their_bounds() {
    for (bound, expected) in [
        (json!({"max_power_kw": 25}), [25.0, 50.0, 22_500.0]),
        (json!({"max_energy_kwh": 30}), [15.0, 30.0, 13_500.0]),
        (json!({"min_power_kw": 60}), [60.0, 80.0, 34_000.0]),
        (json!({"min_energy_kwh": 100}), [40.0, 100.0, 34_000.0]),
        (json!({"min_duration_hours": 4}), [40.0, 160.0, 28_000.0]),
        (json!({"max_duration_hours": 1}), [80.0, 80.0, 32_000.0]),
    ] {
        assert_best(bound, json!({}), expected);
    }
}

#[test]
fn fuel_escalates_on_its_own_at_a_site_with_no_tariff() {
    let off_grid = json!({
        "grid": {"connected": false}, "tariff": null,
        "generators": {"count": 1, "rated_kw": 200, "minimum_load": 0, "fuel_curve": {"quadratic": [0, 0.1, 0]},
                       "fuel_price": 2, "online_when_islanded": {"min": 1, "max": 1}},
        "finance": {"fuel_escalation": 0.05, "electricity_escalation": 0.2},
    });
    for year in YEARS {
        // 200 kWh of spare solar a day displace fuel worth $0.20 a kWh.
        let npv = 40.0 * year.days * TEN_YEARS_RISING_5_PERCENT - 30_000.0;
        let answer = year.assert_best(&[year.solar(200.0), off_grid.clone()], [100.0, 200.0, npv]);
        assert_near(&answer["finance"]["savings"]["fuel"], 40.0 * year.days, 0.5);
        assert_eq!(answer["with_battery"]["bill"]["months"][0]["lines"], json!([]));
    }
}

#[test]
fn lost_load_does_not_escalate() {
    let outages = json!({
        "islanding": [{"months": (1..=12).collect::<Vec<_>>(), "from_hour": 12, "to_hour": 14,
                       "weekdays": ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]}],
        "lost_load_per_kwh": 1, "finance": {"electricity_escalation": 0.05},
    });
    for year in YEARS {
        // The 300 kWh saved each day have to be bought.
        let npv = 300.0 * year.days * (10.0 - 0.1 * TEN_YEARS_RISING_5_PERCENT) - 45_000.0;
        year.assert_best(&[no_demand_charge(), outages.clone()], [150.0, 300.0, npv]);
    }
}

#[test]
fn only_a_yearly_reset_carries_energy_between_seasons() {
    let seasons = periods(
        json!([{"price_per_kwh": 0.1, "when": [{"months": [1, 2, 3, 4, 5, 6]}]}, {"price_per_kwh": 0.3}]),
    );
    let changes = |reset: &str| {
        let battery = json!({"cost_per_kwh": 1, "max_energy_kwh": 1000, "start_charge": 0, "reset": reset});
        [no_demand_charge(), seasons.clone(), json!({"battery": battery})]
    };
    for year in YEARS {
        year.assert_best(&changes("monthly"), NOTHING);
        let power_kw = 1000.0 / (24.0 * (year.days - 184.0));
        year.assert_best(&changes("yearly"), [power_kw, 1000.0, 2000.0 - 1000.0 - 100.0 * power_kw]);
    }
}

#[test]
fn added_solar_is_sized_with_the_battery() {
    for year in YEARS {
        // A kW of solar gives 2 kWh a day. Beyond 100 kW in all, it needs $300 of battery to be of use.
        let worth = 10.0 * 0.2 * year.days;
        for (expansion, added_kw, expected) in [
            (json!({"cost_per_kw": 500}), 80.0, [0.0, 0.0, 80.0 * (worth - 500.0)]),
            (json!({"cost_per_kw": 500, "om_per_kw_year": 25}), 0.0, NOTHING),
            (
                json!({"cost_per_kw": 300, "max_kw": 130}),
                130.0,
                [50.0, 100.0, 130.0 * (worth - 300.0) - 15_000.0],
            ),
        ] {
            let changes = [no_demand_charge(), year.solar(20.0), json!({"solar": {"expansion": expansion}})];
            assert_near(&year.assert_best(&changes, expected)["added_solar"]["capacity_kw"], added_kw, 0.01);
        }
    }
}

#[test]
fn the_cash_flow_puts_each_sum_in_its_year() {
    let terms = json!({
        "battery": {"om_per_kw_year": 20, "replacement": {"year": 3, "cost_per_kwh": 10}},
        "finance": {"years": 4, "discount_rate": 0.25, "grant": 4000, "tax_credit": 0.25},
    });
    for year in YEARS {
        // Discounted, the years bring -8,000, 5,600, 2,560, 1,638.40 and 1,638.40.
        let quote = json!({"battery": {"power_kw": 40, "energy_kwh": 80}});
        let answer = year.assert_best(&[floor_of_110_kw(), terms.clone(), quote], [40.0, 80.0, 3436.8]);
        let finance = &answer["finance"];
        for (year, net) in [-8000.0, 7000.0, 4000.0, 3200.0, 4000.0].into_iter().enumerate() {
            assert_near(&finance["cash_flow"][year]["net"], net, 1.0);
        }
        assert_near(&finance["simple_payback_years"], 1.25, 1e-3);
        assert_near(&finance["discounted_payback_years"], 1.0 + 2400.0 / 2560.0, 1e-3);
        // A dollar more on each of 80 kWh costs $64 after the tax credit.
        assert_near(&finance["break_even_cost_per_kwh"], 100.0 + 3436.8 / 64.0, 0.01);

        // Unaided, each kW loses $14.08, so the best size is the one that just uses up the grant.
        let kw = 4000.0 / (0.75 * 300.0);
        year.assert_best(&[floor_of_110_kw(), terms.clone()], [kw, 2.0 * kw, 4000.0 - 14.08 * kw]);
    }
}
