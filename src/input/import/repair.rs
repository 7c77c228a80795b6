//! Values that are not yet plain readings: typical years, running totals and negative numbers.

use chrono::Datelike;

use super::heading::Heading;
use super::messages::{FileNote, FileQuestion, Place};
use super::options::{DateOrder, Negatives, Stamps};
use super::source::{Dating, Sample, Timing};
use super::stamp::{DAY_MINUTES, Date, label, moment};
use super::stop::{Outcome, ask, choice};
use super::text::Words;
use crate::base::message::Message;

/// Values below zero by less than this share of the peak are a meter's noise or an inverter's standby.
const NOISE: f64 = 0.02;

pub fn place(sample: Sample) -> Message {
    if sample.line > 0 {
        Place::Line { line: sample.line }.into()
    } else {
        Place::At { time: label(sample.minute) }.into()
    }
}

/// A typical year takes each month from a different year, so its years mean nothing.
pub fn join_typical_year(samples: &mut [Sample], timing: &mut Timing) {
    let leaps =
        samples.windows(2).filter(|pair| (pair[1].minute - pair[0].minute).abs() > 300 * DAY_MINUTES).count();
    if leaps == 0 || timing.dating != Dating::Dated {
        return;
    }
    // An end of 24:00 belongs to the day before it.
    let lag = i64::from(timing.stamps == Some(Stamps::End));
    let date = |sample: &Sample| moment(sample.minute - lag).date();
    let year = Dating::stand_in_year(
        samples.iter().any(|sample| (date(sample).month(), date(sample).day()) == (2, 29)),
    );
    for sample in samples {
        let day = Date::Known { year: None, month: date(sample).month(), day: date(sample).day() }
            .day(DateOrder::YearFirst, year);
        sample.minute = day.unwrap_or(0) * DAY_MINUTES + (sample.minute - lag).rem_euclid(DAY_MINUTES) + lag;
    }
    timing.dating = Dating::NoYear;
}

/// Turns a meter's running total into the energy of each step. False if the values are not one.
pub fn take_differences(
    samples: &mut Vec<(Sample, u32)>,
    heading: &Heading,
    stamps: Stamps,
    notes: &mut Vec<Message>,
) -> bool {
    let values: Vec<_> =
        samples.iter().map(|(sample, _)| sample.value).filter(|value| !value.is_nan()).collect();
    if !is_running_total(&values, &Words::of(&heading.name)) {
        return false;
    }
    // A total is read at an instant, whichever end of a step its time was taken for.
    let difference = |pair: &[(Sample, u32)]| {
        let [(from, minutes), (to, _)] = [pair[0], pair[1]];
        let is_known = to.minute - from.minute == i64::from(minutes) && to.value >= from.value;
        let minute = if stamps == Stamps::End { to.minute } else { from.minute };
        (
            Sample { minute, value: if is_known { to.value - from.value } else { f64::NAN }, line: to.line },
            minutes,
        )
    };
    *samples = samples.windows(2).map(difference).collect();
    notes.push(FileNote::RunningTotal.into());
    true
}

fn is_running_total(values: &[f64], heading: &Words) -> bool {
    let count = |test: fn(f64, f64) -> bool| values.windows(2).filter(|pair| test(pair[0], pair[1])).count();
    let (rises, falls) = (count(|one, next| next > one), count(|one, next| next < one));
    // A small site's register, in whole kWh, stands still for most steps.
    if values.len() < 24 || 20 * rises <= values.len() {
        return false;
    }
    let starts_afresh_daily = heading.has("today| daily |cumul") && rises > 4 * falls;
    let is_named = heading.has("cumul|register|index|odometer|lifetime|total|reading|stand");
    let dwarfs_its_steps =
        values[0] > 1000.0 && values[0] > 100.0 * (values[1] - values[0]).max(values[23] - values[22]);
    starts_afresh_daily
        || 1000 * falls <= values.len() && (is_named || values.len() > 1000 || dwarfs_its_steps)
}

pub fn settle_negatives(
    samples: &mut [(Sample, u32)],
    given: Option<Negatives>,
    notes: &mut Vec<Message>,
) -> Outcome<Option<Negatives>> {
    let below = || samples.iter().map(|(sample, _)| *sample).filter(|sample| sample.value < 0.0);
    let (count, highest) =
        (below().count(), samples.iter().map(|(sample, _)| sample.value).fold(0.0, f64::max));
    let meaning = match (given, below().find(|sample| -sample.value > NOISE * highest)) {
        _ if count == 0 => None,
        (Some(given), _) => Some(given),
        (None, None) => Some(Negatives::Zero),
        (None, Some(first)) => {
            let text = FileQuestion::Negatives {
                place: place(first),
                value: first.value,
                count,
                total: samples.len(),
            };
            let choices = [choice("zero", FileQuestion::MeansZero), choice("flip", FileQuestion::MeansFlip)];
            return ask("negatives", text, choices.into());
        }
    };
    match meaning {
        Some(Negatives::Zero) => notes.push(FileNote::NegativesZeroed { count }.into()),
        Some(Negatives::Flip) => notes.push(FileNote::SignFlipped.into()),
        None => {}
    }
    let sign = if meaning == Some(Negatives::Flip) { -1.0 } else { 1.0 };
    for (sample, _) in samples {
        sample.value = if sign * sample.value > 0.0 { sign * sample.value } else { 0.0 };
    }
    Ok(meaning)
}
