//! Where exports earn more than imports cost, a schedule's own directions only lead back to it. A battery gains by
//! turning whole steps the other way, so they are chosen afresh.

use crate::optimise::basis::Basis;
use crate::optimise::candidate::Candidate;
use crate::optimise::commitment::choose_second_way;
use crate::optimise::formulation::{Linearisation, YearModel};
use crate::optimise::subproblem::Inputs;

/// The tariff around `found`, with the best directions for its size and its peaks. `None` where none matters.
pub fn turned(basis: &Basis, found: &Candidate) -> Option<Linearisation> {
    let (site, schedule, formulation) = (basis.site, &found.priced.schedule, &found.formulation);
    let mut tariff = formulation.year.tariff.moved_to(site, &found.priced);
    if tariff.exporting.is_empty()
        || formulation.year.is_exact
        || !site.installed(found.priced.size).has_battery()
    {
        return None;
    }
    let fixed = formulation.limits.fixed_at(found.priced.size);
    let all_one_way = |exports: bool| {
        let exporting = vec![exports; tariff.exporting.len()];
        YearModel::new(basis, Linearisation { exporting, ..tariff.clone() }, &fixed).ok()
    };
    let (importing, exporting, mut has_turned) = (all_one_way(false)?, all_one_way(true)?, false);
    let billed_kw = site.rates.billed_demand_kw(&schedule.grid_kw);
    for (number, inputs) in formulation.problem.inputs_at(&found.point).into_iter().enumerate() {
        let (model, other) = (&importing.months[number], &exporting.months[number]);
        if model.month != other.month {
            let inputs =
                Inputs { caps_kw: model.charges.iter().map(|&charge| billed_kw[charge]).collect(), ..inputs };
            let chosen = choose_second_way([&model.month, &other.month], &inputs, basis.effort);
            tariff.exporting[site.calendar.month_steps(number)].copy_from_slice(&chosen);
            has_turned = true;
        }
    }
    has_turned.then_some(tariff)
}
