//! Every tolerance, limit and factor of the optimiser. No result depends on the time that a search takes.
//!
//! Most are relative to one of two scales of the site: its *peak* load, and its *yearly costs* without a
//! battery.

pub mod bounding;
pub mod effort;

/// What counts as equal, and what counts as proven.
pub mod accuracy {
    /// NPVs within this share of the lifetime costs are equal. An NPV this near its bound is optimal.
    pub const NPV_TOLERANCE: f64 = 1e-6;
    /// Where one of two answers is preferred, it may fall short by this share of the NPV tolerance.
    pub const TIE_SHARE: f64 = 0.01;
    /// The two engines agree on a month if they differ by less than this share of the yearly costs.
    pub const ENGINES_AGREE: f64 = 1e-6;
    /// A peak or a cost below this is no scale for anything.
    pub const NEGLIGIBLE_SCALE: f64 = 1e-9;
    /// Load that is unmet or lost counts once it is above this share of the load.
    pub const UNSERVED_SHARE: f64 = 1e-9;
    /// A charge is above another only if it is more than this many times as much.
    pub const CLEARLY_ABOVE: f64 = 1.0 + 1e-9;
    /// A connection is not taken to have more than this share to spare without saying so.
    pub const SPARE_CONNECTION_SHARE: f64 = 0.25;
}

/// How hard one solve works.
pub mod precision {
    /// The two things that trade time for accuracy.
    #[derive(Clone, Copy)]
    pub struct Precision {
        /// Benders decomposition stops when its bounds are within this share of the yearly costs.
        pub gap: f64,
        /// The cells in the grid of charge levels on which generators are committed.
        pub cells: usize,
    }

    /// The gap of every answer that is reported.
    pub const FINAL_GAP: f64 = 1e-10;
    /// The local search only ranks its candidates, so it stops at a wider gap.
    pub const RANKING_GAP: f64 = 1e-5;
    /// A schedule that the tank limits is found no more closely than this once the effort is spent.
    pub const HURRIED_GAP: f64 = 1e-4;
    /// The grid while the size may still move. Each grid has one more level than cells, and levels go in fours.
    pub const COARSE_CELLS: usize = 47;
    /// The grid for the size that is reported.
    pub const FINE_CELLS: usize = 511;
    /// The grid and the gap of a first look, which is shown only until the answer is found.
    pub const FIRST_LOOK: Precision = Precision { gap: 1e-3, cells: 19 };
}

/// The scaling of the problem's variables, and where they start.
pub mod scaling {
    /// A typical capacity is this many hours of the peak.
    pub const TYPICAL_HOURS: f64 = 3.0;
    /// Each size starts at this share of its typical value.
    pub const GUESSED_SHARE: f64 = 0.12;
    /// Each cap starts below today's peak by this share of the guessed power.
    pub const GUESSED_SHAVING: f64 = 0.7;
    /// The least that a typical size is taken to cost, as a share of the yearly costs. Of equally good free
    /// batteries, this picks the smallest.
    pub const TOKEN_COST: f64 = 1e-7;
    /// The least unit of the grant, as a share of the yearly costs, for when the equipment is free.
    pub const LEAST_GRANT_UNIT: f64 = 1e-6;
    /// The reference LP's unit of money, as a share of the yearly costs. minilp's tolerances are absolute.
    pub const LP_MONEY_UNIT: f64 = 1e-4;
}

/// The price of energy from nowhere, which keeps every subproblem feasible.
pub mod penalty {
    /// It starts at this many times the dearest real kWh...
    pub const TIMES_DEAREST: f64 = 10.0;
    /// ...plus this share of the price of a kW and a kWh of battery, for a site whose energy is free.
    pub const SHARE_OF_BATTERY_PRICE: f64 = 0.01;
    /// A schedule uses such energy if a step takes more than this share of the peak plus the capacity.
    pub const USED_SHARE: f64 = 1e-7;
    /// The price is then multiplied by this.
    pub const RAISE: f64 = 50.0;
    /// After this many raises, the scenario is impossible.
    pub const MAX_RAISES: usize = 3;
}

/// The convex form of a tariff that is not convex.
pub mod linearisation {
    /// A marginal price is measured over this share of the month's kWh or kW...
    pub const NUDGE_SHARE: f64 = 1e-5;
    /// ...plus this many, for a month that uses none.
    pub const LEAST_NUDGE: f64 = 1e-6;
    /// A month whose billed demand is within this share of a tier's kink is taken to stay at it.
    pub const AT_KINK_SHARE: f64 = 0.02;
    /// Before any battery is found, a peak is raised as one of this share of the site's peak could.
    pub const RAISING_SHARE_OF_PEAK: f64 = 0.5;
    /// At a negative price, a bound takes the chord where the battery can draw less than this share of its power.
    pub const HELD_BACK_SHARE: f64 = 0.5;
    /// Two linearisations are the same if no price differs by more than this share.
    pub const SAME_PRICE: f64 = 1e-3;
    /// Nor may any step's allowance, by more than this share of the widest.
    pub const SAME_ALLOWANCE: f64 = 0.05;
    /// Two periods' tiers rise alike if their rises differ by no more than this share.
    pub const SAME_RISE: f64 = 1e-12;
    /// What grid energy counts for in a month whose bill is well under its floor: just enough to break ties.
    /// The bound is loose by this share of the floor, which may be far above the yearly costs.
    pub const LEAST_ENERGY_WEIGHT: f64 = 1e-9;
    /// The weights of the copies that follow a floor closely.
    pub const CLOSE_WEIGHTS: [f64; 5] = [LEAST_ENERGY_WEIGHT, 0.2, 0.4, 0.6, 0.8];
    /// Above this weight, a discounted copy is too like its month to tell anything apart.
    pub const MOST_ENERGY_WEIGHT: f64 = 0.99;
    /// The surcharge that keeps generators' output from being exported is one of so many, each time that it doubles.
    pub const SURCHARGES_PER_DOUBLING: f64 = 8.0;
}

/// The loop of Benders decomposition.
pub mod benders {
    /// After this many rounds, the best point stands with whatever bound has been proven.
    pub const MAX_ROUNDS: usize = 600;
    /// A trust region is spent once the master promises less than this share of the gap allowed.
    pub const SPENT_SHARE_OF_GAP: f64 = 0.5;
    /// A bound that will fall short of what is wanted is found to within this share of the shortfall.
    pub const SHARE_OF_SHORTFALL: f64 = 0.1;
    /// A round's cuts may together fall short by this share of what the master promised, and at most by this share
    /// of the yearly costs. That spares most of the search for a tank's surcharges.
    pub const SLACK_SHARE: f64 = 0.1;
    pub const MOST_SLACK: f64 = 1e-2;
    /// A round has stalled if neither bound moves by more than this share of the gap allowed.
    pub const STALL_SHARE_OF_GAP: f64 = 0.01;
    /// After this many stalls in a row, what is left of the gap is put down to rounding.
    pub const MAX_STALLS: usize = 25;
    /// A variable this many units above its lower limit is taken to grow for ever.
    pub const UNBOUNDED_UNITS: f64 = 1e5;
    /// A subproblem is not solved again for inputs that have moved by less than this share.
    pub const SAME_INPUT: f64 = 1e-13;
    /// The subproblems whose cuts are remembered: enough for a year with bill floors, relaxed and rounded.
    pub const SUBPROBLEMS_KEPT: usize = 48;
    /// The cuts remembered for each.
    pub const CUTS_KEPT: usize = 32;
}

/// The box around the best point. A radius is in each variable's own unit, such as the peak.
pub mod trust_region {
    /// From a guess.
    pub const COLD_RADIUS: f64 = 0.1;
    /// From the last answer, which is likely to be near.
    pub const WARM_RADIUS: f64 = COLD_RADIUS / 4.0;
    /// Misleading cuts never narrow it below this.
    pub const LEAST_RADIUS: f64 = 1e-3;
    /// A spent region this wide ends the search.
    pub const MOST_RADIUS: f64 = 100.0 * super::benders::UNBOUNDED_UNITS;
    /// A step is good if it delivers more than this share of the saving that the master promised.
    pub const GOOD_RATIO: f64 = 0.5;
    /// It is bad if it delivers less than this share: it loses more than it promised to save.
    pub const BAD_RATIO: f64 = -1.0;
    /// A step longer than this share of the radius was held back by the region.
    pub const AT_EDGE: f64 = 0.99;
    /// After a good step that was held back.
    pub const GROWTH: f64 = 2.5;
    /// After a bad step, on that step's length.
    pub const SHRINKAGE: f64 = 0.5;
    /// When nothing is left to gain inside.
    pub const GROWTH_WHEN_SPENT: f64 = 10.0;
    /// When the master fails before any point is known: the start breaks a row, and the box cannot mend it.
    pub const GROWTH_WHEN_INFEASIBLE: f64 = 3.0;
    /// When the master fails later, on rounding error that another box may avoid.
    pub const SHRINKAGE_WHEN_UNSOLVED: f64 = 0.6;
    /// The failures of the master that end the search.
    pub const MAX_FAILURES: usize = 40;
}

/// The master LP.
pub mod master {
    /// A row may be broken by this share of the yearly costs, or of its own largest term.
    pub const ROW_TOLERANCE: f64 = 1e-12;
    /// A value within this many units of a bound is put on it.
    pub const SNAP_UNITS: f64 = 1e-11;
    /// A subproblem's cost is bounded this many times further below its latest cut than the cut can fall in
    /// the region, so that the bound is never tight.
    pub const COST_BOUND_MARGIN: f64 = 2.0;
    /// A multiplier below this is rounding error.
    pub const NEGLIGIBLE_MULTIPLIER: f64 = 1e-12;
    /// With such a multiplier, a variable is trusted not to have its optimum this many times further out.
    pub const HORIZON: f64 = 100.0;
}

/// The master's dual simplex, whose inputs are of order one.
pub mod simplex {
    /// A bound may be broken by this much.
    pub const BOUND_TOLERANCE: f64 = 1e-12;
    /// A row that is short by less than this share of the size of its terms holds, to machine precision.
    pub const CANCELLATION: f64 = 1e-14;
    /// A pivot below this share of the largest candidate is taken for rounding error.
    pub const LEAST_PIVOT_SHARE: f64 = 1e-9;
    /// So is any pivot below this.
    pub const LEAST_PIVOT: f64 = 1e-13;
    /// A basis that cannot be inverted on pivots above this is singular.
    pub const SINGULAR_PIVOT: f64 = 1e-14;
    /// How far below zero a multiplier may be pushed, for the sake of a larger pivot.
    pub const MULTIPLIER_SLACK: f64 = 1e-10;
    /// The multipliers must add up to the costs to within this.
    pub const COST_TOLERANCE: f64 = 1e-7;
    /// The inverse is rebuilt once its rounding errors may have grown this much.
    pub const MOST_GROWTH: f64 = 1e5;
    /// The growth counted for even the best of pivots.
    pub const GROWTH_PER_PIVOT: f64 = 100.0;
    /// Steps of iterative refinement: one for floors that have changed, and one for rounding.
    pub const REFINEMENTS: usize = 2;
    /// The cap on pivots, which ends any cycle.
    pub const PIVOTS_PER_VARIABLE: usize = 60;
}

/// The dynamic programme over state of charge.
pub mod sweep {
    /// The levels are rescaled once self-discharge has shrunk their unit to this, well before it underflows.
    pub const LEAST_SCALE: f64 = 1e-30;
    /// The pieces trimmed off the top of the list are cleared away once there are this many.
    pub const MOST_SPENT_SEGMENTS: usize = 64;
    /// In a list longer than this, a piece that goes more than a short way up is placed by bisection.
    pub const LONG_LIST: usize = 24;
    pub const SHORT_WAY: usize = 8;
    /// The floor counts as reached if it is missed by less than this share of the range of levels.
    pub const FLOOR_ROUNDING: f64 = 1e-12;
    /// So does the last level, by this share of the capacity.
    pub const END_ROUNDING: f64 = 1e-11;
    /// A change of level below this share of the capacity is rest.
    pub const REST_ROUNDING: f64 = 1e-12;
    /// The surcharge at a tier's edge is found once another sweep gains less than this share of the cost.
    pub const TIER_TOLERANCE: f64 = 1e-11;
    /// The most sweeps spent on one edge.
    pub const MAX_TIER_SWEEPS: usize = 40;
}

/// The surcharge that keeps an outage's fuel within the tank.
pub mod tank {
    /// The sweep finds the surcharge to within this share...
    pub const SWEEP_PRECISION: f64 = 1e-9;
    /// ...in at most this many sweeps.
    pub const MAX_SWEEPS: usize = 60;
    /// From the month's last surcharge, it first strides by a share of it within these. The least ends the search.
    pub const LEAST_STRIDE: f64 = 0.9 * SWEEP_PRECISION;
    pub const LONGEST_STRIDE: f64 = 0.1;
    /// The months whose last surcharges are kept.
    pub const MONTHS_KEPT: usize = 12;
    /// A guess is poor if it leaves more than this share of the range, which is a half and a little for rounding.
    pub const POOR_GUESS_SHARE: f64 = 0.51;
    /// It goes back to halving after this many in a row.
    pub const MAX_POOR_GUESSES: usize = 3;
    /// Commitment finds it to within this share, since its grid of levels is no finer...
    pub const COMMITMENT_PRECISION: f64 = 0.01;
    /// ...in at most this many passes.
    pub const MAX_COMMITMENTS: usize = 14;
    /// For hulls, it is then multiplied and divided by each of these.
    pub const HULL_STRIDES: [f64; 2] = [1.02, 1.004];
    /// The first one tried is at least this share of the highest, even where shedding is free.
    pub const LEAST_FIRST_SHARE: f64 = 1e-4;
    /// One that is too low is multiplied by this.
    pub const RAISE: f64 = 20.0;
}

/// The warning that the monthly reset shapes the answer.
pub mod reset_check {
    /// It is given where a cyclic year moves a size or the NPV by more than this share.
    pub const WORTH_SAYING_SHARE: f64 = 0.02;
    /// The cyclic year is solved to within this share of the yearly costs.
    pub const GAP: f64 = 1e-7;
}

/// The search for the demand caps at which generators beside the grid are committed.
pub mod cap_search {
    /// The first stride, as a share of what those generators can give.
    pub const FIRST_STRIDE: f64 = 0.125;
    /// The least stride for the size that is reported, and while the size may still move.
    pub const FINE_STRIDE: f64 = 0.004;
    pub const COARSE_STRIDE: f64 = 0.06;
    /// Caps within this share of a stride of some that were tried are not tried again.
    pub const SAME_CAP_SHARE: f64 = 0.1;
    /// Caps between two commitments' are tried so many times on each side of the best, and go at least this share
    /// of the way from either.
    pub const MAX_SPLITS: usize = 3;
    pub const LEAST_WAY: f64 = 0.2;
    /// An hour of a unit that may not run is priced at so many times its full output from nowhere.
    pub const BARRED_HOUR_TIMES: f64 = 2.0;
    /// The most caps tried in a month.
    pub const MAX_TRIALS: usize = 120;
    /// The effort that a trial's commitment, and its solve, may each take when none is left.
    pub const QUICK_TRIAL: f64 = 2e5;
    /// Each month's trial is solved to within this share of the yearly costs.
    pub const GAP: f64 = 1e-6;
}

/// The surcharge on run hours that keeps generators within their yearly limit beside the grid.
pub mod hour_limit {
    /// The relaxation's is multiplied by this while it is too low, starting from what an hour at full load costs.
    pub const RAISE: f64 = 4.0;
    /// From a price that suited another size, it is multiplied by this.
    pub const RAISE_FROM_A_GUESS: f64 = 2.0;
    /// One that leaves less than this share of the hours in use is lowered by as much again.
    pub const PLENTY_SHARE: f64 = 0.5;
    /// It is found to within this share, in at most so many solves.
    pub const RELAXED_PRECISION: f64 = 0.05;
    pub const MAX_SOLVES: usize = 10;
    /// The passes over the year that look for commitments.
    pub const PASSES: usize = 4;
    /// With an earlier commitment in hand, they are not begun with less effort than this for each step.
    pub const LEAST_PASS_EFFORT: f64 = 150.0;
    /// The price at which those fit is found by so many halvings, for each group in turn, so many times over.
    pub const PRICE_HALVINGS: usize = 30;
    pub const PRICE_ROUNDS: usize = 3;
    /// The hours that are left over are offered at this share of it.
    pub const LAST_PRICE_SHARE: f64 = 0.9;
}

/// Unit commitment on a grid of charge levels.
pub mod commitment {
    /// A battery with less usable energy than this gets one cell, of this size.
    pub const LEAST_USABLE_KWH: f64 = 1e-9;
    /// A bend in a fuel curve is smoothed away if it is worth less than this share of the lineup's full output.
    pub const SLIGHT_SHARE: f64 = 0.001;
    /// A piece of a step's cost that is the cheapest over less than this much of a cell is not tried.
    pub const SLIVER_CELLS: f64 = 0.5;
    /// Each row of costs is shifted to be at least this, where a step's dearest is about one. It keeps the tails of
    /// interpolation clear of subnormal floats, which are slow.
    pub const LEAST_COST: f64 = 1e-20;
    /// A fleet with more lineups or states than this gets a coarser grid in proportion...
    pub const OPTIONS_AT_FULL_GRID: usize = 21;
    /// ...but not one of fewer cells than this.
    pub const LEAST_CELLS: usize = 16;
    /// The grid on which each step is chosen to import or to export, or to charge or to discharge.
    pub const TWO_WAY_CELLS: usize = 95;
    /// Directions are chosen on it once waste is worth more than this share of the month's cost.
    pub const WASTE_MATTERS: f64 = 1e-6;
    /// The most states of the fleet that are told apart.
    pub const MAX_STATES: usize = 160;
    /// The fleet has fewer if its moves between them, over all of the year's steps, would be more than this.
    pub const MAX_MOVES: usize = 30_000_000;
    /// The moves of the charge that each state counts for, beside those.
    pub const MOVES_OF_CHARGE: usize = 20;
    /// Beside the grid, the year is taken to be committed this many times over, in the search for caps and hours.
    pub const PASSES_BESIDE_GRID: usize = 6;
    /// The most costs to go that are held for a month, which is 32 MB of them.
    pub const MAX_TABLE: usize = 8_000_000;
    /// What stopping a unit before its least run time is charged, in steps of the whole fleet's output at the
    /// price of energy from nowhere.
    pub const BROKEN_RUN_STEPS: f64 = 100.0;
}

/// The programme that lifts a cut by what whole lineups must add to it.
pub mod lift {
    /// It has this many cells for a step at full power, within these limits. The last is over all of the fleet's states.
    pub const CELLS_PER_STEP: f64 = 160.0;
    pub const LEAST_CELLS: usize = 64;
    pub const MOST_CELLS: usize = 768;
    pub const MOST_IN_ALL_STATES: usize = 3072;
    /// Each step gives up this share of the range of its costs, which is more than single floats can be wrong by.
    pub const ROUNDING: f64 = 5e-7;
    /// What a piece of a step's cost, and a state, count for in passes over a row.
    pub const PASSES_PER_PIECE: usize = 6;
}

/// The search for a better answer, where the first is not proven best.
pub mod local_search {
    /// A candidate replaces the best if it gains more than this share of the NPV tolerance.
    pub const LEAST_GAIN_SHARE: f64 = 0.1;
    /// No candidate is begun after this many rounds of a pass. Counting rounds rather than seconds gives one
    /// answer on every machine.
    pub const ROUNDS_PER_PASS: usize = 400;
    /// How often the search goes from sizes back to linearisations.
    pub const PASSES: usize = 3;
    /// The shares of today's imports at which the tariff is first linearised.
    pub const IMPORT_SHARES: [f64; 3] = [1.0, 0.6, 0.0];
    /// How often each of those is moved to the latest schedule.
    pub const RELINEARISATIONS: usize = 4;
    /// With generators to commit, no other size is tried once the bound is this near, as a share of the fuel
    /// bill...
    pub const CLOSE_SHARE_OF_FUEL: f64 = 0.0025;
    /// ...or of the purchase's price plus its NPV.
    pub const CLOSE_SHARE_OF_STAKE: f64 = 0.005;
    /// Within this many times as near, the fine grid is tried before any other size.
    pub const NEAR_MISS_TIMES: f64 = 2.0;
    /// Sizes to try first, as (share of a typical load, hours at that power).
    pub const SEED_SIZES: [(f64, f64); 2] = [(0.3, 1.5), (1.0, 2.0)];
    /// Where the tariff is not convex, also these, as (share of the peak, hours)...
    pub const FAR_BATTERIES: [(f64, f64); 2] = [(0.05, 1.0), (1.0, 5.0)];
    /// ...and each source at its limit or, if it has none, at this many times the peak.
    pub const FAR_PEAKS: f64 = 10.0;
    /// With a spinning reserve, also the batteries that spare a generator in these shares of the steps.
    pub const SPINNING_SEED_SHARES: [f64; 2] = [0.5, 0.95];
    /// With no generators to commit, the typical load is this share of the peak.
    pub const TYPICAL_SHARE_OF_PEAK: f64 = 0.3;

    /// The factors by which a pattern search moves the sizes, and how many sizes it may try.
    pub struct Strides {
        pub first: f64,
        pub least: f64,
        pub most_sizes: usize,
    }

    /// No stride grows beyond this.
    pub const LONGEST_STRIDE: f64 = 1.44;
    /// Where the NPV is smooth in the size.
    pub const SMOOTH: Strides = Strides { first: 1.05, least: 1.015, most_sizes: 40 };
    /// Rounding makes it bumpy, so with generators to commit, small strides tell nothing.
    pub const BUMPY: Strides = Strides { first: LONGEST_STRIDE, least: 1.07, most_sizes: 14 };
}

/// The cross-check of a month, a stretch at a time.
pub mod cross_check {
    /// The steps in each LP. Fewer spend the time on setting LPs up, and more on pivots.
    pub const STRETCH_STEPS: usize = 24;
    /// The sweep's cuts must come within this share of what the engines may differ by. The rest is for minilp.
    pub const CUTS_SHARE: f64 = 0.5;
    /// The most sweeps that look for prices: so many, and so many more for each of the month's variables.
    pub const LEAST_ROUNDS: usize = 30;
    pub const ROUNDS_PER_VARIABLE: usize = 10;
    /// Each sweep is this share of the way from the answer's caps to the cheapest by the cuts, so that its cut is
    /// all but exact at the answer. The share grows by this factor while the cost falls.
    pub const FIRST_REACH: f64 = 1e-3;
    pub const REACH_GROWTH: f64 = 4.0;
    /// Until the cuts bound it, a month earns no more than this many times the yearly costs.
    pub const DEEPEST_FALL: f64 = 10.0;
    /// A cut or a row holds to within this share of its scale.
    pub const ROW_TOLERANCE: f64 = 1e-11;
    /// The stretches pay this share of their prices for a cap. If rounding let them pay more than it costs, the
    /// bound would fall without end.
    pub const CAP_PRICE_SHARE: f64 = 1.0 - 1e-8;
    /// The stretches together may overdraw a tank by this share, which is minilp's own tolerance.
    pub const FUEL_ROUNDING: f64 = 1e-8;
}
