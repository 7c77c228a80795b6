//! The price study's results as the lines of a table, and as CSV.

use super::names::price_set_name;
use super::wording::language::in_english;
use crate::base::message::Message;
use crate::base::safe_csv::{Cell, CsvWriter};
use crate::input::scenario::generators::Online;
use crate::input::scenario::study::PriceSet;
use crate::model::year::Costs;
use crate::present::wording::{plural, t, tr};
use crate::study::Entry;
use crate::study::paper::{Columns, published};
use crate::study::prices::{PriceCase, groups};

/// Such as `2 generators`; empty where no generator ever runs.
pub fn group_name(case: &PriceCase) -> String {
    match case.generators_online {
        None => String::new(),
        Some(Online { min, max }) if min == max => plural!("{count} generator", "{count} generators", max),
        Some(Online { min, max }) => {
            plural!("{min} to {count} generator", "{min} to {count} generators", max, min)
        }
    }
}

/// The named monthly totals without and then with the battery; none until there is a result.
pub fn monthly_totals(entry: &Entry<PriceCase>) -> Vec<(String, Vec<f64>)> {
    let Some(row) = &entry.result else { return Vec::new() };
    let names = match group_name(&entry.piece) {
        group if group.is_empty() => [t("No battery").into(), t("With the battery").into()],
        group => [tr!("{group}, no battery", group), tr!("{group}, battery", group)],
    };
    names
        .into_iter()
        .zip([row.monthly_cost_without_battery.clone(), row.monthly_cost_with_battery.clone()])
        .collect()
}

/// A line of a group's table.
pub struct Line<'a> {
    /// `None` for the line with no battery.
    pub prices: Option<&'a PriceSet>,
    /// `None` while it waits, or if it was refused.
    pub ours: Option<Columns>,
    pub paper: Option<Columns>,
    pub generator_upkeep_cost: f64,
    pub lost_load_cost: f64,
    pub added_solar_kw: f64,
    pub added_wind_kw: f64,
    pub refused: Option<&'a Message>,
}

impl Line<'_> {
    pub fn name(&self) -> String {
        self.prices.map_or(t("No battery"), price_set_name).into()
    }
}

/// No battery, then each price set.
pub fn lines(group: &[Entry<PriceCase>]) -> Vec<Line<'_>> {
    let columns = |costs: Costs| Columns {
        energy_cost: costs.energy_cost + costs.fixed_cost - costs.export_credit,
        demand_cost: costs.demand_cost,
        fuel_cost: costs.fuel_cost,
        total_cost: costs.total_cost,
        ..Columns::default()
    };
    let rows = || group.iter().filter_map(|entry| entry.result.as_ref());
    let before = rows().next().map(|row| row.without_battery);
    let online_in_paper = group[0].piece.generators_online.filter(|_| rows().any(|row| row.paper.is_some()));
    let mut lines = vec![Line {
        prices: None,
        ours: before.map(columns),
        paper: online_in_paper.and_then(|online| published(online, None)),
        generator_upkeep_cost: before.map_or(0.0, |costs| costs.generator_upkeep_cost),
        lost_load_cost: before.map_or(0.0, |costs| costs.lost_load_cost),
        added_solar_kw: 0.0,
        added_wind_kw: 0.0,
        refused: None,
    }];
    for entry in group {
        let row = entry.result.as_ref();
        let solar = row.and_then(|row| row.added_solar).unwrap_or_default();
        let wind = row.and_then(|row| row.added_wind).unwrap_or_default();
        lines.push(Line {
            prices: Some(&entry.piece.prices),
            ours: row.map(|row| Columns {
                power_kw: row.battery.power_kw,
                energy_kwh: row.battery.energy_kwh,
                capital_cost: row.battery.capital_cost + solar.capital_cost + wind.capital_cost,
                npv: row.npv,
                ..columns(row.with_battery)
            }),
            paper: row.and_then(|row| row.paper),
            generator_upkeep_cost: row.map_or(0.0, |row| row.with_battery.generator_upkeep_cost),
            lost_load_cost: row.map_or(0.0, |row| row.with_battery.lost_load_cost),
            added_solar_kw: solar.capacity_kw,
            added_wind_kw: wind.capacity_kw,
            refused: entry.refused.as_ref(),
        });
    }
    lines
}

pub fn to_csv(entries: &[Entry<PriceCase>]) -> String {
    in_english(|| write_csv(entries))
}

fn write_csv(entries: &[Entry<PriceCase>]) -> String {
    let header = "generators,price_set,source,cost_per_kw,cost_per_kwh,power_kw,energy_kwh,energy_and_fixed_cost,\
                  demand_cost,fuel_cost,total_cost,capital_cost,npv,lost_load_cost,added_solar_kw,refused,added_wind_kw,\
                  generator_upkeep_cost";
    let mut csv = CsvWriter::new(header.split(','));
    for group in groups(entries) {
        for line in lines(group) {
            let prices =
                line.prices.map_or([f64::NAN; 2], |prices| [prices.cost_per_kw, prices.cost_per_kwh]);
            let last = [line.added_wind_kw, line.generator_upkeep_cost];
            let ours = ("Meterside", line.ours, [line.lost_load_cost, line.added_solar_kw], last);
            let paper = line.paper.map(|row| ("Paper", Some(row), [0.0; 2], [0.0; 2]));
            for (source, row, extras, last) in [ours].into_iter().chain(paper) {
                // NaN leaves a cell empty.
                let figures = row.map_or(vec![f64::NAN; 10], |row| [&row.to_array()[..], &extras].concat());
                let labels = [group_name(&group[0].piece), line.name(), source.into()].map(Cell::text);
                let numbers = prices.into_iter().chain(figures).map(|value| Cell::Number(value, 2));
                csv.row(
                    labels
                        .into_iter()
                        .chain(numbers)
                        .chain([Cell::text(line.refused.map(Message::to_string).unwrap_or_default())])
                        .chain(last.map(|value| Cell::Number(row.map_or(f64::NAN, |_| value), 2))),
                );
            }
        }
    }
    csv.finish()
}
