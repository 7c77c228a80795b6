//! Changing a scenario's currency.

use crate::base::error::Result;
use crate::base::files::Files;
use crate::input::published_prices::PublishedPrices;
use crate::input::scenario::Scenario;
use crate::input::scenario::money::{DEFAULT_LOST_LOAD_PER_KWH, DOLLAR, converted};
use crate::input::scenario::starting::Figure;
use crate::input::urdb;

pub struct Currency {
    pub symbol: String,
    /// What a US dollar is in it.
    pub per_dollar: f64,
}

/// `scenario` with every sum in another currency. `was_per_dollar` is what a US dollar is in its present one.
pub fn with_all_converted(scenario: &Scenario, was_per_dollar: f64, currency: &Currency) -> Result<Scenario> {
    let mut changed = scenario.clone();
    // A URDB record is in dollars, so it becomes a tariff of our own.
    changed.tariff = changed.tariff.map(|tariff| urdb::restate(&tariff, &Files::None)).transpose()?;
    changed.keeping_starting_figures(|changed| changed.scale_money(currency.per_dollar / was_per_dollar));
    name(&mut changed, currency);
    if scenario.per_dollar().is_none() {
        // With no rate known, our own figures were left in dollars.
        convert_ours(scenario, &mut changed);
    }
    Ok(changed)
}

/// The same for a user whose own figures are already in that currency: only Meterside's are converted.
pub fn with_ours_converted(scenario: &Scenario, currency: &Currency) -> Scenario {
    let mut changed = scenario.clone();
    name(&mut changed, currency);
    convert_ours(scenario, &mut changed);
    changed
}

fn name(scenario: &mut Scenario, Currency { symbol, per_dollar }: &Currency) {
    scenario.currency.clone_from(symbol);
    scenario.currency_per_dollar = (symbol != DOLLAR || *per_dollar != 1.0).then_some(*per_dollar);
}

/// Gives `after`, which has its new rate, the defaults and starting prices that `before` still had.
fn convert_ours(before: &Scenario, after: &mut Scenario) {
    if before.lost_load_per_kwh == before.in_own_currency(DEFAULT_LOST_LOAD_PER_KWH) {
        after.lost_load_per_kwh = after.in_own_currency(DEFAULT_LOST_LOAD_PER_KWH);
    }
    if before.study.price_sets == before.default_study().price_sets {
        after.study.price_sets = after.default_study().price_sets;
    }
    let rate = after.in_own_currency(1.0) / before.in_own_currency(1.0);
    let unconfirmed = before.unconfirmed();
    let restated = |figure, sum: f64| unconfirmed.contains(&figure).then(|| converted(sum, rate));
    after.keeping_starting_figures(|after| {
        if let Some(set) = PublishedPrices::of(before) {
            set.apply(after);
        }
        if let (Some(old), Some(new)) = (&before.tariff, &mut after.tariff) {
            let energy = old.energy_per_kwh.and_then(|price| restated(Figure::EnergyPrice, price));
            let demand = old.demand_per_kw.and_then(|price| restated(Figure::DemandCharge, price));
            (new.energy_per_kwh, new.demand_per_kw) =
                (energy.or(new.energy_per_kwh), demand.or(new.demand_per_kw));
        }
        for (old, new) in before.generator_groups().iter().zip(after.generator_groups_mut()) {
            let per_litre = old.fuel_price / old.fuel_unit.metric();
            if before
                .starting_figures
                .iter()
                .any(|start| start.figure == Figure::FuelPrice && start.is(per_litre))
            {
                new.fuel_price = converted(old.fuel_price, rate);
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::input::examples::hospital;

    fn pesos() -> Currency {
        Currency { symbol: "COP".into(), per_dollar: 4000.0 }
    }

    /// Each number in `value`, with the name of the field that holds it.
    fn numbers(name: &str, value: &Value) -> Vec<(String, f64)> {
        match value {
            Value::Object(fields) => fields.iter().flat_map(|(name, field)| numbers(name, field)).collect(),
            Value::Array(items) => items.iter().flat_map(|item| numbers(name, item)).collect(),
            _ => value.as_f64().map(|number| (name.into(), number)).into_iter().collect(),
        }
    }

    /// By its name alone, so that a new field that the conversion misses is found.
    fn is_money(name: &str) -> bool {
        let is_rate = name.contains("per_")
            && !["kwh_per_", "co2_", "_per_hour", "fade_", "output_per_kw"]
                .iter()
                .any(|word| name.contains(word));
        is_rate || ["price", "cost", "grant", "budget", "actual_bills"].iter().any(|word| name.contains(word))
    }

    #[test]
    fn every_sum_of_every_saved_scenario_is_converted_and_nothing_else() {
        let mut converted_names = std::collections::BTreeSet::new();
        for text in crate::input::scenario::tests::saved_scenarios() {
            let mut scenario = Scenario::from_json(&text).unwrap();
            scenario.tariff.take_if(|tariff| tariff.urdb.is_some());
            let mut doubled = scenario.clone();
            doubled.scale_money(2.0);
            let listed = |of: Scenario| {
                numbers(
                    "",
                    &serde_json::to_value(Scenario { pins: Vec::new(), currency_per_dollar: None, ..of })
                        .unwrap(),
                )
            };
            for ((name, before), (_, after)) in listed(scenario).into_iter().zip(listed(doubled)) {
                let wanted = if is_money(&name) { 2.0 * before } else { before };
                assert!((after - wanted).abs() <= 1e-9 * wanted.abs(), "{name}: {before} became {after}");
                converted_names.extend((after != before).then_some(name));
            }
        }
        assert!(converted_names.len() > 25, "{converted_names:?}");
    }

    #[test]
    fn converting_there_and_back_gives_what_was_typed() {
        let euros = Currency { symbol: "€".into(), per_dollar: 0.9137 };
        let there = with_all_converted(&hospital(), 1.0, &euros).unwrap();
        assert_eq!((there.lost_load_per_kwh, there.study.price_sets[0].cost_per_kw), (9.137, 96.8522));
        let dollars = Currency { symbol: "$".into(), per_dollar: 1.0 };
        assert_eq!(with_all_converted(&there, 0.9137, &dollars).unwrap(), hospital());
    }

    #[test]
    fn where_the_users_figures_are_already_in_pesos_only_ours_move() {
        let mut site = hospital();
        crate::input::published_prices::ALL[0].apply(&mut site);
        site.mark_as_starting(Figure::DemandCharge);
        site.generator_groups_mut()[0].fuel_price = 14_000.0;
        let site = with_ours_converted(&site, &pesos());
        assert_eq!((site.lost_load_per_kwh, site.generator_groups()[0].fuel_price), (40_000.0, 14_000.0));
        assert_eq!(
            (site.battery.cost_per_kwh, site.study.price_sets[0].cost_per_kw),
            (2_320_000.0, 424_000.0)
        );
        assert_eq!(site.tariff.as_ref().unwrap().demand_per_kw, Some(28_000.0));
        assert_eq!(site.unconfirmed(), [Figure::DemandCharge]);
        assert!(PublishedPrices::of(&site).is_some());
    }

    #[test]
    fn a_file_that_gives_its_rate_has_its_defaults_in_its_own_currency() {
        let mut json = serde_json::to_value(hospital()).unwrap();
        json["currency_per_dollar"] = 4000.into();
        json["study"] = serde_json::json!({ "sensitivity_swing": 0.1 });
        let given = Scenario::from_json(&json.to_string()).unwrap();
        assert_eq!((given.lost_load_per_kwh, given.study.price_sets[0].cost_per_kw), (10.0, 424_000.0));
        json.as_object_mut().unwrap().remove("lost_load_per_kwh");
        assert_eq!(Scenario::from_json(&json.to_string()).unwrap().lost_load_per_kwh, 40_000.0);
    }
}
