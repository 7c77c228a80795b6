//! The controller's rules and monthly targets, for a buyer to hand to a vendor.

use super::{Finding, TextTable, titles};
use crate::base::calendar::MONTH_NAMES;
use crate::base::format::quantity;
use crate::input::scenario::Scenario;
use crate::simulate::controller::{LIKE_DAYS, MEMORY_DAYS, REPLAYED_DAYS, SEARCHED_DAYS, TARGET_MINUTES};
use crate::study::recommend::Recommendation;

/// Its notes are the rules, in order. `None` where no battery is bought.
pub fn for_the_vendor(scenario: &Scenario, advice: &Recommendation) -> Option<Finding> {
    if !advice.size().has_battery() {
        return None;
    }
    let summary = "The saving depends on how the battery is run. Ask the vendor for a controller that does at least \
                   as well as these rules, which need only the site's meters and the tariff.";
    let mut finding = Finding::saying(titles::VENDOR, summary);
    finding.notes = rules(scenario, advice);
    if !advice.monthly_targets.is_empty() {
        finding.tables.push(targets(advice));
    }
    Some(finding)
}

/// Those that play a part at this site.
pub fn rules(scenario: &Scenario, advice: &Recommendation) -> Vec<String> {
    let has_demand_charge = !advice.monthly_targets.is_empty();
    let is_ever_islanded = !scenario.grid.connected || !scenario.islanding.is_empty();
    let online = scenario.generators.as_ref().map(|generators| generators.online_when_islanded);
    let minutes = scenario.step_minutes.max(TARGET_MINUTES);
    let rules = [
        (
            has_demand_charge,
            format!(
                "Never shave below the month's highest import so far, nor below a peak that the last {REPLAYED_DAYS} \
                 days show the rest of the month will almost surely need."
            ),
        ),
        (
            has_demand_charge,
            format!(
                "Above that, every {minutes} minutes, take the {LIKE_DAYS} days of the last {SEARCHED_DAYS} that \
                 went most like today. For each, find the cheapest import caps that the charge in hand could hold \
                 through the hours ahead, all demand charges together. Hold the middle one."
            ),
        ),
        (has_demand_charge, "Recharge under the cap, and rest full unless a rule below says otherwise.".into()),
        (
            scenario.grid.connected,
            format!(
                "Plan two days ahead from the last {MEMORY_DAYS}. Buy cheap and spend dear only where that pays for \
                 the losses, and only with charge that a heavy day would not need."
            ),
        ),
        (
            scenario.solar.is_some(),
            "Store surplus solar unless exporting it pays more, and make room for it as late as possible.".into(),
        ),
        (
            is_ever_islanded && online.is_some_and(|online| online.min < online.max),
            "While islanded, run the number of generators that costs least. Charge from them while the battery is \
             low, and stop them while it can carry the load."
                .into(),
        ),
        (
            is_ever_islanded,
            format!(
                "While islanded, serve load that would be shed, then spare fuel. Keep as much charge as the worst \
                 outage of the last {MEMORY_DAYS} days needed."
            ),
        ),
        (true, "Never spend the minimum charge or any reserve.".into()),
    ];
    rules.into_iter().filter(|(applies, _)| *applies).map(|(_, rule)| rule).collect()
}

fn targets(advice: &Recommendation) -> TextTable {
    let title = "Monthly targets: the highest import that these rules held, on this year's load";
    let mut table = TextTable::new(title, &["Month", "Without the battery, kW", "Target, kW", "Cut, kW"]);
    let all = &advice.monthly_targets;
    let has_several = all.iter().any(|target| target.charge != all[0].charge);
    for target in all {
        let month = MONTH_NAMES[target.month as usize - 1];
        let label = if has_several { format!("{month}, {}", target.charge) } else { month.into() };
        let kw = [target.without_battery_kw, target.target_kw, target.without_battery_kw - target.target_kw];
        table.push(label, Some(kw.map(|kw| quantity((10.0 * kw).round() / 10.0)).into()), false);
    }
    table
}
