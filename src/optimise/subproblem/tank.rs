//! The fuel tank, which ties an outage's steps together through the fuel that they burn.
//!
//! Each outage's fuel gets a surcharge, the least at which it burns no more than it has. Any surcharges give a
//! valid cut. They are found for all the outages at once, by bisection, which is exact unless the battery
//! carries fuel's worth from one outage into another.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::cut::Cut;
use super::month::{Inputs, Month, TankLimits};
use super::plan::Plan;
use crate::model::fleet::{ByGroup, GeneratorOffer, Lineup, Pricing};
use crate::model::tank::FULL_ROUNDING;
use crate::optimise::bisection::{Bisection, Surcharges};
use crate::optimise::settings::tank::{
    LEAST_FIRST_SHARE, LEAST_STRIDE, LONGEST_STRIDE, MAX_SWEEPS, MONTHS_KEPT, RAISE, SWEEP_PRECISION,
};

/// What one outage burnt in one sweep, and each group's output in each of its steps.
#[derive(Clone)]
struct Burn {
    fuel: f64,
    /// Of its generators, lost load and wear, with no surcharge.
    cost: f64,
    output_kw: Vec<ByGroup>,
}

/// Where a search begins, and how soon it may end.
#[derive(Default)]
pub struct Start {
    /// One for each outage. Empty is none.
    pub surcharges: Vec<f64>,
    /// What the cut may fall short of the month's cost by.
    pub slack: f64,
}

/// Where each month's last search ended, which is mostly where its next will. Months are told by their outages.
#[derive(Default)]
pub struct LastSurcharges(Vec<(Vec<Range<usize>>, Vec<f64>)>);

impl LastSurcharges {
    pub fn take(&mut self, limits: &TankLimits) -> Vec<f64> {
        let place = self.0.iter().position(|(outages, _)| *outages == limits.outages);
        place.map(|place| self.0.remove(place).1).unwrap_or_default()
    }

    pub fn keep(&mut self, limits: &TankLimits, surcharges: Vec<f64>) {
        self.0.push((limits.outages.clone(), surcharges));
        self.0.drain(..self.0.len().saturating_sub(MONTHS_KEPT));
    }
}

/// The search for one outage's surcharge.
struct OutageSearch {
    bisection: Bisection,
    /// Its latest burn of too much, and of little enough.
    over: Option<Burn>,
    under: Option<Burn>,
}

impl OutageSearch {
    /// Takes in what the next surcharge led to, with `fuel` in the tank. If the search goes on, returns the most that
    /// the best surcharge could add to that sweep's cut.
    fn record(&mut self, burn: Burn, fuel: f64, slack: f64) -> Option<f64> {
        let (surcharge, missed_fuel) = (self.bisection.next, (burn.fuel - fuel).abs());
        let (is_over, is_first) = (burn.is_over(fuel), self.over.is_none() && self.under.is_none());
        let goes_on = self.bisection.record(is_over);
        *if is_over { &mut self.over } else { &mut self.under } = Some(burn);
        match (&self.over, &self.under) {
            // The two break even here, if they leave the battery alike.
            (Some(over), Some(under)) => {
                self.bisection.guess((under.cost - over.cost) / (over.fuel - under.fuel))
            }
            // If the last search's surcharge still holds, the other side is a short stride away.
            _ if is_first && surcharge > 0.0 => {
                let stride = (slack / (missed_fuel * surcharge).max(f64::MIN_POSITIVE))
                    .clamp(LEAST_STRIDE, LONGEST_STRIDE);
                self.bisection.next = surcharge * if is_over { 1.0 + stride } else { 1.0 - stride };
            }
            (None, _) => self.bisection.next = 0.0,
            (_, None) => {}
        }
        goes_on.then_some(missed_fuel * (self.bisection.under - self.bisection.over))
    }
}

impl Burn {
    fn is_over(&self, fuel: f64) -> bool {
        self.fuel > fuel * (1.0 + FULL_ROUNDING)
    }
}

/// The outcome of the search.
pub struct Found<'a> {
    /// The highest at the inputs.
    pub cut: Cut,
    /// The most that it falls short by, for the slack that was allowed.
    pub shortfall: f64,
    month: &'a Month,
    inputs: &'a Inputs,
    /// The plan with no surcharge, if every outage had fuel enough.
    unlimited: Option<Plan>,
    outages: Vec<OutageSearch>,
}

/// `sweep` solves a month with no regard to the tank.
pub fn search<'a>(
    month: &'a Month,
    limits: &TankLimits,
    inputs: &'a Inputs,
    start: Start,
    mut sweep: impl FnMut(&Month) -> (Cut, Plan),
) -> Found<'a> {
    let mut surcharges = start.surcharges;
    surcharges.resize(limits.outages.len(), 0.0);
    let mut sweep_at = |surcharges: &[f64]| {
        let priced = with_surcharges(month, limits, surcharges);
        let (mut cut, plan) = sweep(&priced);
        cut.slopes.tank_fuel = surcharges.iter().map(|surcharge| -surcharge).collect();
        let burn = |(steps, &surcharge)| burn(&priced, &plan, steps, surcharge);
        let burns: Vec<Burn> = limits.outages.iter().zip(surcharges).map(burn).collect();
        (cut, plan, burns)
    };
    let (mut cut, mut plan, mut burns) = sweep_at(&surcharges);
    let mut found =
        Found { cut: cut.clone(), shortfall: 0.0, month, inputs, unlimited: None, outages: Vec::new() };
    for sweeps in 1.. {
        let is_any_over = burns.iter().zip(&inputs.tank_fuel).any(|(burn, &fuel)| burn.is_over(fuel));
        if !is_any_over && surcharges.iter().all(|&surcharge| surcharge == 0.0) {
            return Found { cut, unlimited: Some(plan), ..found };
        }
        if found.outages.is_empty() {
            let bisections = limits.bisections(month, SWEEP_PRECISION).into_iter().zip(&surcharges);
            let begin = |(bisection, &first): (Bisection, _)| OutageSearch {
                bisection: bisection.beginning_at(first),
                over: None,
                under: None,
            };
            found.outages = bisections.map(begin).collect();
        }
        let slack_each = start.slack / (2 * burns.len()) as f64;
        let outages = found.outages.iter_mut().zip(burns).zip(&inputs.tank_fuel);
        let open = outages.filter_map(|((outage, burn), &fuel)| outage.record(burn, fuel, slack_each));
        let Some(loss) = open.reduce(|sum, loss| sum + loss).filter(|_| sweeps < MAX_SWEEPS) else { break };
        if loss < start.slack {
            found.shortfall = (cut.at(inputs) + loss - found.cut.at(inputs)).max(0.0);
            break;
        }
        surcharges = found.outages.iter().map(|outage| outage.bisection.next).collect();
        (cut, plan, burns) = sweep_at(&surcharges);
        if cut.at(inputs) > found.cut.at(inputs) {
            found.cut = cut.clone();
        }
    }
    found
}

impl Found<'_> {
    /// Those of its cut.
    pub fn surcharges(&self) -> Vec<f64> {
        self.cut.slopes.tank_fuel.iter().map(|slope| -slope).collect()
    }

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
            let under = self.outages[outage].under.clone().unwrap_or_else(at_minimum);
            let over = self.outages[outage].over.as_ref().unwrap_or(&under);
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

fn with_surcharges<'a>(month: &'a Month, limits: &TankLimits, surcharges: &[f64]) -> Cow<'a, Month> {
    let mut priced = Cow::Borrowed(month);
    for (steps, &tank_surcharge) in
        limits.outages.iter().zip(surcharges).filter(|(_, surcharge)| **surcharge > 0.0)
    {
        let (priced, mut dearer) = (priced.to_mut(), BTreeMap::new());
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
