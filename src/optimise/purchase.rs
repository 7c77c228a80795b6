//! Finds the best purchase. A convex problem takes one attempt; any other is improved by further trials.

use super::attempt::{COARSE_CELLS, Candidate, Context, FINE_CELLS};
use super::limits::Limits;
use super::minimums::Minimums;
use super::months::Months;
use super::stand_in::StandIn;
use super::trials;
use crate::base::error::Result;
use crate::model::size::Size;
use crate::optimise::benders::Memory;

/// The best candidate, and the NPV that none can exceed, if that is proven.
type Bounded = (Candidate, Option<f64>);

/// A fixed installation cost makes "no battery" a separate case, which wins ties.
pub fn best_purchase(context: &mut Context, limits: &Limits) -> Result<Bounded> {
    let may_build = limits.most.has_battery() && limits.affords_installation(context.site);
    let (mut best, mut bound) =
        best_within(context, &if may_build { *limits } else { limits.without_battery() })?;
    let clearly_pays = limits.installation_cost == 0.0 && best.npv > context.npv_tolerance(&best);
    if may_build && !limits.least.has_battery() && !clearly_pays {
        let (bare, bare_bound) = best_within(context, &limits.without_battery())?;
        bound = bound.zip(bare_bound).map(|(built, bare)| built.max(bare));
        if best.npv <= bare.npv + 0.01 * context.npv_tolerance(&best) {
            best = bare;
        }
    }
    if limits.least == Size::default() && (best.size == Size::default() || best.npv <= 0.0) {
        (best.size, best.npv) = (Size::default(), 0.0);
        (best.schedule, best.year) = (context.before.clone(), context.before_year.clone());
    }
    Ok((best, bound))
}

pub fn best_within(context: &mut Context, limits: &Limits) -> Result<Bounded> {
    let stand_in =
        StandIn::near(context.site, &context.before, 1.0).exporting_with(context.site, limits.least);
    let year = Months::new(context.site, stand_in, context.weights, limits.trip_cover_kw)?;
    if !year.is_exact || year.has_choices() {
        // A search's path would otherwise depend on what was solved before, and so would its answer.
        *context.memory = Memory::default();
    }
    let cells = if limits.is_fixed() { FINE_CELLS } else { COARSE_CELLS };
    let (mut first, mut minimums) = (first_attempt(context, &year, limits, None, cells), None);
    // Minimums double the work, so they are written down only if they turn out to matter.
    for way in Minimums::ways(&context.site.rates, &year) {
        if first.as_ref().is_ok_and(|first| is_proven(context, first)) {
            break;
        }
        let (next, is_better) = match (first, first_attempt(context, &year, limits, Some(way), cells)) {
            (Ok((one, bound)), Ok((other, tighter))) => {
                let is_better = other.npv >= one.npv - 0.01 * context.npv_tolerance(&one);
                (Ok((if is_better { other } else { one }, tighter.or(bound))), is_better)
            }
            (earlier, later) => (later.or(earlier), false),
        };
        (first, minimums) = (next, if is_better { Some(way) } else { minimums.or(Some(way)) });
    }
    let first = first?;
    if is_proven(context, &first) {
        return Ok(first);
    }

    let (candidate, bound) = first;
    Ok((trials::improve(context, limits, minimums, year, candidate, bound)?, bound))
}

fn first_attempt(
    context: &mut Context,
    year: &Months,
    limits: &Limits,
    minimums: Option<Minimums>,
    cells: usize,
) -> Result<Bounded> {
    let relaxed = context.relax(year, limits, minimums)?;
    let is_relaxation = year.is_exact && minimums.is_none_or(|way| way.is_relaxation);
    let bound = Some(relaxed.npv_bound).filter(|bound| is_relaxation && bound.is_finite());
    Ok((context.round(relaxed, year, limits, cells)?, bound))
}

fn is_proven(context: &Context, (candidate, bound): &Bounded) -> bool {
    bound.is_some_and(|bound| bound - candidate.npv <= context.npv_tolerance(candidate))
}
