//! A relaxation's solution may lie near a better answer than the local search found.

use super::node::Node;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::{Candidate, Lifetime};
use crate::optimise::formulation::Linearisation;
use crate::optimise::limits::Limits;
use crate::optimise::local_search;
use crate::optimise::run::Run;
use crate::optimise::settings::effort::FOR_A_WINNING_LEAD;

/// A purchase within `limits` that is near the solution of `node`, if there is one worth more than `npv_to_beat`.
pub fn follow<'a>(
    run: &mut Run<'a>,
    bases: &'a [Basis<'a>],
    limits: &Limits,
    node: &Node,
    npv_to_beat: f64,
) -> Option<Lifetime> {
    let (site, relaxed, floors) = (bases[0].site, &node.relaxed, node.region.floors);
    let limits = if relaxed.size.has_battery() { *limits } else { limits.without_battery() };
    let size = limits.nearest(site, relaxed.size);
    if size == Size::default() || relaxed.tariffs.is_empty() {
        return None;
    }
    let mut years: Vec<Candidate> = Vec::new();
    for (basis, tariff) in bases.iter().zip(relaxed.tariffs.iter()) {
        run.basis = basis;
        let share = ((bases.len() - years.len()) as f64).recip();
        let descend = || local_search::descend(run, &limits.fixed_at(size), floors.is_some(), tariff.clone());
        years.push(basis.effort.within_share(share, descend)?);
    }
    // One year alone may move the size too.
    if let [year] = &mut years[..]
        && run.basis.effort.left() > 0.0
        && !limits.is_fixed()
    {
        let tariff = Linearisation::clone(&year.formulation.year.tariff);
        let moved = local_search::descend(run, &limits, floors.is_some(), tariff);
        if let Some(moved) = moved.filter(|moved| moved.priced.npv > year.priced.npv) {
            *year = moved;
        }
    }
    Some(Lifetime { years, npv_bound: None }).filter(|found| found.npv(bases) > npv_to_beat)
}

/// A lead's last solve may have run out of effort, so the winner's are taken further.
pub fn finish<'a>(run: &mut Run<'a>, bases: &'a [Basis<'a>], winner: &mut Lifetime) {
    bases[0].effort.take_has_run_out();
    for (year, basis) in winner.years.iter_mut().zip(bases) {
        run.basis = basis;
        let refine = || local_search::refine(run, year.clone());
        *year = basis.effort.with_another(FOR_A_WINNING_LEAD / bases.len() as f64, refine);
    }
}
