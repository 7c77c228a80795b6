//! Floors under the bill: minimum charges, and the zero below which net metering pays nothing.
//!
//! A floor applies to grid energy but not to fuel, lost load, wear or a net-billing credit. A second copy of
//! each month, in which grid energy counts for less, tells the two apart.

use std::rc::Rc;

use super::attempt::Context;
use super::months::Months;
use crate::model::balance::Offer;
use crate::model::tariff::Rates;
use crate::optimise::benders::{Linear, Problem};
use crate::optimise::subproblem::Month;

/// What grid energy counts for in a month whose bill is well under its floor: just enough to break ties.
const LEAST_WEIGHT: f64 = 1e-6;
/// Above this, the copy is too like its month to tell anything apart.
const MOST_WEIGHT: f64 = 0.99;

/// One way to write the floors down.
#[derive(Clone, Copy)]
pub struct Minimums {
    energy_weight: f64,
    /// Whether imports still cost as much as exports earn in the copy, so that it gives a true bound.
    pub is_relaxation: bool,
}

impl Minimums {
    /// The ways worth trying, in order; none if the bill has no floor.
    pub fn ways(rates: &Rates, year: &Months) -> Vec<Self> {
        let has_floor = rates.nets_exports()
            || rates.yearly_minimum > 0.0
            || rates.months.iter().any(|month| month.minimum > month.fixed);
        let offers = year.months.iter().filter(|month| !month.nets_exports).flat_map(|month| &month.offers);
        let export_shares = offers.filter_map(|offer| match offer {
            Offer::Grid(grid) if grid.export_per_kwh > 0.0 => Some(grid.export_per_kwh / grid.price_per_kwh),
            _ => None,
        });
        let least_convex = export_shares.fold(LEAST_WEIGHT, f64::max);
        let mut weights = vec![least_convex, LEAST_WEIGHT];
        weights.dedup();
        weights.retain(|&weight| has_floor && weight <= MOST_WEIGHT);
        let way = |energy_weight| Self { energy_weight, is_relaxation: energy_weight >= least_convex };
        weights.into_iter().map(way).collect()
    }

    /// Adds the copies, and a row for each floor.
    pub fn write(
        self,
        problem: &mut Problem,
        context: &Context,
        year: &Months,
        month_costs: &[Linear],
        demand_costs: &[Linear],
    ) {
        let (rates, weight) = (&context.site.rates, context.weights.electricity);
        let (mut yearly_energy, mut yearly_bill) = (Linear::default(), Linear::default());
        for (number, own) in rates.months.iter().enumerate() {
            let block = problem.blocks[number].clone();
            let exporting = year.stand_in.exporting.get(rates.calendar.month_steps(number));
            let copy = self.copy(&block.month, exporting.filter(|_| !self.is_relaxation));
            let copy_cost = problem.block(Rc::new(copy), number, block.inputs, 0.0);
            let energy = &(month_costs[number].clone() - &copy_cost) * (1.0 - self.energy_weight).recip();
            let bill = energy.clone() + &demand_costs[number] + own.fixed * weight;
            if own.minimum > 0.0 {
                problem.rows.push(bill.clone() + -own.minimum * weight);
            }
            yearly_energy = yearly_energy + &energy;
            yearly_bill = yearly_bill + &bill;
        }
        problem
            .rows
            .extend((rates.yearly_minimum > 0.0).then(|| yearly_bill + -rates.yearly_minimum * weight));
        problem.rows.extend(rates.nets_exports().then_some(yearly_energy));
    }

    /// Where exports would earn more than imports cost, `exporting` gives each step a direction, and the
    /// step has that direction's price both ways.
    fn copy(self, month: &Month, exporting: Option<&[bool]>) -> Month {
        let mut copy = month.clone();
        let mut exporting_offers = month.offers.clone();
        for pair in copy.offers.iter_mut().zip(&mut exporting_offers) {
            if let (Offer::Grid(importing), Offer::Grid(exporting)) = pair {
                importing.price_per_kwh *= self.energy_weight;
                importing.export_per_kwh = importing.export_per_kwh.min(importing.price_per_kwh.max(0.0));
                let may_export = exporting.export_limit_kw > 0.0;
                exporting.price_per_kwh =
                    if may_export { exporting.export_per_kwh } else { importing.price_per_kwh };
            }
        }
        if let Some(exporting) = exporting {
            for (step, _) in copy.steps.iter_mut().zip(exporting).filter(|&(_, &exporting)| exporting) {
                step.offer += month.offers.len() as u32;
            }
            copy.offers.extend(exporting_offers);
        }
        copy.tiers.iter_mut().for_each(|tier| tier.surcharge_per_kwh *= self.energy_weight);
        copy
    }
}
