//! Solves a month at a fixed size and fixed caps in one pass each way. docs/solver.md gives the method.

use super::forward::{Forward, Prices, Trail};
use super::levels::Levels;
use super::{Inputs, Month, Plan, clamp, higher, lower};
use crate::model::balance::Curve;
use crate::model::balance::Flows;

/// A lower bound on a month's cost at any inputs, which is exact at those it was made at.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    pub constant: f64,
    pub slopes: Inputs,
}

impl Cut {
    pub fn at(&self, inputs: &Inputs) -> f64 {
        self.constant + self.slopes.iter().zip(inputs.iter()).map(|(slope, input)| slope * input).sum::<f64>()
    }
}

/// Working memory, kept so that a sweep allocates next to nothing.
#[derive(Default)]
pub struct Sweeper {
    curves: Vec<Curve>,
    levels: Levels,
    prices: Vec<Prices>,
    trail: Trail,
}

impl Sweeper {
    /// The month's least cost, as a cut.
    pub fn cut(&mut self, month: &Month, inputs: &Inputs) -> Cut {
        if !month.tiers.is_empty() {
            return self.solve_tiers(month, inputs).0;
        }
        self.forward::<false>(month, inputs, 0.0);
        self.backward(month, inputs)
    }

    pub fn plan(&mut self, month: &Month, inputs: &Inputs) -> Plan {
        if !month.tiers.is_empty() {
            return self.solve_tiers(month, inputs).1;
        }
        self.forward::<true>(month, inputs, 0.0);
        self.trace(month, inputs)
    }

    /// The cut and the plan when every kWh from the grid costs `surcharge_per_kwh` more.
    pub(super) fn solve_at(&mut self, month: &Month, inputs: &Inputs, surcharge_per_kwh: f64) -> (Cut, Plan) {
        self.forward::<true>(month, inputs, surcharge_per_kwh);
        (self.backward(month, inputs), self.trace(month, inputs))
    }

    fn forward<const TRAIL: bool>(&mut self, month: &Month, inputs: &Inputs, surcharge_per_kwh: f64) {
        month.build_curves(&inputs.caps_kw, surcharge_per_kwh, &mut self.curves);
        self.levels.start_at(inputs.start_kwh);
        self.prices.clear();
        self.trail.pieces.clear();
        self.trail.steps.clear();
        let mut pass = Forward::<TRAIL>::new(month, inputs, &mut self.levels, &mut self.trail);
        self.prices.extend(month.steps.iter().map(|step| pass.step(step, &self.curves[step.offer as usize])));
    }

    /// Prices every step, and puts the prices into the Lagrangian. Any prices give a valid cut, so rounding
    /// errors can only weaken it.
    fn backward(&self, month: &Month, inputs: &Inputs) -> Cut {
        let storage = month.storage;
        let (stored_per_charge, stored_per_discharge) = (storage.gain_kw(1.0), storage.spent_on_kwh(1.0));
        let mut slopes = inputs.map(|_| 0.0);
        let mut constant = 0.0;
        let mut value = self.value_at_end(month, inputs);
        slopes.end_kwh = value;
        for (step, prices) in month.steps.iter().zip(&self.prices).rev() {
            // Where the value of stored energy jumps, the battery is at a limit, and the jump is its price.
            let earlier = clamp(value, prices.least_value, prices.most_value);
            slopes.floor_kwh += higher(earlier - value, 0.0);
            slopes.ceiling_kwh += lower(earlier - value, 0.0);
            value = earlier * storage.kept;

            // The battery moves the step's price toward the band in which it would rather rest.
            let (buy_below, sell_above) =
                (earlier * stored_per_charge, earlier * stored_per_discharge + storage.wear_per_kwh);
            let wanted = if buy_below <= sell_above {
                clamp(prices.resting, buy_below, sell_above)
            } else if step.can_charge && step.max_discharge_kw > 0.0 {
                0.5 * (buy_below + sell_above)
            } else if step.can_charge {
                buy_below
            } else {
                sell_above
            };
            let price = clamp(wanted, prices.discharging, prices.charging);
            let charge_margin = if step.can_charge { lower(price - buy_below, 0.0) } else { 0.0 };
            let discharge_margin = lower(sell_above - price, 0.0);
            if step.max_discharge_kw < inputs.power_kw || step.max_discharge_kw == 0.0 {
                constant += discharge_margin * step.max_discharge_kw;
                slopes.power_kw += charge_margin;
            } else {
                slopes.power_kw += lower(charge_margin, discharge_margin);
            }

            // Moving an edge of the curve outward saves the part of its rise that lies below that price.
            let curve = &self.curves[step.offer as usize];
            constant += curve.base_cost_per_hour;
            let mut counted = 0.0;
            for pair in curve.pieces.windows(2) {
                let (piece, reached) = (&pair[0], lower(price, pair[1].price_per_kwh));
                let saving = reached - counted;
                counted = reached;
                constant += saving * piece.load_share * step.load_kw;
                for (slope, per_kw) in slopes.renewables_kw.iter_mut().zip(step.output_per_kw.iter()) {
                    *slope -= saving * piece.renewable_share * per_kw;
                }
                match piece.cap {
                    Some(cap) => slopes.caps_kw[usize::from(cap)] -= saving,
                    None => constant -= saving * piece.edge_kw,
                }
                if reached >= price {
                    break;
                }
            }
        }
        slopes.start_kwh = -value;
        for slope in [&mut slopes.power_kw]
            .into_iter()
            .chain(slopes.renewables_kw.iter_mut())
            .chain(&mut slopes.caps_kw)
        {
            *slope *= month.step_hours;
        }
        Cut { constant: constant * month.step_hours, slopes }
    }

    fn value_at_end(&self, month: &Month, inputs: &Inputs) -> f64 {
        let rounding_kwh = 1e-11 * inputs.ceiling_kwh;
        if inputs.end_kwh > self.levels.highest_kwh + rounding_kwh {
            month.penalty_per_kwh
        } else if inputs.end_kwh < self.levels.lowest_kwh - rounding_kwh {
            -month.penalty_per_kwh
        } else {
            let last_price = self.prices.last().map_or(0.0, |prices| prices.resting);
            self.levels.slope_at(inputs.end_kwh).unwrap_or(last_price)
        }
    }

    /// Follows the cheapest way to the month's last level back to its first.
    fn trace(&self, month: &Month, inputs: &Inputs) -> Plan {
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
            let gain_kwh =
                if gain_kwh.abs() > 1e-12 * (inputs.ceiling_kwh + taken_kwh) { gain_kwh } else { 0.0 };
            level_kwh = clamp((level_kwh - gain_kwh) / storage.kept, trail.lowest_kwh, trail.highest_kwh);
            let draw_kw = storage.draw_kw(gain_kwh / month.step_hours);
            let renewable_kw = inputs.renewable_kw(step);
            plan.flows[index] = self.curves[step.offer as usize].flows(step.load_kw, renewable_kw, draw_kw);
            plan.stored_kwh[index] = level_kwh;
        }
        plan
    }
}
