//! The steps of one calendar year. Every day has 24 hours.

use std::ops::{Range, RangeInclusive};

use chrono::{Datelike, NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};

use super::messages::ValueFault;
use crate::base::error::Result;
use crate::base::validation::Validator;

pub const YEARS: RangeInclusive<i32> = 1900..=2200;
/// The world's time zones, in hours ahead of UTC.
pub const UTC_OFFSET_HOURS: RangeInclusive<f64> = -12.0..=14.0;
pub const STEP_MINUTES: [u32; 5] = [60, 30, 15, 10, 5];
pub const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// Months, days, weekdays and steps all count from 0; weekday 0 is Monday.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Calendar {
    year: i32,
    step_minutes: u32,
}

impl Calendar {
    pub fn new(year: i32, step_minutes: u32) -> Result<Self> {
        let mut check = Validator::default();
        Self::check(year, step_minutes, &mut check);
        check.finish().map(|()| Self { year, step_minutes })
    }

    pub fn check(year: i32, step_minutes: u32, check: &mut Validator) {
        check.range("year", f64::from(year), f64::from(*YEARS.start())..=f64::from(*YEARS.end()));
        Self::check_step(step_minutes, check);
    }

    pub fn check_step(step_minutes: u32, check: &mut Validator) {
        if !STEP_MINUTES.contains(&step_minutes) {
            check.fail("step_minutes", ValueFault::NotAStep { given: step_minutes });
        }
    }

    pub fn year(self) -> i32 {
        self.year
    }

    pub fn step_minutes(self) -> u32 {
        self.step_minutes
    }

    pub fn step_hours(self) -> f64 {
        f64::from(self.step_minutes) / 60.0
    }

    pub fn steps_per_hour(self) -> usize {
        60 / self.step_minutes as usize
    }

    pub fn steps_per_day(self) -> usize {
        24 * self.steps_per_hour()
    }

    pub fn is_leap(self) -> bool {
        self.new_year().leap_year()
    }

    pub fn days(self) -> usize {
        365 + usize::from(self.is_leap())
    }

    pub fn steps(self) -> usize {
        self.days() * self.steps_per_day()
    }

    /// The days of the year that fall in `month`.
    pub fn month_days(self, month: usize) -> Range<usize> {
        const FIRST_DAYS: [usize; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
        let leap_day = usize::from(self.is_leap());
        let first = |month: usize| FIRST_DAYS[month] + if month > 1 { leap_day } else { 0 };
        first(month)..first(month + 1)
    }

    pub fn month_steps(self, month: usize) -> Range<usize> {
        let days = self.month_days(month);
        days.start * self.steps_per_day()..days.end * self.steps_per_day()
    }

    pub fn day_steps(self, day: usize) -> Range<usize> {
        day * self.steps_per_day()..(day + 1) * self.steps_per_day()
    }

    pub fn date(self, day: usize) -> NaiveDate {
        self.new_year() + TimeDelta::days(day as i64)
    }

    pub fn month_of_day(self, day: usize) -> usize {
        self.date(day).month0() as usize
    }

    pub fn weekday_of_day(self, day: usize) -> usize {
        self.date(day).weekday().num_days_from_monday() as usize
    }

    /// When `step` starts, as `2017-06-01 08:00`.
    pub fn label(self, step: usize) -> String {
        let minute = step % self.steps_per_day() * self.step_minutes as usize;
        format!("{} {:02}:{:02}", self.date(step / self.steps_per_day()), minute / 60, minute % 60)
    }

    fn new_year(self) -> NaiveDate {
        NaiveDate::from_yo_opt(self.year, 1).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leap_year_keeps_29_february() {
        let calendar = Calendar::new(2024, 15).unwrap();
        assert_eq!(calendar.steps(), 35_136);
        assert_eq!(calendar.month_days(1), 31..60);
        assert_eq!(calendar.label(calendar.month_steps(1).end - 1), "2024-02-29 23:45");
        assert_eq!(calendar.weekday_of_day(60), 4, "1 March 2024 was a Friday");
    }
}
