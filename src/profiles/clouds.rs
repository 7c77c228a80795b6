//! Seeded clear and cloudy days.
//!
//! A month's peak from the grid is set by its darkest working day, so a month drawn freely would make the
//! battery's value a lottery. Each month instead gets the whole spread of days that its sunshine implies,
//! among weekdays and among weekends alike, and chance decides only their order.

use libm::{expm1, log1p};

use super::random::{Purpose, drifting};
use super::solve_increasing;
use crate::calendar::Calendar;

/// The light of the darkest day, as a share of a clear one's.
pub const DARKEST: f64 = 0.07;
/// No month is taken to be clearer than this; one with more light has a brighter clear sky.
const CLEAREST_MONTH: f64 = 0.95;
const DAY_PERSISTENCE: f64 = 0.3;
const HOUR_PERSISTENCE: f64 = 0.6;
/// The standard deviation of an hour's light, as a share of a clear sky's, on a half-clouded day.
const HOUR_SPREAD: f64 = 0.2;

pub struct Clouds {
    calendar: Calendar,
    /// Each day's place from the darkest (0) to the clearest (1) of its month.
    ranks: Vec<f64>,
    /// How each hour differs from its day, in standard deviations.
    passing: Vec<f64>,
}

impl Clouds {
    pub fn new(seed: u32, calendar: Calendar) -> Self {
        let weather = drifting(seed, Purpose::CloudyDays, DAY_PERSISTENCE, calendar.days());
        let mut ranks = vec![0.0; calendar.days()];
        for month in 0..12 {
            let (weekdays, weekends): (Vec<_>, _) =
                calendar.month_days(month).partition(|&day| calendar.weekday_of_day(day) < 5);
            for mut days in [weekdays, weekends] {
                days.sort_by(|&one, &other| weather[one].total_cmp(&weather[other]));
                for (place, &day) in days.iter().enumerate() {
                    ranks[day] = (place as f64 + 0.5) / days.len() as f64;
                }
            }
        }
        let mut passing = drifting(seed, Purpose::CloudyHours, HOUR_PERSISTENCE, 24 * calendar.days());
        for day in passing.chunks_mut(24) {
            // Passing clouds move light within a day, and leave the day's rank as it is.
            let daytime = super::mean(&day[8..16]);
            day.iter_mut().for_each(|hour| *hour -= daytime);
        }
        Self { calendar, ranks, passing }
    }

    /// The light in each hour of `month`, as a share of a clear sky's, given the month's share.
    pub fn hours(&self, month: usize, month_share: f64) -> Vec<f64> {
        let usual = month_share.clamp(2.0 * DARKEST, CLEAREST_MONTH);
        let skew = skew_for((usual - DARKEST) / (1.0 - DARKEST));
        let hours = |day: usize| {
            let share = DARKEST + (1.0 - DARKEST) * log1p(self.ranks[day] * expm1(skew)) / skew;
            let spread = HOUR_SPREAD * 4.0 * share * (1.0 - share);
            self.passing[24 * day..24 * (day + 1)]
                .iter()
                .map(move |cloud| (share + spread * cloud).clamp(DARKEST / 2.0, 1.0) * month_share / usual)
        };
        self.calendar.month_days(month).flat_map(hours).collect()
    }
}

/// Days follow an exponential distribution cut off at both ends (Bendt, Collares-Pereira and Rabl, 1981).
/// This is its rate for a given mean, on a range of 0 to 1.
fn skew_for(mean: f64) -> f64 {
    let skew =
        solve_increasing(1e-3, 50.0, |skew| 1.0 + 1.0 / expm1(skew) - 1.0 / skew - mean.max(1.0 - mean));
    if mean < 0.5 { -skew } else { skew }
}
