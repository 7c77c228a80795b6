//! Prices the generators' hours beside the grid in the relaxation, where a yearly limit makes them scarce.
//!
//! Any prices give a bound. Those at which the relaxation just keeps to the limits give the tightest, and a size and
//! caps that do not count on hours which are not there.

use super::basis::Basis;
use super::bisection::{Bisection, Surcharges};
use super::formulation::{Formulation, Linearisation, YearModel};
use super::limits::Limits;
use super::run::Run;
use super::settings::hour_limit::{MAX_SOLVES, PLENTY_SHARE, RAISE, RAISE_FROM_A_GUESS, RELAXED_PRECISION};
use super::settings::precision::RANKING_GAP;
use crate::base::error::Result;
use crate::model::fleet::{ByGroup, Fleet, Lineup};
use crate::model::site::Site;

/// A search for the price of each group's hours.
struct HourPrices {
    most_steps: ByGroup,
    bisections: Vec<Bisection>,
}

impl HourPrices {
    /// It tries the `guesses` first. `None` where no hours are limited.
    fn new(basis: &Basis, guesses: ByGroup) -> Option<Self> {
        let fleet = basis.site.fleet.as_ref().filter(|_| are_needed(basis.site))?;
        let bisection = |group: usize| {
            let (first, raise) = match guesses[group] > 0.0 {
                true => (guesses[group], RAISE_FROM_A_GUESS),
                false => (first_price(basis, fleet, group), RAISE),
            };
            Bisection::new(Surcharges { first, raise, most: f64::MAX, precision: RELAXED_PRECISION })
                .beginning_at(guesses[group])
        };
        let bisections = (0..fleet.groups.len()).map(bisection).collect();
        Some(Self { most_steps: fleet.most_steps_with_grid(), bisections })
    }

    /// Those to try next.
    fn next(&self) -> ByGroup {
        std::array::from_fn(|group| self.bisections.get(group).map_or(0.0, |search| search.next))
    }

    /// Takes in the steps that each group's units ran at the next prices, and returns whether the search goes on.
    fn record(&mut self, steps: ByGroup) -> bool {
        let mut goes_on = false;
        for (group, search) in self.bisections.iter_mut().enumerate() {
            goes_on |= search.record(steps[group] > self.most_steps[group]);
            if search.over == 0.0 && steps[group] < PLENTY_SHARE * self.most_steps[group] {
                search.next *= PLENTY_SHARE;
            }
        }
        goes_on
    }
}

/// Whether a yearly limit may bear on any generator.
pub fn are_needed(site: &Site) -> bool {
    let is_limited = |fleet: &Fleet| fleet.most_steps_with_grid().iter().any(|steps| steps.is_finite());
    site.fleet.as_ref().is_some_and(is_limited) && site.may_generate_with_grid()
}

/// What an hour at full load costs a unit, or would cost from the grid if that is more.
fn first_price(basis: &Basis, fleet: &Fleet, group: usize) -> f64 {
    let rated_kw = fleet.groups[group].rated_kw;
    let own = fleet.offer(basis.pricing(), Lineup::NONE.with(group, 1)).cost_per_hour(rated_kw);
    let hours = basis.site.calendar.steps() as f64 * basis.site.calendar.step_hours();
    own.max(basis.scale_money / (hours * basis.scale_kw) * rated_kw)
}

/// `year`, at those of the prices tried that give the tightest bound. Its own are tried first.
pub fn priced(run: &mut Run, mut year: YearModel, limits: &Limits) -> Result<YearModel> {
    let basis = run.basis;
    let Some(mut search) = HourPrices::new(basis, year.tariff.hour_prices) else {
        return Ok(year);
    };
    let (mut best, mut least_npv) = (year.clone(), f64::INFINITY);
    for _ in 0..MAX_SOLVES {
        let relaxation = Formulation::new(basis, &year, limits, None);
        // With hours too cheap, or without its floor, a bill may fall without end.
        let Ok(optimum) = run.solve(&relaxation, RANKING_GAP) else { break };
        let npv = relaxation.npv_bound(basis, &optimum.point, optimum.cost);
        if npv < least_npv {
            (best, least_npv) = (year.clone(), npv);
        }
        let goes_on = search.record(steps_with_grid(run, &relaxation, &optimum.point));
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
