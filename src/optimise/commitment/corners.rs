//! What a step costs on one supply curve, from full discharge to full charge.

use crate::base::compare::{higher, lower};
use crate::model::balance::Curve;
use crate::optimise::subproblem::{Corner, Inputs, Month, Step};

/// The units that corners are given in, and how closely they follow a fuel curve.
#[derive(Clone, Copy)]
pub struct Scales {
    pub gain_per_kwh: f64,
    pub cost_per_money: f64,
    /// A bend in the curve is smoothed away if it is worth less than this share of the lineup's full output.
    pub slight_share: f64,
}

impl Scales {
    pub const EXACT: Self = Self { gain_per_kwh: 1.0, cost_per_money: 1.0, slight_share: 0.0 };
}

/// Turns curves into corners, for one month and one battery.
pub struct Tracer<'a> {
    month: &'a Month,
    inputs: &'a Inputs,
    cost_per_money: f64,
    /// The draws that would empty and fill the battery in one step.
    pub draws_kw: (f64, f64),
    /// What a kW drawn for a step adds to the store, in discharge and in charge.
    gains_per_kw: (f64, f64),
    /// How far past full charge the corners go.
    pub beyond_kw: f64,
}

impl<'a> Tracer<'a> {
    /// No step gains or loses more than `usable_kwh`.
    pub fn new(month: &'a Month, inputs: &'a Inputs, usable_kwh: f64, scales: Scales) -> Self {
        let (storage, hours) = (month.storage, month.step_hours);
        let per_kw = hours * scales.gain_per_kwh;
        Self {
            month,
            inputs,
            cost_per_money: scales.cost_per_money,
            draws_kw: (storage.draw_kw(-usable_kwh / hours), storage.draw_kw(usable_kwh / hours)),
            gains_per_kw: (storage.spent_on_kwh(per_kw), storage.gain_kw(per_kw)),
            beyond_kw: 0.0,
        }
    }

    /// Adds the cost of `step` on `curve`, with `extra_per_hour` on top, to `corners`, in rising gain.
    #[inline(always)]
    pub fn add(&self, step: &Step, curve: &Curve, extra_per_hour: f64, corners: &mut Vec<Corner>) {
        let (load_kw, renewable_kw) = (step.load_kw, self.inputs.renewable_kw(step));
        let mut draw_kw = higher(-lower(self.inputs.power_kw, step.max_discharge_kw), self.draws_kw.0);
        let charge_kw = if step.can_charge { self.month.most_draw_kw(step, self.inputs) } else { 0.0 };
        let most_kw = lower(charge_kw, self.draws_kw.1) + self.beyond_kw;
        let mut cost_per_hour = curve.cost_per_hour(load_kw, renewable_kw, draw_kw) + extra_per_hour;
        corners.push(self.corner(draw_kw, cost_per_hour));
        for piece in &curve.pieces {
            if draw_kw >= most_kw {
                break;
            }
            let end_kw = lower(piece.ends_at_kw(load_kw, renewable_kw), most_kw);
            if draw_kw < 0.0 && 0.0 < end_kw {
                (cost_per_hour, draw_kw) = (cost_per_hour - piece.price_per_kwh * draw_kw, 0.0);
                corners.push(self.corner(draw_kw, cost_per_hour));
            }
            if end_kw > draw_kw {
                (cost_per_hour, draw_kw) = (cost_per_hour + piece.price_per_kwh * (end_kw - draw_kw), end_kw);
                corners.push(self.corner(draw_kw, cost_per_hour));
            }
        }
    }

    #[inline(always)]
    fn corner(&self, draw_kw: f64, cost_per_hour: f64) -> Corner {
        let month = self.month;
        let wear_per_hour = -month.storage.wear_per_kwh * lower(draw_kw, 0.0);
        Corner {
            gain: draw_kw * if draw_kw < 0.0 { self.gains_per_kw.0 } else { self.gains_per_kw.1 },
            cost: (cost_per_hour + wear_per_hour) * month.step_hours * self.cost_per_money,
        }
    }
}
