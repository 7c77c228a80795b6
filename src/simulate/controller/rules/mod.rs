//! What the controller does in each step.

mod beside_grid;
mod island_worth;
mod islanded;
mod on_grid;
mod terms;

use super::commitment::WEIGHED_HOURS;
use super::has_weak_connection;
use super::history::{Guess, History, MEMORY_DAYS, Reading};
use super::outage::Outage;
use super::outlook::{Expected, Outlook, Terms, Wanted};
use super::peaker::Peaker;
use super::recent_outages::RecentOutages;
use super::reserve::Reserve;
use super::store::Store;
use super::supply::{Supplies, least_per_kwh};
use super::targets::Targets;
use crate::model::backup::Requirement;
use crate::model::balance::{Flows, Operator};
use crate::model::fleet::{Choice, Lineup, Readiness, Running};
use crate::model::shedding::{Sheddable, Shedding};
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::spinning::Spinning;

/// Today and tomorrow.
const PLANNED_DAYS: usize = 2;
/// The day is planned again, on the hour, once the caps have risen by this share of the battery's power.
const STALE_SHARE: f64 = 0.1;
/// A weak connection is feared to meet a load this share of its limit above the heaviest of late.
const OVERLOAD_MARGIN: f64 = 0.1;
/// What is left after an hour of the present's difference from a typical day.
const DIFFERENCE_KEPT: f64 = 0.85;

/// It reads the site's equipment and tariff. Load, solar and islanding reach it one [`Reading`] at a time.
pub struct Controller<'a> {
    site: &'a Site,
    operator: &'a Operator<'a>,
    requirement: &'a Requirement,
    store: Store,
    history: History,
    targets: Targets<'a>,
    /// From the start of today.
    guesses: Vec<Guess>,
    /// The same steps, as the outlook was last planned for them.
    expected: Vec<Expected>,
    island: Terms,
    outlook: Outlook,
    /// How far the caps have risen since the outlook was planned.
    rise_kw: f64,
    recent_outages: RecentOutages,
    /// The most that one of those asked of the battery.
    outage_kwh: f64,
    /// What a useful kWh is worth while islanded, in an empty battery and in a full one.
    useful_worths: Option<(f64, f64)>,
    /// What a kWh from the generators costs at their best load, while islanded.
    least_fuel_price: f64,
    reserve: &'a Reserve,
    spinning: Option<Spinning<'a>>,
    is_weak: bool,
    /// The load that is not critical, where it has a price of its own.
    other_load: Sheddable,
    /// The most that the critical load has lately asked in each step of the day, and its fuel for an hour. Both are
    /// kept only where an outage may call for rationing.
    critical_kw: Vec<f64>,
    critical_fuel_per_hour: f64,
    /// What an islanded step allows where no trip is covered, and every lineup up to its most.
    usual_choice: Choice,
    islanded_lineups: Vec<Lineup>,
    supplies: Supplies<'a>,
    outage: Outage<'a>,
    /// `None` with no generators, and the next unless some may run beside the grid.
    running: Option<Running>,
    peaker: Option<Peaker<'a>>,
}

impl<'a> Controller<'a> {
    pub fn new(
        site: &'a Site,
        size: Size,
        operator: &'a Operator<'a>,
        store: Store,
        requirement: &'a Requirement,
        reserve: &'a Reserve,
    ) -> Self {
        let usual_choice = site
            .fleet
            .as_ref()
            .map(|fleet| Choice::islanded(fleet, Readiness::default()))
            .unwrap_or_default();
        Self {
            site,
            operator,
            requirement,
            store,
            history: History::new(site.calendar, store.storage.renewables_only),
            targets: Targets::new(site, store, reserve),
            guesses: Vec::new(),
            expected: Vec::new(),
            island: terms::island_terms(site),
            outlook: Outlook::default(),
            recent_outages: RecentOutages::default(),
            rise_kw: 0.0,
            outage_kwh: 0.0,
            useful_worths: None,
            least_fuel_price: site
                .fleet
                .as_ref()
                .map_or(0.0, |fleet| least_per_kwh(fleet, fleet.most_islanded())),
            reserve,
            spinning: Spinning::new(site, size),
            is_weak: has_weak_connection(site),
            other_load: Shedding::islanded(&site.scenario).0[0],
            critical_kw: Vec::new(),
            critical_fuel_per_hour: 0.0,
            usual_choice,
            islanded_lineups: Lineup::between(Lineup::NONE, usual_choice.most).collect(),
            supplies: Supplies::new(site),
            outage: Outage::new(site),
            running: site.fleet.as_ref().map(Running::new),
            peaker: Peaker::new(site, operator, store, reserve),
        }
    }

    /// Runs the next step.
    #[inline]
    pub fn act(&mut self, reading: Reading, level_kwh: f64) -> Flows {
        self.history.push(reading);
        self.targets.observe(&self.history, reading);
        let (step, slot) = (self.history.present_step(), self.slot());
        self.outage.observe(step, reading.islanded);
        self.store.held_kwh = self.reserve.level_kwh(step + 1);
        self.store.stand_beside(reading.renewable_kw);
        // Only a step on the grid prepares for the next outage.
        if reading.islanded && self.site.scenario.grid.connected {
            let asked_kwh = self.store.spent_kwh(reading.net_kw() - self.island.cap_kw);
            self.recent_outages.record(step, step + 1 - self.outage.steps(), asked_kwh);
        }
        if slot == 0 {
            self.start_day();
        } else if self.rise_kw > STALE_SHARE * self.store.power_kw
            && slot.is_multiple_of(self.site.calendar.steps_per_hour())
        {
            self.plan();
        }
        let flows = if reading.islanded {
            self.act_islanded(reading, level_kwh)
        } else {
            self.act_on_grid(reading, level_kwh)
        };
        self.rise_kw += self.targets.record(step, flows.grid_kw);
        if let Some((fleet, running)) = self.site.fleet.as_ref().zip(self.running.as_mut()) {
            running.advance(fleet, flows.lineup, reading.islanded);
        }
        if reading.islanded {
            self.outage.burn(&flows);
        }
        flows
    }

    fn slot(&self) -> usize {
        self.history.slot()
    }

    /// The hours after the present step, as far as starts are weighed: the first step of each, its guess, and its
    /// load less renewables, which is a typical day's bent to meet the present.
    fn hours_ahead(&self) -> impl Iterator<Item = (usize, Guess, f64)> {
        let (step, slot) = (self.history.present_step(), self.slot());
        let mut difference_kw = self.history.net_kw[step] - self.guesses[slot].typical_kw;
        let later = (step + 1..).zip(&self.guesses[slot + 1..]);
        later.step_by(self.site.calendar.steps_per_hour()).take(WEIGHED_HOURS).map(move |(step, &guess)| {
            difference_kw *= DIFFERENCE_KEPT;
            (step, guess, guess.typical_kw + difference_kw)
        })
    }

    /// Whether an outage may leave too little for all of the load, so that the critical part must come first.
    fn may_ration(&self) -> bool {
        let is_limited = self.other_load.load_share > 0.0 || self.site.fuel_tank().is_some();
        is_limited && self.site.scenario.is_ever_islanded()
    }

    /// Whether the charge that would save load from being shed goes before the demand charges.
    fn keeps_relief(&self) -> bool {
        self.is_weak || self.may_ration()
    }

    fn start_day(&mut self) {
        let today = self.history.today();
        self.history.guess(today..self.site.calendar.days().min(today + PLANNED_DAYS), &mut self.guesses);
        self.targets.start_day(&self.history);
        if let Some((peaker, running)) = self.peaker.as_mut().zip(self.running.as_ref()) {
            peaker.start_day(&self.history, &self.targets, running);
            self.targets.lower_floors(&peaker.caps_kw);
        }
        if self.may_ration() {
            self.critical_kw = self.history.heavy_part_kw(1.0 - self.other_load.load_share);
            self.critical_fuel_per_hour = self.critical_fuel_per_hour();
        }
        self.useful_worths = self.useful_worths();
        self.outage_kwh = self.recent_outages.worst_kwh(self.history.last_days(MEMORY_DAYS).start);
        self.plan();
    }

    fn plan(&mut self) {
        let (slot, per_day) = (self.slot(), self.site.calendar.steps_per_day());
        let (may_ration, has_grid) = (self.may_ration(), self.site.scenario.grid.connected);
        let margin = if self.is_weak { OVERLOAD_MARGIN } else { 0.0 };
        let safe_kw = (1.0 - margin) * self.site.import_limit_kw() + self.unlimited_help_kw();
        let mut expected = std::mem::take(&mut self.expected);
        // The steps that are past are not planned again.
        expected.truncate(slot);
        for (step, &guess) in (self.history.present_step()..).zip(&self.guesses[slot..]) {
            let overload_kw = match (guess.islanded, may_ration) {
                (true, true) => self.critical_kw[step % per_day] - self.island.cap_kw,
                (true, false) => guess.heavy_kw - self.island.cap_kw,
                (false, _) => guess.heavy_kw - safe_kw,
            };
            let on_grid = if has_grid { self.grid_terms(step) } else { Terms::default() };
            expected.push(Expected {
                guess,
                on_grid,
                held_kwh: self.reserve.level_kwh(step + 1),
                overload_kw,
            });
        }
        let wanted = Wanted {
            steps: slot..per_day,
            rests_full: self.targets.any() || self.keeps_relief(),
            trades: has_grid,
            useful_level: self.useful_worths.is_some(),
        };
        self.outlook.plan(self.store, &expected, &self.island, wanted);
        (self.expected, self.rise_kw) = (expected, 0.0);
    }
}
