//! Tables with one row a day and one column for each step.

use super::number::number;
use super::shape::Shape;
use super::source::mode;
use super::stamp::{DAY_MINUTES, Stamp};
use super::table::Row;
use super::text::Words;
use super::time_of_day::on_clock;
use super::times::Times;

const STEPS_A_DAY: [usize; 6] = [24, 48, 96, 144, 288, 1440];

/// The columns of a day's steps.
pub struct Slots {
    pub step_minutes: u32,
    /// Each column, and the minute at which its step starts.
    columns: Vec<(usize, i64)>,
}

impl Slots {
    pub fn first_column(&self) -> usize {
        self.columns[0].0
    }

    pub fn count(&self) -> usize {
        self.columns.len()
    }

    pub fn has(&self, column: usize) -> bool {
        self.columns.iter().any(|(own, _)| *own == column)
    }

    /// The steps of one day. Columns for the extra hour of autumn count only where they hold something.
    pub fn cells<'a>(&self, row: Row<'a>) -> impl Iterator<Item = (i64, &'a str)> + Clone {
        let is_extra = |minute: i64| minute >= DAY_MINUTES;
        let in_use = |&(column, minute): &(usize, i64)| {
            is_extra(minute) && number(row.cell(column)).is_some_and(|value| value != 0.0)
        };
        let is_long = self.columns.iter().any(in_use);
        let columns = self.columns.iter().filter(move |(_, minute)| is_long || !is_extra(*minute));
        columns.map(move |&(column, minute)| (on_clock(minute as f64, is_long) as i64, row.cell(column)))
    }
}

pub fn slots(shape: &Shape, times: Option<&Times>) -> Option<Slots> {
    if times.map_or(!matches!(shape.rows.len(), 365 | 366), |times| times.has_time_of_day) {
        return None;
    }
    by_times(shape).or_else(|| by_numbers(shape)).or_else(|| by_count(shape, times))
}

/// Headings such as `00:30`, `kWh 12:30 AM` or `00:00-00:30`.
fn by_times(shape: &Shape) -> Option<Slots> {
    let time = |(column, heading): (usize, &String)| Some((column, Stamp::parse(heading)?.minute?));
    let mut columns: Vec<_> = shape.headings.iter().enumerate().filter_map(time).collect();
    columns.retain(|(column, _)| !Words::of(&shape.headings[*column]).has("quality|flag|status"));
    let step = mode(columns.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()))
        .filter(|step| (1..=60).contains(step))?;
    let (first, last) = (columns.first()?.1, columns.last()?.1);
    // 00:30 to 24:00, or 00:29 to 23:59, are the ends of steps.
    if first > 0 && first <= step && (last == 0 || last >= DAY_MINUTES - 1) || first == DAY_MINUTES {
        columns
            .iter_mut()
            .for_each(|(_, minute)| *minute = (*minute - 1).rem_euclid(DAY_MINUTES) / step * step);
    }
    (columns.len() >= 23).then_some(Slots { step_minutes: step as u32, columns })
}

/// Headings such as `1`, `HE01` or `kwh_48`.
fn by_numbers(shape: &Shape) -> Option<Slots> {
    let index = |heading: &String| {
        Words::of(heading).iter().find_map(|word| word.parse::<u16>().ok()).map(usize::from)
    };
    let mut columns = Vec::new();
    let mut base = None;
    for (column, index) in shape.headings.iter().map(index).enumerate() {
        base = base.or(index.filter(|&index| index <= 1));
        if index.is_some() && index == base.map(|base| base + columns.len()) {
            columns.push(column);
        }
    }
    in_order(columns)
}

/// No headings to go by: as many numbers as a day has steps, and perhaps their total.
fn by_count(shape: &Shape, times: Option<&Times>) -> Option<Slots> {
    let mut columns = shape.number_columns.clone();
    columns.retain(|column| times.is_none_or(|times| !times.columns.contains(column)));
    let row = shape.readings().next()?;
    let values: Vec<_> = columns.iter().map(|&column| number(row.cell(column)).unwrap_or(0.0)).collect();
    if values.split_last().is_some_and(|(last, rest)| (rest.iter().sum::<f64>() / last - 1.0).abs() < 0.01) {
        columns.pop();
    }
    let is_unnamed = columns.iter().all(|&column| shape.headings[column].is_empty());
    (is_unnamed && STEPS_A_DAY.contains(&columns.len())).then(|| in_order(columns))?
}

fn in_order(columns: Vec<usize>) -> Option<Slots> {
    let steps =
        STEPS_A_DAY.into_iter().find(|&steps| columns.len() == steps || columns.len() == steps / 24 * 25)?;
    let step = DAY_MINUTES / steps as i64;
    Some(Slots {
        step_minutes: step as u32,
        columns: columns.into_iter().zip((0..).map(|index| index * step)).collect(),
    })
}
