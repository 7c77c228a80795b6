//! What the controller does in each step.

mod islanded;
mod on_grid;
mod terms;

use super::history::{Guess, History, MEMORY_DAYS, Reading};
use super::outlook::Outlook;
use super::store::Store;
use super::targets::Targets;
use crate::model::backup::Requirement;
use crate::model::balance::Operator;
use crate::model::finance::{PresentValues, Weights};
use crate::model::site::Site;

/// It reads the site's equipment and tariff. Load, solar and islanding reach it one [`Reading`] at a time.
pub struct Controller<'a> {
    site: &'a Site,
    operator: &'a Operator<'a>,
    requirement: &'a Requirement,
    store: Store,
    weights: Weights,
    history: History,
    targets: Targets<'a>,
    /// From the start of today.
    outlook: Outlook,
    /// The most that a recent outage asked of the battery.
    outage_kwh: f64,
}

impl<'a> Controller<'a> {
    pub fn new(
        site: &'a Site,
        operator: &'a Operator<'a>,
        store: Store,
        requirement: &'a Requirement,
    ) -> Self {
        Self {
            site,
            operator,
            requirement,
            store,
            weights: Weights::new(&PresentValues::new(&site.scenario)),
            history: History::new(site.calendar),
            targets: Targets::new(site),
            outlook: Outlook::default(),
            outage_kwh: 0.0,
        }
    }

    /// The battery's power, positive when discharging, and the number of generators online.
    pub fn act(&mut self, reading: Reading, renewable_kw: f64, level_kwh: f64) -> (f64, u8) {
        self.history.readings.push(reading);
        if self.slot() == 0 {
            self.plan_day();
        }
        if reading.islanded {
            self.act_islanded(reading.net_kw, renewable_kw, level_kwh)
        } else {
            (self.act_on_grid(reading.net_kw, level_kwh), 0)
        }
    }

    pub fn record_import(&mut self, import_kw: f64) {
        if self.targets.record(self.history.present_step(), import_kw) {
            self.look_ahead(self.outlook.steps.iter().map(|(guess, _)| *guess).collect());
        }
    }

    fn slot(&self) -> usize {
        self.history.present_step() % self.site.calendar.steps_per_day()
    }

    fn plan_day(&mut self) {
        let calendar = self.site.calendar;
        let today = self.history.present_step() / calendar.steps_per_day();
        self.targets.set(&self.history, self.store);
        self.look_ahead(
            (today..calendar.days()).take(2).flat_map(|day| self.history.guess_day(day)).collect(),
        );
        let capacity_kw = self.island_terms().cap_kw;
        let asked_kwh = |reading: &Reading| self.store.spent_kwh(reading.net_kw - capacity_kw);
        let outages =
            self.history.readings[self.history.last_days(MEMORY_DAYS)].split(|reading| !reading.islanded);
        self.outage_kwh = outages.map(|outage| outage.iter().map(asked_kwh).sum()).fold(0.0, f64::max);
    }

    fn look_ahead(&mut self, guesses: Vec<Guess>) {
        let steps = self.history.present_step() - self.slot()..;
        let with_terms = |(guess, step): (Guess, usize)| {
            (guess, if guess.islanded { self.island_terms() } else { self.grid_terms(step) })
        };
        self.outlook =
            Outlook::new(guesses.into_iter().zip(steps).map(with_terms).collect(), self.targets.any());
    }
}
