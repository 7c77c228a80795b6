//! A site's year as subproblems, under one linearisation of its tariff.

use std::rc::Rc;

use super::linearisation::Linearisation;
use super::month::MonthBuilder;
use crate::base::error::{Error, Result};
use crate::model::balance::Offer;
use crate::model::site::Site;
use crate::model::tariff::Rates;
use crate::optimise::basis::Basis;
use crate::optimise::commitment::OpenChoices;
use crate::optimise::messages::SizingFault;
use crate::optimise::settings::penalty::{SHARE_OF_BATTERY_PRICE, TIMES_DEAREST};
use crate::optimise::subproblem::Month;

/// A step's caps are the bits of one integer.
const MAX_CAPS: usize = u128::BITS as usize;

/// Everything about the year that does not depend on the size.
#[derive(Clone)]
pub struct YearModel {
    /// One for each month of the tariff.
    pub months: Vec<MonthModel>,
    pub tariff: Rc<Linearisation>,
    /// Whether the prices are the tariff's own, so that a bound on this year is a bound on the real one.
    pub is_exact: bool,
}

#[derive(Clone)]
pub struct MonthModel {
    pub month: Rc<Month>,
    /// The demand charge behind each of its caps.
    pub charges: Vec<usize>,
    pub open: OpenChoices,
}

impl YearModel {
    pub fn new(basis: &Basis, tariff: Linearisation, trip_cover_kw: Option<f64>) -> Result<Self> {
        let penalties_per_kw = cap_penalties_per_kw(&basis.site.rates, &tariff);
        let charges = charges_by_month(&basis.site.rates, &penalties_per_kw)?;
        let mut builder = MonthBuilder::new(basis, &tariff, trip_cover_kw, &penalties_per_kw);
        let months: Vec<Month> =
            charges.iter().enumerate().map(|(month, charges)| builder.build(month, charges)).collect();
        let is_exact = builder.is_exact;

        let penalty_per_kwh = penalty_per_kwh(basis.site, &months);
        let months = months.into_iter().zip(charges).map(|(month, charges)| MonthModel {
            open: OpenChoices::of(&month),
            month: Rc::new(Month { penalty_per_kwh, ..month }),
            charges,
        });
        Ok(Self { months: months.collect(), tariff: Rc::new(tariff), is_exact })
    }

    /// Whether any whole-number choice is left open.
    pub fn has_choices(&self) -> bool {
        self.months.iter().any(|month| month.open.generators || month.open.directions)
    }

    /// Whether the number of generators online is among them.
    pub fn commits_generators(&self) -> bool {
        self.months.iter().any(|month| month.open.generators)
    }
}

/// The most that raising each charge's peak could cost: its own price, and a share of every charge that
/// ratchets on it.
fn cap_penalties_per_kw(rates: &Rates, tariff: &Linearisation) -> Vec<f64> {
    let mut penalties_per_kw: Vec<f64> = tariff.demand.iter().map(|prices| prices.highest_per_kw()).collect();
    for (charge, prices) in rates.demand.iter().zip(&tariff.demand) {
        for &source in &charge.ratchet_sources {
            penalties_per_kw[source] += charge.ratchet_share * prices.highest_per_kw();
        }
    }
    penalties_per_kw
}

/// The demand charges of each month that can cost anything, and so need a cap.
fn charges_by_month(rates: &Rates, penalties_per_kw: &[f64]) -> Result<Vec<Vec<usize>>> {
    let mut charges = vec![Vec::new(); rates.months.len()];
    for (index, charge) in rates.demand.iter().enumerate() {
        if penalties_per_kw[index] > 0.0 {
            charges[charge.month].push(index);
        }
    }
    if charges.iter().any(|charges| charges.len() > MAX_CAPS) {
        return Err(Error::at("tariff", SizingFault::TooManyDemandCharges { most: MAX_CAPS }));
    }
    Ok(charges)
}

/// The price of energy from nowhere. It is above zero even where everything is free.
fn penalty_per_kwh(site: &Site, months: &[Month]) -> f64 {
    let dearest_per_kwh = months.iter().map(dearest_per_kwh).fold(0.0, f64::max);
    let prices = site.unit_prices();
    TIMES_DEAREST * dearest_per_kwh
        + SHARE_OF_BATTERY_PRICE * (prices.power_kw + prices.energy_kwh)
        + f64::MIN_POSITIVE.sqrt()
}

/// The most that a stored kWh could cost or save at real prices.
fn dearest_per_kwh(month: &Month) -> f64 {
    let offered = month.offers.iter().map(|offer| match offer {
        Offer::Grid(grid) => grid.price_per_kwh.abs(),
        Offer::Island(island) => {
            island.pieces.last().map_or(0.0, |piece| piece.0).max(island.lost_load_per_kwh)
        }
    });
    let surcharges = month.tiers.iter().map(|tier| tier.surcharge_per_kwh).sum::<f64>()
        + month.cap_penalties_per_kw.iter().sum::<f64>() / month.step_hours;
    month.storage.cost_at(offered.fold(0.0, f64::max) + surcharges + month.storage.wear_per_kwh)
}
