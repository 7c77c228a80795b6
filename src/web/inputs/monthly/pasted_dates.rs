//! The dates of twelve pasted bills: one for each bill, or its first day and its last.

use chrono::{Datelike, NaiveDate, TimeDelta};

use crate::base::calendar::MONTH_NAMES;
use crate::base::sorting::sort_by;
use crate::input::profiles::BILL_DAYS;

/// Where the year, the month and the day stand among a date's three parts.
const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [2, 1, 0], [2, 0, 1]];
/// A lone date under one of these headings is the bill's first day.
const OPENING: [&str; 6] = ["start", "from", "begin", "von", "desde", "inici"];
/// A second date under one of these is when the bill must be paid.
const DUE: [&str; 5] = ["due", "venc", "límite", "limite", "pago"];
/// Read whatever the page's language, as a bill's need not be the same.
const SPANISH_MONTHS: [(&str, usize); 13] = [
    ("enero", 0),
    ("febrero", 1),
    ("marzo", 2),
    ("abril", 3),
    ("mayo", 4),
    ("junio", 5),
    ("julio", 6),
    ("agosto", 7),
    ("septiembre", 8),
    ("setiembre", 8),
    ("octubre", 9),
    ("noviembre", 10),
    ("diciembre", 11),
];

#[derive(Debug, PartialEq)]
pub struct BillDates {
    /// The last day of each row's bill.
    pub closed: Vec<NaiveDate>,
    /// The reading before the earliest bill, where the rows give it.
    pub opened: Option<NaiveDate>,
    /// The columns that hold dates.
    pub columns: Vec<usize>,
}

impl BillDates {
    /// `None` unless the rows have whole dates a month apart.
    pub fn find(headings: &[String], rows: &[Vec<String>]) -> Option<Self> {
        ORDERS.into_iter().find_map(|order| Self::in_order(headings, rows, order))
    }

    fn in_order(headings: &[String], rows: &[Vec<String>], order: [usize; 3]) -> Option<Self> {
        let dates_in = |column: usize| rows.iter().map(move |row| dates(row.get(column)?, order));
        let columns: Vec<usize> =
            (0..rows.first()?.len()).filter(|&column| dates_in(column).all(|own| own.is_some())).collect();
        let of_row = |row: &Vec<String>| -> Vec<NaiveDate> {
            columns.iter().filter_map(|&column| dates(&row[column], order)).flatten().collect()
        };
        let by_row: Vec<_> = rows.iter().map(of_row).collect();
        let nth = |index: usize| by_row.iter().map(|own| own.get(index).copied()).collect::<Option<Vec<_>>>();
        let is_span = |(from, to): (&NaiveDate, &NaiveDate)| BILL_DAYS.contains(&(*to - *from).num_days());
        let heading = |column: usize| headings.get(column).map(|own| own.to_lowercase()).unwrap_or_default();
        let is_due_date =
            columns.get(1).is_some_and(|&column| DUE.iter().any(|word| heading(column).contains(word)));
        let span = (0..2).find_map(|first| {
            nth(first)
                .zip(nth(first + 1))
                .filter(|(from, to)| from.iter().zip(to).all(is_span) && !is_due_date)
        });
        let day = TimeDelta::days(1);
        let (closed, opened) = match span {
            Some((from, to)) => {
                // Some bills start on the day that the one before ends, and some on the day after.
                let shares_a_day = from.iter().any(|date| to.contains(date));
                let earliest = *from.iter().min()?;
                (to, Some(if shares_a_day { earliest } else { earliest - day }))
            }
            None if OPENING
                .iter()
                .any(|word| columns.first().is_some_and(|&at| heading(at).contains(word))) =>
            {
                let from = nth(0)?;
                let earliest = *from.iter().min()?;
                let next_year = earliest.checked_add_months(chrono::Months::new(12))?;
                let next = |date: &NaiveDate| from.iter().filter(|other| *other > date).min().copied();
                (from.iter().map(|date| next(date).unwrap_or(next_year) - day).collect(), None)
            }
            // The first of each month only names it.
            None => (nth(0).filter(|own| own.iter().any(|date| date.day() != 1))?, None),
        };
        let mut sorted = closed.clone();
        sort_by(&mut sorted, Ord::cmp);
        sorted.iter().zip(&sorted[1..]).all(is_span).then_some(Self { closed, opened, columns })
    }

    /// Whether each bill is a calendar month, and so needs no dates.
    pub fn are_whole_months(&self) -> bool {
        let all = |day: fn(&NaiveDate) -> Option<NaiveDate>| {
            self.closed.iter().all(|date| day(date).is_some_and(|date| date.day() == 1))
        };
        all(NaiveDate::succ_opt) || all(|date| Some(*date))
    }

    /// Each row's place in the table: in the order of the dates, from the first bill to end in a year.
    pub fn places(&self) -> Vec<usize> {
        let is_whole = self.are_whole_months();
        let key = |date: &NaiveDate| (*date - TimeDelta::days(is_whole.into())).ordinal();
        let place = |date| self.closed.iter().filter(|other| key(other) < key(date)).count();
        self.closed.iter().map(place).collect()
    }
}

/// The month, from 0, whose English or Spanish name starts with `word`.
pub fn month_of_word(word: &str) -> Option<usize> {
    let word = word.to_lowercase();
    let mut names = MONTH_NAMES.into_iter().zip(0..).chain(SPANISH_MONTHS);
    names.find(|(name, _)| word.len() >= 3 && name.to_lowercase().starts_with(&word)).map(|(_, month)| month)
}

pub fn is_year(number: usize) -> bool {
    (1990..2100).contains(&number)
}

/// The one or two dates that a cell holds.
fn dates(cell: &str, order: [usize; 3]) -> Option<Vec<NaiveDate>> {
    let part = |word: &str| match month_of_word(word) {
        Some(month) => Some((month as u32 + 1, true)),
        None => Some((word.parse().ok()?, false)),
    };
    let parts: Vec<(u32, bool)> = cell.split(|own: char| !own.is_alphanumeric()).filter_map(part).collect();
    let date = |parts: &[(u32, bool)]| {
        let [(year, year_is_name), (month, _), (day, day_is_name)] = order.map(|at| parts[at]);
        // A short year comes last.
        let year = if year < 100 && order[0] == 2 { year + 2000 } else { year };
        let is_likely = is_year(year as usize) && !year_is_name && !day_is_name;
        NaiveDate::from_ymd_opt(year as i32, month, day).filter(|_| is_likely)
    };
    [3, 6].contains(&parts.len()).then(|| parts.chunks(3).map(date).collect())?
}
