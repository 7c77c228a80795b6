//! What starts and least run times beside the grid must add to a cut.
//!
//! At the cut's price of power `p[t]`, each unit runs for its own profit, and the relaxation lets it do so in just the
//! steps that pay. A real unit has a *regret* for each step in which it does otherwise, and pays for its starts:
//!
//! ```text
//! on[t]  = regret of running in t + min(on[t+1], off[t+1])
//! off[t] = min(regret of resting in t + off[t+1], start + regrets of running until t+R + min(on[t+R], off[t+R]))
//! ```

use super::hulls::Corner;
use crate::base::compare::{higher, lower};
use crate::model::balance::Offer;
use crate::model::fleet::{Fleet, GeneratorOffer, Lineup, Pricing};

/// A group's units, as they may run beside the grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Units {
    group: usize,
    count: f64,
    start_cost: f64,
    /// The steps that a started unit is sure to stay on; at least one.
    run_steps: usize,
    /// One unit's cost an hour, at each end of a piece of its output. `gain` is in kW.
    corners: Vec<Corner>,
    /// The first price in an offer that has no surcharge on it.
    least_per_kwh: f64,
}

impl Units {
    /// Each hour of one of them pays `per_hour` on top. `None` where they have no output to offer.
    pub fn new(fleet: &Fleet, group: usize, pricing: Pricing, per_hour: f64) -> Option<Self> {
        let (mut groups, one) = (fleet.groups.clone(), Lineup::NONE.with(group, 1));
        groups[group].om_per_run_hour += per_hour;
        let offer = |fewest| GeneratorOffer::new(&groups, pricing, fewest, one);
        let (running, own) = (offer(one), &groups[group]);
        let mut corners = vec![Corner { gain: running.must_run_kw(), cost: running.base_cost_per_hour }];
        for piece in &running.pieces {
            let Corner { gain, cost } = corners[corners.len() - 1];
            corners.push(Corner { gain: gain + piece.kw, cost: cost + piece.kw * piece.price_per_kwh });
        }
        Some(Self {
            group,
            count: f64::from(fleet.most_with_grid()[group]),
            start_cost: own.start_cost,
            // A run may end early for want of yearly hours.
            run_steps: if own.most_steps_with_grid.is_some() { 1 } else { own.run_steps },
            corners,
            least_per_kwh: offer(Lineup::NONE).pieces.first()?.price_per_kwh,
        })
    }

    /// For the `steps` of a month, last first, each with its offer and its price. A unit may be running as the grid comes back.
    pub fn regrets<'a>(&self, steps: impl Iterator<Item = (&'a Offer, f64)>, step_hours: f64) -> f64 {
        // From each step on: the least with a free choice to stop, and the sum of the regrets of running.
        let mut later: Vec<(f64, f64)> = vec![(0.0, 0.0)];
        let (mut total, mut off) = (0.0, 0.0);
        for (offer, price) in steps {
            let (free, running) = later[later.len() - 1];
            let mut own = offer.generators.pieces.iter().filter(|piece| piece.group == self.group).peekable();
            let Some(first) = own.peek().filter(|_| offer.grid.is_some()) else {
                (total, off) = (total + free, 0.0);
                later.truncate(1);
                continue;
            };
            let paid_per_kwh = higher(price - (first.price_per_kwh - self.least_per_kwh), 0.0);
            let relaxed =
                own.map(|piece| lower(piece.price_per_kwh - price, 0.0) * piece.kw).sum::<f64>() / self.count;
            let costs = self.corners.iter().map(|corner| corner.cost - paid_per_kwh * corner.gain);
            let running_regret = (costs.fold(f64::INFINITY, lower) - relaxed) * step_hours;
            let (free_after_run, running_after_run) = later[later.len().saturating_sub(self.run_steps)];
            let started = self.start_cost + running_regret + (running - running_after_run) + free_after_run;
            off = lower(off - relaxed * step_hours, started);
            later.push((lower(running_regret + free, off), running + running_regret));
        }
        self.count * (total + later[later.len() - 1].0)
    }
}
