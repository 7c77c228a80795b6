//! Unit commitment: makes the whole-number choices that a month's relaxation leaves open.

mod choices;
mod corners;
mod directions;
mod generators;
mod hulls;
mod level_grid;
mod lift;
mod open_month;
mod options;
mod programme;
mod rows;
mod stand_ins;
mod states;
mod step_costs;
mod two_ways;

use super::subproblem::Month;
pub use choices::Choices;
pub use directions::fix_directions;
pub use generators::{Committed, FleetState};
pub use hulls::{BesideGrid, SizeRange};
pub use open_month::{OpenMonth, Scarcity};
pub use states::States;
pub use two_ways::choose_second_way;

/// The kinds of choice that some step of a month leaves open.
#[derive(Clone, Copy, Default)]
pub struct OpenChoices {
    /// Which generators are online.
    pub generators: bool,
    /// Whether the battery charges or discharges, where a negative price would pay it to do both.
    pub directions: bool,
}

impl OpenChoices {
    pub fn of(month: &Month) -> Self {
        Self {
            generators: month.offers.iter().any(|offer| offer.generators.is_open()),
            directions: month.steps.iter().any(|step| month.may_waste(step)),
        }
    }
}
