//! A step's cost with each lineup that it allows, and the moves among them that are worth trying.

use std::ops::Range;

use super::open_month::OpenMonth;
use super::rows::{Falls, Later};
use super::step_costs::StepCosts;
use crate::base::compare::lower;
use crate::model::fleet::Lineup;
use crate::optimise::settings::commitment::SLIVER_CELLS;
use crate::optimise::settings::effort::PASSES_PER_PIECE;
use crate::optimise::subproblem::Corner;

/// The ways to run one step.
#[derive(Default)]
pub struct Options {
    corners: Vec<Corner>,
    ways: Vec<Way>,
}

/// One lineup's way to run a step.
struct Way {
    lineup: Lineup,
    shape: usize,
    /// Its place in the corners.
    place: Range<usize>,
}

/// Moves of the charge: by exactly a corner's gain, or to anywhere along a piece.
#[derive(Default)]
pub struct Moves {
    corners: Vec<Corner>,
    pieces: Vec<(Corner, Corner)>,
}

impl Options {
    pub fn set(&mut self, open: OpenMonth, costs: &mut StepCosts, step: usize) {
        self.corners.clear();
        self.ways.clear();
        for lineup in open.choices[step].lineups(open.fleet) {
            if costs.has_stand_in(step, lineup) {
                continue;
            }
            let (first, shape) = (self.corners.len(), open.states.shape_of(open.fleet.index_of(lineup)));
            costs.add_corners(step, lineup, &mut self.corners);
            self.ways.push(Way { lineup, shape, place: first..self.corners.len() });
        }
    }

    /// With nothing running, the battery gains nothing by discharging for less than the least that a cell of charge is
    /// `worth` afterwards, or by charging at more than the most. Those moves are dropped.
    pub fn drop_needless_moves(&mut self, worth: Falls) {
        let Some(place) = self.idle_place() else { return };
        let idle = &self.corners[place.clone()];
        let is_no_worse = |nearer: usize, further: usize, per_cell: f64| {
            net_cost(idle[nearer], per_cell) <= net_cost(idle[further], per_cell)
        };
        let (mut first, mut last) = (0, idle.len() - 1);
        while last > 0 && idle[last - 1].gain >= 0.0 && is_no_worse(last - 1, last, worth.most) {
            last -= 1;
        }
        while first < last && idle[first + 1].gain <= 0.0 && is_no_worse(first + 1, first, worth.least) {
            first += 1;
        }
        self.ways[0].place = place.start + first..place.start + last + 1;
    }

    /// Drops each lineup that costs more than none by its `start_cost`, whatever the battery does. That is right only
    /// where units may always stop.
    pub fn drop_dearer_lineups(&mut self, worth: Falls, start_cost: impl Fn(Lineup) -> f64) {
        let Some(place) = self.idle_place() else { return };
        let idle = &self.corners[place];
        let (emptiest, fullest) = (idle[0], idle[idle.len() - 1]);
        let is_beaten = |own: Corner| {
            if own.gain > fullest.gain {
                net_cost(fullest, worth.most) <= net_cost(own, worth.most)
            } else if own.gain < emptiest.gain {
                net_cost(emptiest, worth.least) <= net_cost(own, worth.least)
            } else {
                beats(idle, own)
            }
        };
        self.ways.retain(|way| {
            let start_cost = start_cost(way.lineup);
            let is_dearer = |own: &Corner| is_beaten(Corner { cost: own.cost - start_cost, ..*own });
            way.lineup == Lineup::NONE || !self.corners[way.place.clone()].iter().all(is_dearer)
        });
    }

    /// The corners with nothing running, if the step allows that.
    fn idle_place(&self) -> Option<Range<usize>> {
        self.ways.first().filter(|way| way.lineup == Lineup::NONE).map(|way| way.place.clone())
    }

    /// Each lineup, with its shape and corners.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (Lineup, usize, &[Corner])> {
        self.ways.iter().map(|way| (way.lineup, way.shape, &self.corners[way.place.clone()]))
    }

    pub fn count(&self) -> usize {
        self.ways.len()
    }

    /// Those in some `places` of the list.
    #[inline(always)]
    pub fn among(&self, places: Range<usize>) -> impl Iterator<Item = (Lineup, &[Corner])> {
        self.ways[places].iter().map(|way| (way.lineup, &self.corners[way.place.clone()]))
    }

    /// Lowers every cost alike, so that the least is `least`.
    pub fn rebase(&mut self, least: f64) {
        let mut lowest = f64::INFINITY;
        for corner in &self.corners {
            lowest = lower(lowest, corner.cost);
        }
        for corner in &mut self.corners {
            corner.cost = (corner.cost - lowest) + least;
        }
    }

    /// Puts the moves of the lineups of `shape` in `moves`, and returns whether there are any. Those are left
    /// out that the lineup best at full charge beats and, if charge `may_overflow`, those that only waste it. Each
    /// lineup that has a move left joins the `contenders`.
    #[inline(always)]
    pub fn find_moves(
        &self,
        shape: usize,
        may_overflow: bool,
        moves: &mut Moves,
        contenders: &mut Self,
    ) -> bool {
        let (mut rival, mut rival_cost): (&[Corner], _) = (&[], f64::INFINITY);
        for (_, own, corners) in self.iter() {
            if let Some(full) = corners.last().filter(|full| own == shape && full.cost < rival_cost) {
                (rival, rival_cost) = (corners, full.cost);
            }
        }
        moves.clear();
        for (lineup, _, corners) in self.iter().filter(|&(_, own, _)| own == shape) {
            let before = moves.count();
            moves.add(corners, if std::ptr::eq(corners, rival) { &[] } else { rival }, may_overflow);
            if moves.count() > before {
                let first = contenders.corners.len();
                contenders.corners.extend_from_slice(corners);
                contenders.ways.push(Way { lineup, shape, place: first..first + corners.len() });
            }
        }
        !rival.is_empty()
    }
}

impl Moves {
    pub fn clear(&mut self) {
        self.corners.clear();
        self.pieces.clear();
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.corners.len() + self.pieces.len()
    }

    #[inline(always)]
    pub fn add(&mut self, corners: &[Corner], rival: &[Corner], may_overflow: bool) {
        let mut next_is_beaten = false;
        for (index, &corner) in corners.iter().enumerate().rev() {
            let (is_beaten, next) = (beats(rival, corner), corners.get(index + 1).copied());
            let is_waste = may_overflow && next.is_some_and(|next| next.cost <= corner.cost);
            if !is_beaten && !is_waste {
                self.corners.push(corner);
            }
            if let Some(next) = next.filter(|_| !is_waste) {
                let past_sliver = || Corner {
                    gain: corner.gain + SLIVER_CELLS,
                    cost: corner.cost + SLIVER_CELLS * corner.slope_to(next),
                };
                if !(next_is_beaten && (is_beaten || beats(rival, past_sliver()))) {
                    self.pieces.push((corner, next));
                }
            }
            next_is_beaten = is_beaten;
        }
    }

    /// Lowers `row` wherever one of these moves and then `later` is cheaper. Returns the passes over the row.
    pub fn try_all(&self, later: &mut Later, row: &mut [f32]) -> usize {
        for &corner in &self.corners {
            later.try_corner(corner, row);
        }
        for &(from, to) in &self.pieces {
            later.try_piece(from, to, row);
        }
        self.corners.len() + PASSES_PER_PIECE * self.pieces.len()
    }
}

/// Less what its gain is worth afterwards.
fn net_cost(corner: Corner, per_cell: f64) -> f64 {
    corner.cost - per_cell * corner.gain
}

/// Whether the cost through the corners of `rival` is no higher than `point`, at its gain.
#[inline(always)]
fn beats(rival: &[Corner], point: Corner) -> bool {
    let Some(mut low) = rival.first().copied().filter(|first| first.gain <= point.gain) else { return false };
    for &high in &rival[1..] {
        if point.gain <= high.gain {
            let rise = (high.cost - low.cost) * (point.gain - low.gain);
            return rise <= (point.cost - low.cost) * (high.gain - low.gain);
        }
        low = high;
    }
    point.gain == low.gain && low.cost <= point.cost
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With nothing running, a cell sells for 1 and costs 2. One unit costs 3 to run, and then 0.5 a cell.
    fn options() -> Options {
        let corners = [(-4.0, -4.0), (0.0, 0.0), (4.0, 8.0), (0.0, 3.0), (4.0, 5.0)];
        let way = |lineup, place| Way { lineup, shape: 0, place };
        Options {
            corners: corners.map(|(gain, cost)| Corner { gain, cost }).into(),
            ways: vec![way(Lineup::NONE, 0..3), way(Lineup::NONE.with(0, 1), 3..5)],
        }
    }

    #[test]
    fn a_move_is_dropped_only_if_it_cannot_pay_at_any_worth() {
        for (least, most, kept) in [(1.2, 1.8, 1..2), (0.9, 1.8, 0..2), (1.2, 2.1, 1..3), (0.0, 9.0, 0..3)] {
            let mut options = options();
            options.drop_needless_moves(Falls { least, most });
            assert_eq!(options.idle_place(), Some(kept), "{least} to {most}");
        }
    }

    #[test]
    fn a_lineup_is_kept_if_its_charge_may_pay_or_to_stop_would_cost_a_start() {
        // Its 4 cells cost 5, so they pay at more than 1.25 each. To idle with it on costs 3.
        for (most, start_cost, count) in [(1.2, 0.0, 1), (1.3, 0.0, 2), (0.4, 2.9, 1), (0.4, 3.1, 2)] {
            let (mut options, worth) = (options(), Falls { least: 0.0, most });
            options.drop_needless_moves(worth);
            options.drop_dearer_lineups(worth, |_| start_cost);
            assert_eq!(options.count(), count, "{most}, {start_cost}");
        }
    }

    #[test]
    fn a_lineup_s_discharge_is_weighed_even_where_none_would_discharge_without_it() {
        // To give up 4 cells, which are worth 1.2 each or more, saves this much.
        for (saving, count) in [(4.7, 1), (4.9, 2)] {
            let (mut options, worth) = (options(), Falls { least: 1.2, most: 1.2 });
            options.corners[3] = Corner { gain: -4.0, cost: -saving };
            options.drop_needless_moves(worth);
            options.drop_dearer_lineups(worth, |_| 0.0);
            assert_eq!(options.count(), count, "{saving}");
        }
    }
}
