//! Runs single steps by merit order, for callers that decide the battery's power and the lineup themselves.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::curve::{Cap, Curve};
use super::flows::Flows;
use super::offer::{GridOffer, Offer, Rebates};
use crate::model::finance::Weights;
use crate::model::fleet::{Choice, GeneratorOffer, Lineup, Pricing, Readiness, cheapest};
use crate::model::shedding::Shedding;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::spinning::Spinning;

/// Dearer than anything that a scenario can price.
pub const UNMET_PER_KWH: f64 = 1e100;

/// What is decided for a step. The rest follows by merit order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setpoints {
    /// Positive when discharging.
    pub battery_kw: f64,
    pub lineup: Lineup,
    /// Beside the grid, the generators go before any import above a cap, and otherwise where they are cheaper.
    pub import_cap_kw: Option<f64>,
}

/// Renewables are used first, and any surplus is exported where that is allowed.
pub struct Operator<'a> {
    site: &'a Site,
    weights: Weights,
    /// For each of the fleet's lineups: its merit order, and its curve while islanded.
    lineups: Vec<OnceCell<(Rc<GeneratorOffer>, Curve)>>,
    import_only: Curve,
    /// `None` where the site may never export.
    exporting: Option<Curve>,
    /// For a step on the grid that has generators or sheds load.
    scratch: RefCell<Curve>,
}

impl<'a> Operator<'a> {
    /// Goes by the first year's prices, so that nothing it does depends on the finance.
    pub fn at_todays_prices(site: &'a Site) -> Self {
        Self::new(site, Weights::TODAYS)
    }

    /// Weighs fuel, upkeep and lost load by `weights`.
    pub fn new(site: &'a Site, weights: Weights) -> Self {
        let grid = |export_limit_kw| {
            let offer = Offer { grid: Some(free_grid(site, export_limit_kw)), ..Offer::default() };
            Curve::new(&offer, UNMET_PER_KWH)
        };
        Self {
            site,
            weights,
            lineups: vec![OnceCell::new(); site.fleet.as_ref().map_or(1, |fleet| fleet.lineups().count())],
            import_only: grid(0.0),
            exporting: Some(site.rates.export_limit_kw(0.0)).filter(|&kw| kw > 0.0).map(grid),
            scratch: RefCell::default(),
        }
    }

    /// Who supplies what in `step`.
    #[inline]
    pub fn flows(&self, step: usize, renewable_kw: f64, set: Setpoints) -> Flows {
        let load_kw = self.site.load_kw.values[step];
        self.with_curve(step, renewable_kw, set, |curve| curve.flows(load_kw, renewable_kw, -set.battery_kw))
    }

    /// What fuel, upkeep and lost load cost an hour in an islanded step.
    pub fn islanded_cost_per_hour(
        &self,
        step: usize,
        renewable_kw: f64,
        battery_kw: f64,
        lineup: Lineup,
    ) -> f64 {
        self.of_lineup(lineup).1.cost_per_hour(self.site.load_kw.values[step], renewable_kw, -battery_kw)
    }

    /// The merit order of `lineup`.
    pub fn generators(&self, lineup: Lineup) -> &GeneratorOffer {
        &self.of_lineup(lineup).0
    }

    /// Each step of the year with no battery, and with the renewables that `bought` adds. Each islanded step takes
    /// its own cheapest lineup, which is the best year only if the site's steps are [independent](Site::has_linked_steps).
    pub fn without_battery(&self, bought: Size) -> impl Iterator<Item = Flows> {
        let spinning = Spinning::new(self.site, bought.without_battery());
        (0..self.site.calendar.steps()).map(move |step| {
            let renewable_kw = self.site.renewable_kw(step, bought);
            let lineup = match &self.site.fleet {
                Some(fleet) if self.site.islanded[step] => {
                    let least_capacity_kw = spinning.map_or(0.0, |rule| rule.least_capacity_kw(step));
                    let choice =
                        Choice::islanded(fleet, Readiness { least_capacity_kw, ..Readiness::default() });
                    cheapest(choice.lineups(fleet), |lineup| {
                        self.islanded_cost_per_hour(step, renewable_kw, 0.0, lineup)
                    })
                }
                _ => Lineup::NONE,
            };
            self.flows(step, renewable_kw, Setpoints { lineup, ..Setpoints::default() })
        })
    }

    fn of_lineup(&self, lineup: Lineup) -> &(Rc<GeneratorOffer>, Curve) {
        let fleet = self.site.fleet.as_ref();
        self.lineups[fleet.map_or(0, |fleet| fleet.index_of(lineup))].get_or_init(|| {
            let pricing = Pricing::weighted(self.weights.fuel);
            let generators = Rc::new(fleet.map(|fleet| fleet.offer(pricing, lineup)).unwrap_or_default());
            let shedding = Shedding::islanded(&self.site.scenario).weighted(self.weights.lost_load);
            let offer = Offer { grid: None, generators, shedding };
            let curve = Curve::new(&offer, UNMET_PER_KWH);
            (offer.generators, curve)
        })
    }

    #[inline]
    fn with_curve<T>(&self, step: usize, renewable_kw: f64, set: Setpoints, read: impl Fn(&Curve) -> T) -> T {
        let site = self.site;
        if site.islanded[step] {
            return read(&self.of_lineup(set.lineup).1);
        }
        let unmet_kw = site.over_limit_kw(step, renewable_kw);
        if unmet_kw == 0.0 && set.lineup == Lineup::NONE {
            let may_export =
                |_: &&Curve| site.rates.export_limit_kw(site.rates.export_price_per_kwh(step)) > 0.0;
            return read(self.exporting.as_ref().filter(may_export).unwrap_or(&self.import_only));
        }

        // The grid goes before shedding, whatever their prices.
        let generators = self.of_lineup(set.lineup).0.clone();
        let dearest_per_kwh = generators.pieces.last().map_or(0.0, |piece| piece.price_per_kwh);
        let price_per_kwh = site.rates.first_price_per_kwh(step).max(0.0);
        let cap = set.import_cap_kw.map(|kw| Cap {
            kw: kw.max(0.0),
            penalty_per_kwh: 2.0 * dearest_per_kwh,
            index: 0,
        });
        let mut shedding = Shedding::on_grid(&site.scenario, site.load_kw.values[step], unmet_kw)
            .weighted(self.weights.lost_load);
        shedding.0.iter_mut().for_each(|part| part.price_per_kwh = part.price_per_kwh.max(price_per_kwh));
        let grid = GridOffer { price_per_kwh, caps: 1, ..free_grid(site, 0.0) };
        let mut curve = self.scratch.borrow_mut();
        curve.set(&Offer { grid: Some(grid), generators, shedding }, cap.as_slice(), UNMET_PER_KWH);
        read(&curve)
    }
}

fn free_grid(site: &Site, export_limit_kw: f64) -> GridOffer {
    GridOffer {
        price_per_kwh: 0.0,
        import_limit_kw: site.import_limit_kw(),
        export_per_kwh: 0.0,
        export_limit_kw,
        caps: 0,
        allowance_kw: 0.0,
        rebates: Rebates::default(),
    }
}
