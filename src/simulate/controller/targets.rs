//! The import that the controller tries not to pass.
//!
//! Each demand charge has a floor, below which shaving would gain nothing. Above the floor, the target of a step is
//! the middle one of the caps that the battery could hold if today went on as each of its like days did.

use super::caps::{Ahead, CapChooser};
use super::charges::Charges;
use super::history::{Guess, History, Reading};
use super::like_days::LikeDays;
use super::meter::Meter;
use super::outlook::Keep;
use super::reserve::Reserve;
use super::store::Store;
use crate::base::compare::{higher, lower};
use crate::base::statistics::quantile;
use crate::model::site::Site;

/// The days from which the rest of the month is judged.
pub const REPLAYED_DAYS: usize = 7;
/// The floor is set so low that the rest of the month has only this chance of staying under it.
const CHANCE_UNDER_FLOOR: f64 = 0.001;
/// A forecast runs to midnight, and at least this long.
const LEAST_FORECAST_HOURS: usize = 12;
/// At finer steps than this, a target stands until its time is up.
pub const TARGET_MINUTES: u32 = 15;

/// The steps from the present one on.
#[derive(Clone, Copy)]
pub struct View<'a> {
    /// They say when islanding is expected.
    pub guesses: &'a [Guess],
    /// The charge that is kept against shedding load; empty where none is.
    pub keep: &'a [Keep],
}

pub struct Targets<'a> {
    site: &'a Site,
    store: Store,
    reserve: &'a Reserve,
    pub charges: Charges,
    meter: Meter,
    like_days: LikeDays,
    chooser: CapChooser,
    forecast: Vec<Ahead>,
    /// Each day of the last week with the caps that it needs, none of them below `replayed_above_kw`.
    replays: Vec<(usize, Vec<f64>)>,
    replayed_above_kw: Vec<f64>,
    /// The highest import so far under each of the year's demand charges.
    peaks_kw: Vec<f64>,
    /// For each of this month's charges.
    floors_kw: Vec<f64>,
    /// The lowest of them in each window.
    window_floors_kw: Vec<f64>,
    /// The latest target: its step, its window and its kW. One is without the generators' help, and one with it.
    standing: [Option<(usize, usize, f64)>; 2],
}

impl<'a> Targets<'a> {
    pub fn new(site: &'a Site, store: Store, reserve: &'a Reserve) -> Self {
        Self {
            site,
            store,
            reserve,
            charges: Charges::default(),
            meter: Meter::new(site.rates.window_steps),
            like_days: LikeDays::new(site.calendar),
            chooser: CapChooser::default(),
            forecast: Vec::new(),
            replays: Vec::new(),
            replayed_above_kw: Vec::new(),
            peaks_kw: vec![0.0; site.rates.demand.len()],
            floors_kw: Vec::new(),
            window_floors_kw: Vec::new(),
            standing: [None; 2],
        }
    }

    /// Whether this month has a demand charge.
    pub fn any(&self) -> bool {
        !self.floors_kw.is_empty()
    }

    /// Takes in the present step's reading.
    #[inline(always)]
    pub fn observe(&mut self, history: &History, reading: Reading) {
        if !self.site.rates.demand.is_empty() {
            self.like_days.observe(history, reading);
        }
    }

    /// Sets each floor to what will be billed anyway, or to what some later day of the month will almost surely need.
    pub fn start_day(&mut self, history: &History) {
        let (calendar, today) = (self.site.calendar, history.today());
        if !self.charges.days.contains(&today) {
            self.charges = Charges::new(self.site, calendar.month_of_day(today));
            self.replays.clear();
        }
        self.floors_kw = self.billed_kw();
        self.standing = [None; 2];
        let days_left = self.charges.days.end - today - 1;
        if self.any() && today > 0 && days_left > 0 {
            self.raise_floors(history, days_left);
        }
        self.note_floors();
    }

    /// What each of this month's charges will bill anyway.
    pub fn billed_kw(&self) -> Vec<f64> {
        self.charges.in_tariff.iter().map(|&index| self.site.rates.billed_kw(index, &self.peaks_kw)).collect()
    }

    /// Brings the floors down to the caps that generators are to hold.
    pub fn lower_floors(&mut self, caps_kw: &[f64]) {
        let billed_kw = self.billed_kw();
        for ((floor_kw, cap_kw), billed_kw) in self.floors_kw.iter_mut().zip(caps_kw).zip(billed_kw) {
            *floor_kw = floor_kw.min(cap_kw.max(billed_kw));
        }
        self.note_floors();
    }

    /// The most to import in `step` under `caps_kw`, none of which counts for less than its floor.
    pub fn capped_kw(&self, step: usize, caps_kw: &[f64]) -> f64 {
        let charges = self.charges.windows[self.charges.window_of(step)].iter();
        charges
            .map(|charge| caps_kw[charge].max(self.floors_kw[charge]))
            .fold(self.charges.import_limit_kw, f64::min)
    }

    /// Replays the last week from a full battery, to learn what caps a day needs.
    fn raise_floors(&mut self, history: &History, days_left: usize) {
        // A day's replay stands until a new peak is billed.
        let week = history.days_before_today(REPLAYED_DAYS);
        let is_current = self.replayed_above_kw == self.floors_kw;
        self.replays.retain(|(day, _)| is_current && week.contains(day));
        self.replayed_above_kw.clone_from(&self.floors_kw);
        for day in self.replays.last().map_or(week.start, |(day, _)| day + 1)..week.end {
            let caps_kw = self.replay(history, day);
            self.replays.push((day, caps_kw));
        }
        // The highest of n days is under a day's p-quantile with a chance of p to the n.
        let share = libm::pow(CHANCE_UNDER_FLOOR, (days_left as f64).recip());
        for (charge, floor_kw) in self.floors_kw.iter_mut().enumerate() {
            let mut needed_kw: Vec<f64> = self.replays.iter().map(|(_, caps_kw)| caps_kw[charge]).collect();
            *floor_kw = quantile(&mut needed_kw, share);
        }
    }

    fn replay(&mut self, history: &History, day: usize) -> Vec<f64> {
        let on_grid = self.site.calendar.day_steps(day).filter(|&step| !history.readings[step].islanded);
        self.forecast.clear();
        self.forecast.extend(on_grid.map(|step| Ahead {
            net_kw: history.net_kw[step],
            renewable_kw: history.readings[step].renewable_kw,
            window: self.charges.window_of(step),
            held_kwh: self.reserve.level_kwh(step + 1),
        }));
        self.meter.level(0, &mut self.forecast);
        let full_kwh = self.store.usable_kwh;
        self.chooser.cheapest(&self.charges, self.store, full_kwh, &self.forecast, &self.floors_kw).to_vec()
    }

    fn note_floors(&mut self) {
        let windows = 0..self.charges.windows.len();
        self.window_floors_kw.clear();
        self.window_floors_kw.extend(windows.map(|window| self.charges.most_kw(window, &self.floors_kw)));
    }

    /// The import up to which the bill is not at stake, in a step of today or tomorrow.
    pub fn floor_kw(&self, step: usize) -> f64 {
        self.window_floors_kw[self.charges.window_of(step)]
    }

    /// What the present step may import, for the meter to read `demand_kw`.
    pub fn room_kw(&self, step: usize, demand_kw: f64) -> f64 {
        let is_metered = !self.charges.windows[self.charges.window_of(step)].is_empty();
        let room_kw = if is_metered { self.meter.room_kw(step, demand_kw) } else { demand_kw };
        lower(room_kw, self.charges.import_limit_kw)
    }

    /// What the charges that cover a step of today or tomorrow cost together.
    pub fn price_per_kw(&self, step: usize) -> f64 {
        self.charges.window_prices_per_kw[self.charges.window_of(step)]
    }

    /// The most to import in the present step. Generators are counted on for `help_kw`.
    pub fn target_kw(&mut self, history: &History, view: View, level_kwh: f64, help_kw: f64) -> f64 {
        let (calendar, step) = (self.site.calendar, history.present_step());
        let (floor_kw, window) = (self.floor_kw(step), self.charges.window_of(step));
        if self.charges.windows[window].is_empty() {
            return floor_kw;
        }
        let is_fresh = |since: usize| (step - since) as u32 * calendar.step_minutes() < TARGET_MINUTES;
        let kind = usize::from(help_kw > 0.0);
        if let Some((.., kw)) = self.standing[kind].filter(|&(since, of, _)| of == window && is_fresh(since))
        {
            return kw.max(floor_kw);
        }
        let kw = self.middle_cap_kw(history, view, level_kwh, help_kw);
        self.standing[kind] = Some((step, window, kw));
        kw
    }

    fn middle_cap_kw(&mut self, history: &History, view: View, level_kwh: f64, help_kw: f64) -> f64 {
        let (calendar, step) = (self.site.calendar, history.present_step());
        let floor_kw = self.floor_kw(step);
        let to_midnight = calendar.steps_per_day() - history.slot();
        let length =
            to_midnight.max(LEAST_FORECAST_HOURS * calendar.steps_per_hour()).min(view.guesses.len());
        let windows = &self.charges.windows_from(step)[..length];
        let days = self.like_days.nearest(history);
        let mut caps_kw = Vec::with_capacity(days.len());
        for &day in &days {
            self.forecast.clear();
            let steps = self.like_days.continuation(history, day).zip(windows).zip(view.guesses).enumerate();
            steps.for_each(|(ahead, ((net_kw, &window), guess))| {
                if ahead == 0 || !guess.islanded {
                    let relief_kwh = view.keep.get(ahead).map_or(0.0, |keep| keep.relief_kwh);
                    let held_kwh = higher(self.reserve.level_kwh(step + ahead + 1), relief_kwh);
                    let renewable_kw = guess.renewable_kw;
                    self.forecast.push(Ahead { net_kw: net_kw - help_kw, renewable_kw, window, held_kwh });
                }
            });
            self.meter.level(step, &mut self.forecast);
            let level_kwh = level_kwh.max(0.0);
            let chosen_kw =
                self.chooser.cheapest(&self.charges, self.store, level_kwh, &self.forecast, &self.floors_kw);
            caps_kw.push(self.charges.most_kw(windows[0], chosen_kw));
            let at_floor = caps_kw.iter().filter(|&&kw| kw <= floor_kw).count();
            if 2 * at_floor > days.len() {
                return floor_kw;
            }
        }
        // With no day to go by, the battery keeps its charge.
        let untouched_kw = history.readings[step].net_kw().min(self.charges.import_limit_kw);
        if days.is_empty() { floor_kw.max(untouched_kw) } else { quantile(&mut caps_kw, 0.5) }
    }

    /// Returns the most by which this import has raised a floor.
    pub fn record(&mut self, step: usize, import_kw: f64) -> f64 {
        let Some(import_kw) = self.meter.read(step, import_kw) else { return 0.0 };
        let mut rise_kw = 0.0;
        for charge in self.charges.windows[self.charges.window_of(step)].iter() {
            let peak_kw = &mut self.peaks_kw[self.charges.in_tariff[charge]];
            *peak_kw = higher(*peak_kw, import_kw);
            if import_kw > self.floors_kw[charge] {
                rise_kw = (import_kw - self.floors_kw[charge]).max(rise_kw);
                self.floors_kw[charge] = import_kw;
            }
        }
        if rise_kw > 0.0 {
            self.note_floors();
        }
        rise_kw
    }
}
