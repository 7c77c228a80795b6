//! From readings as a file has them to twelve whole months on the site's clock.

use chrono::{Datelike, Months, NaiveDate};

use super::Role;
use super::align::later;
use super::daylight::DaylightSaving;
use super::fill::{self, Grid};
use super::imported::{Imported, MAX_OUTPUT_PER_KW, step_note};
use super::messages::{FileQuestion, YearNote};
use super::options::start_date;
use super::readings::{Reading, Readings};
use super::resample::resample;
use super::source::Dating;
use super::stamp::{DAY_MINUTES, date_of, day_of, moment};
use super::stop::{Outcome, ask};
use crate::base::calendar::{STEP_MINUTES, YEARS};
use crate::base::message::Message;
use crate::input::profiles::highest;

/// A calendar year with readings for this share of its time is preferred to the latest twelve months.
const NEARLY_WHOLE: f64 = 0.95;

/// Readings on the site's clock.
struct Local {
    list: Vec<Reading>,
    utc_offset_hours: Option<f64>,
    daylight_saving: DaylightSaving,
}

impl Readings {
    /// Twelve months with their gaps filled: those of `preferred_year`, if the file has several.
    pub fn year(&self, origin: &str, role: Role, preferred_year: Option<i32>) -> Outcome<Imported> {
        let (options, step) = (&self.summary.options, self.summary.step_minutes);
        let mut notes = self.summary.notes.clone();
        let covered_days = self.list.iter().map(|reading| f64::from(reading.minutes)).sum::<f64>() / 1440.0;
        // Solar files may leave out their nights, so theirs is only known once those are put back.
        fill::require_enough(
            if role == Role::Solar { 3.0 * covered_days } else { covered_days },
            covered_days,
        )?;
        let Local { mut list, utc_offset_hours, daylight_saving } = self.local(role, &mut notes)?;
        let given = start_date(options.start.as_deref());
        let (first_day, days, start) = match self.timing.dating {
            Dating::Dated => {
                let start = given.unwrap_or_else(|| best_start(&list, preferred_year));
                (day_of(start), days_from(start), Some(start))
            }
            dating => undated_window(&mut list, &self.list, dating, given),
        };
        let grid = Grid::new(&list, step, first_day, days);
        if let (Some(start), true) = (start, covered_days > days as f64 + 2.0) {
            notes.push(YearNote::MonthsChosen { start }.into());
        } else if covered_days > days as f64 + 2.0 {
            notes.push(YearNote::FirstDaysUsed { days }.into());
        }
        let mut values = grid.filled(role, daylight_saving, &mut notes)?;
        let phase = list.first().map_or(0, |reading| reading.minute.rem_euclid(i64::from(step)));
        match role {
            _ if phase == 0 => {}
            Role::Solar => values = later(&values, phase as f64 / f64::from(step)),
            Role::Load => notes.push(YearNote::StepsMovedBack { minutes: phase }.into()),
        }
        if role == Role::Solar {
            self.divide_by_array(&mut values, &mut notes)?;
        } else {
            notes.extend(zero_warning(&values, step));
        }
        let step_minutes =
            STEP_MINUTES.into_iter().find(|allowed| step.is_multiple_of(*allowed)).unwrap_or(5);
        let resampled = resample(&values, step, step_minutes);
        notes.extend(step_note(role, (step, highest(&values)), (step_minutes, highest(&resampled))));
        let short_name =
            origin.rsplit(['/', '\\']).next().unwrap_or(origin).chars().take(150).collect::<String>();
        Ok(Imported {
            notes: notes.iter().map(Message::to_string).collect(),
            origin: short_name,
            step_minutes: Some(step_minutes),
            start: start.map(|start| start.to_string()),
            utc_offset_hours,
            daylight_saving,
            values: resampled.into(),
        })
    }

    /// A load keeps the clock on the wall, as tariffs do. Solar output is put on standard time.
    fn local(&self, role: Role, notes: &mut Vec<Message>) -> Outcome<Local> {
        let (options, mut list) = (&self.summary.options, self.list.clone());
        let mut utc_offset_hours = options.utc_offset_hours;
        let mut rule = options.daylight_saving.unwrap_or_default();
        let mut shift = |minutes: &dyn Fn(i64) -> i64| {
            list.iter_mut().for_each(|reading| reading.minute += minutes(reading.minute))
        };
        if self.timing.is_utc {
            let guess = self.timing.longitude.map(|east| (east / 15.0).round() + 0.0);
            let Some(hours) = utc_offset_hours.or(guess) else {
                let text = FileQuestion::TimeZone;
                return ask("utc_offset_hours", text, Vec::new());
            };
            let offset = (hours * 60.0).round() as i64;
            let rule = if role == Role::Load { rule } else { DaylightSaving::None };
            shift(&|minute| offset + 60 * i64::from(rule.is_ahead(moment(minute + offset), offset)));
            let note = match (utc_offset_hours, role, rule) {
                (None, ..) => YearNote::ZoneGuessed { hours },
                (_, Role::Solar, _) => YearNote::Zone { hours },
                (.., DaylightSaving::None) => YearNote::ZoneOnStandardTime { hours },
                _ => YearNote::ZoneWithSummerTime { hours, region: rule.name() },
            };
            notes.push(note.into());
            utc_offset_hours = Some(hours);
        } else if self.timing.dating == Dating::Dated {
            rule = options.daylight_saving.unwrap_or_else(|| kept_rule(&self.list));
            if role == Role::Solar && !rule.is_none() {
                shift(&|minute| -60 * i64::from(rule.is_ahead(moment(minute - 60), 60)));
            }
        } else if role == Role::Solar {
            // With no year there are no dates for the change, so it waits for the scenario's calendar.
            return Ok(Local { list, utc_offset_hours, daylight_saving: rule });
        }
        list.sort_by_key(|reading| reading.minute);
        Ok(Local {
            list,
            utc_offset_hours,
            daylight_saving: if role == Role::Load { rule } else { DaylightSaving::None },
        })
    }

    fn divide_by_array(&self, values: &mut [f64], notes: &mut Vec<Message>) -> Outcome<()> {
        let (peak, stated) = (highest(values), self.summary.options.array_kw);
        let array_kw = stated.unwrap_or(1.0);
        if peak > MAX_OUTPUT_PER_KW * array_kw {
            return ask("array_kw", FileQuestion::ArraySize { peak, array_kw }, Vec::new());
        }
        values.iter_mut().for_each(|kw| *kw /= array_kw);
        if array_kw != 1.0 {
            notes.push(YearNote::DividedByArray { array_kw }.into());
        }
        if peak < 0.3 * array_kw {
            notes.push(YearNote::OutputLow { peak: peak / array_kw }.into());
        }
        Ok(())
    }
}

/// A utility's meter reads zero while the grid is down, whatever the site uses.
fn zero_warning(load_kw: &[f64], step_minutes: u32) -> Option<Message> {
    let zeros = load_kw.iter().filter(|&&kw| kw == 0.0).count();
    let hours = zeros as f64 * f64::from(step_minutes) / 60.0;
    if zeros == load_kw.len() {
        return Some(YearNote::LoadAlwaysZero.into());
    }
    // One hour may be only the clocks going forward.
    (hours > 1.0).then(|| YearNote::LoadSometimesZero { hours }.into())
}

fn days_from(start: NaiveDate) -> usize {
    // Twelve months from 29 February run to the end of the next February.
    let days = start.checked_add_months(Months::new(12)).map_or(365, |end| (end - start).num_days() as usize);
    days + usize::from((start.month(), start.day()) == (2, 29))
}

/// The first day, the number of days, and the date to go by, for readings with no year of their own.
fn undated_window(
    list: &mut [Reading],
    unshifted: &[Reading],
    dating: Dating,
    given: Option<NaiveDate>,
) -> (i64, usize, Option<NaiveDate>) {
    let marker = if dating == Dating::Counted { 0 } else { unshifted.len() / 2 };
    let new_year = moment(unshifted.get(marker).map_or(0, |reading| reading.minute))
        .date()
        .with_ordinal(1)
        .unwrap_or_default();
    let (first_day, days) = (day_of(new_year), days_from(new_year));
    let span = (unshifted.last().map_or(0, |last| last.minute) - first_day * DAY_MINUTES) / DAY_MINUTES;
    // What a change of zone pushes off one end of the year comes round to the other.
    if dating == Dating::NoYear || span < days as i64 {
        for reading in list.iter_mut() {
            reading.minute = first_day * DAY_MINUTES
                + (reading.minute - first_day * DAY_MINUTES).rem_euclid(days as i64 * DAY_MINUTES);
        }
    }
    let Some(start) = given else { return (first_day, days, None) };
    for reading in list.iter_mut() {
        let (day, minute) = (reading.minute.div_euclid(DAY_MINUTES), reading.minute.rem_euclid(DAY_MINUTES));
        let years = [start.year(), start.year() + 1].into_iter();
        let dated = match dating {
            Dating::Counted => Some(day - first_day + day_of(start)),
            _ => {
                years.filter_map(|year| date_of(day).with_year(year)).find(|date| *date >= start).map(day_of)
            }
        };
        reading.minute = dated.unwrap_or(0) * DAY_MINUTES + minute;
    }
    (day_of(start), days_from(start), Some(start))
}

fn best_start(list: &[Reading], preferred_year: Option<i32>) -> NaiveDate {
    let (Some(first), Some(last)) = (list.first(), list.last()) else { return NaiveDate::default() };
    let before = |day: i64| list.partition_point(|reading| reading.minute < day * DAY_MINUTES);
    let minutes_before: Vec<_> = std::iter::once(0)
        .chain(list.iter().scan(0, |sum, reading| {
            *sum += i64::from(reading.minutes);
            Some(*sum)
        }))
        .collect();
    let coverage = |start: &NaiveDate| {
        minutes_before[before(day_of(*start) + days_from(*start) as i64)]
            - minutes_before[before(day_of(*start))]
    };
    let (first_day, last_day) = (first.minute.div_euclid(DAY_MINUTES), last.minute.div_euclid(DAY_MINUTES));
    let starts = (first_day..=first_day.max(last_day - 364))
        .map(date_of)
        .filter(|start| YEARS.contains(&start.year()));
    let fullest = starts.max_by_key(coverage).unwrap_or_default();
    let years = preferred_year.into_iter().chain(
        (date_of(first_day).year()..=date_of(last_day).year()).rev().filter(|year| YEARS.contains(year)),
    );
    let is_nearly_whole = |start: &NaiveDate| {
        coverage(start) as f64
            >= coverage(&fullest) as f64 * if last_day - first_day > 366 { NEARLY_WHOLE } else { 0.997 }
    };
    years.filter_map(|year| NaiveDate::from_yo_opt(year, 1)).find(is_nearly_whole).unwrap_or(fullest)
}

/// The daylight saving whose missing and repeated hours the readings show.
fn kept_rule(list: &[Reading]) -> DaylightSaving {
    let (Some(first), Some(last)) = (list.first(), list.last()) else { return DaylightSaving::None };
    // The minutes that the readings of the first five hours of a day add up to.
    let small_hours = |date: NaiveDate| {
        let [from, to] = [0, 300].map(|minute| {
            list.partition_point(|reading| reading.minute < day_of(date) * DAY_MINUTES + minute)
        });
        list[from..to].iter().map(|reading| u64::from(reading.minutes)).sum::<u64>()
    };
    let evidence = |rule: &DaylightSaving| {
        let changes =
            (moment(first.minute).year()..=moment(last.minute).year()).filter_map(|year| rule.changes(year));
        changes
            .map(|(forward, back)| {
                usize::from(small_hours(forward) == 240) + usize::from(small_hours(back) == 360)
            })
            .sum::<usize>()
    };
    DaylightSaving::ALL
        .into_iter()
        .rev()
        .max_by_key(evidence)
        .filter(|rule| evidence(rule) > 0)
        .unwrap_or_default()
}
