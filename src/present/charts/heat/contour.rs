//! Where a grid's values cross zero, by marching squares.

use super::{Cells, HeatMap};
use crate::present::charts::Point;

/// Straight pieces, in the units of the axes.
pub fn at_zero(map: &HeatMap) -> Vec<[Point; 2]> {
    let Cells::Grid { xs, ys, .. } = &map.cells else { return Vec::new() };
    let mut pieces = Vec::new();
    for column in 1..xs.len() {
        for row in 1..ys.len() {
            let corners = [(column - 1, row - 1), (column, row - 1), (column, row), (column - 1, row)]
                .map(|(column, row)| ((xs[column], ys[row]), map.at(column, row)));
            if corners.iter().all(|corner| corner.1.is_finite()) {
                let crossings: Vec<_> =
                    (0..4).filter_map(|side| crossing(corners[side], corners[(side + 1) % 4])).collect();
                pieces.extend(crossings.as_chunks().0);
            }
        }
    }
    pieces
}

fn crossing((from, start): (Point, f64), (to, end): (Point, f64)) -> Option<Point> {
    let share = start / (start - end);
    ((start > 0.0) != (end > 0.0))
        .then_some((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)))
}
