//! Trips and outages.

use super::{Finding, TextTable, WAITING, may_add_solar, size_text, titles};
use crate::base::format::share_text;
use crate::base::format::{money, number, percent, quantity};
use crate::input::scenario::Scenario;
use crate::input::scenario::backup::{TripCover, TripSteps};
use crate::model::backup::Shortfall;
use crate::simulate::outages::{Supply, Survival};
use crate::study::Entry;
use crate::study::alone::HoursAlone;
use crate::study::stop_one::Practice;

fn hours_of(scenario: &Scenario, steps: usize) -> String {
    quantity(steps as f64 * f64::from(scenario.step_minutes) / 60.0)
}

fn counted_steps(scenario: &Scenario) -> &'static str {
    match scenario.backup.trip_steps {
        TripSteps::Year => "The whole year is counted, since the grid could fail at any time.",
        TripSteps::Islanded => "Only islanded hours are counted.",
    }
}

/// The shortfall is worked out for the most generators, and the schedule may run fewer.
fn fewer_may_run(scenario: &Scenario) -> String {
    let online = scenario.generators.as_ref().map(|generators| generators.online_when_islanded);
    match online.filter(|online| online.min < online.max) {
        None => String::new(),
        Some(_) if scenario.backup.trip_cover != TripCover::None => {
            " The schedule runs fewer only where the battery's cover allows.".into()
        }
        Some(online) => format!(
            " But the schedule may run as few as {}, and a trip then leaves more uncarried: ask for trip cover to \
             guard against that.",
            online.min
        ),
    }
}

pub fn trip(scenario: &Scenario, shortfall: Option<&Shortfall>) -> Finding {
    let Some(shortfall) = shortfall else {
        return Finding::saying(titles::TRIP, "No generator runs, so none can be lost.");
    };
    if shortfall.steps_counted == 0 {
        let summary = "Only islanded hours are counted and there are none, so no trip is tried.";
        return Finding::saying(titles::TRIP, summary);
    }
    let (event, left) = match shortfall.generators_online {
        1 => ("If the one running generator trips".into(), "solar"),
        2 => ("If one of 2 running generators trips".into(), "solar and the other"),
        online => (format!("If one of {online} running generators trips"), "solar and the others"),
    };
    let (notes, caveat) = (vec![counted_steps(scenario).into()], fewer_may_run(scenario));
    let Some(worst_time) = &shortfall.worst_time else {
        let summary = format!("{event}, {left} can still carry the load.{caveat}");
        return Finding { notes, ..Finding::saying(titles::TRIP, summary) };
    };
    let summary = format!(
        "{event}, {left} cannot carry the load for {} hours of the year. At worst, on {worst_time}, {} kW is missing: \
         {} kWh for the {} minutes it takes to start another.{caveat}",
        hours_of(scenario, shortfall.steps_short),
        quantity(shortfall.worst_kw),
        quantity(shortfall.reserve_kwh),
        quantity(scenario.backup.start_up_minutes)
    );
    let mut table = TextTable::new("", &["To cover", "Power, kW", "Reserve, kWh", "Hours exposed"]);
    let partial = format!("{} of those hours", share_text(scenario.backup.cover_share));
    for (label, kw, kwh, exposed) in [
        ("All of those hours".into(), shortfall.worst_kw, shortfall.reserve_kwh, 0),
        (partial, shortfall.partial_kw, shortfall.partial_reserve_kwh, shortfall.partial_steps_exposed),
    ] {
        table.push(label, Some(vec![quantity(kw), quantity(kwh), hours_of(scenario, exposed)]), false);
    }
    let mut finding = Finding { title: titles::TRIP, summary, tables: vec![table], notes };
    finding.notes.push(
        "The reserve is what must be delivered; a battery stores a little more, for its losses.".into(),
    );
    finding.note_if(
        shortfall.generators_on_standby == 0,
        "No generator is on standby: the tripped one itself would have to restart.",
    );
    finding.note_if(may_add_solar(scenario), "Only today's solar is counted, and none that is added.");
    finding
}

pub fn stop_one(scenario: &Scenario, entries: &[Entry<Practice>]) -> Finding {
    let (Some(generators), Some(first)) = (&scenario.generators, entries.first()) else {
        return Finding::saying(
            titles::STOP_ONE,
            "This needs a site that can run two or more generators while islanded.",
        );
    };
    let (today, unit) = (first.piece.generators_online_today, generators.fuel_unit.symbol());
    let sum = |value: f64| money(&scenario.currency, value);
    let covered = entries.iter().find(|entry| entry.piece.trip_cover == TripCover::Full);
    let summary = match covered.and_then(|entry| entry.result.as_ref()) {
        None => format!("Running {} generators and a battery, against {today} and no battery.", today - 1),
        Some(value) => format!(
            "Running {} instead of {today}, {}, {} {} over {} years, at best. Each year it saves {} {unit} of fuel and \
             {} generator run hours.",
            today - 1,
            match value.battery.power_kw > 0.0 {
                true => format!("with a {} battery that covers any trip", size_text(value.battery)),
                false => "which needs no battery to cover a trip".into(),
            },
            if value.npv < 0.0 { "loses" } else { "is worth" },
            sum(value.npv.abs()),
            scenario.finance.years,
            quantity(value.fuel_saved),
            quantity(value.run_hours_saved)
        ),
    };
    let label = |practice: &Practice| {
        let battery = match (practice.with_battery, practice.trip_cover) {
            (false, _) => "no battery".into(),
            (true, TripCover::None) => "battery sized for savings".into(),
            (true, TripCover::Partial) => {
                format!("battery covers {}", share_text(scenario.backup.cover_share))
            }
            (true, TripCover::Full) => "battery covers any trip".into(),
        };
        format!("{} running, {battery}", practice.generators_online)
    };
    let fuel = format!("Fuel saved, {unit}");
    let headings = [
        "Practice",
        "NPV",
        "Hours exposed",
        "Battery",
        "Cost to buy",
        "Saved a year",
        &fuel,
        "Run hours saved",
    ];
    let mut finding = Finding::saying(titles::STOP_ONE, summary);
    if let Some(bare) =
        entries.last().and_then(|entry| entry.result.as_ref()).filter(|bare| bare.steps_exposed > 0)
    {
        finding.summary += &format!(
            " Stopping one with no battery has an NPV of {}, but leaves {} hours a year exposed to a trip.",
            sum(bare.npv),
            hours_of(scenario, bare.steps_exposed)
        );
    }
    finding.tabulate(&headings, entries, label, |value| {
        vec![
            sum(value.npv),
            hours_of(scenario, value.steps_exposed),
            size_text(value.battery),
            sum(value.battery.capital_cost),
            sum(value.yearly_saving),
            quantity(value.fuel_saved),
            quantity(value.run_hours_saved),
        ]
    });
    finding.notes.push(format!(
        "Every row is against {today} running while islanded and no battery. An hour is exposed if a trip in it would \
         drop load; that risk is not priced. {}",
        counted_steps(scenario)
    ));
    if generators.online_when_islanded.min < generators.online_when_islanded.max {
        let caveat = format!(
            "Your inputs already let generators stop, so this holds only if {today} in fact always run. "
        );
        finding.summary.insert_str(0, &caveat);
    } else if generators.online_when_islanded.max < today {
        finding.notes.push(format!(
            "Your inputs run {}, so this is a saving only if {today} in fact run today.",
            generators.online_when_islanded.max
        ));
    }
    finding.note_quote_set_aside(scenario);
    finding.note_if(may_add_solar(scenario), "No solar is added here.");
    for entry in entries {
        if let Some(value) = entry.result.as_ref().filter(|value| value.lost_kwh >= 0.5) {
            let (practice, kwh) = (label(&entry.piece), quantity(value.lost_kwh));
            finding.notes.push(format!(
                "With {practice}, {kwh} kWh a year is shed even with no trip; that is priced."
            ));
        }
    }
    finding
}

/// What a site has to last through an outage with.
pub fn supply_name(supply: Supply, has_generators: bool) -> &'static str {
    match (supply.battery, has_generators && !supply.generators) {
        (true, false) => "With the battery",
        (true, true) => "With the battery, generators failed",
        (false, false) => "No battery",
        (false, true) => "No battery, generators failed",
    }
}

pub fn outages(scenario: &Scenario, curves: &[Survival]) -> Finding {
    let backup = &scenario.backup;
    let has_generators = curves.iter().any(|curve| curve.supply.generators);
    let horizon = backup.horizon_hours;
    let length = |hours: f64| match hours >= f64::from(horizon) {
        true => format!("{horizon}+"),
        false => number((hours * 10.0 + 1e-6).floor() / 10.0, 1),
    };
    let all = format!("Last all {horizon} h");
    let mut table = TextTable::new("", &["Supply", "Shortest, h", "Median, h", &all, "Worst start"]);
    for curve in curves {
        // Rounded down, so that 100 % means every one.
        let share = (curve.share_by_hour[horizon as usize] * 1000.0 + 1e-9).floor() / 1000.0;
        let worst_start = curve.worst_start.clone().unwrap_or_else(|| "None".into());
        let cells =
            vec![length(curve.shortest_hours), length(curve.median_hours), percent(share, 1), worst_start];
        table.push(supply_name(curve.supply, has_generators).into(), Some(cells), false);
    }
    let lasts = |curve: &Survival| match (curve.shortest_hours, curve.median_hours) {
        (shortest, _) if shortest >= f64::from(horizon) => format!("always lasts the {horizon} hours tried"),
        (_, median) if median < 0.1 => "is usually lost at once".into(),
        (shortest, median) => {
            format!(
                "typically lasts {} hours, and at worst {}",
                length(median),
                if shortest < 0.1 { "is lost at once".into() } else { length(shortest) }
            )
        }
    };
    let mut summary = format!(
        "{}, the critical load ({} of the whole) {}.",
        match (scenario.grid.connected, backup.fuel_tank) {
            (true, _) => "If the grid fails without warning",
            (false, Some(_)) => "If no more fuel comes",
            (false, None) => "With no grid to lose and no limit on fuel",
        },
        share_text(backup.critical_share),
        curves.first().map(lasts).unwrap_or_default()
    );
    if let Some(failed) = curves.iter().find(|curve| has_generators && !curve.supply.generators) {
        summary += &format!(" If the generators fail too, it {}.", lasts(failed));
    }
    let mut notes = vec![String::from(
        "Every step of the year is tried as the start. Solar is taken to keep working with no grid, which needs the \
         right inverter.",
    )];
    if curves.iter().any(|curve| curve.supply.battery) {
        notes.push(
            "The battery starts from its scheduled charge and may spend its reserve. However full, it cannot carry a \
             load above its power."
                .into(),
        );
        if may_add_solar(scenario) {
            notes.push(
                "Any added solar comes with the battery: with no battery, there is only today's.".into(),
            );
        }
    }
    if let Some(generators) = scenario.generators.as_ref().filter(|_| has_generators) {
        let tank = backup.fuel_tank.map_or("No fuel tank is given, so fuel never runs out".into(), |fuel| {
            format!("The tank holds {} {} and is not refilled", quantity(fuel), generators.fuel_unit.symbol())
        });
        notes.push(format!(
            "{tank}. Generators start at once, and only as many run as the critical load needs."
        ));
    }
    Finding { title: titles::OUTAGES, summary, tables: vec![table], notes }
}

pub fn hours_alone(scenario: &Scenario, entries: &[Entry<HoursAlone>]) -> Finding {
    let (sum, required) =
        (|value: f64| money(&scenario.currency, value), scenario.backup.battery_alone_hours);
    let own = entries.iter().find(|entry| required > 0.0 && entry.piece.hours == required);
    let summary = match own.and_then(|entry| entry.result.as_ref()?.npv_cost) {
        Some(cost) => {
            format!("Requiring {} h on the battery alone costs {} of NPV.", quantity(required), sum(cost))
        }
        None => {
            "What it would cost to have the battery alone carry the critical load, whenever the grid fails."
                .into()
        }
    };
    let label = |length: &HoursAlone| match length.hours > 0.0 {
        true => format!("{} h", quantity(length.hours)),
        false => "None".into(),
    };
    let mut finding = Finding::saying(titles::HOURS_ALONE, summary);
    finding.tabulate(
        &["Required", "NPV given up", "NPV", "Battery", "Reserve, kWh", "Cost to buy"],
        entries,
        label,
        |value| {
            let (size, price) = (size_text(value.battery), sum(value.battery.capital_cost));
            vec![
                value.npv_cost.map_or(WAITING.into(), sum),
                sum(value.npv),
                size,
                quantity(value.reserve_kwh),
                price,
            ]
        },
    );
    finding.notes.push(format!(
        "Each row is the best battery that always holds enough for {} of the load through the heaviest such stretch of \
         the year, with no solar and no generator. The NPV puts no value on that safety.",
        share_text(scenario.backup.critical_share)
    ));
    finding.note_quote_set_aside(scenario);
    finding.note_if(
        may_add_solar(scenario),
        "Each NPV includes any added solar; the cost to buy is the battery's alone.",
    );
    finding
}
