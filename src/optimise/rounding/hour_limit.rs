//! Keeps generators within their yearly hours beside the grid, by a surcharge that saves the hours for their best uses.

use super::cap_search::Chosen;
use super::months::{Months, Pass};
use crate::model::fleet::{ByGroup, Lineup};
use crate::optimise::bisection::{Bisection, Surcharges};
use crate::optimise::settings::hour_limit::{MAX_PASSES, PRECISION, RAISE};
use crate::optimise::settings::precision::COARSE_CELLS;

/// A commitment for each month.
pub fn commit_within(months: &Months, cells: usize) -> Vec<Chosen> {
    let groups = &months.fleet.groups;
    let free = Pass { cells, per_hour_with_grid: ByGroup::default(), earlier: None, keeps_to_hours: true };
    if !groups.iter().any(|group| group.runs_with_grid && group.most_steps_with_grid.is_some()) {
        return months.commit(free);
    }

    let range = |group| Surcharges {
        first: first_surcharge(months, group),
        raise: RAISE,
        most: f64::MAX,
        precision: PRECISION,
    };
    let mut bisections: Vec<_> = (0..groups.len()).map(range).map(Bisection::new).collect();
    let surcharges = |bisections: &[Bisection], pick: fn(&Bisection) -> f64| -> ByGroup {
        std::array::from_fn(|group| bisections.get(group).map_or(0.0, pick))
    };
    let (mut latest, mut within): (Option<Vec<Chosen>>, _) = (None, None);
    for passes_left in (1..=MAX_PASSES).rev() {
        let per_hour_with_grid = surcharges(&bisections, |search| search.next);
        let earlier = latest.as_deref();
        let pass = Pass { cells: COARSE_CELLS, per_hour_with_grid, earlier, keeps_to_hours: false };
        let year =
            months.basis.effort.within_share(((passes_left + 1) as f64).recip(), || months.commit(pass));
        let (mut fits, mut goes_on) = (true, false);
        for (index, (group, search)) in groups.iter().zip(&mut bisections).enumerate() {
            let used: usize = year.iter().map(|month| month.steps_with_grid[index]).sum();
            let is_over = group.most_steps_with_grid.is_some_and(|most| used > most);
            fits &= !is_over;
            goes_on |= search.record(is_over);
        }
        within = if fits { Some(year.clone()) } else { within };
        latest = Some(year);
        if !goes_on || !months.basis.effort.is_left() {
            break;
        }
    }

    // Each month may have what the pass that fitted gave it, and whatever is left over.
    months.commit(Pass {
        per_hour_with_grid: surcharges(&bisections, |search| search.over),
        earlier: within.as_deref(),
        ..free
    })
}

/// What an hour at full load costs a unit, or would cost from the grid if that is more.
fn first_surcharge(months: &Months, group: usize) -> f64 {
    let (basis, rated_kw) = (months.basis, months.fleet.groups[group].rated_kw);
    let own = months.fleet.offer(basis.pricing(), Lineup::NONE.with(group, 1)).cost_per_hour(rated_kw);
    let hours = basis.site.calendar.steps() as f64 * basis.site.calendar.step_hours();
    own.max(basis.scale_money / (hours * basis.scale_kw) * rated_kw)
}
