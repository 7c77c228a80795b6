//! A run of steps in which the battery meets only one price. With no self-discharge it has no cause to turn back within
//! such a run, so the sweep takes it as one long step.

use super::month::{Inputs, Step};
use crate::model::balance::{Curve, Piece};
use crate::model::renewables::Renewables;

/// What a run of steps has in all.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub steps: usize,
    pub load_kw: f64,
    pub output_per_kw: Renewables,
}

impl Totals {
    #[inline(always)]
    pub fn of(step: &Step) -> Self {
        Self { steps: 1, load_kw: step.load_kw, output_per_kw: step.output_per_kw }
    }
}

/// One piece of a curve, and how far each way the battery must be able to go without leaving it.
pub struct OnePrice<'a> {
    own: &'a Piece,
    before: Option<&'a Piece>,
    pub discharge_kw: f64,
    pub charge_kw: f64,
}

impl<'a> OnePrice<'a> {
    #[inline(always)]
    pub fn new(curve: &'a Curve, piece: usize, discharge_kw: f64, charge_kw: f64) -> Self {
        Self { own: &curve.pieces[piece], before: curve.pieces[..piece].last(), discharge_kw, charge_kw }
    }

    /// `step` must be on the same curve.
    #[inline(always)]
    pub fn holds_in(&self, step: &Step, renewable_kw: f64) -> bool {
        let end_kw = |piece: &Piece| piece.ends_at_kw(step.load_kw, renewable_kw);
        end_kw(self.own) > self.charge_kw
            && self.before.is_none_or(|before| end_kw(before) < -self.discharge_kw)
            && step.can_charge
            && step.max_discharge_kw > self.discharge_kw
    }

    /// The first of the `later` steps in which it holds, as it does in `leader`.
    #[inline(always)]
    pub fn followers(&self, leader: &Step, later: &[Step], inputs: &Inputs) -> Totals {
        let mut totals = Totals::default();
        for step in later {
            let is_alike = step.offer == leader.offer && step.reserve_kwh == leader.reserve_kwh;
            if !(is_alike && self.holds_in(step, inputs.renewable_kw(step))) {
                break;
            }
            totals.steps += 1;
            totals.load_kw += step.load_kw;
            totals.output_per_kw.subtract_times(&step.output_per_kw, -1.0);
        }
        totals
    }
}
