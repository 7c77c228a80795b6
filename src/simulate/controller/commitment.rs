//! Whether a change of lineup is worth its starts and its least run times.
//!
//! Paths through a few lineups are followed from the present step through the forecast hours, each with the charge that
//! it leaves. The lineup to run now begins the cheapest.

use crate::model::fleet::{Fleet, Group, Lineup, Running};

/// How far ahead a start is weighed.
pub const WEIGHED_HOURS: usize = 8;
/// How many of the lineups that are cheapest in the present step are weighed.
const SHORTLIST: usize = 3;

/// A lineup that the present step allows, and what the step would cost with it, starts aside.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub lineup: Lineup,
    pub cost: f64,
    pub battery_kw: f64,
    /// The charge at the step's end.
    pub level_kwh: f64,
}

/// The cheapest way found to be running one lineup in some hour.
#[derive(Clone, Copy)]
struct Path {
    /// The place in the shortlist of the lineup that it begins with.
    first: usize,
    last: Lineup,
    cost: f64,
    level_kwh: f64,
}

/// The forecast hours after the present step.
pub struct Ahead {
    pub hours: usize,
    /// The most that they ask of the generators.
    pub peak_kw: f64,
}

/// The units that may not be stopped yet, as far as `most` allows them.
pub fn locked_within(running: &Running, most: Lineup) -> Lineup {
    let locked = running.locked();
    Lineup::from_fn(|group| locked[group].min(most[group]))
}

/// Whether going from `online` to `next` has no starts or run times to weigh.
pub fn is_free(fleet: &Fleet, online: Lineup, next: Lineup) -> bool {
    next == online || !fleet.groups.iter().any(Group::remembers_starts)
}

/// The one of `candidates` to run; the last of them has the most units. `run_hour` runs a lineup in one of the hours
/// ahead from a level of charge, and gives the cost and the next level, or `None` where it could not run.
pub fn choose(
    fleet: &Fleet,
    online: Lineup,
    candidates: &[Candidate],
    ahead: impl FnOnce() -> Ahead,
    run_hour: impl Fn(Lineup, usize, f64) -> Option<(f64, f64)>,
    step_hours: f64,
) -> Option<Candidate> {
    let cheapest = least_by(candidates.iter(), |candidate| candidate.cost)?;
    if is_free(fleet, online, cheapest.lineup) || candidates.len() == 1 {
        return Some(cheapest);
    }
    let ahead = ahead();
    let listed = shortlist(fleet, online, candidates, ahead.peak_kw);
    let begin = |(first, &Candidate { lineup, cost, level_kwh, .. }): (usize, &Candidate)| Path {
        first,
        last: lineup,
        cost: cost + fleet.start_cost(online, lineup),
        level_kwh,
    };
    let is_owed = |group: &Group, hour: usize| (group.run_steps as f64 - 1.5) * step_hours > hour as f64;
    let keeps_started = |path: &Path, next: Lineup, hour: usize| {
        let started = |group: usize| listed[path.first].lineup[group].saturating_sub(online[group]);
        let mut groups = fleet.groups.iter().enumerate();
        groups.all(|(index, group)| !is_owed(group, hour) || next[index] >= started(index))
    };
    let path_into = |paths: &[Path], next: Lineup, hour: usize| {
        let switched = |path: &Path| Path { cost: path.cost + fleet.start_cost(path.last, next), ..*path };
        let allowed = || paths.iter().filter(|path| keeps_started(path, next, hour)).map(switched);
        // Each leaves another charge, so the cheapest so far may not be the cheapest after this hour.
        let staying = allowed().find(|path| path.last == next);
        let switching = cheapest_path(allowed().filter(|path| path.last != next));
        cheapest_path(staying.into_iter().chain(switching).filter_map(|path| {
            let (cost, level_kwh) = run_hour(next, hour, path.level_kwh)?;
            Some(Path { last: next, cost: path.cost + cost, level_kwh, ..path })
        }))
    };
    // A change now and one that is put off are followed apart, since the first is ahead until its charge runs out.
    let (mut kept, mut changed): (Vec<Path>, Vec<Path>) =
        listed.iter().enumerate().map(begin).partition(|path| path.last == online);
    for hour in 0..ahead.hours {
        let longer = |paths: &[Path]| -> Vec<Path> {
            listed.iter().filter_map(|next| path_into(paths, next.lineup, hour)).collect()
        };
        match (longer(&kept), longer(&changed)) {
            (one, other) if one.is_empty() && other.is_empty() => break,
            both => (kept, changed) = both,
        }
    }
    cheapest_path(kept.into_iter().chain(changed)).map(|path| listed[path.first])
}

/// Of equals, the one that begins earliest in the shortlist.
fn cheapest_path(paths: impl Iterator<Item = Path>) -> Option<Path> {
    paths.min_by(|a, b| a.cost.total_cmp(&b.cost).then(a.first.cmp(&b.first)))
}

/// What runs now, so that it wins a tie; the cheapest, without and with their starts; the cheapest that could carry
/// the hours ahead; and all that may run.
fn shortlist(fleet: &Fleet, online: Lineup, candidates: &[Candidate], peak_kw: f64) -> Vec<Candidate> {
    let mut ranked = candidates.to_vec();
    ranked.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let others = [
        least_by(candidates.iter(), |candidate| candidate.cost + fleet.start_cost(online, candidate.lineup)),
        ranked.iter().copied().find(|candidate| fleet.capacity_kw(candidate.lineup) >= peak_kw),
        candidates.last().copied(),
    ];
    let staying = candidates.iter().copied().find(|candidate| candidate.lineup == online);
    let cheapest = ranked.iter().copied().take(SHORTLIST);
    let mut listed: Vec<Candidate> = Vec::new();
    for candidate in staying.into_iter().chain(cheapest).chain(others.into_iter().flatten()) {
        if listed.iter().all(|earlier| earlier.lineup != candidate.lineup) {
            listed.push(candidate);
        }
    }
    listed
}

/// Of equals, the first.
fn least_by<'a>(
    candidates: impl Iterator<Item = &'a Candidate>,
    cost: impl Fn(&Candidate) -> f64,
) -> Option<Candidate> {
    candidates.min_by(|a, b| cost(a).total_cmp(&cost(b))).copied()
}
