//! Whether the paper's monthly reset of the charge, which no real battery makes, shapes the answer.

use super::candidate::{Candidate, Priced};
use super::formulation::Formulation;
use super::limits::Limits;
use super::messages::SizingNote;
use super::run::Run;
use super::settings::reset_check::{GAP, WORTH_SAYING_SHARE};
use crate::base::message::Message;
use crate::input::scenario::battery::Reset;

/// Solves `best` again as a cyclic year. Its whole-number choices stand, so a cyclic year may do better still.
pub fn warning(run: &mut Run, limits: &Limits, best: &Candidate) -> Option<Message> {
    let site = run.basis.site;
    // An existing battery's reset shapes the baseline too, so the two NPVs would not compare.
    if site.scenario.battery.reset != Reset::Monthly
        || !limits.most.has_battery()
        || site.has_existing_battery()
    {
        return None;
    }
    let Formulation { year, floors, .. } = &best.formulation;
    // A year that was written for one size, or for no battery, holds only within its own limits.
    let is_general = !year.is_for_one_size && best.formulation.limits.reserve_kwh == limits.reserve_kwh;
    let within = if is_general { limits } else { &best.formulation.limits };
    let mut cyclic = Formulation::with_reset(run.basis, year, within, *floors, Reset::Cyclic);
    cyclic.problem.guess_inputs(&best.formulation.problem.inputs_at(&best.point));
    let cyclic = run.solve_aside(cyclic, GAP).ok()?.priced;
    differs(run, &best.priced, &cyclic).then(|| {
        let (size, currency) = (cyclic.size, site.scenario.currency.clone());
        SizingNote::ResetMatters {
            power_kw: size.power_kw,
            energy_kwh: size.energy_kwh,
            npv: cyclic.npv,
            currency,
        }
        .into()
    })
}

fn differs(run: &Run, monthly: &Priced, cyclic: &Priced) -> bool {
    let moved = |own: f64, other: f64| (own - other).abs() > WORTH_SAYING_SHARE * own.abs();
    // Of sizes that are equally good, which is found means nothing.
    let gains = cyclic.npv - monthly.npv > monthly.npv_tolerance(run.basis);
    let sizes_move = monthly.size.zip(cyclic.size).iter().any(|&(own, other)| moved(own, other));
    gains && (sizes_move || moved(monthly.npv, cyclic.npv))
}
