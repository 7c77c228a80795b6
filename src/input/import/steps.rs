//! Puts a channel's samples in order and finds the step that each covers.

use chrono::Datelike;

use super::daylight::DaylightSaving;
use super::messages::{FileFault, FileNote};
use super::options::{Options, Stamps};
use super::source::{Dating, Sample, Timing, mode};
use super::stamp::{DAY_MINUTES, label, moment};
use super::stop::{Outcome, refuse};
use crate::base::message::Message;

/// This many equal gaps in a row show a change of step, rather than missing readings.
const RUN: usize = 12;

/// Samples in order, each moved to the start of its step.
pub struct Stepped {
    /// Each with its length in minutes.
    pub samples: Vec<(Sample, u32)>,
    /// The shortest length.
    pub step_minutes: u32,
    pub stamps: Stamps,
}

pub fn stepped(
    mut samples: Vec<Sample>,
    timing: &Timing,
    options: &Options,
    notes: &mut Vec<Message>,
) -> Outcome<Stepped> {
    let backward = samples.windows(2).filter(|pair| pair[1].minute < pair[0].minute).count();
    if 2 * backward > samples.len() {
        samples.reverse();
        notes.push(FileNote::NewestFirst.into());
    }
    samples.sort_by_key(|sample| sample.minute);
    let gaps = samples.windows(2).map(|pair| pair[1].minute - pair[0].minute).filter(|&gap| gap > 0);
    let usual = match mode(gaps).or(timing.step_minutes.map(i64::from)) {
        Some(step @ 1..=60) if 60 % step == 0 => step,
        other => return refuse(wrong_step(other)),
    };
    drop_copies(&mut samples, timing, notes)?;

    let phase = mode(samples.iter().map(|sample| sample.minute.rem_euclid(usual))).unwrap_or(0);
    // 00:14, 00:29 and so on are the last minutes of their steps.
    let is_last_minute = usual > 2 && phase == usual - 1;
    let time_of_day = |sample: Option<&Sample>| sample.map(|sample| sample.minute.rem_euclid(DAY_MINUTES));
    let runs_to_midnight =
        time_of_day(samples.first()) == Some(usual) && time_of_day(samples.last()) == Some(0);
    let seen = if is_last_minute || runs_to_midnight { Stamps::End } else { Stamps::Start };
    let stamps =
        options.stamps.filter(|_| timing.dating != Dating::Counted).or(timing.stamps).unwrap_or(seen);
    if options.stamps.or(timing.stamps).is_none() {
        notes.push(
            if stamps == Stamps::End { FileNote::TimesAreEnds } else { FileNote::TimesAreStarts }.into(),
        );
    }

    let lengths = lengths(&samples, usual, stamps);
    let (step_minutes, longest) =
        (lengths.iter().copied().min().unwrap_or(usual), lengths.iter().copied().max().unwrap_or(usual));
    if longest != step_minutes {
        notes.push(FileNote::StepChanges { shortest: step_minutes, longest }.into());
    }
    // A zone half an hour off UTC puts whole local hours on the half hour. Solar tools, which give a longitude,
    // stamp the moment within the hour at which they sampled the sun.
    let keeps_phase = timing.is_utc && phase % 15 == 0 && timing.longitude.is_none();
    let mut astray = 0;
    for (sample, &length) in samples.iter_mut().zip(&lengths) {
        // A logger's clock may wander a little about its steps.
        let phase = phase % length;
        let on_step = (sample.minute - phase + length / 2).div_euclid(length) * length;
        astray += usize::from((on_step + phase - sample.minute).abs() > length / 4);
        let start = if is_last_minute { on_step + length } else { on_step }
            - if stamps == Stamps::End { length } else { 0 };
        sample.minute = start + if keeps_phase { phase } else { 0 };
    }
    if 10 * astray > samples.len() {
        return refuse(FileFault::Uneven);
    }
    if phase != 0 && !is_last_minute && !keeps_phase && timing.longitude.is_none() {
        notes.push(FileNote::TimesMovedBack { minutes: phase }.into());
    }
    let samples = samples.into_iter().zip(lengths.into_iter().map(|length| length as u32)).collect();
    Ok(Stepped { samples, step_minutes: step_minutes as u32, stamps })
}

fn wrong_step(minutes: Option<i64>) -> FileFault {
    match minutes {
        None | Some(0) => FileFault::StepUnknown,
        Some(minutes @ ..=60) => FileFault::StepDividesNoHour { minutes },
        Some(1380..=1500) => FileFault::DailyTotals,
        Some(38_000..=52_000) => FileFault::MonthlyTotals,
        Some(minutes) => FileFault::StepTooLong { hours: minutes as f64 / 60.0 },
    }
}

/// Leaves out rows that repeat another exactly, as overlapping downloads do.
fn drop_copies(samples: &mut Vec<Sample>, timing: &Timing, notes: &mut Vec<Message>) -> Outcome<()> {
    let may_repeat = |minute: i64| {
        let date = moment(minute).date();
        let goes_back =
            |rule: &DaylightSaving| rule.changes(date.year()).is_some_and(|(_, back)| back == date);
        !timing.is_utc && minute.rem_euclid(DAY_MINUTES) <= 240 && DaylightSaving::ALL.iter().any(goes_back)
    };
    let before = samples.len();
    samples.dedup_by(|later, kept| {
        later.minute == kept.minute
            && later.value.to_bits() == kept.value.to_bits()
            && !may_repeat(kept.minute)
    });
    if samples.len() < before {
        notes.push(FileNote::CopiesLeftOut { count: before - samples.len() }.into());
    }
    let clashes =
        || samples.windows(2).filter(|pair| pair[0].minute == pair[1].minute && !may_repeat(pair[0].minute));
    match clashes().next() {
        Some(pair) if clashes().count() > 12.max(samples.len() / 50) => {
            refuse(FileFault::TimesClash { count: clashes().count(), time: label(pair[0].minute) })
        }
        _ => Ok(()),
    }
}

/// Each sample's minutes, which change where a meter was replaced by a finer one.
fn lengths(samples: &[Sample], usual: i64, stamps: Stamps) -> Vec<i64> {
    let gaps: Vec<_> = samples.windows(2).map(|pair| pair[1].minute - pair[0].minute).collect();
    let is_step = |run: &[i64]| run.len() >= RUN && (1..=60).contains(&run[0]) && 60 % run[0] == 0;
    let mut current = gaps.chunk_by(i64::eq).find(|run| is_step(run)).map_or(usual, |run| run[0]);
    // A start is followed by its step; an end follows it.
    let mut lengths = if stamps == Stamps::End { vec![current] } else { Vec::new() };
    for run in gaps.chunk_by(i64::eq) {
        current = if is_step(run) { run[0] } else { current };
        lengths.extend(run.iter().map(|_| current));
    }
    lengths.resize(samples.len(), current);
    lengths
}
