//! One pass of commitment over the year: what it is given, and what it chooses for a month.

use crate::model::fleet::ByGroup;
use crate::optimise::commitment::Committed;

/// How one pass over the year goes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub cells: usize,
    /// On each hour that a unit runs beside the grid.
    pub per_hour_with_grid: ByGroup,
    /// Each month's best so far, which this pass tries to beat.
    pub earlier: Option<&'a [Chosen]>,
    /// Whether the yearly hours are a hard limit. What `earlier` uses in later months is then kept for them.
    pub keeps_to_hours: bool,
}

/// A month's lineups.
#[derive(Clone)]
pub struct Chosen {
    pub committed: Committed,
    /// The caps at which they were last chosen.
    pub caps_kw: Vec<f64>,
    /// The caps that are best for them, where that has been worked out. Otherwise the same.
    pub peaks_kw: Vec<f64>,
    /// For each group, the hours that its units run beside the grid.
    pub hours_with_grid: ByGroup,
    /// What the month costs at those peaks, with its starts. Infinite until it has been worked out.
    pub cost: f64,
}

impl Chosen {
    /// With a price on each of its hours.
    pub fn cost_at(&self, per_hour: ByGroup) -> f64 {
        self.cost + self.hours_with_grid.iter().zip(per_hour).map(|(hours, price)| hours * price).sum::<f64>()
    }

    /// Of all its groups.
    pub fn hours(&self) -> f64 {
        self.hours_with_grid.iter().sum()
    }

    /// The lowest caps that are known to need no other lineups, or the highest that call for these.
    pub fn caps_toward(&self, wants_more_hours: bool) -> Vec<f64> {
        let pick = if wants_more_hours { f64::min } else { f64::max };
        self.caps_kw.iter().zip(&self.peaks_kw).map(|(&cap_kw, &peak_kw)| pick(cap_kw, peak_kw)).collect()
    }
}

/// The place in `tried` of the cheapest at these prices. Of equals, the first.
pub fn cheapest(tried: &[Chosen], per_hour: ByGroup) -> usize {
    let cost = |place: usize| tried[place].cost_at(per_hour);
    (1..tried.len()).fold(0, |best, place| if cost(place) < cost(best) { place } else { best })
}
