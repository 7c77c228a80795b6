//! Solves a month at a fixed size and fixed caps in one pass each way.

use super::cut::Cut;
use super::forward::{Forward, Prices, Trail};
use super::levels::{Levels, Merging};
use super::month::{Inputs, Month, TankLimits};
use super::one_price::Totals;
use super::plan::Plan;
use super::{backward, tank, tiers};
use crate::base::compare::clamp;
use crate::model::balance::{Curve, Flows};
use crate::optimise::settings::effort::{
    PER_CURVE_PIECE, PER_FAR_PIECE, PER_FOLLOWING_STEP, PER_MOVED_PIECE, PER_MOVING_STEP, PER_OFFER,
    PER_PASSED_PIECE, PER_PIECE, PER_PLANNED_STEP, PER_REGRET, PER_SWITCH, USUAL_CURVE_PIECES,
};
use crate::optimise::settings::sweep::REST_ROUNDING;

/// Working memory, kept so that a sweep allocates next to nothing.
#[derive(Default)]
pub struct Sweeper {
    curves: Vec<Curve>,
    levels: Levels,
    pub(super) prices: Vec<Prices>,
    trail: Trail,
    last_surcharges: tank::LastSurcharges,
    /// The effort of the sweeps since it was last taken.
    pub effort: f64,
}

impl Sweeper {
    /// The month's least cost, as a cut.
    pub fn cut(&mut self, month: &Month, inputs: &Inputs) -> Cut {
        self.cut_within(month, inputs, 0.0).0
    }

    /// The same, though it may fall short of that cost by up to `slack`. Also returns the most that it does.
    pub fn cut_within(&mut self, month: &Month, inputs: &Inputs, slack: f64) -> (Cut, f64) {
        if let Some(limits) = &month.tank {
            let found = self.search_tank(month, limits, inputs, slack);
            let (searched, shortfall) = (found.cut, found.shortfall);
            let by_hulls = self.cut_with_fuel_priced(month, inputs);
            let gain = by_hulls.as_ref().map_or(0.0, |cut| cut.at(inputs) - searched.at(inputs));
            return match by_hulls.filter(|_| gain > 0.0) {
                Some(cut) => (cut, (shortfall - gain).max(0.0)),
                None => (searched, shortfall),
            };
        }
        if !month.tiers.is_empty() {
            return (self.cut_and_plan(month, inputs).0, 0.0);
        }
        let followed = self.forward::<false>(month, inputs, 0.0);
        (self.backward(month, inputs, followed), 0.0)
    }

    /// The schedule that has that cost.
    pub fn plan(&mut self, month: &Month, inputs: &Inputs) -> Plan {
        self.plan_within(month, inputs, 0.0)
    }

    /// A schedule that costs no more than about `slack` above that.
    pub fn plan_within(&mut self, month: &Month, inputs: &Inputs, slack: f64) -> Plan {
        if let Some(limits) = &month.tank {
            return self
                .search_tank(month, limits, inputs, slack)
                .plan_or(|limited| self.plan(limited, inputs));
        }
        if !month.tiers.is_empty() {
            return self.cut_and_plan(month, inputs).1;
        }
        self.forward::<true>(month, inputs, 0.0);
        self.trace(month, inputs)
    }

    pub fn take_effort(&mut self) -> f64 {
        std::mem::take(&mut self.effort)
    }

    /// The cut by the hulls that cover the outages too, if the month has any.
    pub fn cut_with_fuel_priced(&mut self, month: &Month, inputs: &Inputs) -> Option<Cut> {
        let (surcharges, hulls) = month.hulls.as_ref()?.with_fuel_priced.as_ref()?;
        let mut cut = self.cut(&Month { tank: None, hulls: Some(hulls.clone()), ..month.clone() }, inputs);
        cut.slopes.tank_fuel = surcharges.iter().map(|surcharge| -surcharge).collect();
        Some(cut)
    }

    fn search_tank<'a>(
        &mut self,
        month: &'a Month,
        limits: &TankLimits,
        inputs: &'a Inputs,
        slack: f64,
    ) -> tank::Found<'a> {
        let start = tank::Start { surcharges: self.last_surcharges.take(limits), slack };
        let found = tank::search(month, limits, inputs, start, |month| self.cut_and_plan(month, inputs));
        self.last_surcharges.keep(limits, found.surcharges());
        found
    }

    /// Takes no notice of the tank.
    fn cut_and_plan(&mut self, month: &Month, inputs: &Inputs) -> (Cut, Plan) {
        tiers::solve(month, inputs, |surcharge_per_kwh| {
            let followed = self.forward::<true>(month, inputs, surcharge_per_kwh);
            (self.backward(month, inputs, followed), self.trace(month, inputs))
        })
    }

    /// Returns the part of the cut that comes from the supply of steps that follow others. With a trail, only
    /// resting steps do.
    pub(super) fn forward<const TRAIL: bool>(
        &mut self,
        month: &Month,
        inputs: &Inputs,
        surcharge_per_kwh: f64,
    ) -> Cut {
        month.build_curves(&inputs.caps_kw, surcharge_per_kwh, &mut self.curves);
        self.levels.start_at(inputs.start_kwh);
        self.prices.clear();
        self.trail.pieces.clear();
        self.trail.steps.clear();
        let mut followed = Cut { constant: 0.0, slopes: inputs.map(|_| 0.0) };
        let mut pass = Forward::<TRAIL>::new(month, inputs, &mut self.levels, &mut self.trail);
        let (mut index, mut next_hull) = (0, 0);
        while let Some(step) = month.steps.get(index) {
            let curve = &self.curves[step.offer as usize];
            let hull = month.hulls.as_ref().and_then(|hulls| hulls.of_step(index).zip(Some(hulls)));
            // A step with a hull follows no other.
            if next_hull <= index {
                next_hull = month.hulls.as_ref().map_or(month.steps.len(), |hulls| hulls.next_after(index));
            }
            let may_lead = month.hulls.is_none() || month.offer(step).grid.is_some();
            let later = if may_lead { &month.steps[index + 1..next_hull] } else { &[] };
            let (prices, followers) = match hull {
                Some((hull, hulls)) => {
                    (pass.step_by_hull(step, hull, &hulls.renewables_kw), Totals::default())
                }
                None => pass.steps(step, later, curve),
            };
            if followers.steps > 0 {
                backward::add_supply(&mut followed, &followers, curve, prices.resting);
            }
            self.prices.push(prices);
            index += 1 + prices.followers;
        }
        let pieces_merged = pass.pieces_merged;
        let Merging { passed, placed_far, moved } = self.levels.merging;
        let curves = self.curves.iter().take(month.offers.len());
        let per_step = if TRAIL { PER_PLANNED_STEP } else { PER_FOLLOWING_STEP };
        self.effort += per_step * month.steps.len() as f64
            + PER_MOVING_STEP * self.prices.len() as f64
            + PER_PIECE * f64::from(pieces_merged)
            + PER_PASSED_PIECE * passed as f64
            + PER_FAR_PIECE * placed_far as f64
            + PER_MOVED_PIECE[usize::from(TRAIL)] * moved as f64
            + PER_OFFER * month.offers.len() as f64
            + PER_CURVE_PIECE
                * curves.map(|curve| curve.pieces.len().saturating_sub(USUAL_CURVE_PIECES)).sum::<usize>()
                    as f64
            + PER_REGRET * (month.starts.as_ref().map_or(0, |units| units.len()) * month.steps.len()) as f64
            + PER_SWITCH * month.hulls.as_ref().map_or(0.0, |hulls| hulls.switches_in_all());
        followed
    }

    pub(super) fn backward(&self, month: &Month, inputs: &Inputs, followed: Cut) -> Cut {
        backward::cut(month, inputs, &self.curves, &self.levels, &self.prices, followed)
    }

    /// Follows the cheapest way to the month's last level back to its first.
    pub(super) fn trace(&self, month: &Month, inputs: &Inputs) -> Plan {
        let (storage, count) = (month.storage, month.steps.len());
        let mut plan = Plan { flows: vec![Flows::default(); count], stored_kwh: vec![0.0; count + 1] };
        let mut level_kwh = inputs.end_kwh;
        plan.stored_kwh[count] = level_kwh;
        let mut pieces = &self.trail.pieces[..];
        for (index, (step, trail)) in month.steps.iter().zip(&self.trail.steps).enumerate().rev() {
            let (earlier, own) = pieces.split_at(trail.first_piece);
            pieces = earlier;
            let taken_kwh: f64 =
                own.iter().map(|&(from_kwh, kwh)| clamp(level_kwh - from_kwh, 0.0, kwh)).sum();
            let gain_kwh = trail.least_gain_kwh + taken_kwh;
            let gain_kwh = if gain_kwh.abs() > REST_ROUNDING * (inputs.ceiling_kwh + taken_kwh) {
                gain_kwh
            } else {
                0.0
            };
            level_kwh = clamp((level_kwh - gain_kwh) / storage.kept, trail.lowest_kwh, trail.highest_kwh);
            let draw_kw = storage.draw_kw(gain_kwh / month.step_hours);
            let renewable_kw = inputs.renewable_kw(step);
            plan.flows[index] = self.curves[step.offer as usize].flows(step.load_kw, renewable_kw, draw_kw);
            plan.stored_kwh[index] = level_kwh;
        }
        plan
    }
}
