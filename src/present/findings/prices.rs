//! The price study.

use super::messages::{BaselineNote, FindingNote, PriceFinding};
use super::{Finding, TextTable, titles};
use crate::input::scenario::Scenario;
use crate::input::scenario::study::Study;
use crate::optimise::answer::Status;
use crate::present::format::{money, quantity};
use crate::present::names::price_set_name;
use crate::present::price_table::{group_name, lines, monthly_totals};
use crate::present::wording::{month_title, t};
use crate::study::Entry;
use crate::study::paper::Columns;
use crate::study::prices::{PriceCase, groups};

fn column_headings() -> [&'static str; 8] {
    ["kW", "kWh", t("Energy"), t("Demand"), t("Fuel"), t("Total a year"), t("Cost to buy"), t("NPV")]
}

fn cells(currency: &str, row: Columns) -> Vec<String> {
    let [power_kw, energy_kwh, sums @ ..] = row.to_array();
    [power_kw, energy_kwh].map(quantity).into_iter().chain(sums.map(|sum| money(currency, sum))).collect()
}

pub fn price_study(scenario: &Scenario, entries: &[Entry<PriceCase>]) -> Finding {
    let currency = &scenario.currency;
    let mut finding =
        Finding::saying(t(titles::PRICES), PriceFinding::About { years: scenario.finance.years });
    for group in groups(entries) {
        let (name, lines) = (group_name(&group[0].piece), lines(group));
        let sheds = lines.iter().any(|line| line.lost_load_cost >= 0.5);
        let has_upkeep = lines.iter().any(|line| line.generator_upkeep_cost >= 0.5);
        let adds_solar = lines.iter().any(|line| line.added_solar_kw > 0.0);
        let adds_wind = lines.iter().any(|line| line.added_wind_kw > 0.0);
        let mut headings = vec![t("Prices").into(), format!("{currency}/kW"), format!("{currency}/kWh")];
        headings.extend(column_headings().map(String::from));
        // Upkeep and lost load go before the total, and added solar and wind after the battery's size.
        let widen = |row: &mut Vec<String>,
                     first: usize,
                     [upkeep, lost]: [String; 2],
                     solar: String,
                     wind: String| {
            row.splice(
                first + 5..first + 5,
                has_upkeep.then_some(upkeep).into_iter().chain(sheds.then_some(lost)),
            );
            row.splice(
                first + 2..first + 2,
                adds_solar.then_some(solar).into_iter().chain(adds_wind.then_some(wind)),
            );
        };
        widen(
            &mut headings,
            3,
            [t("Generator upkeep"), t("Lost load")].map(String::from),
            t("More solar, kW").into(),
            t("More wind, kW").into(),
        );
        let mut table = TextTable::new(&name, &headings);
        for line in &lines {
            let prices = line.prices.map(|set| [set.cost_per_kw, set.cost_per_kwh].map(quantity));
            let mut row = Vec::from(prices.unwrap_or_default());
            if let Some(ours) = line.ours {
                row.extend(cells(currency, ours));
                widen(
                    &mut row,
                    2,
                    [line.generator_upkeep_cost, line.lost_load_cost].map(|cost| money(currency, cost)),
                    quantity(line.added_solar_kw),
                    quantity(line.added_wind_kw),
                );
            }
            table.push(line.name(), Some(row), group.iter().all(|entry| !entry.is_waiting()));
            match (line.refused.cloned(), line.name()) {
                (Some(cause), row) if name.is_empty() => finding.note(FindingNote::RowRefused { row, cause }),
                (Some(cause), row) => {
                    finding.note(PriceFinding::RowOfGroupRefused { row, group: name.clone(), cause })
                }
                (None, _) => {}
            }
        }
        finding.tables.push(table);
    }
    let is_unproven =
        |entry: &Entry<PriceCase>| entry.result.as_ref().is_some_and(|row| row.status != Status::Optimal);
    finding.note(PriceFinding::EnergyIncludesFees);
    let has_counts = entries.iter().any(|entry| entry.piece.generators_online.is_some());
    // Even a lone count may not be the one that runs today.
    finding.note_if(has_counts, PriceFinding::Baseline);
    finding.note_if(!has_counts, BaselineNote::Today);
    finding.note_if(!has_counts && !scenario.study.generator_counts.is_empty(), PriceFinding::CountsSetAside);
    finding.note_quote_set_aside(scenario);
    finding.note_if(scenario.battery.replacements().next().is_some(), PriceFinding::SameReplacement);
    finding.note_if(entries.iter().any(is_unproven), PriceFinding::SomeUnproven);
    finding.note_if(
        currency != "$" && scenario.study.price_sets == Study::default().price_sets,
        PriceFinding::InDollars,
    );
    finding
}

/// `None` unless this is the San Carlos example.
pub fn beside_paper(scenario: &Scenario, entries: &[Entry<PriceCase>]) -> Option<Finding> {
    let mut finding = Finding::saying(t(titles::PAPER), PriceFinding::Reconstruction);
    for group in groups(entries) {
        let mut table =
            TextTable::new(&group_name(&group[0].piece), &[&[t("Prices")], &column_headings()[..]].concat());
        for line in lines(group) {
            let Some((ours, paper)) = line.ours.zip(line.paper) else { continue };
            table.push(line.name(), Some(cells(&scenario.currency, ours)), false);
            table.push(format!("  {}", t("in the paper")), Some(cells("$", paper)), false);
        }
        finding.tables.extend((!table.rows.is_empty()).then_some(table));
    }
    finding.note(PriceFinding::Baseline);
    finding.note(PriceFinding::Citation);
    (!finding.tables.is_empty()).then_some(finding)
}

/// Total costs by month and number of generators, at the price set with this index (the paper's figure 2).
pub fn monthly_costs(scenario: &Scenario, entries: &[Entry<PriceCase>], price_set: usize) -> Finding {
    let (mut headings, mut columns) = (vec![String::from(t("Month"))], Vec::new());
    for (name, costs) in groups(entries).filter_map(|group| group.get(price_set)).flat_map(monthly_totals) {
        headings.push(name);
        columns.push(costs);
    }
    let mut table = TextTable::new("", &headings);
    for month in 0..12 {
        let cells = columns.iter().map(|costs| money(&scenario.currency, costs[month])).collect();
        table.push(month_title(month), Some(cells), false);
    }
    let prices = scenario.study.price_sets.get(price_set).map_or("", price_set_name);
    let summary = PriceFinding::MonthlyCosts { prices: prices.into() };
    Finding { tables: vec![table], ..Finding::saying(t("Monthly costs"), summary) }
}
