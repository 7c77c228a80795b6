//! Finds the best purchase. A convex problem takes one attempt; any other is improved by further ones.

use super::attempt::{Candidate, Context, TOLERANCE};
use super::formulate::has_minimums;
use super::limits::Limits;
use super::months::Months;
use super::stand_in::{StandIn, nets_exports};
use crate::error::Result;
use crate::schedule::Size;
use crate::sizing::Memory;

/// The fineness of the grid of charge levels that rounds generator counts: while searching, and at the end.
const COARSE_CELLS: usize = 48;
const FINE_CELLS: usize = 320;
/// How often a stand-in is moved to the latest schedule.
const RELINEARISATIONS: usize = 4;
/// With generators to choose, no other size is tried once the bound is this near, as a share of the fuel bill.
const CLOSE_SHARE_OF_FUEL: f64 = 0.0025;
/// Counting rounds rather than seconds limits the search and still gives one answer on every machine.
const TRIAL_ROUNDS: usize = 400;
/// Trials only rank sizes, so they stop at a wider gap.
const TRIAL_TOLERANCE: f64 = 1e-5;
/// Rounding makes the NPV bumpy in the size, so with generators to choose, small strides tell nothing.
const SMOOTH: Strides = Strides { first: 1.05, least: 1.015, trials: 40 };
const BUMPY: Strides = Strides { first: 1.44, least: 1.07, trials: 14 };
const DIRECTIONS: [[i32; 3]; 8] =
    [[1, 1, 0], [-1, -1, 0], [0, 1, 0], [0, -1, 0], [1, 0, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1]];

/// The factors by which a pattern search moves the sizes, and how many sizes it may try.
struct Strides {
    first: f64,
    least: f64,
    trials: usize,
}

/// The best candidate, and the NPV that none can exceed, if that is proven.
type Bounded = (Candidate, Option<f64>);

/// A fixed installation cost makes "no battery" a separate case, which wins ties.
pub fn best_purchase(context: &mut Context, limits: &Limits) -> Result<Bounded> {
    let may_build = limits.most.has_battery() && limits.affords_installation(context.site);
    let (mut best, mut bound) =
        best_within(context, &if may_build { *limits } else { limits.without_battery() })?;
    let clearly_pays = limits.installation_cost == 0.0 && best.npv > context.npv_tolerance(&best);
    if may_build && !limits.least.has_battery() && !clearly_pays {
        let (bare, bare_bound) = best_within(context, &limits.without_battery())?;
        bound = bound.zip(bare_bound).map(|(built, bare)| built.max(bare));
        if best.npv <= bare.npv + 0.01 * context.npv_tolerance(&best) {
            best = bare;
        }
    }
    if limits.least == Size::default() && (best.size == Size::default() || best.npv <= 0.0) {
        (best.size, best.npv) = (Size::default(), 0.0);
        (best.schedule, best.year) = (context.before.clone(), context.before_year.clone());
    }
    Ok((best, bound))
}

pub fn best_within(context: &mut Context, limits: &Limits) -> Result<Bounded> {
    let stand_in = StandIn::near(context.site, &context.before, 1.0)
        .exporting_with(context.site, limits.least.added_solar_kw);
    let year = Months::new(context.site, stand_in, context.weights, limits.trip_cover_kw)?;
    let is_convex = year.is_exact
        && !year.months.iter().any(|month| month.relaxes_generators() || month.relaxes_directions());
    if !is_convex {
        // A search's path would otherwise depend on what was solved before, and so would its answer.
        *context.memory = Memory::default();
    }
    let cells = if limits.least == limits.most { FINE_CELLS } else { COARSE_CELLS };
    let mut first = first_attempt(context, &year, limits, false, cells);
    let with_minimums =
        has_minimums(context.site) && !first.as_ref().is_ok_and(|first| is_proven(context, first));
    if with_minimums {
        first = match (first, first_attempt(context, &year, limits, true, cells)) {
            (Ok((one, bound)), Ok((other, tighter))) => Ok((
                if other.npv >= one.npv - 0.01 * context.npv_tolerance(&one) { other } else { one },
                tighter.or(bound),
            )),
            (without, with) => with.or(without),
        };
    }
    let first = first?;
    if is_proven(context, &first) {
        return Ok(first);
    }

    let (best, bound) = first;
    context.tolerance = TRIAL_TOLERANCE;
    let (first_npv, last_round) = (best.npv, context.rounds + TRIAL_ROUNDS);
    let mut search = Search { context, limits, with_minimums, year, best, bound, last_round };
    if !search.year.is_exact {
        search.try_other_stand_ins()?;
    }
    if limits.least != limits.most {
        search.try_other_sizes();
    }
    let Search { context, mut best, .. } = search;
    context.tolerance = TOLERANCE;
    if best.npv > first_npv {
        best = context
            .refine(&best)
            .ok()
            .filter(|refined| refined.npv >= best.npv - context.npv_tolerance(&best))
            .unwrap_or(best);
    }
    Ok((best, bound))
}

fn first_attempt(
    context: &mut Context,
    year: &Months,
    limits: &Limits,
    with_minimums: bool,
    cells: usize,
) -> Result<Bounded> {
    let relaxed = context.relax(year, limits, with_minimums)?;
    let is_relaxation = year.is_exact && (!with_minimums || year.stand_in.exporting.is_empty());
    let bound = Some(relaxed.npv_bound).filter(|bound| is_relaxation && bound.is_finite());
    Ok((context.round(relaxed, year, limits, cells)?, bound))
}

fn is_proven(context: &Context, (candidate, bound): &Bounded) -> bool {
    bound.is_some_and(|bound| bound - candidate.npv <= context.npv_tolerance(candidate))
}

struct Search<'a, 'b> {
    context: &'a mut Context<'b>,
    limits: &'a Limits,
    with_minimums: bool,
    /// The description of the year that gave `best`.
    year: Months,
    best: Candidate,
    bound: Option<f64>,
    /// After this round, no further trial is begun.
    last_round: usize,
}

impl Search<'_, '_> {
    /// Falling tiers and high export prices can hide a better answer, so the search starts from several
    /// patterns of use, and follows each while it improves.
    fn try_other_stand_ins(&mut self) -> Result<()> {
        let site = self.context.site;
        let near = |share| {
            StandIn::near(site, &self.context.before, share)
                .exporting_with(site, self.best.size.added_solar_kw)
        };
        let starts = [
            StandIn::near(site, &self.best.schedule, 1.0),
            near(0.6),
            near(0.0),
            near(1.0).exporting_at_high_prices(site),
        ];
        let mut tried = vec![self.year.stand_in.clone()];
        for mut stand_in in starts {
            for _ in 0..RELINEARISATIONS {
                if tried.iter().any(|earlier| stand_in.resembles(earlier)) {
                    break;
                }
                tried.push(stand_in.clone());
                let year = Months::new(site, stand_in, self.context.weights, self.limits.trip_cover_kw)?;
                let Some(candidate) = self.attempt(&year, self.limits, self.limits, COARSE_CELLS) else {
                    break;
                };
                stand_in = StandIn::near(site, &candidate.schedule, 1.0);
                if self.keep_if_better(candidate) {
                    self.year = year;
                }
            }
        }
        Ok(())
    }

    /// A pattern search on the sizes, judged by the exact NPV.
    fn try_other_sizes(&mut self) {
        let has_choices = self.year.relax_generators();
        let site = self.context.site;
        let strides = if has_choices { BUMPY } else { SMOOTH };
        let mut tried = vec![self.best.size];
        let mut try_size = |search: &mut Self, size: Size| {
            let Some(fixed) =
                search.limits.fixed_near(site, size).filter(|fixed| !tried.contains(&fixed.least))
            else {
                return false;
            };
            tried.push(fixed.least);
            tried.len() <= strides.trials + 1
                && !search.is_close_enough()
                && search.try_size(&fixed, has_choices, COARSE_CELLS)
        };
        for size in self.seeds(has_choices) {
            try_size(self, size);
        }
        let mut stride = strides.first;
        while stride >= strides.least && (has_choices || !self.is_local_optimum()) {
            let mut improved = false;
            for direction in DIRECTIONS {
                let sizes = self.best.size.to_array();
                let moved = std::array::from_fn(|index| sizes[index] * stride.powi(direction[index]));
                improved |= try_size(self, Size::from_array(moved));
            }
            stride = if improved { (stride * stride).min(BUMPY.first) } else { stride.sqrt() };
        }
        if let Some(fixed) = self.limits.fixed_near(site, self.best.size).filter(|_| has_choices) {
            self.try_size(&fixed, true, FINE_CELLS);
        }
    }

    fn is_close_enough(&self) -> bool {
        let lifetime_fuel = self.context.values.fuel * self.best.year.costs.fuel_cost;
        self.year.relax_generators()
            && self.bound.is_some_and(|bound| bound - self.best.npv <= CLOSE_SHARE_OF_FUEL * lifetime_fuel)
    }

    /// Where the best answer is that of a stand-in which matches the tariff around it, no nearby size is better.
    fn is_local_optimum(&self) -> bool {
        let site = self.context.site;
        let is_stand_in_s_own = self.best.problem.variables[..3].iter().any(|size| size.low < size.high);
        let has_floors = self
            .best
            .year
            .bill
            .months
            .iter()
            .zip(&site.rates.months)
            .any(|(bill, rates)| bill.fixed_cost > rates.fixed * (1.0 + 1e-9))
            || nets_exports(&site.rates);
        is_stand_in_s_own
            && !has_floors
            && StandIn::near(site, &self.best.schedule, 1.0).resembles(&self.year.stand_in)
    }

    /// The relaxation runs a fraction of a generator at its best efficiency for nothing. In truth that takes
    /// a battery that can carry the load for a while, which may be far from the relaxed size.
    fn seeds(&self, has_choices: bool) -> Vec<Size> {
        let before = &self.context.before;
        let supplied_kw =
            before.generator_kw.iter().zip(&before.dumped_kw).map(|(kw, dumped_kw)| kw - dumped_kw);
        let (sum_kw, steps) =
            supplied_kw.filter(|&kw| kw > 0.0).fold((0.0, 0.0), |(sum, count), kw| (sum + kw, count + 1.0));
        let typical_kw =
            if has_choices && steps > 0.0 { sum_kw / steps } else { 0.3 * self.context.scale_kw };
        let seed = |(share, hours): (f64, f64)| Size {
            power_kw: share * typical_kw,
            energy_kwh: share * typical_kw * hours,
            ..self.best.size
        };
        [(0.3, 1.5), (1.0, 2.0)].map(seed).into()
    }

    /// With the generator counts that suit this size fixed, the size itself may move again.
    fn try_size(&mut self, fixed: &Limits, may_move: bool, cells: usize) -> bool {
        let year = self.year.clone();
        let then = if may_move && year.is_exact { self.limits } else { fixed };
        self.attempt(&year, fixed, then, cells).is_some_and(|candidate| self.keep_if_better(candidate))
    }

    /// A failure here loses only a chance to do better than the answer in hand.
    fn attempt(&mut self, year: &Months, first: &Limits, then: &Limits, cells: usize) -> Option<Candidate> {
        if self.context.rounds >= self.last_round && cells != FINE_CELLS {
            return None;
        }
        let relaxed = self.context.relax(year, first, self.with_minimums).ok()?;
        self.context.round(relaxed, year, then, cells).ok()
    }

    fn keep_if_better(&mut self, candidate: Candidate) -> bool {
        let is_better = candidate.npv > self.best.npv + 0.1 * self.context.npv_tolerance(&candidate);
        if is_better {
            self.best = candidate;
        }
        is_better
    }
}
