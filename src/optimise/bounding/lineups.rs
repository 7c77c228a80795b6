//! What a region's relaxation knows of whole lineups: the hulls over them, and what they must add to its cuts.

use std::rc::Rc;

use super::battery::LargestBattery;
use crate::model::fleet::{Fleet, Lineup};
use crate::model::renewables::Renewable;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;
use crate::optimise::basis::Basis;
use crate::optimise::commitment::{BesideGrid, OpenMonth, SizeRange, States};
use crate::optimise::formulation::{MonthModel, YearModel};
use crate::optimise::limits::Limits;
use crate::optimise::settings::bounding::{HULL_RENEWABLES_SHARE, MAX_STATES};
use crate::optimise::subproblem::{Hulls, Inputs, Made, Sweeper};

/// One studied year, for the sizes within some limits.
pub struct Lineups<'a> {
    basis: &'a Basis<'a>,
    limits: &'a Limits,
    fleet: &'a Fleet,
    states: States,
    steady_reserve_kwh: f64,
}

impl<'a> Lineups<'a> {
    /// `None` where no step can have a hull. Hulls are made at the largest size, and shifted for less solar or wind.
    /// The shift is a little too kind, and over a very wide choice that gives away more than they gain.
    pub fn new(
        basis: &'a Basis,
        limits: &'a Limits,
        year: &YearModel,
        has_hulls_with_grid: bool,
    ) -> Option<Self> {
        let (site, Limits { least, most, .. }) = (basis.site, limits);
        let is_narrow = |source: Renewable| {
            most.added_kw(source) - least.added_kw(source) <= HULL_RENEWABLES_SHARE * basis.scale_kw
        };
        let is_worth_it = year.commits_generators() && Renewable::ALL.into_iter().all(is_narrow);
        let fleet = site
            .fleet
            .as_ref()
            .filter(|_| is_worth_it && (site.islanded.contains(&true) || has_hulls_with_grid))?;
        let states = States::never_stricter(fleet, MAX_STATES);
        Some(Self { basis, limits, fleet, states, steady_reserve_kwh: year.steady_reserve_kwh })
    }

    /// `tank_prices` has the surcharges for each month, and `uncapped` the steps on the grid that get hulls. Either may
    /// be empty.
    pub fn add_hulls(&self, year: &mut YearModel, tank_prices: &[Vec<f64>], uncapped: &[Vec<bool>]) {
        let mut begins_idle = true;
        for (number, model) in year.months.iter_mut().enumerate() {
            let steps = uncapped.get(number).map_or(&[][..], Vec::as_slice);
            let beside_grid = BesideGrid { steps, hour_prices: year.tariff.hour_prices };
            let hulls = self.hulls(
                number,
                model,
                begins_idle,
                tank_prices.get(number).map_or(&[], Vec::as_slice),
                beside_grid,
            );
            begins_idle = model.choices.iter().next_back().is_none_or(|choice| choice.most == Lineup::NONE);
            Rc::make_mut(&mut model.month).hulls = Some(hulls.into());
        }
    }

    pub fn hulls(
        &self,
        number: usize,
        model: &MonthModel,
        begins_idle: bool,
        tank_surcharges: &[f64],
        beside_grid: BesideGrid,
    ) -> Hulls {
        let (open, sizes) = (self.open(number, model), self.sizes(model));
        let mut hulls = open.hulls(&sizes, begins_idle, &[], beside_grid);
        hulls.with_fuel_priced = (!tank_surcharges.is_empty()).then(|| {
            (tank_surcharges.to_vec(), open.hulls(&sizes, begins_idle, tank_surcharges, beside_grid).into())
        });
        hulls
    }

    /// What the month must cost above its `tight` cuts, times their multipliers.
    pub fn lift(
        &self,
        number: usize,
        model: &MonthModel,
        tight: &[(f64, Rc<Made>)],
        sweeper: &mut Sweeper,
    ) -> f64 {
        let blend = sweeper.blended_prices(&model.month, tight);
        self.basis.effort.spend(sweeper.take_effort());
        blend.map_or(0.0, |(weight, prices)| {
            weight * self.open(number, model).lift(&self.sizes(model), &prices)
        })
    }

    pub fn open<'b>(&'b self, number: usize, model: &'b MonthModel) -> OpenMonth<'b> {
        OpenMonth::new(self.basis, self.fleet, &self.states, number, &model.month, &model.choices)
    }

    fn sizes(&self, model: &MonthModel) -> SizeRange {
        let site = self.basis.site;
        let inputs = |bought: Size| {
            let Size { power_kw, energy_kwh, .. } = site.installed(bought);
            Inputs {
                power_kw,
                floor_kwh: ChargeFloor::new(&site.scenario.battery, self.steady_reserve_kwh).kwh(energy_kwh),
                ceiling_kwh: energy_kwh,
                renewables_kw: bought.renewables_kw(site.renewables_kw),
                caps_kw: vec![f64::INFINITY; model.charges.len()],
                ..Inputs::default()
            }
        };
        let usable_kwh = LargestBattery::within(site, self.limits).usable_kwh;
        SizeRange { least: inputs(self.limits.least), most: inputs(self.limits.most), usable_kwh }
    }
}
