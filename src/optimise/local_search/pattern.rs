//! A pattern search on the sizes: stride each way from the best, and shorten the stride when none gains.

use super::far_sizes;
use super::search::Search;
use crate::base::statistics::quantile;
use crate::model::renewables::Renewable;
use crate::model::schedule::Schedule;
use crate::model::size::Size;
use crate::model::spinning::Spinning;
use crate::optimise::limits::Limits;
use crate::optimise::settings::accuracy::CLEARLY_ABOVE;
use crate::optimise::settings::effort::OTHER_SIZES;
use crate::optimise::settings::local_search::{
    BUMPY, CLOSE_SHARE_OF_FUEL, CLOSE_SHARE_OF_STAKE, LONGEST_STRIDE, NEAR_MISS_TIMES, SEED_SIZES, SMOOTH,
    SPINNING_SEED_SHARES, TYPICAL_SHARE_OF_PEAK,
};
use crate::optimise::settings::precision::{COARSE_CELLS, FINE_CELLS};

const STILL: Size<i32> = Size { power_kw: 0, energy_kwh: 0, added_solar_kw: 0, added_wind_kw: 0 };
/// The power of the stride by which each size is multiplied.
const DIRECTIONS: [Size<i32>; 8] = [
    Size { power_kw: 1, energy_kwh: 1, ..STILL },
    Size { power_kw: -1, energy_kwh: -1, ..STILL },
    Size { energy_kwh: 1, ..STILL },
    Size { energy_kwh: -1, ..STILL },
    Size { power_kw: 1, ..STILL },
    Size { power_kw: -1, ..STILL },
    Size { added_solar_kw: 1, ..STILL },
    Size { added_solar_kw: -1, ..STILL },
];
/// Taken only where wind is sized, since even a stride that moves nothing may cost a solve.
const WIND_DIRECTIONS: [Size<i32>; 2] =
    [Size { added_wind_kw: 1, ..STILL }, Size { added_wind_kw: -1, ..STILL }];

/// Moves the best candidate to a better size, if one is found.
pub fn move_size(search: &mut Search) {
    // The fine grid may be all that a near miss lacks.
    let mut finely_at = None;
    if is_close_enough(search, NEAR_MISS_TIMES) {
        commit_finely(search);
        finely_at = Some(search.best.priced().size);
    }
    search.run.basis.effort.within_share(OTHER_SIZES, || stride_about(search));
    if finely_at != Some(search.best.priced().size) {
        commit_finely(search);
    }
}

/// Commits the generators again at the best size, whatever the rounds left.
fn commit_finely(search: &mut Search) {
    if search.year.commits_generators()
        && let Some(fixed) = search.limits.fixed_near(search.run.basis.site, search.best.priced().size)
        && search.run.basis.effort.is_left()
    {
        solve_at(search, &fixed, FINE_CELLS);
    }
}

fn stride_about(search: &mut Search) {
    let commits_generators = search.year.commits_generators();
    let strides = if commits_generators { BUMPY } else { SMOOTH };
    let mut further = spinning_seeds(search);
    if !search.year.is_exact {
        further.extend(far_sizes::renewables(search).into_iter().chain(far_sizes::batteries(search)));
    }
    let sizes_left = strides.most_sizes + further.len();
    let mut tried = Tried { sizes: vec![search.best.priced().size], sizes_left };
    for size in seeds(search).into_iter().chain(further) {
        tried.try_size(search, size);
    }

    let sizes_wind = search.limits.sizes(Renewable::Wind);
    let mut stride = strides.first;
    while stride >= strides.least && (commits_generators || !search.is_local_optimum()) {
        let mut has_improved = false;
        for direction in DIRECTIONS.into_iter().chain(WIND_DIRECTIONS.into_iter().filter(|_| sizes_wind)) {
            let best = search.best.priced().size;
            let along = |stride: f64| best.zip(direction).map(|(size, power)| size * stride.powi(power));
            // Beyond a size that has lost, a gain is unlikely.
            if along(stride) != best && tried.has(along(stride.sqrt())) {
                tried.sizes_left = tried.sizes_left.saturating_sub(1);
            } else {
                has_improved |= tried.try_size(search, along(stride));
            }
        }
        stride = if has_improved { (stride * stride).min(LONGEST_STRIDE) } else { stride.sqrt() };
    }
}

/// The sizes visited, so that none is solved twice.
struct Tried {
    sizes: Vec<Size>,
    sizes_left: usize,
}

impl Tried {
    fn has(&self, size: Size) -> bool {
        let is_same = |&(one, other): &(f64, f64)| one.max(other) <= CLEARLY_ABOVE * one.min(other);
        self.sizes.iter().any(|tried| tried.zip(size).iter().all(is_same))
    }

    /// Solves at the allowed size nearest `size`, and returns whether that gained.
    fn try_size(&mut self, search: &mut Search, size: Size) -> bool {
        let Some(fixed) = search.limits.fixed_near(search.run.basis.site, size) else { return false };
        if self.sizes_left == 0 || self.has(fixed.least) {
            return false;
        }
        self.sizes.push(fixed.least);
        self.sizes_left -= 1;
        !is_close_enough(search, 1.0) && search.has_rounds_left() && solve_at(search, &fixed, COARSE_CELLS)
    }
}

/// Once the generators are committed to suit this size, the size itself may move again.
fn solve_at(search: &mut Search, fixed: &Limits, cells: usize) -> bool {
    let year = search.year.clone();
    let when_rounded = if year.commits_generators() && year.is_exact { search.limits } else { fixed };
    // A failure here loses only a chance to do better than the answer in hand.
    search.solve(&year, fixed, when_rounded, cells).is_ok_and(|candidate| search.keep_if_better(candidate))
}

/// Whether the bound is within so many `times` of where no other size is tried.
fn is_close_enough(search: &Search, times: f64) -> bool {
    let best = search.best.priced();
    let (values, costs) = (search.run.basis.values, best.year.costs);
    let lifetime_fuel = values.fuel * costs.fuel_cost + values.upkeep * costs.generator_upkeep_cost;
    let close = (CLOSE_SHARE_OF_FUEL * lifetime_fuel).max(CLOSE_SHARE_OF_STAKE * search.stake());
    search.year.commits_generators()
        && search.best.npv_bound.is_some_and(|bound| bound - best.npv <= times * close)
}

/// The relaxation runs a fraction of a generator at its best efficiency for nothing. In truth that takes a
/// battery that can carry the load for a while, which may be far from the relaxed size.
fn seeds(search: &Search) -> [Size; SEED_SIZES.len()] {
    let basis = search.run.basis;
    let generated_kw =
        search.year.commits_generators().then(|| mean_generated_kw(&basis.baseline.schedule)).flatten();
    let typical_kw = generated_kw.unwrap_or(TYPICAL_SHARE_OF_PEAK * basis.scale_kw);
    SEED_SIZES.map(|(share, hours)| Size {
        power_kw: share * typical_kw,
        energy_kwh: share * typical_kw * hours,
        ..search.best.priced().size
    })
}

/// The relaxation knows nothing of the spinning reserve, for which a short battery may be enough.
fn spinning_seeds(search: &Search) -> Vec<Size> {
    let best = search.best.priced().size;
    let Some(spinning) = Spinning::new(search.run.basis.site, best) else { return Vec::new() };
    let mut gaps_kw = spinning.gaps_kw();
    if gaps_kw.is_empty() {
        return Vec::new();
    }
    let seed = |share: f64| {
        let power_kw = quantile(&mut gaps_kw, share) * CLEARLY_ABOVE;
        let energy_kwh = spinning.capacity_for_kwh(power_kw)?;
        Some(Size {
            power_kw: power_kw.max(best.power_kw),
            energy_kwh: energy_kwh.max(best.energy_kwh),
            ..best
        })
    };
    SPINNING_SEED_SHARES.into_iter().filter_map(seed).collect()
}

/// The mean load on the generators while they have any.
fn mean_generated_kw(schedule: &Schedule) -> Option<f64> {
    let used_kw =
        schedule.generator_kw.iter().zip(schedule.dumped_kw.iter()).map(|(kw, dumped_kw)| kw - dumped_kw);
    let (sum_kw, steps) =
        used_kw.filter(|&kw| kw > 0.0).fold((0.0, 0.0), |(sum, count), kw| (sum + kw, count + 1.0));
    (steps > 0.0).then(|| sum_kw / steps)
}
