//! A scenario turned into one validated year of steps.

pub mod fleet;
pub mod islanding;
pub mod series;

use std::rc::Rc;

use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::model::tariff::Rates;
use fleet::Fleet;
use series::Profile;

#[derive(Clone, Debug)]
pub struct Site {
    pub scenario: Scenario,
    pub calendar: Calendar,
    pub load_kw: Profile,
    /// kW AC for each kW DC; zeros where the site has no solar.
    pub solar_per_kw: Profile,
    pub islanded: Rc<[bool]>,
    pub fleet: Option<Fleet>,
    pub rates: Rates,
    /// Whatever was assumed, filled in or ignored.
    pub notes: Vec<String>,
}

impl Site {
    /// `previous` lends its profiles where their sources are unchanged.
    pub fn new(scenario: &Scenario, files: &Files, previous: Option<&Self>) -> Result<Self> {
        scenario.check()?;
        let calendar = scenario.calendar()?;
        let (load_kw, solar_per_kw) = match previous.filter(|site| site.has_profiles_of(scenario)) {
            Some(site) => (site.load_kw.clone(), site.solar_per_kw.clone()),
            None => series::resolve(scenario, calendar, files)?,
        };
        let mut notes = [&load_kw.notes[..], &solar_per_kw.notes[..]].concat();
        let islanded = islanding::steps(scenario, calendar, &mut notes).into();
        let generators = scenario.generators.as_ref().filter(|generators| generators.count > 0);
        let fleet = generators.map(|generators| Fleet::new(generators, &mut notes)).transpose()?;
        let rates = Rates::new(scenario, calendar, files, &mut notes)?;
        Ok(Self {
            scenario: scenario.clone(),
            calendar,
            load_kw,
            solar_per_kw,
            islanded,
            fleet,
            rates,
            notes,
        })
    }

    /// The array that the site has today, in kW DC.
    pub fn solar_capacity_kw(&self) -> f64 {
        self.scenario.solar.as_ref().map_or(0.0, |solar| solar.capacity_kw)
    }

    /// What today's array and `added_kw` more could give in `step`.
    pub fn solar_kw(&self, step: usize, added_kw: f64) -> f64 {
        (self.solar_capacity_kw() + added_kw) * self.solar_per_kw.values[step]
    }

    pub fn import_limit_kw(&self) -> f64 {
        self.scenario.grid.import_limit_kw.unwrap_or(f64::INFINITY)
    }

    fn has_profiles_of(&self, other: &Scenario) -> bool {
        let own = &self.scenario;
        (own.year, own.step_minutes) == (other.year, other.step_minutes)
            && own.load_kw == other.load_kw
            && own.solar.as_ref().map(|solar| &solar.output_per_kw)
                == other.solar.as_ref().map(|solar| &solar.output_per_kw)
    }
}
