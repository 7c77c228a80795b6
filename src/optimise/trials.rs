//! Improves an answer that is not proven best, by trying other stand-ins for the tariff and other sizes.

use super::attempt::{COARSE_CELLS, Candidate, Context, FINE_CELLS, TOLERANCE};
use super::limits::Limits;
use super::minimums::Minimums;
use super::months::Months;
use super::stand_in::StandIn;
use crate::base::error::Result;
use crate::model::size::Size;

/// How often a stand-in is moved to the latest schedule.
const RELINEARISATIONS: usize = 4;
/// How often the search goes from sizes back to stand-ins.
const PASSES: usize = 3;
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

/// `first` came from `year`, and no NPV can exceed `bound`.
pub fn improve(
    context: &mut Context,
    limits: &Limits,
    minimums: Option<Minimums>,
    year: Months,
    first: Candidate,
    bound: Option<f64>,
) -> Result<Candidate> {
    context.tolerance = TRIAL_TOLERANCE;
    let (first_npv, last_round) = (first.npv, context.rounds + TRIAL_ROUNDS);
    let mut trials = Trials { context, limits, minimums, year, best: first, bound, last_round };
    if !trials.year.is_exact {
        trials.try_other_stand_ins(limits)?;
    }
    for _ in 0..if limits.is_fixed() { 0 } else { PASSES } {
        trials.try_other_sizes();
        if !trials.try_stand_ins_at_best_size()? {
            break;
        }
    }
    let Trials { context, best, .. } = trials;
    context.tolerance = TOLERANCE;
    let refined = if best.npv > first_npv { context.refine(&best).ok() } else { None };
    Ok(refined.filter(|refined| refined.npv >= best.npv - context.npv_tolerance(&best)).unwrap_or(best))
}

struct Trials<'a, 'b> {
    context: &'a mut Context<'b>,
    limits: &'a Limits,
    minimums: Option<Minimums>,
    /// The description of the year that gave `best`.
    year: Months,
    best: Candidate,
    bound: Option<f64>,
    /// After this round, no further trial is begun.
    last_round: usize,
}

impl Trials<'_, '_> {
    /// Falling tiers and high export prices can hide a better answer, so the search starts from several
    /// patterns of use, and follows each while it improves.
    fn try_other_stand_ins(&mut self, limits: &Limits) -> Result<bool> {
        let site = self.context.site;
        let near =
            |share| StandIn::near(site, &self.context.before, share).exporting_with(site, self.best.size);
        let starts = [
            StandIn::near(site, &self.best.schedule, 1.0),
            near(1.0),
            near(0.6),
            near(0.0),
            near(1.0).exporting_at_high_prices(site),
        ];
        let (mut tried, mut improved) = (vec![self.year.stand_in.clone()], false);
        for mut stand_in in starts {
            for _ in 0..RELINEARISATIONS {
                if tried.iter().any(|earlier| stand_in.resembles(earlier)) {
                    break;
                }
                tried.push(stand_in.clone());
                let year = Months::new(site, stand_in, self.context.weights, self.limits.trip_cover_kw)?;
                let Some(candidate) = self.attempt(&year, limits, limits, COARSE_CELLS) else {
                    break;
                };
                stand_in = StandIn::near(site, &candidate.schedule, 1.0);
                if self.keep_if_better(candidate) {
                    (self.year, improved) = (year, true);
                }
            }
        }
        Ok(improved)
    }

    /// The stand-in that suited one size may not suit the size that the search has moved to.
    fn try_stand_ins_at_best_size(&mut self) -> Result<bool> {
        let fixed = self.limits.fixed_near(self.context.site, self.best.size);
        let Some(fixed) = fixed.filter(|_| !self.year.is_exact && !self.is_local_optimum()) else {
            return Ok(false);
        };
        self.last_round = self.context.rounds + TRIAL_ROUNDS;
        self.try_other_stand_ins(&fixed)
    }

    /// A pattern search on the sizes, judged by the exact NPV.
    fn try_other_sizes(&mut self) {
        let has_choices = self.year.relaxes_generators();
        let site = self.context.site;
        let strides = if has_choices { BUMPY } else { SMOOTH };
        let mut tried = vec![self.best.size];
        let mut try_size = |trials: &mut Self, size: Size| {
            let Some(fixed) =
                trials.limits.fixed_near(site, size).filter(|fixed| !tried.contains(&fixed.least))
            else {
                return false;
            };
            tried.push(fixed.least);
            tried.len() <= strides.trials + 1
                && !trials.is_close_enough()
                && trials.try_size(&fixed, has_choices, COARSE_CELLS)
        };
        for size in self.seeds(has_choices) {
            try_size(self, size);
        }
        let mut stride = strides.first;
        while stride >= strides.least && (has_choices || !self.is_local_optimum()) {
            let mut improved = false;
            for direction in DIRECTIONS {
                let [power_kw, energy_kwh, added_solar_kw] = direction;
                let moved = self
                    .best
                    .size
                    .zip(Size { power_kw, energy_kwh, added_solar_kw })
                    .map(|(size, power)| size * stride.powi(power));
                improved |= try_size(self, moved);
            }
            stride = if improved { (stride * stride).min(BUMPY.first) } else { stride.sqrt() };
        }
        if let Some(fixed) = self.limits.fixed_near(site, self.best.size).filter(|_| has_choices) {
            self.try_size(&fixed, true, FINE_CELLS);
        }
    }

    fn is_close_enough(&self) -> bool {
        let lifetime_fuel = self.context.values.fuel * self.best.year.costs.fuel_cost;
        self.year.relaxes_generators()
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
            || site.rates.nets_exports();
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
        let relaxed = self.context.relax(year, first, self.minimums).ok()?;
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
