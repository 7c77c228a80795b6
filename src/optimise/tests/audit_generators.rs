//! Checks what each group of generators does against the scenario's own fields.

use crate::model::fleet::Lineup;
use crate::model::renewables::Renewable;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;

/// The first rule that the schedule's generators break.
pub fn audit_generators(site: &Site, schedule: &Schedule, slack_kw: f64) -> Result<(), String> {
    let (calendar, hours) = (site.calendar, site.calendar.step_hours());
    let groups = if site.fleet.is_some() { site.scenario.generator_groups() } else { &[] };
    let fail = |rule: &str, step: usize| Err(format!("{rule} fails at {}", calendar.label(step)));
    for step in 0..calendar.steps() {
        let parts = (0..groups.len()).map(|group| schedule.of_group(group));
        let (kw, online) = parts.fold((0.0, 0), |sum, (kw, online)| (sum.0 + kw[step], sum.1 + online[step]));
        if online != schedule.generators_online[step] || (kw - schedule.generator_kw[step]).abs() > slack_kw {
            return fail("the sum of the groups", step);
        }
    }

    let may_run_dry = audit_tank(site, schedule)?;
    for (index, group) in groups.iter().enumerate() {
        let (output_kw, online) = schedule.of_group(index);
        let with_grid = (0..calendar.steps()).filter(|&step| !site.islanded[step]);
        let grid_hours = with_grid.map(|step| f64::from(online[step]) * hours).sum::<f64>();
        let most_hours =
            group.max_hours_with_grid.map_or(f64::INFINITY, |hours| hours * f64::from(group.count));
        if grid_hours > most_hours + 0.01 {
            return Err(format!("group {index} runs {grid_hours} h beside the grid"));
        }
        let most = |step: usize| match site.islanded[step] {
            true => group.online().max,
            false => group.count * u32::from(group.runs_with_grid),
        };
        let starts = |step: usize| {
            u32::from(online[step].saturating_sub(step.checked_sub(1).map_or(0, |last| online[last])))
        };
        let run_steps = (group.minimum_run_hours / hours).round() as usize;
        for step in 0..calendar.steps() {
            let count = u32::from(online[step]);
            let fewest = if site.islanded[step] && !may_run_dry[step] { group.online().min } else { 0 };
            let rated_kw = f64::from(count) * group.rated_kw;
            if !(fewest..=most(step)).contains(&count) {
                return fail("the number online", step);
            }
            if output_kw[step] < group.minimum_load * rated_kw - slack_kw
                || output_kw[step] > rated_kw + slack_kw
            {
                return fail("a group's output", step);
            }
            // A run ends early only for an empty tank, for the yearly hours, or where fewer are allowed.
            let recent = (0..=step).rev().take(run_steps);
            let has_hours =
                |then: usize| site.islanded[then] || grid_hours + group.minimum_run_hours <= most_hours;
            let binding =
                recent.take_while(|&then| most(then) == most(step) && !may_run_dry[then] && has_hours(then));
            if binding.map(starts).sum::<u32>() > count {
                return fail("the least run time", step);
            }
        }
    }
    Ok(())
}

/// Checks each outage's fuel, and returns the steps of those that could have emptied the tank.
fn audit_tank(site: &Site, schedule: &Schedule) -> Result<Vec<bool>, String> {
    let (steps, hours) = (site.calendar.steps(), site.calendar.step_hours());
    let mut may_run_dry = vec![false; steps];
    let Some((fleet, tank)) = site.fleet.as_ref().zip(site.fuel_tank()) else { return Ok(may_run_dry) };
    let groups = || fleet.groups.iter().enumerate();
    let burnt = |step: usize| {
        let of_group = groups().map(|(index, group)| {
            let (kw, online) = schedule.of_group(index);
            group.fuel_per_hour(online[step], kw[step]) * group.tank_per_fuel_unit
        });
        of_group.sum::<f64>() * hours
    };
    let at_full_load = groups()
        .map(|(_, group)| group.fuel_per_hour(group.online.max as u8, f64::MAX) * group.tank_per_fuel_unit);
    let most_per_step = at_full_load.sum::<f64>() * hours;

    // Going round the year from a step on the grid keeps an outage over the new year in one piece.
    let first = site.islanded.iter().position(|islanded| !islanded).unwrap_or(0);
    let round: Vec<usize> = (first..steps).chain(0..first).collect();
    for outage in
        round.chunk_by(|&a, &b| site.islanded[a] == site.islanded[b]).filter(|run| site.islanded[run[0]])
    {
        let fuel: f64 = outage.iter().copied().map(burnt).sum();
        if fuel > tank + 1e-6 * (tank + most_per_step) {
            return Err(format!(
                "{fuel} is burnt from a tank of {tank} at {}",
                site.calendar.label(outage[0])
            ));
        }
        outage.iter().for_each(|&step| may_run_dry[step] = outage.len() as f64 * most_per_step > tank);
    }
    Ok(may_run_dry)
}

/// What the spare power in `step` lacks of the spinning reserve, unless no more generators could run.
pub fn spinning_kw_short(site: &Site, schedule: &Schedule, size: Size, step: usize, next_kwh: f64) -> f64 {
    let (backup, battery) = (&site.scenario.backup, &site.scenario.battery);
    let (Some(fleet), Some(shares)) = (&site.fleet, backup.spinning_reserve) else { return 0.0 };
    let lineup =
        Lineup::from_fn(
            |group| if group < fleet.groups.len() { schedule.of_group(group).1[step] } else { 0 },
        );
    if !site.islanded[step] || lineup == fleet.most_islanded() || site.fuel_tank().is_some() {
        return 0.0;
    }
    let could_give =
        |source| size.renewables_kw(site.renewables_kw)[source] * site.output_per_kw[source].values[step];
    let reserve_kw = shares.load_share * schedule.load_kw[step]
        + shares.solar_share * could_give(Renewable::Solar)
        + shares.wind_share * could_give(Renewable::Wind);

    let least_kwh = schedule.stored_kwh[step].min(next_kwh);
    let ready_kwh =
        (least_kwh - battery.minimum_charge * size.energy_kwh).max(0.0) * battery.discharge_efficiency;
    let battery_kw = schedule.battery_kw[step];
    let from_battery_kw = (size.power_kw - battery_kw.max(0.0))
        .min(ready_kwh * 60.0 / backup.start_up_minutes)
        - battery_kw.min(0.0);
    let from_generators_kw =
        fleet.capacity_kw(lineup) - schedule.generator_kw[step] + schedule.dumped_kw[step];
    reserve_kw - (from_generators_kw + from_battery_kw + schedule.curtailed_kw[step])
}
