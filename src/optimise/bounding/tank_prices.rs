//! The surcharges on the tank's fuel at which whole generators just make it last. Any give a bound.

use crate::optimise::basis::Basis;
use crate::optimise::candidate::Candidate;
use crate::optimise::commitment::{FleetState, OpenMonth, Scarcity, States};
use crate::optimise::formulation::YearModel;
use crate::optimise::settings::bounding::MAX_STATES;
use crate::optimise::settings::effort::TANK_PRICES;
use crate::optimise::settings::precision::COARSE_CELLS;

/// For each month, one for each outage that the tank may limit, at the size and the caps of `found`.
pub fn of_year(basis: &Basis, found: &Candidate) -> Vec<Vec<f64>> {
    let (formulation, months) = (&found.formulation, basis.site.rates.months.len());
    let fleet = basis.site.fleet.as_ref().filter(|_| !basis.tank_outages.is_empty());
    let reopened = |_| {
        let fixed = formulation.limits.fixed_at(found.priced.size);
        YearModel::new(basis, formulation.year.tariff.clone(), &fixed).ok()
    };
    let Some((fleet, year)) = fleet.zip(fleet.and_then(reopened)) else { return vec![Vec::new(); months] };
    let states = States::never_stricter(fleet, MAX_STATES);
    let of_month = |(number, inputs): (usize, _)| {
        let model = &year.months[number];
        if model.month.tank.is_none() || !model.open.generators || basis.effort.left() == 0.0 {
            return Vec::new();
        }
        let open = OpenMonth::new(basis, fleet, &states, number, &model.month, &model.choices);
        let both = open.tank_surcharges(&inputs, &Scarcity::default(), COARSE_CELLS, &FleetState::new(fleet));
        both.last().cloned().unwrap_or_default()
    };
    let inputs = formulation.problem.inputs_at(&found.point);
    basis.effort.within_share(TANK_PRICES, || inputs.into_iter().enumerate().map(of_month).collect())
}
