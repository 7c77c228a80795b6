//! The fuel tank, which ties an outage's steps together through the fuel that they burn.
//!
//! Each outage's fuel gets a surcharge, the least at which it burns no more than it has. Any surcharges give a
//! valid cut. They are found for all the outages at once, by bisection, which is exact unless the battery
//! carries fuel's worth from one outage into another.

use std::collections::BTreeMap;
use std::ops::Range;

use super::cut::Cut;
use super::month::{Inputs, Month, TankLimits};
use super::plan::Plan;
use crate::model::fleet::{ByGroup, GeneratorOffer, Lineup, Pricing};
use crate::model::tank::FULL_ROUNDING;
use crate::optimise::bisection::{Bisection, Surcharges};
use crate::optimise::settings::tank::{LEAST_FIRST_SHARE, MAX_SWEEPS, RAISE, SWEEP_PRECISION};

/// What one outage burnt in one sweep, and each group's output in each of its steps.
#[derive(Clone)]
struct Burn {
    fuel: f64,
    /// Of its generators, lost load and wear, with no surcharge.
    cost: f64,
    output_kw: Vec<ByGroup>,
}

/// The outcome of the search.
pub struct Found<'a> {
    /// The highest at the inputs.
    pub cut: Cut,
    month: &'a Month,
    inputs: &'a Inputs,
    /// The plan with no surcharge, if every outage had fuel enough.
    unlimited: Option<Plan>,
    /// Each outage's latest burn of too much, and of little enough.
    over: Vec<Option<Burn>>,
    under: Vec<Option<Burn>>,
}

/// `sweep` solves a month with no regard to the tank.
pub fn search<'a>(
    month: &'a Month,
    limits: &TankLimits,
    inputs: &'a Inputs,
    mut sweep: impl FnMut(&Month) -> (Cut, Plan),
) -> Found<'a> {
    let (cut, mut plan) = sweep(month);
    let none = vec![None; limits.outages.len()];
    let mut found = Found { cut, month, inputs, unlimited: None, over: none.clone(), under: none };
    let is_over = |outage: usize, burn: &Burn| burn.fuel > inputs.tank_fuel[outage] * (1.0 + FULL_ROUNDING);
    if !limits
        .outages
        .iter()
        .enumerate()
        .any(|(outage, steps)| is_over(outage, &burn(month, &plan, steps, 0.0)))
    {
        return Found { unlimited: Some(plan), ..found };
    }

    let (mut bisections, mut priced) = (limits.bisections(month, SWEEP_PRECISION), month.clone());
    let mut surcharges = vec![0.0; bisections.len()];
    for _ in 0..MAX_SWEEPS {
        let mut is_open = false;
        for (outage, steps) in limits.outages.iter().enumerate() {
            let burn = burn(&priced, &plan, steps, surcharges[outage]);
            let is_over = is_over(outage, &burn);
            is_open |= bisections[outage].record(is_over);
            let kept = if is_over { &mut found.over } else { &mut found.under };
            kept[outage] = Some(burn);
            // The two break even here, if they leave the battery alike.
            if let (Some(over), Some(under)) = (&found.over[outage], &found.under[outage]) {
                bisections[outage].guess((under.cost - over.cost) / (over.fuel - under.fuel));
            }
        }
        if !is_open {
            break;
        }
        surcharges = bisections.iter().map(|bisection| bisection.next).collect();
        priced = with_surcharges(month, limits, &surcharges);
        let mut cut;
        (cut, plan) = sweep(&priced);
        cut.slopes.tank_fuel = surcharges.iter().map(|surcharge| -surcharge).collect();
        if cut.at(inputs) > found.cut.at(inputs) {
            found.cut = cut;
        }
    }
    found
}

impl Found<'_> {
    /// A plan that keeps to the tank. Each outage's generators are held to the blend of its two burns that just
    /// empties it, and `plan` solves that month.
    pub fn plan_or(self, plan: impl FnOnce(&Month) -> Plan) -> Plan {
        if let Some(unlimited) = self.unlimited {
            return unlimited;
        }
        let mut limits_kw = Vec::new();
        for (outage, steps) in self.month.tank_outages().iter().enumerate() {
            let at_minimum = || Burn {
                fuel: self.month.must_burn(steps.clone()),
                cost: 0.0,
                output_kw: vec![ByGroup::default(); steps.len()],
            };
            let under = self.under[outage].clone().unwrap_or_else(at_minimum);
            let over = self.over[outage].as_ref().unwrap_or(&under);
            let spare = self.inputs.tank_fuel[outage] - under.fuel;
            let share =
                if spare > 0.0 && over.fuel > under.fuel { spare / (over.fuel - under.fuel) } else { 0.0 };
            let blend = |(under, over): (&ByGroup, &ByGroup)| {
                std::array::from_fn(|group| under[group] + share * (over[group] - under[group]))
            };
            limits_kw.extend(steps.clone().zip(under.output_kw.iter().zip(&over.output_kw).map(blend)));
        }
        plan(&self.month.with_output_limits(limits_kw.into_iter()))
    }
}

/// The outage's fuel has `surcharge` on it in `month`.
fn burn(month: &Month, plan: &Plan, steps: &Range<usize>, surcharge: f64) -> Burn {
    let (mut fuel_per_hour, mut cost_per_hour, mut output_kw) = (0.0, 0.0, Vec::with_capacity(steps.len()));
    for (step, flows) in month.steps[steps.clone()].iter().zip(&plan.flows[steps.clone()]) {
        let offer = month.offer(step);
        fuel_per_hour += offer.generators.tank_fuel_per_hour(flows.generator_kw);
        cost_per_hour += offer.generators.cost_per_hour(flows.generator_kw)
            + offer.shedding.cost_per_hour(step.load_kw, flows.lost_kw)
            + month.storage.wear_per_kwh * flows.battery_kw.max(0.0);
        output_kw.push(flows.group_kw);
    }
    let fuel = fuel_per_hour * month.step_hours;
    Burn { fuel, cost: cost_per_hour * month.step_hours - surcharge * fuel, output_kw }
}

fn with_surcharges(month: &Month, limits: &TankLimits, surcharges: &[f64]) -> Month {
    let mut priced = month.clone();
    for (steps, &tank_surcharge) in
        limits.outages.iter().zip(surcharges).filter(|(_, surcharge)| **surcharge > 0.0)
    {
        let mut dearer = BTreeMap::new();
        for step in steps.clone() {
            let own = month.steps[step].offer;
            priced.steps[step].offer = *dearer.entry(own).or_insert_with(|| {
                let offer = &month.offers[own as usize];
                let generators =
                    limits.offer(month, tank_surcharge, offer.generators.fewest, offer.generators.most);
                priced.add_offer(offer.with_generators(generators.into()))
            });
        }
    }
    priced
}

impl TankLimits {
    /// A search for each outage's surcharge. It first makes fuel dearer than shedding, and at most dearer than
    /// energy from nowhere.
    pub fn bisections(&self, month: &Month, precision: f64) -> Vec<Bisection> {
        let offers = [
            self.fleet.sparing_offer(self.fleet.all()),
            self.offer(month, 0.0, Lineup::NONE, self.fleet.all()),
        ];
        let burns = offers.iter().flat_map(|offer| &offer.pieces).map(|piece| piece.tank_fuel_per_kwh);
        let least_fuel_per_kwh = burns.filter(|&fuel| fuel > 0.0).fold(f64::MAX, f64::min);
        let shedding = month.offers.iter().flat_map(|offer| offer.shedding.parts());
        let dearest_per_kwh = shedding.map(|part| part.price_per_kwh).fold(0.0, f64::max);
        let most = 2.0 * month.penalty_per_kwh / least_fuel_per_kwh;
        let first = (dearest_per_kwh / least_fuel_per_kwh).max(LEAST_FIRST_SHARE * most);
        vec![Bisection::new(Surcharges { first, raise: RAISE, most, precision }); self.outages.len()]
    }

    /// What the generators offer with a surcharge on the tank. Output dearer than energy from nowhere is left out.
    pub fn offer(&self, month: &Month, tank_surcharge: f64, fewest: Lineup, most: Lineup) -> GeneratorOffer {
        let mut offer =
            GeneratorOffer::new(&self.fleet.groups, Pricing { tank_surcharge, ..self.pricing }, fewest, most);
        offer.pieces.retain(|piece| piece.price_per_kwh < month.penalty_per_kwh);
        offer
    }
}
