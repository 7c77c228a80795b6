//! A scenario turned into one validated year of steps.

mod behind_solar;
pub mod islanding;
pub mod load;
mod metered;
mod notes;
mod profile;
mod scaled;
pub mod series;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::files::Files;
use crate::base::message::Message;
use crate::input::scenario::Scenario;
use crate::input::scenario::wind::Wind;
use crate::model::fleet::{Fleet, Group, Lineup};
use crate::model::growth::{self, StudiedYear};
use crate::model::renewables::Renewables;
use crate::model::size::Size;
use crate::model::storage::Storage;
use crate::model::tariff::actual::ActualBills;
use crate::model::tariff::{Bill, Rates};
use notes::{project_notes, unused_backup_notes};
use series::Profile;

/// Its series and its rates are shared, so a clone is cheap.
#[derive(Clone, Debug)]
pub struct Site {
    pub scenario: Scenario,
    pub calendar: Calendar,
    pub load_kw: Profile,
    /// The capacity of each source today. That of solar is in kW DC.
    pub renewables_kw: Renewables,
    /// kW AC for each kW of capacity; zeros for a source that the site lacks.
    pub output_per_kw: Renewables<Profile>,
    pub islanded: Rc<[bool]>,
    pub fleet: Option<Fleet>,
    pub rates: Rc<Rates>,
    /// Whatever was assumed, filled in or ignored.
    pub notes: Vec<Message>,
}

impl Site {
    /// `previous` lends its profiles where their sources are unchanged.
    pub fn new(scenario: &Scenario, files: &Files, previous: Option<&Self>) -> Result<Self> {
        scenario.check()?;
        let calendar = scenario.calendar()?;
        let (load_kw, output_per_kw) = match previous.filter(|site| site.has_profiles_of(scenario)) {
            Some(site) => (site.load_kw.clone(), site.output_per_kw.clone()),
            None => series::resolve(scenario, calendar, files)?,
        };
        let mut notes = load_kw.notes.clone();
        output_per_kw.iter().for_each(|profile| notes.extend_from_slice(&profile.notes));
        let islanded = islanding::steps(scenario, calendar, &mut notes).into();
        let generators = scenario.generators.as_ref().filter(|generators| generators.count() > 0);
        let fleet =
            generators.map(|given| Fleet::new(given, calendar.step_hours(), &mut notes)).transpose()?;
        notes.extend(unused_backup_notes(scenario, fleet.as_ref()));
        notes.extend(project_notes(scenario));
        let rates = Rates::new(scenario, calendar, files, &mut notes)?.into();
        let renewables_kw = Renewables::from_fn(|source| source.capacity_kw(scenario));
        Ok(Self {
            scenario: scenario.clone(),
            calendar,
            load_kw,
            renewables_kw,
            output_per_kw,
            islanded,
            fleet,
            rates,
            notes,
        })
    }

    /// What each kW of each source gives in `step`.
    pub fn output_per_kw_in(&self, step: usize) -> Renewables {
        self.output_per_kw.map(|profile| profile.values[step])
    }

    /// What the renewables could give in `step`, with those that `bought` adds.
    pub fn renewable_kw(&self, step: usize, bought: Size) -> f64 {
        bought.renewables_kw(self.renewables_kw).output_kw(&self.output_per_kw_in(step))
    }

    /// The load less that.
    pub fn net_load_kw(&self, step: usize, bought: Size) -> f64 {
        self.load_kw.values[step] - self.renewable_kw(step, bought)
    }

    /// The battery's losses over one step.
    pub fn storage(&self) -> Storage {
        Storage::new(&self.scenario.battery, self.calendar.step_hours())
    }

    /// The purchase price of one unit of each size.
    pub fn unit_prices(&self) -> Size {
        Size::unit_prices(&self.scenario)
    }

    /// `bought`, with the battery that the site already has. It is what runs.
    pub fn installed(&self, bought: Size) -> Size {
        bought.zip(Size::existing(&self.scenario.battery)).map(|(new, existing)| new + existing)
    }

    pub fn has_existing_battery(&self) -> bool {
        Size::existing(&self.scenario.battery).has_battery()
    }

    /// The site in each of its studied years. It must be in its first.
    pub fn studied_years(&self) -> Vec<Self> {
        growth::studied_years(&self.scenario).into_iter().map(|year| self.in_year(year)).collect()
    }

    /// The site once its load has grown.
    pub fn in_year(&self, StudiedYear { load_factor, .. }: StudiedYear) -> Self {
        let mut grown = self.clone();
        if load_factor != 1.0 {
            grown.load_kw.values = self.load_kw.values.iter().map(|kw| kw * load_factor).collect();
        }
        grown
    }

    /// `today`'s bills beside the real ones; `None` where none is given, or the site has no grid.
    pub fn actual_bills(&self, today: &Bill) -> Option<ActualBills> {
        ActualBills::new(&self.scenario.actual_bills, today).filter(|_| self.scenario.grid.connected)
    }

    /// Infinite where there is no limit.
    pub fn import_limit_kw(&self) -> f64 {
        self.scenario.grid.import_limit_kw.unwrap_or(f64::INFINITY)
    }

    /// The load in `step` that the import limit and `renewable_kw` leave unmet.
    pub fn over_limit_kw(&self, step: usize, renewable_kw: f64) -> f64 {
        (self.load_kw.values[step] - renewable_kw - self.import_limit_kw()).max(0.0)
    }

    /// The fuel on hand when an outage starts; `None` where it limits none.
    pub fn fuel_tank(&self) -> Option<f64> {
        self.scenario.backup.fuel_tank.filter(|_| self.scenario.grid.connected && self.fleet.is_some())
    }

    /// Whether any generator may ever run beside the grid.
    pub fn may_generate_with_grid(&self) -> bool {
        self.fleet.as_ref().is_some_and(|fleet| fleet.most_with_grid() != Lineup::NONE)
            && self.islanded.contains(&false)
    }

    /// Whether foresight helps even with nothing bought.
    pub fn gains_by_foresight_today(&self) -> bool {
        self.has_existing_battery() || self.has_linked_steps()
    }

    /// Whether, even with no battery, the best lineup in one step depends on the others.
    pub fn has_linked_steps(&self) -> bool {
        let is_islanded = self.islanded.contains(&true);
        let links = |group: &Group| {
            let chooses = is_islanded && group.online.min < group.online.max;
            (group.runs_with_grid && self.scenario.grid.connected) || (chooses && group.remembers_starts())
        };
        let groups = self.fleet.iter().flat_map(|fleet| &fleet.groups);
        (is_islanded && self.fuel_tank().is_some()) || groups.filter(|group| group.count > 0).any(links)
    }

    fn has_profiles_of(&self, other: &Scenario) -> bool {
        let own = &self.scenario;
        (own.year, own.step_minutes) == (other.year, other.step_minutes)
            && load::metering(own) == load::metering(other)
            && own.load_kw == other.load_kw
            && own.set_aside_peaks_above == other.set_aside_peaks_above
            && own.solar.as_ref().map(|solar| &solar.output_per_kw)
                == other.solar.as_ref().map(|solar| &solar.output_per_kw)
            && own.wind.as_ref().map(Wind::without_sizes) == other.wind.as_ref().map(Wind::without_sizes)
    }
}
