//! The sweep's forward pass: the recursion of the dynamic programme over state of charge.
//!
//! `F[t](s)` is the least cost of starting step `t` with `s` kWh stored. When the battery draws `d` kW for the
//! `h` hours of a step, the step costs `c[t](d)`: the area under its supply curve, and wear.
//!
//! ```text
//! F[0](s)    = 0 at the month's first level, and infinite elsewhere
//! F[t+1](s') = min of F[t](s) + c[t](d)    over s and d, such that
//!                  s' = kept x s + h x gain(d)
//!                  -min(power, max_discharge[t]) <= d <= power, or what the renewables give if only they may charge
//!                  floor + reserve[t] <= s' <= ceiling
//! ```
//!
//! Both terms are convex and piecewise linear, so the minimum is their infimal convolution, whose pieces are
//! those of both in order of slope. No grid of levels is needed. A step takes four moves:
//!
//! ```text
//! decay   every level and width x kept, and every slope / kept
//! shift   every level down by a full discharge
//! merge   each piece of the curve, at price p and w kW wide:
//!             discharging less:  slope (p - wear) x discharge efficiency,  width h x w / discharge efficiency
//!             charging more:     slope p / charge efficiency,              width h x w x charge efficiency
//! trim    to the floor and the ceiling, keeping the slope at each for the backward pass
//! ```

use super::hulls::Corner;
use super::levels::{Levels, Tie};
use super::month::{Inputs, Month, Step};
use super::one_price::{OnePrice, Totals};
use crate::base::compare::{higher, lower};
use crate::model::balance::Curve;
use crate::model::renewables::Renewables;

/// What the backward pass needs to know of a step.
#[derive(Clone, Copy, Default)]
pub struct Prices {
    /// The steps after it that are at its one price. They have no prices of their own.
    pub followers: usize,
    /// The curve's price at full discharge, at rest and at full charge. For a hull, its slopes at the two ends.
    pub discharging: f64,
    pub resting: f64,
    pub charging: f64,
    /// The range of the value of stored energy, from [`Levels::trim`].
    pub least_value: f64,
    pub most_value: f64,
}

/// A step with the battery at rest. In most steps charging or discharging, or both, reach no level more cheaply, and
/// their pieces would be merged only to be trimmed off again. The pass is spared those.
#[derive(Default)]
struct Rest {
    /// Of the step's curve. `None` where the step is not plain enough to be spared anything.
    piece: Option<usize>,
    prices: Prices,
    spares_discharge: bool,
    spares_charge: bool,
}

/// Where a step's pieces went in the list of levels, so that a level can be traced back.
#[derive(Default)]
pub struct Trail {
    /// The level at which each piece began, and its kWh.
    pub pieces: Vec<(f64, f64)>,
    pub steps: Vec<TrailStep>,
}

pub struct TrailStep {
    pub first_piece: usize,
    pub least_gain_kwh: f64,
    /// The levels that the step could start from.
    pub lowest_kwh: f64,
    pub highest_kwh: f64,
}

/// One pass through a month. It keeps a [`Trail`] only where a schedule is wanted.
pub struct Forward<'a, const TRAIL: bool> {
    month: &'a Month,
    inputs: &'a Inputs,
    levels: &'a mut Levels,
    trail: &'a mut Trail,
    kwh_per_charge_kw: f64,
    kwh_per_discharge_kw: f64,
    charge_per_stored: f64,
    /// The value of stored energy below which charging and discharging at once would pay.
    waste_value: f64,
    pub pieces_merged: u32,
}

impl<'a, const TRAIL: bool> Forward<'a, TRAIL> {
    pub fn new(month: &'a Month, inputs: &'a Inputs, levels: &'a mut Levels, trail: &'a mut Trail) -> Self {
        let storage = month.storage;
        let loss = storage.spent_on_kwh(1.0) - storage.gain_kw(1.0);
        Self {
            month,
            inputs,
            levels,
            trail,
            kwh_per_charge_kw: storage.gain_kw(month.step_hours),
            kwh_per_discharge_kw: storage.spent_on_kwh(month.step_hours),
            charge_per_stored: storage.cost_at(1.0),
            waste_value: if loss > 0.0 { -storage.wear_per_kwh / loss } else { f64::NEG_INFINITY },
            pieces_merged: 0,
        }
    }

    /// Turns `F[t]` into `F[t+1]`, and goes on through as many of the `later` steps as are at the same one price.
    #[inline(always)]
    pub fn steps(&mut self, step: &Step, later: &[Step], curve: &Curve) -> (Prices, Totals) {
        let (renewable_kw, floor_kwh) = (self.inputs.renewable_kw(step), self.floor_kwh(step));
        let rest = self.rest(step, curve, renewable_kw, floor_kwh);
        let run = self.one_price(&rest, curve, floor_kwh).filter(|run| run.holds_in(step, renewable_kw));
        let followers = run.as_ref().map_or(Totals::default(), |run| run.followers(step, later, self.inputs));
        let at_rest = Prices { followers: followers.steps, ..rest.prices };
        let prices = match run {
            _ if rest.spares_discharge && rest.spares_charge => {
                (0..=followers.steps).for_each(|_| self.mark_trail(0.0));
                at_rest
            }
            Some(run) => self.long_step(&run, at_rest, &rest, floor_kwh),
            None => self.step(step, curve, &rest, renewable_kw, floor_kwh),
        };
        (prices, followers)
    }

    /// What a run of steps would have to keep to, if one may start here.
    #[inline(always)]
    fn one_price(&self, rest: &Rest, curve: &Curve, floor_kwh: f64) -> Option<OnePrice> {
        // A trail needs each step's own move, and only the battery's power is the same in each step.
        let may_move = !TRAIL && self.levels.lowest_kwh >= floor_kwh;
        let may_charge = may_move && !self.month.storage.renewables_only;
        if !((rest.spares_discharge || may_move) && (rest.spares_charge || may_charge)) {
            return None;
        }
        let reach_kw = |is_spared: bool| if is_spared { 0.0 } else { self.inputs.power_kw };
        OnePrice::new(curve, rest.piece?, reach_kw(rest.spares_discharge), reach_kw(rest.spares_charge))
    }

    /// `prices` are those at rest.
    #[inline(always)]
    fn long_step(&mut self, run: &OnePrice, prices: Prices, rest: &Rest, floor_kwh: f64) -> Prices {
        let steps = (1 + prices.followers) as f64;
        let discharged_kwh = steps * run.discharge_kw * self.kwh_per_discharge_kw;
        self.levels.shift(-discharged_kwh);
        self.merge(prices.least_value, discharged_kwh, Tie::NewFirst);
        self.merge(prices.most_value, steps * run.charge_kw * self.kwh_per_charge_kw, Tie::NewLast);
        let (least_value, most_value) = self.trim(rest, floor_kwh);
        Prices { least_value, most_value, ..prices }
    }

    #[inline(always)]
    fn step(&mut self, step: &Step, curve: &Curve, rest: &Rest, renewable_kw: f64, floor_kwh: f64) -> Prices {
        let (storage, inputs, dearest) = (self.month.storage, self.inputs, self.month.penalty_per_kwh);
        let mut draw_kw =
            if rest.spares_discharge { 0.0 } else { -lower(inputs.power_kw, step.max_discharge_kw) };
        let may_charge = step.can_charge && !rest.spares_charge;
        let most_draw_kw = if may_charge { self.month.most_draw_kw(step, inputs) } else { 0.0 };
        let least_gain_kwh = draw_kw * self.kwh_per_discharge_kw;
        self.decay_and_shift(least_gain_kwh);

        let may_waste = step.can_charge && step.max_discharge_kw == f64::INFINITY;
        let (mut discharging, mut resting, mut charging) = (None, None, 0.0);
        let mut wasted_kwh = 0.0;
        for piece in &curve.pieces {
            let end_kw = piece.ends_at_kw(step.load_kw, renewable_kw);
            if end_kw < draw_kw {
                continue;
            }
            let (price, end_kw) = (piece.price_per_kwh, lower(end_kw, most_draw_kw));
            discharging = discharging.or(Some(price));
            resting = resting.or((end_kw >= 0.0).then_some(price));
            charging = price;
            if may_waste && price < self.waste_value * storage.gain_kw(1.0) {
                // The relaxation splits the power between charging and discharging, to waste energy.
                let kwh_per_kw = 0.5 * (self.kwh_per_charge_kw + self.kwh_per_discharge_kw);
                let slope = (price - 0.5 * storage.wear_per_kwh) * self.month.step_hours / kwh_per_kw;
                self.merge(slope, (end_kw - draw_kw) * kwh_per_kw, Tie::NewFirst);
                let wasteful_gain_kwh = least_gain_kwh + (end_kw + inputs.power_kw) * kwh_per_kw;
                wasted_kwh = storage.gain_kw(end_kw) * self.month.step_hours - wasteful_gain_kwh;
            } else {
                self.merge(self.waste_value, std::mem::take(&mut wasted_kwh), Tie::NewFirst);
                if draw_kw < 0.0 {
                    let slope = curve.rebates.worth_at(storage, price);
                    self.merge(
                        slope,
                        (lower(end_kw, 0.0) - draw_kw) * self.kwh_per_discharge_kw,
                        Tie::NewFirst,
                    );
                }
                let slope = self.cost_at(curve, price);
                if end_kw > 0.0 && slope <= dearest {
                    self.merge(slope, (end_kw - higher(draw_kw, 0.0)) * self.kwh_per_charge_kw, Tie::NewLast);
                }
            }
            draw_kw = end_kw;
            if draw_kw >= most_draw_kw {
                break;
            }
        }
        let (least_value, most_value) = self.trim(rest, floor_kwh);
        let (discharging, resting) = (discharging.unwrap_or(charging), resting.unwrap_or(charging));
        Prices { followers: 0, discharging, resting, charging, least_value, most_value }
    }

    /// Returns the least and the most value of stored energy.
    #[inline(always)]
    fn trim(&mut self, rest: &Rest, floor_kwh: f64) -> (f64, f64) {
        let (ceiling_kwh, dearest) = (self.inputs.ceiling_kwh, self.month.penalty_per_kwh);
        let (mut least_value, mut most_value) = self.levels.trim(floor_kwh, ceiling_kwh, dearest);
        if rest.spares_discharge {
            least_value = rest.prices.least_value;
        } else if rest.spares_charge {
            // Rounding may have left the top just short.
            (most_value, self.levels.highest_kwh) = (rest.prices.most_value, ceiling_kwh);
        }
        (least_value, most_value)
    }

    /// The same for a step whose cost is given by its `hull`, which was made at `most_renewables_kw`.
    pub fn step_by_hull(&mut self, step: &Step, hull: &[Corner], most_renewables_kw: &Renewables) -> Prices {
        let (inputs, dearest) = (self.inputs, self.month.penalty_per_kwh);
        let lacking_kw = most_renewables_kw.output_kw(&step.output_per_kw) - inputs.renewable_kw(step);
        let resting_kwh = higher(lacking_kw, 0.0) * self.kwh_per_charge_kw;
        let least_kwh = resting_kwh - inputs.power_kw * self.kwh_per_discharge_kw;
        let most_kwh = resting_kwh + inputs.power_kw * self.kwh_per_charge_kw;
        self.decay_and_shift(higher(hull.first().map_or(0.0, |corner| corner.gain), least_kwh) - resting_kwh);

        let (mut discharging, mut charging) = (f64::NEG_INFINITY, f64::INFINITY);
        for pair in hull.windows(2).filter(|pair| pair[1].gain >= least_kwh) {
            let slope = pair[0].slope_to(pair[1]);
            if pair[0].gain < least_kwh {
                discharging = slope;
            }
            if slope <= dearest {
                let kwh = lower(pair[1].gain, most_kwh) - higher(pair[0].gain, least_kwh);
                self.merge(slope, kwh, Tie::NewLast);
            }
            if pair[1].gain > most_kwh {
                charging = slope;
                break;
            }
        }
        let (least_value, most_value) = self.levels.trim(self.floor_kwh(step), inputs.ceiling_kwh, dearest);
        Prices { discharging, charging, least_value, most_value, ..Prices::default() }
    }

    #[inline(always)]
    fn rest(&self, step: &Step, curve: &Curve, renewable_kw: f64, floor_kwh: f64) -> Rest {
        let (storage, mut piece) = (self.month.storage, 0);
        if storage.kept < 1.0 || !step.may_go_either_way() {
            return Rest::default();
        }
        let price = loop {
            let Some(own) = curve.pieces.get(piece) else { return Rest::default() };
            let end_kw = own.ends_at_kw(step.load_kw, renewable_kw);
            if end_kw > 0.0 {
                break own.price_per_kwh;
            } else if end_kw == 0.0 {
                return Rest::default();
            }
            piece += 1;
        };
        let (least_value, most_value) = (curve.rebates.worth_at(storage, price), self.cost_at(curve, price));
        let is_plain = least_value <= most_value && most_value <= self.month.penalty_per_kwh;
        Rest {
            piece: is_plain.then_some(piece),
            prices: Prices {
                followers: 0,
                discharging: price,
                resting: price,
                charging: price,
                least_value,
                most_value,
            },
            spares_discharge: is_plain && self.levels.begins_at(floor_kwh, least_value),
            spares_charge: is_plain && self.levels.ends_at(self.inputs.ceiling_kwh, most_value),
        }
    }

    /// What a stored kWh costs at `price`, without a division.
    #[inline(always)]
    fn cost_at(&self, curve: &Curve, price: f64) -> f64 {
        (price - curve.rebates.charge_per_kwh) * self.charge_per_stored
    }

    #[inline(always)]
    fn floor_kwh(&self, step: &Step) -> f64 {
        lower(self.inputs.floor_kwh + step.reserve_kwh, self.inputs.ceiling_kwh)
    }

    #[inline(always)]
    fn decay_and_shift(&mut self, least_gain_kwh: f64) {
        self.mark_trail(least_gain_kwh);
        if self.month.storage.kept < 1.0 {
            self.levels.decay(self.month.storage.kept, self.month.penalty_per_kwh);
        }
        self.levels.shift(least_gain_kwh);
    }

    #[inline(always)]
    fn mark_trail(&mut self, least_gain_kwh: f64) {
        if TRAIL {
            let (first_piece, Levels { lowest_kwh, highest_kwh, .. }) =
                (self.trail.pieces.len(), &*self.levels);
            let (lowest_kwh, highest_kwh) = (*lowest_kwh, *highest_kwh);
            self.trail.steps.push(TrailStep { first_piece, least_gain_kwh, lowest_kwh, highest_kwh });
        }
    }

    #[inline(always)]
    fn merge(&mut self, slope_per_kwh: f64, kwh: f64, tie: Tie) {
        if kwh <= 0.0 {
            return;
        }
        if TRAIL {
            let own = &self.trail.pieces[self.trail.steps.last().map_or(0, |step| step.first_piece)..];
            let after_kwh = own.last().map_or(f64::NEG_INFINITY, |&(from_kwh, kwh)| from_kwh + kwh);
            self.trail.pieces.push((higher(self.levels.position_kwh(slope_per_kwh, tie), after_kwh), kwh));
        }
        self.pieces_merged += 1;
        self.levels.merge(slope_per_kwh, kwh);
    }
}
