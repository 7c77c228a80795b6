//! Demand that is a mean over several steps, relaxed.
//!
//! Where a window's steps have one convex offer, any schedule can be levelled through the window at no more cost,
//! for a load and renewables that are levelled too. Each step then imports the window's mean, and may be capped
//! alone. Any other window goes free of its caps.
//!
//! Levelling also sets one step's surplus against another's load, as a battery would, for nothing. So a window that has
//! both goes free too, if it is far enough below the peaks.

use std::collections::BTreeMap;

use super::battery::LargestBattery;
use crate::base::compare::higher;
use crate::model::balance::{GridOffer, Offer};
use crate::model::renewables::Renewables;
use crate::model::site::Site;
use crate::model::storage::Storage;
use crate::optimise::limits::Limits;
use crate::optimise::subproblem::{Month, Step};

/// No schedule of `month` for a size within `limits`, with each window's mean under the caps, costs less than the best of
/// this one.
pub fn levelled(month: &Month, site: &Site, limits: &Limits) -> Month {
    let (mut relaxed, window_steps) = (month.clone(), site.rates.window_steps);
    // Where using energy pays, a kinder battery may do worse.
    let may_waste = month.steps.iter().any(|step| month.may_waste(step));
    let may_level = !may_waste || month.storage.kept == 1.0;
    if !may_waste {
        relaxed.storage = as_if_best_timed(month.storage, window_steps);
    }
    let (mut uncapped, is_spared) = (BTreeMap::new(), mixed_and_far_below_peaks(month, site, limits));
    for (place, window) in month.steps.chunks(window_steps).enumerate() {
        let first = place * window_steps;
        if may_level && !is_spared[place] && window.iter().all(|step| step.offer == window[0].offer) {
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

/// Less leaks away if a window charges last and discharges first. A levelled one does as well with efficiencies that
/// make up for a window's self-discharge or, if those would make energy, with none.
fn as_if_best_timed(storage: Storage, window_steps: usize) -> Storage {
    let kept: f64 = std::iter::repeat_n(storage.kept, window_steps - 1).product();
    let (charge_efficiency, discharge_efficiency) =
        (storage.charge_efficiency / kept, storage.discharge_efficiency / kept);
    match charge_efficiency * discharge_efficiency <= 1.0 {
        true => Storage { charge_efficiency, discharge_efficiency, ..storage },
        false => Storage { kept: 1.0, ..storage },
    }
}

/// For each window, whether it has both load and surplus, and at full charge stays below each of its peaks at full
/// discharge.
fn mixed_and_far_below_peaks(month: &Month, site: &Site, limits: &Limits) -> Vec<bool> {
    let [least_kw, most_kw] = [limits.least, limits.most].map(|size| size.renewables_kw(site.renewables_kw));
    let net_kw =
        |step: &Step, renewables_kw: &Renewables| step.load_kw - renewables_kw.output_kw(&step.output_per_kw);
    let import_kw = |window: &[Step], renewables_kw: &Renewables| {
        window.iter().map(|step| higher(net_kw(step, renewables_kw), 0.0)).sum::<f64>() / window.len() as f64
    };
    let caps = |window: &[Step]| month.offer(&window[0]).grid.iter().flat_map(GridOffer::cap_indices);
    let (windows, mut peaks_kw) =
        (month.steps.chunks(site.rates.window_steps), vec![0.0; month.cap_penalties_per_kw.len()]);
    for window in windows.clone() {
        let kw = import_kw(window, &most_kw);
        caps(window).for_each(|cap| peaks_kw[cap] = higher(peaks_kw[cap], kw));
    }
    let battery = LargestBattery::within(site, limits);
    let (charge_kw, discharge_kw) = battery.through_kw(site.rates.window_steps as f64 * month.step_hours);
    let is_spared = |window: &[Step]| {
        let has_surplus = window.iter().any(|step| net_kw(step, &most_kw) < 0.0);
        let kw = import_kw(window, &least_kw);
        has_surplus && kw > 0.0 && caps(window).all(|cap| kw + charge_kw < peaks_kw[cap] - discharge_kw)
    };
    windows.map(is_spared).collect()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::dice::Dice;

    #[test]
    fn a_levelled_window_ends_no_emptier_however_the_true_one_is_timed() {
        let mut leaking = 0;
        for seed in 0..300 {
            let mut dice = Dice::new(seed);
            let storage = Storage {
                charge_efficiency: dice.between(0.8, 1.0),
                discharge_efficiency: dice.between(0.8, 1.0),
                kept: 1.0 - dice.magnitude(1e-4, 0.1),
                wear_per_kwh: 0.0,
                renewables_only: false,
            };
            let mut draws_kw = [0.0; 4];
            draws_kw[dice.whole(0, 3) as usize] = dice.between(-10.0, 10.0);
            let end_kwh = |storage: Storage, draws_kw: [f64; 4]| {
                draws_kw
                    .iter()
                    .fold(100.0, |kwh, &kw| storage.after_self_discharge_kwh(kwh) + storage.gain_kw(kw))
            };
            let (kinder, level_kw) = (as_if_best_timed(storage, 4), draws_kw.iter().sum::<f64>() / 4.0);
            assert!(end_kwh(kinder, [level_kw; 4]) >= end_kwh(storage, draws_kw) - 1e-9, "seed {seed}");
            leaking += usize::from(kinder.kept < 1.0);
        }
        assert!((200..300).contains(&leaking), "{leaking}");
    }
}
