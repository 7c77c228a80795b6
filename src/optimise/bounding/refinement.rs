//! What to try next on a region whose bound is too loose.

use super::edges::Branch;
use super::node::Node;
use super::region::{ByMonths, Region};
use super::relaxed::Flattery;
use super::splitting::{self, Split};
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::formulation::BillFloors;
use crate::optimise::settings::bounding::{
    EDGES_MATTER, MONTHS_MATTER_WHEN_WIDE, MOST_PENALTY_TIMES, ONE_EDGE_MATTERS, ONE_EDGE_SERVES, STALL_SHARE,
};
use crate::optimise::settings::penalty::RAISE;

/// The regions to solve in place of one.
pub struct Refinement {
    pub regions: Vec<Region>,
    /// Whether it is a step on the way, which need not gain by itself.
    pub is_routine: bool,
    /// True for any size that is split.
    pub along: Size<bool>,
}

impl Refinement {
    /// The bound of `node` is `gap` above the best NPV, and its sizes could be split `by_size`. Once
    /// `have_months_closed` another region, even a vast one is searched so.
    pub fn of(
        basis: &Basis,
        node: &Node,
        gap: f64,
        by_size: Option<Split>,
        have_months_closed: bool,
    ) -> Option<Self> {
        let (region, relaxed) = (&node.region, &node.relaxed);
        let with_floors = |floors| Some(Self::again(Region { floors: Some(floors), ..region.clone() }));
        if (node.npv_bound.is_infinite() || region.is_lifted) && !relaxed.is_own {
            return Some(Self::again(region.clone()));
        }
        if relaxed.meets_floor && region.floors.is_none() {
            return with_floors(BillFloors::ROUGH);
        }
        if relaxed.takes_from_nowhere && region.penalty_times < MOST_PENALTY_TIMES {
            return Some(Self::again(Region {
                penalty_times: RAISE * region.penalty_times,
                ..region.clone()
            }));
        }

        let Flattery { in_all, at_edges, at_worst_edge, worst_edge } = relaxed.flattery;
        let is_wide = by_size.as_ref().is_some_and(|split| split.was_wide);
        let least_gain = gap * if node.stalls == 0 && by_size.is_some() { EDGES_MATTER } else { STALL_SHARE };
        let months_matter = match is_wide {
            true => {
                in_all > MONTHS_MATTER_WHEN_WIDE * gap
                    && (have_months_closed || !splitting::is_vast(basis, &region.limits, relaxed.size))
            }
            false => in_all > least_gain && at_worst_edge < ONE_EDGE_SERVES * in_all,
        };
        if months_matter && region.by_months == ByMonths::Untried {
            return Some(Self::again(Region { by_months: ByMonths::Searched, ..region.clone() }));
        }
        if !is_wide {
            let is_one_of_many = at_worst_edge < ONE_EDGE_MATTERS * at_edges && node.stalls == 0;
            let is_size_first = by_size.is_some() && (at_edges <= least_gain || is_one_of_many);
            if let Some((month, edge)) = worst_edge.filter(|_| !is_size_first) {
                let side = |is_above| {
                    let branches = [&region.branches[..], &[(month, Branch { edge, is_above })]].concat();
                    Region { branches, ..region.clone() }
                };
                let regions = vec![side(false), side(true)];
                return Some(Self { regions, is_routine: at_edges > least_gain, along: Size::default() });
            }
            if relaxed.meets_floor && region.floors == Some(BillFloors::ROUGH) {
                return with_floors(BillFloors::CLOSE);
            }
        }

        let Some(Split { parts, was_wide, along, .. }) = by_size else {
            return (!relaxed.is_own).then(|| Self::again(region.clone()));
        };
        let by_months = region.by_months.after_a_split();
        let regions =
            parts.into_iter().map(|limits| Region { limits, by_months, ..region.clone() }).collect();
        Some(Self { regions, is_routine: was_wide, along })
    }

    fn again(region: Region) -> Self {
        Self { regions: vec![region], is_routine: true, along: Size::default() }
    }
}
