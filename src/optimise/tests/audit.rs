//! Checks a solved year against its scenario, with none of the optimiser's code.

use super::audit_generators::{audit_generators, spinning_kw_short};
use crate::input::scenario::battery::Reset;
use crate::model::backup::Requirement;
use crate::model::renewables::Renewable;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::optimise::Solved;

/// The first rule that the answer or either schedule breaks.
pub fn audit(solved: &Solved) -> Result<(), String> {
    let (site, size) = (&solved.site, solved.answer.size());
    let (battery, required) = (&site.scenario.battery, &solved.answer.requirement);
    let (requirement, today) = (&required.with(battery, size), &required.with(battery, Size::default()));
    let finance = &solved.answer.finance;
    audit_size(solved, size, finance.capital_cost())?;
    audit_schedule(site, &solved.without_battery, Size::default(), today, RunBy::Optimiser)
        .map_err(|fault| format!("without: {fault}"))?;
    audit_schedule(site, &solved.with_battery, size, requirement, RunBy::Optimiser)
}

/// The same for another size at the price `capital`, and its schedule under the controller.
pub fn audit_controlled(
    solved: &Solved,
    size: Size,
    capital: f64,
    schedule: &Schedule,
) -> Result<(), String> {
    let requirement = &solved.answer.requirement.with(&solved.site.scenario.battery, size);
    audit_size(solved, size, capital)?;
    audit_controlled_year(&solved.site, schedule, size, requirement)
}

/// The schedule alone.
pub fn audit_controlled_year(
    site: &Site,
    schedule: &Schedule,
    size: Size,
    requirement: &Requirement,
) -> Result<(), String> {
    audit_schedule(site, schedule, size, requirement, RunBy::Controller)
}

/// The controller starts at the floor and ends where it may, and cannot foresee a spell with nothing to make up
/// self-discharge or a rising reserve from.
#[derive(Clone, Copy, PartialEq)]
enum RunBy {
    Optimiser,
    Controller,
}

fn with_existing(site: &Site, bought: Size) -> Size {
    let existing = site.scenario.battery.existing.unwrap_or_default();
    Size {
        power_kw: bought.power_kw + existing.power_kw,
        energy_kwh: bought.energy_kwh + existing.energy_kwh,
        ..bought
    }
}

fn audit_size(solved: &Solved, size: Size, capital: f64) -> Result<(), String> {
    let (scenario, answer) = (&solved.site.scenario, &solved.answer);
    let (battery, whole) = (&scenario.battery, with_existing(&solved.site, size));
    let within = |low: Option<f64>, value: f64, high: Option<f64>| {
        value >= low.unwrap_or(0.0) * (1.0 - 1e-6)
            && value <= high.unwrap_or(f64::INFINITY) * (1.0 + 1e-6) + 1e-9
    };
    let for_hours = |hours: Option<f64>| hours.map(|hours| hours * size.power_kw);
    let rules = [
        (
            "power",
            within(
                battery.power_kw.or(battery.min_power_kw),
                size.power_kw,
                battery.power_kw.or(battery.max_power_kw),
            ),
        ),
        (
            "energy",
            within(
                battery.energy_kwh.or(battery.min_energy_kwh),
                size.energy_kwh,
                battery.energy_kwh.or(battery.max_energy_kwh),
            ),
        ),
        ("backup power", within(Some(answer.requirement.min_power_kw), whole.power_kw, None)),
        (
            "reserve",
            within(
                Some(answer.requirement.reserve_kwh),
                whole.energy_kwh * (1.0 - battery.minimum_charge),
                None,
            ),
        ),
        (
            "duration",
            within(
                for_hours(battery.min_duration_hours),
                size.energy_kwh,
                for_hours(battery.max_duration_hours),
            ),
        ),
        ("budget", within(None, capital, scenario.finance.budget)),
        ("a finite NPV", answer.npv.is_finite()),
    ];
    rules.iter().find(|(_, holds)| !holds).map_or(Ok(()), |(rule, _)| Err(format!("{rule}: {size:?}")))
}

fn audit_schedule(
    site: &Site,
    schedule: &Schedule,
    size: Size,
    requirement: &Requirement,
    run_by: RunBy,
) -> Result<(), String> {
    let (battery, calendar, hours) = (&site.scenario.battery, site.calendar, site.calendar.step_hours());
    let size = with_existing(site, size);
    let peak_kw = site.load_kw.values.iter().copied().fold(0.0, f64::max);
    let slack = 1e-6 * (peak_kw + size.energy_kwh + size.power_kw)
        + 1e-10 * site.renewables_kw.iter().sum::<f64>()
        + 1e-9;
    let within = |low: f64, value: f64, high: f64| low - slack <= value && value <= high + slack;
    let equal = |one: f64, other: f64| within(one, other, one);
    let unusable_kwh = battery.minimum_charge * size.energy_kwh;
    let floor_kwh = unusable_kwh + requirement.reserve_kwh;
    let (start_charge, resets) = match run_by {
        RunBy::Optimiser if battery.reset == Reset::Cyclic => (0.0, 0),
        RunBy::Optimiser => (battery.start_charge, if battery.reset == Reset::Monthly { 12 } else { 1 }),
        RunBy::Controller => (0.0, 1),
    };
    let start_kwh = floor_kwh + start_charge * (size.energy_kwh - floor_kwh);
    let first_steps: Vec<usize> = (0..resets).map(|month| calendar.month_steps(month).start).collect();
    let kept = (1.0 - battery.self_discharge_per_hour).powf(hours);
    let (export_limit_kw, battery_exports) =
        site.rates.export.as_ref().map_or((0.0, false), |export| (export.limit_kw, export.from_battery));

    let most_charge_kw = |step: usize| {
        if battery.renewables_only { size.power_kw.min(site.renewable_kw(step, size)) } else { size.power_kw }
    };

    for step in 0..calendar.steps() {
        let [solar_kw, grid_kw, export_kw, generator_kw, dumped_kw, lost_kw, battery_kw, stored_kwh] = [
            &schedule.solar_kw,
            &schedule.grid_kw,
            &schedule.export_kw,
            &schedule.generator_kw,
            &schedule.dumped_kw,
            &schedule.lost_kw,
            &schedule.battery_kw,
            &schedule.stored_kwh,
        ]
        .map(|column| column[step]);
        let (load_kw, sun_kw, islanded) =
            (site.load_kw.values[step], site.renewable_kw(step, size), site.islanded[step]);
        let wind_kw = schedule.wind_kw[step];
        let capacity_kw = size.renewables_kw(site.renewables_kw)[Renewable::Wind];
        let wind_share =
            capacity_kw * site.output_per_kw_in(step)[Renewable::Wind] / sun_kw.max(f64::MIN_POSITIVE);
        let used_kw = solar_kw + wind_kw;
        let on_grid = |kw: f64| if islanded { 0.0 } else { kw };
        let most_lost_kw =
            if islanded { load_kw } else { (load_kw - sun_kw - site.import_limit_kw()).max(0.0) };
        let least_kwh = unusable_kwh + requirement.reserve_at_kwh(step);
        let drawn_kw = if battery_kw > 0.0 {
            battery_kw / battery.discharge_efficiency
        } else {
            battery_kw * battery.charge_efficiency
        };
        // The controller's year need not end where it began.
        let ends_freely = run_by == RunBy::Controller && step + 1 == calendar.steps();
        let reached_kwh = kept * stored_kwh - hours * drawn_kw;
        let next_kwh =
            if ends_freely { reached_kwh } else { schedule.stored_kwh[(step + 1) % calendar.steps()] };
        let has_rising_reserve = run_by == RunBy::Controller && requirement.reserve_by_step_kwh.is_some();
        let could_not_charge = |last: usize| {
            let is_cut_off = site.islanded[last] || schedule.grid_kw[last] >= site.import_limit_kw() - slack;
            schedule.battery_kw[last] <= if is_cut_off { 0.0 } else { slack - most_charge_kw(last) }
        };
        let may_sag = (run_by == RunBy::Controller && kept < 1.0 && battery_kw <= 0.0)
            || (has_rising_reserve && step.checked_sub(1).is_some_and(could_not_charge));
        let starts_right = equal(stored_kwh, start_kwh) || (has_rising_reserve && stored_kwh < start_kwh);
        let rules = [
            (
                "balance",
                equal(
                    used_kw + grid_kw + generator_kw + lost_kw + battery_kw,
                    load_kw + export_kw + dumped_kw,
                ),
            ),
            (
                "renewables",
                within(0.0, used_kw, sun_kw) && equal(used_kw + schedule.curtailed_kw[step], sun_kw),
            ),
            ("wind's share", equal(wind_kw, wind_share * used_kw)),
            ("imports", within(0.0, grid_kw, on_grid(site.import_limit_kw()))),
            (
                "exports",
                within(0.0, export_kw, on_grid(export_limit_kw)) && equal(grid_kw.min(export_kw), 0.0),
            ),
            ("only renewables are exported", battery_exports || within(0.0, export_kw, sun_kw)),
            ("lost load", within(0.0, lost_kw, most_lost_kw)),
            ("dumping", within(0.0, dumped_kw, generator_kw) && equal(dumped_kw.min(used_kw), 0.0)),
            (
                "no generator's output is exported",
                schedule.generators_online[step] == 0 || equal(export_kw, 0.0),
            ),
            ("spinning reserve", spinning_kw_short(site, schedule, size, step, next_kwh) <= slack),
            ("power", within(-most_charge_kw(step), battery_kw, size.power_kw)),
            ("charge", within(if may_sag { 0.0 } else { least_kwh }, stored_kwh, size.energy_kwh)),
            ("charge equation", equal(next_kwh, reached_kwh)),
            ("starting charge", !first_steps.contains(&step) || starts_right),
        ];
        if let Some((rule, _)) = rules.iter().find(|(_, holds)| !holds) {
            return Err(format!("{rule} fails at {}", calendar.label(step)));
        }
    }
    audit_generators(site, schedule, slack)
}
