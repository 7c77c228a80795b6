//! How the site runs, step by step.

use serde::{Deserialize, Serialize};

use crate::base::calendar::Calendar;
use crate::base::safe_csv::{Cell, CsvWriter};
use crate::input::scenario::generators::Generators;
use crate::model::balance::Flows;
use crate::model::renewables::Renewable;
use crate::model::site::Site;
use crate::model::size::Size;

/// One value a step in each column. In every step,
/// `solar + wind + grid + generator + lost + battery = load + export + dumped`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub load_kw: Vec<f64>,
    /// Solar used, on site or exported.
    pub solar_kw: Vec<f64>,
    /// Wind used, likewise.
    pub wind_kw: Vec<f64>,
    /// Of solar and wind together.
    pub curtailed_kw: Vec<f64>,
    /// Imported; never negative.
    pub grid_kw: Vec<f64>,
    pub export_kw: Vec<f64>,
    pub generator_kw: Vec<f64>,
    pub generators_online: Vec<u8>,
    /// Output at the generators' minimum load that nothing can use.
    pub dumped_kw: Vec<f64>,
    pub lost_kw: Vec<f64>,
    /// Positive when discharging.
    pub battery_kw: Vec<f64>,
    /// At the start of the step.
    pub stored_kwh: Vec<f64>,
    /// One for each group where `generators` is a list, and otherwise none.
    pub groups: Vec<GroupSchedule>,
}

/// One group's part of `generator_kw` and `generators_online`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GroupSchedule {
    pub kw: Vec<f64>,
    pub online: Vec<u8>,
}

impl Schedule {
    /// An empty schedule, with room for the site's year.
    pub fn for_site(site: &Site) -> Self {
        let steps = site.calendar.steps();
        let listed =
            if let Some(Generators::List(groups)) = &site.scenario.generators { groups.len() } else { 0 };
        let column = || Vec::with_capacity(steps);
        Self {
            load_kw: column(),
            solar_kw: column(),
            wind_kw: column(),
            curtailed_kw: column(),
            grid_kw: column(),
            export_kw: column(),
            generator_kw: column(),
            generators_online: Vec::with_capacity(steps),
            dumped_kw: column(),
            lost_kw: column(),
            battery_kw: column(),
            stored_kwh: column(),
            groups: vec![GroupSchedule::default(); listed],
        }
    }

    /// All renewable output counts as solar until [`Self::share_renewables`] is called.
    #[inline]
    pub fn push(&mut self, flows: Flows, stored_kwh: f64) {
        self.load_kw.push(flows.load_kw);
        self.solar_kw.push(flows.solar_kw);
        self.wind_kw.push(0.0);
        self.curtailed_kw.push(flows.curtailed_kw);
        self.grid_kw.push(flows.grid_kw);
        self.export_kw.push(flows.export_kw);
        self.generator_kw.push(flows.generator_kw);
        self.generators_online.push(flows.lineup.total());
        self.dumped_kw.push(flows.dumped_kw);
        self.lost_kw.push(flows.lost_kw);
        self.battery_kw.push(flows.battery_kw);
        self.stored_kwh.push(stored_kwh);
        for (index, group) in self.groups.iter_mut().enumerate() {
            group.kw.push(flows.group_kw[index]);
            group.online.push(flows.lineup[index]);
        }
    }

    /// The load less all that the renewables could give.
    pub fn net_load_kw(&self, step: usize) -> f64 {
        self.load_kw[step] - self.solar_kw[step] - self.wind_kw[step] - self.curtailed_kw[step]
    }

    /// The output of one of the fleet's groups, and the number of it online.
    pub fn of_group(&self, group: usize) -> (&[f64], &[u8]) {
        self.groups
            .get(group)
            .map_or((&self.generator_kw, &self.generators_online), |own| (&own.kw, &own.online))
    }

    /// Parts the renewable output that is used between the sources, in proportion to what each could give. So each
    /// is curtailed by the same share.
    pub fn share_renewables(mut self, site: &Site, bought: Size) -> Self {
        let capacity_kw = bought.renewables_kw(site.renewables_kw)[Renewable::Wind];
        let steps = self.solar_kw.iter_mut().zip(&mut self.wind_kw).enumerate();
        for (step, (solar_kw, wind_kw)) in steps.filter(|_| capacity_kw > 0.0) {
            let available_kw = capacity_kw * site.output_per_kw[Renewable::Wind].values[step];
            if available_kw > 0.0 {
                let used_kw = *solar_kw + *wind_kw;
                *wind_kw = used_kw * (available_kw / site.renewable_kw(step, bought));
                *solar_kw = used_kw - *wind_kw;
            }
        }
        self
    }

    pub fn to_csv(&self, calendar: Calendar) -> String {
        let online: Vec<f64> = self.generators_online.iter().map(|&count| count.into()).collect();
        let columns = [
            ("load_kw", &self.load_kw, 3),
            ("solar_kw", &self.solar_kw, 3),
            ("curtailed_kw", &self.curtailed_kw, 3),
            ("grid_kw", &self.grid_kw, 3),
            ("generator_kw", &self.generator_kw, 3),
            ("generators_online", &online, 0),
            ("dumped_kw", &self.dumped_kw, 3),
            ("lost_kw", &self.lost_kw, 3),
            ("battery_kw", &self.battery_kw, 3),
            ("stored_kwh", &self.stored_kwh, 3),
            ("export_kw", &self.export_kw, 3),
            ("wind_kw", &self.wind_kw, 3),
        ];
        let group_names: Vec<_> = (1..=self.groups.len())
            .flat_map(|number| [format!("generator_{number}_kw"), format!("generator_{number}_online")])
            .collect();
        let names = ["time"].into_iter().chain(columns.map(|(name, ..)| name));
        let mut csv = CsvWriter::new(names.chain(group_names.iter().map(String::as_str)));
        for step in 0..self.load_kw.len() {
            let cells = columns.map(|(_, column, decimals)| Cell::Number(column[step], decimals));
            let of_groups = (self.groups.iter()).flat_map(|group| {
                [Cell::Number(group.kw[step], 3), Cell::Number(group.online[step].into(), 0)]
            });
            csv.row([Cell::Text(calendar.label(step))].into_iter().chain(cells).chain(of_groups));
        }
        csv.finish()
    }
}
