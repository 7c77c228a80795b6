//! A year of load from four weeks or more of it: each day with no readings takes a measured day's.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};

use super::readings::Reading;
use super::stamp::{DAY_MINUTES, day_of};
use super::stop::{Outcome, refuse};
use super::windows::days_from;
use crate::base::message::Message;
use crate::base::sorting::sort_by;
use crate::input::profiles::messages::{BillFault, LoadNote};

/// Four weeks show each day of the week four times.
const LEAST_DAYS: f64 = 28.0;
/// Four weeks with a few gaps still count.
const LEAST_SHARE_READ: f64 = 0.95;
/// From nine months up every season is measured, and what is missing is filled as any gap is.
const WHOLE_YEAR_DAYS: f64 = 273.0;
/// A day stands in for others if this share of it was read.
const WHOLE_DAY: f64 = 0.9;
/// Mid-July. In either hemisphere, days equally far before and after it have much the same weather.
const TURN_OF_SEASONS: u32 = 200;
/// A missing day takes its turn among this many of the days most like it, so that a month is not one week repeated.
const CHOICES: usize = 4;

/// The first and the last day of each run of measured days, counted from 0.
pub type MeasuredDays = Vec<[u16; 2]>;

/// Refuses a load with too few readings to build a year on.
pub fn require_enough(days: f64) -> Outcome<()> {
    match days >= LEAST_SHARE_READ * LEAST_DAYS {
        true => Ok(()),
        false => refuse(BillFault::UnderFourWeeks { days }),
    }
}

/// Gives readings to the days that have none in the twelve months from `first`, if under nine months were read.
/// Returns the days that had their own; none if nothing was added.
pub fn extend(
    list: &mut Vec<Reading>,
    first: NaiveDate,
    is_dated: bool,
    notes: &mut Vec<Message>,
) -> Outcome<MeasuredDays> {
    let dates: Vec<NaiveDate> = first.iter_days().take(days_from(first)).collect();
    let mut days: BTreeMap<usize, Vec<Reading>> = BTreeMap::new();
    for reading in list.iter() {
        let day = usize::try_from(reading.minute.div_euclid(DAY_MINUTES) - day_of(first));
        if let Some(day) = day.ok().filter(|&day| day < dates.len()) {
            days.entry(day).or_default().push(*reading);
        }
    }
    let share_read = |day: &Vec<Reading>| {
        (day.iter().map(|reading| f64::from(reading.minutes)).sum::<f64>() / DAY_MINUTES as f64).min(1.0)
    };
    let days_read: f64 = days.values().map(share_read).sum();
    if days_read >= WHOLE_YEAR_DAYS || days.len() == dates.len() {
        return Ok(Vec::new());
    }
    require_enough(days_read)?;
    let fullest = days.values().map(share_read).fold(0.0, f64::max);
    let is_whole = |day: usize| days.get(&day).is_some_and(|own| share_read(own) >= WHOLE_DAY * fullest);
    let sources = stand_ins(&dates, &(0..dates.len()).map(is_whole).collect::<Vec<_>>());
    for (day, &source) in sources.iter().enumerate().filter(|(day, _)| !days.contains_key(day)) {
        let later = (day as i64 - source as i64) * DAY_MINUTES;
        let readings = days.get(&source).into_iter().flatten();
        list.extend(readings.map(|reading| Reading { minute: reading.minute + later, ..*reading }));
    }
    sort_by(list, |a, b| a.minute.cmp(&b.minute));

    let measured: Vec<u16> = days.keys().map(|&day| day as u16).collect();
    let runs: MeasuredDays =
        measured.chunk_by(|day, next| day + 1 == *next).map(|run| [run[0], run[run.len() - 1]]).collect();
    let [from, to] = [runs[0][0], runs[runs.len() - 1][1]].map(|day| dates[usize::from(day)]);
    notes.push(Message::from(match is_dated {
        true => LoadNote::PartYear { days: measured.len(), from, to },
        false => LoadNote::UndatedPartYear { days: measured.len() },
    }));
    Ok(runs)
}

/// For each date, the measured one that stands for it: of the same weekday and, as near as may be, the same season.
pub fn stand_ins(dates: &[NaiveDate], is_measured: &[bool]) -> Vec<usize> {
    let season = |day: usize| {
        let apart = dates[day].ordinal().abs_diff(TURN_OF_SEASONS);
        apart.min(365 - apart)
    };
    let weekday = |day: usize| dates[day].weekday().num_days_from_monday();
    let stand_in = |day: usize| {
        let unlikeness =
            |other: usize| (weekday(other) != weekday(day), (weekday(other) >= 5) != (weekday(day) >= 5));
        let mut like: Vec<usize> = (0..dates.len()).filter(|&other| is_measured[other]).collect();
        let least = like.iter().map(|&other| unlikeness(other)).min();
        like.retain(|&other| Some(unlikeness(other)) == least);
        let days_apart = |other: usize| season(other).abs_diff(season(day));
        sort_by(&mut like, |&a, &b| days_apart(a).cmp(&days_apart(b)));
        like.truncate(CHOICES);
        sort_by(&mut like, Ord::cmp);
        like.get(day / 7 % like.len().max(1)).copied().unwrap_or(day)
    };
    (0..dates.len()).map(|day| if is_measured[day] { day } else { stand_in(day) }).collect()
}
