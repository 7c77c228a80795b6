//! Seeded clear and cloudy days.
//!
//! A month's peak from the grid is set by its darkest working day, so a month drawn freely would make the
//! battery's value a lottery. Each month instead gets the whole spread of days that its sunshine implies,
//! among weekdays and among weekends alike, and chance decides only their order. Hours within a day are
//! dealt in the same way. Light is given throughout as a share of a standard clear sky's.

use std::ops::Range;

use libm::{expm1, log1p};

use super::random::{Purpose, drifting};
use crate::base::calendar::Calendar;
use crate::base::sorting::sort_by;

const DAY_PERSISTENCE: f64 = 0.3;
const HOUR_PERSISTENCE: f64 = 0.55;
const DAYTIME_HOURS: Range<usize> = 6..18;
/// How much of the greatest possible spread the hours of a day have.
const HOUR_SPREAD: f64 = 0.9;

pub struct Clouds {
    /// From 1 within 10 degrees of the equator to 0 beyond 30.
    tropical: f64,
    /// Each day's place from the darkest (0) to the clearest (1) of its month.
    day_ranks: Vec<f64>,
    /// Each hour's place within its day.
    hour_ranks: Vec<f64>,
}

impl Clouds {
    pub fn new(seed: u32, latitude: f64, calendar: Calendar) -> Self {
        let mut day_ranks = drifting(seed, Purpose::CloudyDays, DAY_PERSISTENCE, calendar.days());
        for month in 0..12 {
            let days = calendar.month_days(month);
            rank_apart(&mut day_ranks[days.clone()], |day| calendar.weekday_of_day(days.start + day) < 5);
        }
        let mut hour_ranks = drifting(seed, Purpose::CloudyHours, HOUR_PERSISTENCE, 24 * calendar.days());
        for day in hour_ranks.chunks_mut(24) {
            rank_apart(day, |hour| DAYTIME_HOURS.contains(&hour));
        }
        Self { tropical: ((30.0 - latitude.abs()) / 20.0).clamp(0.0, 1.0), day_ranks, hour_ranks }
    }

    /// The light in each of some rising `hours` of the year, given about how much their month has.
    pub fn light_in(&self, hours: &[usize], light: f64) -> Vec<f64> {
        // Sunny climates have dry, clean air. The tropics are hazier, and seldom overcast all day.
        let clearest = (0.98 + 0.45 * (light - 0.75).max(0.0) - 0.08 * self.tropical).max(light / 0.92);
        let darkest = (0.08 + 0.25 * self.tropical).min(light / 2.0);
        let days = Spread::new(darkest, light, clearest);
        let mut by_hour = Vec::with_capacity(hours.len());
        for day in hours.chunk_by(|one, next| one / 24 == next / 24) {
            let day_light = days.at(self.day_ranks[day[0] / 24]);
            let spread = Spread::new(darkest / 2.0, day_light, clearest);
            for &hour in day {
                by_hour.push(day_light + HOUR_SPREAD * (spread.at(self.hour_ranks[hour]) - day_light));
            }
        }
        by_hour
    }
}

/// Replaces values by evenly spaced ranks from 0 to 1, among those that are `chosen` and among the rest.
pub(super) fn rank_apart(values: &mut [f64], chosen: impl Fn(usize) -> bool) {
    let (some, rest): (Vec<_>, _) = (0..values.len()).partition(|&index| chosen(index));
    for mut group in [some, rest] {
        sort_by(&mut group, |&one, &other| values[one].total_cmp(&values[other]));
        for (place, &index) in group.iter().enumerate() {
            values[index] = (place as f64 + 0.5) / group.len() as f64;
        }
    }
}

/// An exponential distribution cut off at both ends, which daily sunshine follows (Bendt, Collares-Pereira
/// and Rabl, 1981). It is the most even one with a given range and mean.
#[derive(Clone, Copy)]
struct Spread {
    low: f64,
    width: f64,
    rate: f64,
    growth: f64,
}

impl Spread {
    fn new(low: f64, mean: f64, high: f64) -> Self {
        let lean = (2.0 * (mean - low) / (high - low) - 1.0).clamp(-0.99, 0.99);
        // Cohen's (1991) approximate inverse of the Langevin function.
        let rate = 2.0 * lean * (3.0 - lean * lean) / (1.0 - lean * lean);
        let rate = if rate == 0.0 { f64::EPSILON } else { rate };
        Self { low, width: if mean > 0.0 { high - low } else { 0.0 }, rate, growth: expm1(rate) }
    }

    fn at(self, rank: f64) -> f64 {
        self.low + self.width * log1p(rank * self.growth) / self.rate
    }
}
