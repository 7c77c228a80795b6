//! The description of a month that both engines solve.

use std::ops::Range;
use std::rc::Rc;

use super::hulls::Hulls;
use super::starts::Units;
use crate::base::sorting::sort_by;
use crate::model::balance::{Cap, Curve, Flows, Offer};
use crate::model::fleet::{ByGroup, Fleet, GeneratorOffer, Pricing};
use crate::model::renewables::Renewables;
use crate::model::storage::Storage;

/// Prices here are first-year money, weighted for escalation.
#[derive(Clone, Debug, PartialEq)]
pub struct Month {
    pub step_hours: f64,
    pub storage: Storage,
    pub steps: Vec<Step>,
    pub offers: Vec<Offer>,
    /// Rising surcharges on the month's kWh from the grid, in order.
    pub tiers: Vec<Tier>,
    /// A cap, and the kWh by which each kW of it moves all of their edges up. Only a bound has one.
    pub tiers_follow: Option<(usize, f64)>,
    /// Whether exports count against those kWh, as under net metering.
    pub nets_exports: bool,
    /// For each cap, the price of a kW above it in one step. It is at least what raising the cap would
    /// cost, so the penalty is exact.
    pub cap_penalties_per_kw: Vec<f64>,
    /// The price of energy from nowhere, which keeps every sweep feasible. An answer never uses any.
    pub penalty_per_kwh: f64,
    /// `None` unless the fuel tank may limit one of its outages.
    pub tank: Option<Rc<TankLimits>>,
    /// Present only in a month that is solved for a bound. They stand in for the offers of some steps.
    pub hulls: Option<Rc<Hulls>>,
    /// Likewise: the units whose starts beside the grid its cuts count.
    pub starts: Option<Rc<[Units]>>,
}

/// The outages of a month that each have only so much fuel.
#[derive(Clone, Debug, PartialEq)]
pub struct TankLimits {
    /// The steps of each, in the order of [`Inputs::tank_fuel`].
    pub outages: Vec<Range<usize>>,
    /// What the offers were made from, so that they can be made again with dearer fuel.
    pub fleet: Fleet,
    pub pricing: Pricing,
}

impl Month {
    /// Cuts bound the cost with hard limits, so they hold whatever the penalties.
    pub fn shares_cuts_with(&self, other: &Self) -> bool {
        (self.step_hours, self.storage, self.nets_exports)
            == (other.step_hours, other.storage, other.nets_exports)
            && self.cap_penalties_per_kw.len() == other.cap_penalties_per_kw.len()
            && (&self.tiers, self.tiers_follow) == (&other.tiers, other.tiers_follow)
            && self.tank == other.tank
            && (&self.hulls, &self.starts) == (&other.hulls, &other.starts)
            && self.offers == other.offers
            && self.steps == other.steps
    }

    /// Builds each offer's curve in `curves`, reusing its memory. `surcharge_per_kwh` is the tier in force.
    pub fn build_curves(&self, caps_kw: &[f64], surcharge_per_kwh: f64, curves: &mut Vec<Curve>) {
        let caps = self.rising_caps(caps_kw);
        if curves.len() < self.offers.len() {
            curves.resize_with(self.offers.len(), Curve::default);
        }
        for (curve, offer) in curves.iter_mut().zip(&self.offers) {
            let mut grid = offer.grid;
            if let Some(grid) = &mut grid {
                grid.price_per_kwh += surcharge_per_kwh;
                grid.export_per_kwh += if self.nets_exports { surcharge_per_kwh } else { 0.0 };
            }
            curve.set_with_grid(offer, grid.as_ref(), &caps, self.penalty_per_kwh);
        }
    }

    /// The caps as a curve takes them.
    pub fn rising_caps(&self, caps_kw: &[f64]) -> Vec<Cap> {
        let mut caps: Vec<Cap> = (caps_kw.iter().zip(&self.cap_penalties_per_kw).zip(0..))
            .map(|((&kw, penalty), index)| Cap {
                kw: kw.max(0.0),
                penalty_per_kwh: penalty / self.step_hours,
                index,
            })
            .collect();
        sort_by(&mut caps, |a, b| a.kw.total_cmp(&b.kw));
        caps
    }

    /// The import, less the export where that counts against it.
    pub fn billed_kw(&self, flows: &Flows) -> f64 {
        if self.nets_exports { flows.grid_kw - flows.export_kw } else { flows.grid_kw }
    }

    /// The steps of each outage that the tank may limit.
    pub fn tank_outages(&self) -> &[Range<usize>] {
        self.tank.as_ref().map_or(&[], |tank| &tank.outages)
    }

    /// Whether the tank or a tier may bear on what the site itself supplies in `step`.
    pub fn is_beyond_merit_order(&self, step: usize) -> bool {
        let offer = self.offer(&self.steps[step]);
        let meets_tiers = !self.tiers.is_empty() && offer.grid.is_some() && offer.has_own_supply();
        meets_tiers || self.tank_outages().iter().any(|steps| steps.contains(&step))
    }

    /// What the generators of `steps` take from the tank at their minimum load.
    pub fn must_burn(&self, steps: Range<usize>) -> f64 {
        let per_hour =
            self.steps[steps].iter().map(|step| self.offer(step).generators.base_tank_fuel_per_hour);
        per_hour.sum::<f64>() * self.step_hours
    }

    /// The month with no tank, and instead a limit on each group's output in each of the steps given.
    pub fn with_output_limits(&self, limits_kw: impl Iterator<Item = (usize, ByGroup)>) -> Self {
        let mut limited = Self { tank: None, ..self.clone() };
        for (step, most_kw) in limits_kw {
            let offer = self.offer(&self.steps[step]);
            let generators: GeneratorOffer = offer.generators.limited_to(most_kw);
            limited.steps[step].offer = limited.add_offer(offer.with_generators(generators.into()));
        }
        limited
    }

    /// Lists `offer`, and returns what a step calls it.
    pub fn add_offer(&mut self, offer: Offer) -> u32 {
        self.offers.push(offer);
        self.offers.len() as u32 - 1
    }

    pub fn offer(&self, step: &Step) -> &Offer {
        &self.offers[step.offer as usize]
    }

    /// Whether a negative price could make the relaxation charge and discharge at once in this step.
    pub fn may_waste(&self, step: &Step) -> bool {
        step.max_discharge_kw == f64::INFINITY
            && self.offer(step).grid.is_some_and(|grid| grid.price_per_kwh < 0.0)
    }

    /// Whether the battery may draw no more than the renewables give. A step that may waste energy is let off until
    /// its direction is chosen.
    #[inline(always)]
    pub fn draws_renewables_only(&self, step: &Step) -> bool {
        self.storage.renewables_only && !self.may_waste(step)
    }

    /// The most that the battery may draw in `step`, if it may charge.
    #[inline(always)]
    pub fn most_draw_kw(&self, step: &Step, inputs: &Inputs) -> f64 {
        match self.draws_renewables_only(step) {
            true => self.storage.most_draw_kw(inputs.power_kw, inputs.renewable_kw(step)),
            false => inputs.power_kw,
        }
    }

    /// What the battery may discharge in `step` while a generator runs, when nothing is exported.
    pub fn max_discharge_beside_generators_kw(&self, step: &Step) -> f64 {
        if self.may_waste(step) { step.max_discharge_kw } else { step.max_discharge_kw.min(step.load_kw) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub load_kw: f64,
    pub output_per_kw: Renewables,
    /// What the load and exports can take from the battery. Where the price is negative, this is infinite
    /// until the step's direction is chosen; after that it is zero or `can_charge` is false.
    pub max_discharge_kw: f64,
    /// What must be in store at its end, above [`Inputs::floor_kwh`].
    pub reserve_kwh: f64,
    pub can_charge: bool,
    /// An index into [`Month::offers`].
    pub offer: u32,
}

impl Step {
    /// Whether the battery may both charge and discharge.
    #[inline(always)]
    pub fn may_go_either_way(&self) -> bool {
        self.can_charge && self.max_discharge_kw > 0.0
    }
}

/// A rise in the price of energy, beyond so many kWh in the month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tier {
    pub above_kwh: f64,
    /// The rise in price from the tier before.
    pub surcharge_per_kwh: f64,
}

impl Tier {
    /// What `tiers` add to the charges for a month's `kwh`.
    pub fn surcharges(tiers: &[Self], kwh: f64) -> f64 {
        tiers.iter().map(|tier| tier.surcharge_per_kwh * (kwh - tier.above_kwh).max(0.0)).sum()
    }

    /// What `surcharge_per_kwh` on every kWh wrongly adds to those below the edges. It is no more than all the tiers'.
    pub fn overcharge(tiers: &[Self], surcharge_per_kwh: f64) -> f64 {
        let (mut left_per_kwh, mut overcharge) = (surcharge_per_kwh, 0.0);
        for tier in tiers {
            let part_per_kwh = left_per_kwh.min(tier.surcharge_per_kwh);
            (left_per_kwh, overcharge) =
                (left_per_kwh - part_per_kwh, overcharge + part_per_kwh * tier.above_kwh);
        }
        overcharge
    }
}

/// One value for each quantity that a month is solved at: the quantity itself, a slope, or an expression.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inputs<T = f64> {
    pub power_kw: T,
    /// The least and the most stored energy [17].
    pub floor_kwh: T,
    pub ceiling_kwh: T,
    /// The stored energy at the month's two ends [18].
    pub start_kwh: T,
    pub end_kwh: T,
    /// The capacity of each source.
    pub renewables_kw: Renewables<T>,
    /// The highest import under each demand charge [6].
    pub caps_kw: Vec<T>,
    /// The fuel on hand for each outage that the tank may limit.
    pub tank_fuel: Vec<T>,
}

impl<T> Inputs<T> {
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.power_kw, &self.floor_kwh, &self.ceiling_kwh, &self.start_kwh, &self.end_kwh]
            .into_iter()
            .chain(self.renewables_kw.iter())
            .chain(&self.caps_kw)
            .chain(&self.tank_fuel)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        [
            &mut self.power_kw,
            &mut self.floor_kwh,
            &mut self.ceiling_kwh,
            &mut self.start_kwh,
            &mut self.end_kwh,
        ]
        .into_iter()
        .chain(self.renewables_kw.iter_mut())
        .chain(&mut self.caps_kw)
        .chain(&mut self.tank_fuel)
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Inputs<U> {
        Inputs {
            power_kw: convert(&self.power_kw),
            floor_kwh: convert(&self.floor_kwh),
            ceiling_kwh: convert(&self.ceiling_kwh),
            start_kwh: convert(&self.start_kwh),
            end_kwh: convert(&self.end_kwh),
            renewables_kw: self.renewables_kw.map(&convert),
            caps_kw: self.caps_kw.iter().map(&convert).collect(),
            tank_fuel: self.tank_fuel.iter().map(convert).collect(),
        }
    }
}

impl Inputs {
    /// What the renewables could give in `step`.
    #[inline(always)]
    pub fn renewable_kw(&self, step: &Step) -> f64 {
        self.renewables_kw.output_kw(&step.output_per_kw)
    }

    /// Undoes the hair's breadth by which an LP's solution may lie outside its limits.
    pub fn tidied(mut self) -> Self {
        self.ceiling_kwh = self.ceiling_kwh.max(self.floor_kwh);
        self.start_kwh = self.start_kwh.max(self.floor_kwh).min(self.ceiling_kwh);
        self.end_kwh = self.end_kwh.max(self.floor_kwh).min(self.ceiling_kwh);
        self
    }
}
