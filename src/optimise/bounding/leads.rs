//! A relaxation's solution may lie near a better answer than the local search found.

use super::node::Node;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::spinning::Spinning;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::{Candidate, Lifetime};
use crate::optimise::formulation::{Formulation, Linearisation};
use crate::optimise::limits::Limits;
use crate::optimise::local_search;
use crate::optimise::run::Run;
use crate::optimise::settings::accuracy::CLEARLY_ABOVE;
use crate::optimise::settings::bounding::CLOSE_ABOVE;
use crate::optimise::settings::precision::FINAL_GAP;

/// A purchase within `limits` that is near the solution of `node`. Its generators go on from those of the `best`.
pub fn follow<'a>(
    run: &mut Run<'a>,
    bases: &'a [Basis<'a>],
    limits: &Limits,
    node: &Node,
    best: &Lifetime,
) -> Option<Lifetime> {
    let (site, relaxed, floors) = (bases[0].site, &node.relaxed, node.region.floors);
    let limits = of_its_kind(limits, relaxed.size);
    let size = limits.nearest(site, size_counted_on(site, node));
    if size == Size::default() || relaxed.tariffs.is_empty() {
        return None;
    }
    let fixed = limits.fixed_at(size);
    let descend = |run: &mut Run, year: usize| {
        local_search::descend(
            run,
            &fixed,
            floors.is_some(),
            relaxed.tariffs[year].clone(),
            Some(&best.years[year]),
        )
    };
    let years = run.in_each_year(bases, descend).collect::<Option<_>>()?;
    Some(with_size_moved(run, &limits, years))
}

/// The same from the `best` itself, whose generators are committed afresh. Its own lineups would only lead back to it.
pub fn recommit<'a>(run: &mut Run<'a>, bases: &'a [Basis<'a>], limits: &Limits, best: &Lifetime) -> Lifetime {
    let limits = of_its_kind(limits, best.size());
    let again = |run: &mut Run, year: usize| {
        let own = &best.years[year];
        let found = descend_from(run, &limits.fixed_at(best.size()), own, None);
        found.filter(|found| found.priced.npv > own.priced.npv).unwrap_or_else(|| own.clone())
    };
    let years = run.in_each_year(bases, again).collect();
    with_size_moved(run, &limits, years)
}

/// A purchase with no battery pays for no installation, so it may not grow one.
fn of_its_kind(limits: &Limits, size: Size) -> Limits {
    if size.has_battery() { *limits } else { limits.without_battery() }
}

/// From the tariff and the floors that `found` was solved under.
fn descend_from(
    run: &mut Run,
    limits: &Limits,
    found: &Candidate,
    earlier: Option<&Candidate>,
) -> Option<Candidate> {
    let Formulation { year, floors, .. } = &found.formulation;
    local_search::descend(run, limits, floors.is_some(), Linearisation::clone(&year.tariff), earlier)
}

fn with_size_moved(run: &mut Run, limits: &Limits, mut years: Vec<Candidate>) -> Lifetime {
    // One year alone may move the size too.
    if let [year] = &mut years[..]
        && run.basis.effort.left() > 0.0
        && !limits.is_fixed()
        && let Some(moved) = moved(run, limits, year).filter(|moved| moved.priced.npv > year.priced.npv)
    {
        *year = moved;
    }
    Lifetime { years, npv_bound: None }
}

/// The relaxation pays for one size, but takes its spinning reserve from the region's largest.
fn size_counted_on(site: &Site, node: &Node) -> Size {
    let (paid, most) = (node.relaxed.size, node.region.limits.most);
    let Some(spinning) = Spinning::new(site, most) else { return paid };
    let near = paid.zip(most).map(|(paid, most)| if most <= CLOSE_ABOVE * paid { most } else { paid });
    let Size { power_kw, energy_kwh, .. } = spinning.purchase_counted_on(CLEARLY_ABOVE);
    Size { power_kw: power_kw.max(paid.power_kw), energy_kwh: energy_kwh.max(paid.energy_kwh), ..near }
}

/// The best size for the choices of `found` or, where the tariff is not convex, for others near them.
fn moved(run: &mut Run, limits: &Limits, found: &Candidate) -> Option<Candidate> {
    let Formulation { year, floors, .. } = &found.formulation;
    if !year.is_exact {
        return descend_from(run, limits, found, Some(found));
    }
    let reopened = (!year.is_for_one_size).then(|| Formulation::new(run.basis, year, limits, *floors))?;
    run.solve_and_price(reopened, FINAL_GAP).ok()
}
