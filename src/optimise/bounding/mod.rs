//! Bounds an answer that is not yet proven, by branch and bound.
//!
//! Whatever is not convex gets a relaxation that is the tighter, the less the battery and the renewables can move
//! the meter. So the range of sizes is split, and then the sides of any tier's edge that is still within reach. The
//! region with the highest bound is always split next, and that bound is the answer's. Where many months' tiers share a
//! gap, each month is searched on its own. The regions' solutions are also followed as *leads* to a better answer.

mod area;
mod battery;
mod best;
mod by_months;
mod ceiling;
mod closing;
mod edges;
mod envelope;
mod estimate;
mod following;
mod growing;
mod leads;
mod lineups;
mod marginal;
mod metered;
mod mixes;
mod node;
mod peaks;
mod raised_peaks;
mod reach;
mod refinement;
mod region;
mod relaxed;
mod slope;
mod span;
mod splitting;
mod starts;
mod tank_prices;
mod tiered_meter;
mod tiers;
mod uncapped;
mod usage;
mod windows;
mod written;

use std::rc::Rc;

use super::basis::Basis;
use super::benders::Memory;
use super::candidate::Lifetime;
use super::formulation::{ChargesRange, YearModel, has_convex_tiers};
use super::found::Found;
use super::hour_prices;
use super::limits::Limits;
use super::local_search;
use super::run::Run;
use super::settings::bounding::{
    LEADS_WITHIN, MANY_STALLS, MAX_NODES, MAX_STALLS, ONE_SIZE_SHARE, TIMES_GAP_AT_ONE_SIZE,
};
use super::settings::effort::{A_LEAD, FOR_A_NEAR_BOUND, LEAST_FOR_BOUND, LEAST_TO_RECOMMIT};
use crate::model::size::Size;
use best::Best;
use node::Node;
use region::Region;
use relaxed::Aim;
use splitting::Manner;

/// The regions that together hold every purchase.
pub struct Tree<'a> {
    bases: &'a [Basis<'a>],
    limits: Limits,
    best: Best,
    /// Whether that is better than the answer that the search was given.
    has_improved: bool,
    /// The bound on what no region holds: buying nothing, if that is allowed, and the sizes that were trimmed off.
    outside_npv: f64,
    /// No NPV is higher, whatever the relaxations say.
    most_saved: f64,
    /// Whether the tariff has tiers, or top-ups under net metering, that are not convex.
    has_edges: bool,
    splitting: Manner,
    /// The ranges that it began with, and whether it has begun again with lifts.
    roots: Vec<Limits>,
    is_lifted: bool,
    nodes: Vec<Node>,
    nodes_solved: usize,
    /// The splits in a row that may do little for a region's bound.
    most_stalls: usize,
    /// Whether a bound that stays high may point to a better answer.
    seeks_leads: bool,
    /// The sizes that were followed, and the effort of those that gained nothing.
    followed: Vec<Size>,
    leads_in_vain: f64,
    /// The effort that was spent before the bound, and the most that it may take.
    began: f64,
    most_effort: f64,
}

impl<'a> Tree<'a> {
    pub fn new(bases: &'a [Basis<'a>], limits: &Limits, found: &Lifetime) -> Self {
        let hour_prices = found.years.iter().map(|year| year.formulation.year.tariff.hour_prices).collect();
        let (basis, best) =
            (&bases[0], Best::new(bases, found.clone(), &Region { hour_prices, ..Region::default() }));
        let ranges =
            limits.separate_cases(basis.site).into_iter().map(|range| splitting::finite(basis, &range));
        // Buying nothing is worth nothing, whatever a relaxation of it says.
        let ranges: Vec<Limits> =
            ranges.filter_map(|range| splitting::narrowed(basis.site, &range)).collect();
        let most_saved =
            ranges.iter().map(|range| ceiling::most_saved(bases, range)).fold(f64::NEG_INFINITY, f64::max);
        let spare = most_saved - best.npv + best.close;
        let worthwhile =
            |range| splitting::narrowed(basis.site, &ceiling::costing_at_most(basis, range, spare));
        let roots: Vec<Limits> = ranges.iter().filter_map(worthwhile).collect();
        let has_edges = !has_convex_tiers(&basis.site.rates)
            || (best.node.relaxed.meets_floor && ChargesRange::matters(&basis.site.rates));
        Self {
            bases,
            limits: *limits,
            outside_npv: if limits.least == Size::default() { 0.0 } else { f64::NEG_INFINITY },
            most_saved,
            has_edges,
            splitting: Manner { capacity_matters: has_edges, insists: false },
            nodes: roots
                .iter()
                .map(|&limits| best.root(limits, found.npv_bound.unwrap_or(f64::INFINITY)))
                .collect(),
            roots,
            is_lifted: false,
            nodes_solved: 0,
            most_stalls: MAX_STALLS,
            seeks_leads: false,
            followed: Vec::new(),
            leads_in_vain: 0.0,
            began: basis.effort.spent(),
            most_effort: 0.0,
            has_improved: false,
            best,
        }
    }

    /// Whether there is any region to solve.
    pub fn would_grow(&self) -> bool {
        self.nodes.iter().any(|node| self.is_loose(node))
    }

    /// Tightens the bound, and returns any purchase that turns up which is better than that `found`. The effort then
    /// remembers whether that purchase's own solve was cut short. Unless `is_for_reader`, it goes no further than might
    /// change the answer.
    pub fn search(&mut self, run: &mut Run<'a>, found: &Found, is_for_reader: bool) -> Option<Lifetime> {
        // Beside the grid, even one region is slow, and tells little once all the effort is spent.
        let is_spent =
            self.bases[0].site.may_generate_with_grid() && found.effort_left + FOR_A_NEAR_BOUND <= 0.0;
        if !self.would_grow() || is_spent {
            return None;
        }
        // The answer must not depend on what was solved before.
        *run.memory = Memory::default();
        (self.began, self.most_effort) =
            (self.bases[0].effort.spent(), (found.effort_left + FOR_A_NEAR_BOUND).max(LEAST_FOR_BOUND));
        self.bases[0].effort.with_another(found.effort_left.max(LEAST_FOR_BOUND), || {
            self.price_hours(run);
            self.price_fuel();
            if found.best.npv_bound.is_none() || self.has_edges {
                self.seeks_leads = true;
                self.grow(run, self.nodes.len());
            }
            self.measure_best_size(run);
            // At the answer's own size, each month may do better in another tier.
            if self.seeks_leads && self.has_edges {
                let lead = self.follow(run, &self.best.node);
                self.adopt_if_better(run, lead);
            }
            if found.is_cut_short {
                self.recommit(run);
            }
            match self.seeks_leads {
                true => self.grow_with_leads(run),
                false if is_for_reader => {
                    if !self.search_with_lifts(run) {
                        self.grow(run, MAX_NODES);
                    }
                }
                false => {}
            }
        });
        if is_for_reader {
            self.bases[0].effort.with_another(self.effort_left(), || self.come_close(run));
        }
        let mut winner = self.has_improved.then(|| self.best.found.clone())?;
        self.bases[0].effort.take_has_run_out();
        local_search::finish(run, self.bases, &mut winner);
        Some(winner)
    }

    /// The search for the answer may have had too little effort to find the prices that give the tightest bound.
    fn price_hours(&mut self, run: &mut Run<'a>) {
        let (bases, fixed) = (self.bases, self.best.node.region.limits);
        if !hour_prices::are_needed(bases[0].site) || bases[0].effort.left() < LEAST_TO_RECOMMIT {
            return;
        }
        let price = |run: &mut Run, year: usize| {
            let tariff = &self.best.found.years[year].formulation.year.tariff;
            let priced = YearModel::new(run.basis, tariff.clone(), &fixed)
                .and_then(|year| hour_prices::priced(run, year, &fixed));
            priced.map_or(tariff.hour_prices, |year| year.tariff.hour_prices)
        };
        let prices: Vec<_> =
            bases[0].effort.within_share(A_LEAD, || run.in_each_year(bases, price).collect());
        for node in self.nodes.iter_mut().chain([&mut self.best.node]) {
            node.region.hour_prices.clone_from(&prices);
        }
    }

    /// Hulls cannot search for the tank's surcharges, so they take those that suit the answer.
    fn price_fuel(&mut self) {
        let of_year = |(basis, year)| tank_prices::of_year(basis, year).unwrap_or_default();
        let prices: Rc<[_]> = self.bases.iter().zip(&self.best.found.years).map(of_year).collect();
        for node in self.nodes.iter_mut().chain([&mut self.best.node]) {
            node.region.tank_prices = prices.clone();
        }
    }

    fn effort_spent(&self) -> f64 {
        self.bases[0].effort.spent() - self.began
    }

    /// Of all that the bound may take.
    fn effort_left(&self) -> f64 {
        self.most_effort - self.effort_spent()
    }

    /// The NPV that no purchase can exceed.
    pub fn npv_bound(&self) -> Option<f64> {
        // The best NPV is no floor under this, so that a false bound shows itself by falling below it.
        let bounds = self.nodes.iter().map(|node| node.npv_bound.min(self.most_saved));
        Some(bounds.fold(self.outside_npv, f64::max)).filter(|bound| bound.is_finite())
    }

    /// Where generators are chosen, even the relaxation of one size leaves a gap, which no split can close. Where
    /// it leaves none, splits will either close the rest or lead to a better size.
    fn measure_best_size(&mut self, run: &mut Run<'a>) {
        let (effort, aim) = (
            self.bases[0].effort,
            Aim { proof_ends: f64::INFINITY, ..self.aim(ONE_SIZE_SHARE * self.best.close) },
        );
        let is_open = |node: &Node| !node.region.limits.is_fixed() && self.is_far(node);
        let has_battery = self.best.size().has_battery();
        if !((has_battery || self.seeks_leads) && self.nodes.iter().any(is_open) && effort.is_left()) {
            // With no battery, a bound that stays high may point to one.
            self.seeks_leads |= !has_battery;
            return;
        }
        let Best { npv, node, close, settled_gap, .. } = &mut self.best;
        if effort.within_share(A_LEAD, || node.solve(run, self.bases, aim)).is_err() {
            return;
        }
        let (gap, has_fleet) = (node.npv_bound - *npv, self.bases[0].site.fleet.is_some());
        if gap <= *close {
            (self.most_stalls, self.seeks_leads) = (MANY_STALLS, true);
        } else if gap <= LEADS_WITHIN * *close {
            self.seeks_leads = true;
        } else if has_battery && has_fleet && !node.relaxed.meets_floor && !self.has_edges {
            *settled_gap = TIMES_GAP_AT_ONE_SIZE * gap;
        }
    }
}
