//! The days that each of twelve bills covers, on a scenario's calendar.

use chrono::{Datelike, Months, NaiveDate};

use super::Scaling;
use super::messages::BillFault;
use super::scaling::check_twelve;
use crate::base::calendar::{Calendar, YEARS};
use crate::base::sorting::sort_by;
use crate::base::validation::Validator;

/// A monthly bill covers this many days. Outside them, a date is mistyped or a bill is missing.
pub const BILL_DAYS: std::ops::RangeInclusive<i64> = 15..=45;

/// One bill's part of the year.
pub struct Period {
    /// The bill's place in the lists of a [`Scaling`].
    pub bill: usize,
    /// The month that holds its middle day.
    pub month: usize,
    /// Days of the year, which run round from December to January.
    pub days: Vec<usize>,
    /// These days over the bill's own. It is not 1 where twelve bills make more or less than the year.
    pub share: f64,
    calendar: Calendar,
}

impl Period {
    pub fn steps(&self) -> impl Iterator<Item = usize> {
        self.days.iter().flat_map(|&day| self.calendar.day_steps(day))
    }

    /// Its part of a year's values.
    pub fn of<T: Copy>(&self, year: &[T]) -> Vec<T> {
        self.steps().map(|step| year[step]).collect()
    }

    pub fn put(&self, own: &[f64], year: &mut [f64]) {
        self.steps().zip(own).for_each(|(step, &value)| year[step] = value);
    }

    pub fn months(calendar: Calendar) -> Vec<Self> {
        let period = |month| Self {
            bill: month,
            month,
            days: calendar.month_days(month).collect(),
            share: 1.0,
            calendar,
        };
        (0..12).map(period).collect()
    }
}

/// A bill by its place in the lists, with the meter readings that open and close it.
struct Dated {
    bill: usize,
    opened: NaiveDate,
    closed: NaiveDate,
}

impl Dated {
    fn days(&self) -> i64 {
        (self.closed - self.opened).num_days()
    }
}

impl Scaling {
    /// Each day of the year is in one of them. The scaling must have passed its check.
    pub fn periods(&self, calendar: Calendar) -> Vec<Period> {
        let Some(bills) = self.dated_bills() else { return Period::months(calendar) };
        let closing_days: Vec<usize> = bills.iter().map(|bill| day_on(calendar, bill.closed)).collect();
        let period = |(index, bill): (usize, &Dated)| {
            // The earliest bill takes up where the latest leaves off.
            let (before, last) = (closing_days[(index + 11) % 12], closing_days[index]);
            let count = (last + calendar.days() - before) % calendar.days();
            let days: Vec<usize> = (1..=count).map(|later| (before + later) % calendar.days()).collect();
            let month = calendar.month_of_day(days.get(count / 2).copied().unwrap_or(last));
            Period { bill: bill.bill, month, days, share: count as f64 / bill.days() as f64, calendar }
        };
        bills.iter().enumerate().map(period).collect()
    }

    /// The energy of each calendar month, with each bill spread evenly over its days.
    pub fn calendar_kwh(&self, calendar: Calendar) -> Option<Vec<f64>> {
        let billed_kwh = self.monthly_kwh.as_ref()?;
        if self.read_dates.is_none() {
            return Some(billed_kwh.clone());
        }
        let mut kwh = vec![0.0; 12];
        for period in self.periods(calendar) {
            let daily_kwh = billed_kwh[period.bill] * period.share / period.days.len() as f64;
            period.days.iter().for_each(|&day| kwh[calendar.month_of_day(day)] += daily_kwh);
        }
        Some(kwh)
    }

    /// The first and the last reading of the meter.
    pub fn dates_covered(&self) -> Option<(NaiveDate, NaiveDate)> {
        let bills = self.dated_bills()?;
        Some((bills.first()?.opened, bills.last()?.closed))
    }

    pub(super) fn check_dates(&self, check: &mut Validator) {
        if let Some(text) = &self.first_read_date {
            check.require("first_read_date", date(text).is_some(), BillFault::NotADate);
            check.require("first_read_date", self.read_dates.is_some(), BillFault::NeedsReadDates);
        }
        let Some(texts) = &self.read_dates else { return };
        check.require("read_dates", self.monthly_kwh.is_some(), BillFault::NeedsBills);
        if !check_twelve(check, "read_dates", texts.len()) {
            return;
        }
        for (bill, text) in texts.iter().enumerate() {
            check.require(&format!("read_dates[{bill}]"), date(text).is_some(), BillFault::NotADate);
        }
        let Some(bills) = self.dated_bills() else { return };
        for bill in bills.iter().skip(1).filter(|bill| !BILL_DAYS.contains(&bill.days())) {
            check.fail(&format!("read_dates[{}]", bill.bill), odd_length(bill));
        }
        let earliest = Dated { opened: year_before(bills[11].closed), ..bills[0] };
        if !BILL_DAYS.contains(&earliest.days()) {
            let fault = BillFault::NotAYear { first: bills[0].closed, last: bills[11].closed };
            check.fail(&format!("read_dates[{}]", bills[11].bill), fault);
        } else if !BILL_DAYS.contains(&bills[0].days()) {
            check.fail("first_read_date", odd_length(&bills[0]));
        }
    }

    /// Earliest first.
    fn dated_bills(&self) -> Option<Vec<Dated>> {
        let texts = self.read_dates.as_ref().filter(|texts| texts.len() == 12)?;
        let readings = texts.iter().enumerate().map(|(bill, text)| Some((date(text)?, bill)));
        let mut readings: Vec<_> = readings.collect::<Option<_>>()?;
        sort_by(&mut readings, Ord::cmp);
        let mut last = self.first_read_date.as_deref().and_then(date).unwrap_or(year_before(readings[11].0));
        let dated = |(closed, bill)| Dated { bill, opened: std::mem::replace(&mut last, closed), closed };
        Some(readings.into_iter().map(dated).collect())
    }
}

fn odd_length(bill: &Dated) -> BillFault {
    BillFault::OddLength { opened: bill.opened, closed: bill.closed, days: bill.days() }
}

fn date(text: &str) -> Option<NaiveDate> {
    text.trim().parse().ok().filter(|date: &NaiveDate| YEARS.contains(&date.year()))
}

fn year_before(date: NaiveDate) -> NaiveDate {
    date.checked_sub_months(Months::new(12)).unwrap_or(date)
}

/// The day with the same month and day. A missing 29 February is the 28th.
fn day_on(calendar: Calendar, date: NaiveDate) -> usize {
    let month = calendar.month_days(date.month0() as usize);
    (month.start + date.day0() as usize).min(month.end - 1)
}
