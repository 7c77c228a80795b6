//! What whole lineups must add to a cut that was made on hulls.
//!
//! The cut lets each step take its cheapest lineup and gain at the cut's prices, though the battery may have no room for
//! that gain. It also leaves out each limit's multiplier times its slack. This programme puts both back:
//!
//! ```text
//! T[t](state, cell) = min over lineups and gains of
//!                         start cost + c[t](lineup, gain) - u[t] x gain + slacks + T[t+1](next state, next cell)
//! ```
//!
//! A *cell* is a range of levels. A move may start and end anywhere in its two cells, and each slack is the least that any
//! size in the range leaves, so no real schedule costs less.

use super::corners::Scales;
use super::hulls::SizeRange;
use super::open_month::{OpenMonth, Scarcity};
use super::options::Options;
use super::rows::{Later, UNREACHED, least_of, lower_to, narrow, stride};
use super::states::IDLE;
use super::step_costs::StepCosts;
use crate::optimise::settings::effort::{LEVELS_PER_PASS, PER_HULL_CORNER, PER_LEVEL};
use crate::optimise::settings::lift::{
    CELLS_PER_STEP, LEAST_CELLS, MOST_CELLS, MOST_IN_ALL_STATES, PASSES_PER_PIECE, ROUNDING,
};
use crate::optimise::subproblem::{Corner, HullPrices, Step, StepPrices};

impl OpenMonth<'_> {
    /// For any of the `sizes`, the month costs this much more than the cut that has these `prices`.
    pub fn lift(self, sizes: &SizeRange, prices: &HullPrices) -> f64 {
        let Some(hulls) = self.month.hulls.as_deref() else { return 0.0 };
        let (tank_surcharges, hulls) =
            hulls.with_fuel_priced.as_ref().map_or((Vec::new(), hulls), |(fuel, own)| (fuel.clone(), own));
        let Some(cells) = Cells::new(self, sizes) else { return 0.0 };
        let scarcity = Scarcity { tank_surcharges, per_hour_with_grid: hulls.hour_prices };
        let mut costs = StepCosts::new(self, &sizes.most, &scarcity, sizes.usable_kwh, Scales::EXACT);
        let (width, mut options, mut later) = (cells.count, Options::default(), Later::new(cells.count - 1));
        let (mut rows, mut by_next) =
            (vec![0.0; self.states.count() * width], vec![0.0; self.states.count() * width]);
        let least = |rows: &[f32], is_idle: bool| {
            f64::from(least_of(if is_idle { &rows[IDLE * width..][..width] } else { rows }))
        };
        let (mut total, mut passes, mut corners_seen, mut is_in_run) = (0.0, 0, 0, false);
        let (mut moves, mut ways) = (Vec::new(), Vec::new());
        for (index, (step, prices)) in self.month.steps.iter().zip(&prices.steps).enumerate().rev() {
            let has_hull = hulls.of_step(index).is_some();
            if has_hull || is_in_run {
                rows.chunks_exact_mut(width).for_each(|row| cells.add_slacks(row, step, prices));
            }
            if !has_hull {
                if std::mem::take(&mut is_in_run) {
                    total += least(&rows, hulls.is_idle(index));
                    rows.fill(0.0);
                }
                continue;
            }
            is_in_run = true;

            costs.tracer.beyond_kw = sizes.lacking_kw(step);
            options.set(self, &mut costs, index);
            moves.clear();
            ways.clear();
            for (_, shape, corners) in options.iter() {
                let first = moves.len();
                cells.add_moves(corners, step, prices, &mut moves);
                ways.push((shape, first..moves.len()));
            }
            // The rows are kept near zero, where single floats are exact enough.
            let cheapest = moves.iter().map(|corner| corner.cost).fold(f64::INFINITY, f64::min);
            let base = cheapest + least(&rows, false);
            let dearest = moves.iter().map(|corner| corner.cost - cheapest).fold(0.0, f64::max);
            moves.iter_mut().for_each(|corner| corner.cost -= base);
            (total, corners_seen) =
                (total + base - ROUNDING * (dearest + (base - cheapest).abs()), corners_seen + moves.len());

            by_next.fill(UNREACHED);
            for (shape, places) in &ways {
                for &next in self.states.with_shape(*shape) {
                    later.set(&rows[next * width..], false);
                    for piece in
                        moves[places.clone()].windows(2).filter_map(|ends| cells.within(ends[0], ends[1]))
                    {
                        later.try_piece(piece.0, piece.1, &mut by_next[next * width..][..width]);
                        passes += PASSES_PER_PIECE;
                    }
                }
            }
            rows.fill(UNREACHED);
            for switch in &hulls.switches {
                let row = &mut rows[switch.from * width..][..width];
                lower_to(row, &by_next[switch.to * width..], narrow(switch.start_cost));
            }
            passes += hulls.switches.len() + PASSES_PER_PIECE * self.states.count();
        }
        total += if is_in_run { least(&rows, hulls.begins_idle) } else { 0.0 };
        self.effort.spend(
            PER_LEVEL * (passes * (width + LEVELS_PER_PASS)) as f64 + PER_HULL_CORNER * corners_seen as f64,
        );
        // Where no schedule fits, the sweep's own penalty is left to say so.
        Some(total - prices.cost)
            .filter(|lift| *lift > 0.0 && *lift < f64::from(UNREACHED).sqrt())
            .unwrap_or(0.0)
    }
}

/// The levels above the floor, in equal parts.
struct Cells<'a> {
    open: OpenMonth<'a>,
    sizes: &'a SizeRange,
    count: usize,
    kwh: f64,
}

impl<'a> Cells<'a> {
    /// `None` where there is no battery.
    fn new(open: OpenMonth<'a>, sizes: &'a SizeRange) -> Option<Self> {
        let usable_kwh = sizes.most.ceiling_kwh - sizes.most.floor_kwh;
        let step_kwh = usable_kwh.min(sizes.most.power_kw * open.month.step_hours);
        let most = (MOST_IN_ALL_STATES / open.states.count()).clamp(LEAST_CELLS, MOST_CELLS);
        let count = stride(((CELLS_PER_STEP * usable_kwh / step_kwh) as usize).clamp(LEAST_CELLS, most));
        (step_kwh > 0.0).then_some(Self { open, sizes, count, kwh: usable_kwh / count as f64 })
    }

    /// Charges each cell of `row` for the slack that it leaves at the end of `step`.
    fn add_slacks(&self, row: &mut [f32], step: &Step, prices: &StepPrices) {
        let least_usable_kwh = self.sizes.least.ceiling_kwh - self.sizes.least.floor_kwh;
        if prices.floor > 0.0 || prices.ceiling > 0.0 {
            for (cell, cost) in row.iter_mut().enumerate() {
                let (low_kwh, high_kwh) = (cell as f64 * self.kwh, (cell + 1) as f64 * self.kwh);
                let above_floor = prices.floor * (low_kwh - step.reserve_kwh).max(0.0);
                *cost += narrow(above_floor + prices.ceiling * (least_usable_kwh - high_kwh).max(0.0));
            }
        }
        let below_reserve = ((step.reserve_kwh / self.kwh) as usize).saturating_sub(1).min(self.count - 1);
        row[..below_reserve].fill(UNREACHED);
    }

    /// Adds the least that each move, in cells, costs with the lineup whose `corners` these are.
    fn add_moves(&self, corners: &[Corner], step: &Step, prices: &StepPrices, moves: &mut Vec<Corner>) {
        let (SizeRange { least, most, .. }, month) = (self.sizes, self.open.month);
        let (storage, hours) = (month.storage, month.step_hours);
        // The corners are for the most renewables, so the battery may gain less than they say.
        let lacking_kwh = storage.spent_on_kwh(self.sizes.lacking_kw(step) * hours);
        let full_kwh = storage.gain_kw(least.power_kw) * hours;
        let empty_kwh = storage.gain_kw(-least.power_kw) * hours + lacking_kwh;
        let priced = |Corner { gain, cost }: Corner| {
            let slacks = prices.charging * (full_kwh - gain).max(0.0)
                + prices.discharging * (gain - empty_kwh).max(0.0);
            Corner { gain, cost: cost - prices.gain * gain + slacks }
        };
        let first = moves.len();
        moves.push(priced(corners[0]));
        for ends in corners.windows(2) {
            let bends = [empty_kwh.min(full_kwh), empty_kwh.max(full_kwh)].into_iter();
            for gain in bends.filter(|&gain| {
                prices.charging + prices.discharging > 0.0 && ends[0].gain < gain && gain < ends[1].gain
            }) {
                moves.push(priced(Corner {
                    gain,
                    cost: ends[0].cost + ends[0].slope_to(ends[1]) * (gain - ends[0].gain),
                }));
            }
            moves.push(priced(ends[1]));
        }

        // Each side of the cheapest spreads by a cell, and by what is not known of the leak.
        let leak_kwh = |kwh: f64| kwh - storage.after_self_discharge_kwh(kwh);
        let spreads =
            [-self.kwh - leak_kwh(most.ceiling_kwh) - lacking_kwh, self.kwh - leak_kwh(least.floor_kwh)];
        let cheapest =
            (first..moves.len()).min_by(|&a, &b| moves[a].cost.total_cmp(&moves[b].cost)).unwrap_or(first);
        moves.insert(cheapest, moves[cheapest]);
        for (place, corner) in moves.iter_mut().enumerate().skip(first) {
            corner.gain = (corner.gain + spreads[usize::from(place > cheapest)]) / self.kwh;
        }
    }

    /// The part of a piece that some cell can take, if there is any.
    fn within(&self, from: Corner, to: Corner) -> Option<(Corner, Corner)> {
        let most = self.count as f64 - 0.5;
        let along = |gain: f64| Corner { gain, cost: from.cost + from.slope_to(to) * (gain - from.gain) };
        let (low, high) = (from.gain.max(-most), to.gain.min(most));
        (low.floor() < high.floor()).then(|| (along(low), along(high)))
    }
}
