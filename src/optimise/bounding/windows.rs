//! Demand that is a mean over several steps, relaxed.
//!
//! Where a window's steps have one convex offer, any schedule can be levelled through the window at no more cost,
//! for a load and renewables that are levelled too. Each step then imports the window's mean, and may be capped
//! alone. Any other window goes free of its caps.

use std::collections::BTreeMap;

use crate::model::balance::{GridOffer, Offer};
use crate::model::renewables::Renewables;
use crate::optimise::subproblem::{Month, Step};

/// No schedule of `month`, with each window's mean under the caps, costs less than the best of this one.
pub fn levelled(month: &Month, window_steps: usize) -> Month {
    let mut relaxed = month.clone();
    // Levelling would change what leaks away. Unless using energy pays, a battery that leaks none does no worse.
    if !month.steps.iter().any(|step| month.may_waste(step)) {
        relaxed.storage.kept = 1.0;
    }
    let mut uncapped = BTreeMap::new();
    for (window, first) in month.steps.chunks(window_steps).zip((0..).step_by(window_steps)) {
        if relaxed.storage.kept == 1.0 && window.iter().all(|step| step.offer == window[0].offer) {
            if month.offer(&window[0]).grid.is_some() {
                level(&mut relaxed.steps[first..first + window.len()]);
            }
            continue;
        }
        for (index, step) in (first..).zip(window) {
            relaxed.steps[index].offer = *uncapped.entry(step.offer).or_insert_with(|| {
                let offer = month.offer(step);
                let grid = offer.grid.map(|grid| GridOffer { caps: 0, ..grid });
                relaxed.add_offer(Offer { grid, ..offer.clone() })
            });
        }
    }
    relaxed
}

/// Only the window's last step keeps its reserve.
fn level(window: &mut [Step]) {
    let mean = |of: &dyn Fn(&Step) -> f64| window.iter().map(of).sum::<f64>() / window.len() as f64;
    let last = Step {
        load_kw: mean(&|step| step.load_kw),
        output_per_kw: Renewables::from_fn(|source| mean(&|step| step.output_per_kw[source])),
        max_discharge_kw: mean(&|step| step.max_discharge_kw),
        ..window[window.len() - 1]
    };
    window.fill(Step { reserve_kwh: 0.0, ..last });
    window[window.len() - 1] = last;
}
