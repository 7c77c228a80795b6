//! Describes one month of a site as a subproblem: each step's load, renewables and offer.

use std::collections::BTreeMap;

use super::linearisation::Linearisation;
use crate::model::balance::{GridOffer, IslandOffer, Offer};
use crate::model::size::Size;
use crate::optimise::basis::Basis;
use crate::optimise::subproblem::{Month, Step, Tier};

/// The export price of a step that may not export. Any price below zero would do, as nobody pays to export.
const NO_EXPORTS: f64 = -1.0;

pub struct MonthBuilder<'a> {
    basis: &'a Basis<'a>,
    tariff: &'a Linearisation,
    trip_cover_kw: Option<f64>,
    /// One for each of the tariff's demand charges.
    penalties_per_kw: &'a [f64],
    /// Whether every price so far is the tariff's own.
    pub is_exact: bool,
}

impl<'a> MonthBuilder<'a> {
    pub fn new(
        basis: &'a Basis,
        tariff: &'a Linearisation,
        trip_cover_kw: Option<f64>,
        penalties_per_kw: &'a [f64],
    ) -> Self {
        Self { basis, tariff, trip_cover_kw, penalties_per_kw, is_exact: tariff.has_exact_tiers }
    }

    /// The month with a cap for each of `charges`. The price of energy from nowhere is left to be set.
    pub fn build(&mut self, month: usize, charges: &[usize]) -> Month {
        let (site, weight) = (self.basis.site, self.basis.weights.electricity);
        let steps = site.calendar.month_steps(month);
        let mut offers = Offers::default();
        if site.islanded[steps.clone()].contains(&true) {
            for count in 0..=site.fleet.as_ref().map_or(0, |fleet| fleet.online.max as u8) {
                offers.index_of(self.basis, OfferKey::Island { fewest: count, most: count });
            }
        }
        let steps = steps.enumerate().map(|(step_of_month, step)| {
            let load_kw = site.load_kw.values[step];
            let (key, beyond_load_kw) = if site.islanded[step] {
                (self.island_offer(step), 0.0)
            } else {
                self.grid_offer(month, step, self.caps(charges, step_of_month))
            };
            Step {
                load_kw,
                output_per_kw: site.output_per_kw_in(step),
                max_discharge_kw: load_kw + beyond_load_kw,
                can_charge: true,
                offer: offers.index_of(self.basis, key),
            }
        });
        let weighted = |tier: &Tier| Tier { surcharge_per_kwh: tier.surcharge_per_kwh * weight, ..*tier };
        Month {
            steps: steps.collect(),
            step_hours: site.calendar.step_hours(),
            storage: site.storage(),
            offers: offers.list,
            tiers: self.tariff.months[month].tiers.iter().map(weighted).collect(),
            nets_exports: site.rates.nets_exports(),
            cap_penalties_per_kw: charges
                .iter()
                .map(|&charge| self.penalties_per_kw[charge] * weight)
                .collect(),
            penalty_per_kwh: 0.0,
        }
    }

    fn island_offer(&self, step: usize) -> OfferKey {
        let site = self.basis.site;
        let Some(fleet) = &site.fleet else { return OfferKey::Island { fewest: 0, most: 0 } };
        let online = fleet.online_range(self.trip_cover_kw, site.net_load_kw(step, Size::default()));
        OfferKey::Island { fewest: *online.start(), most: *online.end() }
    }

    /// The offer, and what the battery may discharge beyond the load.
    fn grid_offer(&mut self, month: usize, step: usize, caps: u128) -> (OfferKey, f64) {
        let (import_price, export_price) = self.prices_per_kwh(month, step);
        // At a negative price, the relaxation may discharge to waste.
        let beyond_load_kw = if import_price < 0.0 {
            f64::INFINITY
        } else {
            self.basis.site.rates.battery_export_limit_kw(export_price)
        };
        let key =
            OfferKey::Grid { import_bits: import_price.to_bits(), export_bits: export_price.to_bits(), caps };
        (key, beyond_load_kw)
    }

    /// A bit for each of `charges` that applies.
    fn caps(&self, charges: &[usize], step_of_month: usize) -> u128 {
        let applies =
            |&(_, &charge): &(usize, &usize)| self.basis.site.rates.demand[charge].applies[step_of_month];
        charges.iter().enumerate().filter(applies).fold(0, |caps, (cap, _)| caps | 1 << cap)
    }

    /// The import price, and an export price that is no higher, so that the step's cost is convex.
    fn prices_per_kwh(&mut self, month: usize, step: usize) -> (f64, f64) {
        let rates = &self.basis.site.rates;
        let import_price =
            rates.import_price_per_kwh(step, |period| self.tariff.months[month].per_kwh[period]);
        let export_price = rates.export_price_beside(step, || import_price);
        if rates.export_limit_kw(export_price) == 0.0 {
            return (import_price, NO_EXPORTS);
        }
        if export_price <= import_price {
            return (import_price, export_price);
        }
        self.is_exact = false;
        let price = if self.tariff.exporting[step] { export_price } else { import_price };
        (price, price)
    }
}

/// What tells one offer from another. Prices are held as their bits, which can be ordered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum OfferKey {
    Grid { import_bits: u64, export_bits: u64, caps: u128 },
    Island { fewest: u8, most: u8 },
}

impl OfferKey {
    fn offer(self, basis: &Basis) -> Offer {
        let (site, weights) = (basis.site, basis.weights);
        match self {
            Self::Island { fewest, most } => Offer::Island(IslandOffer::new(site, weights, fewest, most)),
            Self::Grid { import_bits, export_bits, caps } => Offer::Grid(GridOffer {
                price_per_kwh: f64::from_bits(import_bits) * weights.electricity,
                import_limit_kw: site.import_limit_kw(),
                export_per_kwh: f64::from_bits(export_bits).max(0.0) * weights.electricity,
                export_limit_kw: site.rates.export_limit_kw(f64::from_bits(export_bits)),
                caps,
            }),
        }
    }
}

/// A month's offers, each listed once.
#[derive(Default)]
struct Offers {
    list: Vec<Offer>,
    indices: BTreeMap<OfferKey, u32>,
    /// Most steps have the offer of the step before.
    latest: Option<(OfferKey, u32)>,
}

impl Offers {
    #[inline]
    fn index_of(&mut self, basis: &Basis, key: OfferKey) -> u32 {
        if let Some((latest, index)) = self.latest
            && latest == key
        {
            return index;
        }
        let index = *self.indices.entry(key).or_insert_with(|| {
            self.list.push(key.offer(basis));
            self.list.len() as u32 - 1
        });
        self.latest = Some((key, index));
        index
    }
}
