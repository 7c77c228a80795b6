//! Runs single steps by merit order, for callers that decide the battery's power themselves.

use super::curve::Curve;
use super::{GridOffer, Weights, export_limit_kw, island_offer};
use crate::model::finance::PresentValues;
use crate::model::schedule::Flows;
use crate::model::site::Site;

/// Dearer than anything that a scenario can price.
const UNMET_PER_KWH: f64 = 1e100;

/// Solar is used first, and any surplus is exported where that is allowed. `battery_kw` is positive when
/// discharging, and `online` counts only in islanded steps.
pub struct Operator<'a> {
    site: &'a Site,
    /// By the number of generators online.
    islands: Vec<Curve>,
    /// Without and with exports.
    grids: [Curve; 2],
}

impl<'a> Operator<'a> {
    pub fn new(site: &'a Site) -> Self {
        let weights = Weights::new(&PresentValues::new(&site.scenario));
        let islands = (0..=site.fleet.as_ref().map_or(0, |fleet| fleet.count as u8)).map(|count| {
            let mut curve = Curve::default();
            curve.set_island(&island_offer(site, weights, count, count), UNMET_PER_KWH);
            curve
        });
        let grids = [0.0, export_limit_kw(site, 0.0)].map(|export_limit_kw| {
            let import_limit_kw = site.import_limit_kw();
            let offer = GridOffer {
                price_per_kwh: 0.0,
                import_limit_kw,
                export_per_kwh: 0.0,
                export_limit_kw,
                caps: 0,
            };
            let mut curve = Curve::default();
            curve.set_grid(&offer, &[], UNMET_PER_KWH);
            curve
        });
        Self { site, islands: islands.collect(), grids }
    }

    pub fn flows(&self, step: usize, solar_kw: f64, battery_kw: f64, online: u8) -> Flows {
        self.curve(step, online).flows(self.site.load_kw.values[step], solar_kw, -battery_kw)
    }

    /// What fuel and lost load cost an hour.
    pub fn cost_per_hour(&self, step: usize, solar_kw: f64, battery_kw: f64, online: u8) -> f64 {
        self.curve(step, online).cost_per_hour(self.site.load_kw.values[step], solar_kw, -battery_kw)
    }

    /// The cheapest number of generators that the scenario allows for this step taken alone.
    pub fn cheapest_online(&self, step: usize, solar_kw: f64, battery_kw: f64) -> u8 {
        let Some(fleet) = self.site.fleet.as_ref().filter(|_| self.site.islanded[step]) else { return 0 };
        let priced = (fleet.online.min as u8..=fleet.online.max as u8)
            .map(|online| (self.cost_per_hour(step, solar_kw, battery_kw, online), online));
        priced.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, online)| online)
    }

    fn curve(&self, step: usize, online: u8) -> &Curve {
        if self.site.islanded[step] {
            return &self.islands[usize::from(online).min(self.islands.len() - 1)];
        }
        let export_per_kwh = self.site.rates.export_price_per_kwh(step);
        &self.grids[usize::from(export_limit_kw(self.site, export_per_kwh) > 0.0)]
    }
}
