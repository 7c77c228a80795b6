//! The battery as the controller sees it. A level is the charge above the floor, which holds the reserve.

use crate::model::backup::Requirement;
use crate::model::schedule::Size;
use crate::model::site::Site;

#[derive(Clone, Copy)]
pub struct Store {
    pub power_kw: f64,
    pub floor_kwh: f64,
    /// The highest level.
    pub usable_kwh: f64,
    pub charge_efficiency: f64,
    pub discharge_efficiency: f64,
    pub wear_per_kwh: f64,
    pub step_hours: f64,
    kept_per_step: f64,
}

impl Store {
    pub fn new(site: &Site, size: Size, requirement: &Requirement) -> Self {
        let (battery, step_hours) = (&site.scenario.battery, site.calendar.step_hours());
        let floor_kwh =
            (battery.minimum_charge * size.energy_kwh + requirement.reserve_kwh).min(size.energy_kwh);
        Self {
            power_kw: size.power_kw,
            floor_kwh,
            usable_kwh: size.energy_kwh - floor_kwh,
            charge_efficiency: battery.charge_efficiency,
            discharge_efficiency: battery.discharge_efficiency,
            wear_per_kwh: battery.wear_cost_per_kwh,
            step_hours,
            kept_per_step: (1.0 - battery.self_discharge_per_hour).powf(step_hours),
        }
    }

    /// The level left of `stored_kwh` after a step's self-discharge, which can take it below zero.
    pub fn level_kwh(self, stored_kwh: f64) -> f64 {
        self.kept_per_step * stored_kwh - self.floor_kwh
    }

    /// The change of level in a step at `battery_kw`, which is positive when discharging.
    pub fn gain_kwh(self, battery_kw: f64) -> f64 {
        let factor = if battery_kw > 0.0 { 1.0 / self.discharge_efficiency } else { self.charge_efficiency };
        -battery_kw * factor * self.step_hours
    }

    /// The power that comes closest to `wanted_kwh` in one step.
    pub fn toward_kw(self, level_kwh: f64, wanted_kwh: f64) -> f64 {
        let fall_kw = (level_kwh - wanted_kwh.max(0.0).min(self.usable_kwh)) / self.step_hours;
        let factor = if fall_kw > 0.0 { self.discharge_efficiency } else { 1.0 / self.charge_efficiency };
        (fall_kw * factor).max(-self.power_kw).min(self.power_kw)
    }

    /// `battery_kw`, cut to what the battery can do from this level.
    pub fn possible_kw(self, level_kwh: f64, battery_kw: f64) -> f64 {
        battery_kw.max(self.toward_kw(level_kwh, self.usable_kwh)).min(self.toward_kw(level_kwh, 0.0))
    }

    /// The level spent in a step on delivering as much of `kw` as the power allows.
    pub fn spent_kwh(self, kw: f64) -> f64 {
        -self.gain_kwh(kw.max(0.0).min(self.power_kw))
    }

    /// The level gained in a step from as much of `kw` as the power allows.
    pub fn gained_kwh(self, kw: f64) -> f64 {
        self.gain_kwh(-kw.max(0.0).min(self.power_kw))
    }

    /// What a stored kWh costs if it is bought at `price`.
    pub fn cost_at(self, price: f64) -> f64 {
        price / self.charge_efficiency
    }

    /// What a stored kWh saves if it displaces power at `price`.
    pub fn worth_at(self, price: f64) -> f64 {
        (price - self.wear_per_kwh) * self.discharge_efficiency
    }
}
