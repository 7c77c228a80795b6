//! The schedules that suit a bill with floors.
//!
//! Grid energy that only brings a bill up to its floor is free, and can spare fuel, wear or exports. So each month
//! blends the plans of its discounted copies, until it uses as much as the floors leave free.

use super::formulation::Formulation;
use super::linear::Linear;
use super::problem::{Block, Problem, Role};
use super::subproblem::Plan;

/// One for each month. `plan` solves a block at `point`.
pub fn plans(formulation: &Formulation, point: &[f64], plan: &mut dyn FnMut(&Block) -> Plan) -> Vec<Plan> {
    let (problem, mut eased) = (&formulation.problem, point.to_vec());
    let of_month = |(billed, grid_cost): (&Block, _)| {
        let is_copy =
            |block: &&Block| block.role == Role::DiscountedCopy && block.month_number == billed.month_number;
        let copies: Vec<&Block> = problem.blocks.iter().filter(is_copy).collect();
        let mut below = plan(billed);
        let mut below_cost = below.grid_cost(&billed.month);
        let Some(first) = copies.first() else { return below };
        let free_cost = ease(problem, &mut eased, grid_cost, first.cost, below_cost);
        for copy in copies.iter().rev() {
            if below_cost >= free_cost {
                break;
            }
            let above = plan(copy);
            let above_cost = above.grid_cost(&billed.month);
            if above_cost > free_cost {
                let share = (free_cost - below_cost) / (above_cost - below_cost);
                return below.blend(&above, share, &billed.month, &billed.inputs_at(point));
            }
            (below, below_cost) = (above, above_cost);
        }
        below
    };
    problem.billed_blocks().zip(&formulation.grid_costs).map(of_month).collect()
}

/// The master may take a month to pay more than any floor needs. This lowers `grid_cost` toward `least`, by raising
/// the `variable` that it falls with, as far as the rows allow. Returns where it ends.
fn ease(problem: &Problem, point: &mut [f64], grid_cost: &Linear, variable: usize, least: f64) -> f64 {
    let mut rise = (least - grid_cost.at(point)) / grid_cost.factor_of(variable);
    for row in problem.rows.iter().filter(|row| row.factor_of(variable) < 0.0) {
        rise = rise.min(-row.at(point) / row.factor_of(variable));
    }
    point[variable] += rise.max(0.0);
    grid_cost.at(point)
}
