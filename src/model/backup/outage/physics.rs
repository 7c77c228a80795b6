//! One step of an outage, run with no foresight. Renewables serve the critical load first, and their surplus
//! charges the battery. The reserve is spent too: this is what it is for.

use super::engines::{Engines, Sets};
use super::failures::FailureRates;
use crate::base::compare::lower;
use crate::model::fleet::Fleet;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::{ChargeFloor, Storage};

/// Time left uncovered in a step that is rounding error.
pub const NEGLIGIBLE_HOURS: f64 = 1e-7;
/// A load above the battery's power by less than this share is rounding error.
const POWER_ROUNDING: f64 = 1e-9;

/// How the generators and the battery share the load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Practice {
    /// The generators go first and keep the battery full, in case they fail.
    KeepCharged,
    /// Where the working generators could carry every step alone, the battery goes first and spares the fuel.
    /// Otherwise it is saved for what they cannot carry.
    SpareFuel,
}

/// All that an outage depends on, but for the battery's size.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// The critical load less solar and wind, in each step.
    pub net_kw: Vec<f64>,
    pub peak_kw: f64,
    pub steps_per_hour: usize,
    pub step_hours: f64,
    pub storage: Storage,
    /// The share of the battery's capacity that is never used.
    pub unusable_share: f64,
    fleet: Option<Fleet>,
    fuel_tank: Option<f64>,
    rates: FailureRates,
}

impl Setting {
    /// `bought` adds its renewables to the site's.
    pub fn new(site: &Site, bought: Size, with_generators: bool) -> Self {
        let (backup, calendar) = (&site.scenario.backup, site.calendar);
        let net_kw =
            |step: usize| backup.critical_share * site.load_kw.values[step] - site.renewable_kw(step, bought);
        let net_kw: Vec<f64> = (0..calendar.steps()).map(net_kw).collect();
        let fleet = site.fleet.clone().filter(|_| with_generators);
        Self {
            peak_kw: net_kw.iter().copied().fold(0.0, f64::max),
            net_kw,
            steps_per_hour: calendar.steps_per_hour(),
            step_hours: calendar.step_hours(),
            storage: site.storage(),
            unusable_share: ChargeFloor::in_emergency(&site.scenario.battery).kwh(1.0),
            fuel_tank: backup.fuel_tank.filter(|_| fleet.is_some()),
            fleet,
            rates: FailureRates::new(backup, calendar.step_hours()),
        }
    }

    pub fn has_generators(&self) -> bool {
        self.fleet.is_some()
    }
}

/// What changes as an outage goes on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stores {
    pub stored_kwh: f64,
    pub fuel_burned: f64,
    /// How much more or less the battery could have held since this was set, and still have given and taken the
    /// same. It is zero or less once the battery has filled or emptied.
    pub leeway_kwh: f64,
}

impl Stores {
    #[inline(always)]
    fn narrow_leeway(&mut self, kwh: f64) {
        self.leeway_kwh = lower(kwh, self.leeway_kwh);
    }
}

pub struct Outage {
    pub setting: Setting,
    pub(super) sets: Sets,
    pub(super) fuel_tank: f64,
    pub(super) unusable_kwh: f64,
    pub(super) capacity_kwh: f64,
    power_kw: f64,
}

impl Outage {
    /// With no battery.
    pub fn new(setting: Setting) -> Self {
        Self {
            sets: Sets::new(setting.fleet.as_ref(), setting.rates),
            fuel_tank: setting.fuel_tank.unwrap_or(f64::INFINITY),
            setting,
            unusable_kwh: 0.0,
            capacity_kwh: 0.0,
            power_kw: 0.0,
        }
    }

    pub fn set_battery(&mut self, power_kw: f64, capacity_kwh: f64) {
        (self.power_kw, self.capacity_kwh) = (power_kw, capacity_kwh);
        self.unusable_kwh = self.setting.unusable_share * capacity_kwh;
    }

    /// The practices that may last longest. Sparing fuel takes a battery, and fuel that can run out.
    pub fn practices(&self) -> &'static [Practice] {
        match self.fuel_tank.is_finite() && self.capacity_kwh > 0.0 {
            true => &[Practice::KeepCharged, Practice::SpareFuel],
            false => &[Practice::KeepCharged],
        }
    }

    /// The charge with `reserve_kwh` above what is never used.
    pub fn charge_with_kwh(&self, reserve_kwh: f64) -> f64 {
        self.unusable_kwh + reserve_kwh
    }

    /// The net load of the `hours` from `start`, in a year that repeats.
    pub(super) fn ahead_kw(&self, start: usize, hours: u32) -> impl Iterator<Item = f64> {
        let net_kw = &self.setting.net_kw;
        net_kw[start..].iter().chain(net_kw).copied().take(hours as usize * self.setting.steps_per_hour)
    }

    pub(super) fn stores_at_start(&self, stored_kwh: f64) -> Stores {
        Stores { stored_kwh: stored_kwh.min(self.capacity_kwh), ..Stores::default() }
    }

    /// Runs one step, and returns the time in it that nothing covers.
    #[inline]
    pub(super) fn carry(
        &self,
        practice: Practice,
        working: &Engines,
        net_kw: f64,
        stores: &mut Stores,
    ) -> f64 {
        let Setting { storage, step_hours, peak_kw, .. } = self.setting;
        stores.stored_kwh = storage.after_self_discharge_kwh(stores.stored_kwh);
        let (mut hours, mut wanted_kw) = (step_hours, net_kw);
        let off_tank = &self.sets.engines[working.off_tank];
        let fuelled = if stores.fuel_burned < self.fuel_tank { working } else { off_tank };
        match practice {
            Practice::KeepCharged if fuelled.capacity_kw > 0.0 => {
                let room_kwh = self.capacity_kwh - stores.stored_kwh;
                wanted_kw += storage.draw_kw(room_kwh / step_hours).min(self.power_kw);
                // With endless fuel it does not matter which units run.
                if self.fuel_tank.is_infinite() {
                    return hours - self.run_battery(net_kw - working.capacity_kw, hours, stores);
                }
            }
            // Piped gas needs no sparing.
            Practice::SpareFuel if fuelled.capacity_kw >= peak_kw && net_kw > off_tank.capacity_kw => {
                hours -= self.run_battery(net_kw, hours, stores);
            }
            _ => {}
        }
        for engines in [fuelled, off_tank] {
            if hours > 0.0 && engines.capacity_kw > 0.0 {
                let run = engines.run(wanted_kw);
                // `min` passes over the NaN of an empty tank and no burn.
                let fuelled_hours = hours.min((self.fuel_tank - stores.fuel_burned) / run.fuel_per_hour);
                let run_hours = self.run_battery(net_kw - run.kw, fuelled_hours, stores);
                stores.fuel_burned = (stores.fuel_burned + run_hours * run.fuel_per_hour).min(self.fuel_tank);
                hours -= run_hours;
            }
        }
        if hours > 0.0 { hours - self.run_battery(net_kw, hours, stores) } else { 0.0 }
    }

    /// Delivers `kw`, or stores what it can of a surplus, for up to `hours`. Returns how long it managed.
    #[inline]
    fn run_battery(&self, kw: f64, hours: f64, stores: &mut Stores) -> f64 {
        let storage = self.setting.storage;
        if kw <= 0.0 {
            let gained_kwh = storage.gain_kw((-kw).min(self.power_kw)) * hours;
            stores.stored_kwh = (stores.stored_kwh + gained_kwh).min(self.capacity_kwh);
            stores.narrow_leeway(self.capacity_kwh - stores.stored_kwh);
            return hours;
        }
        if kw > self.power_kw * (1.0 + POWER_ROUNDING) {
            return 0.0;
        }
        let (drain_kw, usable_kwh) =
            (-storage.gain_kw(-kw), (stores.stored_kwh - self.unusable_kwh).max(0.0));
        stores.narrow_leeway(match usable_kwh > 0.0 {
            true => usable_kwh - drain_kw * hours,
            false => self.unusable_kwh - stores.stored_kwh,
        });
        let hours = if drain_kw * hours <= usable_kwh { hours } else { usable_kwh / drain_kw };
        stores.stored_kwh -= drain_kw * hours;
        hours
    }
}
