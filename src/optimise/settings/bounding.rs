//! Branch and bound, for an answer that is not yet proven.

/// Each region is solved to within this share of the yearly costs, which is well inside the NPV's tolerance.
pub const GAP: f64 = 1e-7;
/// The search ends once the bound is within this share of the battery's price plus its NPV...
pub const CLOSE_SHARE: f64 = 0.01;
/// ...though with tiers that are not convex, it tries for a proof until it has solved this many regions.
pub const NODES_FOR_A_PROOF: usize = 24;
/// A search of the months that gives up on a proof stops at this share of what is close, clear of rounding.
pub const SURELY_CLOSE: f64 = 0.99;
/// If the best size alone leaves a wider gap, it ends at this many times that.
pub const TIMES_GAP_AT_ONE_SIZE: f64 = 1.4;
/// After this many regions, each is solved only until it is within this share of what is close.
pub const NODES_BEFORE_SPARING: usize = 4;
pub const SPARING_SHARE: f64 = 0.9;
/// A bound may yet come close if the best size alone leaves no more than so many times that.
pub const WITHIN_REACH: f64 = 4.0;
/// With generators, a lift is tried on that size up to so many times.
pub const WITHIN_LIFT: f64 = 20.0;
/// Up to so many times, an answer that was cut short is solved again, and up to so many, leads are sought.
pub const NEAR_MISS: f64 = 2.0;
pub const LEADS_WITHIN: f64 = 1.3;
/// A lift beside the grid waits until the ranges of solar and wind are within this share of the peak.
pub const LIFT_RENEWABLES_SHARE: f64 = 0.05;
/// A lift that closes less than this share of what it should is next tried so many solves on.
pub const LIFT_SERVES: f64 = 0.1;
pub const SOLVES_BEFORE_LIFT_AGAIN: usize = 3;
/// The most regions solved.
pub const MAX_NODES: usize = 400;
/// The highest region's solution is followed as a lead once so many are solved, or no more can be.
pub const LEADS_AFTER_NODES: [usize; 5] = [4, 16, 40, 100, MAX_NODES];
/// So is that of a region which a split did not help, if the tiers' estimates explain less than this share of its gap,
/// its largest size costs less than so many gaps more, and each size followed so far differs by this share of one.
pub const SETTLED_FLATTERY: f64 = 0.5;
pub const SETTLED_WIDTH: f64 = 30.0;
pub const NEW_LEAD_SHARE: f64 = 0.3;
/// The least and the most that one split's gain counts for, over the price of what it cuts off.
pub const YIELDS: [f64; 2] = [0.03, 3.0];
/// A split has stalled if it closes less than this share of the gap.
pub const STALL_SHARE: f64 = 0.03;
/// After this many stalls in a row, the rest of the gap is not the range's doing.
pub const MAX_STALLS: usize = 4;
/// It takes this many where the best size alone leaves no gap.
pub const MANY_STALLS: usize = 12;
/// The tiers are branched on once their estimates explain this share of the gap.
pub const EDGES_MATTER: f64 = 0.3;
/// Where one edge explains this share of that, the region is split on it. Otherwise each month is searched.
pub const ONE_EDGE_SERVES: f64 = 0.6;
/// A wide range is searched so before it is split, if the estimates explain this share of its gap.
pub const MONTHS_MATTER_WHEN_WIDE: f64 = 0.8;
/// Where that is of no use, and the worst edge explains less than this share, a split by size goes first.
pub const ONE_EDGE_MATTERS: f64 = 0.35;
/// A region that charges from nowhere has its penalty raised, up to this many times the first.
pub const MOST_PENALTY_TIMES: f64 = super::penalty::RAISE * super::penalty::RAISE;
/// The best size alone is solved until its gap is this share of what is close.
pub const ONE_SIZE_SHARE: f64 = 0.5;

/// The months are searched again in a region's parts if that has closed this share of what it might have.
pub const MONTHS_SERVE: f64 = 0.1;
/// Otherwise they wait for this many splits by size.
pub const SPLITS_BEFORE_MONTHS_AGAIN: usize = 2;
/// The year that prices the months is solved to within this share of the region's gap.
pub const HELD_SHARE: f64 = 0.02;
/// The months are searched while that could close this share of what is still to be closed...
pub const OPEN_SHARE: f64 = 0.3;
/// ...and each until it has been solved this often.
pub const MOST_MONTH_SOLVES: usize = 50;
/// A part of a month's region is a sliver if it is narrower than this share of the way that its solution has moved.
pub const SLIVER_SHARE: f64 = 0.3;
/// Or if that solution is within this share of an end. Each part then gets at least this share of the kWh's range.
pub const ON_END_SHARE: f64 = 0.002;
pub const LEAST_KWH_PART: f64 = 0.1;
/// A range of billed demand is split while it is wider than this share of its top, and each part gets this share.
pub const LEAST_DEMAND_WIDTH: f64 = 0.02;
pub const LEAST_DEMAND_PART: f64 = 0.25;
/// A region of a month is solved at so many prices for leaving it, while the next may close this share of its gap.
pub const MOST_FENCE_PRICES: usize = 4;
pub const FENCE_SHARE: f64 = 0.2;
/// Their solves may together leave this share of the gap that will remain.
pub const MONTH_SOLVE_SHARE: f64 = 0.2;
/// A month whose cost counts for within this share of in full is clear of the bill's floors.
pub const WHOLE_WEIGHT: f64 = 1e-9;

/// A range is wide if it goes above this many times the size in question.
pub const WIDE: f64 = 1.6;
/// It is vast if it goes above this many times a typical size, and this many times the relaxation's.
pub const VAST_UNITS: f64 = 30.0;
pub const VAST: f64 = 10.0;
/// Its low end is split too if the relaxation's size would hold this many times as much charge in reserve.
pub const HOLDS_MORE: f64 = 1.2;
/// A wide range is split at this many times that size or, if that is its lower end, at this many.
pub const CLOSE_ABOVE: f64 = 1.1;
pub const FAR_ABOVE: f64 = 2.0;
/// If that size is nothing, it is split at this share of a typical size, and then at this share of itself.
pub const FIRST_SHARE: f64 = 0.1;
pub const TOWARD_NOTHING: f64 = 0.15;
/// It is not split once it ends within this share of the relaxation's size.
pub const LEAST_WIDTH: f64 = 0.002;
/// In choosing what to split, a typical amount of solar or wind is taken to cost at least this share of the
/// lifetime costs.
pub const LEAST_PRICE_SHARE: f64 = 0.01;
/// A wide range is split no nearer than where the part above pays this share of the gap, or than so many times
/// the size in question.
pub const FARTHEST_ABOVE: f64 = 3.0;
pub const PAID_SHARE_OF_GAP: f64 = 0.5;
/// A battery is short if it holds less than this share of a step at the range's highest power.
pub const SHORT_BATTERY: f64 = 0.8;

/// Steps get hulls once the range of each renewable source is within this share of the peak.
pub const HULL_RENEWABLES_SHARE: f64 = 3.0;
/// A step that imports less than this share of a cap does not press on it.
pub const BELOW_CAP: f64 = 0.99;
/// The most states of the fleet that hulls tell apart.
pub const MAX_STATES: usize = 60;
/// The lowest peak that a battery can hold is found by this many halvings of its power.
pub const PEAK_HALVINGS: usize = 12;
/// A month is on a tier's edge if it is within this share of it.
pub const ON_EDGE: f64 = 1e-9;
/// In choosing an estimate of the tiers, its mean over their corners counts for this beside its value at the centre.
pub const CORNERS_WEIGHT: f64 = 1e-3;
/// The prices on the two sides of an edge are taken this share from it.
pub const ACROSS_EDGE: f64 = 1e-3;
/// After a split on a period's share, so many on the month's kWh come before the next.
pub const SPLITS_BETWEEN_SHARES: usize = 2;
/// Prices within this share of each other are one.
pub const SAME_SLOPE: f64 = 1e-12;
