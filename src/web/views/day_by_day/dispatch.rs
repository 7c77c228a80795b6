//! Charts of the schedule: power by source, the battery's charge, and the year as a map.

use super::period::Period;
use crate::input::scenario::Scenario;
use crate::model::schedule::Schedule;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;
use crate::present::charts::{Axis, Chart, Domain, HeatMap, Ink, Scale, Series, SeriesPlot};
use crate::present::fleet_table::group_name;
use crate::present::names::curtailed_name;
use crate::present::wording::language::in_english;
use crate::present::wording::{later, t, tr};
use crate::web::state::store::Outcome;
use crate::web::views::cases::{Basis, buys_something, case_names_in_sentence};

/// Less power than this is rounding error.
const NEGLIGIBLE_KW: f64 = 1e-4;

/// A name, its colour and its power in a step: above zero it supplies the site, and below it takes power.
type Flow = (String, Ink, Box<dyn Fn(&Schedule, usize) -> f64>);

/// From the bottom of the stack up.
fn flows(scenario: &Scenario) -> Vec<Flow> {
    let flow =
        |name: &str, ink, kw: fn(&Schedule, usize) -> f64| -> Flow { (name.into(), ink, Box::new(kw)) };
    let mut flows = vec![flow(t("Grid"), Ink::Grid, |year, step| year.grid_kw[step])];
    match scenario.generator_groups() {
        [] | [_] => flows.push(flow(t("Generators"), Ink::Generator, |year, step| year.generator_kw[step])),
        groups => flows.extend(groups.iter().enumerate().map(|(index, group)| -> Flow {
            let kw = move |year: &Schedule, step: usize| {
                year.groups.get(index).map_or(0.0, |_| year.of_group(index).0[step])
            };
            (
                tr!("Generators: {group}", group = group_name(group)),
                Ink::GeneratorGroup(index as u8),
                Box::new(kw),
            )
        })),
    }
    let curtailed = if scenario.solar.is_some() { Ink::Curtailed } else { Ink::WindCurtailed };
    flows.extend([
        flow(t("Battery discharging"), Ink::Battery, |year, step| year.battery_kw[step].max(0.0)),
        flow(t("Wind"), Ink::Wind, |year, step| year.wind_kw[step]),
        flow(t("Solar"), Ink::Solar, |year, step| year.solar_kw[step]),
        flow(t("Lost load"), Ink::Lost, |year, step| year.lost_kw[step]),
        flow(curtailed_name(scenario), curtailed, |year, step| year.curtailed_kw[step]),
        flow(t("Battery charging"), Ink::Charging, |year, step| year.battery_kw[step].min(0.0)),
        flow(t("Exported"), Ink::Export, |year, step| -year.export_kw[step]),
        flow(t("Dumped"), Ink::Neutral, |year, step| -year.dumped_kw[step]),
    ]);
    flows
}

pub fn power_chart(outcome: &Outcome, period: Period) -> Chart {
    let ((case, schedule), steps) = (schedule(outcome, period), period.steps(outcome));
    let (flows, mut series) = (flows(&outcome.scenario), Vec::new());
    for (name, ink, kw) in &flows {
        let values: Vec<_> = steps.clone().map(|step| kw(schedule, step)).collect();
        if is_used(&values) {
            series.push(Series::area(name, *ink, values));
        }
    }
    series.push(Series::line(t("Load"), Ink::Load, schedule.load_kw[steps.clone()].into()));
    // One scale for both cases lets the eye compare them.
    let mut axis = Axis::new(t("Power"), "kW");
    for schedule in [&outcome.without_battery, &outcome.with_battery] {
        for step in steps.clone() {
            let powers = || flows.iter().map(|(.., kw)| kw(schedule, step));
            axis = axis
                .reaching(powers().map(|kw| kw.max(0.0)).sum())
                .reaching(powers().map(|kw| kw.min(0.0)).sum());
        }
    }
    Chart::series(
        Basis::BestCase.title(&tr!("Where the power comes from, {case}", case)),
        over_time(outcome, period, axis, series),
    )
    .caption(t("Sources are stacked above zero. Power that is stored, exported or dumped is below it."))
    .height(27.0)
}

/// `None` where there is no battery.
pub fn charge_chart(outcome: &Outcome, period: Period) -> Option<Chart> {
    let capacity_kwh =
        outcome.answer.battery.energy_kwh + Size::existing(&outcome.scenario.battery).energy_kwh;
    if period.without_battery || capacity_kwh <= 0.0 {
        return None;
    }
    let stored = Series::area(
        t("Stored"),
        Ink::Battery,
        outcome.with_battery.stored_kwh[period.steps(outcome)].into(),
    );
    let mut plot = over_time(outcome, period, Axis::new(t("Energy"), "kWh"), vec![stored])
        .sloped()
        .rule(t("Full"), capacity_kwh);
    let floor_kwh =
        ChargeFloor::new(&outcome.scenario.battery, outcome.answer.requirement.reserve_kwh).kwh(capacity_kwh);
    if floor_kwh > 0.0 {
        plot = plot.rule(t("Lowest allowed"), floor_kwh);
    }
    Some(Chart::series(Basis::BestCase.title(t("The battery's charge")), plot).height(15.0))
}

/// What the map of the year can show.
pub struct Layer {
    /// In English, so that the choice of a layer outlasts a change of language.
    pub name: &'static str,
    unit: &'static str,
    scale: Scale,
    column: fn(&Schedule) -> &[f64],
}

fn all_layers(scenario: &Scenario) -> [Layer; 9] {
    fn power(name: &'static str, ink: Ink, column: fn(&Schedule) -> &[f64]) -> Layer {
        Layer { name, unit: "kW", scale: Scale::Rising(ink), column }
    }
    let curtailed = if scenario.solar.is_some() { Ink::Solar } else { Ink::Wind };
    [
        power(later("Grid power"), Ink::Grid, |year| &year.grid_kw),
        power(later("Generator power"), Ink::Generator, |year| &year.generator_kw),
        power(later("Load"), Ink::Load, |year| &year.load_kw),
        power(later("Solar used"), Ink::Solar, |year| &year.solar_kw),
        power(later("Wind used"), Ink::Wind, |year| &year.wind_kw),
        power(in_english(|| curtailed_name(scenario)), curtailed, |year| &year.curtailed_kw),
        power(later("Lost load"), Ink::Lost, |year| &year.lost_kw),
        Layer {
            name: later("Battery power (charging below zero)"),
            unit: "kW",
            scale: Scale::Diverging { below: Ink::Demand, above: Ink::Battery },
            column: |year| &year.battery_kw,
        },
        Layer {
            name: later("Battery charge"),
            unit: "kWh",
            scale: Scale::Rising(Ink::Battery),
            column: |year| &year.stored_kwh,
        },
    ]
}

/// The layers that have something to show, and always the load.
pub fn layers(outcome: &Outcome) -> Vec<Layer> {
    let has_data = |layer: &Layer| {
        let mut schedules = [&outcome.without_battery, &outcome.with_battery].into_iter();
        layer.scale == Scale::Rising(Ink::Load) || schedules.any(|schedule| is_used((layer.column)(schedule)))
    };
    all_layers(&outcome.scenario).into_iter().filter(has_data).collect()
}

pub fn year_map(outcome: &Outcome, period: Period, layer: &Layer) -> Chart {
    let (case, schedule) = schedule(outcome, period);
    let days = period.days(outcome);
    let map = HeatMap::year(
        outcome.calendar,
        Axis::new(t(layer.name), layer.unit),
        layer.scale,
        (layer.column)(schedule),
    )
    .bracket(if period.is_one_day { t("The day shown below") } else { t("The week shown below") }, days);
    Chart::heat_map(Basis::BestCase.title(&tr!("Every hour of the year, {case}", case)), map)
        .caption(t("Each column is a day. Choose one to see how the site runs on it."))
        .height(28.0)
}

fn schedule(outcome: &Outcome, period: Period) -> (&'static str, &Schedule) {
    let [before, after] = case_names_in_sentence(&outcome.answer);
    if period.without_battery || !buys_something(&outcome.answer) {
        (before, &outcome.without_battery)
    } else {
        (after, &outcome.with_battery)
    }
}

fn over_time(outcome: &Outcome, period: Period, axis: Axis, series: Vec<Series>) -> SeriesPlot {
    let steps = period.steps(outcome);
    let plot =
        SeriesPlot::new(Domain::Time { calendar: outcome.calendar, first_step: steps.start }, axis, series);
    if outcome.scenario.grid.connected {
        plot.shade(t("Islanded (off the grid)"), outcome.islanded[steps].into())
    } else {
        plot
    }
}

fn is_used(values: &[f64]) -> bool {
    values.iter().any(|value| value.abs() > NEGLIGIBLE_KW)
}
