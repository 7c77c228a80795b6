//! The units whose starts beside the grid a bound counts.

use std::rc::Rc;

use crate::model::fleet::ByGroup;
use crate::optimise::basis::Basis;
use crate::optimise::subproblem::Units;

/// Their hours have these `hour_prices`. Levelling a window of demand would blur them, so there are none then.
pub fn beside_grid(basis: &Basis, hour_prices: ByGroup) -> Option<Rc<[Units]>> {
    let site = basis.site;
    let fleet =
        site.fleet.as_ref().filter(|_| site.may_generate_with_grid() && site.rates.window_steps == 1)?;
    let has_starts =
        |&group: &usize| fleet.most_with_grid()[group] > 0 && fleet.groups[group].remembers_starts();
    let all = (0..fleet.groups.len())
        .filter(has_starts)
        .filter_map(|group| Units::new(fleet, group, basis.pricing(), hour_prices[group]));
    Some(all.collect::<Rc<[Units]>>()).filter(|all| !all.is_empty())
}
