//! Trips, and what standing ready for a trip or an outage costs.

use super::messages::{AloneFinding, StopOneFinding, TripFinding};
use super::{Finding, TextTable, WAITING, may_add_solar, sentences, size_text, titles};
use crate::base::messages::General;
use crate::input::scenario::Scenario;
use crate::input::scenario::backup::{TripCover, TripSteps};
use crate::model::backup::Shortfall;
use crate::present::format::{money, quantity, share_text};
use crate::present::wording::{t, t_in, tr};
use crate::study::Entry;
use crate::study::alone::HoursAlone;
use crate::study::stop_one::{Practice, PracticeValue};

fn hours_of(scenario: &Scenario, steps: usize) -> f64 {
    steps as f64 * f64::from(scenario.step_minutes) / 60.0
}

fn counted_steps(scenario: &Scenario) -> TripFinding {
    match scenario.backup.trip_steps {
        TripSteps::Year => TripFinding::YearCounted,
        TripSteps::Islanded => TripFinding::IslandedCounted,
    }
}

/// The shortfall is worked out for the most generators, and the schedule may run fewer.
fn fewer_may_run(scenario: &Scenario) -> Option<TripFinding> {
    let online = scenario.generator_groups().iter().map(|group| group.online());
    let (fewest, most) = online.fold((0, 0), |(fewest, most), own| (fewest + own.min, most + own.max));
    (fewest < most).then_some(match scenario.backup.trip_cover {
        TripCover::None => TripFinding::FewerMayRun { fewest },
        TripCover::Partial | TripCover::Full => TripFinding::FewerWhereCovered,
    })
}

/// The rating of the largest unit that runs, where they are not all of one size.
fn largest_of_mixed_kw(scenario: &Scenario) -> Option<f64> {
    let running = scenario.generator_groups().iter().filter(|group| group.online().max > 0);
    let mut ratings_kw = running.map(|group| group.rated_kw);
    let largest_kw = ratings_kw.clone().reduce(f64::max)?;
    ratings_kw.any(|kw| kw < largest_kw).then_some(largest_kw)
}

fn trip_summary(scenario: &Scenario, shortfall: &Shortfall) -> General {
    let hours = hours_of(scenario, shortfall.steps_short);
    let outcome = match (shortfall.generators_online, &shortfall.worst_time) {
        (online, worst) if let Some(kw) = largest_of_mixed_kw(scenario) => match worst {
            None => TripFinding::CarriedWithLargest { online, kw },
            Some(_) => TripFinding::ShortWithLargest { online, kw, hours },
        },
        (1, None) => TripFinding::CarriedWithOne,
        (2, None) => TripFinding::CarriedWithTwo,
        (online, None) => TripFinding::CarriedWithMany { online },
        (1, Some(_)) => TripFinding::ShortWithOne { hours },
        (2, Some(_)) => TripFinding::ShortWithTwo { hours },
        (online, Some(_)) => TripFinding::ShortWithMany { online, hours },
    };
    let worst = shortfall.worst_time.clone().map(|time| TripFinding::Worst {
        time,
        kw: shortfall.worst_kw,
        kwh: shortfall.reserve_kwh,
        minutes: scenario.backup.start_up_minutes,
    });
    sentences([Some(outcome), worst, fewer_may_run(scenario)])
}

pub fn trip(scenario: &Scenario, shortfall: Option<&Shortfall>) -> Finding {
    let Some(shortfall) = shortfall else {
        return Finding::saying(t(titles::TRIP), TripFinding::NoGenerator);
    };
    if shortfall.steps_counted == 0 {
        return Finding::saying(t(titles::TRIP), TripFinding::NeverIslanded);
    }
    let mut finding = Finding::saying(t(titles::TRIP), trip_summary(scenario, shortfall));
    finding.note(counted_steps(scenario));
    finding.note_if(scenario.wind.is_some(), TripFinding::WindCounted);
    if shortfall.worst_time.is_none() {
        return finding;
    }
    let mut table =
        TextTable::new("", &[t("To cover"), t("Power, kW"), t("Reserve, kWh"), t("Hours exposed")]);
    let partial = tr!("{share} of those hours", share = share_text(scenario.backup.cover_share));
    for (label, kw, kwh, exposed) in [
        (t("All of those hours").into(), shortfall.worst_kw, shortfall.reserve_kwh, 0),
        (partial, shortfall.partial_kw, shortfall.partial_reserve_kwh, shortfall.partial_steps_exposed),
    ] {
        table.push(label, Some([kw, kwh, hours_of(scenario, exposed)].map(quantity).into()), false);
    }
    finding.tables.push(table);
    finding.note(TripFinding::ReserveIsDelivered);
    finding.note_if(shortfall.generators_on_standby == 0, TripFinding::NoStandby);
    finding.note_if(may_add_solar(scenario), TripFinding::OnlyTodaysSolar);
    finding
}

/// `covered` is the result with one fewer running and any trip covered, once it is known.
fn worth_of_stopping(scenario: &Scenario, today: u32, covered: Option<&PracticeValue>) -> StopOneFinding {
    let (fewer, currency, years) = (today - 1, scenario.currency.clone(), scenario.finance.years);
    let Some(value) = covered else { return StopOneFinding::Comparing { fewer, today } };
    let (kw, kwh, sum) = (value.battery.power_kw, value.battery.energy_kwh, value.npv.abs());
    match (kw > 0.0, value.npv < 0.0) {
        (true, false) => StopOneFinding::GainsWithBattery { fewer, today, kw, kwh, currency, sum, years },
        (true, true) => StopOneFinding::LosesWithBattery { fewer, today, kw, kwh, currency, sum, years },
        (false, false) => StopOneFinding::Gains { fewer, today, currency, sum, years },
        (false, true) => StopOneFinding::Loses { fewer, today, currency, sum, years },
    }
}

pub fn stop_one(scenario: &Scenario, entries: &[Entry<Practice>]) -> Finding {
    let (Some(generators), Some(first)) = (scenario.generator_groups().first(), entries.first()) else {
        return Finding::saying(t(titles::STOP_ONE), StopOneFinding::NeedsTwo);
    };
    let (today, unit) = (first.piece.generators_online_today, generators.fuel_unit.symbol());
    let sum = |value: f64| money(&scenario.currency, value);
    let covered = entries.iter().find(|entry| entry.piece.trip_cover == TripCover::Full);
    let covered = covered.and_then(|entry| entry.result.as_ref());
    let online = generators.online();
    let bare = entries.last().and_then(|entry| entry.result.as_ref()).filter(|bare| bare.steps_exposed > 0);
    let summary = sentences([
        (online.min < online.max).then_some(StopOneFinding::MayAlreadyStop { today }),
        Some(worth_of_stopping(scenario, today, covered)),
        covered.map(|value| StopOneFinding::Saves {
            fuel: value.fuel_saved,
            unit: unit.into(),
            run_hours: value.run_hours_saved,
        }),
        bare.map(|bare| StopOneFinding::Uncovered {
            currency: scenario.currency.clone(),
            npv: bare.npv,
            hours: hours_of(scenario, bare.steps_exposed),
        }),
    ]);
    let label = |practice: &Practice| {
        let online = practice.generators_online;
        match (practice.with_battery, practice.trip_cover) {
            (false, _) => tr!("{online} running, no battery", online),
            (true, TripCover::None) => tr!("{online} running, battery sized for savings", online),
            (true, TripCover::Partial) => {
                tr!(
                    "{online} running, battery covers {share}",
                    online,
                    share = share_text(scenario.backup.cover_share)
                )
            }
            (true, TripCover::Full) => tr!("{online} running, battery covers any trip", online),
        }
    };
    let fuel = tr!("Fuel saved, {unit}", unit);
    let headings = [
        t("Practice"),
        t("NPV"),
        t("Hours exposed"),
        t("Battery"),
        t("Cost to buy"),
        t("Saved a year"),
        &fuel,
        t("Run hours saved"),
    ];
    let mut finding = Finding::saying(t(titles::STOP_ONE), summary);

    finding.tabulate(&headings, entries, label, |value| {
        vec![
            sum(value.npv),
            quantity(hours_of(scenario, value.steps_exposed)),
            size_text(value.battery),
            sum(value.battery.capital_cost),
            sum(value.yearly_saving),
            quantity(value.fuel_saved),
            quantity(value.run_hours_saved),
        ]
    });
    finding.note(StopOneFinding::Baseline { today, counted: counted_steps(scenario).into() });
    finding.note_if(
        online.min >= online.max && online.max < today,
        StopOneFinding::AlreadyFewer { own: online.max, today },
    );
    finding.note_quote_set_aside(scenario);
    finding.note_if(may_add_solar(scenario), StopOneFinding::NoSolarAdded);
    for entry in entries {
        if let Some(value) = entry.result.as_ref().filter(|value| value.lost_kwh >= 0.5) {
            finding.note(StopOneFinding::Sheds { row: label(&entry.piece), kwh: value.lost_kwh });
        }
    }
    finding
}

pub fn hours_alone(scenario: &Scenario, entries: &[Entry<HoursAlone>]) -> Finding {
    let (sum, required) =
        (|value: f64| money(&scenario.currency, value), scenario.backup.battery_alone_hours);
    let own = entries.iter().find(|entry| required > 0.0 && entry.piece.hours == required);
    let summary = match own.and_then(|entry| entry.result.as_ref()?.npv_cost) {
        Some(cost) => AloneFinding::Costs { hours: required, cost, currency: scenario.currency.clone() },
        None => AloneFinding::About,
    };
    let label = |length: &HoursAlone| match length.hours > 0.0 {
        true => format!("{} h", quantity(length.hours)),
        false => t_in("requirement", "None").into(),
    };
    let mut finding = Finding::saying(t(titles::HOURS_ALONE), summary);
    finding.tabulate(
        &[t("Required"), t("NPV given up"), t("NPV"), t("Battery"), t("Reserve, kWh"), t("Cost to buy")],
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
    finding.note(AloneFinding::Method { share: scenario.backup.critical_share });
    finding.note_baselines_of_requirements(scenario);
    finding.note_quote_set_aside(scenario);
    finding.note_if(may_add_solar(scenario), AloneFinding::SolarIncluded);
    finding
}
