//! Improves an answer that is not proven best, by trying other linearisations of the tariff and other sizes.
//! Every candidate is judged by its exact NPV.

mod exporting;
mod far_sizes;
mod pattern;
mod relinearise;
mod search;

use super::basis::Basis;
use super::candidate::{Bounded, Candidate, Lifetime};
use super::formulation::{BillFloors, YearModel};
use super::limits::Limits;
use super::run::Run;
use super::settings::effort::{FIRST_ANSWER, FOR_FINISHING};
use super::settings::local_search::PASSES;
use super::settings::precision::FINAL_GAP;
use crate::base::error::Result;
pub use relinearise::descend;
use search::Search;

/// `first` came from `year`. Its bound stands.
pub fn improve(
    run: &mut Run,
    limits: &Limits,
    floors: Option<BillFloors>,
    year: YearModel,
    first: Bounded,
) -> Result<Bounded> {
    let first_npv = first.priced().npv;
    let mut search = Search::new(run, limits, floors, year, first);
    if !search.year.is_exact {
        let share = if limits.is_fixed() { 1.0 } else { FIRST_ANSWER };
        search.run.basis.effort.within_share(share, || relinearise::from_each_start(&mut search, limits))?;
    }
    if !limits.is_fixed() {
        for _ in 0..PASSES {
            pattern::move_size(&mut search);
            let has_improved = relinearise::at_best_size(&mut search)?;
            if !has_improved {
                break;
            }
        }
    }
    let mut best = search.best;
    if best.priced().npv > first_npv {
        best.candidate = refine(run, best.candidate);
    }
    Ok(best)
}

/// The last solve of a `winner` may have run out of effort, and is then taken further.
pub fn finish<'a>(run: &mut Run<'a>, bases: &'a [Basis<'a>], winner: &mut Lifetime) {
    for (year, basis) in winner.years.iter_mut().zip(bases).filter(|(year, _)| year.is_cut_short) {
        run.basis = basis;
        *year = basis.effort.with_another(FOR_FINISHING / bases.len() as f64, || refine(run, year.clone()));
        if year.is_cut_short {
            // Its peaks may still not be the best, so a month's LP must keep to them.
            year.formulation.problem.hold_peaks();
        }
    }
}

/// The search stops each solve at a wide gap, so its winner is solved again to the full accuracy.
fn refine(run: &mut Run, mut rough: Candidate) -> Candidate {
    let least_npv = rough.priced.npv - rough.priced.npv_tolerance(run.basis);
    match run.solve_and_price(rough.formulation.clone(), FINAL_GAP) {
        Ok(refined) if refined.priced.npv >= least_npv => refined,
        Ok(_) => {
            // The linearisation's best peaks do worse by the exact bill, so a month's LP must keep to these.
            rough.formulation.problem.hold_peaks();
            rough
        }
        Err(_) => rough,
    }
}
