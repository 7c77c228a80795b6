//! What one kind of emergency asks of the battery, and how it is refused.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::base::validation::MAX_KW;
use crate::input::scenario::battery::Battery;
use crate::model::messages::{BackupFault, BackupNote};
use crate::model::size::{LIMIT_ROUNDING, Size};
use crate::model::storage::ChargeFloor;

/// The energy is as stored, before losses.
pub struct Need {
    pub purpose: Purpose,
    pub power_kw: f64,
    /// The year's highest.
    pub reserve_kwh: f64,
    /// At the start of each step; `None` where it is the same all year.
    pub reserve_by_step_kwh: Option<Rc<[f64]>>,
}

/// What the battery stands ready for.
#[derive(Clone, Copy)]
pub enum Purpose {
    AnyTrip,
    SomeTrips { share: f64 },
    Alone { hours: f64 },
    Chance { chance: f64, hours: u32 },
}

impl Purpose {
    /// The refusal where no battery will do.
    pub fn impossible(self) -> Error {
        self.refusal(match self {
            Self::AnyTrip => BackupFault::TripImpossible,
            Self::SomeTrips { share } => BackupFault::SomeTripsImpossible { share },
            Self::Alone { hours } => BackupFault::AloneImpossible { hours },
            Self::Chance { chance, hours } => BackupFault::ChanceImpossible { chance, hours },
        })
    }

    fn refusal(self, fault: BackupFault) -> Error {
        let field = match self {
            Self::AnyTrip | Self::SomeTrips { .. } => "backup.trip_cover",
            Self::Alone { .. } => "backup.battery_alone_hours",
            Self::Chance { .. } => "backup.survival_hours",
        };
        Error::at(field, fault)
    }
}

/// What must be added to any existing battery, for it to have `power_kw` and to hold `reserve_kwh`.
pub fn least_purchase(battery: &Battery, power_kw: f64, reserve_kwh: f64) -> Size {
    let energy_kwh = ChargeFloor::new(battery, reserve_kwh).least_capacity_kwh();
    Size { power_kw, energy_kwh, ..Size::default() }.beyond_existing(battery)
}

impl Need {
    pub fn note(&self) -> BackupNote {
        let (kw, kwh) = (self.power_kw, self.reserve_kwh);
        match self.purpose {
            Purpose::AnyTrip => BackupNote::CoversTrip { kw, kwh },
            Purpose::SomeTrips { share } => BackupNote::CoversSomeTrips { share, kw, kwh },
            Purpose::Alone { hours } => BackupNote::LastsAlone { hours, kw, kwh },
            Purpose::Chance { chance, hours } => BackupNote::ReachesChance { chance, hours, kw, kwh },
        }
    }

    pub fn check_against(&self, battery: &Battery) -> Result<()> {
        let Size { power_kw, energy_kwh: capacity_kwh, .. } =
            least_purchase(battery, self.power_kw, self.reserve_kwh);
        let limits = [
            ("power_kw", battery.power_kw, power_kw, "kW"),
            ("max_power_kw", battery.max_power_kw, power_kw, "kW"),
            ("energy_kwh", battery.energy_kwh, capacity_kwh, "kWh"),
            ("max_energy_kwh", battery.max_energy_kwh, capacity_kwh, "kWh"),
        ];
        if capacity_kwh > MAX_KW || capacity_kwh.is_nan() {
            return Err(self.purpose.impossible());
        }
        let rounded_up = |amount: f64| (amount * 10.0).ceil() / 10.0;
        for (limit_field, limit, needed, unit) in limits {
            if let Some(limit) = limit.filter(|&limit| needed > limit * LIMIT_ROUNDING) {
                let (needed, unit, field) = (rounded_up(needed), unit.into(), limit_field.into());
                return Err(self.purpose.refusal(match self.purpose {
                    Purpose::AnyTrip => BackupFault::TripOverLimit { needed, unit, field, limit },
                    Purpose::SomeTrips { share } => {
                        BackupFault::SomeTripsOverLimit { share, needed, unit, field, limit }
                    }
                    Purpose::Alone { hours } => {
                        BackupFault::AloneOverLimit { hours, needed, unit, field, limit }
                    }
                    Purpose::Chance { chance, hours } => {
                        let (kw, kwh) = (rounded_up(power_kw), rounded_up(capacity_kwh));
                        BackupFault::ChanceOverLimit { chance, hours, kw, kwh, field, limit }
                    }
                }));
            }
        }
        Ok(())
    }
}
