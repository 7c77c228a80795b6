//! How long the critical load lasts in an outage.

use super::messages::OutageFinding;
use super::{Finding, TextTable, may_add_solar, sentences, titles};
use crate::input::scenario::Scenario;
use crate::present::format::{number, percent};
use crate::present::wording::{t, t_in, tr};
use crate::simulate::outages::{Supply, Survival};

/// The lengths of outage in the table of chances, besides the longest.
const USUAL_HOURS: [u32; 6] = [1, 4, 12, 24, 72, 168];
/// Smaller differences do not show in the tables.
const VISIBLE_CHANCE: f64 = 0.001;

/// What a site has to last through an outage with.
pub fn supply_name(supply: Supply, has_generators: bool) -> &'static str {
    match (supply.battery, has_generators && !supply.generators) {
        (true, false) => t("With the battery"),
        (true, true) => t("With the battery, generators failed"),
        (false, false) => t("No battery"),
        (false, true) => t("No battery, generators failed"),
    }
}

pub fn outages(scenario: &Scenario, curves: &[Survival]) -> Finding {
    let horizon = scenario.backup.horizon_hours;
    let powered: Vec<&Survival> = curves.iter().filter(|curve| curve.supply.generators).collect();
    let has_generators = !powered.is_empty();
    let failed = curves.iter().find(|curve| has_generators && !curve.supply.generators);
    let summary = sentences([
        curves.first().map(|curve| outage_summary(scenario, Lasts::of(curve, horizon))),
        has_generators.then_some(match (scenario.grid.connected, scenario.backup.fuel_tank) {
            (true, None) => OutageFinding::IfNoneFailsOrRunsDry,
            _ => OutageFinding::IfNoneFails,
        }),
        powered.first().map(|curve| OutageFinding::WithFailures {
            hours: horizon,
            chance: chance_floor_text(curve.chance_by_hour[horizon as usize]),
        }),
        failed.map(|curve| unpowered_summary(Lasts::of(curve, horizon))),
    ]);
    let mut finding = Finding::saying(t(titles::OUTAGES), summary);
    finding.tables.push(lengths_table(curves, horizon, has_generators));
    finding.tables.extend(has_generators.then(|| chances_table(&powered, horizon)));
    let has_battery = curves.iter().any(|curve| curve.supply.battery);
    finding.note(OutageFinding::EveryStartTried);
    finding.note_if(has_battery, OutageFinding::BatteryStart);
    finding.note_if(has_battery && may_add_solar(scenario), OutageFinding::SolarComesWithBattery);
    generator_notes(scenario).into_iter().for_each(|note| finding.note(note));
    finding.note_if(powered.iter().any(|curve| gains_by_recharging(curve)), OutageFinding::Recharged);
    let starts = powered.iter().map(|curve| curve.chance_starts).min().unwrap_or(usize::MAX);
    let is_spread = scenario.calendar().is_ok_and(|calendar| starts < calendar.steps());
    finding.note_if(is_spread, OutageFinding::SomeStarts { starts });
    finding
}

/// What is assumed of the generators, where there are any.
pub fn generator_notes(scenario: &Scenario) -> Vec<OutageFinding> {
    let Some(generators) = scenario.generators.as_ref().filter(|generators| generators.count() > 0) else {
        return Vec::new();
    };
    let backup = &scenario.backup;
    let tank = match backup.fuel_tank {
        Some(fuel) => OutageFinding::Tank { fuel, unit: generators.fuel_unit().symbol().into() },
        None => OutageFinding::NoTank,
    };
    let rates = OutageFinding::FailureRates {
        available: backup.generator_availability,
        start: backup.generator_failure_to_start,
        hours: backup.generator_mean_hours_to_failure,
    };
    vec![tank, rates]
}

fn lengths_table(curves: &[Survival], horizon: u32, has_generators: bool) -> TextTable {
    let length = |hours: f64| length_text(hours, horizon);
    let all = tr!("Last all {hours} h", hours = horizon);
    let title = if has_generators { t("If no generator fails by chance") } else { "" };
    let mut table =
        TextTable::new(title, &[t("Supply"), t("Shortest, h"), t("Median, h"), &all, t("Worst start")]);
    for curve in curves {
        // Rounded down, so that 100 % means every one.
        let share = (curve.share_by_hour[horizon as usize] * 1000.0 + 1e-9).floor() / 1000.0;
        let worst_start = curve.worst_start.clone().unwrap_or_else(|| t_in("no such figure", "None").into());
        let cells =
            vec![length(curve.shortest_hours), length(curve.median_hours), percent(share, 1), worst_start];
        table.push(supply_name(curve.supply, has_generators).into(), Some(cells), false);
    }
    table
}

fn chances_table(curves: &[&Survival], horizon: u32) -> TextTable {
    let hours: Vec<u32> = USUAL_HOURS.into_iter().filter(|&hours| hours < horizon).chain([horizon]).collect();
    let lengths = hours.iter().map(|hours| format!("{hours} h"));
    let headings: Vec<String> = [t("Chance of lasting").into()].into_iter().chain(lengths).collect();
    let mut table = TextTable::new(t("Counting generator failures"), &headings);
    for curve in curves {
        let cells = hours.iter().map(|&hours| chance_floor_text(curve.chance_by_hour[hours as usize]));
        table.push(supply_name(curve.supply, true).into(), Some(cells.collect()), false);
    }
    table
}

fn gains_by_recharging(curve: &Survival) -> bool {
    let mut hours = curve.chance_by_hour.iter().zip(&curve.share_by_hour);
    curve.supply.battery && hours.any(|(chance, share)| chance - share > VISIBLE_CHANCE)
}

/// Rounded down, so that a small risk does not pass for none.
pub fn chance_floor_text(chance: f64) -> String {
    percent((chance * 10_000.0 + 1e-7).floor() / 10_000.0, 2)
}

/// Rounded down, and as `72+` where the load outlasts the longest outage tried.
fn length_text(hours: f64, horizon: u32) -> String {
    match hours >= f64::from(horizon) {
        true => format!("{horizon}+"),
        false => number((hours * 10.0 + 1e-6).floor() / 10.0, 1),
    }
}

/// How the critical load fares over all the starts of an outage.
enum Lasts {
    Always { hours: u32 },
    Seldom,
    Sometimes { median: String },
    ForAWhile { median: String, shortest: String },
}

impl Lasts {
    fn of(curve: &Survival, horizon: u32) -> Self {
        /// Anything shorter is shown as zero.
        const AT_ONCE_HOURS: f64 = 0.1;
        let median = length_text(curve.median_hours, horizon);
        match curve.shortest_hours {
            shortest if shortest >= f64::from(horizon) => Self::Always { hours: horizon },
            _ if curve.median_hours < AT_ONCE_HOURS => Self::Seldom,
            shortest if shortest < AT_ONCE_HOURS => Self::Sometimes { median },
            shortest => Self::ForAWhile { median, shortest: length_text(shortest, horizon) },
        }
    }
}

fn outage_summary(scenario: &Scenario, lasts: Lasts) -> OutageFinding {
    let share = scenario.backup.critical_share;
    match (scenario.grid.connected, scenario.backup.fuel_tank) {
        (true, _) => match lasts {
            Lasts::Always { hours } => OutageFinding::GridAlways { share, hours },
            Lasts::Seldom => OutageFinding::GridSeldom { share },
            Lasts::Sometimes { median } => OutageFinding::GridSometimes { share, median },
            Lasts::ForAWhile { median, shortest } => OutageFinding::GridForAWhile { share, median, shortest },
        },
        (false, Some(_)) => match lasts {
            Lasts::Always { hours } => OutageFinding::TankAlways { share, hours },
            Lasts::Seldom => OutageFinding::TankSeldom { share },
            Lasts::Sometimes { median } => OutageFinding::TankSometimes { share, median },
            Lasts::ForAWhile { median, shortest } => OutageFinding::TankForAWhile { share, median, shortest },
        },
        (false, None) => match lasts {
            Lasts::Always { hours } => OutageFinding::OffGridAlways { share, hours },
            Lasts::Seldom => OutageFinding::OffGridSeldom { share },
            Lasts::Sometimes { median } => OutageFinding::OffGridSometimes { share, median },
            Lasts::ForAWhile { median, shortest } => {
                OutageFinding::OffGridForAWhile { share, median, shortest }
            }
        },
    }
}

fn unpowered_summary(lasts: Lasts) -> OutageFinding {
    match lasts {
        Lasts::Always { hours } => OutageFinding::UnpoweredAlways { hours },
        Lasts::Seldom => OutageFinding::UnpoweredSeldom,
        Lasts::Sometimes { median } => OutageFinding::UnpoweredSometimes { median },
        Lasts::ForAWhile { median, shortest } => OutageFinding::UnpoweredForAWhile { median, shortest },
    }
}
