//! What a chance of lasting through an outage costs.

use super::messages::{AloneFinding, LastingFinding};
use super::outages::{chance_floor_text, generator_notes};
use super::{Finding, WAITING, may_add_solar, size_text, titles};
use crate::input::scenario::Scenario;
use crate::present::format::{exact, money, quantity, tidy};
use crate::present::wording::{t, t_in};
use crate::study::Entry;
use crate::study::lasting::Lasting;

/// A chance that misses its target by less than this is rounding.
const CHANCE_ROUNDING: f64 = 1e-6;

pub fn lasting(scenario: &Scenario, entries: &[Entry<Lasting>]) -> Finding {
    let (backup, sum) = (&scenario.backup, |value: f64| money(&scenario.currency, value));
    let hours = entries.first().map_or(0, |entry| entry.piece.hours);
    let own = entries
        .iter()
        .find(|entry| backup.survival_hours > 0 && entry.piece.chance == backup.survival_chance);
    let summary = match own.and_then(|entry| entry.result.as_ref()?.npv_cost) {
        Some(cost) => LastingFinding::Costs {
            chance: backup.survival_chance,
            hours,
            cost,
            currency: scenario.currency.clone(),
        },
        None => LastingFinding::About { hours },
    };
    let label = |target: &Lasting| match target.chance > 0.0 {
        true => format!("{}\u{a0}%", exact(tidy(100.0 * target.chance))),
        false => t_in("requirement", "None").into(),
    };
    let mut finding = Finding::saying(t(titles::LASTING), summary);
    let headings = [
        t("Required"),
        t("NPV given up"),
        t("NPV"),
        t("Chance reached"),
        t("Battery"),
        t("Reserve, kWh"),
        t("Cost to buy"),
    ];
    finding.tabulate(&headings, entries, label, |value| {
        vec![
            value.npv_cost.map_or(WAITING.into(), sum),
            sum(value.npv),
            chance_floor_text(value.chance_reached),
            size_text(value.battery),
            quantity(value.reserve_kwh),
            sum(value.battery.capital_cost),
        ]
    });
    for entry in entries {
        let is_short = |reached: f64| reached < entry.piece.chance - CHANCE_ROUNDING;
        if entry.result.as_ref().is_some_and(|value| is_short(value.chance_reached)) {
            finding.note(LastingFinding::FallsShort { row: label(&entry.piece) });
        }
    }
    finding.note(LastingFinding::Method { share: backup.critical_share, hours });
    finding.note_baselines_of_requirements(scenario);
    generator_notes(scenario).into_iter().for_each(|note| finding.note(note));
    finding.note_quote_set_aside(scenario);
    finding.note_if(may_add_solar(scenario), AloneFinding::SolarIncluded);
    finding
}
