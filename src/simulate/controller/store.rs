//! The battery as the controller sees it. A level is the charge above the floor, which holds the reserve.

use crate::base::compare::{clamp, higher, lower};
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::{ChargeFloor, Storage};

#[derive(Clone, Copy)]
pub struct Store {
    pub power_kw: f64,
    /// The most that it may draw in the step in hand.
    pub charge_kw: f64,
    pub floor_kwh: f64,
    /// The highest level.
    pub usable_kwh: f64,
    /// The lowest level at which the present step may end.
    pub held_kwh: f64,
    pub storage: Storage,
    pub step_hours: f64,
    /// What a step at 1 kW adds to the level, and takes from it.
    gained_per_kw: f64,
    spent_per_kw: f64,
}

impl Store {
    pub fn new(site: &Site, bought: Size, reserve_kwh: f64) -> Self {
        let size = site.installed(bought);
        let floor = ChargeFloor::new(&site.scenario.battery, reserve_kwh);
        let floor_kwh = floor.kwh(size.energy_kwh).min(size.energy_kwh);
        let (storage, step_hours) = (site.storage(), site.calendar.step_hours());
        Self {
            power_kw: size.power_kw,
            charge_kw: size.power_kw,
            floor_kwh,
            usable_kwh: size.energy_kwh - floor_kwh,
            held_kwh: 0.0,
            storage,
            step_hours,
            gained_per_kw: storage.gain_kw(1.0) * step_hours,
            spent_per_kw: -storage.gain_kw(-1.0) * step_hours,
        }
    }

    /// The same battery, held at `level_kwh` or more.
    pub fn holding(&self, level_kwh: f64) -> Self {
        Self { held_kwh: level_kwh, ..*self }
    }

    /// The same battery, in a step in which solar and wind give `renewable_kw`.
    pub fn beside(mut self, renewable_kw: f64) -> Self {
        self.stand_beside(renewable_kw);
        self
    }

    /// Moves to a step in which solar and wind give `renewable_kw`.
    #[inline(always)]
    pub fn stand_beside(&mut self, renewable_kw: f64) {
        self.charge_kw = self.storage.most_draw_kw(self.power_kw, renewable_kw);
    }

    /// The same battery, in steps of an hour.
    pub fn hourly(&self) -> Self {
        let (gained_per_kw, spent_per_kw) = (self.storage.gain_kw(1.0), -self.storage.gain_kw(-1.0));
        Self { step_hours: 1.0, gained_per_kw, spent_per_kw, ..*self }
    }

    /// The level left of `stored_kwh` after a step's self-discharge, which can take it below zero.
    #[inline(always)]
    pub fn level_kwh(&self, stored_kwh: f64) -> f64 {
        self.storage.after_self_discharge_kwh(stored_kwh) - self.floor_kwh
    }

    /// The change of level in a step at `battery_kw`, which is positive when discharging.
    #[inline(always)]
    pub fn gain_kwh(&self, battery_kw: f64) -> f64 {
        -battery_kw * self.kwh_per_kw(battery_kw)
    }

    /// The same, for as much of `battery_kw` as the power allows.
    #[inline(always)]
    pub fn gain_within_power_kwh(&self, battery_kw: f64) -> f64 {
        self.gain_kwh(self.within_power_kw(battery_kw))
    }

    /// How far the level moves in a step for each kW, in the direction of `battery_kw`.
    #[inline(always)]
    pub fn kwh_per_kw(&self, battery_kw: f64) -> f64 {
        if battery_kw > 0.0 { self.spent_per_kw } else { self.gained_per_kw }
    }

    /// The power that comes closest to `wanted_kwh` in one step.
    #[inline(always)]
    pub fn toward_kw(&self, level_kwh: f64, wanted_kwh: f64) -> f64 {
        let fall_kwh = level_kwh - clamp(wanted_kwh, self.held_kwh, self.usable_kwh);
        self.within_power_kw(fall_kwh / self.kwh_per_kw(fall_kwh))
    }

    /// `battery_kw`, cut to what the battery can do from this level.
    #[inline(always)]
    pub fn possible_kw(&self, level_kwh: f64, battery_kw: f64) -> f64 {
        clamp(battery_kw, self.toward_kw(level_kwh, self.usable_kwh), self.toward_kw(level_kwh, 0.0))
    }

    /// The level spent in a step on delivering as much of `kw` as the power allows.
    #[inline(always)]
    pub fn spent_kwh(&self, kw: f64) -> f64 {
        clamp(kw, 0.0, self.power_kw) * self.spent_per_kw
    }

    /// The level gained in a step from as much of `kw` as the power allows.
    #[inline(always)]
    pub fn gained_kwh(&self, kw: f64) -> f64 {
        clamp(kw, 0.0, self.charge_kw) * self.gained_per_kw
    }

    #[inline(always)]
    fn within_power_kw(&self, kw: f64) -> f64 {
        higher(lower(kw, self.power_kw), -self.charge_kw)
    }
}
