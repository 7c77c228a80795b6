//! What a site's utility, its generators and the shedding of load offer a step.

use std::rc::Rc;

use crate::model::fleet::GeneratorOffer;
use crate::model::shedding::Shedding;
use crate::model::storage::Storage;

/// What can supply a step, besides renewables and the battery.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Offer {
    /// `None` while islanded.
    pub grid: Option<GridOffer>,
    pub generators: Rc<GeneratorOffer>,
    pub shedding: Shedding,
}

impl Offer {
    /// Whether a generator may give more than its minimum, or load may be shed.
    pub fn has_own_supply(&self) -> bool {
        !self.generators.pieces.is_empty() || self.shedding.parts().next().is_some()
    }

    /// The same step with these generators in it. Nothing is exported while one runs, so that its output never is.
    pub fn with_generators(&self, generators: Rc<GeneratorOffer>) -> Self {
        let runs = generators.fewest.total() > 0;
        let grid = self.grid.map(|grid| if runs { GridOffer { export_limit_kw: 0.0, ..grid } } else { grid });
        Self { grid, generators, shedding: self.shedding }
    }
}

/// Imports and exports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridOffer {
    pub price_per_kwh: f64,
    pub import_limit_kw: f64,
    /// From zero to `price_per_kwh`, wherever `export_limit_kw` is above zero.
    pub export_per_kwh: f64,
    pub export_limit_kw: f64,
    /// One bit for each of the month's caps that applies.
    pub caps: u128,
    /// What the import may pass each of them by. It may be negative, but never by more than a cap.
    pub allowance_kw: f64,
    pub rebates: Rebates,
}

/// Paid on each kWh that the battery draws, and that it delivers. Only a relaxation has any.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rebates {
    pub charge_per_kwh: f64,
    pub discharge_per_kwh: f64,
}

impl Rebates {
    /// [`Storage::cost_at`], with these.
    #[inline(always)]
    pub fn cost_at(self, storage: Storage, price_per_kwh: f64) -> f64 {
        storage.cost_at(price_per_kwh - self.charge_per_kwh)
    }

    /// [`Storage::worth_at`], with these.
    #[inline(always)]
    pub fn worth_at(self, storage: Storage, price_per_kwh: f64) -> f64 {
        storage.worth_at(price_per_kwh + self.discharge_per_kwh)
    }
}

impl GridOffer {
    /// The caps that apply.
    pub fn cap_indices(&self) -> impl Iterator<Item = usize> {
        let caps = self.caps;
        (0..(u128::BITS - caps.leading_zeros()) as usize).filter(move |index| caps >> index & 1 == 1)
    }
}
