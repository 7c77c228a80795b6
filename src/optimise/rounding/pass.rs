//! One pass of commitment over the year: what it is given, and what it chooses for a month.

use std::rc::Rc;

use crate::model::fleet::ByGroup;
use crate::optimise::commitment::Committed;
use crate::optimise::subproblem::Month;

/// How one pass over the year goes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub cells: usize,
    /// On each hour that a unit runs beside the grid.
    pub per_hour_with_grid: ByGroup,
    /// An earlier pass, whose caps this one starts from.
    pub earlier: Option<&'a [Chosen]>,
    /// Whether the yearly hours are a hard limit. What the earlier pass used in later months is then kept for them.
    pub keeps_to_hours: bool,
}

/// A month with its lineups fixed.
#[derive(Clone)]
pub struct Chosen {
    pub month: Rc<Month>,
    pub committed: Committed,
    /// The caps at which they were chosen.
    pub caps_kw: Vec<f64>,
    /// The caps that are best for them, where that has been worked out. Otherwise the same.
    pub peaks_kw: Vec<f64>,
    /// For each group, the steps that its units run beside the grid.
    pub steps_with_grid: Vec<usize>,
}
