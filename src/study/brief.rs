//! What the one-page brief says beside the verdict. All of it is for one purchase, run with no foresight through the
//! scenario's own year.

use serde::{Deserialize, Serialize};

use super::purchase::Purchase;
use super::recommend::Recommendation;
use super::sensitivity::{self, Assumption, Trial};
use crate::base::error::Result;
use crate::base::files::Files;
use crate::base::message::Message;
use crate::input::scenario::Scenario;
use crate::model::backup::{self, Requirement};
use crate::model::finance::{self, Saved};
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::year::Year;
use crate::optimise::Optimiser;
use crate::simulate::controller;
use crate::simulate::outages::{Endurance, endurance};

const ASSUMPTIONS_SHOWN: usize = 3;
/// Where even the best case buys nothing, the brief speaks of a battery with this share of the peak load, for this long.
const SAMPLE_SHARE_OF_PEAK: f64 = 0.25;
const SAMPLE_HOURS: f64 = 2.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Brief {
    /// The recommended purchase. If that is nothing, it is the best case's, or else a sample.
    pub size: Size,
    pub is_recommended: bool,
    /// Today and with the purchase, if no generator runs.
    pub without_generators: [Endurance; 2],
    /// The same if none fails. `None` where there is no generator, or no grid to lose.
    pub with_generators: Option<[Endurance; 2]>,
    /// In a year, in the unit of the site's tank. `None` where no fuel is burned either way.
    pub fuel_saved: Option<f64>,
    /// From fuel, and from grid power where its CO2 is given.
    pub co2_saved_kg: f64,
    /// Its NPV in this one year, which the risks are measured from.
    pub npv: f64,
    /// The largest first.
    pub risks: Vec<Risk>,
}

/// An assumption, moved the way that hurts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Risk {
    pub assumption: Assumption,
    pub is_raised: bool,
    pub setting: Message,
    /// What the NPV falls by.
    pub loss: f64,
}

/// One year under the controller.
struct Run {
    schedule: Schedule,
    year: Year,
}

fn before_and_after(site: &Site, size: Size, requirement: &Requirement) -> [Run; 2] {
    [Size::default(), size].map(|size| {
        let schedule = controller::schedule(site, size, requirement);
        Run { year: Year::new(site, &schedule), schedule }
    })
}

/// What `size` saves in each studied year.
fn savings(site: &Site, size: Size, requirement: &Requirement) -> Vec<Saved> {
    let saved = |site: &Site| {
        let [before, after] = before_and_after(site, size, requirement);
        after.year.saved_from(&before.year)
    };
    site.studied_years().iter().map(saved).collect()
}

impl Brief {
    pub fn new(optimiser: &mut Optimiser, scenario: &Scenario, advice: &Recommendation) -> Result<Self> {
        let site = Site::new(scenario, &Files::None, None)?;
        let requirement = backup::requirement(&site)?;
        let purchase = subject(&site, advice);
        let size = purchase.size;
        let runs = before_and_after(&site, size, &requirement);
        let lasts = |has_generators| {
            let sized = [(Size::default(), &runs[0]), (size, &runs[1])];
            sized.map(|(size, run)| endurance(&site, size, &run.schedule, has_generators))
        };
        let [before, after] = runs.each_ref().map(|run| &run.year.operation);
        let grid_co2_kg =
            before.grid_co2_kg.zip(after.grid_co2_kg).map_or(0.0, |(before, after)| before - after);

        let mut priced = scenario.clone();
        purchase.fix_in(&mut priced);
        let saved = savings(&site, size, &requirement);
        let npv = finance::npv(&priced, size, &saved);
        let mut trying = Trying { optimiser, site: &site, priced, size, requirement, saved, npv };
        Ok(Self {
            size,
            is_recommended: advice.size() != Size::default(),
            without_generators: lasts(false),
            with_generators: (site.fleet.is_some() && scenario.grid.connected).then(|| lasts(true)),
            fuel_saved: (before.fuel_burned + after.fuel_burned > 0.0)
                .then_some(before.fuel_burned - after.fuel_burned),
            co2_saved_kg: before.fuel_co2_kg - after.fuel_co2_kg + grid_co2_kg,
            npv,
            risks: trying.largest_risks(&runs[0].year),
        })
    }
}

fn subject(site: &Site, advice: &Recommendation) -> Purchase {
    let best = advice.best_case;
    let best_case = best.battery.size_with(best.added_solar, best.added_wind);
    if advice.size() != Size::default() {
        Purchase::of(&site.scenario, advice)
    } else if best_case != Size::default() {
        Purchase { size: best_case, product: None }
    } else {
        let power_kw =
            (SAMPLE_SHARE_OF_PEAK * site.load_kw.values.iter().copied().fold(0.0, f64::max)).ceil();
        Purchase {
            size: Size { power_kw, energy_kwh: SAMPLE_HOURS * power_kw, ..Size::default() },
            product: None,
        }
    }
}

/// A purchase, while each assumption is changed in turn.
struct Trying<'a> {
    optimiser: &'a mut Optimiser,
    site: &'a Site,
    /// The scenario at the purchase's own prices.
    priced: Scenario,
    size: Size,
    requirement: Requirement,
    saved: Vec<Saved>,
    npv: f64,
}

impl Trying<'_> {
    fn largest_risks(&mut self, today: &Year) -> Vec<Risk> {
        let trials = sensitivity::trials_for(&self.priced, &today.costs);
        // A variant that cannot be run is no risk that can be told.
        let mut risks: Vec<Risk> = trials.into_iter().filter_map(|trial| self.risk(trial).ok()).collect();
        risks.sort_by(|one, other| other.loss.total_cmp(&one.loss));
        let mut largest: Vec<Risk> = Vec::new();
        for risk in risks.into_iter().filter(|risk| risk.loss > 0.0) {
            if largest.len() < ASSUMPTIONS_SHOWN
                && largest.iter().all(|own| own.assumption != risk.assumption)
            {
                largest.push(risk);
            }
        }
        largest
    }

    fn risk(&mut self, trial: Trial) -> Result<Risk> {
        let mut variant = self.priced.clone();
        let setting = trial.apply(&mut variant, self.optimiser)?.into();
        let runs_alike = match trial.assumption {
            Assumption::BatteryCostPerKwh | Assumption::BatteryCostPerKw | Assumption::DiscountRate => true,
            Assumption::Years => variant.load_growth == 0.0,
            _ => false,
        };
        let saved = match runs_alike {
            true => self.saved.clone(),
            false => {
                savings(&Site::new(&variant, &Files::None, Some(self.site))?, self.size, &self.requirement)
            }
        };
        let loss = self.npv - finance::npv(&variant, self.size, &saved);
        Ok(Risk { assumption: trial.assumption, is_raised: trial.factor > 1.0, setting, loss })
    }
}
