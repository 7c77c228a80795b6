//! The levers, and where they stand, in words.

use crate::input::scenario::Scenario;
use crate::present::format::{exact, number, percent, price, quantity, tidy};
use crate::present::wording::{t, tr};
use crate::web::state::what_if::{Lever, UNSCALED, WhatIf, has_one_demand_price};

pub fn label(lever: Lever) -> &'static str {
    match lever {
        Lever::BatteryPrice => t("Battery price"),
        Lever::FuelPrice => t("Fuel price"),
        Lever::DemandCharge => t("Demand charge"),
        Lever::SolarSize => t("Solar size"),
        Lever::WindSize => t("Wind size"),
        Lever::DiscountRate => t("Discount rate"),
    }
}

/// The figures that `lever` moves, as they are in `scenario`.
pub fn figures(lever: Lever, scenario: &Scenario) -> Option<String> {
    let sum = |value: f64| price(&scenario.currency, value);
    let kw = |kw: f64| format!("{}\u{a0}kW", quantity(kw));
    Some(match lever {
        Lever::BatteryPrice => {
            format!("{}/kWh + {}/kW", sum(scenario.battery.cost_per_kwh), sum(scenario.battery.cost_per_kw))
        }
        Lever::FuelPrice => {
            let owned = scenario.generator_groups().iter().filter(|group| group.count > 0);
            let mut prices: Vec<_> = owned
                .map(|group| format!("{}/{}", sum(group.fuel_price), group.fuel_unit.symbol()))
                .collect();
            prices.dedup();
            prices.join(", ")
        }
        Lever::DemandCharge => {
            let tariff = scenario.tariff.as_ref()?;
            let scale = tariff.demand_scale.unwrap_or(1.0);
            match tariff.demand_per_kw.filter(|_| has_one_demand_price(tariff)) {
                Some(per_kw) => format!("{}/kW", sum(scale * per_kw)),
                None => tr!("{share} of the tariff's", share = percent(scale, 0)),
            }
        }
        Lever::SolarSize => kw(scenario.solar.as_ref()?.capacity_kw),
        Lever::WindSize => kw(scenario.wind.as_ref()?.capacity_kw),
        Lever::DiscountRate => format!("{}\u{a0}%", exact(tidy(100.0 * scenario.finance.discount_rate))),
    })
}

/// Why `lever` cannot move.
pub fn absence(lever: Lever) -> &'static str {
    match lever {
        Lever::BatteryPrice => t("Zero: set it under Inputs"),
        Lever::SolarSize | Lever::WindSize => t("None: add it under Inputs"),
        _ => t("None at this site"),
    }
}

/// `+50 %`, or for a rate `8 %`.
pub fn change(lever: Lever, position: f64) -> String {
    match position - UNSCALED {
        _ if lever.is_rate() => format!("{}\u{a0}%", exact(position)),
        change => {
            format!("{}{}\u{a0}%", if change > 0.0 { '+' } else { '\u{2212}' }, number(change.abs(), 0))
        }
    }
}

/// All that is asked: `Fuel price +100 %; Discount rate 8 %`.
pub fn summary(what_if: &WhatIf) -> String {
    let moves =
        what_if.moved().map(|(lever, position)| format!("{} {}", label(lever), change(lever, position)));
    moves.chain(what_if.kept.map(|_| t("the same battery").into())).collect::<Vec<_>>().join("; ")
}

/// The warning that goes with any result of a what-if; `None` while none is asked.
pub fn caution(what_if: &WhatIf) -> Option<String> {
    what_if
        .is_asked()
        .then(|| tr!("This is a what-if, not the site's own figures: {changes}.", changes = summary(what_if)))
}
