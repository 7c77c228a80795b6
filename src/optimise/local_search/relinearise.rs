//! Successive linearisation of a tariff that is not convex.

use std::rc::Rc;

use super::search::Search;
use super::{exporting, far_sizes};
use crate::base::error::Result;
use crate::optimise::baseline;
use crate::optimise::candidate::{Bounded, Candidate};
use crate::optimise::formulation::{BillFloors, Linearisation, YearModel};
use crate::optimise::limits::Limits;
use crate::optimise::relax_and_round::{Task, relax_and_round};
use crate::optimise::run::{Run, pays_without_end};
use crate::optimise::settings::local_search::{IMPORT_SHARES, RELINEARISATIONS};
use crate::optimise::settings::precision::{COARSE_CELLS, FINAL_GAP, FINE_CELLS, Precision};

/// Falling tiers and high export prices can hide a better answer, so this starts from several patterns of
/// use. From each, it solves, linearises at the schedule found, and solves again. Returns whether it gained.
pub fn from_each_start(search: &mut Search, limits: &Limits) -> Result<bool> {
    let mut tried = vec![search.year.tariff.clone()];
    let (basis, first_npv) = (search.run.basis, search.best.priced().npv);
    turn_steps(search, limits)?;
    let turned_npv = search.best.priced().npv;
    for mut tariff in starts(search, limits) {
        for _ in 0..RELINEARISATIONS {
            if !search.has_rounds_left() || tried.iter().any(|earlier| tariff.resembles(earlier)) {
                break;
            }
            let own = Rc::new(tariff);
            tried.push(own.clone());
            let Some((year, candidate)) = solve_under(search, limits, own)? else { break };
            tariff = year.tariff.moved_to(basis.site, &candidate.priced);
            search.keep_with_its_year(candidate, year);
        }
    }
    if search.best.priced().npv > turned_npv {
        turn_steps(search, limits)?;
    }
    Ok(search.best.priced().npv > first_npv)
}

/// Chooses the best candidate's directions afresh, for as long as that gains.
fn turn_steps(search: &mut Search, limits: &Limits) -> Result<()> {
    let basis = search.run.basis;
    for _ in 0..RELINEARISATIONS {
        let turned = (basis.effort.left() > 0.0).then(|| exporting::turned(basis, &search.best.candidate));
        let Some(tariff) = turned.flatten() else { break };
        let solved = solve_under(search, limits, tariff.into())?;
        if !solved.is_some_and(|(year, candidate)| search.keep_with_its_year(candidate, year)) {
            break;
        }
    }
    Ok(())
}

/// `None` where the solve fails, which loses only a chance to do better.
fn solve_under(
    search: &mut Search,
    limits: &Limits,
    tariff: Rc<Linearisation>,
) -> Result<Option<(YearModel, Candidate)>> {
    let year = YearModel::new(search.run.basis, tariff, limits)?;
    match search.solve(&year, limits, limits, COARSE_CELLS) {
        Ok(candidate) => Ok(Some((year, candidate))),
        // With exact tiers, a linearisation never flatters, so what pays without end in it truly does.
        Err(error) if year.tariff.has_exact_tiers && pays_without_end(&error) => Err(error),
        Err(_) => Ok(None),
    }
}

/// The best that successive linearisation reaches from `tariff` alone, to the full accuracy.
pub fn descend(
    run: &mut Run,
    limits: &Limits,
    has_floors: bool,
    mut tariff: Linearisation,
    earlier: Option<&Candidate>,
) -> Option<Candidate> {
    let cells = if limits.is_fixed() { FINE_CELLS } else { COARSE_CELLS };
    let (basis, precision) = (run.basis, Precision { gap: FINAL_GAP, cells });
    let mut best: Option<Candidate> = None;
    for _ in 0..RELINEARISATIONS {
        let Ok(year) = YearModel::new(basis, tariff, limits) else { break };
        let floors = BillFloors::ways(&basis.site.rates, &year).last().copied().filter(|_| has_floors);
        let task = Task {
            year: &year,
            floors,
            limits,
            limits_when_rounded: limits,
            precision,
            earlier: best.as_ref().or(earlier),
        };
        let is_better =
            |found: &Bounded| best.as_ref().is_none_or(|best| found.priced().npv > best.priced.npv);
        let Some(found) = relax_and_round(run, task).ok().filter(is_better) else { break };
        let near = || year.tariff.moved_to(basis.site, found.priced());
        tariff = exporting::turned(basis, &found.candidate).unwrap_or_else(near);
        best = Some(found.candidate);
        if tariff.resembles(&year.tariff) || basis.effort.left() == 0.0 {
            break;
        }
    }
    best
}

/// The linearisation that suited one size may not suit the size that the search has moved to.
pub fn at_best_size(search: &mut Search) -> Result<bool> {
    if search.year.is_exact || search.is_local_optimum() {
        return Ok(false);
    }
    let Some(fixed) = search.limits.fixed_near(search.run.basis.site, search.best.priced().size) else {
        return Ok(false);
    };
    search.begin_pass();
    from_each_start(search, &fixed)
}

/// The best schedule so far; today's use with far more or far less of each source; shares of today's use; and
/// today's use, exporting whenever the price is high.
fn starts(search: &Search, limits: &Limits) -> Vec<Linearisation> {
    let (basis, best) = (search.run.basis, search.best.priced());
    let site = basis.site;
    let today = |share| {
        Linearisation::near_share_of(site, &basis.baseline.schedule, best.size, share)
            .exporting_with(site, best.size)
    };
    let mut starts = vec![Linearisation::near(site, &best.schedule, best.size)];
    if !limits.is_fixed() {
        let with = |size| Linearisation::near(site, &baseline::schedule(site, basis.weights, size), size);
        starts.extend(far_sizes::renewables(search).into_iter().map(with));
    }
    starts.extend(IMPORT_SHARES.map(today));
    starts.push(today(1.0).exporting_at_high_prices(site));
    let hour_prices = search.year.tariff.hour_prices;
    starts.into_iter().map(|tariff| Linearisation { hour_prices, ..tariff }).collect()
}
