//! The prices that a cut puts on the battery in and around the steps that have hulls.

use std::rc::Rc;

use super::cut::{Cut, Made};
use super::hulls::HullCosts;
use super::month::{Inputs, Month};
use super::sweep::Sweeper;
use crate::base::compare::clamp;

#[derive(Clone, Default)]
pub struct HullPrices {
    pub steps: Vec<StepPrices>,
    /// What the steps with hulls add to the cut, at these prices.
    pub cost: f64,
}

/// Each is on a stored kWh.
#[derive(Clone, Copy, Default)]
pub struct StepPrices {
    /// What the step's hull is paid for it.
    pub gain: f64,
    /// The multipliers of the two limits on the level at its end, and of the two on its power.
    pub floor: f64,
    pub ceiling: f64,
    pub charging: f64,
    pub discharging: f64,
}

impl HullPrices {
    /// Adds `times` the `other`, which is of the same month.
    fn add_times(&mut self, other: &Self, times: f64) {
        self.cost += times * other.cost;
        self.steps.resize(other.steps.len(), StepPrices::default());
        for (sum, other) in self.steps.iter_mut().zip(&other.steps) {
            sum.gain += times * other.gain;
            sum.floor += times * other.floor;
            sum.ceiling += times * other.ceiling;
            sum.charging += times * other.charging;
            sum.discharging += times * other.discharging;
        }
    }
}

impl Sweeper {
    /// The mean of the prices of the `tight` cuts, by their multipliers, and the sum of those. The prices are found by
    /// making each cut again. Those that were not made on hulls are left out.
    pub fn blended_prices(&mut self, month: &Month, tight: &[(f64, Rc<Made>)]) -> Option<(f64, HullPrices)> {
        let mut found = Vec::new();
        for (multiplier, made) in tight.iter().filter(|(multiplier, _)| *multiplier > 0.0) {
            let own = self.hull_prices(month, &made.inputs).filter(|(cut, _)| *cut == made.cut);
            found.extend(own.map(|(_, prices)| (*multiplier, prices)));
        }
        let (weight, mut blend) =
            (found.iter().map(|(multiplier, _)| multiplier).sum::<f64>(), HullPrices::default());
        found.iter().for_each(|(multiplier, prices)| blend.add_times(prices, multiplier / weight));
        (!found.is_empty()).then_some((weight, blend))
    }

    /// The month's cut by its hulls, with the tank's fuel priced if there is one, and its prices.
    fn hull_prices(&mut self, month: &Month, inputs: &Inputs) -> Option<(Cut, HullPrices)> {
        let hulls = month.hulls.as_ref()?;
        let (cut, hulls) = match month.tank {
            Some(_) => (self.cut_with_fuel_priced(month, inputs)?, &hulls.with_fuel_priced.as_ref()?.1),
            None => (self.cut(month, inputs), hulls),
        };
        let (mut steps, mut costs) = (vec![StepPrices::default(); month.steps.len()], HullCosts::new(hulls));
        let (mut value, mut end) = (cut.slopes.end_kwh, steps.len());
        for prices in self.prices.iter().rev() {
            let earlier = clamp(value, prices.least_value, prices.most_value);
            let gain = clamp(earlier, prices.discharging, prices.charging);
            steps[end - 1] = StepPrices {
                gain,
                floor: (earlier - value).max(0.0),
                ceiling: (value - earlier).max(0.0),
                charging: (earlier - gain).max(0.0),
                discharging: (gain - earlier).max(0.0),
            };
            end -= 1 + prices.followers;
            costs.add_step(end, gain);
            value = earlier * month.storage.kept;
        }
        Some((cut, HullPrices { steps, cost: costs.total() }))
    }
}
