//! A size with a feasible schedule, priced by the exact bill.

use std::borrow::Borrow;

use super::basis::Basis;
use super::formulation::{ChargesRange, Formulation, Linearisation};
use super::settings::accuracy::NPV_TOLERANCE;
use super::subproblem::Plan;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::year::Year;

/// A size, a year's schedule for it, and what they are worth.
#[derive(Clone)]
pub struct Priced {
    pub size: Size,
    pub schedule: Schedule,
    pub year: Year,
    pub npv: f64,
}

impl Priced {
    /// `plans` cover the year, in order.
    pub fn new(basis: &Basis, size: Size, plans: impl Iterator<Item = impl Borrow<Plan>>) -> Self {
        let steps = plans.flat_map(|plan| {
            (0..plan.borrow().flows.len()).map(move |step| {
                let Plan { flows, stored_kwh } = plan.borrow();
                (flows[step], stored_kwh[step])
            })
        });
        let schedule = Schedule::new(basis.site, size, steps);
        let year = Year::new(basis.site, &schedule);
        let npv = basis.npv(size, &year);
        Self { size, schedule, year, npv }
    }

    /// Buying nothing.
    pub fn baseline(basis: &Basis) -> Self {
        Self {
            size: Size::default(),
            schedule: basis.baseline.schedule.clone(),
            year: basis.baseline.year.clone(),
            npv: 0.0,
        }
    }

    /// Differences from this NPV below this are rounding.
    pub fn npv_tolerance(&self, basis: &Basis) -> f64 {
        let spent = self.size.cost_at(basis.site.unit_prices());
        NPV_TOLERANCE * (basis.scale_money * basis.values.upkeep).max(spent).max(self.npv.abs())
    }
}

/// A possible answer, with the linear problem that it solves.
#[derive(Clone)]
pub struct Candidate {
    pub priced: Priced,
    /// With every whole-number choice made.
    pub formulation: Formulation,
    /// The value of each of the problem's variables.
    pub point: Vec<f64>,
    /// Whether the effort ran out before that was the problem's best.
    pub is_cut_short: bool,
}

/// One size, with a schedule for each studied year.
#[derive(Clone)]
pub struct Lifetime {
    pub years: Vec<Candidate>,
    pub npv_bound: Option<f64>,
}

impl Lifetime {
    pub fn size(&self) -> Size {
        self.years[0].priced.size
    }

    /// `bases` has one for each studied year, here and below.
    pub fn npv(&self, bases: &[Basis]) -> f64 {
        self.years.iter().zip(bases).map(|(year, basis)| basis.share * year.priced.npv).sum()
    }

    /// Differences from its NPV below this are rounding.
    pub fn npv_tolerance(&self, bases: &[Basis]) -> f64 {
        self.years.iter().zip(bases).map(|(year, basis)| basis.share * year.priced.npv_tolerance(basis)).sum()
    }

    /// Its bound, unless that is clearly below the NPV in hand, and so proves nothing.
    pub fn sound_bound(&self, bases: &[Basis]) -> Option<f64> {
        self.npv_bound.filter(|bound| self.npv(bases) <= bound + self.npv_tolerance(bases))
    }

    /// Whether it meets the bound.
    pub fn is_optimal(&self, bases: &[Basis]) -> bool {
        self.npv_bound.is_some_and(|bound| bound - self.npv(bases) <= self.npv_tolerance(bases))
    }
}

/// A candidate, and the NPV that none can exceed, if that is proven.
pub struct Bounded {
    pub candidate: Candidate,
    pub npv_bound: Option<f64>,
}

impl Bounded {
    pub fn priced(&self) -> &Priced {
        &self.candidate.priced
    }

    /// Whether the candidate meets the bound.
    pub fn is_optimal(&self, basis: &Basis) -> bool {
        self.npv_bound.is_some_and(|bound| bound - self.priced().npv <= self.priced().npv_tolerance(basis))
    }
}

impl Linearisation {
    /// The tariff around what was `found`, whose months keep to earning credit or not. It keeps this one's price of the
    /// generators' hours.
    pub fn moved_to(&self, site: &Site, found: &Priced) -> Self {
        let energy_charges = ChargesRange::like(&site.rates, &found.year.bill);
        Self {
            hour_prices: self.hour_prices,
            energy_charges,
            ..Self::near(site, &found.schedule, found.size)
        }
    }
}
