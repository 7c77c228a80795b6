//! Steps whose generators are still to be chosen, in the tightest form that is convex.
//!
//! With `c[t](lineup, gain)` the cost of storing `gain` kWh in a step, its *hull* is the highest convex function of
//! the gain below that of every lineup. It covers only the gains that the battery could make, so a generator
//! cannot be stopped for a load that the battery cannot carry. The forward pass merges the hull as it would a curve.
//!
//! It is made at the most renewables. Each kW less of those is like a kW more drawn, and so shifts it by at least what a
//! kW would store. The battery's own power then cuts it short.
//!
//! The backward pass values stored energy at `u[t]`, and then makes the whole-number choices exactly, which puts
//! starts and least run times in the cut too:
//!
//! ```text
//! W[t](state) = min over lineups and gains of  start cost + c[t](lineup, gain) - u[t] x gain + W[t+1](next state)
//! ```

use std::ops::Range;
use std::rc::Rc;

use crate::base::compare::lower;
use crate::model::fleet::ByGroup;
use crate::model::renewables::Renewables;

/// One end of a linear piece of a cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    /// The rise in stored energy, in kWh or in cells of a grid.
    pub gain: f64,
    pub cost: f64,
}

impl Corner {
    #[inline(always)]
    pub fn slope_to(self, other: Self) -> f64 {
        (other.cost - self.cost) / (other.gain - self.gain)
    }
}

/// Keeps those of `corners`, which are in rising gain, that lie on their lower convex hull.
pub fn lower_hull(corners: &mut Vec<Corner>) {
    let mut kept = 0;
    for index in 0..corners.len() {
        let next = corners[index];
        if kept > 0 && next.gain <= corners[kept - 1].gain {
            if next.cost >= corners[kept - 1].cost {
                continue;
            }
            kept -= 1;
        }
        while let [.., before, last] = corners[..kept]
            && (last.cost - before.cost) * (next.gain - last.gain)
                >= (next.cost - last.cost) * (last.gain - before.gain)
        {
            kept -= 1;
        }
        corners[kept] = next;
        kept += 1;
    }
    corners.truncate(kept);
}

/// A move between two states of the fleet, by running a lineup of one `shape` for a step. State 0 has none online.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Switch {
    pub from: usize,
    pub shape: usize,
    pub to: usize,
    pub start_cost: f64,
}

/// The hulls of one month.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hulls {
    corners: Vec<Corner>,
    /// Places in `corners`. A step that has a hull has one for each shape, and then one over all of them.
    hulls: Vec<Range<usize>>,
    steps: Vec<HullStep>,
    shapes: usize,
    states: usize,
    pub switches: Vec<Switch>,
    /// Whether no generator can have run in the step before the month.
    pub begins_idle: bool,
    /// The capacities that they were made at.
    pub renewables_kw: Renewables,
    /// What an hour beside the grid pays in them.
    pub hour_prices: ByGroup,
    /// A surcharge on each outage's fuel, and hulls at those that cover the outages too. They give a second cut.
    pub with_fuel_priced: Option<(Vec<f64>, Rc<Self>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum HullStep {
    /// The place of its first hull.
    Own(usize),
    /// No generator can run.
    Idle,
    /// Its offer stands, and the fleet may end it in any state for nothing.
    Free,
}

impl Hulls {
    pub fn new(shapes: usize, switches: Vec<Switch>, begins_idle: bool, renewables_kw: Renewables) -> Self {
        let states = switches.iter().map(|switch| switch.from.max(switch.to) + 1).max().unwrap_or(1);
        Self { shapes, states, switches, begins_idle, renewables_kw, ..Self::default() }
    }

    /// Adds a step that keeps its offer.
    pub fn push_plain(&mut self, is_idle: bool) {
        self.steps.push(if is_idle { HullStep::Idle } else { HullStep::Free });
    }

    /// Adds a step with a hull for each shape, which is empty where that may not run, and one over them all.
    pub fn push(&mut self, by_shape: &[Vec<Corner>], overall: &[Corner]) {
        self.steps.push(HullStep::Own(self.hulls.len()));
        for hull in by_shape.iter().map(Vec::as_slice).chain([overall]) {
            self.hulls.push(self.corners.len()..self.corners.len() + hull.len());
            self.corners.extend_from_slice(hull);
        }
    }

    #[inline(always)]
    pub fn of_step(&self, step: usize) -> Option<&[Corner]> {
        match self.steps[step] {
            HullStep::Own(first) => Some(self.hull(first + self.shapes)),
            HullStep::Idle | HullStep::Free => None,
        }
    }

    /// The first step after `step` that has a hull, or the month's end.
    pub fn next_after(&self, step: usize) -> usize {
        (step + 1..self.steps.len()).find(|&later| self.of_step(later).is_some()).unwrap_or(self.steps.len())
    }

    /// Whether no generator can run in `step`.
    pub fn is_idle(&self, step: usize) -> bool {
        self.steps[step] == HullStep::Idle
    }

    /// The moves that one backward pass tries.
    pub fn switches_in_all(&self) -> f64 {
        (self.hulls.len() / (self.shapes + 1)) as f64 * self.switches.len() as f64 + self.corners.len() as f64
    }

    fn hull(&self, place: usize) -> &[Corner] {
        &self.corners[self.hulls[place].clone()]
    }
}

/// `W`, worked out from the month's last step back.
pub struct HullCosts<'a> {
    hulls: &'a Hulls,
    by_state: Vec<f64>,
    earlier: Vec<f64>,
    by_shape: Vec<f64>,
}

impl<'a> HullCosts<'a> {
    pub fn new(hulls: &'a Hulls) -> Self {
        let by_state = vec![0.0; hulls.states];
        Self { hulls, earlier: by_state.clone(), by_state, by_shape: vec![0.0; hulls.shapes] }
    }

    /// Takes in `step`, at whose end a stored kWh is worth `value`. Returns whether it has a hull.
    pub fn add_step(&mut self, step: usize, value: f64) -> bool {
        let HullStep::Own(first) = self.hulls.steps[step] else {
            let cost = self.least(self.hulls.is_idle(step));
            self.by_state.fill(cost);
            return false;
        };
        for (shape, least) in self.by_shape.iter_mut().enumerate() {
            *least = f64::INFINITY;
            for corner in self.hulls.hull(first + shape) {
                *least = lower(*least, corner.cost - value * corner.gain);
            }
        }
        self.earlier.fill(f64::INFINITY);
        for &Switch { from, shape, to, start_cost } in &self.hulls.switches {
            self.earlier[from] =
                lower(self.earlier[from], start_cost + self.by_shape[shape] + self.by_state[to]);
        }
        std::mem::swap(&mut self.by_state, &mut self.earlier);
        true
    }

    /// What all the steps with hulls add to the cut.
    pub fn total(self) -> f64 {
        self.least(self.hulls.begins_idle)
    }

    fn least(&self, is_idle: bool) -> f64 {
        if is_idle { self.by_state[0] } else { self.by_state.iter().copied().fold(f64::INFINITY, lower) }
    }
}
