//! The battery at the top of a range of sizes.

use crate::model::site::Site;
use crate::model::storage::{ChargeFloor, Storage};
use crate::optimise::limits::Limits;

/// The most that any battery within the limits can do.
#[derive(Clone, Copy)]
pub struct LargestBattery {
    pub storage: Storage,
    pub power_kw: f64,
    pub usable_kwh: f64,
    /// In one step.
    pub leak_kwh: f64,
    /// The draw that would fill it in one step.
    pub filling_kw: f64,
    pub charge_kw: f64,
    pub discharge_kw: f64,
}

impl LargestBattery {
    pub fn within(site: &Site, limits: &Limits) -> Self {
        let (size, storage, hours) =
            (site.installed(limits.most), site.storage(), site.calendar.step_hours());
        let floor_kwh = ChargeFloor::new(&site.scenario.battery, limits.least_reserve_kwh)
            .kwh(size.energy_kwh)
            .min(size.energy_kwh);
        // A step's self-discharge makes room for a little more.
        let usable_kwh = size.energy_kwh - storage.after_self_discharge_kwh(floor_kwh);
        let filling_kw = storage.draw_kw(usable_kwh / hours);
        Self {
            storage,
            power_kw: size.power_kw,
            usable_kwh,
            leak_kwh: size.energy_kwh - storage.after_self_discharge_kwh(size.energy_kwh),
            filling_kw,
            charge_kw: size.power_kw.min(filling_kw),
            discharge_kw: size.power_kw.min(storage.deliverable_kwh(usable_kwh / hours)),
        }
    }

    /// The most that it can draw, and deliver, all through so many `hours`.
    pub fn through_kw(&self, hours: f64) -> (f64, f64) {
        let kw = self.usable_kwh / hours;
        (self.power_kw.min(self.storage.draw_kw(kw)), self.power_kw.min(self.storage.deliverable_kwh(kw)))
    }
}
