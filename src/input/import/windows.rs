//! Which twelve months of a long file to take: the scenario's own, and the further ones.

use chrono::{Datelike, Months, NaiveDate};

use super::readings::Reading;
use super::stamp::{DAY_MINUTES, date_of, day_of};
use crate::base::calendar::YEARS;

/// Twelve months are nearly whole with this share of the readings that the file's fullest twelve have.
pub const NEARLY_WHOLE: f64 = 0.95;
/// The same share, in a file of no more than a year.
const WHOLE: f64 = 0.997;

/// The days in the twelve months from `start`.
pub fn days_from(start: NaiveDate) -> usize {
    // Twelve months from 29 February run to the end of the next February.
    let days = start.checked_add_months(Months::new(12)).map_or(365, |end| (end - start).num_days() as usize);
    days + usize::from((start.month(), start.day()) == (2, 29))
}

/// How much of any twelve months a file has readings for.
pub struct Coverage<'a> {
    list: &'a [Reading],
    /// The minutes read before each reading, and then in all.
    minutes_before: Vec<i64>,
    first_day: i64,
    last_day: i64,
}

impl<'a> Coverage<'a> {
    /// `list` is in order.
    pub fn of(list: &'a [Reading]) -> Self {
        let running = list.iter().scan(0, |sum, reading| {
            *sum += i64::from(reading.minutes);
            Some(*sum)
        });
        let [first_day, last_day] = [list.first(), list.last()]
            .map(|reading| reading.map_or(0, |reading| reading.minute.div_euclid(DAY_MINUTES)));
        Self { list, minutes_before: std::iter::once(0).chain(running).collect(), first_day, last_day }
    }

    /// `preferred_year` if it is nearly whole, else the latest calendar year that is, else the fullest months.
    pub fn best_start(&self, preferred_year: Option<i32>) -> NaiveDate {
        let fullest = self.fullest();
        let share = if self.last_day - self.first_day > 366 { NEARLY_WHOLE } else { WHOLE };
        let is_nearly_whole =
            |start: &NaiveDate| self.minutes(*start) as f64 >= self.minutes(fullest) as f64 * share;
        let years = preferred_year.into_iter().chain(self.years().rev());
        years.filter_map(|year| NaiveDate::from_yo_opt(year, 1)).find(is_nearly_whole).unwrap_or(fullest)
    }

    /// The first days of the nearly whole twelve months that overlap neither `chosen` nor each other, latest first.
    /// They start on its anniversaries and, if `may_start_any_day`, wherever else there is room.
    pub fn other_starts(&self, chosen: NaiveDate, may_start_any_day: bool) -> Vec<NaiveDate> {
        let least_minutes = NEARLY_WHOLE * self.minutes(self.fullest()).max(1) as f64;
        let anniversaries = self.years().filter_map(|year| chosen.with_year(year));
        let mut any_day: Vec<_> = if may_start_any_day { self.starts().collect() } else { Vec::new() };
        any_day.sort_by_cached_key(|&start| std::cmp::Reverse(self.minutes(start) / days_from(start) as i64));

        let mut taken = vec![chosen];
        for start in anniversaries.chain(any_day) {
            if self.minutes(start) as f64 >= least_minutes
                && !taken.iter().any(|&other| overlap(start, other))
            {
                taken.push(start);
            }
        }
        let mut others = taken.split_off(1);
        others.sort_by(|one, other| other.cmp(one));
        others
    }

    /// The days of readings outside the twelve months from each of `starts`, if the file spans a year more than they do.
    pub fn days_left_over(&self, starts: &[NaiveDate]) -> Option<f64> {
        let days_taken: usize = starts.iter().map(|&start| days_from(start)).sum();
        let spare_days = (self.last_day + 1 - self.first_day) as f64 - days_taken as f64;
        let minutes_taken: i64 = starts.iter().map(|&start| self.minutes(start)).sum();
        let days = (self.minutes_before[self.list.len()] - minutes_taken) as f64 / DAY_MINUTES as f64;
        (spare_days >= NEARLY_WHOLE * 365.0 && days >= 1.0).then_some(days)
    }

    /// The minutes read in the twelve months from `start`.
    fn minutes(&self, start: NaiveDate) -> i64 {
        let before = |day: i64| {
            self.minutes_before[self.list.partition_point(|reading| reading.minute < day * DAY_MINUTES)]
        };
        before(day_of(start) + days_from(start) as i64) - before(day_of(start))
    }

    fn fullest(&self) -> NaiveDate {
        self.starts().max_by_key(|&start| self.minutes(start)).unwrap_or_default()
    }

    fn starts(&self) -> impl Iterator<Item = NaiveDate> {
        let days = self.first_day..=self.first_day.max(self.last_day - 364);
        days.map(date_of).filter(|start| YEARS.contains(&start.year()))
    }

    fn years(&self) -> impl DoubleEndedIterator<Item = i32> {
        (date_of(self.first_day).year()..=date_of(self.last_day).year()).filter(|year| YEARS.contains(year))
    }
}

fn overlap(one: NaiveDate, other: NaiveDate) -> bool {
    (one - other).num_days().abs() < days_from(one.min(other)) as i64
}
