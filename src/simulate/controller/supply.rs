//! What each lineup offers an islanded step, with fuel to spare and without.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::model::balance::{Curve, Offer, UNMET_PER_KWH};
use crate::model::fleet::{Fleet, GeneratorOffer, Lineup, Pricing};
use crate::model::shedding::Shedding;
use crate::model::site::Site;

/// What a kWh costs from the best of `most` at its best load, with its idling and its upkeep.
pub fn least_per_kwh(fleet: &Fleet, most: Lineup) -> f64 {
    let any = GeneratorOffer::new(&fleet.groups, Pricing::TODAYS, Lineup::NONE, most);
    any.pieces.first().map_or(0.0, |piece| piece.price_per_kwh)
}

pub struct Supply {
    offer: Offer,
    pub curve: Curve,
    pub must_run_kw: f64,
    pub capacity_kw: f64,
    /// The least price of any more than the minimum, from the generators or by shedding.
    pub least_per_kwh: f64,
}

impl Supply {
    fn new(generators: GeneratorOffer, shedding: Shedding) -> Self {
        let must_run_kw = generators.must_run_kw();
        let capacity_kw = must_run_kw + generators.pieces.iter().map(|piece| piece.kw).sum::<f64>();
        let prices = generators.pieces.iter().map(|piece| piece.price_per_kwh);
        let least_per_kwh =
            prices.chain(shedding.parts().map(|part| part.price_per_kwh)).reduce(f64::min).unwrap_or(0.0);
        let offer = Offer { grid: None, generators: Rc::new(generators), shedding };
        Self { curve: Curve::new(&offer, UNMET_PER_KWH), offer, must_run_kw, capacity_kw, least_per_kwh }
    }

    pub fn generators(&self) -> &GeneratorOffer {
        &self.offer.generators
    }

    /// The same on no more than `fuel_per_hour` from the tank; `None` if even the minimum load takes more.
    pub fn within(&self, fuel_per_hour: f64) -> Option<Self> {
        let mut generators = self.generators().clone();
        let mut left =
            Some(fuel_per_hour - generators.base_tank_fuel_per_hour).filter(|&left| left >= 0.0)?;
        for piece in generators.pieces.iter_mut().filter(|piece| piece.tank_fuel_per_kwh > 0.0) {
            piece.kw = piece.kw.min(left / piece.tank_fuel_per_kwh);
            left = (left - piece.kw * piece.tank_fuel_per_kwh).max(0.0);
        }
        Some(Self::new(generators, self.offer.shedding))
    }
}

/// Each is worked out when it is first asked for.
pub struct Supplies<'a> {
    site: &'a Site,
    by_lineup: Vec<[OnceCell<Supply>; 2]>,
}

impl<'a> Supplies<'a> {
    pub fn new(site: &'a Site) -> Self {
        let lineups = site.fleet.as_ref().map_or(1, |fleet| fleet.lineups().count());
        Self { site, by_lineup: (0..lineups).map(|_| Default::default()).collect() }
    }

    /// While fuel `is_rationed`, none is spent on the load that is not critical.
    #[inline]
    pub fn of(&self, lineup: Lineup, is_rationed: bool) -> &Supply {
        let fleet = self.site.fleet.as_ref();
        self.by_lineup[fleet.map_or(0, |fleet| fleet.index_of(lineup))][usize::from(is_rationed)].get_or_init(
            || {
                let mut shedding = Shedding::islanded(&self.site.scenario);
                if is_rationed {
                    shedding.0[0].price_per_kwh = 0.0;
                }
                Supply::new(
                    fleet.map(|fleet| fleet.offer(Pricing::TODAYS, lineup)).unwrap_or_default(),
                    shedding,
                )
            },
        )
    }
}
