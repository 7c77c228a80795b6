//! The sizes that a scenario allows.

use super::messages::SizingFault;
use crate::base::error::{Error, Result};

use crate::model::backup::Requirement;
use crate::model::finance::PresentValues;
use crate::model::renewables::{Renewable, Renewables};
use crate::model::site::Site;
use crate::model::size::{LIMIT_ROUNDING, Size};

/// The range of each size, and what ties the sizes together. The default allows nothing to be bought.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Also a size that meets every limit.
    pub least: Size,
    pub most: Size,
    pub min_duration_hours: Option<f64>,
    pub max_duration_hours: Option<f64>,
    /// The most that is held back in any step, and the least.
    pub reserve_kwh: f64,
    pub least_reserve_kwh: f64,
    pub trip_cover_kw: Option<f64>,
    /// Whether an existing battery can do both of those alone.
    pub is_met_today: bool,
    /// Paid if any battery is built.
    pub installation_cost: f64,
    pub budget: Option<f64>,
}

impl Limits {
    /// Refuses limits that contradict each other or the backup `requirement`.
    pub fn new(site: &Site, requirement: &Requirement) -> Result<Self> {
        let (scenario, battery) = (&site.scenario, &site.scenario.battery);
        let most = Size::new(
            battery.power_kw.or(battery.max_power_kw).unwrap_or(f64::INFINITY),
            battery.energy_kwh.or(battery.max_energy_kwh).unwrap_or(f64::INFINITY),
            Renewables::on_offer(scenario, |more| more.added_kw.or(more.max_kw).unwrap_or(f64::INFINITY)),
        );
        let mut power = Need::new("power_kw", "kW", battery.power_kw, battery.min_power_kw, most.power_kw);
        let mut energy =
            Need::new("energy_kwh", "kWh", battery.energy_kwh, battery.min_energy_kwh, most.energy_kwh);
        let required = requirement.least_purchase(battery);
        power.raise(required.power_kw, Reason::Backup)?;
        energy.raise(required.energy_kwh, Reason::Reserve { kwh: requirement.reserve_kwh })?;
        power.raise(
            battery.max_duration_hours.map_or(0.0, |hours| energy.least / hours),
            Reason::Field("max_duration_hours"),
        )?;
        energy.raise(
            battery.min_duration_hours.map_or(0.0, |hours| power.least * hours),
            Reason::Field("min_duration_hours"),
        )?;

        let added_kw = Renewables::on_offer(scenario, |more| more.added_kw.unwrap_or(0.0));
        let limits = Self {
            least: Size::new(power.least, energy.least, added_kw),
            most,
            min_duration_hours: battery.min_duration_hours,
            max_duration_hours: battery.max_duration_hours,
            reserve_kwh: requirement.reserve_kwh,
            least_reserve_kwh: requirement.least_reserve_kwh(),
            trip_cover_kw: requirement.trip_cover_kw,
            is_met_today: requirement.is_met_today(battery),
            installation_cost: battery.installation_cost,
            budget: scenario.finance.budget,
        };
        let share = 1.0 - PresentValues::new(scenario).capital;
        if share > LIMIT_ROUNDING && !limits.is_fixed() {
            return Err(Error::at("finance", SizingFault::PurchasePaysItself { share }));
        }
        let least_cost = limits.least.installation_cost(scenario) + limits.least.cost_at(site.unit_prices());
        if limits.budget.is_some_and(|budget| least_cost > budget * LIMIT_ROUNDING) {
            return Err(Error::at(
                "finance.budget",
                SizingFault::BudgetTooSmall { cost: least_cost.ceil(), currency: scenario.currency.clone() },
            ));
        }
        Ok(limits)
    }

    /// Whether there is only one size to choose from.
    pub fn is_fixed(&self) -> bool {
        self.least == self.most
    }

    /// Whether there is a choice of how much to add to `source`.
    pub fn sizes(&self, source: Renewable) -> bool {
        self.least.added_kw(source) < self.most.added_kw(source)
    }

    /// Today's site: nothing is bought, and nothing is required that an existing battery cannot do.
    pub fn buying_nothing(&self) -> Self {
        let Self { reserve_kwh, least_reserve_kwh, trip_cover_kw, is_met_today, .. } = *self;
        if is_met_today {
            Self { reserve_kwh, least_reserve_kwh, trip_cover_kw, is_met_today, ..Self::default() }
        } else {
            Self::default()
        }
    }

    /// The same limits with a new battery ruled out.
    pub fn without_battery(&self) -> Self {
        Self {
            least: self.least.without_battery(),
            most: self.most.without_battery(),
            budget: self.budget,
            ..self.buying_nothing()
        }
    }

    /// The ranges that together hold every purchase. An installation cost makes "no battery" one of its own.
    pub fn separate_cases(&self, site: &Site) -> Vec<Self> {
        if !self.allow_a_battery(site) {
            vec![self.without_battery()]
        } else if self.least.has_battery() || self.installation_cost == 0.0 {
            vec![*self]
        } else {
            vec![*self, self.without_battery()]
        }
    }

    /// The limits of `size` alone, which is taken to be allowed.
    pub fn fixed_at(&self, size: Size) -> Self {
        Self {
            least: size,
            most: size,
            min_duration_hours: None,
            max_duration_hours: None,
            budget: None,
            ..*self
        }
    }

    /// Whether a new battery may be bought at all.
    pub fn allow_a_battery(&self, site: &Site) -> bool {
        self.most.has_battery() && self.affords_least(site)
    }

    /// The same limits with the size fixed at the allowed one nearest `size`, if the budget covers it.
    pub fn fixed_near(&self, site: &Site, size: Size) -> Option<Self> {
        let (size, is_allowed) = self.clamp(size);
        let affordable = self.money_left(site, size) >= 0.0;
        (is_allowed && affordable).then_some(Self { least: size, most: size, ..*self })
    }

    /// An allowed size near `size`. One that is over the budget is moved toward the least size until it fits.
    pub fn nearest(&self, site: &Site, size: Size) -> Size {
        let lasting_kw = self.min_duration_hours.map_or(f64::INFINITY, |hours| self.most.energy_kwh / hours);
        let (size, _) = self.clamp(Size { power_kw: size.power_kw.min(lasting_kw), ..size });
        let (left, left_at_least) = (self.money_left(site, size), self.money_left(site, self.least));
        if left >= 0.0 {
            return size;
        }
        let share = if left_at_least > 0.0 { left_at_least / (left_at_least - left) } else { 0.0 };
        size.zip(self.least).map(|(amount, least)| least + share * (amount - least))
    }

    /// The same limits, less the sizes that the budget rules out. `None` where that is all of them.
    pub fn afforded(&self, site: &Site) -> Option<Self> {
        let left = self.money_left(site, self.least).max(0.0);
        let ends = self.least.zip(self.most).zip(site.unit_prices());
        let most = ends
            .map(|((least, most), price)| if price > 0.0 { most.min(least + left / price) } else { most });
        self.affords_least(site).then_some(Self { most, ..*self })
    }

    /// What the budget leaves after buying and installing `size`.
    pub fn money_left(&self, site: &Site, size: Size) -> f64 {
        self.budget.unwrap_or(f64::INFINITY) - (self.installation_cost + size.cost_at(site.unit_prices()))
    }

    /// `size` within the limits on each part, and whether its power leaves any duration allowed.
    fn clamp(&self, size: Size) -> (Size, bool) {
        let (least, most) = (self.least, self.most);
        let power_kw = size.power_kw.max(least.power_kw).min(most.power_kw);
        let shortest_kwh =
            self.min_duration_hours.map_or(0.0, |hours| hours * power_kw).max(least.energy_kwh);
        let longest_kwh =
            self.max_duration_hours.map_or(f64::INFINITY, |hours| hours * power_kw).min(most.energy_kwh);
        let energy_kwh = size.energy_kwh.max(shortest_kwh).min(longest_kwh);
        let within = size.zip(least).zip(most).map(|((amount, least), most)| amount.max(least).min(most));
        (Size { power_kw, energy_kwh, ..within }, shortest_kwh <= longest_kwh)
    }

    /// Whether the budget covers the least size, with any installation.
    fn affords_least(&self, site: &Site) -> bool {
        self.budget.is_none_or(|budget| {
            self.installation_cost + self.least.cost_at(site.unit_prices()) <= budget * LIMIT_ROUNDING
        })
    }
}

/// The least of one size that will do.
struct Need {
    field: String,
    unit: &'static str,
    least: f64,
    most: f64,
}

/// What raises a [`Need`].
enum Reason {
    Backup,
    Reserve { kwh: f64 },
    Field(&'static str),
}

impl Need {
    fn new(name: &str, unit: &'static str, fixed: Option<f64>, least: Option<f64>, most: f64) -> Self {
        let field = format!("battery.{}{name}", if fixed.is_some() { "" } else { "max_" });
        Self { field, unit, least: fixed.or(least).unwrap_or(0.0), most }
    }

    fn raise(&mut self, needed: f64, reason: Reason) -> Result<()> {
        if needed > self.most * LIMIT_ROUNDING {
            let (most, unit) = (self.most, self.unit.into());
            let fault = match reason {
                Reason::Backup => SizingFault::TooLittleForBackup { most, needed, unit },
                Reason::Reserve { kwh } => {
                    SizingFault::TooLittleForReserve { most, needed, unit, reserve_kwh: kwh }
                }
                Reason::Field(field) => {
                    SizingFault::TooLittleForField { most, needed, unit, field: field.into() }
                }
            };
            return Err(Error::at(&self.field, fault));
        }
        self.least = self.least.max(needed.min(self.most));
        Ok(())
    }
}
