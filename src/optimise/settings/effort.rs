//! The work that a solve may do. Its unit is about one step of a sweep.

/// For one answer, and then for its bound. The bound also gets what the answer has left, or makes up for what it ran
/// over by, down to the least.
pub const MOST: f64 = 5e7;
pub const FOR_BOUND: f64 = 2.8e7;
pub const LEAST_FOR_BOUND: f64 = 3e6;
/// A bound that may yet come close gets this on top.
pub const FOR_A_NEAR_BOUND: f64 = 2.6e7;
/// A bound tries for a proof only within this much.
pub const FOR_A_PROOF: f64 = 1e7;
/// A search with lifts gains slowly, so it gets at most so many times what was spent before it, or else this.
pub const LIFTS_TIMES_SPENT: f64 = 3.0;
pub const LEAST_FOR_LIFTS: f64 = 1.1e7;
/// A solve that takes more than this would lag behind a slider.
pub const WORTH_A_FIRST_LOOK: f64 = 2.5e5;
/// One problem may take this much even when none is left, since an answer cannot do without it.
pub const LEAST_FOR_A_SOLVE: f64 = 1.5e6;

/// For one region of one hourly month.
pub const FOR_A_LONE_MONTH: f64 = 3e5;
/// For solving a search's winner to the full accuracy.
pub const FOR_FINISHING: f64 = 1e7;
/// For the check of the monthly reset, whatever the search has left.
pub const FOR_RESET_CHECK: f64 = 4e6;

/// The share of what is left for the years with nothing bought.
pub const BASELINES: f64 = 0.3;
/// For the best purchase with a battery, where the best without one must be found too.
pub const WITH_BATTERY: f64 = 0.7;
/// For pricing the generators' hours in the relaxation.
pub const HOUR_PRICES: f64 = 0.15;
/// For rounding, which leaves the rest for solving what was rounded.
pub const ROUNDING: f64 = 0.7;
/// For the first answer, where other sizes are then tried.
pub const FIRST_ANSWER: f64 = 0.45;
/// For those sizes, which leaves the rest for the winner.
pub const OTHER_SIZES: f64 = 0.6;
/// For pricing the tank's fuel in one year's hulls.
pub const TANK_PRICES: f64 = 0.2;
/// For following one lead from branch and bound.
pub const A_LEAD: f64 = 0.3;
/// No other is followed while those that gained nothing have taken more than this share of the search.
pub const LEADS_IN_VAIN: f64 = 0.15;
/// Or this share, for a region that splits no longer help.
pub const SETTLED_LEADS_IN_VAIN: f64 = 0.2;
/// For committing generators beside the grid again, where the answer's search was cut short.
pub const RECOMMITTING: f64 = 0.75;
/// Neither that nor pricing their hours again is begun with less than this left, since it would run far over.
pub const LEAST_TO_RECOMMIT: f64 = 5e6;

/// In a sweep: a step that follows another at one price, any other step, and each piece that is merged.
pub const PER_FOLLOWING_STEP: f64 = 0.1;
pub const PER_MOVING_STEP: f64 = 0.7;
pub const PER_PIECE: f64 = 0.25;
/// Each piece that a new one passes in a short list, and each new one that is placed in a long list.
pub const PER_PASSED_PIECE: f64 = 0.1;
pub const PER_FAR_PIECE: f64 = 1.7;
/// Each piece that is moved to make room for one, without a schedule and with one.
pub const PER_MOVED_PIECE: [f64; 2] = [0.006, 0.02];
/// Building the curve of an offer, and each piece of it beyond the usual few.
pub const PER_OFFER: f64 = 2.0;
pub const PER_CURVE_PIECE: f64 = 0.15;
pub const USUAL_CURVE_PIECES: usize = 5;
/// What a step adds when its schedule is traced, when that is priced, and when a relaxation is written for it.
pub const PER_PLANNED_STEP: f64 = 1.5;
pub const PER_PRICED_STEP: f64 = 2.0;
pub const PER_MODELLED_STEP: f64 = 8.0;
/// One multiplication in the master.
pub const PER_MASTER_TERM: f64 = 0.015;
/// In those: one term in the search for a broken row, and one place in a pivot. Dense entries go several to one.
pub const TERMS_PER_SEARCHED_TERM: u64 = 2;
pub const TERMS_PER_PLACE: u64 = 16;
pub const DENSE_ENTRIES_PER_TERM: u64 = 2;
/// In unit commitment: one pass over one level of a row, one lineup in one step, and one corner of a hull.
pub const PER_LEVEL: f64 = 0.004;
pub const PER_LINEUP: f64 = 3.0;
pub const PER_HULL_CORNER: f64 = 0.6;
/// One step that is chosen to import or to export, beside its passes.
pub const PER_TURNED_STEP: f64 = 14.0;
/// What beginning a pass counts for in levels. Then in passes: a piece, self-discharge, and dropping needless moves.
pub const LEVELS_PER_PASS: usize = 32;
pub const PASSES_PER_PIECE: usize = 4;
pub const PASSES_PER_DECAY: usize = 10;
pub const PASSES_TO_DROP: usize = 3;
/// Each row of a table with one for each state, which is too large for any cache.
pub const PASSES_PER_ROW: usize = 3;
/// One move between two states of the fleet, in a sweep over hulls.
pub const PER_SWITCH: f64 = 0.05;
/// One group in one step, where a cut counts starts beside the grid.
pub const PER_REGRET: f64 = 0.7;
