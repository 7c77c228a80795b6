//! Bad tariffs are refused by field and cause.

use serde_json::json;

use super::cases::{YEARS, demand, periods, tariff};
use crate::support::refusal;

#[test]
fn each_fault_names_its_field_and_cause() {
    let during = |rule| json!({"price_per_kwh": 0.1, "when": [rule]});
    let tiers = json!([{"up_to_kw": 9, "price_per_kw": 1}, {"up_to_kw": 5, "price_per_kw": 1}]);
    let urdb = |source| tariff(json!({"energy_per_kwh": null, "demand_per_kw": null, "urdb": source}));
    for (change, expected) in [
        (json!({"tariff": null}), "tariff: is missing"),
        (tariff(json!({"energy_per_kwh": null})), "tariff.energy_per_kwh: is missing"),
        (tariff(json!({"demand_per_kw": null})), "tariff.demand_per_kw: is missing"),
        (tariff(json!({"demand_per_kw": -1})), "tariff.demand_per_kw: must be at least 0"),
        (tariff(json!({"demand_per_kwh": 1})), "unknown field `demand_per_kwh`"),
        (tariff(json!({"urdb": {"file": "rate.json"}})), "tariff.energy_per_kwh: cannot be given together"),
        (urdb(json!({"file": "absent.json"})), "tariff.urdb: cannot read"),
        (urdb(json!({"file": "rate.json", "version": 2})), "tariff.urdb.version: unknown field"),
        (urdb(json!({"fixedmonthlycharge": 30})), "tariff.urdb: the record is incomplete"),
        (
            tariff(json!({"price_series": [0.1, 0.2]})),
            "tariff.price_series: has 2 prices, but 2018 needs 8,760",
        ),
        (tariff(json!({"price_series": [0.1, "x"]})), "tariff.price_series[1]"),
        (tariff(json!({"price_series": vec![1e300; 8760]})), "tariff.price_series: price 1"),
        (tariff(json!({"holidays": [{"month": 2, "day": 30}]})), "tariff.holidays[0].day: is not a day"),
        (tariff(json!({"holidays": [{"month": 2}]})), "tariff.holidays[0]: needs either day"),
        (
            periods(json!([during(json!({"to_hour": 20}))])),
            "no period applies on a Monday in January at 20:00",
        ),
        (
            periods(json!([during(json!({})), during(json!({"months": [5]}))])),
            "energy_periods[1].when: overlaps",
        ),
        (
            periods(json!([during(json!({"months": [0]}))])),
            "energy_periods[0].when[0].months: must be from 1 (January) to 12",
        ),
        (periods(json!([during(json!({"from_hour": 8.25}))])), "when[0].from_hour: must be on the hour"),
        (
            demand(json!({"price_per_kw": 1, "tiers": tiers})),
            "demand_charges[0].tiers[1].up_to_kw: must be above",
        ),
        (demand(json!({"price_per_kw": 1, "ratchet": {"share": 80}})), "write 80 % as 0.8"),
        (json!({"export": {"credit": "net_billing"}}), "export.price_per_kwh: is missing"),
        (
            json!({"export": {"credit": "net_metering", "price_per_kwh": 1}}),
            "export.price_per_kwh: is only for",
        ),
    ] {
        let error = refusal(&YEARS[0].site(&[change]));
        assert!(error.contains(expected), "\"{expected}\" is not in: {error}");
    }
}
