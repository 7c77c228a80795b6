//! Keeps generators within their yearly hours beside the grid, and saves those for their best uses.
//!
//! This is column generation. Each pass looks for better commitments at some price on the hours, and all that have been
//! tried then set the next price. At the end, one is chosen for each month.

use super::months::Months;
use super::pass::{Chosen, Pass};
use super::rations::Rations;
use crate::model::fleet::ByGroup;
use crate::optimise::hour_prices;
use crate::optimise::settings::hour_limit::{LAST_PRICE_SHARE, LEAST_PASS_EFFORT, PASSES};
use crate::optimise::settings::precision::COARSE_CELLS;

/// A commitment for each month, which is meant to be no worse than that of `earlier`.
pub fn commit_within(months: &Months, cells: usize, earlier: Option<&[Chosen]>) -> Vec<Chosen> {
    let (effort, calendar) = (months.basis.effort, months.basis.site.calendar);
    let mut per_hour_with_grid = months.relaxation.year.tariff.hour_prices;
    let last = Pass { cells, per_hour_with_grid, earlier, keeps_to_hours: true };
    let is_afforded = effort.left() > LEAST_PASS_EFFORT * calendar.steps() as f64;
    if !(hour_prices::are_needed(months.basis.site) && (is_afforded || earlier.is_none())) {
        return months.commit(last, &mut months.nothing_tried());
    }

    let most_hours = months.fleet.most_steps_with_grid().map(|steps| steps * calendar.step_hours());
    let mut tried = months.nothing_tried();
    for passes_left in (1..=PASSES).rev() {
        let pass = Pass { cells: COARSE_CELLS, per_hour_with_grid, earlier, keeps_to_hours: false };
        effort.within_share(((passes_left + 1) as f64).recip(), || months.commit(pass, &mut tried));
        per_hour_with_grid = Rations { tried: &tried, most_hours }.prices();
        let is_plenty =
            per_hour_with_grid == ByGroup::default() && pass.per_hour_with_grid == per_hour_with_grid;
        if is_plenty || !effort.is_left() {
            break;
        }
    }

    // Each month may then have whatever hours are left over.
    let rationed = Rations { tried: &tried, most_hours }.best();
    let per_hour_with_grid = per_hour_with_grid.map(|price| LAST_PRICE_SHARE * price);
    months.commit(Pass { per_hour_with_grid, earlier: Some(&rationed), ..last }, &mut months.nothing_tried())
}
