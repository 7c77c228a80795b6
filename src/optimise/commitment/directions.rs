//! At a negative price, the relaxation may charge and discharge at once to waste energy. No battery can.

use crate::optimise::subproblem::{Month, Plan};

/// `month` with each step that could waste energy held to the direction that `plan` takes in it on balance.
pub fn fix_directions(month: &Month, plan: &Plan) -> Month {
    let mut fixed = month.clone();
    for (step, flows) in fixed.steps.iter_mut().zip(&plan.flows) {
        if month.may_waste(step) {
            step.can_charge = flows.battery_kw <= 0.0;
            step.max_discharge_kw = if step.can_charge { 0.0 } else { step.load_kw };
        }
    }
    fixed
}
