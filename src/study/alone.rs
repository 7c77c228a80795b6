//! What "N hours on the battery alone" costs in NPV.

use serde::{Deserialize, Serialize};

use super::Piece;
use super::variants::unquoted;
use crate::answer::BatteryPurchase;
use crate::error::Result;
use crate::scenario::Scenario;
use crate::solver::Solver;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HoursAlone {
    pub hours: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AloneValue {
    pub battery: BatteryPurchase,
    pub reserve_kwh: f64,
    pub npv: f64,
    /// The NPV given up, against requiring no hours.
    pub npv_cost: f64,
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

    fn solve(&self, solver: &mut Solver, scenario: &Scenario) -> Result<AloneValue> {
        let mut solve = |hours: f64| {
            let mut variant = unquoted(scenario);
            variant.backup.battery_alone_hours = hours;
            solver.size(&variant, &mut |_| {}).map(|solved| solved.answer)
        };
        let answer = solve(self.hours)?;
        let free_npv = if self.hours > 0.0 { solve(0.0)?.npv } else { answer.npv };
        Ok(AloneValue {
            battery: answer.battery,
            reserve_kwh: answer.requirement.reserve_kwh,
            npv: answer.npv,
            // A requirement never helps; any sign of it is the solver's tolerance.
            npv_cost: (free_npv - answer.npv).max(0.0),
        })
    }
}
