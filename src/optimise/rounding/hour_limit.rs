//! Keeps generators within their yearly hours beside the grid, by a surcharge that saves the hours for their best uses.

use super::months::Months;
use super::pass::{Chosen, Pass};
use crate::model::fleet::ByGroup;
use crate::optimise::hour_prices::HourPrices;
use crate::optimise::settings::hour_limit::{MAX_PASSES, PRECISION};
use crate::optimise::settings::precision::COARSE_CELLS;

/// A commitment for each month.
pub fn commit_within(months: &Months, cells: usize) -> Vec<Chosen> {
    let free = Pass { cells, per_hour_with_grid: ByGroup::default(), earlier: None, keeps_to_hours: true };
    let relaxed_prices = months.relaxation.year.tariff.hour_prices;
    let Some(mut search) = HourPrices::new(months.basis, relaxed_prices, PRECISION) else {
        return months.commit(free);
    };

    let (mut latest, mut within): (Option<Vec<Chosen>>, _) = (None, None);
    for passes_left in (1..=MAX_PASSES).rev() {
        let (per_hour_with_grid, earlier) = (search.next(), latest.as_deref());
        let pass = Pass { cells: COARSE_CELLS, per_hour_with_grid, earlier, keeps_to_hours: false };
        let year =
            months.basis.effort.within_share(((passes_left + 1) as f64).recip(), || months.commit(pass));
        let steps =
            |group: usize| year.iter().filter_map(|month| month.steps_with_grid.get(group)).sum::<usize>();
        let (fits, goes_on) = search.record(std::array::from_fn(|group| steps(group) as f64));
        within = if fits { Some(year.clone()) } else { within };
        latest = Some(year);
        if !goes_on || !months.basis.effort.is_left() {
            break;
        }
    }

    // Each month may have what the pass that fitted gave it, and whatever is left over.
    months.commit(Pass { per_hour_with_grid: search.too_low(), earlier: within.as_deref(), ..free })
}
