//! A recommendation, as `meterside recommend --json` prints it.

use serde::{Deserialize, Serialize};

use super::spread::{LoadData, NpvRange, SavingErrors};
use crate::base::message::Message;
use crate::model::finance::Appraisal;
use crate::model::size::Size;
use crate::optimise::answer::{AddedCapacity, BatteryPurchase};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recommendation {
    pub name: String,
    pub currency: String,
    pub verdict: Verdict,
    /// Zeros if none pays.
    pub battery: BatteryPurchase,
    /// Present where `solar.expansion` is, as the next is with `wind.expansion`. The NPV then includes them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_solar: Option<AddedCapacity>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_wind: Option<AddedCapacity>,
    /// Which of `products` the battery is, if it is one.
    pub product: Option<Units>,
    pub size_basis: SizeBasis,
    #[serde(flatten)]
    pub range: NpvRange,
    /// The cash flow and its measures, at the expected savings.
    pub finance: Appraisal,
    /// Every listed product at its best number of units: best first, and then those ruled out.
    pub products: Vec<RankedProduct>,
    pub monthly_targets: Vec<MonthlyTarget>,
    /// Present where it is worth more than the purchase.
    pub practice: Option<PracticeChange>,
    pub best_case: BestCase,
    pub evidence: Evidence,
    /// What a buyer must not miss.
    pub warnings: Vec<Message>,
    /// Whatever was assumed, filled in or ignored.
    pub notes: Vec<Message>,
    /// All of it, the best case included.
    pub solve_seconds: f64,
}

impl Recommendation {
    pub fn size(&self) -> Size {
        self.battery.size_with(self.added_solar, self.added_wind)
    }

    /// Of the battery and any added solar and wind, before incentives.
    pub fn price(&self) -> f64 {
        self.finance.capital_cost()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// The purchase pays even at the low end of its range.
    Buy,
    /// It is expected to pay, but loses at the low end.
    Marginal,
    /// Nothing pays, or what the scenario insists on is expected to lose.
    DoNotBuy,
}

impl Verdict {
    pub(super) fn of(range: NpvRange) -> Self {
        if range.npv <= 0.0 {
            Self::DoNotBuy
        } else if range.npv_low < 0.0 {
            Self::Marginal
        } else {
            Self::Buy
        }
    }
}

/// How free the choice of battery was.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SizeBasis {
    /// Any size, or none.
    Free,
    /// As that, within a budget or a limit on the size.
    Limited,
    /// A minimum size, a reserve or a backup requirement rules out buying none.
    Required,
    /// The scenario fixes both the power and the capacity.
    Fixed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Units {
    pub name: String,
    pub units: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RankedProduct {
    pub name: String,
    /// Zero where it is ruled out, as its figures then are.
    pub units: u32,
    pub battery: BatteryPurchase,
    #[serde(flatten)]
    pub range: NpvRange,
    pub ruled_out: Option<RuledOut>,
}

/// The limit that no number of a product's units can meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RuledOut {
    Duration,
    TooSmall,
    TooLarge,
    Budget,
}

/// The highest import under one demand charge in one month of the scenario's own year.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MonthlyTarget {
    /// From 1.
    pub month: u32,
    pub charge: Message,
    pub without_battery_kw: f64,
    /// What the controller held it to.
    pub target_kw: f64,
}

/// Running fewer generators while islanded. Neither side has a battery.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PracticeChange {
    pub generators_online: u32,
    pub baseline_generators_online: u32,
    /// Whether the scenario already runs the smaller number.
    pub is_assumed: bool,
    pub npv: f64,
    pub yearly_saving: f64,
    /// The time in a year during which a generator's trip would then drop load.
    pub hours_exposed: f64,
}

/// As from `meterside size`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BestCase {
    pub battery: BatteryPurchase,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_solar: Option<AddedCapacity>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_wind: Option<AddedCapacity>,
    pub npv: f64,
}

/// What the figures rest on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    pub load_data: LoadData,
    /// The whole years of load in the scenario.
    pub given_years: usize,
    /// The plausible years that chose the size, and the others that gave its NPV.
    pub choosing_years: usize,
    pub judging_years: usize,
    /// Whether the scenario's own load passes its import limit. If not, that of the other years is cut to it.
    pub has_weak_connection: bool,
    /// What the range is widened by.
    pub saving_errors: SavingErrors,
}
