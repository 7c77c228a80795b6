//! The battery that gives a chance of lasting some hours, through an outage that is as likely to start at any step.
//!
//! Power and reserve can stand in for each other. A few powers each get their least reserve, on a spread of starts,
//! and the cheapest pair is then settled on all of them.

mod search;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::rc::Rc;

use super::outage::Setting;
use crate::base::sorting::sort_by;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;
use search::{Pair, Search, Target};

/// Enough for the powers of the NPV map.
const MOST_PLANS_KEPT: usize = 20;

/// What reaches the chance.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub power_kw: f64,
    /// The battery can hold this much above `minimum_charge`, and no step needs more.
    pub reserve_kwh: f64,
    /// `None` where there were too many starts to try them all, so that every step holds `reserve_kwh`.
    pub reserve_by_step_kwh: Option<Rc<[f64]>>,
    pub starts_tried: usize,
}

/// What is known of the last site asked about. A study or a slider solves the same outages many times.
struct Known {
    search: Search,
    pairs: Option<Vec<Pair>>,
    plans: Vec<(f64, Option<Plan>)>,
}

thread_local!(static KNOWN: RefCell<Option<Known>> = const { RefCell::new(None) });

/// The cheapest plan within the battery's limits or, if there is none, outside them. `None` where no battery will do.
/// Only today's solar and wind count.
pub fn plan(site: &Site) -> Option<Plan> {
    let backup = &site.scenario.backup;
    let target = Target { hours: backup.survival_hours, chance: backup.survival_chance };
    let setting = Setting::new(site, Size::default(), true);
    let mut known = KNOWN
        .take()
        .filter(|known| known.search.is_for(&setting, target))
        .unwrap_or_else(|| Known { search: Search::new(setting, target), pairs: None, plans: Vec::new() });
    let plan = known.cheapest(site);
    KNOWN.set(Some(known));
    plan
}

impl Known {
    fn cheapest(&mut self, site: &Site) -> Option<Plan> {
        let battery = &site.scenario.battery;
        let capacity_kwh = |reserve_kwh| ChargeFloor::new(battery, reserve_kwh).least_capacity_kwh();
        let cost = |pair: &Pair| {
            let size = Size {
                power_kw: pair.power_kw,
                energy_kwh: capacity_kwh(pair.reserve_kwh),
                ..Size::default()
            };
            size.cost_at(site.unit_prices())
        };
        let mut pairs = self.pairs.get_or_insert_with(|| self.search.pairs()).clone();
        sort_by(&mut pairs, |a, b| cost(a).total_cmp(&cost(b)));

        let most_kw = battery.power_kw.or(battery.max_power_kw).unwrap_or(f64::INFINITY);
        let most_kwh = battery.energy_kwh.or(battery.max_energy_kwh).unwrap_or(f64::INFINITY);
        let fits =
            |power_kw: f64, reserve_kwh: f64| power_kw <= most_kw && capacity_kwh(reserve_kwh) <= most_kwh;
        // The most power that is allowed needs the least reserve.
        let strongest = pairs.iter().max_by(|a, b| a.power_kw.total_cmp(&b.power_kw))?;
        let strongest = Pair { power_kw: strongest.power_kw.min(most_kw), ..*strongest };
        let allowed = pairs.iter().filter(|pair| fits(pair.power_kw, pair.reserve_kwh)).chain([&strongest]);
        let within =
            allowed.filter_map(|&pair| self.settled(pair)).find(|plan| fits(plan.power_kw, plan.reserve_kwh));
        within.or_else(|| pairs.iter().find_map(|&pair| self.settled(pair)))
    }

    fn settled(&mut self, pair: Pair) -> Option<Plan> {
        if let Some((_, plan)) = self.plans.iter().find(|(power_kw, _)| *power_kw == pair.power_kw) {
            return plan.clone();
        }
        let plan = self.search.settle(pair).map(|(pair, by_step)| Plan {
            power_kw: pair.power_kw,
            reserve_kwh: pair.reserve_kwh,
            reserve_by_step_kwh: by_step.map(Rc::from),
            starts_tried: self.search.starts.count(),
        });
        if self.plans.len() == MOST_PLANS_KEPT {
            self.plans.remove(0);
        }
        self.plans.push((pair.power_kw, plan.clone()));
        plan
    }
}
