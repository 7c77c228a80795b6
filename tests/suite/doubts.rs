//! Warnings about the inputs themselves.

use serde_json::{Value, json};

use crate::support::{meterside, plain_site, recommend, says, size};

fn warnings(site: &Value) -> Vec<String> {
    serde_json::from_value(size(site)["warnings"].take()).unwrap()
}

fn changed(mut site: Value, pointer: &str, value: f64) -> Value {
    *site.pointer_mut(pointer).unwrap() = value.into();
    site
}

/// The plain site with a generator that burns 0.1 gallons a kWh, and one outage.
fn with_generator() -> Value {
    let mut site = plain_site(2017, 60);
    site["generators"] = json!({"count": 1, "rated_kw": 200, "minimum_load": 0, "fuel_curve": {"quadratic": [0, 0.1, 0]}, "fuel_price": 4});
    site["islanding"] = json!([{"outage": {"start": "2017-03-01 02:00", "hours": 2}}]);
    site["lost_load_per_kwh"] = 10.into();
    site
}

#[test]
fn no_example_is_doubted() {
    for name in ["hospital", "school", "village", "arctic"] {
        let mut site: Value = serde_json::from_str(&meterside(&["example", name]).unwrap()).unwrap();
        (site["battery"]["power_kw"], site["battery"]["energy_kwh"]) = (0.into(), 0.into());
        assert!(
            !warnings(&site).iter().any(|warning| warning.contains("is very rare")
                || warning.contains("is priced at") && warning.contains("of fuel")),
            "{name}"
        );
    }
}

#[test]
fn each_price_that_is_far_from_the_usual_is_named() {
    assert_eq!(warnings(&with_generator()), [""; 0]);
    for (pointer, price, start) in [
        ("/tariff/energy_per_kwh", 7.18, "The average price of a kWh from the grid is $7.18, and over $1.50"),
        (
            "/tariff/energy_per_kwh",
            0.000718,
            "The average price of a kWh from the grid is $0.0007, and under $0.005",
        ),
        ("/tariff/demand_per_kw", 700.0, "The highest demand charge for a kW is $700, and over $200"),
        ("/generators/fuel_price", 34.2, "The cost of fuel for a kWh is $3.42, and over $2.50"),
        ("/battery/cost_per_kwh", 0.408, "The price of a kWh of battery is $0.408, and under $20"),
        (
            "/lost_load_per_kwh",
            0.39,
            "Going without power is priced at $0.39 a kWh, which is less than the $0.40 of fuel",
        ),
    ] {
        let found = warnings(&changed(with_generator(), pointer, price));
        assert!(found[0].starts_with(start), "{found:?}");
    }
}

#[test]
fn prices_are_held_to_the_scenarios_own_currency_or_else_to_each_other() {
    let mut site = changed(plain_site(2017, 60), "/tariff/energy_per_kwh", 400.0);
    site["currency"] = "COP".into();
    assert!(
        warnings(&site)[0]
            .starts_with("A kWh of power costs COP\u{a0}400, and a kWh of battery only COP\u{a0}100.")
    );
    site["currency_per_dollar"] = 4000.into();
    assert!(
        warnings(&site)
            .iter()
            .any(|warning| warning.contains("battery is COP\u{a0}100, and under COP\u{a0}80,000"))
    );
    let site = changed(changed(site, "/battery/cost_per_kwh", 400_000.0), "/tariff/demand_per_kw", 40_000.0);
    assert_eq!(warnings(&site), [""; 0]);
}

#[test]
fn a_saved_starting_figure_is_warned_of_only_while_it_stands() {
    let site = serde_json::from_str(include_str!("../fixtures/pesos-and-pins.json")).unwrap();
    for result in [size(&site), recommend(&site)] {
        assert!(says(&result, "warnings", "Still our starting figures, not yours: the price of energy."));
    }
}
