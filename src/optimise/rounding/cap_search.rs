//! Commits one month, at the demand caps that suit whole generators.
//!
//! The relaxation shaves a peak with a sliver of a generator, so its caps are too low. This search moves the caps at
//! which the lineups are chosen: toward those of commitments with more hours or fewer, and then by a pattern search.

use std::ops::Range;

use super::pass::{Chosen, Pass};
use super::trials::{RelaxedMonth, Trial, Trials};
use crate::optimise::commitment::Scarcity;
use crate::optimise::settings::cap_search::{
    BARRED_HOUR_TIMES, COARSE_STRIDE, FINE_STRIDE, FIRST_STRIDE, LEAST_WAY, MAX_SPLITS, MAX_TRIALS,
    QUICK_TRIAL, SAME_CAP_SHARE,
};
use crate::optimise::settings::precision::COARSE_CELLS;
use crate::optimise::subproblem::Inputs;

/// The month's best lineups. It goes on from those `tried` in earlier passes, and adds to them. A grid finer than the
/// coarse one is used only at the end, and makes the search finer too.
pub fn best(month: RelaxedMonth, pass: Pass, tried: &mut Vec<Chosen>) -> Chosen {
    let (RelaxedMonth { open, block, point, before, .. }, effort) = (month, month.open.effort);
    let relaxed = block.inputs_at(point);
    if open.choices.iter().all(|choice| choice.fewest == choice.most) {
        return month.chosen(open.as_it_must(before), relaxed.caps_kw);
    }
    let earlier = pass.earlier.and_then(|earlier| month.following(&earlier[block.month_number]));
    let (had_effort, spent_before) = (effort.left() > 0.0, effort.spent());
    if let Some(earlier) = earlier.as_ref().filter(|_| pass.keeps_to_hours && !effort.is_left()) {
        return earlier.clone();
    }
    let plain = Scarcity { per_hour_with_grid: pass.per_hour_with_grid, ..Scarcity::default() };
    let mut search = CapSearch::new(Trials::new(month, tried, plain.clone(), pass));
    let is_new = search.trials.tried.is_empty();
    if let Some(earlier) = earlier.filter(|_| is_new) {
        search.trials.judge(earlier);
    }
    if !(is_new || effort.is_left()) {
        return search.trials.best().clone();
    }

    let has_start = !search.trials.tried.is_empty();
    let caps_kw = if has_start { search.trials.best().caps_toward(false) } else { relaxed.caps_kw.clone() };
    let inputs = Inputs { caps_kw, ..relaxed.clone() };
    let mut surcharges = open.tank_surcharges(&inputs, &plain, COARSE_CELLS, before).into_iter();
    search.trials.scarcity.tank_surcharges = surcharges.next().unwrap_or_default();
    let first_cells = match (search.shaving_kw > 0.0, had_effort) {
        (true, _) => COARSE_CELLS,
        (false, true) => pass.cells,
        (false, false) => pass.cells.min(COARSE_CELLS),
    };
    let first =
        month.chosen(open.commit(&inputs, &search.trials.scarcity, first_cells, before), inputs.caps_kw);
    // To hold a sliver's caps can cost many times what it saves, so that is checked even when no effort is left.
    let must_check =
        search.shaving_kw > 0.0 && first.hours() > 0.0 && effort.spent() - spent_before < QUICK_TRIAL;
    let has_rivals = search.shaving_kw > 0.0 || surcharges.len() > 0;
    if pass.keeps_to_hours && !has_start && !(has_rivals && (effort.is_left() || must_check)) {
        return first;
    }

    search.tried_caps_kw.push(first.caps_kw.clone());
    search.trials.judge(first);
    for other in surcharges.filter(|_| effort.is_left()) {
        let kept = std::mem::replace(&mut search.trials.scarcity.tank_surcharges, other);
        if search.trials.commit_at(search.trials.best().caps_kw.clone(), first_cells) != Trial::Better {
            search.trials.scarcity.tank_surcharges = kept;
        }
    }
    let shaving_kw = search.shaving_kw;
    let moved_kw = |times: f64| relaxed.caps_kw.iter().map(|kw| (kw + times * shaving_kw).max(0.0)).collect();
    if is_new && !pass.keeps_to_hours {
        search.try_without_limited_hours(moved_kw(1.0));
    } else if !has_start && shaving_kw > 0.0 {
        search.trials.commit_at(moved_kw(1.0), COARSE_CELLS);
    }
    if shaving_kw > 0.0 {
        // A little shaving can lose where none or a lot pays.
        if !has_start {
            search.try_caps(moved_kw(-1.0), shaving_kw);
        }
        search.split_toward_neighbours();
        search.move_caps(if pass.cells > COARSE_CELLS { FINE_STRIDE } else { COARSE_STRIDE });
        if has_start && is_new {
            search.try_caps(moved_kw(0.0), FIRST_STRIDE * shaving_kw);
        }
        if pass.cells != COARSE_CELLS && had_effort {
            search.trials.commit_at(search.trials.best().caps_kw.clone(), pass.cells);
        }
    }
    search.trials.best().clone()
}

struct CapSearch<'a> {
    trials: Trials<'a>,
    /// What generators could take off the month's peaks; zero unless the month chooses its own caps.
    shaving_kw: f64,
    tried_caps_kw: Vec<Vec<f64>>,
}

impl<'a> CapSearch<'a> {
    fn new(trials: Trials<'a>) -> Self {
        let RelaxedMonth { open, problem, block, .. } = trials.month;
        let chooses_caps =
            problem.variables.iter().any(|variable| variable.month == Some(block.month_number));
        let capacity_kw = open.fleet.capacity_kw(open.fleet.most_with_grid());
        let shaving_kw = if chooses_caps { capacity_kw.min(problem.scale_kw) } else { 0.0 };
        Self { trials, shaving_kw, tried_caps_kw: Vec::new() }
    }

    /// Whatever the other months take, this one then has a commitment that fits.
    fn try_without_limited_hours(&mut self, caps_kw: Vec<f64>) {
        let RelaxedMonth { open, before, .. } = self.trials.month;
        let (mut barred, kept) = (before.clone(), self.trials.scarcity.per_hour_with_grid);
        for (place, group) in open.fleet.groups.iter().enumerate() {
            if group.most_steps_with_grid.is_some() {
                barred.running.steps_left_with_grid[place] = 0;
                self.trials.scarcity.per_hour_with_grid[place] =
                    BARRED_HOUR_TIMES * open.month.penalty_per_kwh * group.rated_kw;
            }
        }
        self.trials.commit_from(&barred, caps_kw, COARSE_CELLS);
        self.trials.scarcity.per_hour_with_grid = kept;
    }

    /// Tries caps between the best commitment's and those of the next in hours, on each side in turn.
    fn split_toward_neighbours(&mut self) {
        for wants_more_hours in [true, false].repeat(MAX_SPLITS) {
            let best = self.trials.best();
            let sign = if wants_more_hours { 1.0 } else { -1.0 };
            let apart = |other: &Chosen| sign * (other.hours() - best.hours());
            let beyond = self.trials.tried.iter().filter(|other| apart(other) > 0.0);
            let Some(next) = beyond.min_by(|a, b| apart(a).total_cmp(&apart(b))) else { continue };
            // It aims at the geometric mean of their hours, since one may have hundreds where a few are wanted.
            let [own, other] = [best, next].map(|chosen| chosen.hours() + 1.0);
            let way = (((own * other).sqrt() - own) / (other - own)).clamp(LEAST_WAY, 1.0 - LEAST_WAY);
            let ends =
                best.caps_toward(wants_more_hours).into_iter().zip(next.caps_toward(!wants_more_hours));
            let caps_kw = ends.map(|(from_kw, to_kw)| from_kw + way * (to_kw - from_kw)).collect();
            if apart(next) > self.trials.month.open.month.step_hours {
                self.try_caps(caps_kw, FINE_STRIDE * self.shaving_kw);
            }
        }
    }

    /// Strides each way along each cap and along all together, and halves the stride when none gains.
    fn move_caps(&mut self, least_stride: f64) {
        let count = self.trials.best().caps_kw.len();
        let together = (count > 1).then_some(0..count);
        let directions: Vec<_> = together.into_iter().chain((0..count).map(|cap| cap..cap + 1)).collect();
        // A move that leaves the best lineups as they are is not made again at a shorter stride.
        let (mut stride, mut idle) = (FIRST_STRIDE, Vec::new());
        while stride >= least_stride {
            let mut has_improved = false;
            for way in directions.iter().flat_map(|caps| [(caps, 1.0), (caps, -1.0)]) {
                while !idle.contains(&way) {
                    match self.try_move(way.0.clone(), way.1 * stride * self.shaving_kw) {
                        Trial::Better => {
                            has_improved = true;
                            idle.clear();
                        }
                        Trial::Same => idle.push(way),
                        Trial::NoBetter => break,
                    }
                }
            }
            stride *= if has_improved && count > 1 { 1.0 } else { 0.5 };
        }
    }

    fn try_move(&mut self, caps: Range<usize>, move_kw: f64) -> Trial {
        let mut caps_kw = self.trials.best().caps_toward(move_kw < 0.0);
        caps_kw[caps].iter_mut().for_each(|kw| *kw = (*kw + move_kw).max(0.0));
        self.try_caps(caps_kw, move_kw.abs())
    }

    /// Caps that are near some already tried, as measured by `stride_kw`, are passed over.
    fn try_caps(&mut self, caps_kw: Vec<f64>, stride_kw: f64) -> Trial {
        let is_same = |tried: &Vec<f64>| {
            tried.iter().zip(&caps_kw).all(|(a, b)| (a - b).abs() < SAME_CAP_SHARE * stride_kw)
        };
        let is_spent = self.tried_caps_kw.len() >= MAX_TRIALS || !self.trials.month.open.effort.is_left();
        if is_spent || self.tried_caps_kw.iter().any(is_same) {
            return Trial::NoBetter;
        }
        self.tried_caps_kw.push(caps_kw.clone());
        self.trials.commit_at(caps_kw, COARSE_CELLS)
    }
}
