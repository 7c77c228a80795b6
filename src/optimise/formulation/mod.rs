//! Writes a site down as a [`Problem`]: the sizes, the caps, a block for each month, and the rows between.

mod allowances;
mod bill_floors;
mod chord;
mod demand;
mod joined;
mod linearisation;
mod month;
mod prices;
mod raised_peak;
mod sizes;
mod step_rules;
mod tank;
mod top_ups;
mod year_model;

use super::basis::Basis;
use super::limits::Limits;
use super::linear::Linear;
use super::problem::{Problem, Role, Variable};
use super::settings::scaling::TYPICAL_HOURS;
use super::subproblem::Inputs;
use crate::input::scenario::battery::Reset;
use crate::model::renewables::Renewables;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;
pub use bill_floors::BillFloors;
pub use linearisation::{GridReach, Linearisation, Lumps, convex_demand, convex_energy, has_convex_tiers};
pub use prices::{DemandPrices, EnergyPrices, slopes};
pub use raised_peak::chosen_peak;
pub use top_ups::ChargesRange;
pub use year_model::{MonthModel, YearModel};

/// A problem, and how to read a purchase from its solution.
#[derive(Clone)]
pub struct Formulation {
    pub problem: Problem,
    /// The variable of each size.
    pub sizes: Size<usize>,
    /// What it was written from.
    pub year: YearModel,
    pub limits: Limits,
    pub floors: Option<BillFloors>,
    /// Under those floors, what each month is taken to pay for grid energy.
    pub grid_costs: Vec<Linear>,
    /// What the objective leaves out, in first-year money.
    fixed_cost: f64,
    /// What it adds to each size's real cost.
    pub token_costs: Size,
}

impl Formulation {
    /// Without `floors`, the problem is a relaxation whose answer is right whenever no floor applies to it.
    pub fn new(basis: &Basis, year: &YearModel, limits: &Limits, floors: Option<BillFloors>) -> Self {
        Self::with_reset(basis, year, limits, floors, basis.site.scenario.battery.reset)
    }

    /// The same under another rule for the charge between months.
    pub fn with_reset(
        basis: &Basis,
        year: &YearModel,
        limits: &Limits,
        floors: Option<BillFloors>,
        reset: Reset,
    ) -> Self {
        let site = basis.site;
        let mut problem =
            Problem { scale_kw: basis.scale_kw, scale_money: basis.scale_money, ..Problem::default() };
        let (sizes, token_costs) = sizes::write(&mut problem, basis, limits);
        let existing = Size::existing(&site.scenario.battery);
        let size = sizes.zip(existing).map(|(new, existing)| Linear::variable(new) + existing);
        let floor_kwh =
            ChargeFloor::new(&site.scenario.battery, year.steady_reserve_kwh).kwh(&size.energy_kwh);
        let levels_kwh = boundary_levels(&mut problem, basis, limits, year, reset, &size.energy_kwh);
        let guessed_power_kw = problem.variables[sizes.power_kw].guess;
        let demand = demand::write(&mut problem, basis, year, guessed_power_kw, floors.is_some());
        let tank_fuel = tank::write(&mut problem, basis, year);

        for (number, (model, tank_fuel)) in year.months.iter().zip(tank_fuel).enumerate() {
            let inputs = Inputs {
                power_kw: size.power_kw.clone(),
                floor_kwh: floor_kwh.clone(),
                ceiling_kwh: size.energy_kwh.clone(),
                start_kwh: levels_kwh[number].clone(),
                end_kwh: levels_kwh[number + 1].clone(),
                renewables_kw: Renewables::from_fn(|source| {
                    size.added_kw(source).clone() + site.renewables_kw[source]
                }),
                caps_kw: model.charges.iter().map(|&charge| demand.caps_kw[charge].clone()).collect(),
                tank_fuel,
            };
            problem.block(model.month.clone(), number, inputs, Role::Billed);
            problem.blocks[number].billed_kw =
                model.charges.iter().map(|&charge| demand.billed_kw[charge].clone()).collect();
        }
        let grid_costs = floors.map(|floors| floors.write(&mut problem, basis, year, &demand.month_costs));
        Self {
            problem,
            sizes,
            year: year.clone(),
            limits: *limits,
            floors,
            grid_costs: grid_costs.unwrap_or_default(),
            fixed_cost: fixed_cost(basis, limits) + year.cost_left_out(basis),
            token_costs,
        }
    }

    pub fn size_at(&self, point: &[f64]) -> Size {
        self.sizes.map(|variable| point[variable])
    }

    /// How many times the price of energy from nowhere has been raised since it was written.
    pub fn penalty_times(&self) -> f64 {
        self.problem.blocks[0].month.penalty_per_kwh / self.year.months[0].month.penalty_per_kwh
    }

    /// Whether any size is free to move.
    pub fn chooses_a_size(&self) -> bool {
        self.sizes.iter().map(|&size| &self.problem.variables[size]).any(|size| size.low < size.high)
    }

    /// The NPV that matches `cost_bound`, a lower bound on the objective whose best point is `point`.
    pub fn npv_bound(&self, basis: &Basis, point: &[f64], cost_bound: f64) -> f64 {
        let tokens = self.size_at(point).cost_at(self.token_costs);
        basis.values.upkeep * (basis.baseline_cost() - (cost_bound + self.fixed_cost - tokens))
    }
}

/// The stored energy at the start of each month, and at the end of the last [18]. A reset is measured from the
/// year's highest floor, so that resting at it meets every step's.
fn boundary_levels(
    problem: &mut Problem,
    basis: &Basis,
    limits: &Limits,
    year: &YearModel,
    reset: Reset,
    ceiling_kwh: &Linear,
) -> Vec<Linear> {
    let (battery, months) = (&basis.site.scenario.battery, year.months.len());
    let floor_kwh = |reserve_kwh| ChargeFloor::new(battery, reserve_kwh).kwh(ceiling_kwh);
    let reset_kwh =
        &floor_kwh(limits.reserve_kwh) * (1.0 - battery.start_charge) + &(ceiling_kwh * battery.start_charge);
    let mut levels_kwh = vec![reset_kwh.clone(); months + 1];
    if reset == Reset::Monthly || basis.site.installed(limits.most).energy_kwh == 0.0 {
        return levels_kwh;
    }
    let guess = reset_kwh.at(&problem.guesses());
    let free_ends = if reset == Reset::Cyclic { months } else { months - 1 };
    for (level, model) in levels_kwh[1..].iter_mut().zip(&year.months).take(free_ends) {
        let reserve_kwh =
            year.steady_reserve_kwh + model.month.steps.last().map_or(0.0, |step| step.reserve_kwh);
        *level = problem.variable(Variable { guess, ..Variable::new(TYPICAL_HOURS * basis.scale_kw) });
        problem.rows.extend([level.clone() - &floor_kwh(reserve_kwh), ceiling_kwh.clone() - level]);
    }
    levels_kwh[0] = levels_kwh[months].clone();
    levels_kwh
}

/// The tariff's fixed charges and the battery's installation.
fn fixed_cost(basis: &Basis, limits: &Limits) -> f64 {
    let charges: f64 = basis.site.rates.months.iter().map(|month| month.fixed).sum();
    let installation = limits.installation_cost * basis.values.capital / basis.values.upkeep;
    charges * basis.weights.electricity + installation
}
