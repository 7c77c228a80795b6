//! Dates along an axis and in words.

use std::ops::Range;

use super::Sketch;
use super::axis::{Span, Tick};
use super::frame::Ruler;
use crate::base::calendar::Calendar;
use crate::present::wording::{self, capitalised, month_name, month_short, tr};

const SHORT_WEEKDAY_CHARS: usize = 3;
/// A day of the month that is as wide as any.
const WIDE_DATE: u32 = 30;

/// `Thu 1 June`.
pub fn day_name(calendar: Calendar, day: usize) -> String {
    let (weekday, (day, month)) = (short_weekday(calendar.weekday_of_day(day)), date(calendar, day));
    tr!("{weekday} {day} {month}", weekday, day, month = month_name(month))
}

/// `29 May to 4 June 2017`, or one day's name and year.
fn days_name(calendar: Calendar, days: Range<usize>) -> String {
    let ((first, first_month), (last, last_month)) =
        (date(calendar, days.start), date(calendar, days.end.saturating_sub(1)));
    let (month, year) = (month_name(last_month), calendar.year());
    match days.len() {
        0 | 1 => tr!("{date} {year}", date = day_name(calendar, days.start), year),
        _ if first_month == last_month => tr!("{first} to {last} {month} {year}", first, last, month, year),
        _ => {
            let first_month = month_name(first_month);
            tr!("{first} {first_month} to {last} {month} {year}", first, first_month, last, month, year)
        }
    }
}

/// `Thu 1 June, 08:15`.
pub fn step_name(calendar: Calendar, step: usize) -> String {
    let minute = step % calendar.steps_per_day() * calendar.step_minutes() as usize;
    format!("{}, {:02}:{:02}", day_name(calendar, step / calendar.steps_per_day()), minute / 60, minute % 60)
}

/// `Jan`, or `J` where three letters do not fit in `room`.
pub fn month_label(sketch: &Sketch, month: usize, room: f64) -> String {
    let all_fit = (0..12).all(|month| sketch.width(&month_short(month)) + 0.4 * sketch.em() <= room);
    if all_fit { month_short(month) } else { month_short(month).chars().take(1).collect() }
}

/// Hours, days or months, whichever suit `steps`, on an axis that counts `per_step` from zero.
pub fn ruler(sketch: &Sketch, calendar: Calendar, steps: Range<usize>, per_step: f64, width: f64) -> Ruler {
    let per_day = calendar.steps_per_day();
    let days = steps.start / per_day..steps.end.div_ceil(per_day);
    let at = |step: usize| (step as f64 - steps.start as f64) * per_step;
    let span = Span::of([0.0, at(steps.end)]).widened();
    let title = if days.len() == calendar.days() {
        calendar.year().to_string()
    } else {
        days_name(calendar, days.clone())
    };
    if days.len() <= 2 {
        let every = days.len().max(1) * if width < 36.0 * sketch.em() { 6 } else { 3 };
        let hours = (days.start * 24..=days.end * 24).step_by(every);
        let tick = |hour: usize| Tick {
            at: at(hour * calendar.steps_per_hour()),
            label: format!("{:02}:00", if hour == days.end * 24 { 24 } else { hour % 24 }),
        };
        return Ruler::marked(title, span, hours.map(tick).filter(|tick| span.holds(tick.at)).collect());
    }
    let periods: Vec<(Range<usize>, String)> = if days.len() <= 62 {
        let room = width / days.len() as f64 - 0.4 * sketch.em();
        let roomy = (0..7).all(|weekday| sketch.width(&day_label(weekday, WIDE_DATE)) < room);
        let label = |day: usize| {
            let (weekday, date) = (calendar.weekday_of_day(day), date(calendar, day).0);
            match days.len() {
                _ if roomy => day_label(weekday, date),
                ..=7 => short_weekday(weekday),
                _ => date.to_string(),
            }
        };
        days.clone().map(|day| (calendar.day_steps(day), label(day))).collect()
    } else {
        let room = width * 29.0 / days.len() as f64;
        (0..12).map(|month| (calendar.month_steps(month), month_label(sketch, month, room))).collect()
    };
    let marks = periods
        .iter()
        .map(|period| at(period.0.start))
        .chain([span.high])
        .filter(|&at| span.holds(at))
        .collect();
    let ticks =
        periods.into_iter().map(|(steps, label)| Tick { at: at(steps.start).midpoint(at(steps.end)), label });
    Ruler { title, span, marks, ticks: ticks.filter(|tick| span.holds(tick.at)).collect() }
}

/// `Thu`.
fn short_weekday(weekday: usize) -> String {
    capitalised(wording::day_name(weekday)).chars().take(SHORT_WEEKDAY_CHARS).collect()
}

/// `Thu 1`.
fn day_label(weekday: usize, day: u32) -> String {
    tr!("{weekday} {day}", weekday = short_weekday(weekday), day)
}

/// The day of the month, and the month counted from 0.
fn date(calendar: Calendar, day: usize) -> (u32, usize) {
    (chrono::Datelike::day(&calendar.date(day)), calendar.month_of_day(day))
}
