//! Solve the relaxation for a bound, round its open choices, and solve again for a candidate.

use super::candidate::{Bounded, Candidate};
use super::formulation::{BillFloors, Formulation, YearModel};
use super::limits::Limits;
use super::rounding;
use super::run::Run;
use super::settings::effort::{FIRST_ANSWER, FOR_A_NEAR_BOUND, FOR_BOUND, ROUNDING};
use super::settings::precision::Precision;
use crate::base::error::Result;

/// What to solve, and how closely.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub year: &'a YearModel,
    pub floors: Option<BillFloors>,
    /// The sizes open to the relaxation.
    pub limits: &'a Limits,
    /// The sizes open once its choices are rounded.
    pub limits_when_rounded: &'a Limits,
    pub precision: Precision,
    /// The best so far, if there is one.
    pub earlier: Option<&'a Candidate>,
}

/// The bound holds for the sizes within `task.limits`.
pub fn relax_and_round(run: &mut Run, task: Task) -> Result<Bounded> {
    let Task { year, floors, limits, limits_when_rounded, precision: Precision { gap, cells }, earlier } =
        task;
    if year.depends_on_size && limits.is_fixed() {
        return at_one_size(run, task, limits);
    }

    // In the relaxation, generators may be fractions, and the battery may charge and discharge at once.
    let relaxation = Formulation::new(run.basis, year, limits, floors);
    let is_true_bound = year.is_exact
        && floors.is_none_or(|floors| floors.is_relaxation() && year.tariff.energy_charges.is_empty());
    let basis = run.basis;
    // Where this one solve is all that is needed, it may take the effort of the bound too.
    let is_whole = year.is_exact && !(year.has_choices() || year.depends_on_size || limits.is_fixed());
    let is_proof = is_whole && basis.share == 1.0 && !BillFloors::exist(&basis.site.rates);
    let effort = basis.effort.left() + if is_proof { FOR_BOUND + FOR_A_NEAR_BOUND } else { 0.0 };
    let optimum = basis.effort.with_another(effort, || {
        let mut optimum = run.solve(&relaxation, gap)?;
        // It may have run out of rounds first.
        while is_proof && optimum.is_cut_short && basis.effort.left() > 0.0 {
            optimum = run.solve(&relaxation, gap)?;
        }
        Result::Ok(optimum)
    })?;
    let bound_of = |solved: &Formulation, point: &[f64], cost_bound: f64| {
        Some(solved.npv_bound(basis, point, cost_bound)).filter(|bound| is_true_bound && bound.is_finite())
    };
    let npv_bound = bound_of(&relaxation, &optimum.point, optimum.bound);
    if year.depends_on_size {
        let size = relaxation.size_at(&optimum.point);
        let found = at_one_size(run, task, &Limits { least: size, most: size, ..*limits })?;
        return Ok(Bounded { npv_bound, ..found });
    }
    if !year.has_choices() {
        let (candidate, cost_bound) = run.price(relaxation, optimum, gap)?;
        return Ok(Bounded {
            npv_bound: bound_of(&candidate.formulation, &candidate.point, cost_bound),
            candidate,
        });
    }

    // Each month is rounded at the relaxation's size.
    let sweeper = &mut run.memory.sweeper;
    let share = if limits.is_fixed() { ROUNDING } else { FIRST_ANSWER };
    let rounded = basis.effort.within_share(share, || {
        rounding::round_year(basis, &relaxation, &optimum.point, cells, earlier, sweeper)
    });

    // With the choices fixed, the problem is linear again, and the grid's error goes.
    let formulation = Formulation::new(run.basis, &rounded, limits_when_rounded, floors);
    Ok(Bounded { candidate: run.solve_and_price(formulation, gap)?, npv_bound })
}

/// Rules that are loose for a range of sizes are exact for one, which then may not move.
fn at_one_size(run: &mut Run, task: Task, fixed: &Limits) -> Result<Bounded> {
    let year = task.year.for_one_size(run.basis, fixed)?;
    relax_and_round(run, Task { year: &year, limits: fixed, limits_when_rounded: fixed, ..task })
}
