//! Finds the best size for one year. A convex problem takes one solve; any other is improved by a local search.

use super::baseline;
use super::basis::Basis;
use super::benders::Memory;
use super::candidate::{Bounded, Candidate, Priced};
use super::formulation::{BillFloors, Linearisation, YearModel};
use super::hour_prices;
use super::limits::Limits;
use super::local_search;
use super::relax_and_round::{Task, relax_and_round};
use super::run::Run;
use super::settings::accuracy::TIE_SHARE;
use super::settings::effort::HOUR_PRICES;
use super::settings::linearisation::RAISING_SHARE_OF_PEAK;
use super::settings::precision::{COARSE_CELLS, FINAL_GAP, FINE_CELLS, Precision};
use crate::base::error::Result;

/// The year with nothing bought, where merit order may not be best, so as not to inflate the savings.
pub fn better_baseline(run: &mut Run, limits: &Limits) -> Result<Option<Candidate>> {
    if baseline::is_best(run.basis.site) {
        return Ok(None);
    }
    let best = best_within(run, &limits.buying_nothing())?.candidate;
    // Merit order may also break a run time or overdraw the tank, and it runs no battery.
    let is_needed = run.basis.site.gains_by_foresight_today();
    Ok((is_needed || best.priced.npv > 0.0).then_some(best))
}

/// The year under the tariff as it is around today's use.
pub fn first_model(run: &mut Run, limits: &Limits) -> Result<YearModel> {
    let site = run.basis.site;
    let typical = run.basis.size_units().map(|unit| RAISING_SHARE_OF_PEAK * unit);
    let tariff = Linearisation::near(site, &run.basis.baseline.schedule, limits.nearest(site, typical))
        .exporting_with(site, limits.least);
    let tariff = Linearisation { hour_prices: run.basis.baseline.hour_prices, ..tariff };
    let year = YearModel::new(run.basis, tariff, limits)?;
    if !year.is_exact || year.has_choices() || year.depends_on_size {
        // A search's path would otherwise depend on what was solved before, and so would its answer.
        *run.memory = Memory::default();
    }
    run.basis.effort.within_share(HOUR_PRICES, || hour_prices::priced(run, year, limits))
}

/// The best size within `limits`, with its installation counted as paid.
pub fn best_within(run: &mut Run, limits: &Limits) -> Result<Bounded> {
    let year = first_model(run, limits)?;
    let (first, floors) = first_answer(run, &year, limits)?;
    if first.is_optimal(run.basis) {
        Ok(first)
    } else {
        local_search::improve(run, limits, floors, year, first)
    }
}

/// Floors under the bill double the work, so they are written down only if the answer without them is not
/// optimal. Also returns the way of writing them that a local search should use.
fn first_answer(run: &mut Run, year: &YearModel, limits: &Limits) -> Result<(Bounded, Option<BillFloors>)> {
    let cells = if limits.is_fixed() { FINE_CELLS } else { COARSE_CELLS };
    let precision = Precision { gap: FINAL_GAP, cells };
    let task = Task { year, floors: None, limits, limits_when_rounded: limits, precision, earlier: None };

    let ways = BillFloors::ways(&run.basis.site.rates, year);
    let mut best_way = ways.first().copied();
    let mut best = relax_and_round(run, task);
    let mut has_met_floor = false;
    for way in ways {
        // Where no bill rests on a floor, what is left of the gap has another cause.
        let meets_floor = |best: &Bounded| best.priced().year.bill.meets_a_floor(&run.basis.site.rates);
        has_met_floor = has_met_floor || best.as_ref().map_or(true, meets_floor);
        let is_enough = |best: &Bounded| best.is_optimal(run.basis) || !run.basis.effort.is_left();
        if !has_met_floor || best.as_ref().is_ok_and(is_enough) {
            break;
        }
        let earlier = best.as_ref().ok().map(|best| &best.candidate);
        let Ok(rival) = relax_and_round(run, Task { floors: Some(way), earlier, ..task }) else { continue };
        // Without its floor, a bill may fall without end, so a floor can mend a failure.
        let Ok(best) = &mut best else {
            best = Ok(rival);
            continue;
        };
        best.npv_bound = [rival.npv_bound, best.npv_bound].into_iter().flatten().reduce(f64::min);
        if is_as_good(run.basis, rival.priced(), best.priced()) {
            (best.candidate, best_way) = (rival.candidate, Some(way));
        }
    }
    Ok((best?, best_way.filter(|_| has_met_floor)))
}

fn is_as_good(basis: &Basis, rival: &Priced, best: &Priced) -> bool {
    rival.npv >= best.npv - TIE_SHARE * best.npv_tolerance(basis)
}
