//! The variables for what is bought [4], with the limits on duration and money.

use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::limits::Limits;
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Problem, Variable};
use crate::optimise::settings::scaling::{GUESSED_SHARE, LEAST_GRANT_UNIT, TOKEN_COST};

/// Returns each size's variable, and the token cost that was added to its real one.
pub fn write(problem: &mut Problem, basis: &Basis, limits: &Limits) -> (Size<usize>, Size) {
    let (values, units) = (basis.values, basis.size_units());
    let variables =
        limits.least.zip(limits.most).zip(values.sizes.zip(units)).map(|((low, high), (cost, unit))| {
            let guess = (GUESSED_SHARE * unit).max(low).min(high);
            Variable { cost: cost / values.upkeep, low, high, guess, unit, month: None }
        });
    let token_costs = variables.map(|variable| token_cost(basis, variable));
    let sizes = variables
        .zip(token_costs)
        .map(|(variable, token)| problem.add_variable(Variable { cost: variable.cost + token, ..variable }));

    let size = sizes.map(Linear::variable);
    let (power_kw, energy_kwh) = (&size.power_kw, &size.energy_kwh);
    problem.rows.extend(limits.min_duration_hours.map(|hours| energy_kwh.clone() - &(power_kw * hours)));
    problem.rows.extend(limits.max_duration_hours.map(|hours| power_kw * hours - energy_kwh));
    write_budget_and_grant(problem, basis, limits, &size, units);
    (sizes, token_costs)
}

/// A size that is free, or that a grant may pay for, needs some cost for the smallest of equals to win.
fn token_cost(basis: &Basis, size: Variable) -> f64 {
    let token = TOKEN_COST * basis.scale_money / size.unit;
    let may_be_free = size.cost < token || basis.site.scenario.finance.grant > 0.0;
    if size.low < size.high && may_be_free { token } else { 0.0 }
}

fn write_budget_and_grant(
    problem: &mut Problem,
    basis: &Basis,
    limits: &Limits,
    size: &Size<Linear>,
    typical: Size,
) {
    let (finance, prices, values) = (&basis.site.scenario.finance, basis.site.unit_prices(), basis.values);
    let capital_of = |size: Size| limits.installation_cost + size.cost_at(prices);
    let mut capital = Linear::constant(limits.installation_cost);
    for (amount, &price) in size.iter().zip(prices.iter()) {
        capital.add_times(amount, price);
    }
    if let Some(budget) = limits.budget {
        problem.rows.push(&capital * -1.0 + budget.max(capital_of(limits.least)));
    }
    if finance.grant > 0.0 {
        let unit = (basis.scale_money * values.upkeep)
            .min(capital_of(typical))
            .max(LEAST_GRANT_UNIT * basis.scale_money);
        let grant = problem.variable(Variable {
            cost: -values.grant / values.upkeep,
            high: finance.grant,
            ..Variable::new(unit)
        });
        problem.rows.push(&capital * (1.0 - finance.tax_credit) - &grant);
    }
}
