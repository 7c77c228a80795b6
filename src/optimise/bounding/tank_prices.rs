//! The surcharges on the tank's fuel that its hulls are made at. Any give a bound.

use super::lineups::Lineups;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::Candidate;
use crate::optimise::commitment::{BesideGrid, FleetState, Scarcity};
use crate::optimise::formulation::{MonthModel, YearModel};
use crate::optimise::settings::effort::TANK_PRICES;
use crate::optimise::settings::precision::COARSE_CELLS;
use crate::optimise::settings::tank::HULL_STRIDES;
use crate::optimise::subproblem::{Inputs, Month, Sweeper};

/// For each month, one for each outage that the tank may limit, at the size and the caps of `found`. They start from
/// those at which whole generators just make it last.
pub fn of_year(basis: &Basis, found: &Candidate) -> Option<Vec<Vec<f64>>> {
    let (formulation, effort) = (&found.formulation, basis.effort);
    let fixed =
        Some(formulation.limits.fixed_at(found.priced.size)).filter(|_| !basis.tank_outages.is_empty())?;
    let year = YearModel::new(basis, formulation.year.tariff.clone(), &fixed).ok()?;
    let lineups = Lineups::new(basis, &fixed, &year, false)?;
    let inputs = formulation.problem.inputs_at(&found.point);
    let of_month = |number: usize| {
        let (model, inputs) = (&year.months[number], &inputs[number]);
        if model.month.tank.is_none() || !model.open.generators || effort.left() == 0.0 {
            return Vec::new();
        }
        let open = lineups.open(number, model);
        let mut both =
            open.tank_surcharges(inputs, &Scarcity::default(), COARSE_CELLS, &FleetState::new(open.fleet));
        let share = ((year.months.len() - number) as f64).recip();
        effort.within_share(share, || {
            tightened(&lineups, number, model, inputs, both.pop().unwrap_or_default())
        })
    };
    Some(effort.within_share(TANK_PRICES, || (0..year.months.len()).map(of_month).collect()))
}

/// Moves all the `surcharges` together, and then each alone, for as long as that raises the hulls' cut.
fn tightened(
    lineups: &Lineups,
    number: usize,
    model: &MonthModel,
    inputs: &Inputs,
    mut surcharges: Vec<f64>,
) -> Vec<f64> {
    let (effort, mut sweeper) = (lineups.open(number, model).effort, Sweeper::default());
    let mut cost_at = |surcharges: &[f64]| {
        let hulls = Some(lineups.hulls(number, model, false, surcharges, BesideGrid::default()).into());
        let cut = sweeper.cut_with_fuel_priced(&Month { hulls, ..Month::clone(&model.month) }, inputs);
        effort.spend(sweeper.take_effort());
        cut.map_or(f64::NEG_INFINITY, |cut| cut.at(inputs))
    };
    let each =
        (0..surcharges.len()).filter(|&outage| surcharges[outage] > 0.0).map(|outage| outage..outage + 1);
    let mut moved: Vec<_> = each.collect();
    if moved.len() > 1 {
        moved.insert(0, 0..surcharges.len());
    }
    let mut highest = cost_at(&surcharges);
    for (outages, stride) in moved.iter().flat_map(|outages| HULL_STRIDES.map(|stride| (outages, stride))) {
        for times in [stride.recip(), stride] {
            let before = highest;
            while effort.left() > 0.0 {
                let mut rival = surcharges.clone();
                rival[outages.clone()].iter_mut().for_each(|surcharge| *surcharge *= times);
                let cost = cost_at(&rival);
                if cost <= highest {
                    break;
                }
                (highest, surcharges) = (cost, rival);
            }
            if highest > before {
                break;
            }
        }
    }
    surcharges
}
