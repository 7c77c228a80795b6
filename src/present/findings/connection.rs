//! What to do about a connection that is too small.

use super::messages::ConnectionFinding;
use super::{Finding, may_add_solar, sentences, size_text, titles};
use crate::input::scenario::Scenario;
use crate::present::format::{money, quantity};
use crate::present::wording::t;
use crate::study::Entry;
use crate::study::connection::{Remedy, RemedyValue, best};

/// Less than this is shown as none.
const LEAST_KWH: f64 = 0.5;

pub fn connection(scenario: &Scenario, entries: &[Entry<Remedy>]) -> Finding {
    let (Some(limit_kw), Some(first)) = (scenario.grid.import_limit_kw, entries.first()) else {
        return Finding::saying(t(titles::CONNECTION), ConnectionFinding::NothingToRelieve);
    };
    let today = first.result.as_ref().map(|today| match today.lost_kwh >= LEAST_KWH {
        true => ConnectionFinding::ShedsToday { limit_kw, kwh: today.lost_kwh },
        false => ConnectionFinding::CopesToday { limit_kw },
    });
    let best = best(entries);
    let summary = sentences([
        today,
        Some(best.map_or(ConnectionFinding::Comparing, |(remedy, value)| choice(scenario, remedy, value))),
        best.filter(|(remedy, value)| value.lost_kwh >= LEAST_KWH && *remedy != first.piece)
            .map(|(_, value)| ConnectionFinding::StillSheds { kwh: value.lost_kwh }),
        best.filter(|(_, value)| value.cash_npv < 0.0).map(|(_, value)| ConnectionFinding::ShedLoadPays {
            currency: scenario.currency.clone(),
            loss: -value.cash_npv,
        }),
    ]);
    let label = |remedy: &Remedy| match (remedy.with_battery, remedy.with_upgrade) {
        (false, false) => t("As today").into(),
        (true, false) => t("A battery").into(),
        (false, true) => t("The upgrade").into(),
        (true, true) => t("Both").into(),
    };
    let sum = |value: f64| money(&scenario.currency, value);
    let mut finding = Finding::saying(t(titles::CONNECTION), summary);
    let headings =
        [t("Choice"), t("NPV"), t("NPV in cash"), t("Load shed, kWh a year"), t("Battery"), t("Cost to buy")];
    finding.tabulate(&headings, entries, label, |value| {
        let lost_kwh = if value.lost_kwh >= LEAST_KWH { value.lost_kwh } else { 0.0 };
        vec![
            sum(value.npv),
            sum(value.cash_npv),
            quantity(lost_kwh),
            size_text(value.battery),
            sum(value.capital_cost),
        ]
    });
    let (currency, price) = (scenario.currency.clone(), scenario.lost_load_per_kwh);
    finding.note(match scenario.backup.other_load_per_kwh {
        Some(other) => ConnectionFinding::TwoPrices { currency, price, other },
        None => ConnectionFinding::OnePrice { currency, price },
    });
    finding.note(ConnectionFinding::Foresight);
    finding.note(match scenario.grid.upgrade {
        Some(_) => ConnectionFinding::UpgradePaidOnce,
        None => ConnectionFinding::NoUpgrade,
    });
    finding.note_if(scenario.backup.asks_of_battery(), ConnectionFinding::BackupOnlyWithBattery);
    finding.note_if(may_add_solar(scenario), ConnectionFinding::NothingElseAdded);
    finding
}

fn choice(scenario: &Scenario, remedy: Remedy, value: &RemedyValue) -> ConnectionFinding {
    let (currency, npv, years) = (scenario.currency.clone(), value.npv, scenario.finance.years);
    let (kw, kwh) = (value.battery.power_kw, value.battery.energy_kwh);
    let upgrade_kw =
        scenario.grid.upgrade.filter(|_| remedy.with_upgrade).map(|upgrade| upgrade.import_limit_kw);
    match (remedy.with_battery, upgrade_kw) {
        (false, None) => ConnectionFinding::ChooseNothing,
        (true, None) => ConnectionFinding::ChooseBattery { kw, kwh, currency, npv, years },
        (false, Some(limit_kw)) => ConnectionFinding::ChooseUpgrade { limit_kw, currency, npv, years },
        (true, Some(limit_kw)) => ConnectionFinding::ChooseBoth { limit_kw, kw, kwh, currency, npv, years },
    }
}
