//! A battery run by rules that see only the past, the present step and the tariff.
//!
//! The optimiser knows the whole year, so its saving is a best case. This gives one that can be had.

mod caps;
mod charges;
mod commitment;
mod history;
mod island;
mod like_days;
mod meter;
mod outage;
mod outlook;
mod peaker;
mod recent_outages;
mod reserve;
mod rules;
mod store;
mod supply;
mod targets;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::model::backup::Requirement;
use crate::model::balance::Operator;
use crate::model::finance::{self, Savings};
use crate::model::renewables::Renewable;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::year::{Costs, Operation, Year};
use crate::optimise::answer::Answer;
pub use commitment::WEIGHED_HOURS;
pub use history::MEMORY_DAYS;
use history::Reading;
pub use like_days::{LIKE_DAYS, SEARCHED_DAYS};
pub use peaker::PLAN_DAYS;
use reserve::Reserve;
pub use reserve::SEASON_DAYS;
use rules::Controller;
use store::Store;
pub use targets::{REPLAYED_DAYS, TARGET_MINUTES};

/// An answer's battery under the controller. Like the answer's, its figures include any added solar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Controlled {
    pub npv: f64,
    pub yearly_saving: f64,
    pub savings: Savings,
    /// The same three with perfect foresight.
    pub best_npv: f64,
    pub best_yearly_saving: f64,
    pub best_savings: Savings,
    pub costs: Costs,
    pub operation: Operation,
    /// Whether the year without a battery is run by the controller too, rather than being the answer's.
    pub has_own_baseline: bool,
}

/// `None` where the answer buys no battery.
pub fn appraise(site: &Site, answer: &Answer) -> Option<Controlled> {
    let size = Some(answer.size()).filter(|size| size.has_battery())?;
    let run = |site: &Site, size| Year::new(site, &schedule(site, size, &answer.requirement));
    // Where foresight helps even with nothing bought, neither year may have it.
    let has_own_baseline = site.gains_by_foresight_today();
    let (mut years, mut saved) = (Vec::new(), Vec::new());
    for (site, (before, _)) in site.studied_years().iter().zip(answer.studied_years()) {
        let (year, today) = (run(site, size), has_own_baseline.then(|| run(site, Size::default())));
        saved.push(year.saved_from(today.as_ref().unwrap_or(before)));
        years.push(year);
    }
    let (appraisal, year) = (finance::appraise(&site.scenario, size, &saved), years.swap_remove(0));
    Some(Controlled {
        npv: appraisal.npv,
        yearly_saving: appraisal.yearly_saving,
        savings: appraisal.savings,
        best_npv: answer.npv,
        best_yearly_saving: answer.finance.yearly_saving,
        best_savings: answer.finance.savings,
        costs: year.costs,
        operation: year.operation,
        has_own_baseline,
    })
}

/// The battery starts at its floor, so every kWh that it delivers was first paid for. With no battery, the same rules
/// run the generators, and nothing is required.
pub fn schedule(site: &Site, size: Size, requirement: &Requirement) -> Schedule {
    let operator = Operator::at_todays_prices(site);
    if !size.has_battery() && !site.gains_by_foresight_today() {
        return Schedule::new(site, size, operator.without_battery(size).map(|flows| (flows, 0.0)));
    }
    let requirement = &requirement.with(&site.scenario.battery, size);
    let reserve = Reserve::new(site.calendar, requirement);
    let store = Store::new(site, size, reserve.least_kwh);
    let mut controller = Controller::new(site, size, &operator, store, requirement, &reserve);
    let mut stored_kwh = store.floor_kwh + reserve.level_kwh(0).min(store.usable_kwh);
    let wind_capacity_kw = size.renewables_kw(site.renewables_kw)[Renewable::Wind];
    let steps = (0..site.calendar.steps()).map(|step| {
        let reading = Reading {
            load_kw: site.load_kw.values[step],
            renewable_kw: site.renewable_kw(step, size),
            wind_kw: wind_capacity_kw * site.output_per_kw[Renewable::Wind].values[step],
            islanded: site.islanded[step],
        };
        let flows = controller.act(reading, store.level_kwh(stored_kwh));
        let next_kwh = store.floor_kwh + store.level_kwh(stored_kwh) + store.gain_kwh(flows.battery_kw);
        (flows, std::mem::replace(&mut stored_kwh, next_kwh))
    });
    Schedule::new(site, size, steps)
}

/// Whether the load ever passes what the connection and today's renewables can give. The controller is told this
/// when it is set up, but not when or by how much.
pub fn has_weak_connection(site: &Site) -> bool {
    const ROUNDING_SHARE: f64 = 1e-9;
    let is_over = |step: usize| {
        let over_kw = site.over_limit_kw(step, site.renewable_kw(step, Size::default()));
        !site.islanded[step] && over_kw > ROUNDING_SHARE * site.load_kw.values[step]
    };
    site.import_limit_kw().is_finite() && (0..site.calendar.steps()).any(is_over)
}
