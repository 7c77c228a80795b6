//! Times of day that stand apart from their dates, as clock times or as counts of hours, minutes or steps.

use super::number::number;
use super::options::Stamps;
use super::shape::Shape;
use super::stamp::{DAY_MINUTES, Stamp};
use super::stop::Outcome;
use super::table::Row;

/// Gives each stamp the time in `column`. Returns which end of the step the times now mark, where
/// the way they are counted shows it.
pub fn add(
    shape: &Shape,
    stamps: &mut [Stamp],
    column: usize,
    minute_column: Option<usize>,
) -> Outcome<Option<Stamps>> {
    let rows = shape.readings();
    if shape.stamp_columns.contains(&column) {
        for (stamp, row) in stamps.iter_mut().zip(rows) {
            let time = Stamp::parse(row.cell(column)).filter(|time| time.minute.is_some());
            *stamp = Stamp { date: stamp.date, ..time.map_or_else(|| row.refuse_cell(column, "time"), Ok)? };
        }
        return Ok(None);
    }
    let count = |row: Row, column: usize, most: f64| {
        number(row.cell(column))
            .filter(|count| (0.0..=most).contains(count))
            .map_or_else(|| row.refuse_cell(column, "time"), Ok)
    };
    let counts: Vec<_> = rows.clone().map(|row| count(row, column, 2400.0)).collect::<Outcome<_>>()?;
    let (least, most) =
        counts.iter().fold((f64::MAX, 0.0), |(least, most), &count| (count.min(least), count.max(most)));
    let is_whole = counts.iter().all(|count| count.fract() == 0.0);
    let is_dotted = !is_whole
        && counts.iter().all(|count| [0.0, 15.0, 30.0, 45.0].contains(&(count.fract() * 100.0).round()));
    // The steps of a day, counted; the long day of autumn has a few more.
    let steps = [24.0, 48.0, 96.0, 144.0, 288.0]
        .into_iter()
        .find(|steps| is_whole && (steps - 1.0..=steps * 25.0 / 24.0).contains(&most));
    let steps = steps.filter(|&steps| minute_column.is_none() && (steps > 24.0 || most > 23.0));
    let long_days: Vec<_> = stamps
        .iter()
        .zip(&counts)
        .filter(|(_, count)| steps.is_some_and(|steps| **count - least >= steps))
        .map(|(stamp, _)| stamp.date)
        .take(100)
        .collect();
    for ((stamp, row), count_here) in stamps.iter_mut().zip(rows).zip(counts) {
        let minute = match (steps, minute_column) {
            (Some(steps), _) => {
                on_clock((count_here - least.min(1.0)) * 1440.0 / steps, long_days.contains(&stamp.date))
            }
            (_, Some(minutes)) => count_here * 60.0 + count(row, minutes, 60.0)?,
            _ if most > 1440.0 => (count_here / 100.0).floor() * 60.0 + count_here % 100.0,
            _ if most > 300.0 => count_here,
            _ if most <= 1.0 && !is_whole => count_here * 1440.0,
            _ if is_dotted => count_here.floor() * 60.0 + count_here.fract() * 100.0,
            _ if most <= 24.0 => count_here * 60.0,
            _ => return row.refuse_cell(column, "time"),
        };
        stamp.minute = Some(minute.round() as i64);
    }
    Ok(steps.map(|_| Stamps::Start))
}

/// Minutes since midnight as the clock shows them: on a day of 25 hours, it goes back at 02:00.
pub fn on_clock(elapsed_minutes: f64, is_long_day: bool) -> f64 {
    if is_long_day && elapsed_minutes >= 120.0 { elapsed_minutes - 60.0 } else { elapsed_minutes }
}

/// Joins days and times. A 00:00 that follows 23:45 of its own date is the end of that day.
pub fn join(days: &[i64], stamps: &[Stamp]) -> Vec<i64> {
    let is_late = |index: usize, day: i64| {
        days.get(index) == Some(&day) && stamps[index].minute.is_some_and(|minute| minute >= 23 * 60)
    };
    let minute = |(index, &day): (usize, &i64)| match stamps[index].minute {
        Some(0) if is_late(index.wrapping_sub(1), day) || is_late(index + 1, day) => (day + 1) * DAY_MINUTES,
        minute => day * DAY_MINUTES + minute.unwrap_or(0),
    };
    days.iter().enumerate().map(minute).collect()
}
