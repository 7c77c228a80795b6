//! Lays a scenario's tariff on its calendar.

mod demand;
mod export;
mod notes;

use super::names::{period_name, rider_name};
use super::prices;
use super::rates::{EnergyPeriod, EnergyTier, MonthRates, Named, Rates};
use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::files::Files;
use crate::base::message::Message;
use crate::base::messages::General;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::riders::{self, Rider};
use crate::input::scenario::tariff::{Day, EnergyBlock, HALF_HOURS, Hours, Period, Tariff};
use crate::input::urdb;
use crate::model::messages::SiteNote;

impl Rates {
    /// `scenario` must have passed its checks.
    pub fn new(
        scenario: &Scenario,
        calendar: Calendar,
        files: &Files,
        notes: &mut Vec<Message>,
    ) -> Result<Self> {
        let connected = scenario.grid.connected;
        if !connected && (scenario.tariff.is_some() || scenario.export.is_some()) {
            notes.push(SiteNote::TariffUnused.into());
        }
        let (tariff, record_notes) = match scenario.tariff.as_ref().filter(|_| connected) {
            Some(tariff) => {
                urdb::restate_apart_from_notes(tariff, files).map_err(|error| error.under("tariff"))?
            }
            None => Default::default(),
        };
        let tariff = tariff.in_detail();
        notes.extend(tariff.notes.iter().map(|note| General::Verbatim { text: note.clone() }.into()));
        notes.extend(record_notes);
        let layout = Layout::new(&tariff, calendar);
        let (mut months, energy_period) = layout.energy();
        let demand = layout.demand(&mut months, notes);
        let series = tariff.price_series.as_ref().map(|series| {
            prices::on_calendar(series, calendar, files, notes)
                .map_err(|error| error.under("tariff.price_series"))
        });
        let mut step_price_per_kwh = series.transpose()?;
        step_price_per_kwh.iter_mut().flatten().for_each(|price| *price *= layout.energy_scale());
        let mut energy_riders = layout.riders(|rider| rider.per_kwh);
        energy_riders.iter_mut().for_each(|rider| rider.rate *= layout.energy_scale());
        let export = scenario.export.as_ref().filter(|_| connected);
        let export = export.map(|export| layout.export(export, &mut months, files, notes)).transpose()?;
        if export.is_none()
            && tariff.energy_periods.iter().flat_map(export::export_prices).any(|price| price != 0.0)
        {
            notes.push(SiteNote::ExportPricesUnused.into());
        }
        layout.note_assumptions(notes);
        layout.note_demand(notes);
        let mut step_month = Vec::with_capacity(calendar.steps());
        for month in 0..months.len() {
            step_month.resize(calendar.month_steps(month).end, month as u8);
        }
        Ok(Self {
            calendar,
            step_month,
            energy_period,
            step_price_per_kwh,
            riders_per_kwh: energy_riders.iter().map(|rider| rider.rate).sum(),
            energy_riders,
            taxes: layout.riders(|rider| rider.share),
            months,
            demand,
            window_steps: layout.window_steps(),
            power_factor: tariff.power_factor,
            yearly_minimum: tariff.minimum_per_year * layout.markup,
            export,
        })
    }
}

struct Layout<'a> {
    tariff: &'a Tariff,
    calendar: Calendar,
    /// The kind of each day of the year.
    days: Vec<Day>,
    period_hours: Vec<Hours>,
    /// What taxes multiply every charge by.
    markup: f64,
}

impl<'a> Layout<'a> {
    fn new(tariff: &'a Tariff, calendar: Calendar) -> Self {
        let first = calendar.weekday_of_day(0);
        let mut days: Vec<Day> = (0..calendar.days()).map(|day| Day::ALL[(first + day) % 7]).collect();
        for day in tariff.holidays.iter().filter_map(|holiday| holiday.day_of(calendar.year())) {
            days[day] = Day::Holiday;
        }
        Self {
            tariff,
            calendar,
            days,
            period_hours: tariff.period_hours(),
            markup: riders::markup(&tariff.riders),
        }
    }

    /// What multiplies every price of imported energy.
    fn energy_scale(&self) -> f64 {
        self.tariff.energy_scale.unwrap_or(1.0) * self.markup
    }

    /// The kW in a unit of billed demand.
    fn kw_per_unit(&self) -> f64 {
        self.tariff.power_factor.unwrap_or(1.0)
    }

    fn window_steps(&self) -> usize {
        let minutes = self.tariff.demand_window_minutes.unwrap_or(0);
        (minutes / self.calendar.step_minutes()).max(1) as usize
    }

    /// The riders that have a `rate` other than zero.
    fn riders(&self, rate: fn(&Rider) -> Option<f64>) -> Vec<Named> {
        let named = self.tariff.riders.iter().enumerate().filter_map(|(index, rider)| {
            Some(Named { name: rider_name(&rider.name, index), rate: rate(rider)? })
        });
        named.filter(|rider| rider.rate != 0.0).collect()
    }

    /// The energy periods that have hours in `month`, each with its place in the tariff.
    fn periods_in(&self, month: usize) -> impl Iterator<Item = (usize, &Period)> {
        let all = self.tariff.energy_periods.iter().enumerate();
        all.filter(move |&(index, _)| self.period_hours[index].touches(month))
    }

    /// A value for each step of `month`, by its kind of day and the half hour in which it starts.
    fn steps<T: Copy>(&self, month: usize, value: impl Fn(Day, usize) -> T) -> Vec<T> {
        let per_day = self.calendar.steps_per_day();
        let patterns = Day::ALL.map(|day| -> Vec<T> {
            (0..per_day).map(|step| value(day, step * HALF_HOURS / per_day)).collect()
        });
        let days = self.days[self.calendar.month_days(month)].iter();
        days.map(|&day| &patterns[day as usize][..]).collect::<Vec<_>>().concat()
    }

    fn days_in(&self, month: usize) -> f64 {
        self.calendar.month_days(month).len() as f64
    }

    /// Each month's rates, and each step's period.
    fn energy(&self) -> (Vec<MonthRates>, Vec<u8>) {
        let (tariff, mut energy_period) = (self.tariff, Vec::with_capacity(self.calendar.steps()));
        let month_rates = |month: usize| {
            let used: Vec<_> = self.periods_in(month).collect();
            energy_period.extend(self.steps(month, |day, half_hour| {
                let covers = |&(index, _): &(usize, _)| self.period_hours[index].has(month, day, half_hour);
                used.iter().position(covers).unwrap_or(0) as u8
            }));
            let days = self.days_in(month);
            let fixed = days * tariff.fixed_per_day + tariff.fixed_per_month + tariff.fixed_per_year / 12.0;
            MonthRates {
                energy: used.iter().map(|&(index, period)| self.energy_period(period, index, days)).collect(),
                export_tiers: Vec::new(),
                tier_demand: None,
                fixed: fixed * self.markup,
                minimum: tariff.minimum_per_month.max(days * tariff.minimum_per_day) * self.markup,
            }
        };
        ((0..12).map(month_rates).collect(), energy_period)
    }

    fn energy_period(&self, period: &Period, index: usize, days: f64) -> EnergyPeriod {
        let tier = |block: &EnergyBlock| {
            let edge = block.up_to * if block.unit.is_per_day() { days } else { 1.0 };
            let (up_to_kwh, up_to_kwh_per_unit) = if block.unit.is_per_kw() {
                (0.0, edge)
            } else {
                (edge, block.within_kwh_per_kw.filter(|_| edge > 0.0).unwrap_or(0.0))
            };
            EnergyTier {
                up_to_kwh,
                up_to_kwh_per_kw: up_to_kwh_per_unit / self.kw_per_unit(),
                price_per_kwh: self.energy_scale() * block.price_per_kwh,
            }
        };
        let last = EnergyTier {
            up_to_kwh: f64::INFINITY,
            up_to_kwh_per_kw: 0.0,
            price_per_kwh: self.energy_scale() * period.price_per_kwh,
        };
        EnergyPeriod {
            name: period_name(&period.name, index),
            tiers: period.tiers.iter().map(tier).chain([last]).collect(),
        }
    }
}
