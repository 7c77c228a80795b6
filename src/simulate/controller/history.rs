//! What the controller has seen, and what it therefore expects of a whole day.

use std::ops::Range;

use crate::base::calendar::Calendar;

/// Long enough to hold a cloudy spell, and short enough to follow the seasons.
pub const MEMORY_DAYS: usize = 14;

/// What the site's meters show in one step.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub load_kw: f64,
    pub renewable_kw: f64,
    pub islanded: bool,
}

impl Reading {
    pub fn net_kw(self) -> f64 {
        self.load_kw - self.renewable_kw
    }
}

/// One reading for each step up to the present one; never empty once the year has begun.
pub struct History {
    calendar: Calendar,
    /// That of the year's first day.
    first_weekday: usize,
    pub readings: Vec<Reading>,
}

/// What a coming step is likely to bring. Powers are the load less renewables.
#[derive(Clone, Copy)]
pub struct Guess {
    /// The mean at this time on recent days of the same kind.
    pub typical_kw: f64,
    /// The highest at this time on any recent day.
    pub heavy_kw: f64,
    pub islanded: bool,
}

impl History {
    pub fn new(calendar: Calendar) -> Self {
        let readings = Vec::with_capacity(calendar.steps());
        Self { calendar, first_weekday: calendar.weekday_of_day(0), readings }
    }

    pub fn present_step(&self) -> usize {
        self.readings.len() - 1
    }

    pub fn today(&self) -> usize {
        self.present_step() / self.calendar.steps_per_day()
    }

    pub fn last_days(&self, days: usize) -> Range<usize> {
        self.readings.len().saturating_sub(days * self.calendar.steps_per_day())..self.readings.len()
    }

    /// The whole days among the last `days`.
    pub fn days_before_today(&self, days: usize) -> Range<usize> {
        self.today().saturating_sub(days)..self.today()
    }

    /// Of those, the ones of the same kind as `day`: working days, or weekends. All of them, if none is.
    pub fn days_like(&self, day: usize, days: usize) -> Vec<usize> {
        let is_weekend = |day: usize| (self.first_weekday + day) % 7 >= 5;
        let recent = self.days_before_today(days);
        let alike: Vec<usize> = recent.clone().filter(|&past| is_weekend(past) == is_weekend(day)).collect();
        if alike.is_empty() { recent.collect() } else { alike }
    }

    /// The readings of a day before today.
    pub fn day(&self, day: usize) -> &[Reading] {
        &self.readings[self.calendar.day_steps(day)]
    }

    /// A guess for each step of `day`, which is today or later. With no past, the present is taken to last.
    pub fn guess_day(&self, day: usize) -> Vec<Guess> {
        let present = self.readings[self.present_step()];
        let lasting =
            Guess { typical_kw: present.net_kw(), heavy_kw: present.net_kw(), islanded: present.islanded };
        let alike = self.days_like(day, MEMORY_DAYS);
        if alike.is_empty() {
            return vec![lasting; self.calendar.steps_per_day()];
        }
        let recent = self.days_before_today(MEMORY_DAYS);
        let is_same_weekday = |past: usize| (day - past).is_multiple_of(7);
        // Islanding is expected only where it has kept to a weekly pattern.
        let islanded = recent.clone().any(is_same_weekday) || present.islanded;
        let blank = Guess { typical_kw: 0.0, heavy_kw: f64::NEG_INFINITY, islanded };
        let mut guesses = vec![blank; self.calendar.steps_per_day()];
        for past in recent {
            let weight = if alike.contains(&past) { (alike.len() as f64).recip() } else { 0.0 };
            let sets_pattern = is_same_weekday(past);
            for (guess, reading) in guesses.iter_mut().zip(self.day(past)) {
                guess.typical_kw += weight * reading.net_kw();
                guess.heavy_kw = guess.heavy_kw.max(reading.net_kw());
                guess.islanded &= reading.islanded || !sets_pattern;
            }
        }
        guesses
    }
}
