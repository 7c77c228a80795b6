//! A month's schedule.

use super::compare::clamp;
use super::month::{Inputs, Month};
use crate::model::balance::Flows;

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub flows: Vec<Flows>,
    /// At the start of each step, and at the end of the last.
    pub stored_kwh: Vec<f64>,
}

impl Plan {
    /// The plan that follows these levels, never charging and discharging in one step.
    pub fn from_levels(month: &Month, inputs: &Inputs, surcharge_per_kwh: f64, stored_kwh: Vec<f64>) -> Self {
        let mut curves = Vec::new();
        month.build_curves(&inputs.caps_kw, surcharge_per_kwh, &mut curves);
        let flows = month.steps.iter().zip(stored_kwh.windows(2)).map(|(step, levels)| {
            let gain_kw = (levels[1] - month.storage.after_self_discharge_kwh(levels[0])) / month.step_hours;
            let least_kw = -inputs.power_kw.min(step.max_discharge_kw);
            let draw_kw = clamp(month.storage.draw_kw(gain_kw), least_kw, inputs.power_kw);
            curves[step.offer as usize].flows(step.load_kw, inputs.renewable_kw(step), draw_kw)
        });
        Self { flows: flows.collect(), stored_kwh }
    }

    /// The first step that takes more than `tolerance_kwh` from nowhere, or loses it to nowhere.
    pub fn first_impossible_step(&self, month: &Month, tolerance_kwh: f64) -> Option<usize> {
        self.flows.iter().zip(self.stored_kwh.windows(2)).position(|(flows, levels)| {
            let gain_kwh = month.storage.gain_kw(-flows.battery_kw) * month.step_hours;
            let unexplained_kwh = levels[1] - month.storage.after_self_discharge_kwh(levels[0]) - gain_kwh;
            unexplained_kwh.abs().max(flows.unmet_kw * month.step_hours) > tolerance_kwh
        })
    }
}
