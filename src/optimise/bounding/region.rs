//! A part of all that might be bought and done, and its relaxation.

use std::rc::Rc;

use super::edges::Branch;
use super::envelope::{Envelope, Setting};
use super::lineups::Lineups;
use super::metered::Metered;
use super::reach::Reach;
use super::{raised_peaks, starts, windows};
use crate::base::error::Result;
use crate::model::fleet::ByGroup;
use crate::optimise::basis::Basis;
use crate::optimise::formulation::{BillFloors, Formulation, Linearisation, MonthModel, YearModel};
use crate::optimise::limits::Limits;
use crate::optimise::settings::effort::PER_MODELLED_STEP;

#[derive(Clone, Default)]
pub struct Region {
    /// Every size is finite.
    pub limits: Limits,
    /// Each with its month, among those of all the studied years.
    pub branches: Vec<(usize, Branch)>,
    pub by_months: ByMonths,
    /// Whether its bound is lifted by what whole lineups must add.
    pub is_lifted: bool,
    /// For each studied year and month, the steps on the grid that have hulls in place of caps. Mostly empty.
    pub uncapped: Rc<[Vec<Vec<bool>>]>,
    /// How closely the floors under the bill are written down.
    pub floors: Option<BillFloors>,
    /// One for each studied year.
    pub hour_prices: Vec<ByGroup>,
    /// Likewise, and then for each month: the surcharge on each outage's fuel.
    pub tank_prices: Rc<[Vec<Vec<f64>>]>,
    /// What the price of energy from nowhere is multiplied by.
    pub penalty_times: f64,
}

/// Whether each month is also searched on its own.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ByMonths {
    #[default]
    Untried,
    Searched,
    /// That did little for a wider region, and waits for so many more splits.
    Waiting(usize),
}

impl ByMonths {
    pub fn after_a_split(self) -> Self {
        match self {
            Self::Waiting(0 | 1) => Self::Untried,
            Self::Waiting(splits) => Self::Waiting(splits - 1),
            other => other,
        }
    }
}

impl Region {
    /// One for each month. `None` where the region is empty.
    pub fn envelopes<'a>(&self, bases: &[Basis<'a>], near: &[Metered]) -> Option<Vec<Envelope<'a>>> {
        let mut envelopes = Vec::new();
        for Basis { site, effort, .. } in bases {
            let reach = Rc::new(Reach::new(site, &self.limits));
            effort.spend(PER_MODELLED_STEP * site.calendar.steps() as f64);
            for month in 0..site.rates.months.len() {
                let place = envelopes.len();
                let branches =
                    self.branches.iter().filter(|(own, _)| *own == place).map(|&(_, branch)| branch);
                envelopes.push(Envelope::new(
                    &site.rates,
                    month,
                    reach.clone(),
                    branches.collect(),
                    &near[place],
                    self.setting(),
                )?);
            }
        }
        Some(envelopes)
    }

    pub fn setting(&self) -> Setting {
        Setting::InYear { has_floors: self.floors.is_some() }
    }

    /// Nothing in the region costs less than the optimum of this.
    pub fn relaxation(&self, basis: &Basis, place: usize, envelopes: &[Envelope]) -> Result<Formulation> {
        let (tariff, floors) = (
            Linearisation { hour_prices: self.hour_prices[place], ..Envelope::tariff(envelopes) },
            self.floors,
        );
        let mut year = self.year(basis, tariff.clone())?;
        let uncapped = self.uncapped.get(place).map_or(&[][..], Vec::as_slice);
        if let Some(lineups) = Lineups::new(basis, &self.limits, &year, !uncapped.is_empty()) {
            lineups.add_hulls(&mut year, self.tank_prices.get(place).map_or(&[], Vec::as_slice), uncapped);
        }
        for &import_weight in floors.iter().flat_map(|floors| floors.weights()) {
            let mut copy = self.year(basis, Linearisation { import_weight, ..tariff.clone() })?;
            for (copied, own) in copy.months.iter_mut().zip(&year.months) {
                let month = Rc::make_mut(&mut copied.month);
                (month.hulls, month.penalty_per_kwh) = (own.month.hulls.clone(), own.month.penalty_per_kwh);
            }
            year.discounted.push(copy);
        }
        let mut relaxation = Formulation::new(basis, &year, &self.limits, floors);
        raised_peaks::hold_within_reach(&mut relaxation, basis.site, envelopes);
        Ok(relaxation)
    }

    fn year(&self, basis: &Basis, tariff: Linearisation) -> Result<YearModel> {
        let mut year = YearModel::new(basis, tariff, &self.limits)?;
        // Hulls count the starts themselves.
        let starts = starts::beside_grid(basis, year.tariff.hour_prices).filter(|_| self.uncapped.is_empty());
        for model in &mut year.months {
            Rc::make_mut(&mut model.month).starts.clone_from(&starts);
            Rc::make_mut(&mut model.month).penalty_per_kwh *= self.penalty_times;
            level_windows(basis, &self.limits, model);
        }
        Ok(year)
    }
}

/// Relaxes any demand that is a mean over several steps.
pub fn level_windows(basis: &Basis, limits: &Limits, model: &mut MonthModel) {
    if basis.site.rates.window_steps > 1 && !model.charges.is_empty() {
        model.month = windows::levelled(&model.month, basis.site, limits).into();
    }
}
