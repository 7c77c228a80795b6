//! The controller's rules and monthly targets, for a buyer to hand to a vendor.

use super::advice_messages::VendorNote;
use super::{Finding, TextTable, titles};
use crate::input::scenario::Scenario;
use crate::model::size::Size;
use crate::present::format::quantity;
use crate::present::wording::{month_title, t, words};
use crate::simulate::controller::{
    LIKE_DAYS, MEMORY_DAYS, PLAN_DAYS, REPLAYED_DAYS, SEARCHED_DAYS, SEASON_DAYS, TARGET_MINUTES,
    WEIGHED_HOURS,
};
use crate::study::recommend::Recommendation;

/// Its notes are the rules, in order. `None` where no battery is bought.
pub fn for_the_vendor(scenario: &Scenario, advice: &Recommendation) -> Option<Finding> {
    if !advice.size().has_battery() {
        return None;
    }
    let mut finding = Finding::saying(t(titles::VENDOR), VendorNote::Lead);
    finding.notes = rules(scenario, advice);
    if !advice.monthly_targets.is_empty() {
        finding.tables.push(targets(advice));
    }
    Some(finding)
}

/// Those that play a part at this site.
pub fn rules(scenario: &Scenario, advice: &Recommendation) -> Vec<String> {
    let has_demand_charge = !advice.monthly_targets.is_empty();
    let is_ever_islanded = scenario.is_ever_islanded();
    let may_stop = scenario.generator_groups().iter().any(|group| group.online().min < group.online().max);
    let (groups, backup) = (scenario.generator_groups(), &scenario.backup);
    let beside_grid = || groups.iter().filter(|group| group.runs_with_grid && scenario.grid.connected);
    let is_beside_grid = beside_grid().next().is_some();
    let weighs_starts = (is_beside_grid || (is_ever_islanded && may_stop))
        && groups.iter().any(|group| group.start_cost > 0.0 || group.minimum_run_hours > 0.0);
    let runs_islanded = is_ever_islanded && !groups.is_empty();
    let minutes = scenario.step_minutes.max(TARGET_MINUTES);
    let tariff = scenario.tariff.as_ref();
    let window = tariff.and_then(|tariff| tariff.demand_window_minutes).unwrap_or(0);
    let has_dates = tariff.is_some_and(|tariff| tariff.has_dated_charges());
    let rules = [
        (has_demand_charge, VendorNote::Floor { days: REPLAYED_DAYS }),
        (has_demand_charge, VendorNote::Target { minutes, like_days: LIKE_DAYS, days: SEARCHED_DAYS }),
        (has_demand_charge, VendorNote::Rest),
        (has_demand_charge && window > scenario.step_minutes, VendorNote::Window { minutes: window }),
        (has_demand_charge && has_dates, VendorNote::Dates),
        (scenario.battery.renewables_only, VendorNote::RenewablesOnly),
        (Size::existing(&scenario.battery).has_battery(), VendorNote::Existing),
        (scenario.grid.connected, VendorNote::Prices { days: MEMORY_DAYS }),
        (scenario.solar.is_some() && scenario.wind.is_none(), VendorNote::Solar),
        (scenario.wind.is_some(), VendorNote::SolarAndWind),
        (is_ever_islanded && may_stop, VendorNote::Generators),
        (is_ever_islanded, VendorNote::Islanded { days: MEMORY_DAYS }),
        (weighs_starts, VendorNote::Starts { hours: WEIGHED_HOURS }),
        (is_beside_grid, VendorNote::BesideGrid { days: MEMORY_DAYS, every: PLAN_DAYS }),
        (beside_grid().any(|group| group.max_hours_with_grid.is_some()), VendorNote::YearlyHours),
        (advice.evidence.has_weak_connection, VendorNote::Connection),
        (is_ever_islanded && backup.other_load_per_kwh.is_some(), VendorNote::CriticalFirst),
        (runs_islanded && scenario.grid.connected && backup.fuel_tank.is_some(), VendorNote::Tank),
        (runs_islanded && backup.spinning_reserve.is_some(), VendorNote::Spinning),
        (
            backup.battery_alone_hours > 0.0 || backup.survival_hours > 0,
            VendorNote::HourlyReserve { days: SEASON_DAYS },
        ),
        (true, VendorNote::Reserve),
    ];
    rules.into_iter().filter(|(applies, _)| *applies).map(|(_, rule)| words(rule)).collect()
}

fn targets(advice: &Recommendation) -> TextTable {
    let title = t("Monthly targets: the highest import that these rules held, on this year's load");
    let mut table =
        TextTable::new(title, &[t("Month"), t("Without the battery, kW"), t("Target, kW"), t("Cut, kW")]);
    let all = &advice.monthly_targets;
    let has_several = all.iter().any(|target| target.charge != all[0].charge);
    for target in all {
        let month = month_title(target.month as usize - 1);
        let label = if has_several { format!("{month}, {}", target.charge) } else { month };
        let kw = [target.without_battery_kw, target.target_kw, target.without_battery_kw - target.target_kw];
        table.push(label, Some(kw.map(|kw| quantity((10.0 * kw).round() / 10.0)).into()), false);
    }
    table
}
