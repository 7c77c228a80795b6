//! The battery as the controller sees it. A level is the charge above the floor, which holds the reserve.

use crate::model::backup::Requirement;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::{ChargeFloor, Storage};

#[derive(Clone, Copy)]
pub struct Store {
    pub power_kw: f64,
    pub floor_kwh: f64,
    /// The highest level.
    pub usable_kwh: f64,
    pub storage: Storage,
    pub step_hours: f64,
}

impl Store {
    pub fn new(site: &Site, size: Size, requirement: &Requirement) -> Self {
        let floor = ChargeFloor::new(&site.scenario.battery, requirement.reserve_kwh);
        let floor_kwh = floor.kwh(size.energy_kwh).min(size.energy_kwh);
        Self {
            power_kw: size.power_kw,
            floor_kwh,
            usable_kwh: size.energy_kwh - floor_kwh,
            storage: site.storage(),
            step_hours: site.calendar.step_hours(),
        }
    }

    /// The level left of `stored_kwh` after a step's self-discharge, which can take it below zero.
    pub fn level_kwh(self, stored_kwh: f64) -> f64 {
        self.storage.after_self_discharge_kwh(stored_kwh) - self.floor_kwh
    }

    /// The change of level in a step at `battery_kw`, which is positive when discharging.
    pub fn gain_kwh(self, battery_kw: f64) -> f64 {
        let gain_per_kw = self.storage.gain_kw(1.0_f64.copysign(-battery_kw));
        battery_kw.abs() * gain_per_kw * self.step_hours
    }

    /// The power that comes closest to `wanted_kwh` in one step.
    pub fn toward_kw(self, level_kwh: f64, wanted_kwh: f64) -> f64 {
        let fall_kw = (level_kwh - wanted_kwh.max(0.0).min(self.usable_kwh)) / self.step_hours;
        let draw_per_kw = self.storage.draw_kw(1.0_f64.copysign(-fall_kw));
        (-fall_kw.abs() * draw_per_kw).max(-self.power_kw).min(self.power_kw)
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
}
