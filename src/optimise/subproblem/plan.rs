//! A month's schedule.

use super::month::{Inputs, Month, Tier};
use crate::base::compare::clamp;
use crate::model::balance::{Flows, Offer};
use crate::model::fleet::ByGroup;

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub flows: Vec<Flows>,
    /// At the start of each step, and at the end of the last.
    pub stored_kwh: Vec<f64>,
}

/// What the site itself supplies in a step. Where a tier or the tank has a say, merit order alone does not tell it.
#[derive(Clone, Copy)]
pub struct OwnSupply {
    pub group_kw: ByGroup,
    pub lost_kw: f64,
}

impl OwnSupply {
    /// `share` of the way from one step's to another's.
    fn between(from: &Flows, to: &Flows, share: f64) -> Self {
        let blend = |from: f64, to: f64| from + share * (to - from);
        let group_kw = std::array::from_fn(|group| blend(from.group_kw[group], to.group_kw[group]));
        Self { group_kw, lost_kw: blend(from.lost_kw, to.lost_kw) }
    }

    /// `offer` with just this from the generators, priced to go before the grid. Beside the grid, the same goes for
    /// shedding.
    fn put_first(self, offer: &Offer) -> Offer {
        // The grid wins a tie, and may itself be free or pay.
        let grid_per_kwh = offer.grid.map_or(f64::INFINITY, |grid| grid.price_per_kwh);
        let first_per_kwh = grid_per_kwh.next_down().min(0.0);
        let mut generators = offer.generators.limited_to(self.group_kw);
        generators.pieces.iter_mut().for_each(|piece| piece.price_per_kwh = first_per_kwh);
        let mut first = offer.with_generators(generators.into());
        let mut left_kw = self.lost_kw;
        for part in first.shedding.0.iter_mut().filter(|_| offer.grid.is_some()) {
            (part.price_per_kwh, part.kw) = (first_per_kwh, part.kw.min(left_kw));
            left_kw -= part.kw;
        }
        first
    }
}

impl Plan {
    /// The plan that follows these levels, never charging and discharging in one step. In the steps of
    /// `own_supply`, that goes first, whatever its price.
    pub fn from_levels(
        month: &Month,
        inputs: &Inputs,
        stored_kwh: Vec<f64>,
        own_supply: impl Iterator<Item = (usize, OwnSupply)>,
    ) -> Self {
        let mut month = month.clone();
        for (step, own) in own_supply {
            let offer = own.put_first(month.offer(&month.steps[step]));
            month.steps[step].offer = month.add_offer(offer);
        }
        let mut curves = Vec::new();
        month.build_curves(&inputs.caps_kw, 0.0, &mut curves);
        let flows = month.steps.iter().zip(stored_kwh.windows(2)).map(|(step, levels)| {
            let gain_kw = (levels[1] - month.storage.after_self_discharge_kwh(levels[0])) / month.step_hours;
            let least_kw = -inputs.power_kw.min(step.max_discharge_kw);
            let draw_kw = clamp(month.storage.draw_kw(gain_kw), least_kw, month.most_draw_kw(step, inputs));
            curves[step.offer as usize].flows(step.load_kw, inputs.renewable_kw(step), draw_kw)
        });
        Self { flows: flows.collect(), stored_kwh }
    }

    /// The plan that is `share` of the way from this one to `other`.
    pub fn blend(&self, other: &Self, share: f64, month: &Month, inputs: &Inputs) -> Self {
        let levels = self.stored_kwh.iter().zip(&other.stored_kwh);
        let stored_kwh = levels.map(|(own, other)| own + share * (other - own)).collect();
        let differs = |step: usize| {
            self.flows[step].group_kw != other.flows[step].group_kw
                || self.flows[step].lost_kw != other.flows[step].lost_kw
        };
        let is_on_grid = |step: usize| month.offer(&month.steps[step]).grid.is_some();
        let own_supply = (0..month.steps.len())
            .filter(|&step| month.is_beyond_merit_order(step) || (is_on_grid(step) && differs(step)))
            .map(|step| (step, OwnSupply::between(&self.flows[step], &other.flows[step], share)));
        Self::from_levels(month, inputs, stored_kwh, own_supply)
    }

    /// The kWh that count toward the month's tiers.
    pub fn billed_kwh(&self, month: &Month) -> f64 {
        self.flows.iter().map(|flows| month.billed_kw(flows)).sum::<f64>() * month.step_hours
    }

    /// What they cost at the prices of `month`.
    pub fn grid_cost(&self, month: &Month) -> f64 {
        let per_hour = month.steps.iter().zip(&self.flows).map(|(step, flows)| {
            month.offer(step).grid.map_or(0.0, |grid| grid.price_per_kwh * month.billed_kw(flows))
        });
        per_hour.sum::<f64>() * month.step_hours + Tier::surcharges(&month.tiers, self.billed_kwh(month))
    }

    /// The first step that takes more than `tolerance_kwh` from nowhere, or loses it to nowhere.
    pub fn first_impossible_step(&self, month: &Month, tolerance_kwh: f64) -> Option<usize> {
        self.unexplained_kwh(month)
            .zip(&self.flows)
            .position(|(kwh, flows)| kwh.abs().max(flows.unmet_kw * month.step_hours) > tolerance_kwh)
    }

    /// For each step, what the battery gains that its flows do not give it.
    pub fn unexplained_kwh(&self, month: &Month) -> impl Iterator<Item = f64> {
        self.flows.iter().zip(self.stored_kwh.windows(2)).map(|(flows, levels)| {
            let gain_kwh = month.storage.gain_kw(-flows.battery_kw) * month.step_hours;
            levels[1] - month.storage.after_self_discharge_kwh(levels[0]) - gain_kwh
        })
    }
}
