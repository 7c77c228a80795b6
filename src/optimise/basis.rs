//! What every candidate is measured against: the year without a battery, and the site's scales.

use std::ops::Range;

use super::baseline::Baseline;
use super::effort::Effort;
use super::settings::accuracy::NEGLIGIBLE_SCALE;
use super::settings::scaling::TYPICAL_HOURS;
use crate::input::profiles::highest;
use crate::model::backup::Requirement;
use crate::model::finance::{self, PresentValues, Saved, Weights};
use crate::model::fleet::Pricing;
use crate::model::renewables::Renewables;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::tank::{self, Outage};
use crate::model::year::Year;

/// The facts of one studied year that no choice of size changes.
#[derive(Clone)]
pub struct Basis<'a> {
    pub site: &'a Site,
    pub requirement: &'a Requirement,
    /// Shared by all the studied years.
    pub effort: &'a Effort,
    /// The outages that the fuel tank may limit.
    pub tank_outages: Vec<Outage>,
    /// Its place among the studied years, and the share of the project's life that it stands for.
    place: usize,
    pub share: f64,
    /// As if it stood for all of that life.
    pub values: PresentValues,
    pub weights: Weights,
    pub baseline: Baseline,
    /// The order of the site's power and of its yearly costs, to which tolerances are relative.
    pub scale_kw: f64,
    pub scale_money: f64,
}

impl<'a> Basis<'a> {
    pub fn new(site: &'a Site, requirement: &'a Requirement, place: usize, effort: &'a Effort) -> Self {
        let (share, values) = PresentValues::of_studied_year(&site.scenario, place);
        let weights = Weights::new(&values);
        let baseline = Baseline::by_merit_order(site, weights);
        let scale_kw = scale(highest(&site.load_kw.values), site.renewables_kw.iter().sum());
        let turnover = baseline.year.months.iter().map(|costs| {
            weights.electricity * (costs.energy_cost.abs() + costs.demand_cost + costs.export_credit)
                + weights.fuel * costs.fuel_cost
                + costs.generator_upkeep_cost
                + weights.lost_load * costs.lost_load_cost
        });
        let prices = site.unit_prices();
        let scale_money = scale(turnover.sum(), (prices.power_kw + prices.energy_kwh) * scale_kw);
        let tank_outages = tank::outages_at_risk(site);
        Self {
            site,
            requirement,
            effort,
            tank_outages,
            place,
            share,
            values,
            weights,
            baseline,
            scale_kw,
            scale_money,
        }
    }

    /// The part of each outage at risk that falls in `month`: the outage's number, and its steps in the month.
    pub fn tank_outages_in(&self, month: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.tank_outages.iter().enumerate().flat_map(move |(number, outage)| {
            outage.parts_within(self.site.calendar.month_steps(month)).map(move |steps| (number, steps))
        })
    }

    /// A typical amount of each size.
    pub fn size_units(&self) -> Size {
        Size::new(self.scale_kw, TYPICAL_HOURS * self.scale_kw, Renewables::from_fn(|_| self.scale_kw))
    }

    /// How the generators' running counts in the objective.
    pub fn pricing(&self) -> Pricing {
        Pricing::weighted(self.weights.fuel)
    }

    /// The year's cost without a battery, in the objective's money.
    pub fn baseline_cost(&self) -> f64 {
        let costs = &self.baseline.year.costs;
        self.weights.electricity * costs.utility_cost()
            + self.weights.fuel * costs.fuel_cost
            + costs.generator_upkeep_cost
            + self.weights.lost_load * costs.lost_load_cost
            + self.site.storage().wear_per_kwh * self.baseline.year.operation.discharged_kwh
    }

    /// The NPV of buying `size` and running as in `year`, if this studied year stood for the project's whole life.
    pub fn npv(&self, size: Size, year: &Year) -> f64 {
        let mut saved = vec![Saved::default(); self.place];
        saved.push(Saved::weighted([(self.share.recip(), year.saved_from(&self.baseline.year))]));
        finance::npv(&self.site.scenario, size, &saved)
    }
}

fn scale(usual: f64, fallback: f64) -> f64 {
    [usual, fallback].into_iter().find(|&scale| scale > NEGLIGIBLE_SCALE).unwrap_or(1.0)
}
