//! Describes one month of a site as a subproblem: each step's load, renewables and offer.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::chord::{Chord, StepPrices};
use super::linearisation::{GridReach, Linearisation};
use super::step_rules::StepRules;
use crate::model::balance::{GridOffer, Offer, Rebates};
use crate::model::fleet::{ByGroup, GeneratorOffer, Lineup};
use crate::model::shedding::Shedding;
use crate::model::storage::Storage;
use crate::optimise::basis::Basis;
use crate::optimise::commitment::Choices;
use crate::optimise::settings::linearisation::{HELD_BACK_SHARE, SURCHARGES_PER_DOUBLING};
use crate::optimise::subproblem::{Month, Step, Tier};

/// The export price of a step that may not export. Any price below zero would do, as nobody pays to export.
const NO_EXPORTS: f64 = -1.0;

pub struct MonthBuilder<'a> {
    basis: &'a Basis<'a>,
    tariff: &'a Linearisation,
    rules: &'a StepRules<'a>,
    storage: Storage,
    /// One for each of the tariff's demand charges.
    penalties_per_kw: &'a [f64],
    /// What the cheapest kWh from a generator beside the grid costs. Infinite where none may run there.
    least_generated_per_kwh: f64,
    /// Whether every price so far is the tariff's own.
    pub is_exact: bool,
    /// What the chords' prices leave out of the latest month's cost.
    pub chord_cost: f64,
}

impl<'a> MonthBuilder<'a> {
    pub fn new(
        basis: &'a Basis,
        tariff: &'a Linearisation,
        rules: &'a StepRules<'a>,
        penalties_per_kw: &'a [f64],
    ) -> Self {
        let beside_grid = basis.site.fleet.as_ref().map_or(Lineup::NONE, |fleet| fleet.most_with_grid());
        let generators = generator_offer(basis, (Lineup::NONE, beside_grid), tariff.hour_prices, 0.0);
        Self {
            basis,
            tariff,
            rules,
            storage: basis.site.storage(),
            penalties_per_kw,
            least_generated_per_kwh: generators
                .pieces
                .first()
                .map_or(f64::INFINITY, |piece| piece.price_per_kwh),
            chord_cost: 0.0,
            is_exact: tariff.has_exact_tiers && tariff.allowances_kw.is_empty(),
        }
    }

    /// The month with a cap for each of `charges`, and the lineups in `choices` if the site has generators. The
    /// tank, and the price of energy from nowhere, are left to be set.
    pub fn build(&mut self, month: usize, charges: &[usize], choices: &Choices) -> Month {
        let (site, weight) = (self.basis.site, self.basis.weights.electricity);
        let (mut offers, tier_weight) = (Offers::default(), weight * self.tariff.import_weight);
        let prices = &self.tariff.months[month];
        self.chord_cost = 0.0;
        let steps = site.calendar.month_steps(month).enumerate().map(|(step_of_month, step)| {
            let load_kw = site.load_kw.values[step];
            let (grid, beyond_load_kw) = if site.islanded[step] {
                (None, 0.0)
            } else {
                self.grid_offer(month, step, self.caps(charges, step_of_month))
            };
            let lineups = choices.get(step_of_month).map(|choice| (choice.fewest, choice.most));
            Step {
                load_kw,
                output_per_kw: site.output_per_kw_in(step),
                max_discharge_kw: load_kw + beyond_load_kw,
                reserve_kwh: self.rules.reserve_kwh(step),
                can_charge: true,
                offer: offers.index_of(self, OfferKey { grid, lineups: lineups.unwrap_or_default() }),
            }
        });
        let weighted =
            |tier: &Tier| Tier { surcharge_per_kwh: tier.surcharge_per_kwh * tier_weight, ..*tier };
        let tier_cap =
            charges.iter().position(|&charge| Some(charge) == site.rates.months[month].tier_demand);
        Month {
            steps: steps.collect(),
            step_hours: site.calendar.step_hours(),
            storage: self.storage,
            offers: offers.list,
            tiers: prices.tiers.iter().map(weighted).collect(),
            tiers_follow: tier_cap.zip(Some(prices.edge_kwh_per_kw).filter(|&kwh| kwh > 0.0)),
            nets_exports: site.rates.nets_exports(),
            cap_penalties_per_kw: charges
                .iter()
                .map(|&charge| self.penalties_per_kw[charge] * weight)
                .collect(),
            penalty_per_kwh: 0.0,
            tank: None,
            hulls: None,
            starts: None,
        }
    }

    /// The offer, and what the battery may discharge beyond the load.
    fn grid_offer(&mut self, month: usize, step: usize, caps: u128) -> (Option<GridKey>, f64) {
        let (import_price, export_price, mut rebates) = self.prices_per_kwh(month, step);
        let mut beyond_load_kw = self.basis.site.rates.battery_export_limit_kw(export_price);
        if import_price < 0.0 {
            // Failing a chord, the relaxation may discharge to waste.
            (rebates, beyond_load_kw) =
                self.without_waste(step, import_price).unwrap_or((rebates, f64::INFINITY));
        }
        let (export_price, surcharge) = self.apart_from_generators(step, export_price);
        let unmet_kw = self.rules.over_limit_kw(step);
        let load_kw = if unmet_kw > 0.0 { self.basis.site.load_kw.values[step] } else { 0.0 };
        let allowance_kw = self.tariff.allowances_kw.get(step).copied().filter(|_| caps != 0).unwrap_or(0.0);
        let bits = [import_price, export_price, allowance_kw, unmet_kw, load_kw].map(f64::to_bits);
        let rebates = [rebates.charge_per_kwh, rebates.discharge_per_kwh].map(f64::to_bits);
        (Some(GridKey { bits, rebates, caps, surcharge: surcharge.to_bits() }), beyond_load_kw)
    }

    /// For a bound at a negative price: the chord's rebates, and what the battery may discharge beyond the load. Waste
    /// keeps to the caps, and so is tighter unless the battery can draw far less than its power. A window of demand is
    /// levelled only if its steps are alike, so it gets no chord.
    fn without_waste(&mut self, step: usize, per_kwh: f64) -> Option<(Rebates, f64)> {
        let is_held_back = |reach: &&GridReach| {
            self.storage.renewables_only || reach.charge_kw < HELD_BACK_SHARE * reach.power_kw
        };
        let reach = *self
            .tariff
            .reach
            .get(step)
            .filter(is_held_back)
            .filter(|_| self.basis.site.rates.window_steps == 1)?;
        let rebates = self.take(Chord::without_waste(per_kwh, reach, self.storage_at_tariff_prices()));
        Some((rebates, (reach.discharge_kw - self.basis.site.load_kw.values[step]).max(0.0)))
    }

    /// Counts its lump, and returns its rebates.
    fn take(&mut self, chord: Chord) -> Rebates {
        self.chord_cost +=
            chord.lump_per_hour * self.basis.site.calendar.step_hours() * self.basis.weights.electricity;
        chord.rebates
    }

    fn storage_at_tariff_prices(&self) -> Storage {
        Storage { wear_per_kwh: self.storage.wear_per_kwh / self.basis.weights.electricity, ..self.storage }
    }

    fn generators(&self, key: OfferKey) -> GeneratorOffer {
        let (hour_prices, surcharge) = match key.grid {
            Some(grid) => (self.tariff.hour_prices, f64::from_bits(grid.surcharge)),
            None => Default::default(),
        };
        generator_offer(self.basis, key.lineups, hour_prices, surcharge)
    }

    /// Nothing is exported while a generator runs, though a fraction of one would gain by it. So each step keeps to
    /// `export / its reach + output / its reach <= 1`, and any price on that is a relaxation. This takes the price
    /// that leaves nothing to gain, and returns the export price and the surcharge on a generated kWh that follow.
    fn apart_from_generators(&mut self, step: usize, export_price: f64) -> (f64, f64) {
        let (site, weight) = (self.basis.site, self.basis.weights.electricity);
        let gain_per_kwh = export_price * weight - self.least_generated_per_kwh;
        if gain_per_kwh <= 0.0 {
            return (export_price, 0.0);
        }
        let Some(&GridReach { export_kw, generator_kw, .. }) = self.tariff.reach.get(step) else {
            let is_dark = site.output_per_kw_in(step).iter().all(|&output| output == 0.0);
            let has_none = is_dark && site.rates.battery_export_limit_kw(export_price) == 0.0;
            return (if has_none { NO_EXPORTS } else { export_price }, 0.0);
        };
        if export_kw == 0.0 {
            return (NO_EXPORTS, 0.0);
        }
        // It is rounded up, so that steps share their generators' offers.
        let exact = gain_per_kwh * export_kw / (export_kw + generator_kw);
        let surcharge =
            libm::exp2((libm::log2(exact) * SURCHARGES_PER_DOUBLING).ceil() / SURCHARGES_PER_DOUBLING);
        let per_hour = surcharge * generator_kw;
        self.chord_cost -= per_hour * site.calendar.step_hours();
        ((export_price - per_hour / export_kw / weight).max(0.0), surcharge)
    }

    /// A bit for each of `charges` that applies.
    fn caps(&self, charges: &[usize], step_of_month: usize) -> u128 {
        let applies =
            |&(_, &charge): &(usize, &usize)| self.basis.site.rates.demand[charge].applies[step_of_month];
        charges.iter().enumerate().filter(applies).fold(0, |caps, (cap, _)| caps | 1 << cap)
    }

    /// The import price, and an export price that is no higher, so that the step's cost is convex.
    fn prices_per_kwh(&mut self, month: usize, step: usize) -> (f64, f64, Rebates) {
        let rates = &self.basis.site.rates;
        let own_price = rates.import_price_per_kwh(step, |period| self.tariff.months[month].per_kwh[period]);
        let rebate = self.tariff.raised.get(month).map_or(0.0, |raised| raised.rebate_per_kwh(step));
        let import_price = self.tariff.import_weight * (own_price - rebate);
        if rebate > 0.0 {
            return (import_price, NO_EXPORTS, Rebates::default());
        }
        let rise = self.tariff.export_rises_per_kwh[month].get(usize::from(rates.energy_period[step]));
        let export_price = rates.export_price_beside(step, || import_price) + rise.unwrap_or(&0.0);
        if rates.export_limit_kw(export_price) == 0.0 || self.rules.would_shed_to_export(step) {
            return (import_price, NO_EXPORTS, Rebates::default());
        }
        if export_price <= import_price {
            return (import_price, export_price, Rebates::default());
        }
        self.is_exact = false;
        if let Some(&reach) = self.tariff.reach.get(step) {
            return self.chord(import_price, export_price, reach);
        }
        let price = if self.tariff.exporting[step] { export_price } else { import_price };
        (price, price, Rebates::default())
    }

    fn chord(&mut self, import_per_kwh: f64, export_per_kwh: f64, reach: GridReach) -> (f64, f64, Rebates) {
        if reach.export_kw == 0.0 {
            return (import_per_kwh, NO_EXPORTS, Rebates::default());
        }
        let generated_per_kwh = self.least_generated_per_kwh / self.basis.weights.electricity;
        let prices = StepPrices { import_per_kwh, export_per_kwh, generated_per_kwh };
        let chord = Chord::new(prices, reach, self.storage_at_tariff_prices());
        (chord.per_kwh, chord.per_kwh, self.take(chord))
    }
}

/// What the `lineups` from the fewest to the most offer, with the price of their hours and a `surcharge` on each kWh.
fn generator_offer(
    basis: &Basis,
    lineups: (Lineup, Lineup),
    hour_prices: ByGroup,
    surcharge: f64,
) -> GeneratorOffer {
    let mut groups = basis.site.fleet.as_ref().map(|fleet| fleet.groups.clone()).unwrap_or_default();
    for (group, price) in groups.iter_mut().zip(hour_prices) {
        group.om_per_run_hour += price;
        group.om_per_kwh += surcharge;
    }
    GeneratorOffer::new(&groups, basis.pricing(), lineups.0, lineups.1)
}

/// What tells one offer from another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct OfferKey {
    grid: Option<GridKey>,
    /// The fewest and the most.
    lineups: (Lineup, Lineup),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GridKey {
    /// The import price, the export price, the allowance, the load over the limit and, if there is any, the whole load.
    /// They are held as their bits, which can be ordered.
    bits: [u64; 5],
    /// On charge and on discharge, likewise.
    rebates: [u64; 2],
    caps: u128,
    /// On each generated kWh, as its bits too.
    surcharge: u64,
}

impl OfferKey {
    fn offer(self, basis: &Basis, generators: Rc<GeneratorOffer>) -> Offer {
        let (site, weight) = (basis.site, basis.weights.electricity);
        let weighted = |shedding: Shedding| shedding.weighted(basis.weights.lost_load);
        let Some(GridKey { bits, rebates, caps, .. }) = self.grid else {
            return Offer { grid: None, generators, shedding: weighted(Shedding::islanded(&site.scenario)) };
        };
        let [import_price, export_price, allowance_kw, unmet_kw, load_kw] = bits.map(f64::from_bits);
        let [charge_per_kwh, discharge_per_kwh] = rebates.map(|bits| f64::from_bits(bits) * weight);
        let grid = GridOffer {
            price_per_kwh: import_price * weight,
            import_limit_kw: site.import_limit_kw(),
            export_per_kwh: export_price.max(0.0) * weight,
            export_limit_kw: site.rates.export_limit_kw(export_price),
            caps,
            allowance_kw,
            rebates: Rebates { charge_per_kwh, discharge_per_kwh },
        };
        Offer {
            grid: Some(grid),
            generators,
            shedding: weighted(Shedding::on_grid(&site.scenario, load_kw, unmet_kw)),
        }
    }
}

/// The lineups and, beside the grid, the surcharge.
type GeneratorKey = ((Lineup, Lineup), Option<u64>);

/// A month's offers, each listed once.
#[derive(Default)]
struct Offers {
    list: Vec<Offer>,
    indices: BTreeMap<OfferKey, u32>,
    generators: BTreeMap<GeneratorKey, Rc<GeneratorOffer>>,
    /// Most steps have the offer of the step before.
    latest: Option<(OfferKey, u32)>,
}

impl Offers {
    #[inline]
    fn index_of(&mut self, builder: &MonthBuilder, key: OfferKey) -> u32 {
        if let Some((latest, index)) = self.latest
            && latest == key
        {
            return index;
        }
        let index = *self.indices.entry(key).or_insert_with(|| {
            let generators = self.generators.entry((key.lineups, key.grid.map(|grid| grid.surcharge)));
            let generators = generators.or_insert_with(|| builder.generators(key).into());
            self.list.push(key.offer(builder.basis, generators.clone()));
            self.list.len() as u32 - 1
        });
        self.latest = Some((key, index));
        index
    }
}
