//! How far a future year's saving may stray: as the plausible years do, and further by errors measured on real
//! meters. scripts/validation/check_spread.py measures them again, and fails if those here fall short.

use serde::{Deserialize, Serialize};

use super::runs::Saved;
use crate::base::statistics::{mean, normal_chance_under};
use crate::input::scenario::Scenario;
use crate::model::finance::{PresentValues, last_where};
use crate::model::site::Site;
use crate::model::size::Size;

/// The range runs between these shares of future years.
const LOW_SHARE: f64 = 0.1;
const HIGH_SHARE: f64 = 0.9;
/// No year lies this many standard deviations out.
const FAR_DEVIATIONS: f64 = 10.0;

/// Root-mean-square errors, as shares of a saving.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavingErrors {
    /// Of the saving on demand charges.
    pub demand: f64,
    /// Of all the other savings together.
    pub other: f64,
}

/// How a site's next year differs from the one before, beyond what swapping its weeks shows.
const NEXT_YEAR: SavingErrors = SavingErrors { demand: 0.07, other: 0.02 };
/// What comes of averaging a 15-minute meter over each hour.
const HOURLY: SavingErrors = SavingErrors { demand: 0.2, other: 0.02 };
/// What comes of generating the load from that meter's twelve bills.
const GENERATED: SavingErrors = SavingErrors { demand: 0.3, other: 0.05 };

/// What is known of the load.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LoadData {
    /// Readings at steps of under an hour.
    Metered,
    Hourly,
    /// From a recipe, or a shape scaled to bills.
    Generated,
}

impl LoadData {
    pub fn of(site: &Site) -> Self {
        let mut hours = site.load_kw.values.chunks(site.calendar.steps_per_hour());
        if site.load_kw.estimated {
            Self::Generated
        } else if hours.all(|hour| hour.iter().all(|&kw| kw == hour[0])) {
            Self::Hourly
        } else {
            Self::Metered
        }
    }
}

impl SavingErrors {
    /// Those that are added to the spread of the plausible years.
    pub fn of(site: &Site) -> Self {
        let of_data = match LoadData::of(site) {
            LoadData::Metered => Self { demand: 0.0, other: 0.0 },
            LoadData::Hourly => HOURLY,
            LoadData::Generated => GENERATED,
        };
        // With several measured years, the plausible years show more of that difference themselves.
        let unseen = (site.load_kw.years() as f64).sqrt().recip();
        Self {
            demand: libm::hypot(unseen * NEXT_YEAR.demand, of_data.demand),
            other: libm::hypot(unseen * NEXT_YEAR.other, of_data.other),
        }
    }
}

/// A purchase's NPV under the controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NpvRange {
    /// The expected one.
    pub npv: f64,
    /// If every year saved as the 10th and the 90th percentile of a future year does.
    pub npv_low: f64,
    pub npv_high: f64,
    /// The share of such years that would not repay the purchase.
    pub chance_of_loss: f64,
}

impl NpvRange {
    /// A future year is one of `years`, with a normal error on its savings.
    pub fn new(scenario: &Scenario, size: Size, years: &[Saved], errors: SavingErrors) -> Self {
        let npvs: Vec<f64> = years.iter().map(|year| year.npv(scenario, size)).collect();
        let lifetime = Saved::mean(years).savings.present_value(&PresentValues::new(scenario));
        let deviation =
            libm::hypot(errors.demand * lifetime.demand, errors.other * (lifetime.total() - lifetime.demand));
        let chance_under = |limit: f64| {
            let chance = |npv: &f64| match deviation > 0.0 {
                true => normal_chance_under((limit - npv) / deviation),
                false => f64::from(*npv < limit),
            };
            mean(&npvs.iter().map(chance).collect::<Vec<_>>())
        };
        let lowest = npvs.iter().copied().fold(f64::INFINITY, f64::min) - FAR_DEVIATIONS * deviation;
        let highest = npvs.iter().copied().fold(f64::NEG_INFINITY, f64::max) + FAR_DEVIATIONS * deviation;
        let percentile = |share: f64| last_where(|limit| chance_under(limit) < share, lowest, highest);
        Self {
            npv: mean(&npvs),
            npv_low: percentile(LOW_SHARE),
            npv_high: percentile(HIGH_SHARE),
            chance_of_loss: chance_under(0.0),
        }
    }
}
