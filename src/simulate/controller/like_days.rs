//! Forecasts of the next hours: the recent days that have gone most like today, each bent to meet the present.

use std::cmp::Reverse;

use super::history::{History, MEMORY_DAYS, Reading};
use crate::base::calendar::Calendar;
use crate::base::compare::higher;

/// The days that are searched, and how many of them are taken.
pub const SEARCHED_DAYS: usize = 28;
pub const LIKE_DAYS: usize = 5;
/// Likeness is judged on about this many hours before the present.
const LIKENESS_HOURS: f64 = 2.5;
/// Today's difference from a like day is split into a quick and a slow part, by averaging over these hours.
const QUICK_HOURS: f64 = 0.5;
const SLOW_HOURS: f64 = 3.0;
/// How long each part is expected to last. Clouds count as quick, and the wind as slow.
const QUICK_LASTS_HOURS: f64 = 2.0;
const SLOW_LASTS_HOURS: f64 = 12.0;
/// Around dawn and dusk, when a clear sky gives less than this share of its most, output says little of the sky.
const DIM_SHARE: f64 = 0.2;

/// Running means of the readings up to a step.
#[derive(Clone, Copy)]
struct Smoothed {
    quick_load_kw: f64,
    slow_load_kw: f64,
    solar_kw: f64,
    wind_kw: f64,
}

pub struct LikeDays {
    steps_per_day: usize,
    /// The share of each running mean, and of the unlikeness, that one step keeps.
    quick_kept: f64,
    slow_kept: f64,
    unlikeness_kept: f64,
    /// What is left of each part of the difference, 0, 1, 2... steps ahead.
    quick_left: Vec<f64>,
    slow_left: Vec<f64>,
    smoothed: Vec<Smoothed>,
    /// Each day searched, with its fading sum of squared differences from today.
    unlikeness: Vec<(usize, f64)>,
    /// The steps of today that those sums hold. They are brought up to date only when they are needed.
    compared_steps: usize,
    /// The most that solar has lately given in each step of the day, and then zeros for a day more.
    clear_sky_kw: Vec<f64>,
    dim_kw: f64,
}

impl LikeDays {
    pub fn new(calendar: Calendar) -> Self {
        let steps_per_day = calendar.steps_per_day();
        let left_after =
            |steps: usize, hours: f64| libm::exp(-(steps as f64) * calendar.step_hours() / hours);
        let fading = |hours: f64| (0..steps_per_day).map(|steps| left_after(steps, hours)).collect();
        Self {
            steps_per_day,
            quick_kept: left_after(1, QUICK_HOURS),
            slow_kept: left_after(1, SLOW_HOURS),
            unlikeness_kept: left_after(1, LIKENESS_HOURS),
            quick_left: fading(QUICK_LASTS_HOURS),
            slow_left: fading(SLOW_LASTS_HOURS),
            smoothed: Vec::with_capacity(calendar.steps()),
            unlikeness: Vec::new(),
            compared_steps: 0,
            clear_sky_kw: vec![0.0; 2 * steps_per_day],
            dim_kw: 0.0,
        }
    }

    /// Takes in the present step's reading.
    #[inline(always)]
    pub fn observe(&mut self, history: &History, reading: Reading) {
        self.smooth(reading);
        if history.slot() == 0 {
            self.start_day(history);
        }
    }

    /// The days most like today so far, of equals the latest. There are none on the year's first day.
    pub fn nearest(&mut self, history: &History) -> Vec<usize> {
        let today_kw = &history.net_kw[history.present_step() - history.slot()..];
        for (slot, kw) in today_kw.iter().enumerate().skip(self.compared_steps) {
            for (day, unlikeness) in &mut self.unlikeness {
                let apart_kw = kw - history.net_kw[*day * self.steps_per_day + slot];
                *unlikeness = self.unlikeness_kept * *unlikeness + apart_kw * apart_kw;
            }
        }
        self.compared_steps = today_kw.len();
        // No sum is negative, so their bits are in their order.
        self.unlikeness.sort_unstable_by_key(|&(day, unlikeness)| (unlikeness.to_bits(), Reverse(day)));
        self.unlikeness.iter().take(LIKE_DAYS).map(|&(day, _)| day).collect()
    }

    /// The load less renewables in the present step and those after it, if today goes on as `day` did. It ends a
    /// day from now.
    pub fn continuation<'a>(&'a self, history: &'a History, day: usize) -> impl Iterator<Item = f64> + 'a {
        let step = history.present_step();
        let slot = history.slot();
        let like_step = day * self.steps_per_day + slot;
        let (now, then) = (self.smoothed[step], self.smoothed[like_step]);
        let slow_kw = now.slow_load_kw - then.slow_load_kw;
        let quick_kw = now.quick_load_kw - then.quick_load_kw - slow_kw;
        let clearer = (now.solar_kw - then.solar_kw) / self.clear_sky_kw[slot].max(self.dim_kw);
        let windier_kw = now.wind_kw - then.wind_kw;

        let left = self.quick_left.iter().zip(&self.slow_left);
        let later = history.readings[like_step..].iter().zip(left).zip(&self.clear_sky_kw[slot..]).skip(1);
        let forecast = later.map(move |((like, (quick, slow)), clear_kw)| {
            let load_kw = like.load_kw + quick * quick_kw + slow * slow_kw;
            let solar_kw = higher(like.solar_kw() + quick * clearer * clear_kw, 0.0);
            load_kw - solar_kw - higher(like.wind_kw + slow * windier_kw, 0.0)
        });
        std::iter::once(history.readings[step].net_kw()).chain(forecast)
    }

    #[inline(always)]
    fn smooth(&mut self, reading: Reading) {
        let (load_kw, solar_kw, wind_kw) = (reading.load_kw, reading.solar_kw(), reading.wind_kw);
        let first = Smoothed { quick_load_kw: load_kw, slow_load_kw: load_kw, solar_kw, wind_kw };
        let last = self.smoothed.last().copied().unwrap_or(first);
        let blend = |kept: f64, mean_kw: f64, kw: f64| kw + kept * (mean_kw - kw);
        self.smoothed.push(Smoothed {
            quick_load_kw: blend(self.quick_kept, last.quick_load_kw, load_kw),
            slow_load_kw: blend(self.slow_kept, last.slow_load_kw, load_kw),
            solar_kw: blend(self.quick_kept, last.solar_kw, solar_kw),
            wind_kw: blend(self.quick_kept, last.wind_kw, wind_kw),
        });
    }

    fn start_day(&mut self, history: &History) {
        let days = history.days_like(history.today(), SEARCHED_DAYS);
        self.unlikeness = days.into_iter().map(|day| (day, 0.0)).collect();
        self.compared_steps = 0;
        self.clear_sky_kw.fill(0.0);
        for day in history.days_before_today(MEMORY_DAYS) {
            let smoothed = &self.smoothed[day * self.steps_per_day..][..self.steps_per_day];
            for (clear_kw, past) in self.clear_sky_kw.iter_mut().zip(smoothed) {
                *clear_kw = if past.solar_kw > *clear_kw { past.solar_kw } else { *clear_kw };
            }
        }
        self.dim_kw =
            self.clear_sky_kw.iter().fold(f64::MIN_POSITIVE.sqrt(), |kw, clear| kw.max(DIM_SHARE * clear));
    }
}
