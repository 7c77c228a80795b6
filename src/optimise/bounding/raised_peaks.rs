//! A tier that grows with billed demand, and is cheaper than the next, can make a higher peak pay.
//!
//! The relaxation then chooses the peak, as the month's cap. No import need reach that, so rows hold it to what the
//! battery could draw on top of the load.

use super::battery::LargestBattery;
use super::envelope::Envelope;
use super::metered::charges;
use super::reach::Reach;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::optimise::formulation::{Formulation, chosen_peak};
use crate::optimise::limits::Limits;
use crate::optimise::linear::Linear;

/// Adds the rows to a `relaxation` of the year under these `envelopes`.
pub fn hold_within_reach(relaxation: &mut Formulation, site: &Site, envelopes: &[Envelope]) {
    let (rates, reach) = (&site.rates, envelopes[0].reach());
    let Formulation { problem, year, sizes, limits, .. } = relaxation;
    for (month, model) in year.months.iter().enumerate() {
        let Some(own) = chosen_peak(rates, month) else { continue };
        let caps_kw = problem.blocks[month].inputs.caps_kw.clone();
        let cap_of = |charge: usize| Some(&caps_kw[model.charges.iter().position(|&own| own == charge)?]);
        let Some(cap_kw) = cap_of(own) else { continue };
        problem.variables[cap_kw.terms[0].0].high = reach.billed_kw[own].most;
        problem
            .rows
            .extend(tops_kw(site, limits, *sizes, reach, own).into_iter().map(|top_kw| top_kw - cap_kw));

        // Any other charge on the same steps has the same peak. The cap is that peak unless it may rest on its floor.
        let floor_kw = rates.demand[own].floor_kw;
        let is_measured = floor_kw == 0.0 || reach.billed_kw[own].least > floor_kw;
        let is_alike =
            |&other: &usize| other != own && rates.demand[other].applies == rates.demand[own].applies;
        let has_floor_too = |&other: &usize| {
            let charge = &rates.demand[other];
            is_measured || (charge.floor_kw >= floor_kw && rates.bills_its_peak(other))
        };
        let others = charges(rates, month).filter(is_alike).filter(has_floor_too).filter_map(cap_of);
        problem.rows.extend(others.map(|other_kw| other_kw.clone() - cap_kw));
    }
}

/// What `charge` can bill, by the battery's power and by its capacity. Each is a chord over the range of that size.
fn tops_kw(site: &Site, limits: &Limits, sizes: Size<usize>, reach: &Reach, charge: usize) -> Vec<Linear> {
    let (resting_kw, floor_kw) = (reach.resting_peaks_kw[charge], site.rates.demand[charge].floor_kw);
    let chord = |variable: usize, ends: [f64; 2], drawn_kw: &dyn Fn(f64) -> f64| {
        let [low_kw, high_kw] = ends.map(|amount| floor_kw.max(resting_kw + drawn_kw(amount)));
        let slope = (high_kw - low_kw) / (ends[1] - ends[0]);
        (ends[0] < ends[1]).then(|| &Linear::variable(variable) * slope + (low_kw - slope * ends[0]))
    };
    let Limits { least, most, .. } = *limits;
    let by_power = |power_kw: f64| site.installed(Size { power_kw, ..most }).power_kw;
    let by_capacity = |energy_kwh: f64| {
        LargestBattery::within(site, &Limits { most: Size { energy_kwh, ..most }, ..*limits }).filling_kw
    };
    let chords = [
        chord(sizes.power_kw, [least.power_kw, most.power_kw], &by_power),
        chord(sizes.energy_kwh, [least.energy_kwh, most.energy_kwh], &by_capacity),
    ];
    chords.into_iter().flatten().collect()
}
