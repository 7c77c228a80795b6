//! What the one-page brief says beside the verdict. All of it is for one purchase, run with no foresight through the
//! scenario's own year.

use serde::{Deserialize, Serialize};

use super::purchase::Purchase;
use super::recommend::Recommendation;
use super::sensitivity::{self, Assumption, Trial};
use crate::base::error::Result;
use crate::base::files::Files;
use crate::base::message::Message;
use crate::base::sorting::sort_by;
use crate::input::profiles::highest;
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
    /// The largest first.
    pub risks: Vec<Risk>,
}

/// An assumption, moved the way that hurts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Risk {
    pub assumption: Assumption,
    pub setting: Message,
    /// What the NPV falls by, if every year were the scenario's own.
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

/// What `size` saves in each studied year, the first of which is already run.
fn savings(site: &Site, size: Size, requirement: &Requirement, first_year: &[Run; 2]) -> Vec<Saved> {
    let saved = |[before, after]: &[Run; 2]| after.year.saved_from(&before.year);
    let years = site.studied_years();
    let later = years.iter().skip(1).map(|grown| saved(&before_and_after(grown, size, requirement)));
    std::iter::once(saved(first_year)).chain(later).collect()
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
        let saved = savings(&site, size, &requirement, &runs);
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
        let power_kw = (SAMPLE_SHARE_OF_PEAK * highest(&site.load_kw.values)).ceil();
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
        sort_by(&mut risks, |one, other| other.loss.total_cmp(&one.loss));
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
                let site = Site::new(&variant, &Files::None, Some(self.site))?;
                let first_year = before_and_after(&site, self.size, &self.requirement);
                savings(&site, self.size, &self.requirement, &first_year)
            }
        };
        let loss = self.npv - finance::npv(&variant, self.size, &saved);
        Ok(Risk { assumption: trial.assumption, setting, loss })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::model::fixtures::{assert_close, generators, site, year};
    use crate::study::recommend::Recommender;

    fn brief(changes: Value) -> Brief {
        let (site, mut optimiser) = (site(changes), Optimiser::default());
        let answer = optimiser.size(&site.scenario, &mut |_| ()).unwrap().answer;
        let advice = Recommender::default().recommend(&site, &answer).unwrap();
        Brief::new(&mut optimiser, &site.scenario, &advice).unwrap()
    }

    #[test]
    fn a_reserve_carries_the_load_and_the_dearest_part_is_the_first_risk() {
        // It is always full, and saves nothing, so only its price can hurt.
        let battery = json!({"power_kw": 100, "energy_kwh": 300, "reserve_kwh": 300});
        let brief = brief(json!({"battery": battery, "generators": generators(1, 200.0, [0, 1])}));
        assert_eq!(
            brief.without_generators.map(|lasts| [lasts.median_hours, lasts.shortest_hours]),
            [[0.0; 2], [3.0; 2]]
        );
        assert_eq!(brief.with_generators.unwrap().map(|lasts| lasts.shortest_hours), [24.0; 2]);
        assert_eq!((brief.fuel_saved, brief.is_recommended), (None, true));
        let risks: Vec<_> = brief.risks.iter().map(|risk| (risk.assumption, risk.loss.round())).collect();
        assert_eq!(risks, [(Assumption::BatteryCostPerKwh, 6000.0), (Assumption::BatteryCostPerKw, 2000.0)]);
    }

    #[test]
    fn today_counts_the_battery_that_the_site_has() {
        let battery = json!({"existing": {"power_kw": 100, "energy_kwh": 100}, "reserve_kwh": 100, "power_kw": 0, "energy_kwh": 0});
        let brief = brief(json!({"battery": battery}));
        assert_eq!((brief.without_generators[0].shortest_hours, brief.is_recommended), (1.0, false));
        assert_eq!((brief.size.power_kw, brief.size.energy_kwh), (25.0, 50.0));
    }

    #[test]
    fn fuel_and_its_co2_are_what_the_purchase_saves() {
        // Each added kW gives a kWh at noon, in place of 0.08 gallons.
        let more = json!({"cost_per_kw": 100, "added_kw": 10});
        let brief = brief(json!({
            "grid": {"connected": false}, "generators": generators(1, 200.0, [1, 1]), "battery": {"power_kw": 0, "energy_kwh": 0},
            "solar": {"capacity_kw": 0, "output_per_kw": year(|_, hour| f64::from(hour == 12)), "expansion": more},
        }));
        let gallons = 365.0 * 10.0 * 0.08;
        assert_close(brief.fuel_saved.unwrap(), gallons);
        assert_eq!((brief.co2_saved_kg / gallons * 100.0).round(), 1019.0);
        assert_eq!(brief.risks.iter().filter(|risk| risk.assumption == Assumption::FuelPrice).count(), 1);
        assert_close(brief.risks[0].loss, 0.2 * 10.0 * 4.0 * gallons);
    }
}
