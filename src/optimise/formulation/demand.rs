//! Demand charges [5, 6]: a cap on imports for each, with its floor, its ratchet and its rising tiers.

use super::allowances::least_cap_kw;
use super::year_model::YearModel;
use crate::optimise::basis::Basis;
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Problem, Variable};
use crate::optimise::settings::scaling::GUESSED_SHAVING;

/// The demand charges, in terms of the problem's variables.
pub struct Demand {
    /// One for each of the tariff's charges; zero for one that costs nothing.
    pub caps_kw: Vec<Linear>,
    /// Likewise.
    pub billed_kw: Vec<Linear>,
    /// What each month's charges cost.
    pub month_costs: Vec<Linear>,
}

pub fn write(
    problem: &mut Problem,
    basis: &Basis,
    year: &YearModel,
    guessed_power_kw: f64,
    has_floors: bool,
) -> Demand {
    let (rates, weight) = (&basis.site.rates, basis.weights.electricity);
    let priced_charges = || year.months.iter().flat_map(|month| month.charges.iter().copied());
    // Under a floor on the bill, a month's LP cannot choose its own peaks.
    let variable_of =
        |month: usize| Variable { month: (!has_floors).then_some(month), ..Variable::new(basis.scale_kw) };

    let mut caps_kw = vec![Linear::default(); rates.demand.len()];
    for index in priced_charges() {
        let charge = &rates.demand[index];
        let guess =
            rates.measured_kw(index, &basis.baseline.schedule.grid_kw) - GUESSED_SHAVING * guessed_power_kw;
        let low = least_cap_kw(basis.site, &year.tariff.allowances_kw, index);
        let mut cap = Variable { guess, low, ..variable_of(charge.month) };
        if rates.bills_its_peak(index) {
            // The cap is then the billed demand too.
            (cap.cost, cap.low) = (year.tariff.demand[index].per_kw * weight, charge.floor_kw.max(low));
        }
        caps_kw[index] = problem.variable(cap);
    }

    let (mut month_costs, mut all_billed_kw) = (vec![Linear::default(); year.months.len()], caps_kw.clone());
    for index in priced_charges() {
        let (charge, prices) = (&rates.demand[index], &year.tariff.demand[index]);
        let (own, cost) = (variable_of(charge.month), prices.per_kw * weight);
        let mut billed_kw = caps_kw[index].clone();
        if !rates.bills_its_peak(index) && prices.highest_per_kw() > 0.0 {
            billed_kw = problem.variable(Variable { cost, low: charge.floor_kw, ..own });
            problem.rows.push(billed_kw.clone() - &caps_kw[index]);
            for &source in charge.ratchet_sources.iter().filter(|&&source| source != index) {
                problem.rows.push(billed_kw.clone() - &(&caps_kw[source] * charge.ratchet_share));
            }
        }
        month_costs[charge.month].add_times(&billed_kw, cost);
        month_costs[charge.month]
            .add_times(&problem.charge_rises(&billed_kw, &prices.rises, weight, own.month), 1.0);
        all_billed_kw[index] = billed_kw;
    }
    Demand { caps_kw, billed_kw: all_billed_kw, month_costs }
}
