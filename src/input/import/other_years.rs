//! Lays a file's further years on a calendar, paired by date with those of another file.

use std::rc::Rc;

use chrono::NaiveDate;

use super::Role;
use super::imported::{Imported, MAX_OTHER_YEARS, OtherYear, same_date};
use super::options::start_date;
use super::windows::days_from;
use crate::base::calendar::Calendar;

/// Twelve dated months, day by day.
struct Days<'a> {
    start: NaiveDate,
    days: Vec<&'a [f64]>,
}

impl<'a> Days<'a> {
    fn on(&self, date: NaiveDate) -> Option<&'a [f64]> {
        self.days.get(usize::try_from((date - self.start).num_days()).ok()?).copied()
    }

    /// Whether most of the twelve months from `start` are among these.
    fn is_mostly(&self, start: NaiveDate) -> bool {
        2 * (start - self.start).num_days().unsigned_abs() < self.days.len() as u64
    }
}

impl Imported {
    /// The first day of each further year; none where they have no dates.
    pub fn other_starts(&self) -> Vec<NaiveDate> {
        self.other_years.iter().filter_map(|year| start_date(year.start.as_deref())).collect()
    }

    /// The further years, each laid as [`Self::on_calendar`] lays the first. Where they have dates, the first of
    /// them are for the twelve months from each of `paired_starts`, as far as the file has those days.
    pub fn other_years_on_calendar(
        &self,
        role: Role,
        calendar: Calendar,
        paired_starts: &[NaiveDate],
    ) -> Vec<Rc<[f64]>> {
        let lay = |OtherYear { start, values }| {
            let year = Self { start, values, step_minutes: self.step_minutes, ..Self::default() };
            year.on_calendar(role, calendar, &mut Vec::new())
        };
        self.paired_with(paired_starts)
            .unwrap_or_else(|| self.other_years.clone())
            .into_iter()
            .map(lay)
            .collect()
    }

    /// A year for each of `starts`, and then the years that none of those took. `None` with nothing to pair.
    fn paired_with(&self, starts: &[NaiveDate]) -> Option<Vec<OtherYear>> {
        if starts.is_empty() || self.other_years.is_empty() {
            return None;
        }
        let own = self.dated_years()?;
        let is_spare = |index: &usize| !starts.iter().any(|&start| own[*index].is_mostly(start));
        let mut spare = (1..own.len()).filter(is_spare);
        let mut paired = Vec::new();
        for (place, &start) in starts.iter().enumerate() {
            // The days that the file lacks come from one year, and from one not yet used if they are many.
            let nearest = own.iter().position(|year| year.is_mostly(start));
            let stand_in = &own[nearest.or_else(|| spare.next()).unwrap_or((place + 1) % own.len())];
            let day = |date| {
                let like_day = || stand_in.days[same_date(date, stand_in.start, stand_in.days.len())];
                own.iter().find_map(|year| year.on(date)).unwrap_or_else(like_day)
            };
            let values = start.iter_days().take(days_from(start)).flat_map(day).copied().collect();
            paired.push(OtherYear { start: Some(start.to_string()), values });
        }
        paired.extend(spare.map(|index| self.other_years[index - 1].clone()));
        paired.truncate(MAX_OTHER_YEARS);
        Some(paired)
    }

    /// The first year and then the others; `None` where they have no dates.
    fn dated_years(&self) -> Option<Vec<Days<'_>>> {
        let steps_per_day = 1440 / self.step_minutes? as usize;
        let others = self.other_years.iter().map(|year| (&year.start, &year.values));
        let years = std::iter::once((&self.start, &self.values)).chain(others);
        years
            .map(|(start, values)| {
                Some(Days {
                    start: start_date(start.as_deref())?,
                    days: values.chunks(steps_per_day).collect(),
                })
            })
            .collect()
    }
}
