//! The best battery for each price set and number of generators (the paper's Tables II and III).

use serde::{Deserialize, Serialize};

use super::paper::{Columns, published};
use super::variants::{generator_counts, set_online, unquoted, working_generators};
use super::{Entry, Piece};
use crate::answer::{BatteryPurchase, Costs, SolarPurchase, Status};
use crate::error::Result;
use crate::examples::is_san_carlos;
use crate::scenario::Scenario;
use crate::scenario::generators::Online;
use crate::scenario::study::PriceSet;
use crate::sheet::{Cell, Sheet};
use crate::solver::Solver;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PriceCase {
    /// `None` where no generator ever runs.
    pub generators_online: Option<Online>,
    pub prices: PriceSet,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PriceRow {
    pub battery: BatteryPurchase,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added_solar: Option<SolarPurchase>,
    /// Against the same number of generators and no battery.
    pub npv: f64,
    pub status: Status,
    pub without_battery: Costs,
    pub with_battery: Costs,
    pub monthly_cost_without_battery: Vec<f64>,
    pub monthly_cost_with_battery: Vec<f64>,
    /// What the paper published, for the San Carlos example alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub paper: Option<Columns>,
}

/// Group by group, so that one solver's cuts serve a run of rows.
pub fn cases(scenario: &Scenario) -> Vec<PriceCase> {
    let fixed = generator_counts(scenario).into_iter().map(|count| Online { min: count, max: count });
    let own = working_generators(scenario).map(|generators| generators.online_when_islanded);
    let chosen = own.filter(|own| own.min < own.max && scenario.study.generator_counts.is_empty());
    let mut groups: Vec<_> = fixed.chain(chosen).map(Some).collect();
    if groups.is_empty() {
        groups.push(None);
    }
    let group = |generators_online| {
        scenario
            .study
            .price_sets
            .iter()
            .map(move |prices| PriceCase { generators_online, prices: prices.clone() })
    };
    groups.into_iter().flat_map(group).collect()
}

/// The index of the price set most like the scenario's own battery.
pub fn nearest_price_set(scenario: &Scenario) -> usize {
    let (battery, sets) = (&scenario.battery, scenario.study.price_sets.iter());
    let distance = |set: &PriceSet| {
        (set.cost_per_kw - battery.cost_per_kw).abs() + (set.cost_per_kwh - battery.cost_per_kwh).abs()
    };
    sets.map(distance).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

impl Piece for PriceCase {
    const NAME: &'static str = "price case";
    type Output = PriceRow;

    fn solve(&self, solver: &mut Solver, scenario: &Scenario) -> Result<PriceRow> {
        let mut variant = unquoted(scenario);
        variant.battery.cost_per_kw = self.prices.cost_per_kw;
        variant.battery.cost_per_kwh = self.prices.cost_per_kwh;
        if let Some(online) = self.generators_online {
            set_online(&mut variant, online);
        }
        let answer = solver.size(&variant, &mut |_| {})?.answer;
        let totals = |months: &[Costs]| months.iter().map(|month| month.total_cost).collect();
        let online_in_paper = self.generators_online.filter(|_| is_san_carlos(scenario));
        Ok(PriceRow {
            battery: answer.battery,
            added_solar: answer.added_solar,
            npv: answer.npv,
            status: answer.status,
            without_battery: answer.without_battery.costs,
            with_battery: answer.with_battery.costs,
            monthly_cost_without_battery: totals(&answer.without_battery.months),
            monthly_cost_with_battery: totals(&answer.with_battery.months),
            paper: online_in_paper.and_then(|online| published(online, Some(&self.prices))),
        })
    }
}

impl PriceCase {
    /// Such as `2 generators`; empty where no generator ever runs.
    pub fn group_name(&self) -> String {
        match self.generators_online {
            None => String::new(),
            Some(Online { min: 1, max: 1 }) => "1 generator".into(),
            Some(Online { min, max }) if min == max => format!("{max} generators"),
            Some(Online { min, max }) => format!("{min} to {max} generators"),
        }
    }
}

impl Entry<PriceCase> {
    /// The named monthly totals without and then with the battery; none until there is a result.
    pub fn monthly_costs(&self) -> Vec<(String, Vec<f64>)> {
        let Some(row) = &self.result else { return Vec::new() };
        let names = match self.piece.group_name() {
            group if group.is_empty() => ["No battery".into(), "With the battery".into()],
            group => [format!("{group}, no battery"), format!("{group}, battery")],
        };
        names
            .into_iter()
            .zip([row.monthly_cost_without_battery.clone(), row.monthly_cost_with_battery.clone()])
            .collect()
    }
}

/// The entries that share a number of generators.
pub fn groups(entries: &[Entry<PriceCase>]) -> impl Iterator<Item = &[Entry<PriceCase>]> {
    entries.chunk_by(|a, b| a.piece.generators_online == b.piece.generators_online)
}

/// A line of a group's table.
pub struct Line<'a> {
    /// `None` for the line with no battery.
    pub prices: Option<&'a PriceSet>,
    /// `None` while it waits, or if it was refused.
    pub ours: Option<Columns>,
    pub paper: Option<Columns>,
    pub lost_load_cost: f64,
    pub added_solar_kw: f64,
    pub refused: Option<&'a str>,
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
        lost_load_cost: before.map_or(0.0, |costs| costs.lost_load_cost),
        added_solar_kw: 0.0,
        refused: None,
    }];
    for entry in group {
        let row = entry.result.as_ref();
        let solar = row.and_then(|row| row.added_solar).unwrap_or_default();
        lines.push(Line {
            prices: Some(&entry.piece.prices),
            ours: row.map(|row| Columns {
                power_kw: row.battery.power_kw,
                energy_kwh: row.battery.energy_kwh,
                capital_cost: row.battery.capital_cost + solar.capital_cost,
                npv: row.npv,
                ..columns(row.with_battery)
            }),
            paper: row.and_then(|row| row.paper),
            lost_load_cost: row.map_or(0.0, |row| row.with_battery.lost_load_cost),
            added_solar_kw: solar.capacity_kw,
            refused: entry.refused.as_deref(),
        });
    }
    lines
}

pub fn to_csv(entries: &[Entry<PriceCase>]) -> String {
    let header = "generators,price_set,source,cost_per_kw,cost_per_kwh,power_kw,energy_kwh,energy_and_fixed_cost,\
                  demand_cost,fuel_cost,total_cost,capital_cost,npv,lost_load_cost,added_solar_kw,refused";
    let mut sheet = Sheet::new(header.split(','));
    for group in groups(entries) {
        for line in lines(group) {
            let name = line.prices.map_or("No battery", |prices| &prices.name);
            let prices =
                line.prices.map_or([f64::NAN; 2], |prices| [prices.cost_per_kw, prices.cost_per_kwh]);
            let ours = ("Meterside", line.ours, [line.lost_load_cost, line.added_solar_kw]);
            let paper = line.paper.map(|row| ("Paper", Some(row), [0.0; 2]));
            for (source, row, extras) in [ours].into_iter().chain(paper) {
                let figures = row.map_or([f64::NAN; 10], |row| {
                    let Columns { power_kw, energy_kwh, energy_cost, demand_cost, fuel_cost, .. } = row;
                    let (Columns { total_cost, capital_cost, npv, .. }, [lost, solar]) = (row, extras);
                    [
                        power_kw,
                        energy_kwh,
                        energy_cost,
                        demand_cost,
                        fuel_cost,
                        total_cost,
                        capital_cost,
                        npv,
                        lost,
                        solar,
                    ]
                });
                let labels = [&group[0].piece.group_name(), name, source].map(Cell::text);
                let numbers = prices.into_iter().chain(figures).map(|value| Cell::Number(value, 2));
                sheet.row(
                    labels.into_iter().chain(numbers).chain([Cell::text(line.refused.unwrap_or_default())]),
                );
            }
        }
    }
    sheet.finish()
}
