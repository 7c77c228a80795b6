//! Bounds a region by searching each month on its own.
//!
//! Where all the months have an edge within reach, the year has thousands of regions. But the months bear on each
//! other only through what they share, so once that is priced each has a small tree of its own, and their gains add up.
//! Any prices give a bound. These come from the year with each month held to its likeliest tiers.

mod fence;
mod lone_month;
mod month_tree;

use super::edges::Branch;
use super::envelope::{Envelope, Setting};
use super::metered::Metered;
use super::region::Region;
use super::relaxed::{Aim, Relaxed};
use super::slope::Slope;
use super::written::Written;
use crate::model::size::Size;
use crate::optimise::benders::Optimum;
use crate::optimise::effort::Effort;
use crate::optimise::formulation::Linearisation;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::{HELD_SHARE, MONTH_SOLVE_SHARE, OPEN_SHARE};
use crate::optimise::subproblem::Sweeper;
use lone_month::{LoneMonth, is_clear_of_floors};
use month_tree::{MonthTree, Outcome};

pub struct Searched {
    /// Its NPV is infinite if the effort ran out first.
    pub slope: Slope,
    /// The best size with the months held to their likeliest tiers, if any was held.
    pub held_size: Option<Size>,
    /// Each month's best by the exact tiers, and the tariff around those if leads are sought.
    pub metered: Vec<Metered>,
    pub tariffs: Vec<Linearisation>,
}

/// The year with some months held to one side of their edges, solved.
struct Held<'a> {
    written: Written<'a>,
    optimum: Optimum,
    /// For each month, the parts of its envelope that this leaves out.
    others: Vec<Vec<Envelope<'a>>>,
}

/// `whole` is the region's relaxation, whose solution is `optimum` and has been read as `relaxed`.
pub fn search(
    run: &mut Run,
    region: &Region,
    (whole, optimum): (&Written, &Optimum),
    relaxed: &Relaxed,
    aim: Aim,
) -> Option<Searched> {
    let (bases, gap) = (whole.bases, whole.npv_at(&optimum.point, optimum.bound) - aim.best_npv);
    let mut held = hold(run, region, whole, relaxed, HELD_SHARE * gap);
    let others = held
        .as_mut()
        .map_or_else(|| vec![Vec::new(); whole.envelopes.len()], |held| std::mem::take(&mut held.others));
    let (written, optimum) = held.as_ref().map_or((whole, optimum), |held| (&held.written, &held.optimum));

    let (problem, proof) = (&written.joined.problem, optimum.proof.as_ref()?);
    let (size, mut plans) = (written.joined.size_at(&optimum.point), written.plans(run, &optimum.point));
    let mut metered = written.metered(&written.priced(size, &plans), &optimum.point);
    let (mut trees, mut months) = (Vec::new(), Vec::new());
    for (month, ((year, block), others)) in written.months().zip(others).enumerate() {
        if let Some(alone) = LoneMonth::new(&bases[year], &written.years[year].1, problem, block, proof) {
            let inputs = problem.blocks[block].inputs_at(&optimum.point);
            let solved = Outcome { inputs, metered: metered[month].clone(), plan: None };
            trees.push(MonthTree::new(alone, written.envelopes[month].clone(), solved, others));
            months.push(month);
        }
    }

    let mut slope = Slope::new(written, proof);
    let npv = slope.npv;
    let gain = grow(&mut trees, npv - aim.best_npv, aim, bases[0].effort, &mut run.memory.sweeper);
    for (tree, month) in trees.into_iter().zip(months) {
        metered[month] = tree.best.metered;
        tree.best.plan.into_iter().for_each(|plan| plans[month] = plan);
    }
    let tariffs = if aim.seeks_leads { written.tariffs(&written.priced(size, &plans)) } else { Vec::new() };
    slope.npv -= gain;
    Some(Searched { slope, held_size: held.is_some().then_some(size), metered, tariffs })
}

/// Holds each month to its likeliest tiers, and solves the year to within `npv_tolerance`. A month that a floor under
/// the bill then bears on cannot be searched alone, so it is let go. `None` where no month is held.
fn hold<'a>(
    run: &mut Run,
    region: &Region,
    whole: &Written<'a>,
    relaxed: &Relaxed,
    npv_tolerance: f64,
) -> Option<Held<'a>> {
    let mut envelopes = whole.envelopes.clone();
    let months = envelopes.iter_mut().zip(relaxed.likeliest.iter().zip(relaxed.metered.iter()));
    let mut others: Vec<_> = months
        .map(|(envelope, (likeliest, near))| hold_to_tiers(envelope, likeliest, near, region.setting()))
        .collect();
    while others.iter().any(|others| !others.is_empty()) && run.basis.effort.is_left() {
        let written = Written::new(whole.bases, region, envelopes.clone(), &relaxed.inputs).ok()?;
        let optimum = written.solve_within(run, npv_tolerance).ok()?;
        let block_of = |place: usize| &written.joined.problem.blocks[place];
        let (mut is_settled, (_, multipliers)) = (true, optimum.proof.as_ref()?);
        for (month, (year, block)) in written.months().enumerate() {
            if !others[month].is_empty()
                && !is_clear_of_floors(
                    &whole.bases[year],
                    &written.years[year].1,
                    block_of(block),
                    multipliers.weight_of(block),
                )
            {
                (envelopes[month], others[month], is_settled) =
                    (whole.envelopes[month].clone(), Vec::new(), false);
            }
        }
        if is_settled {
            return Some(Held { written, optimum, others });
        }
    }
    None
}

/// Gives `envelope` the prices of the tiers that `likeliest` is in, and returns the parts that it then does not bound.
/// If it becomes a tangent, its own part is the last.
fn hold_to_tiers<'a>(
    envelope: &mut Envelope<'a>,
    likeliest: &Metered,
    near: &Metered,
    setting: Setting,
) -> Vec<Envelope<'a>> {
    let mut others = Vec::new();
    while let Some(edge) = envelope.false_edge(likeliest) {
        let is_above = edge.is_passed_by(likeliest).unwrap_or(true);
        let side = |is_above, setting| envelope.within(Branch { edge, is_above }, near, setting);
        let (Some(kept), Some(lost)) = (side(is_above, setting), side(!is_above, Setting::Alone)) else {
            break;
        };
        *envelope = kept;
        others.push(lost);
    }
    if let Some(tangent) = envelope.tangent(likeliest) {
        others.push(std::mem::replace(envelope, tangent));
    }
    others
}

/// What `trees` take off an NPV that is `gap` above the best. They grow until what is left will do, or until
/// most of what is left has another cause.
fn grow(trees: &mut [MonthTree], gap: f64, aim: Aim, effort: &Effort, sweeper: &mut Sweeper) -> f64 {
    let open =
        |tree: &MonthTree| if tree.most_gain() > tree.gain() { tree.most_gain() - tree.gain() } else { 0.0 };
    loop {
        let wanted_gap = aim.wanted_gap_after(effort.spent());
        let gain: f64 = trees.iter().map(MonthTree::gain).sum();
        let (left, least_left) = (gap - gain, gap - trees.iter().map(MonthTree::most_gain).sum::<f64>());
        let tolerance = MONTH_SOLVE_SHARE * wanted_gap.max(least_left) / trees.len() as f64;
        let is_worth_it =
            left > wanted_gap && least_left - wanted_gap < (1.0 - OPEN_SHARE) * (left - wanted_gap);
        match trees.iter_mut().max_by(|a, b| open(a).total_cmp(&open(b))) {
            Some(tree) if is_worth_it && open(tree) > 0.0 && effort.is_left() => {
                tree.grow(tolerance, sweeper)
            }
            _ => return gain,
        }
    }
}
