//! The tariff in a convex form. Where the tariff is convex, this is the tariff; elsewhere it is linearised, by
//! its marginal prices at some pattern of use.

use std::rc::Rc;

use super::allowances::allowances_kw;
use super::prices::{DemandPrices, EnergyPrices, slopes};
use super::raised_peak::{Kink, RaisedPeak};
use super::top_ups::ChargesRange;
use crate::model::fleet::ByGroup;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::tariff::Rates;
use crate::model::tariff::rates::{DemandCharge, EnergyPeriod, ExportCredit, MonthRates};
use crate::optimise::settings::accuracy::CLEARLY_ABOVE;
use crate::optimise::settings::linearisation::{SAME_ALLOWANCE, SAME_PRICE, SAME_RISE};
use crate::optimise::subproblem::Tier;

/// Prices that a linear programme can hold.
#[derive(Clone, Debug)]
pub struct Linearisation {
    pub months: Vec<EnergyPrices>,
    /// For each month and period, what the next exported kWh earns above the first. Empty where no tier differs.
    pub export_rises_per_kwh: Vec<Vec<f64>>,
    /// One for each of the tariff's demand charges.
    pub demand: Vec<DemandPrices>,
    /// For each month, what these prices leave out of its bill.
    pub lumps: Vec<Lumps>,
    /// Under net billing, whether each step is taken to export. This matters only where exports earn more
    /// than imports cost: such a step is priced both ways at the price of its direction.
    pub exporting: Vec<bool>,
    /// For a bound, what each step can reach. Such a step is then priced by the chord between its two ends.
    pub reach: Rc<[GridReach]>,
    /// For each month, where it raises its peak on purpose. It is empty in a bound.
    pub raised: Vec<RaisedPeak>,
    /// For each month, under net metering with a minimum. It is empty where nothing is taken for granted.
    pub energy_charges: Vec<ChargesRange>,
    /// What imported energy counts for, beside everything else.
    pub import_weight: f64,
    /// What each step may import above its caps. Empty unless demand is a mean over several steps.
    pub allowances_kw: Vec<f64>,
    /// Whether the tiers are the tariff's own.
    pub has_exact_tiers: bool,
    /// For each group, what an hour of a unit beside the grid pays while lineups are open. It stands in for the
    /// group's yearly limit.
    pub hour_prices: ByGroup,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Lumps {
    pub energy: f64,
    pub demand: f64,
    /// What exports earn, as a cost.
    pub exports: f64,
}

impl Lumps {
    pub fn sum(self) -> f64 {
        self.energy + self.demand + self.exports
    }
}

/// The most that a step can import, export, and use of the generators' output.
#[derive(Clone, Copy, Debug, Default)]
pub struct GridReach {
    pub import_kw: f64,
    pub export_kw: f64,
    pub generator_kw: f64,
    /// The least load that renewables and shedding leave. `None` where they may leave a surplus.
    pub short_kw: Option<f64>,
    /// The least surplus, with the battery at rest.
    pub spare_kw: f64,
    /// The most that the battery can draw and deliver in it, and its power.
    pub charge_kw: f64,
    pub discharge_kw: f64,
    pub power_kw: f64,
}

impl Linearisation {
    /// The tariff as it is around `schedule`, for a site that has `bought` about this.
    pub fn near(site: &Site, schedule: &Schedule, bought: Size) -> Self {
        Self::near_share_of(site, schedule, bought, 1.0)
    }

    /// The tariff as it is for a site that imports `share` of what `schedule` does.
    pub fn near_share_of(site: &Site, schedule: &Schedule, bought: Size, share: f64) -> Self {
        let rates = &site.rates;
        let mut demand: Vec<_> = rates.demand.iter().map(convex_demand).collect();
        let mut months: Vec<_> = (0..rates.months.len()).map(|month| convex_energy(rates, month)).collect();
        let has_exact_tiers = has_convex_tiers(rates);
        let mut export_rises_per_kwh = vec![Vec::new(); rates.months.len()];
        let mut lumps = vec![Lumps::default(); rates.months.len()];
        let mut raised = vec![RaisedPeak::default(); rates.months.len()];
        if !has_exact_tiers {
            let import_kw: Vec<f64> = schedule.grid_kw.iter().map(|kw| kw * share).collect();
            let billed_kw = rates.billed_demand_kw(&import_kw);
            for ((prices, charge), &kw) in demand.iter_mut().zip(&rates.demand).zip(&billed_kw) {
                let prices = prices.get_or_insert_with(|| marginal_demand(charge, kw));
                lumps[charge.month].demand += charge.cost(kw) - prices.cost(kw);
            }
            let tier_kw = |own: &MonthRates| own.tier_demand.map_or(0.0, |index| billed_kw[index]);
            for (month, own) in
                rates.months.iter().enumerate().filter(|(_, own)| !own.export_tiers.is_empty())
            {
                let kwh =
                    rates.kwh_by_period(month, |step| schedule.export_kw[step] + schedule.curtailed_kw[step]);
                export_rises_per_kwh[month] = slopes(&kwh, |kwh| own.export_tier_credit(kwh, tier_kw(own)));
            }
            let netted = f64::from(rates.nets_exports());
            for (month, prices) in months.iter_mut().enumerate().filter(|(_, prices)| prices.is_none()) {
                let own = &rates.months[month];
                let kwh =
                    rates.kwh_by_period(month, |step| import_kw[step] - netted * schedule.export_kw[step]);
                let exported_kwh = rates.kwh_by_period(month, |step| schedule.export_kw[step]);
                let (mut unbilled, kw) = (DemandPrices::default(), tier_kw(own));
                let tier_prices =
                    own.tier_demand.and_then(|index| demand[index].as_mut()).unwrap_or(&mut unbilled);
                let charged = tier_prices.cost(kw);
                let energy = match Kink::near(site, month, [&kwh, &exported_kwh], &billed_kw) {
                    Some(kink) => {
                        let energy;
                        (energy, raised[month]) = kink.price(tier_prices, most_draw_kw(site, bought));
                        lumps[month].energy = raised[month].per_kwh * kink.window_hours() * kw;
                        energy
                    }
                    None => marginal_energy(own, &kwh, kw, tier_prices),
                };
                lumps[month].energy += own.energy_cost(&kwh, kw) - energy.cost(&kwh, kw);
                lumps[month].demand -= tier_prices.cost(kw) - charged;
                *prices = Some(energy);
            }
        }
        let has_surplus = |step: usize| schedule.export_kw[step] > 0.0 || schedule.curtailed_kw[step] > 0.0;
        let is_net_billed = rates.export.is_some() && !rates.nets_exports();
        Self {
            months: months.into_iter().flatten().collect(),
            export_rises_per_kwh,
            demand: demand.into_iter().flatten().collect(),
            allowances_kw: allowances_kw(site, |step| share * schedule.net_load_kw(step)),
            exporting: (0..if is_net_billed { site.calendar.steps() } else { 0 }).map(has_surplus).collect(),
            lumps,
            reach: Rc::default(),
            raised,
            energy_charges: Vec::new(),
            import_weight: 1.0,
            has_exact_tiers,
            hour_prices: ByGroup::default(),
        }
    }

    /// Whether the two give all but the same prices.
    pub fn resembles(&self, other: &Self) -> bool {
        let prices = |tariff: &Self| {
            let energy = tariff.months.iter().flat_map(|month| month.per_kwh.iter().copied());
            let exports = tariff.export_rises_per_kwh.iter().flatten().copied();
            energy
                .chain(exports)
                .chain(tariff.demand.iter().map(|demand| demand.per_kw))
                .chain(tariff.raised.iter().map(|raised| raised.per_kwh))
                .chain(tariff.demand.iter().flat_map(|demand| demand.rises.iter().map(|&(kw, _)| kw)))
                .collect::<Vec<f64>>()
        };
        let widest_kw = self.allowances_kw.iter().fold(0.0, |widest, kw| kw.abs().max(widest));
        let mut allowances = self.allowances_kw.iter().zip(&other.allowances_kw);
        self.exporting == other.exporting
            && self.energy_charges.iter().zip(&other.energy_charges).all(|(a, b)| a == b)
            && self.raised.iter().zip(&other.raised).all(|(a, b)| a.steps == b.steps)
            && allowances.all(|(a, b)| (a - b).abs() <= SAME_ALLOWANCE * widest_kw)
            && prices(self).iter().zip(prices(other)).all(|(a, b)| (a - b).abs() <= SAME_PRICE * a.abs())
    }

    /// Takes every step whose exports earn more than its month's average to export.
    pub fn exporting_at_high_prices(mut self, site: &Site) -> Self {
        if let Some(ExportCredit::NetBilling { price_per_kwh }) =
            site.rates.export.as_ref().map(|export| &export.credit)
        {
            for steps in (0..site.rates.months.len()).map(|month| site.calendar.month_steps(month)) {
                let mean = price_per_kwh[steps.clone()].iter().sum::<f64>() / steps.len() as f64;
                steps.for_each(|step| self.exporting[step] |= price_per_kwh[step] > mean * CLEARLY_ABOVE);
            }
        }
        self
    }

    /// Takes every step in which the renewables with those of `bought` would leave a surplus to export.
    pub fn exporting_with(mut self, site: &Site, bought: Size) -> Self {
        for (step, exporting) in self.exporting.iter_mut().enumerate() {
            *exporting |= site.net_load_kw(step, bought) < 0.0;
        }
        self
    }
}

/// Whether a linear programme can hold every tier as it stands.
pub fn has_convex_tiers(rates: &Rates) -> bool {
    rates.demand.iter().all(|charge| convex_demand(charge).is_some())
        && (0..rates.months.len()).all(|month| convex_energy(rates, month).is_some())
        && rates.months.iter().all(|month| month.export_tiers.is_empty())
}

/// `None` where a tier is cheaper than the one before.
pub fn convex_demand(charge: &DemandCharge) -> Option<DemandPrices> {
    let steps =
        charge.tiers.windows(2).map(|pair| (pair[0].up_to_kw, pair[1].price_per_kw - pair[0].price_per_kw));
    let rises: Vec<_> = steps.filter(|&(_, rise)| rise != 0.0).collect();
    rises
        .iter()
        .all(|&(_, rise)| rise > 0.0)
        .then(|| DemandPrices { per_kw: charge.tiers[0].price_per_kw, rises })
}

fn marginal_demand(charge: &DemandCharge, billed_kw: f64) -> DemandPrices {
    let tier = charge.tiers.iter().find(|tier| billed_kw <= tier.up_to_kw);
    DemandPrices { per_kw: tier.map_or(0.0, |tier| tier.price_per_kw), rises: Vec::new() }
}

/// The month is convex if every period in use has the same rises at the same kWh.
pub fn convex_energy(rates: &Rates, month: usize) -> Option<EnergyPrices> {
    let periods = &rates.months[month].energy;
    let per_kwh = periods.iter().map(|period| period.tiers[0].price_per_kwh).collect();
    if periods.iter().all(|period| period.tiers.len() == 1) {
        return Some(EnergyPrices { per_kwh, ..EnergyPrices::default() });
    }
    let in_use = &rates.energy_period[rates.calendar.month_steps(month)];
    let mut all = periods
        .iter()
        .zip(0..=u8::MAX)
        .filter(|(_, index)| in_use.contains(index))
        .map(|(period, _)| rising_tiers(period));
    let tiers = all.next()??;
    let same = |a: &Tier, b: &Tier| {
        a.above_kwh == b.above_kwh
            && (a.surcharge_per_kwh - b.surcharge_per_kwh).abs() <= SAME_RISE * a.surcharge_per_kwh
    };
    all.all(|other| {
        other.is_some_and(|other| {
            other.len() == tiers.len() && other.iter().zip(&tiers).all(|(a, b)| same(a, b))
        })
    })
    .then_some(EnergyPrices { per_kwh, tiers, edge_kwh_per_kw: 0.0 })
}

fn rising_tiers(period: &EnergyPeriod) -> Option<Vec<Tier>> {
    let (mut tiers, mut above_kwh) = (Vec::new(), 0.0_f64);
    for pair in period.tiers.windows(2) {
        let surcharge_per_kwh = pair[1].price_per_kwh - pair[0].price_per_kwh;
        above_kwh = above_kwh.max(pair[0].up_to_kwh);
        if surcharge_per_kwh < 0.0 || pair[0].up_to_kwh_per_kw != 0.0 {
            return None;
        }
        if surcharge_per_kwh > 0.0 && above_kwh.is_finite() {
            tiers.push(Tier { above_kwh, surcharge_per_kwh });
        }
    }
    Some(tiers)
}

/// The slopes of the month's energy charges in each period's kWh. That in billed demand is added to `demand`.
fn marginal_energy(
    rates: &MonthRates,
    kwh: &[f64],
    billed_kw: f64,
    demand: &mut DemandPrices,
) -> EnergyPrices {
    demand.per_kw = (demand.per_kw + slopes(&[billed_kw], |kw| rates.energy_cost(kwh, kw[0]))[0]).max(0.0);
    EnergyPrices { per_kwh: slopes(kwh, |kwh| rates.energy_cost(kwh, billed_kw)), ..EnergyPrices::default() }
}

/// About what the battery could draw through one window of demand.
fn most_draw_kw(site: &Site, bought: Size) -> f64 {
    let (size, hours) = (site.installed(bought), site.rates.window_steps as f64 * site.calendar.step_hours());
    size.power_kw
        .min(site.storage().draw_kw(size.energy_kwh * (1.0 - site.scenario.battery.minimum_charge) / hours))
}
