//! One region of the search, solved.

use std::rc::Rc;

use super::envelope::{Edge, Metered};
use super::region::Region;
use crate::base::error::Result;
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::candidate::Priced;
use crate::optimise::formulation::{BillFloors, Formulation, Linearisation, has_convex_tiers};
use crate::optimise::problem::Problem;
use crate::optimise::run::Run;
use crate::optimise::settings::bounding::GAP;
use crate::optimise::settings::effort::PER_MODELLED_STEP;

pub struct Node {
    pub region: Region,
    /// Nothing in the region has a higher NPV.
    pub npv_bound: f64,
    /// Its own relaxation's bound, which may be looser than one that was handed down.
    pub relaxed_npv: f64,
    /// The splits in a row that did little for the bound.
    pub stalls: usize,
    pub relaxed: Relaxed,
}

/// What the relaxation chose.
#[derive(Clone)]
pub struct Relaxed {
    pub size: Size,
    /// One for each studied year.
    pub metered: Rc<[Metered]>,
    /// The tariff around each of those years' schedules, if leads were sought.
    pub tariffs: Rc<[Linearisation]>,
    /// The edge, and its studied year, beside which the estimate flatters that choice most.
    pub worst_edge: Option<(usize, Edge)>,
    /// What that edge adds to its NPV, and what all such edges do.
    pub at_worst_edge: f64,
    pub at_edges: f64,
    /// Whether one of its bills rests on a floor.
    pub meets_floor: bool,
    /// Whether it is of this region, and not handed down.
    pub is_own: bool,
}

impl Node {
    /// Tightens the bound, though no further than to `best_npv`.
    pub fn solve<'a>(
        &mut self,
        run: &mut Run<'a>,
        bases: &'a [Basis<'a>],
        best_npv: f64,
        seeks_leads: bool,
    ) -> Result<()> {
        let (mut envelopes, mut years) = (Vec::new(), Vec::new());
        for (year, (basis, near)) in bases.iter().zip(self.relaxed.metered.iter()).enumerate() {
            let Some(envelope) = self.region.envelope(basis, year, near) else {
                self.npv_bound = f64::NEG_INFINITY;
                return Ok(());
            };
            years.push((basis.share, self.region.relaxation(basis, year, &envelope)?));
            basis.effort.spend(PER_MODELLED_STEP * basis.site.calendar.steps() as f64);
            envelopes.push(envelope);
        }
        let mut joined = Formulation::joined(&years);
        close_ranges(&mut joined.problem, bases, self.region.limits.most);
        let npv_at = |point: &[f64], cost: f64| -> f64 {
            bases.iter().map(|basis| basis.share * joined.npv_bound(basis, point, cost)).sum()
        };
        // The NPV falls in line with the cost.
        let nothing = vec![0.0; joined.problem.variables.len()];
        let enough_cost = (npv_at(&nothing, 0.0) - best_npv) / bases[0].values.upkeep;
        let optimum = run.solve_until(&joined, GAP, Some(enough_cost))?;
        self.relaxed_npv = npv_at(&optimum.point, optimum.bound);
        self.npv_bound = self.npv_bound.min(self.relaxed_npv);

        let size = joined.size_at(&optimum.point);
        let mut relaxed = Relaxed {
            size,
            tariffs: Rc::default(),
            worst_edge: None,
            at_worst_edge: 0.0,
            at_edges: 0.0,
            meets_floor: false,
            is_own: true,
            ..self.relaxed.clone()
        };
        let rates = &bases[0].site.rates;
        let needs_schedules = seeks_leads || !has_convex_tiers(rates) || BillFloors::exist(rates);
        if needs_schedules && self.npv_bound > best_npv {
            let (mut blocks, mut metered, mut tariffs) =
                (joined.problem.billed_blocks(), Vec::new(), Vec::new());
            for (year, (basis, envelope)) in bases.iter().zip(&envelopes).enumerate() {
                let months = blocks.by_ref().take(basis.site.rates.months.len());
                let plans = months.map(|block| run.plan(block, &optimum.point));
                let priced = Priced::new(basis, size, plans);
                relaxed.meets_floor |= priced.year.bill.meets_a_floor(&basis.site.rates);
                metered.push(Metered::of(&basis.site.rates, &priced.schedule));
                tariffs.extend(seeks_leads.then(|| Linearisation {
                    hour_prices: self.region.hour_prices[year],
                    ..Linearisation::near(basis.site, &priced.schedule)
                }));
                for (edge, left_off) in envelope.edges(&metered[year]) {
                    let npv = basis.share * basis.values.electricity * left_off.max(0.0);
                    relaxed.at_edges += npv;
                    if npv > relaxed.at_worst_edge || relaxed.worst_edge.is_none() {
                        (relaxed.at_worst_edge, relaxed.worst_edge) = (npv, Some((year, edge)));
                    }
                }
            }
            (relaxed.metered, relaxed.tariffs) = (metered.into(), tariffs.into());
        }
        self.relaxed = relaxed;
        Ok(())
    }
}

/// Gives each cap and level a top that no schedule can pass, so that the master has a bound from its first round.
fn close_ranges(problem: &mut Problem, bases: &[Basis], most: Size) {
    let Size { power_kw, energy_kwh, .. } = bases[0].site.installed(most);
    let top = bases.iter().map(|basis| basis.scale_kw + power_kw).fold(energy_kwh, f64::max);
    for input in problem.blocks.iter().flat_map(|block| block.inputs.iter()) {
        for &(index, _) in &input.terms {
            let variable = &mut problem.variables[index];
            variable.high = if variable.high.is_finite() { variable.high } else { top.max(variable.low) };
        }
    }
}
