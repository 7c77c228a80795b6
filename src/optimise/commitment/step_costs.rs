//! What a step costs with each lineup online, from full discharge to full charge.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::corners::{Scales, Tracer};
use super::open_month::{OpenMonth, Scarcity};
use super::stand_ins::{self, StandIn};
use crate::base::compare::lower;
use crate::input::scenario::generators::MAX_LINEUPS;
use crate::model::balance::{Cap, Curve};
use crate::model::fleet::{GeneratorOffer, Lineup};
use crate::optimise::settings::effort::PER_OFFER;
use crate::optimise::subproblem::{Corner, Inputs, Step};

/// The curves that are kept at once. A month with a price for each step would otherwise keep very many.
const CURVES_KEPT: usize = 1021;

/// Names a curve: the step's offer, the outage that the tank may limit, and the lineup's number.
type CurveKey = (u32, Option<usize>, usize);

pub struct StepCosts<'a> {
    open: OpenMonth<'a>,
    inputs: &'a Inputs,
    scarcity: &'a Scarcity,
    scales: Scales,
    caps: Vec<Cap>,
    pub tracer: Tracer<'a>,
    /// For each step, the outage that it is part of, if the tank may limit that.
    pub outage_of_step: Vec<Option<usize>>,
    stand_ins: Vec<Option<StandIn>>,
    offers: BTreeMap<(Option<usize>, usize), Rc<GeneratorOffer>>,
    curves: Vec<Option<Box<(CurveKey, Curve)>>>,
}

impl<'a> StepCosts<'a> {
    /// No step gains or loses more than `usable_kwh`.
    pub fn new(
        open: OpenMonth<'a>,
        inputs: &'a Inputs,
        scarcity: &'a Scarcity,
        usable_kwh: f64,
        scales: Scales,
    ) -> Self {
        let mut outage_of_step = vec![None; open.month.steps.len()];
        for (outage, steps) in open.month.tank_outages().iter().enumerate() {
            outage_of_step[steps.clone()].fill(Some(outage));
        }
        Self {
            open,
            inputs,
            scarcity,
            scales,
            caps: open.month.rising_caps(&inputs.caps_kw),
            tracer: Tracer::new(open.month, inputs, usable_kwh, scales),
            outage_of_step,
            stand_ins: stand_ins::list(open),
            offers: BTreeMap::new(),
            curves: vec![None; CURVES_KEPT],
        }
    }

    /// Whether a smaller lineup may run in `step`, and costs no more whatever the battery does.
    #[inline(always)]
    pub fn has_stand_in(&self, step: usize, lineup: Lineup) -> bool {
        let OpenMonth { fleet, month, choices, .. } = self.open;
        let Some(stand_in) = self.stand_ins[fleet.index_of(lineup)] else { return false };
        let own = &month.steps[step];
        let most_draw_kw = lower(self.inputs.power_kw, self.tracer.draws_kw.1) + self.tracer.beyond_kw;
        let most_kw = own.load_kw - self.inputs.renewable_kw(own) + most_draw_kw;
        // The grid and the tank have prices of their own.
        most_kw <= stand_in.up_to_kw
            && self.open.is_islanded(step)
            && self.outage_of_step[step].is_none()
            && choices[step].allows(fleet, stand_in.lineup)
    }

    /// Adds the cost of `step` with `lineup` online to `corners`, in rising gain.
    pub fn add_corners(&mut self, step: usize, lineup: Lineup, corners: &mut Vec<Corner>) {
        let (month, place) = (self.open.month, self.place_curve(step, lineup));
        let (own, Some(kept)) = (&month.steps[step], &self.curves[place]) else { return };
        let (mut max_discharge_kw, mut extra_per_hour) = (own.max_discharge_kw, 0.0);
        if lineup != Lineup::NONE && month.offer(own).grid.is_some() {
            max_discharge_kw = month.max_discharge_beside_generators_kw(own);
            for (group, surcharge) in self.scarcity.per_hour_with_grid.iter().enumerate() {
                extra_per_hour += f64::from(lineup[group]) * surcharge;
            }
        }
        self.tracer.add(&Step { max_discharge_kw, ..*own }, &kept.1, extra_per_hour, corners);
    }

    /// What `lineup` takes from the tank in `step`, when the battery draws `draw_kw`.
    pub fn tank_fuel(&mut self, step: usize, lineup: Lineup, draw_kw: f64) -> f64 {
        let (month, place) = (self.open.month, self.place_curve(step, lineup));
        let (load_kw, renewable_kw) =
            (month.steps[step].load_kw, self.inputs.renewable_kw(&month.steps[step]));
        let flows = self.curves[place].as_ref().map(|kept| kept.1.flows(load_kw, renewable_kw, draw_kw));
        self.offer(step, lineup).tank_fuel_per_hour(flows.map_or(0.0, |flows| flows.generator_kw))
            * month.step_hours
    }

    /// What `lineup` takes from the tank in `step` at its minimum load.
    pub fn must_burn(&mut self, step: usize, lineup: Lineup) -> f64 {
        self.offer(step, lineup).base_tank_fuel_per_hour * self.open.month.step_hours
    }

    fn offer(&mut self, step: usize, lineup: Lineup) -> Rc<GeneratorOffer> {
        let (OpenMonth { fleet, pricing, month, .. }, outage) = (self.open, self.outage_of_step[step]);
        let surcharge = outage.and_then(|outage| self.scarcity.tank_surcharges.get(outage));
        let offer = self.offers.entry((outage, fleet.index_of(lineup))).or_insert_with(|| {
            let offer = match month.tank.as_ref().zip(surcharge) {
                Some((tank, &surcharge)) => tank.offer(month, surcharge, lineup, lineup),
                None => fleet.offer(pricing, lineup),
            };
            // The tank is counted to the last drop, so its outages keep the true curve.
            let slight_share = if outage.is_some() { 0.0 } else { self.scales.slight_share };
            Rc::new(offer.smoothed(slight_share * fleet.capacity_kw(lineup)))
        });
        offer.clone()
    }

    /// Makes sure that the curve is among those kept, and returns where.
    #[inline(always)]
    fn place_curve(&mut self, step: usize, lineup: Lineup) -> usize {
        let (month, outage) = (self.open.month, self.outage_of_step[step]);
        let key = (month.steps[step].offer, outage, self.open.fleet.index_of(lineup));
        let place = ((key.0 as usize + outage.unwrap_or(0)) * MAX_LINEUPS as usize + key.2) % CURVES_KEPT;
        if self.curves[place].as_ref().is_none_or(|kept| kept.0 != key) {
            let offer = month.offer(&month.steps[step]).with_generators(self.offer(step, lineup));
            let kept = self.curves[place].get_or_insert_default();
            self.open.effort.spend(PER_OFFER);
            kept.0 = key;
            kept.1.set(&offer, &self.caps, month.penalty_per_kwh);
        }
        place
    }
}
