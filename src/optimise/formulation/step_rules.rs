//! What each step allows and requires, for a range of sizes.
//!
//! Two rules are not convex in the size: what may be shed over the import limit, and the spinning reserve. For one
//! size they are exact. For a range, each is as loose as any size in it could make it, so that the bound holds.

use std::rc::Rc;

use crate::model::fleet::{Choice, Fleet, Readiness};
use crate::model::renewables::Renewable;
use crate::model::shedding::Shedding;
use crate::model::size::Size;
use crate::model::spinning::Spinning;
use crate::optimise::basis::Basis;
use crate::optimise::commitment::Choices;
use crate::optimise::limits::Limits;

pub struct StepRules<'a> {
    basis: &'a Basis<'a>,
    limits: &'a Limits,
    /// At the largest size, and at the smallest.
    spinning: Option<Spinning<'a>>,
    least_spinning: Option<Spinning<'a>>,
    /// Whether the reserve is the requirement's for each step, rather than the limits' all year.
    reserve_varies: bool,
}

impl<'a> StepRules<'a> {
    pub fn new(basis: &'a Basis, limits: &'a Limits) -> Self {
        let has_top = limits.most.iter().all(|amount| amount.is_finite());
        Self {
            basis,
            limits,
            spinning: has_top.then(|| Spinning::new(basis.site, limits.most)).flatten(),
            least_spinning: Spinning::new(basis.site, limits.least),
            reserve_varies: limits.reserve_kwh > 0.0 && basis.requirement.reserve_by_step_kwh.is_some(),
        }
    }

    /// Whether the rules are loose for some size in the range.
    pub fn depend_on_size(&self) -> bool {
        let (site, Limits { least, most, .. }) = (self.basis.site, self.limits);
        (least != most && Spinning::new(site, *least).is_some())
            || (least.without_battery() != most.without_battery() && self.may_shed())
    }

    /// Whether they are exact for the one size in the limits, and may be wrong for another.
    pub fn are_for_one_size(&self) -> bool {
        let may_add =
            Renewable::ALL.into_iter().any(|source| source.expansion(&self.basis.site.scenario).is_some());
        self.limits.is_fixed() && (self.spinning.is_some() || (may_add && self.may_shed()))
    }

    fn may_shed(&self) -> bool {
        let site = self.basis.site;
        (0..site.calendar.steps()).any(|step| !site.islanded[step] && self.over_limit_kw(step) > 0.0)
    }

    /// The reserve that is part of the floor in every step.
    pub fn steady_reserve_kwh(&self) -> f64 {
        if self.reserve_varies { 0.0 } else { self.limits.reserve_kwh }
    }

    /// What must be held above that at the end of `step`. One reserve serves whichever need comes.
    pub fn reserve_kwh(&self, step: usize) -> f64 {
        let required_kwh =
            if self.reserve_varies { self.basis.requirement.reserve_at_kwh(step + 1) } else { 0.0 };
        let Some((least, most)) = self.least_spinning.as_ref().zip(self.spinning.as_ref()) else {
            return required_kwh;
        };
        let next = (step + 1) % self.basis.site.calendar.steps();
        let held_kwh = least.least_held_kwh(most, step).max(least.least_held_kwh(most, next));
        required_kwh.max(held_kwh - self.steady_reserve_kwh())
    }

    /// The load that may be shed in `step`, if the grid is up.
    pub fn over_limit_kw(&self, step: usize) -> f64 {
        let site = self.basis.site;
        if site.load_kw.values[step] <= site.import_limit_kw() {
            return 0.0;
        }
        site.over_limit_kw(step, site.renewable_kw(step, self.limits.least))
    }

    /// Whether `step` may not export, because the load that it may shed is worth less than exports earn. With a choice of
    /// solar or wind it may, since more of them would leave nothing to shed.
    pub fn would_shed_to_export(&self, step: usize) -> bool {
        let (Basis { site, weights, .. }, Limits { least, most, .. }) = (self.basis, self.limits);
        let unmet_kw = self.over_limit_kw(step);
        if unmet_kw <= 0.0 || least.without_battery() != most.without_battery() {
            return false;
        }
        let shedding = Shedding::on_grid(&site.scenario, site.load_kw.values[step], unmet_kw)
            .weighted(weights.lost_load);
        let export_per_kwh = site.rates.export_price_per_kwh(step) * weights.electricity;
        shedding.parts().any(|part| part.price_per_kwh < export_per_kwh)
    }

    /// For each month, the lineups of each step. They are empty where the site has no generators.
    pub fn choices(&self) -> Vec<Rc<Choices>> {
        let (site, months) = (self.basis.site, self.basis.site.rates.months.len());
        let Some(fleet) = &site.fleet else { return vec![Rc::default(); months] };
        let mut may_run_dry = vec![false; site.calendar.steps()];
        for outage in &self.basis.tank_outages {
            let fewest = outage.steps().map(|step| self.islanded_choice(fleet, step).fewest);
            let per_hour = fewest.map(|lineup| fleet.tank_fuel_per_hour(lineup, 0.0));
            let must_burn = per_hour.sum::<f64>() * site.calendar.step_hours();
            if outage.runs_dry || site.fuel_tank().is_some_and(|tank| must_burn > tank) {
                outage.steps().for_each(|step| may_run_dry[step] = true);
            }
        }
        let [on_grid, any] = [fleet.most_with_grid(), fleet.most_islanded()].map(Choice::up_to);
        let islanded = |step: usize| if may_run_dry[step] { any } else { self.islanded_choice(fleet, step) };
        let of_month = |month: usize| {
            let (steps, mut choices) = (site.calendar.month_steps(month), Choices::default());
            let mut first = steps.start;
            for stretch in site.islanded[steps].chunk_by(|a, b| a == b) {
                match stretch[0] {
                    true => (first..first + stretch.len()).for_each(|step| choices.push(islanded(step), 1)),
                    false => choices.push(on_grid, stretch.len()),
                }
                first += stretch.len();
            }
            Rc::new(choices)
        };
        (0..months).map(of_month).collect()
    }

    fn islanded_choice(&self, fleet: &Fleet, step: usize) -> Choice {
        let readiness = Readiness {
            net_kw: self.basis.site.net_load_kw(step, Size::default()),
            trip_cover_kw: self.limits.trip_cover_kw,
            least_capacity_kw: self.spinning.map_or(0.0, |spinning| spinning.least_capacity_kw(step)),
        };
        Choice::islanded(fleet, readiness)
    }
}
