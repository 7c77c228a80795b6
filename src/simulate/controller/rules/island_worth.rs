//! What stored energy is worth while islanded, beside fuel and lost load.

use super::Controller;
use crate::base::compare::{clamp, higher, lower};
use crate::base::sorting::sort_by;
use crate::base::statistics::mean;
use crate::model::fleet::Lineup;
use crate::simulate::controller::island::Worth;
use crate::simulate::controller::outlook::Keep;

/// No charge is worth more than this share of lost load: load that is here comes before load that is feared.
const FEARED_LOAD_SHARE: f64 = 0.9;
/// The charge that guards against a heavy day is worth this many times its cost in fuel.
const GUARD_FUEL_MULTIPLE: f64 = 2.0;
/// The useful charge is priced in equal bands, each at its middle.
const BAND_TOPS: [f64; 4] = [0.25, 0.5, 0.75, 1.0];
/// The fall in worth is halved by a start that costs this share of that fall over the whole battery.
const HALVING_START_SHARE: f64 = 0.05;
/// The critical load is provided for no further ahead than this.
const MOST_COVERED_HOURS: f64 = 96.0;

impl Controller<'_> {
    /// `spinning_kwh` is the level at which the battery could hold all the spinning reserve.
    pub(super) fn add_island_bands(&self, worth: &mut Worth, spinning_kwh: f64, is_fuel_short: bool) {
        let store = &self.store;
        let mut spare = self.outlook.spare_worth;
        if is_fuel_short {
            // Charge stretches the fuel furthest by standing in for a generator, and not by easing one.
            spare = spare.max(store.storage.worth_at(self.least_fuel_price));
        }
        let Keep { guard_kwh, useful_kwh, .. } = self.outlook.keep[self.slot()];
        let feared = |price: f64| FEARED_LOAD_SHARE * higher(store.storage.worth_at(price), 0.0);
        let mut most = feared(self.site.scenario.lost_load_per_kwh);
        if self.other_load.load_share > 0.0 {
            worth.add_band(self.critical_kwh(), most);
            most = feared(self.other_load.price_per_kwh);
        }
        let guard = GUARD_FUEL_MULTIPLE * store.storage.cost_at(self.island.price);
        worth.add_band(higher(guard_kwh, spinning_kwh), lower(guard, most));
        if let Some((empty, full)) = self.useful_worths {
            for top in BAND_TOPS {
                let middle = empty + (full - empty) * (top - 0.5 * BAND_TOPS[0]);
                worth.add_band(top * useful_kwh, clamp(middle, spare, most));
            }
        }
        worth.add_band(store.usable_kwh, lower(spare, most));
    }

    /// The last useful kWh is worth what stopping a generator saves, and the first only what easing one does. `None`
    /// unless generators may be stopped.
    pub(super) fn useful_worths(&self) -> Option<(f64, f64)> {
        let worth_at = |price: f64| self.store.storage.worth_at(price);
        Some(self.narrowed_by_starts(worth_at(self.mean_fuel_price()?), worth_at(self.island.price)))
    }

    /// A worth that falls as the battery fills keeps it near one level, by starting and stopping generators. The
    /// dearer their starts, the more it is levelled, so that a cycle uses more of the battery.
    fn narrowed_by_starts(&self, empty: f64, full: f64) -> (f64, f64) {
        let groups = self.site.fleet.iter().flat_map(|fleet| &fleet.groups);
        let stoppable = groups.filter(|group| group.online.min < group.online.max);
        let start_cost = stoppable.map(|group| group.start_cost).reduce(f64::min).unwrap_or(0.0);
        if start_cost == 0.0 || empty <= full {
            return (empty, full);
        }
        let fall = HALVING_START_SHARE * (empty - full) * self.store.usable_kwh;
        let (kept, middle) = (fall / (fall + start_cost), self.least_fuel_price.max(full).min(empty));
        (middle + kept * (empty - middle), middle + kept * (full - middle))
    }

    /// The hours that the outage has left after this step, where it has kept to a weekly pattern.
    pub(super) fn planned_hours(&self) -> Option<f64> {
        let steps = self.guesses[self.slot()..].iter().position(|guess| !guess.islanded)?.checked_sub(1)?;
        Some(steps as f64 * self.store.step_hours)
    }

    /// The hours after this step for which the critical load is provided before any other is served. If an outage
    /// is as likely to end in any hour, a kWh kept for the last of them is worth just what the other load pays.
    pub(super) fn covered_hours(&self) -> f64 {
        let unplanned = || {
            let ratio = self.site.scenario.lost_load_per_kwh / self.other_load.price_per_kwh;
            let multiple = if self.other_load.load_share > 0.0 { libm::log(ratio).max(0.0) } else { 1.0 };
            multiple * self.outage.expected_hours()
        };
        self.planned_hours().unwrap_or_else(unplanned).min(MOST_COVERED_HOURS)
    }

    /// The level that carries what the generators cannot of the critical load, through those hours.
    fn critical_kwh(&self) -> f64 {
        let has_fuel = self.outage.last_fuel_per_hour().is_none();
        let capacity_kw = if has_fuel { self.island.cap_kw } else { 0.0 };
        if self.critical_kw.iter().all(|&kw| kw <= capacity_kw) {
            return 0.0;
        }
        let steps = (self.covered_hours() / self.store.step_hours).round() as usize;
        let (mut spent_kwh, mut most_kwh) = (0.0, 0.0_f64);
        for kw in self.critical_kw.iter().cycle().skip(self.slot() + 1).take(steps) {
            spent_kwh -= self.store.gain_within_power_kwh(kw - capacity_kw);
            most_kwh = most_kwh.max(spent_kwh);
        }
        (self.store.held_kwh + most_kwh).min(self.store.usable_kwh)
    }

    /// What the thriftiest lineup takes from the tank to carry the critical load's mean.
    pub(super) fn critical_fuel_per_hour(&self) -> f64 {
        let Some(fleet) = &self.site.fleet else { return 0.0 };
        let kw = mean(&self.critical_kw.iter().map(|kw| kw.max(0.0)).collect::<Vec<_>>());
        let most = fleet.most_islanded();
        let enough = Lineup::between(fleet.fewest_islanded(), most)
            .filter(|&lineup| lineup == most || fleet.capacity_kw(lineup) >= kw);
        enough
            .map(|lineup| self.operator.generators(lineup).tank_fuel_per_hour(kw))
            .fold(f64::INFINITY, f64::min)
    }

    /// The fuel cost of a kWh over the outlook with no battery; `None` unless generators may be stopped.
    fn mean_fuel_price(&self) -> Option<f64> {
        let fleet =
            self.site.fleet.as_ref().filter(|fleet| fleet.fewest_islanded() != fleet.most_islanded())?;
        let rated = |&lineup: &Lineup| (fleet.capacity_kw(lineup), self.operator.generators(lineup));
        let mut rising: Vec<_> = self.islanded_lineups.iter().map(rated).collect();
        sort_by(&mut rising, |a, b| a.0.total_cmp(&b.0));
        let (mut cost, mut kwh) = (0.0, 0.0);
        for guess in self.guesses.iter().step_by(self.site.calendar.steps_per_hour()) {
            let enough = rising.iter().find(|(capacity_kw, _)| *capacity_kw >= guess.typical_kw);
            let (capacity_kw, generators) = enough.or(rising.last())?;
            let kw = clamp(guess.typical_kw, 0.0, *capacity_kw);
            cost += generators.cost_per_hour(kw);
            kwh += kw;
        }
        (kwh > 0.0).then(|| cost / kwh)
    }
}
