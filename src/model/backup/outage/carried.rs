//! How long an outage is carried if no generator fails, from one start after another.
//!
//! Outages that start close together go through the same steps in nearly the same state. So the year is cut into
//! *legs*, and what a leg did to the last outage is applied to the next in one move, wherever that is exact.

use super::physics::{NEGLIGIBLE_HOURS, Outage, Practice, Stores};

/// Charges that differ by less than this share of the capacity are the same.
const CHARGE_ROUNDING: f64 = 1e-12;

/// What some steps did to an outage that lasted through them, and whose tank did not run dry in them.
#[derive(Clone, Copy)]
struct Leg {
    from_kwh: f64,
    to_kwh: f64,
    fuel: f64,
    /// See [`Stores::leeway_kwh`].
    leeway_kwh: f64,
}

pub struct Carried<'a> {
    outage: &'a Outage,
    horizon_hours: u32,
    leg_steps: usize,
    /// The share of the stored energy that self-discharge leaves after a leg.
    kept: f64,
    /// The latest run of each with fuel in the tank, and with none. They go on past the year's end.
    legs: Vec<[Option<Leg>; 2]>,
}

impl<'a> Carried<'a> {
    pub fn new(outage: &'a Outage, horizon_hours: u32) -> Self {
        let setting = &outage.setting;
        let horizon_steps = horizon_hours as usize * setting.steps_per_hour;
        // An outage takes a move for each leg, and runs about four of them step by step.
        let leg_steps = (horizon_steps / 4).isqrt().max(1);
        let kept = (0..leg_steps).fold(1.0, |kwh, _| setting.storage.after_self_discharge_kwh(kwh));
        let legs = vec![[None; 2]; (setting.net_kw.len() + horizon_steps).div_ceil(leg_steps)];
        Self { outage, horizon_hours, leg_steps, kept, legs }
    }

    /// The time until the critical load is first short, up to the horizon.
    pub fn hours(&mut self, start: usize, stored_kwh: f64) -> f64 {
        let (outage, setting) = (self.outage, &self.outage.setting);
        let all = outage.sets.all();
        if all.capacity_kw >= setting.peak_kw && outage.fuel_tank.is_infinite() {
            return self.horizon_hours.into();
        }
        let end = start + self.horizon_hours as usize * setting.steps_per_hour;
        let mut stores = outage.stores_at_start(stored_kwh);
        for leg in start / self.leg_steps..end.div_ceil(self.leg_steps) {
            let steps = (leg * self.leg_steps).max(start)..((leg + 1) * self.leg_steps).min(end);
            let is_whole = steps.len() == self.leg_steps;
            if is_whole && self.repeat(leg, &mut stores) {
                continue;
            }
            stores.leeway_kwh = f64::INFINITY;
            let before = stores;
            for step in steps {
                let net_kw = setting.net_kw[step % setting.net_kw.len()];
                let uncovered_hours = outage.carry(Practice::SpareFuel, all, net_kw, &mut stores);
                if uncovered_hours > NEGLIGIBLE_HOURS {
                    return (step + 1 - start) as f64 * setting.step_hours - uncovered_hours;
                }
            }
            if is_whole {
                self.remember(leg, before, stores);
            }
        }
        self.horizon_hours.into()
    }

    /// Takes `stores` through `leg` as the last outage went, unless the battery or the tank would act otherwise.
    fn repeat(&self, leg: usize, stores: &mut Stores) -> bool {
        let was_dry = self.is_dry(stores.fuel_burned);
        let Some(known) = &self.legs[leg][usize::from(was_dry)] else { return false };
        let (more_kwh, fuel_burned) = (stores.stored_kwh - known.from_kwh, stores.fuel_burned + known.fuel);
        let is_alike = more_kwh.abs() <= known.leeway_kwh + CHARGE_ROUNDING * self.outage.capacity_kwh
            && self.is_dry(fuel_burned) == was_dry;
        if is_alike {
            (stores.stored_kwh, stores.fuel_burned) = (known.to_kwh + self.kept * more_kwh, fuel_burned);
        }
        is_alike
    }

    fn remember(&mut self, leg: usize, before: Stores, after: Stores) {
        let was_dry = self.is_dry(before.fuel_burned);
        if self.is_dry(after.fuel_burned) == was_dry {
            self.legs[leg][usize::from(was_dry)] = Some(Leg {
                from_kwh: before.stored_kwh,
                to_kwh: after.stored_kwh,
                fuel: after.fuel_burned - before.fuel_burned,
                leeway_kwh: after.leeway_kwh.max(0.0),
            });
        }
    }

    fn is_dry(&self, fuel_burned: f64) -> bool {
        fuel_burned >= self.outage.fuel_tank
    }
}
