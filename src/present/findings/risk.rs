//! How far the answer can be trusted: a real controller, other sizes, other assumptions.

use super::{Finding, REFUSED, TextTable, WAITING, may_add_solar, titles};
use crate::base::format::share_text;
use crate::base::format::{money, percent, quantity};
use crate::input::scenario::Scenario;
use crate::simulate::controller::Controlled;
use crate::study::map::{Grid, MapSize};
use crate::study::sensitivity::{Assumption, Trial, ranked};
use crate::study::{Entry, Piece};

/// What stands in for the figures of an entry that has none.
fn placeholder<P: Piece>(entry: &Entry<P>) -> &'static str {
    if entry.is_waiting() { WAITING } else { REFUSED }
}

pub fn controller(scenario: &Scenario, controlled: Option<&Controlled>) -> Finding {
    let Some(run) = controlled else {
        return Finding::saying(titles::CONTROLLER, "No battery is bought, so there is none to run.");
    };
    let sum = |value: f64| money(&scenario.currency, value);
    // Solar saves much the same under any controller, so a share that counted it would flatter this one.
    let share = match run.best_yearly_saving > 0.0 && run.yearly_saving > 0.0 {
        _ if may_add_solar(scenario) => ", together with any added solar".into(),
        true => format!(", {} of the best", percent(run.yearly_saving / run.best_yearly_saving, 0)),
        false => String::new(),
    };
    let summary = format!(
        "Run by rules that see only the past, the same battery saves {} a year{share}. Its NPV is {}, against {} with \
         perfect foresight.",
        sum(run.yearly_saving),
        sum(run.npv),
        sum(run.best_npv)
    );
    let sheds = run.savings.lost_load.abs().max(run.best_savings.lost_load.abs()) >= 0.5;
    let mut table = TextTable::new("", &["", "Perfect foresight", "A simple controller"]);
    let (best, own) = (run.best_savings, run.savings);
    for (label, best, own, is_shown) in [
        ("Saved on demand charges", best.demand, own.demand, scenario.grid.connected),
        ("Saved on energy", best.energy + best.fixed, own.energy + own.fixed, scenario.grid.connected),
        ("Saved on fuel", best.fuel, own.fuel, scenario.generators.is_some()),
        ("Saved on lost load", best.lost_load, own.lost_load, sheds),
        ("Saved a year", run.best_yearly_saving, run.yearly_saving, true),
        ("NPV", run.best_npv, run.npv, true),
    ] {
        if is_shown {
            table.push(label.into(), Some(vec![sum(best), sum(own)]), false);
        }
    }
    let mut notes = vec![String::from(
        "The controller sets its peak target from the last week, stores surplus solar, follows the tariff's prices \
         and keeps the reserve. One with a weather forecast should do better.",
    )];
    if run.npv > run.best_npv + 0.5 {
        notes.push(
            "It can come out ahead because, unlike the optimiser, it need not return to a set charge, or where the \
             optimiser's answer is not proven best.".into(),
        );
    }
    Finding { title: titles::CONTROLLER, summary, tables: vec![table], notes }
}

pub fn sensitivity(scenario: &Scenario, base_npv: f64, entries: &[Entry<Trial>]) -> Finding {
    let sum = |value: f64| money(&scenario.currency, value);
    let is_quoted = MapSize::quoted(scenario).is_some();
    let summary = format!(
        "The NPV, now {} at best, when one assumption at a time is {} lower or higher {}.",
        sum(base_npv),
        share_text(scenario.study.sensitivity_swing),
        if is_quoted { "for the same battery" } else { "and the battery is sized again" }
    );
    let mut finding = Finding::saying(titles::SENSITIVITY, summary);
    let mut table = TextTable::new("", &["Assumption", "Lower", "NPV", "Higher", "NPV"]);
    for pair in ranked(entries, base_npv) {
        let name = assumption_name(pair[0].piece.assumption);
        let mut cells = Vec::new();
        for (entry, side) in pair.iter().zip(["lower", "higher"]) {
            let missing = || [placeholder(entry); 2].map(String::from);
            cells.extend(
                entry
                    .result
                    .as_ref()
                    .map_or_else(missing, |value| [value.setting.to_string(), sum(value.npv)]),
            );
            finding.note_refusal(&format!("{name} set {side}"), entry.refused.as_ref());
        }
        table.push(name.into(), Some(cells), false);
    }
    finding.tables.push(table);
    finding
        .note_if(scenario.grid.import_limit_kw.is_some(), "The import limit is raised along with the load.");
    finding
}

pub fn map(scenario: &Scenario, grid: &Grid, entries: &[Entry<MapSize>]) -> Finding {
    let sum = |value: f64| money(&scenario.currency, value);
    let MapSize { power_kw, energy_kwh } = grid.best;
    let best = match power_kw > 0.0 || energy_kwh > 0.0 {
        true => format!(
            "The best size is {} kW, {} kWh, with an NPV of {} at best.",
            quantity(power_kw),
            quantity(energy_kwh),
            sum(grid.best_npv)
        ),
        false => "The best choice is no battery.".into(),
    };
    let summary = best
        + match may_add_solar(scenario) {
            true => {
                " Each NPV includes any added solar, so one above zero does not show that the battery itself pays."
            }
            false => " Any size with an NPV above zero pays for itself.",
        };
    let powers = grid.powers_kw.iter().map(|&kw| format!("{} kW", quantity(kw)));
    let mut table = TextTable::new("", &["Energy".into()].into_iter().chain(powers).collect::<Vec<_>>());
    for (energy, &kwh) in grid.energies_kwh.iter().enumerate().rev() {
        let cell = |power| {
            let entry = &entries[grid.index(power, energy)];
            entry.result.map_or(placeholder(entry).into(), |value| sum(value.npv))
        };
        table.push(
            format!("{} kWh", quantity(kwh)),
            Some((0..grid.powers_kw.len()).map(cell).collect()),
            false,
        );
    }
    let refusals: Vec<_> = entries.iter().filter_map(|entry| entry.refused.as_ref()).collect();
    let note =
        |cause| format!("The scenario rules out {} of these sizes (for one, {cause}).", refusals.len());
    Finding {
        title: titles::MAP,
        summary,
        tables: vec![table],
        notes: refusals.first().map(note).into_iter().collect(),
    }
}

pub fn assumption_name(assumption: Assumption) -> &'static str {
    match assumption {
        Assumption::BatteryCostPerKwh => "Battery price per kWh",
        Assumption::BatteryCostPerKw => "Battery price per kW",
        Assumption::BatteryLosses => "Battery losses",
        Assumption::DemandCharges => "Demand charges",
        Assumption::EnergyPrices => "Energy prices",
        Assumption::FuelPrice => "Fuel price",
        Assumption::LostLoadPrice => "Price of lost load",
        Assumption::Load => "Load",
        Assumption::SolarSize => "Solar size",
        Assumption::DiscountRate => "Discount rate",
        Assumption::Years => "Project life",
    }
}
