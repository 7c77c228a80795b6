//! A dual simplex for the master's small LP, which gains a few rows each round.
//!
//! minilp cannot serve here: on the master's nearly parallel cuts it panics or cycles, and in WebAssembly
//! neither can be caught. This one starts from the last basis, caps its pivots and gives multipliers.
//!
//! It minimises `costs . x` with every row at or above its floor. The basis is a set of tight rows, one for
//! each variable, whose non-negative multipliers add up to the costs. Inputs should be of order one.

use crate::optimise::settings::effort::{DENSE_ENTRIES_PER_TERM, TERMS_PER_PLACE, TERMS_PER_SEARCHED_TERM};
use crate::optimise::settings::simplex::{
    BOUND_TOLERANCE, CANCELLATION, COST_TOLERANCE, GROWTH_PER_PIVOT, LEAST_PIVOT, LEAST_PIVOT_SHARE,
    MOST_GROWTH, MULTIPLIER_SLACK, PIVOTS_PER_VARIABLE, REFINEMENTS, SINGULAR_PIVOT,
};

/// The rows cannot all hold, or the pivots ran out.
#[derive(Debug)]
pub struct Unsolved;

struct Row {
    /// Scaled to unit length.
    terms: Vec<(usize, f64)>,
    floor: f64,
    tolerance: f64,
    /// What it was divided by.
    length: f64,
}

impl Row {
    #[inline(always)]
    fn at(&self, x: &[f64]) -> f64 {
        let mut sum = -0.0;
        for &(index, factor) in &self.terms {
            sum += factor * x[index];
        }
        sum
    }
}

pub struct Simplex {
    costs: Vec<f64>,
    /// Variable j's lower bound is row 2j, and its upper bound row 2j + 1.
    rows: Vec<Row>,
    /// The tight row in each place.
    basis: Vec<usize>,
    /// For each place, how x moves when that row alone rises by one: a column of the basis's inverse.
    edges: Vec<Vec<f64>>,
    multipliers: Vec<f64>,
    growth: f64,
    pub x: Vec<f64>,
    /// The terms in all of the rows, and those that pivots have worked through.
    terms: u64,
    pub terms_worked: u64,
}

impl Simplex {
    /// Before solving, each variable needs a finite bound on the side that its cost favours, or below.
    pub fn new(costs: Vec<f64>) -> Self {
        let count = costs.len();
        let bound = |row: usize| {
            let sign = if row.is_multiple_of(2) { 1.0 } else { -1.0 };
            Row {
                terms: vec![(row / 2, sign)],
                floor: f64::NEG_INFINITY,
                tolerance: BOUND_TOLERANCE,
                length: 1.0,
            }
        };
        let (rows, x) = ((0..2 * count).map(bound).collect(), vec![0.0; count]);
        let mut simplex = Self {
            costs,
            rows,
            basis: Vec::new(),
            edges: Vec::new(),
            multipliers: Vec::new(),
            growth: 0.0,
            x,
            terms: 2 * count as u64,
            terms_worked: 0,
        };
        simplex.restart();
        simplex
    }

    pub fn set_bounds(&mut self, variable: usize, low: f64, high: f64) {
        (self.rows[2 * variable].floor, self.rows[2 * variable + 1].floor) = (low, -high);
    }

    /// `terms . x >= floor`, to within `tolerance`. Each variable may appear once. Returns whether there are any
    /// terms, without which it is left out.
    pub fn add_row(&mut self, mut terms: Vec<(usize, f64)>, floor: f64, tolerance: f64) -> bool {
        let length = terms.iter().map(|(_, factor)| factor * factor).sum::<f64>().sqrt();
        if length > 0.0 {
            terms.iter_mut().for_each(|(_, factor)| *factor /= length);
            self.terms += terms.len() as u64;
            self.rows.push(Row { terms, floor: floor / length, tolerance: tolerance / length, length });
        }
        length > 0.0
    }

    /// For each added row that is tight: its place among those, and the gain from easing it by one.
    pub fn tight_rows(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().zip(&self.multipliers).filter_map(|(&row, multiplier)| {
            Some((row.checked_sub(2 * self.costs.len())?, multiplier / self.rows[row].length))
        })
    }

    /// For each bound that is tight: its variable, whether it is the upper one, and the gain from easing it by one.
    pub fn tight_bounds(&self) -> impl Iterator<Item = (usize, bool, f64)> {
        let tight = self.basis.iter().zip(&self.multipliers).filter(|&(&row, _)| row < 2 * self.costs.len());
        tight.map(|(&row, &multiplier)| (row / 2, row % 2 == 1, multiplier))
    }

    /// Solves from the last basis. If that fails, or its multipliers prove nothing, it starts again.
    pub fn solve(&mut self) -> Result<(), Unsolved> {
        let is_proven = self.pivot_until_feasible().is_ok() && self.multipliers_add_up();
        is_proven.then_some(()).ok_or(Unsolved).or_else(|Unsolved| {
            self.restart();
            self.pivot_until_feasible().inspect_err(|Unsolved| self.restart())
        })
    }

    /// After a poor pivot, a multiplier that should be below zero may have been taken for rounding error.
    fn multipliers_add_up(&self) -> bool {
        let mut left = self.costs.clone();
        for (&row, multiplier) in self.basis.iter().zip(&self.multipliers) {
            self.rows[row].terms.iter().for_each(|&(index, factor)| left[index] -= multiplier * factor);
        }
        left.iter().zip(&self.costs).all(|(left, cost)| left.abs() <= COST_TOLERANCE * cost.abs().max(1.0))
    }

    fn pivot_until_feasible(&mut self) -> Result<(), Unsolved> {
        let mut weights = vec![0.0; self.costs.len()];
        let mut is_refined = false;
        self.refine_x();
        for _ in 0..PIVOTS_PER_VARIABLE * self.costs.len() {
            if self.growth > MOST_GROWTH {
                self.rebuild(&mut weights)?;
            }
            self.terms_worked += TERMS_PER_SEARCHED_TERM * self.terms;
            let Some((row, shortfall)) = self.most_violated() else {
                if is_refined {
                    return if self.x.iter().all(|value| value.is_finite()) { Ok(()) } else { Err(Unsolved) };
                }
                self.refine_x();
                is_refined = true;
                continue;
            };
            self.express(row, &mut weights);
            let place = self.leaving_place(&weights).ok_or(Unsolved)?;
            let multiplier = self.multipliers[place] / weights[place];
            for (other, weight) in self.multipliers.iter_mut().zip(&weights) {
                *other = (*other - multiplier * weight).max(0.0);
            }
            self.multipliers[place] = multiplier;
            self.replace(place, row, &weights);
            add_times(&mut self.x, &self.edges[place], shortfall);
            is_refined = false;
        }
        Err(Unsolved)
    }

    /// Goes back to the basis of bounds, whose multipliers are the costs.
    fn restart(&mut self) {
        self.basis =
            self.costs.iter().enumerate().map(|(index, &cost)| 2 * index + usize::from(cost < 0.0)).collect();
        self.multipliers = self.costs.iter().map(|cost| cost.abs()).collect();
        self.x.fill(0.0);
        self.invert_bounds();
    }

    /// The inverse of a basis that has a bound of variable j in place j.
    fn invert_bounds(&mut self) {
        self.edges.resize(self.costs.len(), Vec::new());
        for (place, (edge, &row)) in self.edges.iter_mut().zip(&self.basis).enumerate() {
            edge.clear();
            edge.resize(self.costs.len(), 0.0);
            edge[place] = self.rows[row].terms[0].1;
        }
        self.growth = 0.0;
    }

    /// Inverts the basis afresh, by pivoting its rows into a basis of bounds.
    fn rebuild(&mut self, weights: &mut [f64]) -> Result<(), Unsolved> {
        let count = self.costs.len();
        let wanted = std::mem::replace(&mut self.basis, (0..count).map(|index| 2 * index).collect());
        let mut is_taken = vec![false; count];
        for &row in wanted.iter().filter(|&&row| row < 2 * count) {
            (self.basis[row / 2], is_taken[row / 2]) = (row, true);
        }
        self.invert_bounds();
        for &row in wanted.iter().filter(|&&row| row >= 2 * count) {
            self.express(row, weights);
            let open = (0..count).filter(|&place| !is_taken[place] && weights[place].abs() > SINGULAR_PIVOT);
            let place =
                open.max_by(|&a, &b| weights[a].abs().total_cmp(&weights[b].abs())).ok_or(Unsolved)?;
            self.replace(place, row, weights);
            is_taken[place] = true;
        }
        for (multiplier, edge) in self.multipliers.iter_mut().zip(&self.edges) {
            *multiplier = edge.iter().zip(&self.costs).map(|(step, cost)| step * cost).sum::<f64>().max(0.0);
        }
        self.growth = 0.0;
        self.refine_x();
        Ok(())
    }

    /// Moves x back onto the tight rows.
    fn refine_x(&mut self) {
        for _ in 0..REFINEMENTS {
            let misses: Vec<f64> =
                self.basis.iter().map(|&row| self.rows[row].floor - self.rows[row].at(&self.x)).collect();
            for (edge, miss) in self.edges.iter().zip(misses).filter(|&(_, miss)| miss != 0.0) {
                add_times(&mut self.x, edge, miss);
            }
        }
    }

    fn most_violated(&self) -> Option<(usize, f64)> {
        let mut worst = (0, 0.0);
        for (index, row) in self.rows.iter().enumerate() {
            let shortfall = row.floor - row.at(&self.x);
            if shortfall > worst.1 && shortfall > row.tolerance {
                let size: f64 = row.terms.iter().map(|&(index, factor)| (factor * self.x[index]).abs()).sum();
                if shortfall > CANCELLATION * size && !self.basis.contains(&index) {
                    worst = (index, shortfall);
                }
            }
        }
        (worst.1 > 0.0).then_some(worst)
    }

    /// Writes `row` as a weighted sum of the tight rows.
    fn express(&self, row: usize, weights: &mut [f64]) {
        for (weight, edge) in weights.iter_mut().zip(&self.edges) {
            *weight = self.rows[row].at(edge);
        }
    }

    /// Harris's ratio test: of the places whose multipliers reach zero first, or nearly, the largest pivot.
    fn leaving_place(&self, weights: &[f64]) -> Option<usize> {
        let least = LEAST_PIVOT_SHARE * weights.iter().copied().fold(0.0, f64::max);
        let candidates = || (0..weights.len()).filter(|&place| weights[place] > least.max(LEAST_PIVOT));
        let ratio = |place: usize, slack: f64| (self.multipliers[place] + slack) / weights[place];
        let limit = candidates().map(|place| ratio(place, MULTIPLIER_SLACK)).fold(f64::INFINITY, f64::min);
        candidates()
            .filter(|&place| ratio(place, 0.0) <= limit)
            .max_by(|&a, &b| weights[a].total_cmp(&weights[b]))
    }

    fn replace(&mut self, place: usize, row: usize, weights: &[f64]) {
        let mut pivot_edge = std::mem::take(&mut self.edges[place]);
        pivot_edge.iter_mut().for_each(|step| *step /= weights[place]);
        for (edge, &weight) in self.edges.iter_mut().zip(weights).filter(|&(_, &weight)| weight != 0.0) {
            add_times(edge, &pivot_edge, -weight);
            self.terms_worked += edge.len() as u64 / DENSE_ENTRIES_PER_TERM;
        }
        self.terms_worked += TERMS_PER_PLACE * weights.len() as u64;
        let largest = weights.iter().fold(1.0, |largest: f64, weight| largest.max(weight.abs()));
        self.growth += GROWTH_PER_PIVOT + largest / weights[place].abs();
        (self.edges[place], self.basis[place]) = (pivot_edge, row);
    }
}

fn add_times(sum: &mut [f64], other: &[f64], times: f64) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += times * other);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_solves_again_after_a_new_row_and_new_bounds() {
        let mut lp = Simplex::new(vec![2.0, 3.0]);
        lp.set_bounds(0, 0.0, 10.0);
        lp.set_bounds(1, 0.0, 10.0);
        lp.add_row(vec![(0, 1.0), (1, 1.0)], 4.0, 1e-12);
        let solves_to = |lp: &mut Simplex, expected: [f64; 2]| {
            lp.solve().unwrap();
            assert!(lp.x.iter().zip(expected).all(|(got, want)| (got - want).abs() < 1e-12), "{:?}", lp.x);
        };
        solves_to(&mut lp, [4.0, 0.0]);
        lp.add_row(vec![(0, 1.0), (1, 3.0)], 6.0, 1e-12);
        solves_to(&mut lp, [3.0, 1.0]);
        lp.set_bounds(0, 0.0, 1.0);
        solves_to(&mut lp, [1.0, 3.0]);
        let [(0, true, gain)] = lp.tight_bounds().collect::<Vec<_>>()[..] else { panic!() };
        assert!((gain - 1.0).abs() < 1e-12, "a unit more of the first saves 3 and costs 2");
        lp.set_bounds(1, 0.0, 1.0);
        assert!(lp.solve().is_err());
    }
}
