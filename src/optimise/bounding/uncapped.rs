//! Hulls for generators that run beside the grid.
//!
//! A hull cannot follow a cap. But a relaxation loses nothing by dropping the caps that its solution does not press on,
//! and those steps can then have hulls.

use super::region::Region;
use super::relaxed::Aim;
use super::written::Written;
use crate::model::balance::{Flows, Rebates};
use crate::optimise::benders::{Multipliers, Optimum, Proposal};
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::BELOW_CAP;
use crate::optimise::subproblem::{Inputs, Month, Step};

/// The `region` with such hulls, and its proof. It has been `written` and solved without them. `None` where they cannot
/// help, or would not hold: a hull knows nothing of windows, of tiers, or of the discounted copies' prices.
pub fn solved<'a>(
    run: &mut Run,
    region: &Region,
    (written, optimum): (&Written<'a>, &Optimum),
    aim: Aim,
) -> Option<(Written<'a>, (Proposal, Multipliers))> {
    let (site, problem) = (written.bases[0].site, &written.joined.problem);
    if !site.may_generate_with_grid() || site.rates.window_steps > 1 || region.floors.is_some() {
        return None;
    }
    let (mut months, mut has_run) = (Vec::new(), false);
    for (block, plan) in problem.billed_blocks().zip(written.plans(run, &optimum.point)) {
        let (month, inputs) = (&block.month, block.inputs_at(&optimum.point));
        let steps = month.steps.iter().zip(&plan.flows);
        let is_free = |(step, flows)| month.tiers.is_empty() && is_clear_of_caps(month, &inputs, step, flows);
        let uncapped: Vec<bool> = steps.map(is_free).collect();
        has_run |=
            plan.flows.iter().zip(&uncapped).any(|(flows, &is_free)| is_free && flows.generator_kw > 0.0);
        months.push(uncapped);
    }
    if !has_run {
        return None;
    }
    let uncapped = months.chunks(months.len() / written.bases.len()).map(<[_]>::to_vec).collect();
    let (region, near) = (Region { uncapped, ..region.clone() }, problem.inputs_at(&optimum.point));
    let written = Written::new(written.bases, &region, written.envelopes.clone(), &near).ok()?;
    let proof = written.solve(run, aim.enough_npv, f64::INFINITY).ok()?.proof?;
    Some((written, proof))
}

/// Whether `step` is on the grid at plain prices, and either imports less than its caps or has cheaper output to spare.
fn is_clear_of_caps(month: &Month, inputs: &Inputs, step: &Step, flows: &Flows) -> bool {
    let offer = month.offer(step);
    let Some(grid) =
        offer.grid.filter(|grid| grid.price_per_kwh >= 0.0 && grid.rebates == Rebates::default())
    else {
        return false;
    };
    let cheaper = offer.generators.pieces.iter().filter(|piece| piece.price_per_kwh < grid.price_per_kwh);
    flows.generator_kw < BELOW_CAP * cheaper.map(|piece| piece.kw).sum::<f64>()
        || grid.cap_indices().all(|cap| flows.grid_kw < BELOW_CAP * inputs.caps_kw[cap])
}
