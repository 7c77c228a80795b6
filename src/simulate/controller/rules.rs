//! What the controller does in each step.

use super::history::{Guess, History, MEMORY_DAYS, Reading};
use super::island::{IslandStep, Worth};
use super::outlook::{Outlook, Terms};
use super::store::Store;
use super::targets::{Targets, holds, lowest};
use crate::model::backup::{Requirement, online_range};
use crate::model::finance::PresentValues;
use crate::model::site::Site;
use crate::optimise::subproblem::{Operator, Weights, export_limit_kw};

/// It reads the site's equipment and tariff. Load, solar and islanding reach it one [`Reading`] at a time.
pub struct Controller<'a> {
    site: &'a Site,
    operator: &'a Operator<'a>,
    requirement: &'a Requirement,
    store: Store,
    weights: Weights,
    history: History,
    targets: Targets<'a>,
    /// From the start of today.
    outlook: Outlook,
    /// The most that a recent outage asked of the battery.
    outage_kwh: f64,
}

impl<'a> Controller<'a> {
    pub fn new(
        site: &'a Site,
        operator: &'a Operator<'a>,
        store: Store,
        requirement: &'a Requirement,
    ) -> Self {
        Self {
            site,
            operator,
            requirement,
            store,
            weights: Weights::new(&PresentValues::new(&site.scenario)),
            history: History::new(site.calendar),
            targets: Targets::new(site),
            outlook: Outlook::default(),
            outage_kwh: 0.0,
        }
    }

    /// The battery's power, positive when discharging, and the number of generators online.
    pub fn act(&mut self, reading: Reading, solar_kw: f64, level_kwh: f64) -> (f64, u8) {
        self.history.readings.push(reading);
        if self.slot() == 0 {
            self.plan_day();
        }
        if reading.islanded {
            self.act_islanded(reading.net_kw, solar_kw, level_kwh)
        } else {
            (self.act_on_grid(reading.net_kw, level_kwh), 0)
        }
    }

    pub fn record_import(&mut self, import_kw: f64) {
        if self.targets.record(self.history.present_step(), import_kw) {
            self.look_ahead(self.outlook.steps.iter().map(|(guess, _)| *guess).collect());
        }
    }

    fn slot(&self) -> usize {
        self.history.present_step() % self.site.calendar.steps_per_day()
    }

    fn plan_day(&mut self) {
        let calendar = self.site.calendar;
        let today = self.history.present_step() / calendar.steps_per_day();
        self.targets.set(&self.history, self.store);
        self.look_ahead(
            (today..calendar.days()).take(2).flat_map(|day| self.history.guess_day(day)).collect(),
        );
        let capacity_kw = self.island_terms().cap_kw;
        let asked_kwh = |reading: &Reading| self.store.spent_kwh(reading.net_kw - capacity_kw);
        let outages =
            self.history.readings[self.history.last_days(MEMORY_DAYS)].split(|reading| !reading.islanded);
        self.outage_kwh = outages.map(|outage| outage.iter().map(asked_kwh).sum()).fold(0.0, f64::max);
    }

    fn look_ahead(&mut self, guesses: Vec<Guess>) {
        let steps = self.history.present_step() - self.slot()..;
        let with_terms = |(guess, step): (Guess, usize)| {
            (guess, if guess.islanded { self.island_terms() } else { self.grid_terms(step) })
        };
        self.outlook =
            Outlook::new(guesses.into_iter().zip(steps).map(with_terms).collect(), self.targets.any());
    }

    /// Tiered energy is taken at its first tier.
    fn grid_terms(&self, step: usize) -> Terms {
        let rates = &self.site.rates;
        let (price, export_price) = (rates.first_price_per_kwh(step), rates.export_price_per_kwh(step));
        let may_export = rates.export.as_ref().is_some_and(|export| export.from_battery);
        Terms {
            price: price * self.weights.electricity,
            surplus_price: export_price.max(0.0).min(price) * self.weights.electricity,
            must_run_kw: 0.0,
            cap_kw: self.targets.cap_kw(step),
            export_kw: if may_export { export_limit_kw(self.site, export_price) } else { 0.0 },
        }
    }

    fn island_terms(&self) -> Terms {
        let price = self.site.scenario.lost_load_per_kwh;
        let bare = Terms { price, surplus_price: 0.0, must_run_kw: 0.0, cap_kw: 0.0, export_kw: 0.0 };
        let Some(fleet) = self.site.fleet.as_ref().filter(|fleet| fleet.online.max > 0) else { return bare };
        let [_, linear, squared] = fleet.quadratic;
        // The slope of the fuel curve, midway between the minimum and the rated load.
        let fuel_per_kwh = linear + squared * (fleet.minimum_kw + fleet.rated_kw);
        Terms {
            price: (fuel_per_kwh * fleet.fuel_price * self.weights.fuel).min(price),
            must_run_kw: f64::from(fleet.online.min) * fleet.minimum_kw,
            cap_kw: f64::from(fleet.online.max) * fleet.rated_kw,
            ..bare
        }
    }

    fn act_on_grid(&mut self, net_kw: f64, level_kwh: f64) -> f64 {
        let (store, slot) = (self.store, self.slot());
        let terms = self.grid_terms(self.history.present_step());
        let guard_kwh = self.outlook.guard_kwh(store, slot).max(self.outage_kwh);
        let mut toward =
            |worth: f64| store.toward_kw(level_kwh, self.outlook.keep_kwh(store, slot, worth).max(guard_kwh));
        // A rule that would lose money on the spot is left out.
        let (serve, export) = (store.worth_at(terms.price), store.worth_at(terms.surplus_price));
        let serve_kw = if serve > 0.0 { toward(serve).min(net_kw) } else { 0.0 };
        let export_kw = if export > 0.0 { toward(export).min(net_kw + terms.export_kw) } else { 0.0 };
        let buy_kw = if terms.price < 0.0 { -store.power_kw } else { toward(store.cost_at(terms.price)) };
        let is_free = terms.surplus_price <= 0.0;
        let absorb_kw = if is_free { net_kw } else { toward(store.cost_at(terms.surplus_price)).max(net_kw) };
        // Surplus that cannot be exported is free as well.
        let spilt_kw = net_kw + export_limit_kw(self.site, terms.surplus_price);
        let charge_kw = buy_kw.min(absorb_kw).min(spilt_kw);
        let wanted_kw = if charge_kw < 0.0 { charge_kw } else { serve_kw.max(export_kw).max(0.0) };
        // Charge that the targets will not need goes to keeping the month's peak lower still.
        let unpaid_kw = net_kw - self.targets.paid_for_kw(self.history.present_step());
        let wanted_kw = wanted_kw.max(unpaid_kw.min(store.toward_kw(level_kwh, guard_kwh)));
        let battery_kw = wanted_kw.max(self.shave_kw(net_kw - terms.cap_kw, level_kwh));
        // Even a charge that only makes up for self-discharge stays within the import limit.
        store.possible_kw(level_kwh, battery_kw).max((net_kw - self.site.import_limit_kw()).min(0.0))
    }

    /// The discharge that holds the cap, eased off where the charge would not last through a typical rest of
    /// the day: a target missed by a little costs less than an empty battery.
    fn shave_kw(&self, excess_kw: f64, level_kwh: f64) -> f64 {
        if excess_kw <= 0.0 {
            return excess_kw;
        }
        let later = &self.outlook.steps[self.slot() + 1..self.site.calendar.steps_per_day()];
        let lasts = |eased_kw: f64| {
            let later_kw = later.iter().map(|(guess, terms)| guess.typical_kw - terms.cap_kw);
            holds(self.store, level_kwh, [excess_kw].into_iter().chain(later_kw).map(|kw| kw - eased_kw))
        };
        excess_kw - lowest(0.0, excess_kw, lasts)
    }

    fn act_islanded(&mut self, net_kw: f64, solar_kw: f64, level_kwh: f64) -> (f64, u8) {
        let (store, slot, step) = (self.store, self.slot(), self.history.present_step());
        let fuel_price = self.island_terms().price;
        // Charge with no use before the next refill is worth what that costs: the grid's price, or nothing.
        let spare = store.cost_at(self.outlook.cheapest_grid_price().unwrap_or(0.0).max(0.0).min(fuel_price));
        // Load that is here now comes before load that is only feared.
        let most = 0.9 * store.worth_at(self.site.scenario.lost_load_per_kwh).max(0.0);
        let guard_kwh = self.outlook.guard_kwh(store, slot);
        let mut bands = vec![(guard_kwh, 2.0 * store.cost_at(fuel_price))];
        if let Some(mean_price) = self.mean_fuel_price() {
            // The last kWh is worth what stopping a generator saves, and the first only what easing one does.
            let (empty, full) = (store.worth_at(mean_price), store.worth_at(fuel_price));
            let useful_kwh = self.outlook.keep_kwh(store, slot, spare + 1e-6 * fuel_price);
            let band = |top: f64| (top * useful_kwh, (empty + (full - empty) * (top - 0.125)).max(spare));
            bands.extend([0.25, 0.5, 0.75, 1.0].map(band));
        }
        bands.push((store.usable_kwh, spare));
        let worth = Worth(bands.into_iter().map(|(top_kwh, worth)| (top_kwh, worth.min(most))).collect());
        let fleet = self.site.fleet.as_ref();
        let online = fleet.map_or(0..=0, |fleet| online_range(fleet, self.requirement.trip_cover_kw, net_kw));
        IslandStep { fleet, online, net_kw, level_kwh }
            .choose(store, &worth, |kw, online| self.operator.cost_per_hour(step, solar_kw, kw, online))
    }

    /// The fuel cost of a kWh over the outlook with no battery; `None` unless generators may be stopped.
    fn mean_fuel_price(&self) -> Option<f64> {
        let fleet = self.site.fleet.as_ref().filter(|fleet| fleet.online.min < fleet.online.max)?;
        let (mut fuel, mut kwh) = (0.0, 0.0);
        for (guess, _) in self.outlook.steps.iter().step_by(self.site.calendar.steps_per_hour()) {
            let units = (guess.typical_kw / fleet.rated_kw).ceil().min(fleet.online.max.into());
            let kw = guess.typical_kw.min(units * fleet.rated_kw).max(0.0);
            fuel += fleet.fuel_per_hour(units as u32, kw);
            kwh += kw;
        }
        (kwh > 0.0).then(|| fuel / kwh * fleet.fuel_price * self.weights.fuel)
    }
}
