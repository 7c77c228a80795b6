//! What the controller has seen, and what it therefore expects.

use std::ops::Range;

use crate::base::calendar::Calendar;

/// Long enough to hold a cloudy spell, and short enough to follow the seasons.
pub const MEMORY_DAYS: usize = 14;

#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// The load less solar.
    pub net_kw: f64,
    pub islanded: bool,
}

/// One reading for each step up to the present one; never empty once the year has begun.
pub struct History {
    calendar: Calendar,
    pub readings: Vec<Reading>,
}

/// What a coming step is likely to bring.
#[derive(Clone, Copy)]
pub struct Guess {
    /// The mean at this time on recent days of the same kind: working days, or weekends.
    pub typical_kw: f64,
    /// The highest at this time on any recent day.
    pub heavy_kw: f64,
    pub islanded: bool,
}

impl History {
    pub fn new(calendar: Calendar) -> Self {
        Self { calendar, readings: Vec::new() }
    }

    pub fn present_step(&self) -> usize {
        self.readings.len() - 1
    }

    pub fn last_days(&self, days: usize) -> Range<usize> {
        self.readings.len().saturating_sub(days * self.calendar.steps_per_day())..self.readings.len()
    }

    /// A guess for each step of `day`, which is today or later.
    pub fn guess_day(&self, day: usize) -> Vec<Guess> {
        let per_day = self.calendar.steps_per_day();
        let today = self.present_step() / per_day;
        let recent: Vec<usize> = (today.saturating_sub(MEMORY_DAYS)..today).collect();
        let is_weekend = |day: usize| self.calendar.weekday_of_day(day) >= 5;
        let mut alike: Vec<usize> =
            recent.iter().copied().filter(|&past| is_weekend(past) == is_weekend(day)).collect();
        if alike.is_empty() {
            alike.clone_from(&recent);
        }
        let present = self.readings[self.present_step()];
        let guess = |slot: usize| {
            let at = |&past: &usize| self.readings[past * per_day + slot];
            let net_kw = |past: &usize| at(past).net_kw;
            // Islanding is expected only where it has kept to a weekly pattern.
            let weekly =
                recent.iter().filter(|&past| (day - past).is_multiple_of(7)).map(|past| at(past).islanded);
            let total_kw = alike.iter().map(net_kw).reduce(|sum, kw| sum + kw);
            Guess {
                typical_kw: total_kw.map_or(present.net_kw, |sum| sum / alike.len() as f64),
                heavy_kw: recent.iter().map(net_kw).reduce(f64::max).unwrap_or(present.net_kw),
                islanded: weekly.reduce(|all, islanded| all && islanded).unwrap_or(present.islanded),
            }
        };
        (0..per_day).map(guess).collect()
    }
}
