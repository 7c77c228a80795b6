//! The last guard against a misread meter: a few steps of the load that stand alone, or that pay for the battery.

use super::basis::Basis;
use super::candidate::Priced;
use super::messages::SizingNote;
use crate::base::message::{Argument, Message};
use crate::input::import::lone_peaks::{self, FAR_ABOVE, WELL_ABOVE};

/// Lone peaks carry the demand saving if they give more than this share of it.
const MOST: f64 = 0.5;

pub(super) fn warning(basis: &Basis, best: &Priced) -> Option<SizingNote> {
    let site = basis.site;
    let load_kw = &site.load_kw.values;
    let found = |ratio: f64| {
        // What is left after setting aside at this ratio would stay if it were asked for again.
        if site.scenario.set_aside_peaks_above.is_some_and(|given| given <= ratio) {
            return None;
        }
        let steps = lone_peaks::find(load_kw, site.calendar.steps_per_day(), ratio);
        let worst = lone_peaks::worst(load_kw, &steps)?;
        let (count, kw, time) = (steps.len(), load_kw[worst], site.calendar.label(worst));
        Some(match share_of_saving(basis, best, &steps) {
            share if share > MOST => SizingNote::PeaksCarrySaving { share, count, kw, time, ratio },
            _ => SizingNote::LonePeaks { count, kw, time, ratio },
        })
    };
    let carries_saving = |note: &SizingNote| matches!(note, SizingNote::PeaksCarrySaving { .. });
    let far = found(FAR_ABOVE);
    // An estimate's lesser peaks are those of the bills, and are meant to be there.
    if far.as_ref().is_some_and(carries_saving) || site.load_kw.estimated {
        return far;
    }
    found(WELL_ABOVE).filter(carries_saving).or(far)
}

/// The `set_aside_peaks_above` that a warning calls for, if it is one of these.
pub fn ratio_of(warning: &Message) -> Option<f64> {
    match (warning.id(), warning.argument("ratio")) {
        ("SizingNote.LonePeaks" | "SizingNote.PeaksCarrySaving", Some(Argument::Number(ratio))) => {
            Some(*ratio)
        }
        _ => None,
    }
}

/// The share of the demand saving that the battery would make by shaving `steps` alone, no lower than their neighbours.
fn share_of_saving(basis: &Basis, best: &Priced, steps: &[usize]) -> f64 {
    let (before, load_kw) = (&basis.baseline.schedule, &basis.site.load_kw.values);
    let lowered = lone_peaks::set_aside(load_kw, steps);
    let mut grid_kw = before.grid_kw.to_vec();
    for &step in steps {
        let without_peak = grid_kw[step] - (load_kw[step] - lowered[step]);
        grid_kw[step] = grid_kw[step].min(without_peak.max(best.schedule.grid_kw[step]));
    }
    let shaved: f64 =
        basis.site.rates.bill(&grid_kw, &before.export_kw).months.iter().map(|month| month.demand_cost).sum();
    let today = basis.baseline.year.costs.demand_cost;
    let saving = today - best.year.costs.demand_cost;
    if saving > 1e-6 * today { ((today - shaved) / saving).min(1.0) } else { 0.0 }
}
