//! How far the answer can be trusted: a real controller, other sizes, other assumptions.

use super::messages::{BaselineNote, ControllerFinding, MapFinding, SensitivityFinding};
use super::{Finding, REFUSED, TextTable, WAITING, may_add_solar, sentences, titles};

use crate::input::scenario::Scenario;
use crate::present::format::{money, quantity};
use crate::present::wording::t;
use crate::simulate::controller::Controlled;
use crate::study::map::{Grid, MapSize};
use crate::study::sensitivity::{Assumption, Trial, ranked};
use crate::study::{Entry, Piece};

/// What stands in for the figures of an entry that has none.
fn placeholder<P: Piece>(entry: &Entry<P>) -> &'static str {
    if entry.is_waiting() { WAITING } else { t(REFUSED) }
}

/// The best case's size under the controller, in the scenario's own year. The recommendation has its own size.
pub fn controller(scenario: &Scenario, controlled: Option<&Controlled>) -> Finding {
    let Some(run) = controlled else {
        return Finding::saying(t(titles::CONTROLLER), ControllerFinding::NoBattery);
    };
    let sum = |value: f64| money(&scenario.currency, value);
    let (currency, saving) = (scenario.currency.clone(), run.yearly_saving);
    let npv = ControllerFinding::Npv { currency: currency.clone(), npv: run.npv, best_npv: run.best_npv };
    // Solar saves much the same under any controller, so a share that counted it would flatter this one.
    let saves = match run.best_yearly_saving > 0.0 && saving > 0.0 {
        _ if may_add_solar(scenario) => ControllerFinding::SavesWithSolar { currency, saving },
        true => ControllerFinding::SavesShare { currency, saving, share: saving / run.best_yearly_saving },
        false => ControllerFinding::Saves { currency, saving },
    };
    let mut finding = Finding::saying(t(titles::CONTROLLER), sentences([Some(saves), Some(npv)]));
    let sheds = run.savings.lost_load.abs().max(run.best_savings.lost_load.abs()) >= 0.5;
    let has_upkeep = run.savings.generator_upkeep.abs().max(run.best_savings.generator_upkeep.abs()) >= 0.5;
    let mut table =
        TextTable::new("", &[t("Best-case size"), t("With foresight"), t("Under the controller")]);
    let (best, own) = (run.best_savings, run.savings);
    for (label, best, own, is_shown) in [
        (t("Saved on demand charges"), best.demand, own.demand, scenario.grid.connected),
        (t("Saved on energy"), best.energy + best.fixed, own.energy + own.fixed, scenario.grid.connected),
        (t("Saved on fuel"), best.fuel, own.fuel, scenario.generators.is_some()),
        (t("Saved on generator upkeep"), best.generator_upkeep, own.generator_upkeep, has_upkeep),
        (t("Saved on lost load"), best.lost_load, own.lost_load, sheds),
        (t("Saved a year"), run.best_yearly_saving, run.yearly_saving, true),
        (t("NPV"), run.best_npv, run.npv, true),
    ] {
        if is_shown {
            table.push(label.into(), Some(vec![sum(best), sum(own)]), false);
        }
    }
    finding.tables.push(table);
    finding.note(ControllerFinding::NotTheVerdict);
    finding.note(ControllerFinding::Method);
    finding.note(BaselineNote::Today);
    finding.note_if(run.has_own_baseline, ControllerFinding::OwnBaseline);
    finding.note_if(run.npv > run.best_npv + 0.5, ControllerFinding::MayComeOutAhead);
    finding
}

pub fn sensitivity(scenario: &Scenario, base_npv: f64, entries: &[Entry<Trial>]) -> Finding {
    let sum = |value: f64| money(&scenario.currency, value);
    let (currency, swing) = (scenario.currency.clone(), scenario.study.sensitivity_swing);
    let summary = match MapSize::quoted(scenario) {
        Some(_) => SensitivityFinding::ForSameBattery { currency, npv: base_npv, swing },
        None => SensitivityFinding::SizedAgain { currency, npv: base_npv, swing },
    };
    let mut finding = Finding::saying(t(titles::SENSITIVITY), summary);
    let mut table = TextTable::new("", &[t("Assumption"), t("Lower"), t("NPV"), t("Higher"), t("NPV")]);
    for pair in ranked(entries, base_npv) {
        let name = assumption_name(pair[0].piece.assumption);
        let mut cells = Vec::new();
        for entry in pair {
            let missing = || [placeholder(entry); 2].map(String::from);
            cells.extend(
                entry
                    .result
                    .as_ref()
                    .map_or_else(missing, |value| [value.setting.to_string(), sum(value.npv)]),
            );
            match (entry.refused.clone(), name.into()) {
                (Some(cause), row) if entry.piece.factor < 1.0 => {
                    finding.note(SensitivityFinding::LowerRefused { row, cause })
                }
                (Some(cause), row) => finding.note(SensitivityFinding::HigherRefused { row, cause }),
                (None, _) => {}
            }
        }
        table.push(name.into(), Some(cells), false);
    }
    finding.tables.push(table);
    finding.note(BaselineNote::SameAssumption);
    finding.note_if(scenario.grid.import_limit_kw.is_some(), SensitivityFinding::ImportLimitRaised);
    finding
}

pub fn map(scenario: &Scenario, grid: &Grid, entries: &[Entry<MapSize>]) -> Finding {
    let sum = |value: f64| money(&scenario.currency, value);
    let MapSize { power_kw, energy_kwh } = grid.best;
    let best = match power_kw > 0.0 || energy_kwh > 0.0 {
        true => MapFinding::Best {
            kw: power_kw,
            kwh: energy_kwh,
            npv: grid.best_npv,
            currency: scenario.currency.clone(),
        },
        false => MapFinding::NoBattery,
    };
    let reading = if may_add_solar(scenario) { MapFinding::SolarIncluded } else { MapFinding::AboveZeroPays };
    let mut finding = Finding::saying(t(titles::MAP), sentences([Some(best), Some(reading)]));
    let powers = grid.powers_kw.iter().map(|&kw| format!("{} kW", quantity(kw)));
    let mut table = TextTable::new("", &[t("Energy").into()].into_iter().chain(powers).collect::<Vec<_>>());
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
    finding.note(BaselineNote::Today);
    let refusals: Vec<_> = entries.iter().filter_map(|entry| entry.refused.as_ref()).collect();
    if let Some(&cause) = refusals.first() {
        finding.note(MapFinding::SomeRefused { count: refusals.len(), cause: cause.clone() });
    }
    finding.tables.push(table);
    finding
}

pub fn assumption_name(assumption: Assumption) -> &'static str {
    match assumption {
        Assumption::BatteryCostPerKwh => t("Battery price per kWh"),
        Assumption::BatteryCostPerKw => t("Battery price per kW"),
        Assumption::BatteryLosses => t("Battery losses"),
        Assumption::DemandCharges => t("Demand charges"),
        Assumption::EnergyPrices => t("Energy prices"),
        Assumption::FuelPrice => t("Fuel price"),
        Assumption::GeneratorUpkeep => t("Generator upkeep and starts"),
        Assumption::LostLoadPrice => t("Price of lost load"),
        Assumption::Load => t("Load"),
        Assumption::LoadGrowth => t("Load growth"),
        Assumption::SolarSize => t("Solar size"),
        Assumption::WindSize => t("Wind size"),
        Assumption::WindSpeed => t("Wind speed"),
        Assumption::DiscountRate => t("Discount rate"),
        Assumption::Years => t("Project life"),
    }
}
