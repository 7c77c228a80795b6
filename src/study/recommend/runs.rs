//! What each size saves under the controller in each plausible year. None of it depends on what the battery costs or
//! on the finance, so it is kept while only those change.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::life::Life;
use super::practice;
use super::result::{MonthlyTarget, PracticeChange};
use super::years::{given_years, plausible_year};
use crate::base::error;
use crate::input::scenario::Scenario;
use crate::input::scenario::battery::Battery;
use crate::model::backup::{self, Requirement};
use crate::model::finance::Saved;
use crate::model::growth::{StudiedYear, studied_years};
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::year::Year;
use crate::simulate::controller;

/// The years that choose a size, and the others that then judge it. Both are even, as years drift in pairs.
const CHOOSING_YEARS: usize = 6;
const JUDGING_YEARS: usize = 16;
/// At hourly steps a year is quick to run, so there are more of each.
const HOURLY_CHOOSING_YEARS: usize = 8;
const HOURLY_JUDGING_YEARS: usize = 24;
/// Beyond this many runs, all are forgotten before the next recommendation, so that memory stays flat.
const MOST_KEPT: usize = 10_000;

/// One run of the controller: a size in a plausible year, at the load of one of the studied years.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    size: Size,
    pub year: usize,
    studied: usize,
}

impl Trial {
    fn key(self) -> (Bits, Case) {
        (bits(self.size), (self.year, self.studied))
    }
}

/// What a trial saved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    trial: Trial,
    saved: Saved,
}

/// The search cannot go on without these trials. Asked again with their findings, it goes on from here.
#[derive(Debug)]
pub struct Paused(pub Vec<Trial>);

pub type Resumable<T> = Result<T, Paused>;

/// A size as a key.
type Bits = [u64; 4];

fn bits(size: Size) -> Bits {
    [size.power_kw, size.energy_kwh, size.added_solar_kw, size.added_wind_kw].map(f64::to_bits)
}

/// A plausible year, and a place among the studied years.
type Case = (usize, usize);

pub struct Runs {
    site: Site,
    requirement: Requirement,
    pub choosing: Range<usize>,
    pub judging: Range<usize>,
    /// The project's years whose load is run.
    studied: Vec<StudiedYear>,
    /// Each plausible year at each of those loads, with what it costs if nothing is bought.
    years: BTreeMap<Case, (Site, Year)>,
    saved: BTreeMap<(Bits, Case), Saved>,
    /// The peak under each demand charge in the scenario's own year.
    peaks_kw: BTreeMap<Bits, Vec<f64>>,
    practice: Option<Option<(PracticeChange, Life)>>,
}

impl Runs {
    pub fn new(site: &Site, requirement: &Requirement) -> error::Result<Self> {
        let (choosing, judging) = match site.calendar.steps_per_hour() {
            1 => (HOURLY_CHOOSING_YEARS, HOURLY_JUDGING_YEARS),
            _ => (CHOOSING_YEARS, JUDGING_YEARS),
        };
        // Every given year counts equally, and all of them choose.
        let whole_rounds = |years: usize| years.next_multiple_of(given_years(site));
        let first_judge = whole_rounds(choosing).next_multiple_of(2);
        // An answer that has come from another worker has lost its reserve for each step.
        let may_vary =
            site.scenario.backup.battery_alone_hours > 0.0 || site.scenario.backup.survival_hours > 0;
        let is_lost = may_vary && requirement.reserve_by_step_kwh.is_none();
        Ok(Self {
            site: site.clone(),
            requirement: if is_lost { backup::requirement(site)? } else { requirement.clone() },
            choosing: 0..whole_rounds(choosing),
            judging: first_judge..first_judge + whole_rounds(judging),
            studied: studied_years(&site.scenario),
            years: BTreeMap::new(),
            saved: BTreeMap::new(),
            peaks_kw: BTreeMap::new(),
            practice: None,
        })
    }

    /// Whether these runs hold for `site` too. The battery that reaches a chance of lasting is chosen by its price, so
    /// the requirement can move when nothing else that has a bearing does.
    pub fn serve(&self, site: &Site, requirement: &Requirement) -> bool {
        let asks = |of: &Requirement| (of.min_power_kw, of.reserve_kwh, of.trip_cover_kw);
        let own = &self.site.scenario;
        asks(requirement) == asks(&self.requirement)
            && studied_years(&site.scenario) == self.studied
            && operating_alike(&site.scenario, own) == *own
    }

    pub fn make_room(&mut self) {
        if self.saved.len() >= MOST_KEPT {
            self.saved.clear();
            self.peaks_kw.clear();
        }
    }

    /// Keeps the trial's year for others, but not its finding.
    pub fn run(&mut self, trial: Trial) -> Finding {
        let run = |site: &Site, size| Year::new(site, &controller::schedule(site, size, &self.requirement));
        let (site, before) = self.years.entry((trial.year, trial.studied)).or_insert_with(|| {
            let site = plausible_year(&self.site, trial.year).in_year(self.studied[trial.studied]);
            let before = run(&site, Size::default());
            (site, before)
        });
        Finding { trial, saved: run(site, trial.size).saved_from(before) }
    }

    pub fn keep(&mut self, finding: Finding) {
        self.saved.insert(finding.trial.key(), finding.saved);
    }

    fn saved(&self, trial: Trial) -> Option<Saved> {
        if trial.size == Size::default() {
            Some(Saved::default())
        } else {
            self.saved.get(&trial.key()).copied()
        }
    }

    /// The peaks that the controller holds in the scenario's own year.
    pub fn monthly_targets(&mut self, size: Size) -> Vec<MonthlyTarget> {
        let (site, rates) = (&self.site, &self.site.rates);
        if !size.has_battery() || rates.demand.is_empty() {
            return Vec::new();
        }
        let mut peaks_kw = |size: Size| {
            let run =
                || rates.measured_demand_kw(&controller::schedule(site, size, &self.requirement).grid_kw);
            self.peaks_kw.entry(bits(size)).or_insert_with(run).clone()
        };
        let peaks = rates.demand.iter().zip(peaks_kw(size.without_battery()).into_iter().zip(peaks_kw(size)));
        let mut priced: Vec<_> = peaks
            .filter(|(charge, _)| charge.dearest_per_kw() > 0.0 && charge.applies.contains(&true))
            .collect();
        // A rider by the kW has the same peak as the charge that it rides on.
        let mut seen = Vec::new();
        priced.retain(|&(charge, _)| {
            let hours = (charge.month, &charge.applies);
            let is_new = !seen.contains(&hours);
            seen.push(hours);
            is_new
        });
        let targets = priced.into_iter().map(|(charge, (without_battery_kw, target_kw))| MonthlyTarget {
            month: charge.month as u32 + 1,
            charge: charge.name.clone(),
            without_battery_kw,
            target_kw,
        });
        targets.collect()
    }

    /// What running one generator fewer is worth at the finance of `scenario`.
    pub fn practice(&mut self, scenario: &Scenario) -> Option<PracticeChange> {
        let found = self.practice.get_or_insert_with(|| practice::fewer_generators(&self.site));
        found
            .as_ref()
            .map(|(change, life)| PracticeChange { npv: life.npv(scenario, Size::default()), ..*change })
    }
}

/// `scenario`, with all that has no bearing on how the site runs taken from `other`. A new field counts as having a
/// bearing until it is named here.
fn operating_alike(scenario: &Scenario, other: &Scenario) -> Scenario {
    let (own, theirs) = (&scenario.battery, &other.battery);
    let mut alike = Scenario {
        name: other.name.clone(),
        currency: other.currency.clone(),
        currency_per_dollar: other.currency_per_dollar,
        starting_figures: other.starting_figures.clone(),
        finance: other.finance.clone(),
        study: other.study.clone(),
        actual_bills: other.actual_bills.clone(),
        battery: Battery {
            cost_per_kw: theirs.cost_per_kw,
            cost_per_kwh: theirs.cost_per_kwh,
            installation_cost: theirs.installation_cost,
            om_per_kw_year: theirs.om_per_kw_year,
            om_per_kwh_year: theirs.om_per_kwh_year,
            fade_per_year: theirs.fade_per_year,
            replacement: theirs.replacement.clone(),
            later_replacements: theirs.later_replacements.clone(),
            reset: theirs.reset,
            start_charge: theirs.start_charge,
            products: theirs.products.clone(),
            power_kw: theirs.power_kw,
            energy_kwh: theirs.energy_kwh,
            ..own.clone()
        },
        ..scenario.clone()
    };
    alike.grid.upgrade = other.grid.upgrade;
    if let (Some(solar), Some(theirs)) = (&mut alike.solar, &other.solar) {
        solar.expansion.clone_from(&theirs.expansion);
    }
    if let (Some(wind), Some(theirs)) = (&mut alike.wind, &other.wind) {
        wind.expansion.clone_from(&theirs.expansion);
    }
    alike
}

/// The runs, as one pass of the search reads them.
pub struct Runner<'a> {
    pub runs: &'a mut Runs,
    /// The plausible years that it has read so far.
    pub asked: usize,
}

impl Runner<'_> {
    /// The mean NPV over the years that choose, at the prices of `scenario`.
    pub fn choosing_npv(&mut self, scenario: &Scenario, size: Size) -> Resumable<f64> {
        Ok(Life::mean(&self.over(self.runs.choosing.clone(), size)?).npv(scenario, size))
    }

    /// What `size` saves in each of the years that judge.
    pub fn judge(&mut self, size: Size) -> Resumable<Vec<Life>> {
        self.over(self.runs.judging.clone(), size)
    }

    fn over(&mut self, years: Range<usize>, size: Size) -> Resumable<Vec<Life>> {
        let (mut lives, mut wanted) = (Vec::new(), Vec::new());
        for year in years {
            let trials = (0..self.runs.studied.len()).map(|studied| Trial { size, year, studied });
            wanted.extend(trials.clone().filter(|&trial| self.runs.saved(trial).is_none()));
            lives.extend(trials.map(|trial| self.runs.saved(trial)).collect::<Option<_>>().map(Life));
        }
        self.asked += lives.len();
        if wanted.is_empty() { Ok(lives) } else { Err(Paused(wanted)) }
    }
}
