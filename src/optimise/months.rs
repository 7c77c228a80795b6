//! Describes a site's months to the engines.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::stand_in::StandIn;
use crate::base::error::{Error, Result};
use crate::model::balance::{GridOffer, IslandOffer, Offer};
use crate::model::finance::Weights;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::optimise::subproblem::{Month, Step, Tier};

/// A site's year as the engines see it.
#[derive(Clone)]
pub struct Months {
    pub months: Vec<Rc<Month>>,
    pub stand_in: StandIn,
    /// For each month, the demand charge behind each of its caps.
    pub charges: Vec<Vec<usize>>,
    /// Whether the prices are the tariff's own, so that a bound on this year is a bound on the real one.
    pub is_exact: bool,
}

impl Months {
    pub fn new(site: &Site, stand_in: StandIn, weights: Weights, trip_cover_kw: Option<f64>) -> Result<Self> {
        // Raising a peak costs its own charge, and perhaps a share of every charge that ratchets on it.
        let mut penalties_per_kw: Vec<f64> =
            stand_in.demand.iter().map(|prices| prices.highest_per_kw()).collect();
        for (charge, prices) in site.rates.demand.iter().zip(&stand_in.demand) {
            for &source in &charge.ratchet_sources {
                penalties_per_kw[source] += charge.ratchet_share * prices.highest_per_kw();
            }
        }
        let mut charges = vec![Vec::new(); 12];
        for (index, charge) in
            site.rates.demand.iter().enumerate().filter(|&(index, _)| penalties_per_kw[index] > 0.0)
        {
            charges[charge.month].push(index);
        }
        if charges.iter().any(|charges| charges.len() > u128::BITS as usize) {
            return Err(Error::at(
                "tariff",
                format!("has more than {} demand charges in a month", u128::BITS),
            ));
        }

        let mut builder =
            Builder { site, stand_in: &stand_in, weights, trip_cover_kw, is_exact: stand_in.has_exact_tiers };
        let mut months: Vec<Month> =
            (0..12).map(|month| builder.month(month, &charges[month], &penalties_per_kw)).collect();
        let dearest_per_kwh = months.iter().map(dearest_per_kwh).fold(0.0, f64::max);
        let Size { power_kw: per_kw, energy_kwh: per_kwh, .. } = site.unit_prices();
        let penalty_per_kwh = 10.0 * dearest_per_kwh + 0.01 * (per_kw + per_kwh) + f64::MIN_POSITIVE.sqrt();
        months.iter_mut().for_each(|month| month.penalty_per_kwh = penalty_per_kwh);
        let is_exact = builder.is_exact;
        Ok(Self { months: months.into_iter().map(Rc::new).collect(), stand_in, charges, is_exact })
    }

    /// Whether any whole-number choice is left open.
    pub fn has_choices(&self) -> bool {
        self.relaxes_generators() || self.months.iter().any(|month| month.relaxes_directions())
    }

    pub fn relaxes_generators(&self) -> bool {
        self.months.iter().any(|month| month.relaxes_generators())
    }
}

/// The most that a stored kWh could cost or save at real prices.
fn dearest_per_kwh(month: &Month) -> f64 {
    let offered = month.offers.iter().map(|offer| match offer {
        Offer::Grid(grid) => grid.price_per_kwh.abs(),
        Offer::Island(island) => {
            island.pieces.last().map_or(0.0, |piece| piece.0).max(island.lost_load_per_kwh)
        }
    });
    let surcharges = month.tiers.iter().map(|tier| tier.surcharge_per_kwh).sum::<f64>()
        + month.cap_penalties_per_kw.iter().sum::<f64>() / month.step_hours;
    (offered.fold(0.0, f64::max) + surcharges + month.storage.wear_per_kwh) / month.storage.charge_efficiency
}

struct Builder<'a> {
    site: &'a Site,
    stand_in: &'a StandIn,
    weights: Weights,
    trip_cover_kw: Option<f64>,
    is_exact: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum OfferKey {
    /// The bits of the import and export prices, and the caps.
    Grid(u64, u64, u128),
    Island(u8, u8),
}

impl Builder<'_> {
    fn month(&mut self, month: usize, charges: &[usize], penalties_per_kw: &[f64]) -> Month {
        let (site, weights) = (self.site, self.weights);
        let (steps, step_hours) = (site.calendar.month_steps(month), site.calendar.step_hours());
        let mut offers = Vec::new();
        let mut indices = BTreeMap::new();
        let mut latest = None;
        let mut index_of = |key: OfferKey| match latest {
            Some((latest_key, index)) if latest_key == key => index,
            _ => {
                let index = *indices.entry(key).or_insert_with(|| {
                    offers.push(offer(site, weights, key));
                    offers.len() as u32 - 1
                });
                latest = Some((key, index));
                index
            }
        };
        if site.islanded[steps.clone()].contains(&true) {
            for count in 0..=site.fleet.as_ref().map_or(0, |fleet| fleet.online.max as u8) {
                index_of(OfferKey::Island(count, count));
            }
        }
        let described = steps.enumerate().map(|(index, step)| {
            let load_kw = site.load_kw.values[step];
            let (key, max_discharge_kw) = if site.islanded[step] {
                (self.island_key(step), load_kw)
            } else {
                let applying = charges
                    .iter()
                    .enumerate()
                    .filter(|&(_, &charge)| site.rates.demand[charge].applies[index]);
                let caps = applying.fold(0, |caps, (cap, _)| caps | 1 << cap);
                let (price, export_price) = self.prices_per_kwh(month, step);
                let room_kw = if price < 0.0 {
                    f64::INFINITY
                } else {
                    load_kw + site.rates.battery_export_limit_kw(export_price)
                };
                (OfferKey::Grid(price.to_bits(), export_price.to_bits(), caps), room_kw)
            };
            Step {
                load_kw,
                output_per_kw: site.output_per_kw_in(step),
                max_discharge_kw,
                can_charge: true,
                offer: index_of(key),
            }
        });
        let weighted =
            |tier: &Tier| Tier { surcharge_per_kwh: tier.surcharge_per_kwh * weights.electricity, ..*tier };
        Month {
            steps: described.collect(),
            step_hours,
            storage: site.storage(),
            offers,
            tiers: self.stand_in.months[month].tiers.iter().map(weighted).collect(),
            nets_exports: site.rates.nets_exports(),
            cap_penalties_per_kw: charges
                .iter()
                .map(|&charge| penalties_per_kw[charge] * weights.electricity)
                .collect(),
            penalty_per_kwh: 0.0,
        }
    }

    /// The import price, and an export price that is no higher. Below zero, nothing is exported.
    fn prices_per_kwh(&mut self, month: usize, step: usize) -> (f64, f64) {
        let rates = &self.site.rates;
        let price = rates.import_price_per_kwh(step, |period| self.stand_in.months[month].per_kwh[period]);
        let export_price = rates.export_price_beside(step, || price);
        if rates.export_limit_kw(export_price) == 0.0 {
            return (price, -1.0);
        }
        if export_price <= price {
            return (price, export_price);
        }
        self.is_exact = false;
        if self.stand_in.exporting[step] { (export_price, export_price) } else { (price, price) }
    }

    fn island_key(&self, step: usize) -> OfferKey {
        let Some(fleet) = &self.site.fleet else { return OfferKey::Island(0, 0) };
        let net_kw = self.site.net_load_kw(step, Size::default());
        let (fewest, most) = fleet.online_range(self.trip_cover_kw, net_kw).into_inner();
        OfferKey::Island(fewest, most)
    }
}

fn offer(site: &Site, weights: Weights, key: OfferKey) -> Offer {
    match key {
        OfferKey::Island(fewest, most) => Offer::Island(IslandOffer::new(site, weights, fewest, most)),
        OfferKey::Grid(price, export_price, caps) => Offer::Grid(GridOffer {
            price_per_kwh: f64::from_bits(price) * weights.electricity,
            import_limit_kw: site.import_limit_kw(),
            export_per_kwh: f64::from_bits(export_price).max(0.0) * weights.electricity,
            export_limit_kw: site.rates.export_limit_kw(f64::from_bits(export_price)),
            caps,
        }),
    }
}
