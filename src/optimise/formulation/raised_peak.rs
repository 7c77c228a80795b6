//! A tier that grows with billed demand, and is cheaper than the next, makes a kW worth something.
//!
//! Up to the *kink*, at which the tier holds all of the month's kWh, that comes off the demand charge. Where it is more
//! than the charge, the rest is a rebate on the imports of one window, which then sets the peak.

use std::ops::Range;

use super::prices::{DemandPrices, EnergyPrices, slopes};
use crate::base::statistics::mean;
use crate::model::site::Site;
use crate::model::tariff::Rates;
use crate::model::tariff::rates::MonthRates;
use crate::optimise::settings::linearisation::{AT_KINK_SHARE, NUDGE_SHARE};

/// The charge whose billed demand widens a cheap tier of `month`, if that is its cap.
pub fn chosen_peak(rates: &Rates, month: usize) -> Option<usize> {
    let own = &rates.months[month];
    own.tier_demand.filter(|&charge| own.most_saved_per_kw() > 0.0 && rates.bills_its_peak(charge))
}

/// The steps of the year in which a month raises its peak. There are mostly none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RaisedPeak {
    pub steps: Range<usize>,
    pub per_kwh: f64,
}

impl RaisedPeak {
    pub fn rebate_per_kwh(&self, step: usize) -> f64 {
        if self.steps.contains(&step) { self.per_kwh } else { 0.0 }
    }
}

/// A month's use, beside the kink of one such tier.
pub struct Kink<'a> {
    site: &'a Site,
    month: usize,
    charge: usize,
    by_period_kwh: &'a [f64],
    /// For each of the year's demand charges.
    billed_kw: &'a [f64],
    kw: f64,
    /// Whether the tier is of kWh bought, and not of those exported.
    is_of_imports: bool,
    /// What a kW adds to the tiered charges, below the kink and above it.
    below_per_kw: f64,
    above_per_kw: f64,
}

impl<'a> Kink<'a> {
    /// That nearest to the month's billed demand. `None` where a kW is worth no more below any than above it.
    pub fn near(
        site: &'a Site,
        month: usize,
        [by_period_kwh, exported_kwh]: [&'a [f64]; 2],
        billed_kw: &'a [f64],
    ) -> Option<Self> {
        let own = &site.rates.months[month];
        let charge = own.tier_demand.filter(|_| own.most_saved_per_kw() > 0.0)?;
        let cost = |kw: f64| own.energy_cost(by_period_kwh, kw) - own.export_tier_credit(exported_kwh, kw);
        let mut kinks = Vec::new();
        for (periods, kwh, is_of_imports) in
            [(&own.energy, by_period_kwh, true), (&own.export_tiers, exported_kwh, false)]
        {
            let (kwh, tiers) = (kwh.iter().sum::<f64>(), periods.iter().flat_map(|period| &period.tiers));
            for tier in tiers.filter(|tier| tier.up_to_kwh_per_kw > 0.0 && kwh > 0.0) {
                let kw = tier.edge_kwh(kwh / tier.up_to_kwh_per_kw) / tier.up_to_kwh_per_kw;
                let [below_per_kw, above_per_kw] = [-NUDGE_SHARE * kw, NUDGE_SHARE * kw]
                    .map(|nudge_kw| (cost(kw + nudge_kw) - cost(kw)) / nudge_kw);
                kinks.push(Self {
                    site,
                    month,
                    charge,
                    by_period_kwh,
                    billed_kw,
                    kw,
                    is_of_imports,
                    below_per_kw,
                    above_per_kw,
                });
            }
        }
        let distance_kw = |kink: &Self| (kink.kw - billed_kw[charge]).abs();
        let rising = kinks.into_iter().filter(|kink| kink.below_per_kw < kink.above_per_kw.min(0.0));
        rising.min_by(|a, b| distance_kw(a).total_cmp(&distance_kw(b)))
    }

    /// Adds what a kW does to the energy charges to the charge's `demand` prices. Returns the prices of energy, and how
    /// to raise the peak with a battery that draws `draw_kw`.
    pub fn price(&self, demand: &mut DemandPrices, draw_kw: f64) -> (EnergyPrices, RaisedPeak) {
        let (rates, billed_kw) = (&self.site.rates, self.billed_kw[self.charge]);
        let rebate_per_kw = (-self.below_per_kw - demand.per_kw).max(0.0);
        let own_per_kw = self.charges_per_kw(demand);
        // Not even rounding may take it below zero: the master cannot start from a billed demand that pays.
        demand.per_kw = (demand.per_kw + self.below_per_kw).max(0.0);
        demand.rises.push((self.kw, self.above_per_kw - self.below_per_kw));

        let window = (rebate_per_kw > 0.0).then(|| self.best_window(draw_kw)).flatten();
        let pays = self.below_per_kw + own_per_kw < 0.0;
        let reached_kw = window.as_ref().filter(|_| pays).map_or(billed_kw, |(_, kw)| kw.max(billed_kw));
        let is_at_kink =
            billed_kw <= self.kw * (1.0 + AT_KINK_SHARE) && reached_kw >= self.kw * (1.0 - AT_KINK_SHARE);
        let (own, per_kwh) = (&rates.months[self.month], rebate_per_kw / self.window_hours());
        let per_kwh_of_period = match is_at_kink && self.is_of_imports {
            true => self.along_kink(own, own_per_kw.min(-self.below_per_kw)),
            false => slopes(self.by_period_kwh, |kwh| own.energy_cost(kwh, billed_kw)),
        };
        let raised = window.map_or_else(RaisedPeak::default, |(steps, _)| RaisedPeak { steps, per_kwh });
        (EnergyPrices { per_kwh: per_kwh_of_period, ..EnergyPrices::default() }, raised)
    }

    pub fn window_hours(&self) -> f64 {
        self.site.rates.window_steps as f64 * self.site.calendar.step_hours()
    }

    /// What a kWh costs where the peak follows it, at `per_kw`.
    fn along_kink(&self, own: &MonthRates, per_kw: f64) -> Vec<f64> {
        let kw_per_kwh = self.kw / self.by_period_kwh.iter().sum::<f64>();
        slopes(self.by_period_kwh, |kwh| {
            let kw = kw_per_kwh * kwh.iter().sum::<f64>();
            own.energy_cost(kwh, kw) + per_kw * kw
        })
    }

    /// What a kW at the kink costs under the charge's `demand` prices, and under the others on the same steps.
    fn charges_per_kw(&self, demand: &DemandPrices) -> f64 {
        let (charges, own) = (&self.site.rates.demand, &self.site.rates.demand[self.charge]);
        let is_alike = |&other: &usize| {
            other != self.charge
                && charges[other].month == self.month
                && charges[other].applies == own.applies
        };
        let others = || (0..charges.len()).filter(is_alike);
        slopes(&[self.kw], |kw| {
            demand.cost(kw[0]) + others().map(|other| charges[other].cost(kw[0])).sum::<f64>()
        })[0]
    }

    /// The window in which a peak would gain most, and how high that could be. `None` where none can pass the floor.
    fn best_window(&self, draw_kw: f64) -> Option<(Range<usize>, f64)> {
        let (site, rates) = (self.site, &self.site.rates);
        let (steps, width) = (site.calendar.month_steps(self.month), rates.window_steps);
        let charges: Vec<_> =
            rates.demand.iter().zip(self.billed_kw).filter(|(own, _)| own.month == self.month).collect();
        let judged = |first: usize| {
            let load_kw = mean(&site.load_kw.values[first..first + width]);
            let reached_kw = (load_kw + draw_kw).min(site.import_limit_kw());
            let peak_kw = reached_kw.min(self.kw);
            let applying = charges.iter().filter(|(charge, _)| charge.applies[first - steps.start]);
            let added: f64 =
                applying.map(|(charge, kw)| charge.cost(peak_kw.max(**kw)) - charge.cost(**kw)).sum();
            // Of equals, that which needs the least of the battery, and the least curtailed.
            let asked_kw = load_kw + site.net_load_kw(first, Default::default());
            ((-self.below_per_kw * peak_kw - added, asked_kw), first..first + width, reached_kw)
        };
        let may_raise = |&first: &usize| {
            rates.demand[self.charge].applies[first - steps.start]
                && !site.islanded[first..first + width].contains(&true)
        };
        // The battery needs a window on each side, to make room and to come back to the month's last level.
        let firsts = (steps.start + width..steps.end - width).step_by(width).filter(may_raise);
        let best = firsts.map(judged).reduce(|best, other| if other.0 > best.0 { other } else { best });
        best.map(|(_, steps, kw)| (steps, kw)).filter(|&(_, kw)| kw > rates.demand[self.charge].floor_kw)
    }
}
