//! How the site runs, step by step.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::base::calendar::Calendar;
use crate::base::safe_csv::{Cell, CsvWriter};
use crate::input::scenario::generators::Generators;
use crate::model::balance::Flows;
use crate::model::renewables::Renewable;
use crate::model::site::Site;
use crate::model::size::Size;

/// Columns are filled so many steps at a time, which is quicker than one by one.
const BATCH_STEPS: usize = 64;

/// One value a step in each column. In every step,
/// `solar + wind + grid + generator + lost + battery = load + export + dumped`.
///
/// Most sites leave half of the columns at zero. Those share their memory, as the load does with the site's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub load_kw: Rc<[f64]>,
    /// Solar used, on site or exported.
    pub solar_kw: Rc<[f64]>,
    /// Wind used, likewise.
    pub wind_kw: Rc<[f64]>,
    /// Of solar and wind together.
    pub curtailed_kw: Rc<[f64]>,
    /// Imported; never negative.
    pub grid_kw: Rc<[f64]>,
    pub export_kw: Rc<[f64]>,
    pub generator_kw: Rc<[f64]>,
    pub generators_online: Vec<u8>,
    /// Output at the generators' minimum load that nothing can use.
    pub dumped_kw: Rc<[f64]>,
    pub lost_kw: Rc<[f64]>,
    /// Positive when discharging.
    pub battery_kw: Rc<[f64]>,
    /// At the start of the step.
    pub stored_kwh: Rc<[f64]>,
    /// One for each group where `generators` is a list, and otherwise none.
    pub groups: Vec<GroupSchedule>,
}

/// One group's part of `generator_kw` and `generators_online`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GroupSchedule {
    pub kw: Rc<[f64]>,
    pub online: Vec<u8>,
}

impl Schedule {
    /// The year of a site that has `bought` this, from each step's flows and what is stored as it starts.
    pub fn new(site: &Site, bought: Size, mut steps: impl Iterator<Item = (Flows, f64)>) -> Self {
        let (mut schedule, mut batch) = (Self::idle(site), Vec::with_capacity(BATCH_STEPS));
        for first in (0..site.calendar.steps()).step_by(BATCH_STEPS) {
            batch.clear();
            batch.extend(steps.by_ref().take(BATCH_STEPS));
            schedule.fill(first, &batch);
        }
        schedule.share_renewables(site, bought)
    }

    /// The site's load, and nothing else.
    fn idle(site: &Site) -> Self {
        let steps = site.calendar.steps();
        let listed =
            if let Some(Generators::List(groups)) = &site.scenario.generators { groups.len() } else { 0 };
        let zeros: Rc<[f64]> = std::iter::repeat_n(0.0, steps).collect();
        Self {
            load_kw: site.load_kw.values.clone(),
            solar_kw: zeros.clone(),
            wind_kw: zeros.clone(),
            curtailed_kw: zeros.clone(),
            grid_kw: zeros.clone(),
            export_kw: zeros.clone(),
            generator_kw: zeros.clone(),
            generators_online: Vec::with_capacity(steps),
            dumped_kw: zeros.clone(),
            lost_kw: zeros.clone(),
            battery_kw: zeros.clone(),
            stored_kwh: zeros.clone(),
            groups: vec![GroupSchedule { kw: zeros, online: Vec::new() }; listed],
        }
    }

    /// Sets the `steps` from the `first` on. All renewable output counts as solar, until it is shared.
    fn fill(&mut self, first: usize, steps: &[(Flows, f64)]) {
        let flows = || steps.iter().map(|(flows, _)| flows);
        fill(&mut self.solar_kw, first, flows().map(|flows| flows.solar_kw));
        fill(&mut self.curtailed_kw, first, flows().map(|flows| flows.curtailed_kw));
        fill(&mut self.grid_kw, first, flows().map(|flows| flows.grid_kw));
        fill(&mut self.export_kw, first, flows().map(|flows| flows.export_kw));
        fill(&mut self.generator_kw, first, flows().map(|flows| flows.generator_kw));
        fill(&mut self.dumped_kw, first, flows().map(|flows| flows.dumped_kw));
        fill(&mut self.lost_kw, first, flows().map(|flows| flows.lost_kw));
        fill(&mut self.battery_kw, first, flows().map(|flows| flows.battery_kw));
        fill(&mut self.stored_kwh, first, steps.iter().map(|&(_, stored_kwh)| stored_kwh));
        self.generators_online.extend(flows().map(|flows| flows.lineup.total()));
        for (index, group) in self.groups.iter_mut().enumerate() {
            fill(&mut group.kw, first, flows().map(|flows| flows.group_kw[index]));
            group.online.extend(flows().map(|flows| flows.lineup[index]));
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
    fn share_renewables(mut self, site: &Site, bought: Size) -> Self {
        let capacity_kw = bought.renewables_kw(site.renewables_kw)[Renewable::Wind];
        if capacity_kw == 0.0 {
            return self;
        }
        let steps = Rc::make_mut(&mut self.solar_kw).iter_mut().zip(Rc::make_mut(&mut self.wind_kw));
        for (step, (solar_kw, wind_kw)) in steps.enumerate() {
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
        let online: Rc<[f64]> = self.generators_online.iter().map(|&count| count.into()).collect();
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

/// A column gets memory of its own only for a value that is not zero.
fn fill(column: &mut Rc<[f64]>, first: usize, values: impl Iterator<Item = f64> + Clone) {
    if values.clone().any(|value| value != 0.0) {
        Rc::make_mut(column)[first..].iter_mut().zip(values).for_each(|(own, value)| *own = value);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::fixtures::site;

    #[test]
    fn a_column_has_memory_of_its_own_only_if_it_holds_something() {
        let site = site(json!({}));
        let of_step = |step: usize| (Flows { lost_kw: f64::from(step == 8759), ..Flows::default() }, 0.0);
        let schedule = Schedule::new(&site, Size::default(), (0..8760).map(of_step));
        assert!(Rc::ptr_eq(&schedule.export_kw, &schedule.dumped_kw));
        assert_eq!(*schedule.export_kw, [0.0; 8760]);
        assert_eq!((schedule.lost_kw[8759], schedule.lost_kw.iter().sum()), (1.0, 1.0));
    }
}
