//! What "N hours on the battery alone" costs in NPV.

use serde::{Deserialize, Serialize};

use super::variants::unquoted;
use super::{Entry, Piece};
use crate::base::error::Result;
use crate::input::scenario::Scenario;
use crate::optimise::Optimiser;
use crate::optimise::answer::BatteryPurchase;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HoursAlone {
    pub hours: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AloneValue {
    pub battery: BatteryPurchase,
    pub reserve_kwh: f64,
    pub npv: f64,
    /// The NPV given up, against requiring no hours. [`compared`] fills it in.
    pub npv_cost: Option<f64>,
}

/// No hours, the scenario's own, and a few to compare with.
pub fn lengths(scenario: &Scenario) -> Vec<HoursAlone> {
    let mut hours = vec![0.0, 1.0, 4.0, 12.0, scenario.backup.battery_alone_hours];
    hours.sort_by(f64::total_cmp);
    hours.dedup();
    hours.into_iter().map(|hours| HoursAlone { hours }).collect()
}

impl Piece for HoursAlone {
    const NAME: &'static str = "hours alone";
    type Output = AloneValue;

    fn solve(&self, optimiser: &mut Optimiser, scenario: &Scenario) -> Result<AloneValue> {
        let mut variant = unquoted(scenario);
        variant.backup.battery_alone_hours = self.hours;
        let answer = optimiser.size(&variant, &mut |_| {})?.answer;
        Ok(AloneValue {
            battery: answer.battery,
            reserve_kwh: answer.requirement.reserve_kwh,
            npv: answer.npv,
            npv_cost: None,
        })
    }
}

/// The entries for [`lengths`], each with its cost against the first.
pub fn compared(entries: &[Entry<HoursAlone>]) -> Vec<Entry<HoursAlone>> {
    let free_npv = entries.first().and_then(|entry| entry.result.as_ref()).map(|value| value.npv);
    let mut entries = entries.to_vec();
    for value in entries.iter_mut().filter_map(|entry| entry.result.as_mut()) {
        // A requirement never helps; any sign that it does is the optimiser's tolerance.
        value.npv_cost = free_npv.map(|free_npv| (free_npv - value.npv).max(0.0));
    }
    entries
}
