//! The best purchase over all of the project's studied years.
//!
//! Their relaxations are solved as one problem, which gives a size and the bound. That is the answer where every year
//! is convex. Otherwise other sizes are tried too, and each is judged by the exact NPV of all the years.

use super::basis::Basis;
use super::candidate::{Bounded, Candidate, Lifetime, Priced};
use super::formulation::Formulation;
use super::limits::Limits;
use super::run::Run;
use super::settings::accuracy::TIE_SHARE;
use super::settings::effort::{FIRST_ANSWER, WITH_BATTERY};
use super::settings::precision::{FINAL_GAP, RANKING_GAP};
use super::{local_search, purchase};
use crate::base::error::Result;
use crate::model::size::Size;

/// The studied years, and the run that passes among them.
struct Years<'a, 'run> {
    run: &'a mut Run<'run>,
    bases: &'run [Basis<'run>],
}

/// The best of a battery, no battery, and nothing at all, as far as `limits` allow each. `bases` has one for each
/// studied year.
pub fn best_purchase<'run>(
    run: &mut Run<'run>,
    bases: &'run [Basis<'run>],
    limits: &Limits,
) -> Result<Lifetime> {
    let mut years = Years { run, bases };
    let mut best = years.with_or_without_battery(limits)?;
    local_search::finish(run, bases, &mut best);
    if limits.least == Size::default() && (best.size() == Size::default() || best.npv(bases) <= 0.0) {
        best.years.iter_mut().zip(bases).for_each(|(year, basis)| year.priced = Priced::baseline(basis));
    }
    Ok(best)
}

impl<'run> Years<'_, 'run> {
    /// A fixed installation cost makes "no battery" a separate case, which wins ties.
    fn with_or_without_battery(&mut self, limits: &Limits) -> Result<Lifetime> {
        if !limits.allow_a_battery(self.bases[0].site) {
            return self.best_within(&limits.without_battery());
        }
        let (bases, others) = (self.bases, limits.without_battery());
        let share = if others.is_fixed() { 1.0 } else { WITH_BATTERY };
        let with = bases[0].effort.within_share(share, || self.best_within(limits))?;
        let (tolerance, buys_nothing) = (with.npv_tolerance(bases), others.most == Size::default());
        // An empty battery pays no installation, though the bound counts one.
        let is_only_rival = (buys_nothing && with.size().has_battery()) || limits.installation_cost == 0.0;
        if limits.least.has_battery() || (is_only_rival && with.npv(bases) > tolerance) {
            return Ok(with);
        }
        let without = self.best_within(&others)?;
        let other_bound = if buys_nothing { Some(0.0) } else { without.npv_bound };
        let npv_bound = with.npv_bound.zip(other_bound).map(|(with, without)| with.max(without));
        let best = if with.npv(bases) - without.npv(bases) > TIE_SHARE * tolerance { with } else { without };
        Ok(Lifetime { npv_bound, ..best })
    }

    fn best_within(&mut self, limits: &Limits) -> Result<Lifetime> {
        // With no size to choose, the years do not bear on each other.
        if limits.is_fixed() || self.bases.len() == 1 {
            let own = self.each(|run| purchase::best_within(run, limits))?;
            let npv_bound = self.bound_of(&own);
            return Ok(Lifetime { years: own.into_iter().map(|year| year.candidate).collect(), npv_bound });
        }
        let relaxations = self.each(|run| {
            let year = purchase::first_model(run, limits)?;
            Ok(Formulation::new(run.basis, &year, limits, None))
        })?;
        let is_exact = relaxations.iter().all(|relaxation| relaxation.year.is_exact);
        let first = self.solve_joined(relaxations, FINAL_GAP).and_then(|(size, bound)| {
            let npv_bound = Some(bound).filter(|bound| is_exact && bound.is_finite());
            let years = self.bases[0].effort.within_share(FIRST_ANSWER, || self.at_size(limits, size))?;
            // Where its own size passes this bound, each year's own search must give another.
            let first = Lifetime { years, npv_bound };
            Ok(Lifetime { npv_bound: first.sound_bound(self.bases), ..first })
        });
        match first {
            Ok(first) if first.is_optimal(self.bases) || !self.bases[0].effort.is_left() => Ok(first),
            // Without its floor, a bill may fall without end, so each year's own search can mend a failure.
            first => self.search(limits, first.ok()),
        }
    }

    /// Tries the best size of each year alone, and then the best for the choices that the winner has made.
    fn search(&mut self, limits: &Limits, first: Option<Lifetime>) -> Result<Lifetime> {
        let effort = self.bases[0].effort;
        let own =
            match effort.within_share(FIRST_ANSWER, || self.each(|run| purchase::best_within(run, limits))) {
                Ok(own) => own,
                Err(error) => return first.ok_or(error),
            };
        let bounds = [self.bound_of(&own), first.as_ref().and_then(|first| first.npv_bound)];
        let npv_bound = bounds.into_iter().flatten().reduce(f64::min);

        let years = match first {
            Some(first) => first.years,
            None => self.at_size(limits, own[0].priced().size)?,
        };
        let mut best = Lifetime { years, npv_bound };
        let mut tried = vec![best.size()];
        for year in &own {
            self.try_size(limits, year.priced().size, &mut best, &mut tried);
        }
        if effort.is_left() {
            let reopened = best.years.iter().zip(self.bases).map(|(Candidate { formulation, .. }, basis)| {
                Formulation::new(basis, &formulation.year, limits, formulation.floors)
            });
            if let Ok((size, _)) = self.solve_joined(reopened.collect(), RANKING_GAP) {
                self.try_size(limits, size, &mut best, &mut tried);
            }
        }
        Ok(best)
    }

    /// No one size does better than each year would with a size of its `own`.
    fn bound_of(&self, own: &[Bounded]) -> Option<f64> {
        own.iter().zip(self.bases).map(|(year, basis)| Some(basis.share * year.npv_bound?)).sum()
    }

    /// A failure here loses only a chance to do better than `best`.
    fn try_size(&mut self, limits: &Limits, size: Size, best: &mut Lifetime, tried: &mut Vec<Size>) {
        if tried.contains(&size) || !self.bases[0].effort.is_left() {
            return;
        }
        tried.push(size);
        let rival = self.at_size(limits, size).map(|years| Lifetime { years, npv_bound: best.npv_bound });
        if let Some(rival) = rival.ok().filter(|rival| rival.npv(self.bases) > best.npv(self.bases)) {
            *best = rival;
        }
    }

    /// The best size for all of `formulations` together, and the NPV that they cannot exceed.
    fn solve_joined(&mut self, formulations: Vec<Formulation>, gap: f64) -> Result<(Size, f64)> {
        let shares = self.bases.iter().map(|basis| basis.share);
        let joined = Formulation::joined(&shares.zip(formulations).collect::<Vec<_>>());
        let optimum = self.run.solve(&joined, gap)?;
        let bound = |basis: &Basis| basis.share * joined.npv_bound(basis, &optimum.point, optimum.bound);
        Ok((joined.size_at(&optimum.point), self.bases.iter().map(bound).sum()))
    }

    fn at_size(&mut self, limits: &Limits, size: Size) -> Result<Vec<Candidate>> {
        self.each(|run| Ok(purchase::best_within(run, &limits.fixed_at(size))?.candidate))
    }

    fn each<T>(&mut self, mut work: impl FnMut(&mut Run) -> Result<T>) -> Result<Vec<T>> {
        self.run.in_each_year(self.bases, |run, _| work(run)).collect()
    }
}
