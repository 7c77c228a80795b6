//! Runs single steps by merit order, for callers that decide the battery's power themselves.

use super::curve::Curve;
use super::flows::Flows;
use super::offer::{GridOffer, IslandOffer};
use crate::model::finance::{PresentValues, Weights};
use crate::model::fleet::cheapest_count;
use crate::model::site::Site;
use crate::model::size::Size;

/// Dearer than anything that a scenario can price.
const UNMET_PER_KWH: f64 = 1e100;

/// Renewables are used first, and any surplus is exported where that is allowed. `battery_kw` is positive
/// when discharging, and `online` counts only in islanded steps.
pub struct Operator<'a> {
    site: &'a Site,
    /// By the number of generators online.
    islands: Vec<Curve>,
    import_only: Curve,
    /// `None` where the site may never export.
    exporting: Option<Curve>,
}

impl<'a> Operator<'a> {
    /// Weighs fuel against lost load over the project's life, as the optimiser does.
    pub fn new(site: &'a Site) -> Self {
        Self::weighted(site, Weights::new(&PresentValues::new(&site.scenario)))
    }

    /// Goes by the first year's prices, so that nothing it does depends on the finance.
    pub fn at_todays_prices(site: &'a Site) -> Self {
        Self::weighted(site, Weights { electricity: 1.0, fuel: 1.0 })
    }

    fn weighted(site: &'a Site, weights: Weights) -> Self {
        let islands = (0..=site.fleet.as_ref().map_or(0, |fleet| fleet.count as u8)).map(|count| {
            let mut curve = Curve::default();
            curve.set_island(&IslandOffer::new(site, weights, count, count), UNMET_PER_KWH);
            curve
        });
        let grid = |export_limit_kw| {
            let offer = GridOffer {
                price_per_kwh: 0.0,
                import_limit_kw: site.import_limit_kw(),
                export_per_kwh: 0.0,
                export_limit_kw,
                caps: 0,
            };
            let mut curve = Curve::default();
            curve.set_grid(&offer, &[], UNMET_PER_KWH);
            curve
        };
        let exporting = Some(site.rates.export_limit_kw(0.0)).filter(|&kw| kw > 0.0).map(grid);
        Self { site, islands: islands.collect(), import_only: grid(0.0), exporting }
    }

    /// Who supplies what in `step`.
    pub fn flows(&self, step: usize, renewable_kw: f64, battery_kw: f64, online: u8) -> Flows {
        self.curve(step, online).flows(self.site.load_kw.values[step], renewable_kw, -battery_kw)
    }

    /// What fuel and lost load cost an hour.
    pub fn cost_per_hour(&self, step: usize, renewable_kw: f64, battery_kw: f64, online: u8) -> f64 {
        self.curve(step, online).cost_per_hour(self.site.load_kw.values[step], renewable_kw, -battery_kw)
    }

    /// Each step of the year with no battery, and with the renewables that `bought` adds.
    pub fn without_battery(&self, bought: Size) -> impl Iterator<Item = Flows> {
        (0..self.site.calendar.steps()).map(move |step| {
            let renewable_kw = self.site.renewable_kw(step, bought);
            self.flows(step, renewable_kw, 0.0, self.cheapest_online(step, renewable_kw, 0.0))
        })
    }

    /// The cheapest number of generators that the scenario allows for this step taken alone.
    fn cheapest_online(&self, step: usize, renewable_kw: f64, battery_kw: f64) -> u8 {
        let Some(fleet) = self.site.fleet.as_ref().filter(|_| self.site.islanded[step]) else { return 0 };
        let cost = |online: u32| self.cost_per_hour(step, renewable_kw, battery_kw, online as u8);
        cheapest_count(fleet.online.min..=fleet.online.max, cost) as u8
    }

    fn curve(&self, step: usize, online: u8) -> &Curve {
        if self.site.islanded[step] {
            return &self.islands[usize::from(online).min(self.islands.len() - 1)];
        }
        let Some(exporting) = &self.exporting else { return &self.import_only };
        let rates = &self.site.rates;
        if rates.export_limit_kw(rates.export_price_per_kwh(step)) > 0.0 {
            exporting
        } else {
            &self.import_only
        }
    }
}
