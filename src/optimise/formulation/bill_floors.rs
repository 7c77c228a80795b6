//! Floors under the bill: minimum charges, and the zero below which net metering pays nothing.
//!
//! A floor applies to grid energy but not to fuel, lost load, wear or a net-billing credit. Copies of each month,
//! in which grid energy counts for less, tell the two apart. With `G` the month's grid energy and `O` the rest,
//!
//! ```text
//! O + G >= the month's least cost,   and   O + w x G >= the least cost of its copy at weight w
//! ```
//!
//! Each copy is one more tangent to the trade between the two, and the floors are rows in `G`.

use std::rc::Rc;

use super::top_ups::ChargesRange;
use super::year_model::YearModel;
use crate::model::tariff::Rates;
use crate::optimise::basis::Basis;
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Block, Problem, Role, Variable};
use crate::optimise::settings::linearisation::{CLOSE_WEIGHTS, LEAST_ENERGY_WEIGHT, MOST_ENERGY_WEIGHT};
use crate::optimise::subproblem::Month;

/// One way to write the floors down.
#[derive(Clone, Copy, PartialEq)]
pub struct BillFloors {
    /// What grid energy counts for in each copy, least first. Only the first `copies` are used.
    weights: [f64; CLOSE_WEIGHTS.len()],
    copies: usize,
    /// Below this weight, exports earn more than imports cost.
    least_convex: f64,
}

impl BillFloors {
    pub const ROUGH: Self = Self { copies: 1, ..Self::CLOSE };
    pub const CLOSE: Self = Self { weights: CLOSE_WEIGHTS, copies: CLOSE_WEIGHTS.len(), least_convex: 0.0 };

    /// Whether the bill has any floor.
    pub fn exist(rates: &Rates) -> bool {
        rates.nets_exports()
            || rates.yearly_minimum > 0.0
            || rates.months.iter().any(|month| month.minimum > month.fixed)
    }

    /// The ways worth trying, in order; none if the bill has no floor.
    pub fn ways(rates: &Rates, year: &YearModel) -> Vec<Self> {
        if !Self::exist(rates) {
            return Vec::new();
        }
        let months = year.months.iter().map(|model| &model.month);
        let offers = months.filter(|month| !month.nets_exports).flat_map(|month| &month.offers);
        let paying = offers.filter_map(|offer| offer.grid).filter(|grid| grid.export_per_kwh > 0.0);
        let export_shares = paying.map(|grid| grid.export_per_kwh / grid.price_per_kwh);
        let least_convex = export_shares.fold(LEAST_ENERGY_WEIGHT, f64::max);
        let [rough, close] = [Self::ROUGH, Self::CLOSE].map(|way| Self { least_convex, ..way });
        let mut ways = vec![rough, close];
        if LEAST_ENERGY_WEIGHT < least_convex && least_convex <= MOST_ENERGY_WEIGHT {
            ways.insert(0, Self { weights: [least_convex; CLOSE_WEIGHTS.len()], ..rough });
        }
        ways
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights[..self.copies]
    }

    /// Whether imports still cost as much as exports earn in every copy, so that it gives a true bound.
    pub fn is_relaxation(self) -> bool {
        self.weights[0] >= self.least_convex
    }

    /// Adds the copies, and a row for each floor. Returns each month's `G`.
    pub fn write(
        self,
        problem: &mut Problem,
        basis: &Basis,
        year: &YearModel,
        demand_costs: &[Linear],
    ) -> Vec<Linear> {
        let (rates, weight) = (&basis.site.rates, basis.weights.electricity);
        let (mut grid_costs, mut energy_costs, mut yearly_bill) = (Vec::new(), Vec::new(), Linear::default());
        // What each month's energy charges must come to, for its bill to reach its minimum.
        let mut short_of_minimum = Vec::new();
        let billed: Vec<Block> = problem.billed_blocks().cloned().collect();
        for block in billed {
            let (own, lumps) = (&rates.months[block.month_number], year.tariff.lumps[block.month_number]);
            let grid_cost = self.write_copies(problem, rates, year, &block);
            let mut energy = grid_cost.clone() + lumps.energy * weight;
            let others = demand_costs[block.month_number].clone() + (own.fixed + lumps.demand) * weight;
            let short = (own.minimum > 0.0).then(|| Linear::constant(own.minimum * weight) - &others);
            if let Some((short, range)) =
                short.as_ref().zip(year.tariff.energy_charges.get(block.month_number))
            {
                energy = write_top_up(problem, energy, short, *range, weight);
            }
            short_of_minimum.push(short);
            yearly_bill = yearly_bill + &energy + &others;
            energy_costs.push(energy);
            grid_costs.push(grid_cost);
        }
        if rates.nets_exports() {
            write_credit_floors(problem, rates, &energy_costs, short_of_minimum);
        } else {
            let months = energy_costs.into_iter().zip(short_of_minimum);
            problem.rows.extend(months.filter_map(|(energy, least)| Some(energy - &least?)));
        }
        problem
            .rows
            .extend((rates.yearly_minimum > 0.0).then(|| yearly_bill + -rates.yearly_minimum * weight));
        grid_costs
    }

    /// Returns the month's `G`, which is read from its first copy.
    fn write_copies(self, problem: &mut Problem, rates: &Rates, year: &YearModel, billed: &Block) -> Linear {
        let number = billed.month_number;
        let whole = Linear::variable(billed.cost) + year.months[number].chord_cost;
        let mut grid_cost = Linear::default();
        for (place, &weight) in self.weights().iter().enumerate() {
            let (month, chord_cost) = match year.discounted.get(place).map(|copy| &copy.months[number]) {
                Some(made) => (made.month.clone(), made.chord_cost),
                None => {
                    let exporting = year.tariff.exporting.get(rates.calendar.month_steps(number));
                    let directions = exporting.filter(|_| weight < self.least_convex);
                    (Rc::new(discounted(&billed.month, weight, directions)), 0.0)
                }
            };
            let cost = problem.block(month, number, billed.inputs.clone(), Role::DiscountedCopy) + chord_cost;
            if place == 0 {
                grid_cost = &(whole.clone() - &cost) * (1.0 - weight).recip();
            } else {
                problem.rows.push(whole.clone() - &(&grid_cost * (1.0 - weight)) - &cost);
            }
        }
        grid_cost
    }
}

/// Holds a month to its minimum, which is `short` above its other charges. Returns its `energy` charges with the top-up.
fn write_top_up(
    problem: &mut Problem,
    energy: Linear,
    short: &Linear,
    range: ChargesRange,
    weight: f64,
) -> Linear {
    if range.least >= 0.0 {
        problem.rows.push(energy.clone() - short);
        return energy;
    }
    let (slope, at_zero) = range.chord();
    let top_up = problem.variable(Variable { cost: 1.0, ..Variable::new(problem.scale_money) });
    problem.rows.push(&energy * slope + at_zero * weight + &top_up - short);
    energy + &top_up
}

/// Where exports would earn more than imports cost, `exporting` gives each step a direction, and the step has that
/// direction's price both ways.
fn discounted(month: &Month, weight: f64, exporting: Option<&[bool]>) -> Month {
    let mut copy = month.clone();
    let mut exporting_offers = month.offers.clone();
    for (importing, exporting) in copy.offers.iter_mut().zip(&mut exporting_offers) {
        if let (Some(importing), Some(exporting)) = (&mut importing.grid, &mut exporting.grid) {
            importing.price_per_kwh *= weight;
            importing.export_per_kwh = importing.export_per_kwh.min(importing.price_per_kwh.max(0.0));
            let earns_more =
                exporting.export_limit_kw > 0.0 && exporting.export_per_kwh > importing.price_per_kwh;
            exporting.price_per_kwh =
                if earns_more { exporting.export_per_kwh } else { importing.price_per_kwh };
        }
    }
    if let Some(exporting) = exporting {
        let twins: Vec<u32> = exporting_offers.into_iter().map(|offer| copy.add_offer(offer)).collect();
        for (step, _) in copy.steps.iter_mut().zip(exporting).filter(|&(_, &exporting)| exporting) {
            step.offer = twins[step.offer as usize];
        }
    }
    copy.tiers.iter_mut().for_each(|tier| tier.surcharge_per_kwh *= weight);
    copy
}

/// Credit carries forward, so the months from any one to the true-up pay at least their minimums, and nothing
/// less than zero. With no true-up, only the whole year does. The credit is taken to be used where it does most good,
/// which relaxes a bill that uses it at once.
fn write_credit_floors(
    problem: &mut Problem,
    rates: &Rates,
    energy_costs: &[Linear],
    short_of_minimum: Vec<Option<Linear>>,
) {
    let mut above_floors = Linear::default();
    for (place, &month) in rates.months_from_true_up().iter().enumerate().rev() {
        above_floors = above_floors + &energy_costs[month];
        if let Some(short) = &short_of_minimum[month] {
            let least = problem.variable(Variable::new(problem.scale_money));
            problem.rows.push(least.clone() - short);
            above_floors = above_floors - &least;
        }
        if place == 0 || rates.true_up_month().is_some() {
            problem.rows.push(above_floors.clone());
        }
    }
}
