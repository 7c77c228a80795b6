//! A site's year as subproblems, under one linearisation of its tariff.

use std::rc::Rc;

use super::linearisation::Linearisation;
use super::month::MonthBuilder;
use super::raised_peak::chosen_peak;
use super::step_rules::StepRules;
use crate::base::error::{Error, Result};
use crate::model::balance::Offer;
use crate::model::fleet::Lineup;
use crate::model::site::Site;
use crate::model::tariff::Rates;
use crate::optimise::basis::Basis;
use crate::optimise::commitment::{Choices, OpenChoices};
use crate::optimise::limits::Limits;
use crate::optimise::messages::SizingFault;
use crate::optimise::settings::effort::PER_MODELLED_STEP;
use crate::optimise::settings::penalty::{SHARE_OF_BATTERY_PRICE, TIMES_DEAREST};
use crate::optimise::subproblem::{Month, TankLimits};

/// A step's caps are the bits of one integer.
const MAX_CAPS: usize = u128::BITS as usize;

/// The year, for any size within some limits.
#[derive(Clone)]
pub struct YearModel {
    /// One for each month of the tariff.
    pub months: Vec<MonthModel>,
    pub tariff: Rc<Linearisation>,
    /// Whether the prices are the tariff's own, so that a bound on this year is a bound on the real one.
    pub is_exact: bool,
    /// Whether it is looser than the real year of some of those sizes, so that each needs a model of its own.
    pub depends_on_size: bool,
    /// Whether it is such a model.
    pub is_for_one_size: bool,
    /// The reserve that is part of the floor in every step.
    pub steady_reserve_kwh: f64,
    /// For a bound under floors on the bill, the same year at each of their weights.
    pub discounted: Vec<Self>,
}

#[derive(Clone)]
pub struct MonthModel {
    pub month: Rc<Month>,
    /// The demand charge behind each of its caps.
    pub charges: Vec<usize>,
    pub open: OpenChoices,
    /// What its chords' prices leave out of its cost.
    pub chord_cost: f64,
    /// The lineups that each step allows. Empty where the site has no generators.
    pub choices: Rc<Choices>,
}

impl YearModel {
    pub fn new(basis: &Basis, tariff: impl Into<Rc<Linearisation>>, limits: &Limits) -> Result<Self> {
        let (site, tariff) = (basis.site, tariff.into());
        let penalties_per_kw = cap_penalties_per_kw(&site.rates, &tariff);
        let charges = charges_by_month(&site.rates, &tariff, &penalties_per_kw)?;
        let rules = StepRules::new(basis, limits);
        let choices = rules.choices();
        let mut builder = MonthBuilder::new(basis, &tariff, &rules, &penalties_per_kw);
        let (months, chord_costs): (Vec<Month>, Vec<f64>) = (charges.iter().enumerate())
            .map(|(month, charges)| (builder.build(month, charges, &choices[month]), builder.chord_cost))
            .unzip();
        let is_exact = builder.is_exact;
        let offers: usize = months.iter().map(|month| month.offers.len()).sum();
        basis.effort.spend(site.calendar.steps() as f64 + PER_MODELLED_STEP * offers as f64);

        let penalty_per_kwh = penalty_per_kwh(site, &months);
        let months =
            months.into_iter().zip(charges).enumerate().map(|(number, (month, charges))| MonthModel {
                open: OpenChoices::of(&month),
                month: Rc::new(Month { penalty_per_kwh, tank: tank_limits(basis, number), ..month }),
                charges,
                chord_cost: chord_costs[number],
                choices: choices[number].clone(),
            });
        Ok(Self {
            months: months.collect(),
            tariff,
            is_exact,
            depends_on_size: rules.depend_on_size(),
            is_for_one_size: rules.are_for_one_size(),
            steady_reserve_kwh: rules.steady_reserve_kwh(),
            discounted: Vec::new(),
        })
    }

    /// The same year, exact for the one size in `fixed`.
    pub fn for_one_size(&self, basis: &Basis, fixed: &Limits) -> Result<Self> {
        Ok(Self { is_for_one_size: true, ..Self::new(basis, self.tariff.clone(), fixed)? })
    }

    /// Month `number` of a year that was written for `limits`, at the prices of `tariff`. It keeps its caps.
    pub fn month_under(
        &self,
        basis: &Basis,
        limits: &Limits,
        number: usize,
        tariff: &Linearisation,
    ) -> MonthModel {
        let (own, rules) = (&self.months[number], StepRules::new(basis, limits));
        let penalties_per_kw = cap_penalties_per_kw(&basis.site.rates, tariff);
        let mut builder = MonthBuilder::new(basis, tariff, &rules, &penalties_per_kw);
        let month = builder.build(number, &own.charges, &own.choices);
        basis.effort.spend(month.steps.len() as f64 + PER_MODELLED_STEP * month.offers.len() as f64);
        let Month { penalty_per_kwh, tank, hulls, starts, .. } = &*own.month;
        MonthModel {
            open: OpenChoices::of(&month),
            month: Rc::new(Month {
                penalty_per_kwh: *penalty_per_kwh,
                tank: tank.clone(),
                hulls: hulls.clone(),
                starts: starts.clone(),
                ..month
            }),
            chord_cost: builder.chord_cost,
            ..own.clone()
        }
    }

    /// What the months' own costs leave out, beside the tariff's fixed charges.
    pub fn cost_left_out(&self, basis: &Basis) -> f64 {
        let lumps = self.tariff.lumps.iter().map(|lumps| lumps.sum());
        let chords: f64 = self.months.iter().map(|model| model.chord_cost).sum();
        let counts_starts = self.months.iter().any(|model| model.month.hulls.is_some());
        let starts = if counts_starts { 0.0 } else { self.forced_start_cost(basis.site) };
        lumps.sum::<f64>() * basis.weights.electricity + chords + starts - self.free_hours_cost(basis.site)
    }

    /// What the hours within the yearly limits would pay. To give it back makes any price on hours a relaxation.
    fn free_hours_cost(&self, site: &Site) -> f64 {
        let groups = site.fleet.iter().filter(|_| self.commits_generators()).flat_map(|fleet| &fleet.groups);
        let priced = groups.zip(self.tariff.hour_prices);
        let per_hour = priced.filter_map(|(group, price)| Some(price * group.most_steps_with_grid? as f64));
        per_hour.sum::<f64>() * site.calendar.step_hours()
    }

    /// What the starts cost that no choice of lineups can avoid.
    fn forced_start_cost(&self, site: &Site) -> f64 {
        let fleet =
            site.fleet.as_ref().filter(|fleet| fleet.groups.iter().any(|group| group.start_cost > 0.0));
        let Some(fleet) = fleet else { return 0.0 };
        let (mut cost, mut most_before) = (0.0, Lineup::NONE);
        for MonthModel { month, .. } in &self.months {
            for generators in month.steps.iter().map(|step| &month.offer(step).generators) {
                cost += fleet.start_cost(most_before, generators.fewest);
                most_before = generators.most;
            }
        }
        cost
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

fn tank_limits(basis: &Basis, month: usize) -> Option<Rc<TankLimits>> {
    let outages: Vec<_> = basis.tank_outages_in(month).map(|(_, steps)| steps).collect();
    let fleet = basis.site.fleet.as_ref().filter(|_| !outages.is_empty())?;
    Some(TankLimits { outages, fleet: fleet.clone(), pricing: basis.pricing() }.into())
}

/// The most that raising each charge's peak could cost: its own price, and a share of every charge that
/// ratchets on it.
fn cap_penalties_per_kw(rates: &Rates, tariff: &Linearisation) -> Vec<f64> {
    let mut penalties_per_kw: Vec<f64> =
        tariff.demand.iter().map(|prices| prices.highest_per_kw().max(0.0)).collect();
    for (charge, prices) in rates.demand.iter().zip(&tariff.demand) {
        for &source in &charge.ratchet_sources {
            penalties_per_kw[source] += charge.ratchet_share * prices.highest_per_kw().max(0.0);
        }
    }
    penalties_per_kw
}

/// The demand charges of each month that need a cap: those that can cost anything, and any whose peak a bound chooses.
fn charges_by_month(
    rates: &Rates,
    tariff: &Linearisation,
    penalties_per_kw: &[f64],
) -> Result<Vec<Vec<usize>>> {
    let mut charges = vec![Vec::new(); rates.months.len()];
    for (index, charge) in rates.demand.iter().enumerate() {
        let is_chosen = !tariff.reach.is_empty() && chosen_peak(rates, charge.month) == Some(index);
        if penalties_per_kw[index] > 0.0 || is_chosen {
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
    let offered = month.offers.iter().map(|Offer { grid, generators, shedding }| {
        let own = generators.pieces.last().map(|piece| piece.price_per_kwh).into_iter();
        let prices = own.chain(shedding.parts().map(|part| part.price_per_kwh));
        prices.fold(grid.map_or(0.0, |grid| grid.price_per_kwh.abs()), f64::max)
    });
    let surcharges = month.tiers.iter().map(|tier| tier.surcharge_per_kwh).sum::<f64>()
        + month.cap_penalties_per_kw.iter().sum::<f64>() / month.step_hours;
    month.storage.cost_at(offered.fold(0.0, f64::max) + surcharges + month.storage.wear_per_kwh)
}
