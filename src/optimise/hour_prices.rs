//! Prices the generators' hours beside the grid in the relaxation, where a yearly limit makes them scarce.
//!
//! Any prices give a bound. Those at which the relaxation just keeps to the limits give the tightest, and a size and
//! caps that do not count on hours which are not there.

use super::basis::Basis;
use super::bisection::{Bisection, Surcharges};
use super::formulation::{Formulation, Linearisation, YearModel};
use super::limits::Limits;
use super::run::Run;
use super::settings::hour_limit::{MAX_PASSES, RAISE, RELAXED_PRECISION};
use super::settings::precision::RANKING_GAP;
use crate::base::error::Result;
use crate::model::fleet::{ByGroup, Fleet, Lineup};

/// A search for the price of each group's hours.
pub struct HourPrices<'a> {
    fleet: &'a Fleet,
    bisections: Vec<Bisection>,
}

impl<'a> HourPrices<'a> {
    /// It tries the `guesses` first. `None` where no hours are limited.
    pub fn new(basis: &Basis<'a>, guesses: ByGroup, precision: f64) -> Option<Self> {
        let fleet = basis.site.fleet.as_ref()?;
        let bisection = |group: usize| {
            let first = if guesses[group] > 0.0 { guesses[group] } else { first_price(basis, fleet, group) };
            Bisection::new(Surcharges { first, raise: RAISE, most: f64::MAX, precision })
                .beginning_at(guesses[group])
        };
        let is_limited =
            fleet.groups.iter().any(|group| group.runs_with_grid && group.most_steps_with_grid.is_some());
        is_limited.then(|| Self { fleet, bisections: (0..fleet.groups.len()).map(bisection).collect() })
    }

    /// Those to try next.
    pub fn next(&self) -> ByGroup {
        self.prices(|search| search.next)
    }

    /// The highest that were too low.
    pub fn too_low(&self) -> ByGroup {
        self.prices(|search| search.over)
    }

    /// Takes in the steps that each group's units ran at the next prices. Returns whether those kept to the limits,
    /// and whether the search goes on.
    pub fn record(&mut self, steps: ByGroup) -> (bool, bool) {
        let (mut fits, mut goes_on) = (true, false);
        for ((group, search), steps) in self.fleet.groups.iter().zip(&mut self.bisections).zip(steps) {
            let is_over = group.most_steps_with_grid.is_some_and(|most| steps > most as f64);
            fits &= !is_over;
            goes_on |= search.record(is_over);
        }
        (fits, goes_on)
    }

    fn prices(&self, pick: fn(&Bisection) -> f64) -> ByGroup {
        std::array::from_fn(|group| self.bisections.get(group).map_or(0.0, pick))
    }
}

/// What an hour at full load costs a unit, or would cost from the grid if that is more.
fn first_price(basis: &Basis, fleet: &Fleet, group: usize) -> f64 {
    let rated_kw = fleet.groups[group].rated_kw;
    let own = fleet.offer(basis.pricing(), Lineup::NONE.with(group, 1)).cost_per_hour(rated_kw);
    let hours = basis.site.calendar.steps() as f64 * basis.site.calendar.step_hours();
    own.max(basis.scale_money / (hours * basis.scale_kw) * rated_kw)
}

/// `year`, at those of the prices tried that give the tightest bound.
pub fn priced(run: &mut Run, mut year: YearModel, limits: &Limits) -> Result<YearModel> {
    let basis = run.basis;
    let Some(mut search) = HourPrices::new(basis, ByGroup::default(), RELAXED_PRECISION) else {
        return Ok(year);
    };
    let (mut best, mut least_npv) = (year.clone(), f64::INFINITY);
    for _ in 0..MAX_PASSES {
        let relaxation = Formulation::new(basis, &year, limits, None);
        // With hours too cheap, or without its floor, a bill may fall without end.
        let Ok(optimum) = run.solve(&relaxation, RANKING_GAP) else { break };
        let npv = relaxation.npv_bound(basis, &optimum.point, optimum.cost);
        if npv < least_npv {
            (best, least_npv) = (year.clone(), npv);
        }
        let (_, goes_on) = search.record(steps_with_grid(run, &relaxation, &optimum.point));
        if !goes_on || basis.effort.left() == 0.0 {
            break;
        }
        let tariff = Linearisation { hour_prices: search.next(), ..(*year.tariff).clone() };
        year = YearModel::new(basis, tariff, limits)?;
    }
    Ok(best)
}

/// The steps that each group's units run, in fractions. The first piece of a group's offer ends with all its units
/// at their best load.
fn steps_with_grid(run: &mut Run, relaxation: &Formulation, point: &[f64]) -> ByGroup {
    let mut steps = ByGroup::default();
    for block in relaxation.problem.billed_blocks() {
        let plan = run.plan(block, point, RANKING_GAP);
        let offers = block.month.steps.iter().map(|step| block.month.offer(step));
        for (offer, flows) in offers.zip(&plan.flows).filter(|(offer, _)| offer.grid.is_some()) {
            for (group, kw) in flows.group_kw.into_iter().enumerate().filter(|&(_, kw)| kw > 0.0) {
                let first = offer.generators.pieces.iter().find(|piece| piece.group == group);
                let share = first.map_or(1.0, |piece| (kw / piece.kw).min(1.0));
                steps[group] += share * f64::from(offer.generators.most[group]);
            }
        }
    }
    steps
}
