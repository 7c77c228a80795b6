//! A rough answer at a size that is already known, for showing while the real one is found.
//!
//! Its schedule is feasible and is priced by the exact bill, so its NPV can be reached. The real one is seldom lower.

use super::benders::Optimum;
use super::candidate::{Candidate, Priced};
use super::formulation::{Formulation, Linearisation, YearModel};
use super::limits::Limits;
use super::rounding;
use super::run::Run;
use super::settings::precision::FIRST_LOOK;
use crate::base::error::Result;
use crate::model::growth::studied_years;
use crate::model::site::Site;
use crate::model::size::Size;

/// It would flatter where the year without a battery takes a search.
pub fn suits(site: &Site) -> bool {
    super::baseline::is_best(site) && studied_years(&site.scenario).len() == 1
}

/// The allowed size nearest to `size`, or nothing if that would lose money and may be left unbought.
pub fn near(run: &mut Run, limits: &Limits, size: Size) -> Result<Candidate> {
    let basis = run.basis;
    let fixed = limits.fixed_at(limits.nearest(basis.site, size));
    let year = YearModel::new(
        basis,
        Linearisation::near(basis.site, &basis.baseline.schedule, fixed.least),
        &fixed,
    )?;
    let mut formulation = Formulation::new(basis, &year, &fixed, None);
    let mut point = rough_point(run, &formulation)?;
    if year.has_choices() {
        let rounded = rounding::round_year(
            basis,
            &formulation,
            &point,
            FIRST_LOOK.cells,
            None,
            &mut run.memory.sweeper,
        );
        formulation = Formulation::new(basis, &rounded, &fixed, None);
        point = rough_point(run, &formulation)?;
    }
    let (mut candidate, _) = run.price(formulation, Optimum::untried(point), FIRST_LOOK.gap)?;
    if limits.least == Size::default() && candidate.priced.npv <= 0.0 {
        candidate.priced = Priced::baseline(basis);
    }
    Ok(candidate)
}

/// With no peaks to choose, the guesses will do.
fn rough_point(run: &mut Run, formulation: &Formulation) -> Result<Vec<f64>> {
    match formulation.year.months.iter().all(|month| month.charges.is_empty()) {
        true => Ok(formulation.problem.guesses()),
        false => Ok(run.solve(formulation, FIRST_LOOK.gap)?.point),
    }
}
