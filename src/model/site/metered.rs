//! What an interval meter behind solar shows of the load less solar, and how the two are told apart again.

use crate::base::calendar::Calendar;
use crate::base::sorting::sort_by;
use crate::base::statistics::mean;
use crate::input::import::stand_ins;
use crate::input::profiles::{Period, highest};

/// Where a meter reads zero under the sun, at least this share of the output is taken to be spare.
const LEAST_SPARE_SHARE: f64 = 0.02;

/// Imports less exports. A step that has both can hold only their difference, so what cancels is given back to the
/// month's other such steps, and each month keeps its peaks and, within those, both totals.
pub fn net_kw(import_kw: &[f64], export_kw: &[f64], calendar: Calendar) -> Vec<f64> {
    let mut net: Vec<f64> = import_kw.iter().zip(export_kw).map(|(import, export)| import - export).collect();
    let both = |step: usize| import_kw[step].min(export_kw[step]);
    for month in (0..12).map(|month| calendar.month_steps(month)) {
        let cancelled: f64 = month.clone().map(both).sum();
        let (importing, exporting): (Vec<usize>, Vec<usize>) =
            month.clone().filter(|&step| both(step) > 0.0).partition(|&step| net[step] >= 0.0);
        if importing.is_empty() || exporting.is_empty() {
            continue;
        }
        let (most, least) = (highest(&import_kw[month.clone()]), -highest(&export_kw[month]));
        for (steps, sign) in [(importing, 1.0), (exporting, -1.0)] {
            let own: f64 = steps.iter().map(|&step| both(step)).sum();
            for step in steps {
                net[step] = (net[step] + sign * cancelled * both(step) / own).clamp(least, most);
            }
        }
    }
    net
}

/// The exports of a meter that does not record them. While it reads zero, the load is taken to run straight from
/// what it was before to what it is after.
pub fn guessed_export_kw(import_kw: &[f64], solar_kw: &[f64]) -> Vec<f64> {
    let load_kw = |step: usize| Some(import_kw.get(step)? + solar_kw[step]);
    let (mut export_kw, mut first) = (vec![0.0; import_kw.len()], 0_usize);
    for run in import_kw.chunk_by(|one, next| (*one == 0.0) == (*next == 0.0)) {
        let (before, after) = (first.checked_sub(1).and_then(load_kw), load_kw(first + run.len()));
        let [before, after] = [before.or(after), after.or(before)].map(|kw| kw.unwrap_or(0.0));
        for index in (0..run.len()).filter(|_| run[0] == 0.0) {
            let kw = before + (after - before) * (index + 1) as f64 / (run.len() + 1) as f64;
            let solar_kw = solar_kw[first + index];
            export_kw[first + index] = (solar_kw - kw).max(LEAST_SPARE_SHARE * solar_kw);
        }
        first += run.len();
    }
    export_kw
}

/// Generated output with each month's days put in the meter's order: the brightest where the meter dips most.
/// Otherwise a bright day added to a dull day's imports would make a load that the site never had.
pub fn in_meters_order(output: &[f64], net_kw: &[f64], calendar: Calendar) -> Vec<f64> {
    let mut ordered = output.to_vec();
    let day_of = |values: &[f64], day: usize| values[calendar.day_steps(day)].to_vec();
    for month in Period::months(calendar) {
        let at_time =
            |time: usize| month.days.iter().map(|&day| output[calendar.day_steps(day).start + time]).sum();
        let usual: Vec<f64> = (0..calendar.steps_per_day()).map(at_time).collect();
        let under_sun =
            |day: usize| day_of(net_kw, day).iter().zip(&usual).map(|(kw, sun)| kw * sun).sum::<f64>();
        // Weekends dip for another reason, so they are ordered among themselves.
        let (weekdays, weekends): (Vec<usize>, Vec<usize>) =
            month.days.iter().partition(|&&day| calendar.weekday_of_day(day) < 5);
        for days in [weekdays, weekends] {
            let sorted = |key: &dyn Fn(usize) -> f64| {
                let mut keyed: Vec<_> = days.iter().map(|&day| (key(day), day)).collect();
                sort_by(&mut keyed, |one, other| one.0.total_cmp(&other.0));
                keyed.into_iter().map(|(_, day)| day)
            };
            for (dipping, bright) in sorted(&under_sun).zip(sorted(&|day| -mean(&day_of(output, day)))) {
                ordered[calendar.day_steps(dipping)].copy_from_slice(&day_of(output, bright));
            }
        }
    }
    ordered
}

/// The load with each day that was not measured taken from one that was.
pub fn from_measured_days(load_kw: &[f64], is_measured: &[bool], calendar: Calendar) -> Vec<f64> {
    let dates: Vec<_> = (0..calendar.days()).map(|day| calendar.date(day)).collect();
    stand_ins(&dates, is_measured)
        .into_iter()
        .flat_map(|day| &load_kw[calendar.day_steps(day)])
        .copied()
        .collect()
}
