//! The optimiser's result, as `meterside size --json` prints it.

use serde::{Deserialize, Serialize};

use crate::base::message::Message;
use crate::input::scenario::Scenario;
use crate::model::backup::{Requirement, Shortfall};
use crate::model::finance::{self, Appraisal};
use crate::model::messages::SiteNote;
use crate::model::renewables::Renewable;
use crate::model::size::Size;
use crate::model::tariff::actual::ActualBills;
use crate::model::year::Year;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub name: String,
    pub currency: String,
    pub battery: BatteryPurchase,
    /// Present where `solar.expansion` is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_solar: Option<AddedCapacity>,
    /// Present where `wind.expansion` is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_wind: Option<AddedCapacity>,
    pub npv: f64,
    /// No size can do better with a schedule that keeps to `battery.reset`. `None` only in a first look, or
    /// if the master failed on every relaxation.
    pub npv_upper_bound: Option<f64>,
    pub status: Status,
    /// All solving, with and without the battery.
    pub solve_seconds: f64,
    pub without_battery: Year,
    pub with_battery: Year,
    /// The further years that were worked out, where the load grows. The two above are the first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later_years: Vec<LaterYear>,
    /// Present where the scenario's `actual_bills` has a total.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub actual_bills: Option<ActualBills>,
    pub finance: Appraisal,
    /// The minimum power and the reserve that the size was held to.
    pub requirement: Requirement,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<Shortfall>,
    pub load: Provenance,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solar: Option<Provenance>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wind: Option<Provenance>,
    /// What a buyer must not miss, such as load that is shed.
    pub warnings: Vec<Message>,
    /// Whatever was assumed, filled in or ignored.
    pub notes: Vec<Message>,
}

impl Answer {
    /// Which profiles are generated rather than measured.
    pub fn estimated(&self) -> Option<Estimated> {
        let [solar, wind] =
            [&self.solar, &self.wind].map(|source| source.as_ref().is_some_and(|own| own.estimated));
        let load = self.load.estimated;
        (load || solar || wind).then_some(Estimated { load, solar, wind })
    }

    pub fn size(&self) -> Size {
        self.battery.size_with(self.added_solar, self.added_wind)
    }

    /// Each studied year, without the purchase and with it.
    pub fn studied_years(&self) -> impl Iterator<Item = (&Year, &Year)> {
        let later = self.later_years.iter().map(|year| (&year.without_battery, &year.with_battery));
        std::iter::once((&self.without_battery, &self.with_battery)).chain(later)
    }

    /// What this purchase is worth against the site as `today` has it before buying anything.
    pub fn appraise_against(&self, scenario: &Scenario, today: &Self) -> Appraisal {
        let years = self.studied_years().zip(today.studied_years());
        let saved: Vec<_> = years.map(|((_, after), (before, _))| after.saved_from(before)).collect();
        finance::appraise(scenario, self.size(), &saved)
    }
}

/// A studied year, at the first year's prices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LaterYear {
    /// Of the project, from 1.
    pub year: u32,
    /// Its load, as a multiple of the first year's.
    pub load_factor: f64,
    pub without_battery: Year,
    pub with_battery: Year,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BatteryPurchase {
    pub power_kw: f64,
    pub energy_kwh: f64,
    pub capital_cost: f64,
}

impl BatteryPurchase {
    /// The whole purchase's size, with what is added beside the battery.
    pub fn size_with(self, solar: Option<AddedCapacity>, wind: Option<AddedCapacity>) -> Size {
        let [added_solar_kw, added_wind_kw] =
            [solar, wind].map(|added| added.unwrap_or_default().capacity_kw);
        Size { power_kw: self.power_kw, energy_kwh: self.energy_kwh, added_solar_kw, added_wind_kw }
    }
}

/// The solar or wind that is bought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AddedCapacity {
    pub capacity_kw: f64,
    pub capital_cost: f64,
}

impl AddedCapacity {
    /// `None` where no more of `source` is on offer.
    pub fn of(source: Renewable, scenario: &Scenario, size: Size, finance: &Appraisal) -> Option<Self> {
        let capital_cost = match source {
            Renewable::Solar => finance.solar_capital_cost,
            Renewable::Wind => finance.wind_capital_cost,
        };
        source.expansion(scenario).map(|_| Self { capacity_kw: *size.added_kw(source), capital_cost })
    }
}

/// What is proven about the NPV. The schedule is feasible and priced by the exact bill in every case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// The NPV meets its upper bound.
    #[default]
    Optimal,
    /// The best NPV lies between `npv` and `npv_upper_bound`.
    Bounded,
    /// There is no bound: this is the best answer found, and a better one may exist.
    Unproven,
}

/// The profiles that are generated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimated {
    pub load: bool,
    pub solar: bool,
    pub wind: bool,
}

/// Where a profile came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub origin: Message,
    /// Generated rather than measured.
    pub estimated: bool,
}

impl Default for Provenance {
    fn default() -> Self {
        Self { origin: SiteNote::Listed.into(), estimated: false }
    }
}
