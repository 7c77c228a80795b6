//! What one schedule costs and does over the year.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::model::finance::{Saved, Savings};
use crate::model::fleet::Group;
use crate::model::group_year::{self, GroupYear};
use crate::model::schedule::Schedule;
use crate::model::shedding;
use crate::model::site::Site;
use crate::model::tariff::Bill;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Year {
    #[serde(flatten)]
    pub costs: Costs,
    pub operation: Operation,
    pub months: Vec<Costs>,
    pub bill: Bill,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Costs {
    pub energy_cost: f64,
    pub demand_cost: f64,
    pub fixed_cost: f64,
    pub fuel_cost: f64,
    /// Upkeep and starts.
    pub generator_upkeep_cost: f64,
    pub lost_load_cost: f64,
    pub export_credit: f64,
    pub total_cost: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Operation {
    pub load_kwh: f64,
    pub imported_kwh: f64,
    pub exported_kwh: f64,
    pub solar_used_kwh: f64,
    pub wind_used_kwh: f64,
    /// Of solar and wind together.
    pub curtailed_kwh: f64,
    pub generated_kwh: f64,
    pub dumped_kwh: f64,
    pub lost_kwh: f64,
    /// Delivered by the battery.
    pub discharged_kwh: f64,
    /// In the `fuel_unit` of the first diesel group, or of the first group. Gas is left out beside diesel.
    pub fuel_burned: f64,
    /// Summed over the generators.
    pub run_hours: f64,
    pub starts: u32,
    pub fuel_co2_kg: f64,
    /// `None` unless `grid.co2_kg_per_kwh` is given.
    pub grid_co2_kg: Option<f64>,
    /// One for each group.
    pub generators: Vec<GroupYear>,
}

impl Year {
    /// Prices `schedule` exactly.
    pub fn new(site: &Site, schedule: &Schedule) -> Self {
        let step_hours = site.calendar.step_hours();
        let bill = site.rates.bill(&schedule.grid_kw, &schedule.export_kw);
        let (mut costs, mut months) = (Costs::default(), Vec::new());
        let mut groups = GroupYear::list(site, schedule);
        for (month, billed) in bill.months.iter().enumerate() {
            let steps = site.calendar.month_steps(month);
            let (fuel_cost, generator_upkeep_cost) =
                group_year::add_steps(&mut groups, site, schedule, steps.clone());
            let shed = steps.filter(|&step| schedule.lost_kw[step] != 0.0).map(|step| {
                shedding::cost_per_hour(&site.scenario, schedule.load_kw[step], schedule.lost_kw[step])
            });
            let mut month = Costs {
                energy_cost: billed.energy_cost,
                demand_cost: billed.demand_cost,
                fixed_cost: billed.fixed_cost,
                fuel_cost,
                generator_upkeep_cost,
                // An empty sum is minus zero.
                lost_load_cost: shed.fold(0.0, |sum, cost| sum + cost) * step_hours,
                export_credit: billed.export_credit,
                total_cost: 0.0,
            };
            month.total_cost =
                month.utility_cost() + month.fuel_cost + month.generator_upkeep_cost + month.lost_load_cost;
            costs.add(&month);
            months.push(month);
        }
        Self { costs, operation: Operation::new(site, schedule, groups), months, bill }
    }

    /// What a purchase does, if it turns the year `before` into this one.
    pub fn saved_from(&self, before: &Self) -> Saved {
        let discharged_kwh = self.operation.discharged_kwh - before.operation.discharged_kwh;
        Saved { savings: self.savings_from(before), discharged_kwh }
    }

    /// How much less this year costs than `before`.
    pub fn savings_from(&self, before: &Self) -> Savings {
        let (old, new) = (&before.costs, &self.costs);
        Savings {
            demand: old.demand_cost - new.demand_cost,
            energy: (old.energy_cost - old.export_credit) - (new.energy_cost - new.export_credit),
            fixed: old.fixed_cost - new.fixed_cost,
            fuel: old.fuel_cost - new.fuel_cost,
            generator_upkeep: old.generator_upkeep_cost - new.generator_upkeep_cost,
            lost_load: old.lost_load_cost - new.lost_load_cost,
        }
    }
}

impl Costs {
    pub fn utility_cost(&self) -> f64 {
        self.energy_cost + self.demand_cost + self.fixed_cost - self.export_credit
    }

    fn add(&mut self, other: &Self) {
        self.energy_cost += other.energy_cost;
        self.demand_cost += other.demand_cost;
        self.fixed_cost += other.fixed_cost;
        self.fuel_cost += other.fuel_cost;
        self.generator_upkeep_cost += other.generator_upkeep_cost;
        self.lost_load_cost += other.lost_load_cost;
        self.export_credit += other.export_credit;
        self.total_cost += other.total_cost;
    }
}

impl Operation {
    fn new(site: &Site, schedule: &Schedule, generators: Vec<GroupYear>) -> Self {
        let step_hours = site.calendar.step_hours();
        let Schedule {
            load_kw,
            grid_kw,
            export_kw,
            solar_kw,
            wind_kw,
            curtailed_kw,
            generator_kw,
            dumped_kw,
            lost_kw,
            ..
        } = schedule;
        let columns =
            [load_kw, grid_kw, export_kw, solar_kw, wind_kw, curtailed_kw, generator_kw, dumped_kw, lost_kw];
        let [
            load_kwh,
            imported_kwh,
            exported_kwh,
            solar_used_kwh,
            wind_used_kwh,
            curtailed_kwh,
            generated_kwh,
            dumped_kwh,
            lost_kwh,
        ] = sums(columns).map(|kw| kw * step_hours);
        let fleet = site.fleet.iter().flat_map(|fleet| &fleet.groups).zip(&generators);
        let of_fuel = |per_unit: fn(&Group) -> f64| {
            fleet.clone().fold(0.0, |sum, (group, year)| sum + year.fuel_burned * per_unit(group))
        };
        Self {
            load_kwh,
            imported_kwh,
            exported_kwh,
            solar_used_kwh,
            wind_used_kwh,
            curtailed_kwh,
            generated_kwh,
            dumped_kwh,
            lost_kwh,
            discharged_kwh: schedule.battery_kw.iter().map(|kw| kw.max(0.0)).sum::<f64>() * step_hours,
            fuel_burned: of_fuel(|group| group.tank_per_fuel_unit),
            run_hours: generators.iter().fold(0.0, |sum, group| sum + group.run_hours),
            starts: generators.iter().map(|group| group.starts).sum(),
            fuel_co2_kg: of_fuel(|group| group.co2_kg_per_fuel_unit),
            grid_co2_kg: site.scenario.grid.co2_kg_per_kwh.map(|kg_per_kwh| kg_per_kwh * imported_kwh),
            generators,
        }
    }
}

/// Each sum must wait on its last addition, so they go quicker side by side.
fn sums<const COUNT: usize>(columns: [&Rc<[f64]>; COUNT]) -> [f64; COUNT] {
    let (steps, mut sums) = (columns[0].len(), [0.0; COUNT]);
    let columns = columns.map(|column| &column[..steps]);
    for step in 0..steps {
        for (sum, column) in sums.iter_mut().zip(columns) {
            *sum += column[step];
        }
    }
    sums
}
