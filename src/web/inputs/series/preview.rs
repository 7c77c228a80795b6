//! A year of load, or of solar or wind output, at a glance: its totals and two charts.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::place::series_of;
use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::files::Files;
use crate::base::message::Message;
use crate::base::validation::Validator;
use crate::input::import::Role;
use crate::input::import::lone_peaks::{self, FAR_ABOVE};
use crate::input::profiles::highest;
use crate::input::scenario::{self, Scenario};
use crate::model::renewables::Renewable;
use crate::model::site;
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::format;
use crate::present::wording::{Form, t, worded};
use crate::web::ui::{El, Signal, el, figure, live, nothing};
use crate::web::widgets::chart::ChartView;
use crate::web::workers::{self, Job, Lane, Work};

const CHART_HEIGHT_EM: f64 = 13.0;

#[derive(Serialize, Deserialize)]
pub struct Preview {
    pub calendar: Calendar,
    #[serde(with = "workers::floats")]
    pub values: Rc<[f64]>,
    pub notes: Vec<Message>,
    /// How many years the source holds. `values` is the first.
    years: usize,
    /// The steps of a load that are marked as lone peaks.
    pub lone_steps: Vec<usize>,
}

impl Preview {
    /// Faults elsewhere in the scenario do not stand in the way.
    pub fn of(scenario: &Scenario, role: Role) -> Result<Self> {
        let solar =
            scenario.solar.clone().filter(|own| role == Role::Solar || own.behind_meter_kw().is_some());
        let wind = scenario.wind.clone().filter(|_| role.is_wind());
        let (mut scenario, mut check) = (Scenario { solar, wind, ..scenario.clone() }, Validator::default());
        let calendar = scenario.calendar()?;
        scenario::series::check(&scenario, &mut check);
        scenario.wind.iter().for_each(|wind| wind.without_sizes().check(&mut check));
        scenario
            .solar
            .iter()
            .filter(|own| own.behind_meter_kw().is_some())
            .for_each(|own| own.check(&mut check));
        check.finish()?;
        let (load, output_per_kw) = site::series::resolve(&scenario, calendar, &Files::None)?;
        // Pairing with the load's years may repeat one of a source's, so those are counted where they are given.
        let given_years = series_of(&mut scenario, role).map_or(1, |series| series.years());
        let (years, profile) = match role {
            Role::Load => (load.years(), load),
            Role::Solar => (given_years, output_per_kw[Renewable::Solar].clone()),
            Role::Wind | Role::WindSpeed => (given_years, output_per_kw[Renewable::Wind].clone()),
        };
        let preview =
            Self { calendar, values: profile.values, notes: profile.notes, years, lone_steps: Vec::new() };
        Ok(if role == Role::Load { preview.marking(FAR_ABOVE) } else { preview })
    }

    /// Marks the peaks that are over `ratio` times their neighbours, unless some are marked already.
    pub fn marking(mut self, ratio: f64) -> Self {
        if self.lone_steps.is_empty() {
            self.lone_steps = lone_peaks::find(&self.values, self.calendar.steps_per_day(), ratio);
        }
        self
    }

    fn figures(&self, role: Role) -> El {
        let kwh = self.values.iter().sum::<f64>() * self.calendar.step_hours();
        let (peak, mean) = (highest(&self.values), kwh / (24 * self.calendar.days()) as f64);
        let with = |value: f64, unit: &str| format!("{} {unit}", format::quantity(value));
        let years = (self.years > 1).then(|| figure(t("Years of readings"), self.years.to_string()));
        let figures = match role {
            Role::Load => [
                figure(t("Energy in a year"), with(kwh, "kWh")),
                figure(t("Peak"), with(peak, "kW")),
                figure(t("Average"), with(mean, "kW")),
            ],
            _ => [
                figure(t("A year, for each kW"), with(kwh, "kWh")),
                figure(t("Peak, for each kW"), with(peak, "kW")),
                figure(t("Capacity factor"), format::percent(mean, 1)),
            ],
        };
        el("div.figures").children(figures).children(years)
    }

    fn charts(&self, role: Role) -> [Chart; 2] {
        let (name, ink, unit) = match role {
            Role::Load => (t("Load"), Ink::Load, "kW"),
            Role::Solar => (t("Output"), Ink::Solar, t("kW per kW")),
            Role::Wind | Role::WindSpeed => (t("Output"), Ink::Wind, t("kW per kW")),
        };
        let calendar = self.calendar;
        let daily_mean = |day: &[f64]| vec![day.iter().sum::<f64>() / day.len() as f64; day.len()];
        let daily_means = self.values.chunks(calendar.steps_per_day()).flat_map(daily_mean).collect();
        let mut year = vec![
            Series::area(name, ink, self.values.to_vec()).faded(),
            Series::line(t("Daily average"), ink, daily_means),
        ];
        year.extend(lone_peak_dots(&self.values, &self.lone_steps));
        let year = SeriesPlot::new(Domain::Time { calendar, first_step: 0 }, Axis::new(name, unit), year);

        let is_weekend = |day| calendar.weekday_of_day(day) >= 5;
        let is_summer = |day| (3..9).contains(&calendar.month_of_day(day));
        let (names, is_second): (_, &dyn Fn(usize) -> bool) = match role {
            Role::Load => ([t("Weekdays"), t("Weekends")], &is_weekend),
            _ => ([t("October to March"), t("April to September")], &is_summer),
        };
        let days = vec![
            Series::line(names[0], ink, self.mean_day(|day| !is_second(day))),
            Series::dashed(names[1], ink, self.mean_day(is_second)),
        ];
        let hours = (0..calendar.steps_per_day()).map(|step| step as f64 * calendar.step_hours()).collect();
        let day = SeriesPlot::new(
            Domain::Numbers { axis: Axis::new(t("Hour of the day"), ""), values: hours },
            Axis::new(name, unit),
            days,
        );
        [(t("Through the year"), year), (t("An average day"), day)]
            .map(|(title, plot)| Chart::series(title, plot).height(CHART_HEIGHT_EM))
    }

    fn mean_day(&self, counts: impl Fn(usize) -> bool) -> Vec<f64> {
        let days: Vec<_> = (0..self.calendar.days())
            .filter(|&day| counts(day))
            .map(|day| &self.values[self.calendar.day_steps(day)])
            .collect();
        (0..self.calendar.steps_per_day())
            .map(|step| days.iter().map(|day| day[step]).sum::<f64>() / days.len() as f64)
            .collect()
    }
}

/// Dots on `steps` of a load, for a chart over time.
fn lone_peak_dots(load_kw: &[f64], steps: &[usize]) -> Option<Series> {
    let dots: Vec<_> = steps.iter().map(|&step| (step as f64 + 0.5, load_kw[step])).collect();
    (!dots.is_empty()).then(|| Series::points(t("Lone peak"), Ink::Lost, &dots))
}

/// A year of load with `steps` marked; `None` if there are none.
pub fn lone_peaks_chart(load_kw: &[f64], calendar: Calendar, steps: &[usize]) -> Option<Chart> {
    let series =
        vec![Series::area(t("Load"), Ink::Load, load_kw.to_vec()).faded(), lone_peak_dots(load_kw, steps)?];
    let plot = SeriesPlot::new(Domain::Time { calendar, first_step: 0 }, Axis::new(t("Load"), "kW"), series);
    Some(Chart::series(t("Lone peaks in the load"), plot).height(CHART_HEIGHT_EM))
}

pub struct PreviewJob;

impl Job for PreviewJob {
    const NAME: &'static str = "series preview";
    const LANE: Lane = Lane::Direct;
    type Input = Role;
    type Part = ();
    type Output = Preview;

    fn run(role: Role, work: &mut Work<()>) -> Result<Preview> {
        Preview::of(work.scenario, role)
    }
}

pub type Shown = Signal<Option<Rc<Preview>>>;

/// Totals, charts and notes, hidden while there is nothing to show.
pub fn view(role: Role, shown: &Shown, above_charts: El) -> El {
    let views = [ChartView::new(), ChartView::new()];
    let charts = el("div.series-charts").children(views.iter().map(ChartView::element));
    let notes = |preview: Option<Rc<Preview>>| match preview.filter(|preview| !preview.notes.is_empty()) {
        Some(preview) => notes(&preview.notes),
        None => nothing(),
    };
    el("div.stack.series-preview")
        .child(live(shown, move |preview| preview.map_or_else(nothing, |preview| preview.figures(role))))
        .child(live(shown, notes))
        .child(above_charts)
        .child(charts)
        .watch(shown, move |frame, preview| {
            frame.flag("hidden", preview.is_none());
            if let Some(preview) = preview {
                views.iter().zip(preview.charts(role)).for_each(|(view, chart)| view.show(chart));
            }
        })
}

fn notes(notes: &[Message]) -> El {
    let list = el("ul").children(notes.iter().map(|note| el("li").text(worded(note, Form::Alone))));
    el("div.series-notes").child(el("h3").text(t("Assumed and repaired"))).child(list)
}
