//! At a negative price, the relaxation may charge and discharge at once to waste energy. No battery can.

use super::two_ways::choose_second_way;
use crate::optimise::effort::Effort;
use crate::optimise::settings::commitment::WASTE_MATTERS;
use crate::optimise::subproblem::{Inputs, Month, Sweeper};

/// `month` with each step that could waste energy held to one direction: that which the relaxation takes on balance or,
/// if they are cheaper, those of a dynamic programme. It can waste by turns what the relaxation does at once.
pub fn fix_directions(month: &Month, inputs: &Inputs, sweeper: &mut Sweeper, effort: &Effort) -> Month {
    let plan = sweeper.plan(month, inputs);
    let on_balance = held_to(month, |step| plan.flows[step].battery_kw <= 0.0);
    if effort.left() == 0.0 {
        return on_balance;
    }
    let mut cost = |month: &Month| sweeper.cut(month, inputs).at(inputs);
    let (relaxed_cost, balance_cost) = (cost(month), cost(&on_balance));
    if balance_cost - relaxed_cost <= WASTE_MATTERS * relaxed_cost.abs() {
        return on_balance;
    }
    let charges = choose_second_way([&held_to(month, |_| false), &held_to(month, |_| true)], inputs, effort);
    let by_turns = held_to(month, |step| charges[step]);
    if cost(&by_turns) < balance_cost { by_turns } else { on_balance }
}

fn held_to(month: &Month, charges: impl Fn(usize) -> bool) -> Month {
    let mut fixed = month.clone();
    for (index, step) in fixed.steps.iter_mut().enumerate().filter(|(_, step)| month.may_waste(step)) {
        step.can_charge = charges(index);
        step.max_discharge_kw = if step.can_charge { 0.0 } else { step.load_kw };
    }
    fixed
}
