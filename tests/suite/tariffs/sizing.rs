//! The best battery under each kind of tariff. Expected values are power, capacity and NPV.

use serde_json::{Value, json};

use super::cases::{YEARS, demand, floor_of_110_kw, no_demand_charge, periods, tariff};
use crate::support::run_on;

fn midday_peak() -> Value {
    periods(
        json!([{"price_per_kwh": 0.1}, {"price_per_kwh": 0.3, "when": [{"from_hour": 12, "to_hour": 14}]}]),
    )
}

#[test]
fn shaving_stops_at_the_minimum_billed_demand() {
    for year in YEARS {
        year.assert_best(&[floor_of_110_kw()], [40.0, 80.0, 36_000.0]);
    }
}

#[test]
fn shaving_july_pays_only_while_it_lowers_the_ratchet() {
    for year in YEARS {
        // Down to 110 / 0.8 = 137.5 kW, a kW saves $100 in July and 11 x $80 in other months.
        let charge = demand(json!({"price_per_kw": 10, "ratchet": {"share": 0.8}}));
        year.assert_best(
            &[year.july_peak(150.0, 100.0), floor_of_110_kw(), charge],
            [12.5, 25.0, 12.5 * 680.0],
        );
    }
}

#[test]
fn shaving_stops_at_a_minimum_charge() {
    for year in YEARS {
        for minimum in [json!({"minimum_per_month": 1300}), json!({"minimum_per_year": 15_600})] {
            year.assert_best(
                &[tariff(json!({"energy_per_kwh": 0})), tariff(minimum)],
                [20.0, 40.0, 18_000.0],
            );
        }
    }
}

#[test]
fn shaving_stops_at_a_cheap_demand_tier() {
    for year in YEARS {
        let rising = demand(json!({"price_per_kw": 10, "tiers": [{"up_to_kw": 125, "price_per_kw": 1}]}));
        year.assert_best(&[rising], [25.0, 50.0, 22_500.0]);
    }
}

#[test]
fn shaving_goes_through_a_cheap_top_tier_to_reach_a_dear_one() {
    for year in YEARS {
        let falling = demand(json!({"price_per_kw": 1, "tiers": [{"up_to_kw": 130, "price_per_kw": 10}]}));
        year.assert_best(&[floor_of_110_kw(), falling], [40.0, 80.0, 120.0 * (20.0 + 200.0) - 12_000.0]);
    }
}

#[test]
fn a_tier_in_kwh_per_kw_acts_as_a_demand_charge() {
    let tiers = json!([{"up_to": 200, "unit": "kwh_per_kw", "price_per_kwh": 0.15}]);
    for year in YEARS {
        let rates = periods(json!([{"price_per_kwh": 0.1, "tiers": tiers}]));
        year.assert_best(&[no_demand_charge(), floor_of_110_kw(), rates], [40.0, 80.0, 36_000.0]);
    }
}

#[test]
fn spare_solar_is_stored_while_it_displaces_a_dear_tier() {
    for year in YEARS {
        // 200 kWh a day are spare and 2,300 are bought. Storing 1 kWh a day takes $150 of battery.
        for (up_to, first, beyond, stored_kwh) in [(2200, 0.01, 0.2, 100.0), (1000, 0.3, 0.1, 200.0)] {
            let tiers = json!([{"up_to": up_to, "unit": "kwh_per_day", "price_per_kwh": first}]);
            let changes = [
                year.solar(200.0),
                no_demand_charge(),
                periods(json!([{"price_per_kwh": beyond, "tiers": tiers}])),
            ];
            let npv = stored_kwh * (10.0 * beyond * year.days - 150.0);
            year.assert_best(&changes, [stored_kwh / 2.0, stored_kwh, npv]);
        }
    }
}

#[test]
fn spare_solar_is_stored_unless_exports_pay_nearly_as_much() {
    for year in YEARS {
        for (export, stored_kwh, gain_per_kwh) in [
            (Value::Null, 200.0, 0.1),
            (json!({"credit": "net_billing", "price_per_kwh": 0.04}), 200.0, 0.06),
            (json!({"credit": "net_billing", "price_per_kwh": 0.08}), 0.0, 0.0),
            (json!({"credit": "net_billing", "price_per_kwh": 0.08, "limit_kw": 30}), 140.0, 0.1),
            (json!({"credit": "net_metering"}), 0.0, 0.0),
        ] {
            let changes = [year.solar(200.0), no_demand_charge(), json!({"export": export})];
            let npv = stored_kwh * (10.0 * gain_per_kwh * year.days - 150.0);
            year.assert_best(&changes, [stored_kwh / 2.0, stored_kwh, npv]);
        }
    }
}

#[test]
fn a_peak_price_is_avoided_and_sold_into_if_the_battery_may_export() {
    for year in YEARS {
        for (from_battery, kw) in [(false, 150.0), (true, 200.0)] {
            let export =
                json!({"export": {"credit": "net_metering", "limit_kw": 50, "from_battery": from_battery}});
            let npv = kw * (10.0 * 2.0 * 0.2 * year.days - 300.0);
            year.assert_best(&[no_demand_charge(), midday_peak(), export], [kw, 2.0 * kw, npv]);
        }
    }
}

#[test]
fn a_negative_price_pays_the_battery_to_charge() {
    for year in YEARS {
        let changes = [
            no_demand_charge(),
            tariff(json!({"price_series": year.daily(0.0, 2.0, -0.2, 0.0)})),
            json!({"battery": {"max_power_kw": 50, "start_charge": 0}}),
        ];
        year.assert_best(&changes, [50.0, 100.0, 50.0 * (10.0 * 2.0 * 0.2 * year.days - 300.0)]);
    }
}

#[test]
fn a_negative_price_never_has_the_battery_charge_and_discharge_at_once() {
    for year in YEARS {
        let site = year.site(&[
            no_demand_charge(),
            tariff(json!({"price_series": year.daily(0.0, 6.0, -0.6, 0.0)})),
            json!({"battery": {"power_kw": 20, "energy_kwh": 16, "start_charge": 0,
                               "charge_efficiency": 0.8, "discharge_efficiency": 0.8}}),
        ]);
        let file = tempfile::NamedTempFile::new().unwrap();
        let output = run_on("size", &site, &["--json", "--schedule", file.path().to_str().unwrap()]).unwrap();
        // One plain cycle a day is paid for 20 kWh and displaces 12.8.
        let saving =
            serde_json::from_str::<Value>(&output).unwrap()["finance"]["yearly_saving"].as_f64().unwrap();
        assert!(saving >= (20.0 * 0.5 + 12.8 * 0.1) * year.days - 0.01, "{saving}");

        let mut reader = csv::Reader::from_path(file.path()).unwrap();
        let header = reader.headers().unwrap().clone();
        let columns =
            ["battery_kw", "stored_kwh"].map(|name| header.iter().position(|other| other == name).unwrap());
        let read = |row: csv::StringRecord| columns.map(|column| row[column].parse::<f64>().unwrap());
        let rows: Vec<[f64; 2]> = reader.records().map(|row| read(row.unwrap())).collect();
        for pair in rows.windows(2) {
            let ([kw, before], [_, after]) = (pair[0], pair[1]);
            let drawn_kwh = if kw > 0.0 { kw / 0.8 } else { kw * 0.8 } * year.step_minutes as f64 / 60.0;
            assert!((before - drawn_kwh - after).abs() < 0.003, "{pair:?}");
        }
    }
}
