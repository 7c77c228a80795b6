//! Works out each step's hull over its lineups, for a bound.

use super::corners::Scales;
use super::open_month::{OpenMonth, Scarcity};
use super::options::Options;
use super::step_costs::StepCosts;
use crate::model::fleet::{ByGroup, Lineup};
use crate::optimise::settings::effort::PER_HULL_CORNER;
use crate::optimise::subproblem::{Corner, Hulls, Inputs, Step, Switch, lower_hull};

/// What a month is given by the smallest size of a range, and by the largest.
pub struct SizeRange {
    pub least: Inputs,
    pub most: Inputs,
    /// The most that one step can gain or lose.
    pub usable_kwh: f64,
}

impl SizeRange {
    /// What the renewables may give in `step` below the most.
    pub fn lacking_kw(&self, step: &Step) -> f64 {
        self.most.renewable_kw(step) - self.least.renewable_kw(step)
    }
}

/// The steps on the grid that get hulls. A hull cannot follow a cap, so they go free of theirs.
#[derive(Clone, Copy, Default)]
pub struct BesideGrid<'a> {
    /// One for each step, or empty.
    pub steps: &'a [bool],
    pub hour_prices: ByGroup,
}

impl OpenMonth<'_> {
    /// They hold for all of the `sizes`. The states must be no stricter than the fleet. An outage that the tank may limit
    /// gets them only if there are `tank_surcharges`.
    pub fn hulls(
        self,
        sizes: &SizeRange,
        begins_idle: bool,
        tank_surcharges: &[f64],
        beside_grid: BesideGrid,
    ) -> Hulls {
        let scarcity = Scarcity {
            tank_surcharges: tank_surcharges.to_vec(),
            per_hour_with_grid: beside_grid.hour_prices,
        };
        let mut costs = StepCosts::new(self, &sizes.most, &scarcity, sizes.usable_kwh, Scales::EXACT);
        let switches = self.switches(!beside_grid.steps.is_empty(), !tank_surcharges.is_empty());
        let mut hulls =
            Hulls::new(self.states.shape_count(), switches, begins_idle, sizes.most.renewables_kw);
        hulls.hour_prices = beside_grid.hour_prices;
        let (mut options, mut by_shape) = (Options::default(), vec![Vec::new(); self.states.shape_count()]);
        let (mut overall, mut scratch, mut corners_seen) = (Vec::new(), Vec::new(), 0);
        for (step, choice) in self.choices.iter().enumerate() {
            let is_idle = choice.most == Lineup::NONE;
            let is_settled = choice.fewest == choice.most && self.states.count() == 1;
            // A search for the tank's surcharges has prices that a hull cannot follow.
            let is_plain =
                if costs.outage_of_step[step].is_some() { tank_surcharges.is_empty() } else { is_settled };
            if is_idle || is_plain || !(self.is_islanded(step) || beside_grid.steps.get(step) == Some(&true))
            {
                hulls.push_plain(is_idle);
                continue;
            }
            costs.tracer.beyond_kw = sizes.lacking_kw(&self.month.steps[step]);
            options.set(self, &mut costs, step);
            by_shape.iter_mut().chain([&mut overall]).for_each(Vec::clear);
            for (_, shape, corners) in options.iter() {
                take_in(&mut by_shape[shape], corners, &mut scratch);
                corners_seen += corners.len();
            }
            by_shape.iter().for_each(|hull| take_in(&mut overall, hull, &mut scratch));
            hulls.push(&by_shape, &overall);
        }
        self.effort.spend(PER_HULL_CORNER * corners_seen as f64);
        hulls
    }

    /// The moves that keep to the least run times while islanded, and `with_grid` too if so. A run may then end early
    /// where fewer are allowed, or for want of yearly hours. If it `meets_tank`, that may run dry and end one too.
    fn switches(self, with_grid: bool, meets_tank: bool) -> Vec<Switch> {
        let (islanded, beside_grid) = (self.fleet.most_islanded(), self.fleet.most_with_grid());
        let runs_on = |group: usize| {
            islanded[group] == beside_grid[group] && self.fleet.groups[group].most_steps_with_grid.is_none()
        };
        let may_run_dry = |group: usize| meets_tank && self.fleet.groups[group].tank_per_fuel_unit > 0.0;
        let is_bound =
            |&group: &usize| islanded[group] > 0 && !may_run_dry(group) && (!with_grid || runs_on(group));
        let bound_groups =
            (0..self.fleet.groups.len()).filter(is_bound).fold(0, |bits, group| bits | 1 << group);
        let mut switches = Vec::new();
        for from in 0..self.states.count() {
            for (shape, way) in self.states.moves(from, 0).iter().enumerate() {
                if way.broken_runs & bound_groups == 0 {
                    switches.push(Switch { from, shape, to: way.next, start_cost: way.start_cost });
                }
            }
        }
        switches
    }
}

/// Makes `hull` that of itself and `corners`. Both are in rising gain.
fn take_in(hull: &mut Vec<Corner>, corners: &[Corner], scratch: &mut Vec<Corner>) {
    scratch.clear();
    let mut taken = 0;
    for &corner in corners {
        while taken < hull.len() && hull[taken].gain < corner.gain {
            scratch.push(hull[taken]);
            taken += 1;
        }
        scratch.push(corner);
    }
    scratch.extend_from_slice(&hull[taken..]);
    lower_hull(scratch);
    std::mem::swap(hull, scratch);
}
