//! The sweep's backward pass, which finds the dual prices and makes a cut of them.
//!
//! With `v[t]` the value of a kWh stored at the start of step `t`, and `p[t]` the price of power in it:
//!
//! ```text
//! v[T]   = slope of F[T] at the month's last level
//! u[t]   = clamp(v[t+1], slope at the floor, slope at the ceiling)
//! v[t]   = kept x u[t]
//! buy[t] = u[t] x charge efficiency,   sell[t] = u[t] / discharge efficiency + wear
//! p[t]   = clamp(clamp(price at rest, buy[t], sell[t]), price at full discharge, price at full charge)
//! ```
//!
//! The Lagrangian at those prices is linear in the inputs, with these slopes:
//!
//! ```text
//! end:     v[T]                            start:   -v[0]
//! floor:   sum of max(u[t] - v[t+1], 0)    ceiling: sum of min(u[t] - v[t+1], 0)
//! power:   h x sum of min(p[t] - buy[t], sell[t] - p[t], 0)
//! source:  -h x sum of max(p[t], 0) x its output for each kW
//! cap:     -h x sum of the part of the curve's rise at that cap that lies below p[t]
//! ```
//!
//! Any prices give a valid cut, so rounding errors can only weaken it.

use super::cut::Cut;
use super::forward::Prices;
use super::hulls::HullCosts;
use super::levels::Levels;
use super::month::{Inputs, Month, Step};
use super::one_price::Totals;
use crate::base::compare::{clamp, higher, lower};
use crate::model::balance::{Curve, Rebates};
use crate::model::renewables::Renewables;
use crate::model::storage::Storage;
use crate::optimise::settings::sweep::END_ROUNDING;

/// The cut at `inputs`, from the last `levels` of the forward pass and its `prices` for each step. It begins as
/// `followed`: the supply of the steps that have no prices of their own.
pub fn cut(
    month: &Month,
    inputs: &Inputs,
    curves: &[Curve],
    levels: &Levels,
    prices: &[Prices],
    followed: Cut,
) -> Cut {
    let storage = month.storage;
    let mut cut = followed;
    let mut value = value_at_end(month, inputs, levels, prices);
    cut.slopes.end_kwh = value;
    let mut hull_costs = month.hulls.as_deref().map(HullCosts::new);
    let (mut reserve_cost, mut index) = (0.0, month.steps.len());
    let mut step_prices = vec![0.0; month.starts.as_ref().map_or(0, |_| index)];
    for prices in prices.iter().rev() {
        index -= 1 + prices.followers;
        let step = &month.steps[index];

        // Where the value of stored energy jumps, the battery is at a limit, and the jump is its price.
        let earlier = clamp(value, prices.least_value, prices.most_value);
        let floor_price = higher(earlier - value, 0.0);
        cut.slopes.floor_kwh += floor_price;
        reserve_cost += floor_price * step.reserve_kwh;
        cut.slopes.ceiling_kwh += lower(earlier - value, 0.0);
        value = earlier * storage.kept;
        if let Some((costs, hulls)) = hull_costs.as_mut().zip(month.hulls.as_deref()) {
            let on_hull = clamp(earlier, prices.discharging, prices.charging);
            if costs.add_step(index, on_hull) {
                add_hull_limits(&mut cut, step, storage, &hulls.renewables_kw, (earlier, on_hull));
                continue;
            }
        }

        let curve = &curves[step.offer as usize];
        let band = Band::at(storage, curve.rebates, earlier);
        let price = band.marginal_price(step, prices);
        if let Some(own) = step_prices.get_mut(index..=index + prices.followers) {
            own.fill(price);
        }
        let is_held_back = month.draws_renewables_only(step) && inputs.renewable_kw(step) <= inputs.power_kw;
        add_battery_power(
            &mut cut,
            step,
            inputs.power_kw,
            is_held_back,
            band.margins(step, price, prices.followers),
        );
        add_supply(&mut cut, &Totals::of(step), curve, price);
    }
    cut.slopes.start_kwh = -value;

    // The terms in power were summed as costs an hour.
    let Inputs { power_kw, renewables_kw, caps_kw, .. } = &mut cut.slopes;
    for term in [&mut cut.constant, power_kw].into_iter().chain(renewables_kw.iter_mut()).chain(caps_kw) {
        *term *= month.step_hours;
    }
    cut.constant += reserve_cost + hull_costs.map_or(0.0, HullCosts::total);
    for units in month.starts.as_deref().unwrap_or_default() {
        let steps =
            month.steps.iter().zip(&step_prices).rev().map(|(step, &price)| (month.offer(step), price));
        cut.constant += units.regrets(steps, month.step_hours);
    }
    cut
}

/// A last level that cannot be reached is made up from nowhere, at the penalty.
fn value_at_end(month: &Month, inputs: &Inputs, levels: &Levels, prices: &[Prices]) -> f64 {
    let rounding_kwh = END_ROUNDING * inputs.ceiling_kwh;
    if inputs.end_kwh > levels.highest_kwh + rounding_kwh {
        month.penalty_per_kwh
    } else if inputs.end_kwh < levels.lowest_kwh - rounding_kwh {
        -month.penalty_per_kwh
    } else {
        let last_price = prices.last().map_or(0.0, |prices| prices.resting);
        levels.slope_at(inputs.end_kwh).unwrap_or(last_price)
    }
}

/// The prices of power between which the battery would rather rest.
#[derive(Clone, Copy)]
pub struct Band {
    buy_below: f64,
    sell_above: f64,
}

impl Band {
    /// Where a stored kWh is worth `value`.
    #[inline(always)]
    pub fn at(storage: Storage, rebates: Rebates, value: f64) -> Self {
        let sell_above = value * storage.spent_on_kwh(1.0) + storage.wear_per_kwh - rebates.discharge_per_kwh;
        Self { buy_below: value * storage.gain_kw(1.0) + rebates.charge_per_kwh, sell_above }
    }

    /// The battery moves the step's price toward the band, as far as its power allows.
    #[inline(always)]
    pub fn marginal_price(self, step: &Step, prices: &Prices) -> f64 {
        let Self { buy_below, sell_above } = self;
        // The band is inside out where stored energy is worth less than nothing.
        let wanted = if buy_below <= sell_above {
            clamp(prices.resting, buy_below, sell_above)
        } else if step.can_charge && step.max_discharge_kw > 0.0 {
            0.5 * (buy_below + sell_above)
        } else if step.can_charge {
            buy_below
        } else {
            sell_above
        };
        clamp(wanted, prices.discharging, prices.charging)
    }

    /// What a kW of charging and of discharging add to the cost of `step` and its `followers`, where they pay.
    #[inline(always)]
    fn margins(self, step: &Step, price: f64, followers: usize) -> (f64, f64) {
        let charging = if step.can_charge { lower(price - self.buy_below, 0.0) } else { 0.0 };
        let steps = (1 + followers) as f64;
        (steps * charging, steps * lower(self.sell_above - price, 0.0))
    }
}

/// Outside the band, each kW of the battery earns the margin, unless it is the load that limits discharge. Where
/// charging `is_held_back` to what the renewables give, they earn its margin.
#[inline(always)]
fn add_battery_power(cut: &mut Cut, step: &Step, power_kw: f64, is_held_back: bool, margins: (f64, f64)) {
    let (mut charge_margin, discharge_margin) = margins;
    if is_held_back {
        cut.slopes.renewables_kw.subtract_times(&step.output_per_kw, -std::mem::take(&mut charge_margin));
    }
    if step.max_discharge_kw < power_kw || step.max_discharge_kw == 0.0 {
        cut.constant += discharge_margin * step.max_discharge_kw;
        cut.slopes.power_kw += charge_margin;
    } else {
        cut.slopes.power_kw += lower(charge_margin, discharge_margin);
    }
}

/// A stored kWh is worth `value`, but only `on_hull` to a step whose battery is at full power. The power earns the
/// difference, and each kW of renewables short of those that the hull was made at costs what it would have stored.
fn add_hull_limits(
    cut: &mut Cut,
    step: &Step,
    storage: Storage,
    most_renewables_kw: &Renewables,
    (value, on_hull): (f64, f64),
) {
    let (charging, discharging) = (storage.gain_kw(1.0), storage.gain_kw(-1.0));
    cut.slopes.power_kw += lower((on_hull - value) * charging, (on_hull - value) * discharging);
    let price = lower(on_hull * charging, -on_hull * discharging);
    cut.constant += price * most_renewables_kw.output_kw(&step.output_per_kw);
    cut.slopes.renewables_kw.subtract_times(&step.output_per_kw, price);
}

/// Moving an edge of the curve outward saves the part of its rise that lies below the step's price.
#[inline(always)]
pub fn add_supply(cut: &mut Cut, totals: &Totals, curve: &Curve, price: f64) {
    let steps = totals.steps as f64;
    cut.constant += steps * curve.base_cost_per_hour;
    let mut counted = 0.0;
    for pair in curve.pieces.windows(2) {
        let (piece, reached) = (&pair[0], lower(price, pair[1].price_per_kwh));
        let saving = reached - counted;
        counted = reached;
        cut.constant += saving * piece.load_share * totals.load_kw;
        cut.slopes.renewables_kw.subtract_times(&totals.output_per_kw, saving * piece.renewable_share);
        match piece.cap {
            Some(cap) => {
                cut.slopes.caps_kw[usize::from(cap)] -= steps * saving;
                cut.constant -= steps * saving * piece.beside_cap_kw;
            }
            None => cut.constant -= steps * saving * piece.edge_kw,
        }
        if reached >= price {
            break;
        }
    }
}
