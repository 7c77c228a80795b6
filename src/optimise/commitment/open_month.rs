//! A month whose generators are still to be chosen.

use super::choices::Choices;
use super::states::States;
use crate::model::fleet::{ByGroup, Fleet, Pricing};
use crate::optimise::basis::Basis;
use crate::optimise::effort::Effort;
use crate::optimise::subproblem::Month;

#[derive(Clone, Copy)]
pub struct OpenMonth<'a> {
    pub fleet: &'a Fleet,
    pub pricing: Pricing,
    pub states: &'a States,
    pub month: &'a Month,
    pub choices: &'a Choices,
    /// The step of the year at which it begins.
    pub first_step: usize,
    pub effort: &'a Effort,
}

impl<'a> OpenMonth<'a> {
    /// `month` is the calendar's month of that `number`.
    pub fn new(
        basis: &'a Basis,
        fleet: &'a Fleet,
        states: &'a States,
        number: usize,
        month: &'a Month,
        choices: &'a Choices,
    ) -> Self {
        let first_step = basis.site.calendar.month_steps(number).start;
        Self { fleet, pricing: basis.pricing(), states, month, choices, first_step, effort: basis.effort }
    }

    pub fn is_islanded(self, step: usize) -> bool {
        self.month.offer(&self.month.steps[step]).grid.is_none()
    }
}

/// What running is charged on top, where the tank or the yearly hours are scarce.
#[derive(Clone, Default)]
pub struct Scarcity {
    /// On the fuel of each outage that the tank may limit. Empty is none.
    pub tank_surcharges: Vec<f64>,
    /// On each hour that a unit runs beside the grid.
    pub per_hour_with_grid: ByGroup,
}
