//! Spinning reserve: while islanded, the generators online and the battery together must be able to carry the
//! load less renewables, and the reserve on top. docs/generators.md shows why that leaves the reserve spare.

use crate::input::scenario::backup::SpinningReserve;
use crate::input::scenario::battery::Reset;
use crate::model::fleet::{Fleet, Lineup};
use crate::model::renewables::Renewable;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;

/// The rule at one size.
#[derive(Clone, Copy)]
pub struct Spinning<'a> {
    site: &'a Site,
    fleet: &'a Fleet,
    shares: SpinningReserve,
    size: Size,
    /// The power that the battery can keep up until another generator has started.
    battery_kw: f64,
}

impl<'a> Spinning<'a> {
    /// `None` where no reserve is asked for, or no generator could hold it.
    pub fn new(site: &'a Site, bought: Size) -> Option<Self> {
        let (backup, size) = (&site.scenario.backup, site.installed(bought));
        let shares = backup.spinning_reserve.filter(|&shares| shares != SpinningReserve::default())?;
        let fleet = site.fleet.as_ref().filter(|fleet| fleet.most_islanded().total() > 0)?;
        let held_kwh = size.energy_kwh * deliverable_share(site);
        let battery_kw =
            if held_kwh > 0.0 { size.power_kw.min(held_kwh / backup.start_up_hours()) } else { 0.0 };
        site.islanded.contains(&true).then_some(Self { site, fleet, shares, size, battery_kw })
    }

    /// What the battery is counted on for.
    pub fn battery_kw(&self) -> f64 {
        self.battery_kw
    }

    /// The reserve in `step`. It depends on nothing but that step's load and weather.
    pub fn reserve_kw(&self, step: usize) -> f64 {
        let (capacity_kw, per_kw) =
            (self.size.renewables_kw(self.site.renewables_kw), self.site.output_per_kw_in(step));
        let of_source = |source| {
            let share = match source {
                Renewable::Solar => self.shares.solar_share,
                Renewable::Wind => self.shares.wind_share,
            };
            share * capacity_kw[source] * per_kw[source]
        };
        self.shares.load_share * self.site.load_kw.values[step]
            + Renewable::ALL.map(of_source).iter().sum::<f64>()
    }

    /// What the generators online must be able to give in `step`, if it is islanded.
    pub fn least_capacity_kw(&self, step: usize) -> f64 {
        self.needed_kw(step) - self.battery_kw
    }

    /// The charge above `minimum_charge` that the battery holds through `step` for its part of the reserve. It is the
    /// least for any size from this one up to the `largest`.
    pub fn least_held_kwh(&self, largest: &Self, step: usize) -> f64 {
        let always_running_kw = self.fleet.capacity_kw(self.fleet.fewest_islanded());
        if !self.site.islanded[step] || always_running_kw >= largest.needed_kw(step) {
            return 0.0;
        }
        let kwh = self.reserve_kw(step).min(self.battery_kw) * self.site.scenario.backup.start_up_hours();
        self.site.storage().spent_on_kwh(kwh)
    }

    /// The islanded steps in which even the most generators allowed leave the reserve short.
    pub fn steps_short(&self) -> usize {
        let most_kw = self.fleet.capacity_kw(self.fleet.most_islanded());
        let is_short = |&step: &usize| self.site.islanded[step] && self.least_capacity_kw(step) > most_kw;
        (0..self.site.calendar.steps()).filter(is_short).count()
    }

    /// For each islanded step in which the reserve alone rules out a smaller lineup, what the battery would have
    /// to give for that one to do.
    pub fn gaps_kw(&self) -> Vec<f64> {
        self.widest_gaps_kw(&|step| self.reserve_kw(step))
    }

    /// The least new battery that allows every lineup that this one does, with its power multiplied by `margin`.
    pub fn purchase_counted_on(&self, margin: f64) -> Size {
        let power_kw = margin * self.widest_gaps_kw(&|_| self.battery_kw).into_iter().fold(0.0, f64::max);
        let energy_kwh = self.capacity_for_kwh(power_kw).unwrap_or(0.0);
        Size { power_kw, energy_kwh, ..Size::default() }.beyond_existing(&self.site.scenario.battery)
    }

    /// For each islanded step, the most that any lineup falls short by, up to `most_kw`, if any does.
    fn widest_gaps_kw(&self, most_kw: &dyn Fn(usize) -> f64) -> Vec<f64> {
        let lineups = Lineup::between(self.fleet.fewest_islanded(), self.fleet.most_islanded());
        let capacities_kw: Vec<f64> = lineups.map(|lineup| self.fleet.capacity_kw(lineup)).collect();
        let gap_kw = |step: usize| {
            let (needed_kw, most_kw) = (self.needed_kw(step), most_kw(step));
            let gaps_kw = capacities_kw.iter().map(|kw| needed_kw - kw);
            gaps_kw.filter(|&kw| kw > 0.0 && kw <= most_kw).reduce(f64::max)
        };
        (0..self.site.calendar.steps()).filter(|&step| self.site.islanded[step]).filter_map(gap_kw).collect()
    }

    /// The least capacity with which a battery is counted on for `power_kw`; `None` if it never is.
    pub fn capacity_for_kwh(&self, power_kw: f64) -> Option<f64> {
        let share = deliverable_share(self.site);
        (share > 0.0).then(|| power_kw * self.site.scenario.backup.start_up_hours() / share)
    }

    fn needed_kw(&self, step: usize) -> f64 {
        self.site.net_load_kw(step, self.size) + self.reserve_kw(step)
    }
}

/// The share of its capacity that the battery is counted on to deliver. It is no more than it holds at a reset,
/// so that it can always hold that much.
fn deliverable_share(site: &Site) -> f64 {
    let battery = &site.scenario.battery;
    let held_share = if battery.reset == Reset::Cyclic { 1.0 } else { battery.start_charge };
    site.storage().deliverable_kwh(held_share * (1.0 - ChargeFloor::in_emergency(battery).kwh(1.0)))
}
