//! What each group of generators does and costs in a year.

use super::findings::TextTable;
use super::format::{money, number, quantity};
use crate::input::scenario::Scenario;
use crate::input::scenario::generators::GeneratorGroup;
use crate::model::year::Year;
use crate::present::wording::t;

/// Its own name, or else its units: "2 × 250 kW".
pub fn group_name(group: &GeneratorGroup) -> String {
    match group.name.trim() {
        "" => format!("{} × {} kW", group.count, quantity(group.rated_kw)),
        name => name.into(),
    }
}

pub fn has_upkeep(group: &GeneratorGroup) -> bool {
    group.om_per_run_hour + group.om_per_kwh + group.start_cost > 0.0
}

/// A row for each group in each year, whose name follows a comma. `None` where the site's totals say it all.
pub fn fleet_table(scenario: &Scenario, years: &[(&str, &Year)]) -> Option<TextTable> {
    let groups = scenario.generator_groups();
    let runs_with_grid = scenario.grid.connected && groups.iter().any(|group| group.runs_with_grid);
    let mut rows = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        for (case, year) in years {
            let Some(own) = year.operation.generators.get(index) else { continue };
            let cells = [
                Some(format!("{}, {case}", group_name(group))),
                Some(number(own.run_hours, 0)),
                runs_with_grid.then(|| number(own.run_hours_with_grid, 0)),
                Some(number(own.starts.into(), 0)),
                Some(number(own.generated_kwh, 0)),
                Some(format!("{} {}", number(own.fuel_burned, 0), group.fuel_unit.symbol())),
                Some(money(&scenario.currency, own.fuel_cost)),
                Some(money(&scenario.currency, own.upkeep_cost)),
            ];
            rows.push(cells.into_iter().flatten().collect());
        }
    }
    let headings = [t("Generators"), t("Run hours")]
        .into_iter()
        .chain(runs_with_grid.then_some(t("Beside the grid")))
        .chain([t("Starts"), "kWh", t("Fuel"), t("Fuel cost"), t("Upkeep")]);
    let table = TextTable { title: String::new(), headings: headings.map(String::from).collect(), rows };
    (!table.rows.is_empty() && (groups.len() > 1 || runs_with_grid)).then_some(table)
}
