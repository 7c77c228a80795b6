//! Solve the relaxation for a bound, round its open choices, and solve again for a candidate.

use super::candidate::Bounded;
use super::commitment;
use super::formulation::{BillFloors, Formulation, YearModel};
use super::limits::Limits;
use super::run::Run;
use super::settings::precision::Precision;
use crate::base::error::Result;

/// What to solve, and how closely.
pub struct Task<'a> {
    pub year: &'a YearModel,
    pub floors: Option<BillFloors>,
    /// The sizes open to the relaxation.
    pub limits: &'a Limits,
    /// The sizes open once its choices are rounded.
    pub limits_when_rounded: &'a Limits,
    pub precision: Precision,
}

/// The bound holds for the sizes within `task.limits`.
pub fn relax_and_round(run: &mut Run, task: Task) -> Result<Bounded> {
    let Task { year, floors, limits, limits_when_rounded, precision: Precision { gap, cells } } = task;

    // In the relaxation, generators may be fractions, and the battery may charge and discharge at once.
    let relaxation = Formulation::new(&run.basis, year, limits, floors);
    let optimum = run.solve(&relaxation, gap)?;
    let is_true_bound = year.is_exact && floors.is_none_or(|floors| floors.is_relaxation);
    let npv_bound = Some(relaxation.npv_bound(&run.basis, &optimum.point, optimum.bound))
        .filter(|bound| is_true_bound && bound.is_finite());
    if !year.has_choices() {
        return Ok(Bounded { candidate: run.price(relaxation, optimum.point, gap)?, npv_bound });
    }

    // Each month is rounded at the relaxation's size and caps.
    let mut rounded = year.clone();
    for block in relaxation.problem.billed_blocks() {
        let model = &mut rounded.months[block.month_number];
        let (open, inputs) = (std::mem::take(&mut model.open), block.inputs_at(&optimum.point));
        commitment::round(&mut model.month, open, &inputs, cells, &mut run.memory.sweeper);
    }

    // With the choices fixed, the problem is linear again, and the grid's error goes.
    let formulation = Formulation::new(&run.basis, &rounded, limits_when_rounded, floors);
    Ok(Bounded { candidate: run.solve_and_price(formulation, gap)?, npv_bound })
}
