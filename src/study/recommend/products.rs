//! How many units of a product to buy.

use super::climb::{Point, battery_move, climb};
use super::lattice::{Lattice, number};
use super::result::RuledOut;
use super::runs::{Resumable, Runner};
use super::search::{renewable_moves, without_needless_renewables};
use crate::input::scenario::Scenario;
use crate::input::scenario::products::{MAX_UNITS, Product};
use crate::model::renewables::{Renewable, Renewables};
use crate::model::site::Site;
use crate::model::size::{LIMIT_ROUNDING, Size};
use crate::optimise::limits::Limits;

/// A product at the scenario's site.
pub struct Offer<'a> {
    product: &'a Product,
    /// The scenario at this product's prices.
    pub scenario: Scenario,
    limits: Limits,
    /// Those of the added renewables alone.
    prices: Size,
}

impl<'a> Offer<'a> {
    pub fn new(site: &Site, limits: Limits, product: &'a Product) -> Self {
        let mut scenario = site.scenario.clone();
        scenario.battery.price_as(product);
        Self { product, scenario, limits, prices: site.unit_prices().without_battery() }
    }

    /// The best number of units, and the size that they make with the best amount of added solar and wind.
    pub fn choose(
        &self,
        runner: &mut Runner,
        lattice: &Lattice,
        best_case: Size,
    ) -> Resumable<Result<(u32, Size), RuledOut>> {
        let (fewest, most) = match self.allowed_units() {
            Ok(units) => units,
            Err(cause) => return Ok(Err(cause)),
        };
        let guess =
            ((best_case.energy_kwh / self.product.energy_kwh / 2.0).round() as i32).max(fewest).min(most);
        let start = Point { power_kw: guess, energy_kwh: guess, ..lattice.point_near(best_case, 1) };
        let strides = std::iter::successors(Some((guess / 2).max(1)), |&units| {
            (units > 1).then_some((units / 3).max(1))
        });
        let moves: Vec<Point> =
            strides.map(|units| battery_move(units, units)).chain(renewable_moves(&self.limits)).collect();
        let size = |point: Point| self.size(point.energy_kwh, point.added().map(|&index| number(index)));
        let top = climb(start, &moves, &mut |point| {
            let is_allowed = (fewest..=most).contains(&point.energy_kwh);
            is_allowed.then(|| runner.choosing_npv(&self.scenario, size(point))).transpose()
        })?;
        let size = without_needless_renewables(runner, &self.scenario, self.limits.least, size(top))?;
        Ok(Ok((top.energy_kwh as u32, size)))
    }

    /// The fewest and the most units within every limit.
    fn allowed_units(&self) -> Result<(i32, i32), RuledOut> {
        let (product, limits) = (self.product, &self.limits);
        let hours = product.energy_kwh / product.power_kw;
        if limits.min_duration_hours.is_some_and(|least| hours * LIMIT_ROUNDING < least)
            || limits.max_duration_hours.is_some_and(|most| hours > most * LIMIT_ROUNDING)
        {
            return Err(RuledOut::Duration);
        }
        let units_in = |size: Size| [size.power_kw / product.power_kw, size.energy_kwh / product.energy_kwh];
        let fewest = (units_in(limits.least).into_iter().fold(1.0, f64::max) / LIMIT_ROUNDING).ceil();
        let money = self.money_left(0) - limits.least.cost_at(self.prices);
        let ceilings = [
            (f64::from(product.max_units.unwrap_or(MAX_UNITS)), RuledOut::TooSmall),
            (units_in(limits.most).into_iter().fold(f64::INFINITY, f64::min), RuledOut::TooLarge),
            (if money < 0.0 { 0.0 } else { money / product.price.max(f64::MIN_POSITIVE) }, RuledOut::Budget),
        ];
        let mut most = f64::INFINITY;
        for (ceiling, cause) in ceilings {
            most = most.min((ceiling * LIMIT_ROUNDING).floor());
            if most < fewest {
                return Err(cause);
            }
        }
        Ok((fewest as i32, most as i32))
    }

    /// What the budget leaves after `units`.
    fn money_left(&self, units: i32) -> f64 {
        let spent = self.scenario.battery.installation_cost + f64::from(units) * self.product.price;
        self.limits.budget.map_or(f64::INFINITY, |budget| budget - spent)
    }

    /// `units`, with the allowed amounts of solar and wind nearest to `added_kw`. Each takes what the budget leaves
    /// in its turn.
    fn size(&self, units: i32, added_kw: Renewables) -> Size {
        let Limits { least, most, .. } = self.limits;
        let count = f64::from(units);
        let battery =
            Size::new(count * self.product.power_kw, count * self.product.energy_kwh, least.added());
        Renewable::ALL.into_iter().fold(battery, |size, source| {
            let (price, wanted_kw) = (*self.prices.added_kw(source), added_kw[source]);
            let money = self.money_left(units) - size.adding(source, 0.0).cost_at(self.prices);
            let affordable_kw = if price > 0.0 { money / price } else { wanted_kw };
            size.adding(
                source,
                wanted_kw.min(affordable_kw).min(*most.added_kw(source)).max(*least.added_kw(source)),
            )
        })
    }
}
