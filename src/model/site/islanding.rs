//! Which steps are islanded.

use chrono::{Datelike, Timelike};

use crate::base::calendar::Calendar;
use crate::base::message::Message;
use crate::input::profiles::Stream;
use crate::input::scenario::Scenario;
use crate::input::scenario::islanding::{DatedOutage, Islanding, OutageBatch, RandomOutages, WeeklyRule};
use crate::model::messages::SiteNote;

pub fn steps(scenario: &Scenario, calendar: Calendar, notes: &mut Vec<Message>) -> Vec<bool> {
    let mut year = Marker { calendar, islanded: vec![!scenario.grid.connected; calendar.steps()], notes };
    if scenario.grid.connected {
        let mut dated = Vec::new();
        for (index, entry) in scenario.islanding.iter().enumerate() {
            match entry {
                Islanding::Weekly(rule) => year.mark_weekly(rule, index + 1),
                Islanding::Dated(outage) => dated.push(outage),
                Islanding::Random(random) => year.mark_random(random),
            }
        }
        year.mark_dated(&dated);
    } else if !scenario.islanding.is_empty() {
        year.notes.push(SiteNote::IslandingIgnored.into());
    }
    year.islanded
}

struct Marker<'a> {
    calendar: Calendar,
    islanded: Vec<bool>,
    notes: &'a mut Vec<Message>,
}

/// A stretch that misses whole steps by less than this share of one is not said to be rounded.
const ON_STEP: f64 = 0.01;

/// A stretch of time rounded to the nearest whole steps, at least one.
struct Span {
    first_step: usize,
    steps: usize,
    is_rounded: bool,
}

impl Span {
    fn new(calendar: Calendar, from_hour: f64, hours: f64) -> Self {
        let (first, length) = (from_hour / calendar.step_hours(), hours / calendar.step_hours());
        let steps = length.round().max(1.0);
        // Centring on the true stretch keeps a short one in the step that holds it.
        let first_step = (first + (length - steps) / 2.0).round().max(0.0);
        let is_rounded = (first - first_step).abs() + (length - steps).abs() > ON_STEP;
        Self { first_step: first_step as usize, steps: steps as usize, is_rounded }
    }
}

impl Marker<'_> {
    /// The year repeats, so what runs past its end goes on at its start.
    fn mark(&mut self, first_step: usize, steps: usize) {
        let year_steps = self.islanded.len();
        let first_step = first_step % year_steps;
        let end = first_step + steps.min(year_steps);
        self.islanded[first_step..end.min(year_steps)].fill(true);
        self.islanded[..end.saturating_sub(year_steps)].fill(true);
    }

    fn hours(&self, steps: usize) -> f64 {
        steps as f64 * self.calendar.step_hours()
    }

    fn mark_weekly(&mut self, rule: &WeeklyRule, number: usize) {
        let calendar = self.calendar;
        let span = Span::new(calendar, rule.from_hour, rule.to_hour - rule.from_hour);
        for day in rule.months.iter().flat_map(|&month| calendar.month_days(month as usize - 1)) {
            if rule.weekdays.iter().any(|&weekday| weekday as usize == calendar.weekday_of_day(day)) {
                self.mark(calendar.day_steps(day).start + span.first_step, span.steps);
            }
        }
        if rule.months.is_empty() || rule.weekdays.is_empty() {
            self.notes.push(SiteNote::RuleEmpty { number }.into());
        } else if span.is_rounded {
            let (from, to) = (self.hours(span.first_step), self.hours(span.first_step + span.steps));
            self.notes.push(SiteNote::RuleRounded { number, from, to }.into());
        }
    }

    fn mark_dated(&mut self, outages: &[&DatedOutage]) {
        let (mut moved, mut dropped, mut wrapped, mut rounded) = (0, 0, 0, 0);
        let (mut given_hours, mut marked_steps) = (0.0, 0);
        let year = self.calendar.year();
        for (outage, given) in outages.iter().filter_map(|outage| Some((outage, outage.start_time()?))) {
            let Some(start) = given.with_year(year) else {
                dropped += 1;
                continue;
            };
            let from_hour =
                f64::from(start.ordinal0() * 24) + f64::from(start.num_seconds_from_midnight()) / 3600.0;
            let span = Span::new(self.calendar, from_hour, outage.hours);
            self.mark(span.first_step, span.steps);
            moved += usize::from(start != given);
            wrapped += usize::from(span.first_step + span.steps > self.islanded.len());
            rounded += usize::from(span.is_rounded);
            given_hours += outage.hours;
            marked_steps += span.steps;
        }
        let (marked_hours, total) = (self.hours(marked_steps), outages.len());
        for (count, note) in [
            (moved, SiteNote::OutagesMoved { year, count: moved, total }),
            (dropped, SiteNote::OutagesDropped { year, count: dropped, total }),
            (wrapped, SiteNote::OutagesWrapped { count: wrapped, total }),
            (rounded, SiteNote::OutagesRounded { given_hours, marked_hours, count: rounded, total }),
        ] {
            if count > 0 {
                self.notes.push(note.into());
            }
        }
    }

    fn mark_random(&mut self, random: &RandomOutages) {
        let (mut stream, batches) = (Stream::new(random.seed), random.batches(self.calendar));
        for batch in &batches {
            self.mark_batch(batch, &mut stream);
        }
        let hours = self.hours(batches.iter().map(|batch| batch.outage_steps).sum());
        let (count, seed) = (random.count, random.seed);
        self.notes.push(match random.mean_hours < self.calendar.step_hours() {
            true => SiteNote::RandomYearLengthened { count, hours, seed }.into(),
            false => SiteNote::RandomYear { count, hours, seed }.into(),
        });
    }

    /// Cuts the outage time and the time between at random, and lays the pieces in turn. The count and the
    /// mean are then exact, lengths are close to exponential, and no two outages meet.
    fn mark_batch(&mut self, batch: &OutageBatch, stream: &mut Stream) {
        let calendar = self.calendar;
        let extra_lengths = stream.split(batch.outage_steps - batch.count, batch.count);
        let gaps = stream.split(batch.available_steps - batch.outage_steps - batch.count, batch.count + 1);
        let mut steps = batch.months.iter().flat_map(|&month| calendar.month_steps(month));
        for (extra_length, gap) in extra_lengths.into_iter().zip(gaps) {
            for step in steps.by_ref().skip(gap + 1).take(extra_length + 1) {
                self.islanded[step] = true;
            }
        }
    }
}
