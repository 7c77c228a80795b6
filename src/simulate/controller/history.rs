//! What the controller has seen, and what it therefore expects of a whole day.

use std::ops::Range;

use crate::base::calendar::Calendar;
use crate::base::compare::higher;

/// Long enough to hold a cloudy spell, and short enough to follow the seasons.
pub const MEMORY_DAYS: usize = 14;

/// What the site's meters show in one step.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub load_kw: f64,
    pub renewable_kw: f64,
    /// The wind's part of that.
    pub wind_kw: f64,
    pub islanded: bool,
}

impl Reading {
    pub fn net_kw(self) -> f64 {
        self.load_kw - self.renewable_kw
    }

    pub fn solar_kw(self) -> f64 {
        self.renewable_kw - self.wind_kw
    }
}

/// One reading for each step up to the present one; never empty once the year has begun.
pub struct History {
    /// That of the year's first day.
    first_weekday: usize,
    guesses_renewables: bool,
    steps_per_day: usize,
    /// The first step of today.
    midnight: usize,
    pub readings: Vec<Reading>,
    /// The load less renewables of each, in a list of its own since it is read so often.
    pub net_kw: Vec<f64>,
}

/// What a coming step is likely to bring. Powers are the load less renewables.
#[derive(Clone, Copy)]
pub struct Guess {
    /// The mean at this time on recent days of the same kind.
    pub typical_kw: f64,
    /// The highest at this time on any recent day.
    pub heavy_kw: f64,
    /// What solar and wind give on those days of the same kind. It is guessed only where they alone may charge.
    pub renewable_kw: f64,
    pub islanded: bool,
}

impl History {
    pub fn new(calendar: Calendar, guesses_renewables: bool) -> Self {
        let (readings, net_kw) = (Vec::with_capacity(calendar.steps()), Vec::with_capacity(calendar.steps()));
        let (first_weekday, steps_per_day) = (calendar.weekday_of_day(0), calendar.steps_per_day());
        Self { first_weekday, guesses_renewables, steps_per_day, midnight: 0, readings, net_kw }
    }

    #[inline(always)]
    pub fn push(&mut self, reading: Reading) {
        if self.readings.len() == self.midnight + self.steps_per_day {
            self.midnight = self.readings.len();
        }
        self.readings.push(reading);
        self.net_kw.push(reading.net_kw());
    }

    pub fn present_step(&self) -> usize {
        self.readings.len() - 1
    }

    /// The present step, counted from midnight.
    pub fn slot(&self) -> usize {
        self.present_step() - self.midnight
    }

    pub fn today(&self) -> usize {
        self.midnight / self.steps_per_day
    }

    pub fn last_days(&self, days: usize) -> Range<usize> {
        self.readings.len().saturating_sub(days * self.steps_per_day)..self.readings.len()
    }

    /// The whole days among the last `days`.
    pub fn days_before_today(&self, days: usize) -> Range<usize> {
        self.today().saturating_sub(days)..self.today()
    }

    /// Of those, the ones of the same kind as `day`: working days, or weekends. All of them, if none is.
    pub fn days_like(&self, day: usize, days: usize) -> Vec<usize> {
        let is_weekend = |day: usize| (self.first_weekday + day) % 7 >= 5;
        let recent = self.days_before_today(days);
        let mut alike = Vec::with_capacity(days);
        alike.extend(recent.clone().filter(|&past| is_weekend(past) == is_weekend(day)));
        if alike.is_empty() { recent.collect() } else { alike }
    }

    /// The readings of a day before today.
    pub fn day(&self, day: usize) -> &[Reading] {
        &self.readings[day * self.steps_per_day..][..self.steps_per_day]
    }

    /// Sets `guesses` to one for each step of `days`, which are today and later. With no past, the present is taken
    /// to last.
    pub fn guess(&self, days: Range<usize>, guesses: &mut Vec<Guess>) {
        let (per_day, recent) = (self.steps_per_day, self.days_before_today(MEMORY_DAYS));
        let net_kw = self.net_kw[self.present_step()];
        let Reading { renewable_kw, islanded, .. } = self.readings[self.present_step()];
        guesses.clear();
        if recent.is_empty() {
            let present = Guess { typical_kw: net_kw, heavy_kw: net_kw, renewable_kw, islanded };
            return guesses.resize(days.len() * per_day, present);
        }
        let heavy_kw = self.fold_days(recent.clone(), f64::NEG_INFINITY, |most, kw| higher(kw, most));
        for day in days {
            let (alike, first) = (self.days_like(day, MEMORY_DAYS), guesses.len());
            let total_kw = self.fold_days(alike.iter().copied(), 0.0, |sum, kw| sum + kw);
            // Islanding is expected only where it has kept to a weekly pattern.
            let same_weekday = (recent.start..day).rev().skip(6).step_by(7);
            let islanded = islanded || same_weekday.len() > 0;
            guesses.extend(total_kw.iter().zip(&heavy_kw).map(|(total_kw, &heavy_kw)| Guess {
                typical_kw: total_kw / alike.len() as f64,
                heavy_kw,
                renewable_kw: 0.0,
                islanded,
            }));
            let own = &mut guesses[first..];
            for past in same_weekday {
                own.iter_mut().zip(self.day(past)).for_each(|(guess, then)| guess.islanded &= then.islanded);
            }
            if self.guesses_renewables {
                for (slot, guess) in own.iter_mut().enumerate() {
                    let given_kw = alike.iter().map(|past| self.readings[past * per_day + slot].renewable_kw);
                    guess.renewable_kw = given_kw.sum::<f64>() / alike.len() as f64;
                }
            }
        }
    }

    /// For each step of the day, the most that renewables have lately left of `share` of the load.
    pub fn heavy_part_kw(&self, share: f64) -> Vec<f64> {
        let part_kw = |reading: &Reading| share * reading.load_kw - reading.renewable_kw;
        let recent = self.days_before_today(MEMORY_DAYS);
        let first_kw =
            if recent.is_empty() { part_kw(&self.readings[self.present_step()]) } else { f64::NEG_INFINITY };
        let mut most_kw = vec![first_kw; self.steps_per_day];
        for day in recent {
            most_kw.iter_mut().zip(self.day(day)).for_each(|(kw, reading)| *kw = kw.max(part_kw(reading)));
        }
        most_kw
    }

    /// Folds the load less renewables over `days`, for each step of the day.
    fn fold_days(
        &self,
        days: impl Iterator<Item = usize>,
        first: f64,
        fold: impl Fn(f64, f64) -> f64,
    ) -> Vec<f64> {
        let mut folded = vec![first; self.steps_per_day];
        for day in days {
            for (so_far, &kw) in folded.iter_mut().zip(&self.net_kw[day * self.steps_per_day..]) {
                *so_far = fold(*so_far, kw);
            }
        }
        folded
    }
}
