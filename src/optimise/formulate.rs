//! Writes down the sizing problem: the sizes, the caps, and the rows that tie the months together.

use super::attempt::Context;
use super::limits::Limits;
use super::minimums::Minimums;
use super::months::Months;
use crate::input::scenario::battery::Reset;
use crate::model::renewables::Renewables;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;
use crate::optimise::benders::{Linear, Problem, Variable};
use crate::optimise::subproblem::Inputs;

/// The least that a typical size is taken to cost, as a share of the yearly costs. Of equally good free
/// batteries, this picks the smallest.
const TOKEN_COST: f64 = 1e-7;
const TYPICAL_HOURS: f64 = 3.0;
const GUESSED_SHARE_OF_PEAK: f64 = 0.12;

/// The first three variables are the sizes, and the first twelve blocks are the months.
pub struct Formulation {
    pub problem: Problem,
    /// What the objective leaves out, in first-year money.
    pub fixed_cost: f64,
    /// What it adds to each size's real cost.
    pub token_costs: Size,
}

/// The index of that size among the variables.
pub const ADDED_SOLAR: usize = 2;

pub fn size_at(point: &[f64]) -> Size {
    Size { power_kw: point[0], energy_kwh: point[1], added_solar_kw: point[ADDED_SOLAR] }
}

/// Without `minimums`, the problem is a relaxation whose answer is right whenever no minimum applies to it.
pub fn formulate(
    context: &Context,
    year: &Months,
    limits: &Limits,
    minimums: Option<Minimums>,
) -> Formulation {
    let (site, values) = (context.site, context.values);
    let mut problem =
        Problem { scale_kw: context.scale_kw, scale_money: context.scale_money, ..Problem::default() };
    let (sizes, token_costs) = sizes(&mut problem, context, limits);
    let (power, energy) = (sizes.power_kw.clone(), sizes.energy_kwh.clone());
    let battery = &site.scenario.battery;
    let floor = ChargeFloor::new(battery, limits.reserve_kwh).kwh(&energy);
    let start = &floor * (1.0 - battery.start_charge) + &(&energy * battery.start_charge);
    let mut levels = vec![start; 13];
    if battery.reset == Reset::Yearly && limits.most.energy_kwh > 0.0 {
        let guess =
            levels[0].at(&problem.variables.iter().map(|variable| variable.guess).collect::<Vec<_>>());
        for level in &mut levels[1..12] {
            *level = problem.variable(Variable { guess, ..Variable::new(TYPICAL_HOURS * context.scale_kw) });
            problem.rows.extend([level.clone() - &floor, energy.clone() - level]);
        }
    }

    let (caps, demand_costs) = demand(&mut problem, context, year, minimums.is_some());
    let mut month_costs = Vec::new();
    for (number, month) in year.months.iter().enumerate() {
        let inputs = Inputs {
            power_kw: power.clone(),
            floor_kwh: floor.clone(),
            ceiling_kwh: energy.clone(),
            start_kwh: levels[number].clone(),
            end_kwh: levels[number + 1].clone(),
            renewables_kw: Renewables::from_fn(|source| {
                sizes.added_kw(source).clone() + site.renewables_kw[source]
            }),
            caps_kw: year.charges[number].iter().map(|&charge| caps[charge].clone()).collect(),
        };
        month_costs.push(problem.block(month.clone(), number, inputs, 1.0));
    }
    if let Some(minimums) = minimums {
        minimums.write(&mut problem, context, year, &month_costs, &demand_costs);
    }

    let fixed_charges: f64 = site.rates.months.iter().map(|month| month.fixed).sum();
    let installation = if limits.installation_cost > 0.0 { values.installation / values.level } else { 0.0 };
    Formulation {
        problem,
        fixed_cost: fixed_charges * context.weights.electricity + installation,
        token_costs,
    }
}

/// Power, energy and added solar [4], with the limits on duration and money.
fn sizes(problem: &mut Problem, context: &Context, limits: &Limits) -> (Size<Linear>, Size) {
    let (values, finance, scale_kw) = (context.values, &context.site.scenario.finance, context.scale_kw);
    let costs =
        Size { power_kw: values.per_kw, energy_kwh: values.per_kwh, added_solar_kw: values.per_solar_kw }
            .map(|cost| cost / values.level);
    let units = Size { power_kw: scale_kw, energy_kwh: TYPICAL_HOURS * scale_kw, added_solar_kw: scale_kw };
    let terms = limits.least.zip(limits.most).zip(costs.zip(units));
    let token_costs = terms.map(|((low, high), (cost, unit))| {
        let token = TOKEN_COST * context.scale_money / unit;
        if low < high && (cost < token || finance.grant > 0.0) { token } else { 0.0 }
    });
    let sizes = terms.zip(token_costs).map(|(((low, high), (cost, unit)), token)| {
        let guess = (GUESSED_SHARE_OF_PEAK * unit).max(low).min(high);
        problem.variable(Variable { cost: cost + token, low, high, guess, unit, month: None })
    });

    let Size { power_kw: power, energy_kwh: energy, .. } = &sizes;
    let capital_of = |size: Size| limits.installation_cost + size.cost_at(context.site.unit_prices());
    problem.rows.extend(limits.min_duration_hours.map(|hours| energy.clone() - &(power * hours)));
    problem.rows.extend(limits.max_duration_hours.map(|hours| power * hours - energy));
    let mut capital = Linear::constant(limits.installation_cost);
    sizes
        .iter()
        .zip(context.site.unit_prices().iter())
        .for_each(|(size, &price)| capital.add_times(size, price));
    if let Some(budget) = limits.budget {
        problem.rows.push(&capital * -1.0 + budget.max(capital_of(limits.least)));
    }
    if finance.grant > 0.0 {
        let unit =
            (context.scale_money * values.level).min(capital_of(units)).max(1e-6 * context.scale_money);
        let grant = problem.variable(Variable {
            cost: -values.level.recip(),
            high: finance.grant,
            ..Variable::new(unit)
        });
        problem.rows.push(&capital * (1.0 - finance.tax_credit) - &grant);
    }
    (sizes, token_costs)
}

/// A cap for each demand charge [5, 6], and what each month's charges cost.
fn demand(
    problem: &mut Problem,
    context: &Context,
    year: &Months,
    with_minimums: bool,
) -> (Vec<Linear>, Vec<Linear>) {
    let (site, weight) = (context.site, context.weights.electricity);
    let charges = &site.rates.demand;
    let has_ratchets = charges.iter().any(|charge| charge.ratchet_share > 0.0);
    let own = |month: usize| Variable {
        month: (!with_minimums).then_some(month),
        ..Variable::new(context.scale_kw)
    };
    let mut caps = vec![Linear::default(); charges.len()];
    for &index in year.charges.iter().flatten() {
        let charge = &charges[index];
        let peak_kw = site.rates.measured_kw(index, &context.before.grid_kw);
        let mut cap = Variable { guess: peak_kw - 0.7 * problem.variables[0].guess, ..own(charge.month) };
        if !has_ratchets {
            // The cap is then the billed demand too.
            (cap.cost, cap.low) = (year.stand_in.demand[index].per_kw * weight, charge.floor_kw);
        }
        caps[index] = problem.variable(cap);
    }

    let mut costs = vec![Linear::default(); 12];
    for &index in year.charges.iter().flatten() {
        let (charge, prices) = (&charges[index], &year.stand_in.demand[index]);
        let mut billed = caps[index].clone();
        if has_ratchets && prices.highest_per_kw() > 0.0 {
            billed = problem.variable(Variable {
                cost: prices.per_kw * weight,
                low: charge.floor_kw,
                ..own(charge.month)
            });
            problem.rows.push(billed.clone() - &caps[index]);
            let ratchets = charge.ratchet_sources.iter().filter(|&&source| source != index);
            problem
                .rows
                .extend(ratchets.map(|&source| billed.clone() - &(&caps[source] * charge.ratchet_share)));
        }
        costs[charge.month].add_times(&billed, prices.per_kw * weight);
        for &(above_kw, rise_per_kw) in &prices.rises {
            let excess = problem.variable(Variable { cost: rise_per_kw * weight, ..own(charge.month) });
            problem.rows.push(excess.clone() - &billed + above_kw);
            costs[charge.month].add_times(&excess, rise_per_kw * weight);
        }
    }
    (caps, costs)
}
