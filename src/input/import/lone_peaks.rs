//! Brief readings far above those around them. They may be real, but are more often a total or a meter's fault.

use crate::input::profiles::highest;

/// A reading this many times its neighbours is pointed out whatever it does to the answer.
pub const FAR_ABOVE: f64 = 2.0;
/// One this many times them is pointed out if the demand saving rests on it. Real campus meters stay below.
pub const WELL_ABOVE: f64 = 1.25;
/// A longer rise is the shape of the day.
const LONGEST_HOURS: usize = 3;
/// A day is compared with this many days either side.
const NEARBY_DAYS: usize = 14;
/// The usual peak is that of the day with this rank among those, so a weekly fault does not pass for usual.
const USUAL_RANK: usize = 6;
/// A peak that comes every day must stand this much further above the level that is held for over an hour.
const DAILY_MARGIN: f64 = 3.0;
/// Below this share of the highest usual peak, a reading is too small to matter.
const LEAST_SHARE: f64 = 0.25;

/// The steps that are over `ratio` times both the readings around them and the usual peak of the nearby days.
pub fn find(load_kw: &[f64], steps_per_day: usize, ratio: f64) -> Vec<usize> {
    let steps_per_hour = steps_per_day / 24;
    let days = || load_kw.chunks(steps_per_day);
    let peaks: Vec<_> = days().map(highest).collect();
    let held: Vec<_> = days().map(|day| ranked(day, steps_per_hour + 1)).collect();
    let usual_peak = |day: usize| {
        let nearby = day.saturating_sub(NEARBY_DAYS)..peaks.len().min(day + NEARBY_DAYS + 1);
        let rank = USUAL_RANK.min(nearby.len() / 2 + 1);
        ranked(&peaks[nearby.clone()], rank).min(DAILY_MARGIN * highest(&held[nearby]))
    };
    let usual: Vec<_> = (0..peaks.len()).map(usual_peak).collect();
    let least_kw = LEAST_SHARE * highest(&usual);
    let longest = LONGEST_HOURS * steps_per_hour;
    let is_lone = |&step: &usize| {
        let kw = load_kw[step];
        let is_near = |other: &&f64| **other * ratio >= kw;
        let before = || load_kw[..step].iter().rev().take(longest).take_while(is_near).count();
        let after = || load_kw[step + 1..].iter().take(longest).take_while(is_near).count();
        kw > ratio * usual[step / steps_per_day]
            && kw > least_kw
            && least_kw > 0.0
            && before() + after() < longest
    };
    (0..load_kw.len()).filter(is_lone).collect()
}

/// The load with `steps`, which are in order, on a straight line between the readings either side.
pub fn set_aside(load_kw: &[f64], steps: &[usize]) -> Vec<f64> {
    let mut lowered = load_kw.to_vec();
    for run in steps.chunk_by(|one, next| one + 1 == *next) {
        let before = run[0].checked_sub(1).map(|step| load_kw[step]);
        let after = load_kw.get(run[0] + run.len()).copied();
        let [from, to] = [before.or(after), after.or(before)].map(Option::unwrap_or_default);
        for (place, &step) in run.iter().enumerate() {
            lowered[step] =
                load_kw[step].min(from + (to - from) * (place + 1) as f64 / (run.len() + 1) as f64);
        }
    }
    lowered
}

/// The highest of `steps`.
pub fn worst(load_kw: &[f64], steps: &[usize]) -> Option<usize> {
    steps.iter().rev().copied().max_by(|&one, &other| load_kw[one].total_cmp(&load_kw[other]))
}

/// The value of that `rank` from the top, counted from 1; or the least, if there are fewer.
fn ranked(values: &[f64], rank: usize) -> f64 {
    let mut top = Vec::with_capacity(rank);
    for &value in values {
        let mut moved = value;
        for kept in &mut top {
            (*kept, moved) = if moved > *kept { (moved, *kept) } else { (*kept, moved) };
        }
        if top.len() < rank {
            top.push(moved);
        }
    }
    top.last().copied().unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sixty days by the hour: 100 kW, and 160 kW from 9:00 to 17:00.
    fn office() -> Vec<f64> {
        (0..60 * 24).map(|step| if (9..17).contains(&(step % 24)) { 160.0 } else { 100.0 }).collect()
    }

    fn with(steps: impl IntoIterator<Item = usize>, kw: f64) -> Vec<f64> {
        let mut load = office();
        steps.into_iter().for_each(|step| load[step] = kw);
        load
    }

    #[test]
    fn a_rare_or_weekly_spike_and_a_daily_total_are_lone() {
        let (weekly, daily) = ((12..1440).step_by(168).collect(), (0..1440).step_by(24).collect());
        for (steps, kw) in [(vec![0, 700, 701, 1439], 400.0), (weekly, 400.0), (daily, 2880.0)] {
            let load = with(steps.clone(), kw);
            assert_eq!(find(&load, 24, FAR_ABOVE), steps);
            assert_eq!(highest(&set_aside(&load, &steps)), 160.0);
        }
    }

    #[test]
    fn a_daily_process_a_busy_day_and_a_night_at_daytime_load_are_not() {
        for load in
            [with((12..1440).step_by(24), 400.0), with(249..257, 400.0), with([243], 190.0), vec![0.0; 48]]
        {
            assert_eq!(find(&load, 24, WELL_ABOVE), [0; 0]);
        }
    }
}
