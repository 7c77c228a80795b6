//! A part of all that might be bought and done, and its relaxation.

use std::rc::Rc;

use super::battery::LargestBattery;
use super::edges::Branch;
use super::envelope::{Envelope, Setting};
use super::metered::Metered;
use super::reach::Reach;
use super::{raised_peaks, windows};
use crate::base::error::Result;
use crate::model::fleet::{ByGroup, Lineup};
use crate::model::renewables::Renewable;
use crate::optimise::basis::Basis;
use crate::optimise::commitment::{OpenMonth, States};
use crate::optimise::formulation::{BillFloors, Formulation, Linearisation, MonthModel, YearModel};
use crate::optimise::limits::Limits;
use crate::optimise::settings::bounding::{HULL_RENEWABLES_SHARE, MAX_STATES};
use crate::optimise::settings::effort::PER_MODELLED_STEP;
use crate::optimise::subproblem::Inputs;

#[derive(Clone, Default)]
pub struct Region {
    /// Every size is finite.
    pub limits: Limits,
    /// Each with its month, among those of all the studied years.
    pub branches: Vec<(usize, Branch)>,
    pub by_months: ByMonths,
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
        self.add_hulls(basis, place, &mut year);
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
        for model in &mut year.months {
            Rc::make_mut(&mut model.month).penalty_per_kwh *= self.penalty_times;
            level_windows(basis, &self.limits, model);
        }
        Ok(year)
    }

    /// Hulls are made at the largest size, and shifted for less solar or wind. The shift is a little too kind, and over a
    /// very wide choice that gives away more than they gain.
    fn add_hulls(&self, basis: &Basis, place: usize, year: &mut YearModel) {
        let (site, Limits { least, most, .. }) = (basis.site, self.limits);
        let is_narrow = |source: Renewable| {
            most.added_kw(source) - least.added_kw(source) <= HULL_RENEWABLES_SHARE * basis.scale_kw
        };
        let is_worth_it = year.commits_generators() && Renewable::ALL.into_iter().all(is_narrow);
        let Some(fleet) = site.fleet.as_ref().filter(|_| is_worth_it && site.islanded.contains(&true)) else {
            return;
        };
        let states = States::never_stricter(fleet, MAX_STATES);
        let usable_kwh = LargestBattery::within(site, &self.limits).usable_kwh;
        let mut begins_idle = true;
        for (number, model) in year.months.iter_mut().enumerate() {
            let largest = Inputs {
                power_kw: site.installed(most).power_kw,
                renewables_kw: most.renewables_kw(site.renewables_kw),
                caps_kw: vec![0.0; model.charges.len()],
                ..Inputs::default()
            };
            let open = OpenMonth::new(basis, fleet, &states, number, &model.month, &model.choices);
            let hulls_at = |surcharges: &[f64]| {
                open.hulls(
                    &largest,
                    &least.renewables_kw(site.renewables_kw),
                    usable_kwh,
                    begins_idle,
                    surcharges,
                )
            };
            let surcharges = self.tank_prices.get(place).map_or(&[][..], |year| &year[number]);
            let mut hulls = hulls_at(&[]);
            hulls.with_fuel_priced =
                (!surcharges.is_empty()).then(|| (surcharges.to_vec(), hulls_at(surcharges).into()));
            begins_idle = model.choices.iter().next_back().is_none_or(|choice| choice.most == Lineup::NONE);
            Rc::make_mut(&mut model.month).hulls = Some(hulls.into());
        }
    }
}

/// Relaxes any demand that is a mean over several steps.
pub fn level_windows(basis: &Basis, limits: &Limits, model: &mut MonthModel) {
    if basis.site.rates.window_steps > 1 && !model.charges.is_empty() {
        model.month = windows::levelled(&model.month, basis.site, limits).into();
    }
}
