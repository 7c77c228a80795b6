//! A run of steps in which the battery meets only one price. With no self-discharge it has no cause to turn back within
//! such a run, so the sweep takes it as one long step.

use super::month::{Inputs, Step};
use crate::model::balance::Curve;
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
pub struct OnePrice {
    /// The load less renewables must be between these.
    least_net_kw: f64,
    most_net_kw: f64,
    pub discharge_kw: f64,
    pub charge_kw: f64,
}

impl OnePrice {
    /// `None` where the piece's ends move with anything but the load less renewables.
    #[inline(always)]
    pub fn new(curve: &Curve, piece: usize, discharge_kw: f64, charge_kw: f64) -> Option<Self> {
        let (own, before) = (&curve.pieces[piece], curve.pieces[..piece].last());
        // Along a curve, the renewables' share only rises and the load's only falls.
        (before.unwrap_or(own).renewable_share == 1.0 && own.load_share == 1.0).then(|| Self {
            least_net_kw: before.map_or(f64::NEG_INFINITY, |before| before.edge_kw + discharge_kw),
            most_net_kw: own.edge_kw - charge_kw,
            discharge_kw,
            charge_kw,
        })
    }

    /// `step` must be on the same curve.
    #[inline(always)]
    pub fn holds_in(&self, step: &Step, renewable_kw: f64) -> bool {
        let net_kw = step.load_kw - renewable_kw;
        self.least_net_kw < net_kw
            && net_kw < self.most_net_kw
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
