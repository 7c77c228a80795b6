//! A tariff laid on the calendar: the one form that the bill and the optimiser both read.

use crate::base::calendar::Calendar;
use crate::base::message::Message;
use crate::base::statistics::mean;

#[derive(Clone, Debug, PartialEq)]
pub struct Rates {
    pub calendar: Calendar,
    /// Each step's index into `months`.
    pub step_month: Vec<u8>,
    /// Each step's index into its month's `energy`.
    pub energy_period: Vec<u8>,
    /// A price for each step, added to its period's price. It may be negative.
    pub step_price_per_kwh: Option<Vec<f64>>,
    /// The riders by the kWh, and their sum. It too is added to each period's price.
    pub energy_riders: Vec<Named>,
    pub riders_per_kwh: f64,
    /// The riders that are shares of the bill. Every price and fee here already includes them.
    pub taxes: Vec<Named>,
    pub months: Vec<MonthRates>,
    /// Every demand charge of the year, in order of month.
    pub demand: Vec<DemandCharge>,
    /// Demand is the mean over this many steps, counted from midnight.
    pub window_steps: usize,
    /// Present where the bill shows demand in kVA. Everything here is by the kW all the same.
    pub power_factor: Option<f64>,
    /// A floor on the year's bill, fixed charges included and before any net-billing credit; 0 for none.
    pub yearly_minimum: f64,
    pub export: Option<ExportRates>,
}

/// A rider's price or share.
#[derive(Clone, Debug, PartialEq)]
pub struct Named {
    pub name: Message,
    pub rate: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MonthRates {
    pub energy: Vec<EnergyPeriod>,
    /// The same periods, with what each tier of the month's exports earns above the first. Empty where none differs.
    pub export_tiers: Vec<EnergyPeriod>,
    /// The index in `demand` of the charge whose billed demand scales kWh-per-kW tiers.
    pub tier_demand: Option<usize>,
    pub fixed: f64,
    /// A floor on the month's bill, fixed charge included and before any net-billing credit; 0 for none.
    pub minimum: f64,
}

/// The month's total kWh picks the tiers, and each period pays its own prices on its share of each.
#[derive(Clone, Debug, PartialEq)]
pub struct EnergyPeriod {
    pub name: Message,
    /// At least one.
    pub tiers: Vec<EnergyTier>,
}

/// A tier ends at `up_to_kwh` or at `up_to_kwh_per_kw x billed demand`: whichever is above zero, or the lower
/// if both are. It ends no sooner than the one before. The last tier's `up_to_kwh` is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnergyTier {
    pub up_to_kwh: f64,
    pub up_to_kwh_per_kw: f64,
    pub price_per_kwh: f64,
}

/// One month's charge on the highest import of some of its steps. Billed demand is the largest of that
/// peak, `floor_kw` and the ratchet.
#[derive(Clone, Debug, PartialEq)]
pub struct DemandCharge {
    pub name: Message,
    pub month: usize,
    /// One flag for each step of the month.
    pub applies: Vec<bool>,
    /// Whether those steps are listed by date, and so follow no weekly pattern.
    pub is_dated: bool,
    /// At least one, with rising edges; the last edge is infinite. No price is negative.
    pub tiers: Vec<DemandTier>,
    pub floor_kw: f64,
    /// The ratchet is this share of the highest measured peak among `ratchet_sources`, indices in `demand`.
    pub ratchet_share: f64,
    pub ratchet_sources: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DemandTier {
    pub up_to_kw: f64,
    pub price_per_kw: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportRates {
    pub credit: ExportCredit,
    /// Infinite where there is no limit.
    pub limit_kw: f64,
    /// Whether stored energy may be exported, or solar alone.
    pub from_battery: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExportCredit {
    /// Each exported kWh earns its step's price, and that of any [`MonthRates::export_tiers`], in cash.
    NetBilling { price_per_kwh: Vec<f64> },
    /// Energy is charged on imports less exports; a month that nets below zero earns first-tier prices.
    /// That credit pays other months' energy charges, and nothing else. The month counts from 0.
    NetMetering { true_up_month: Option<usize> },
}

impl Rates {
    pub fn nets_exports(&self) -> bool {
        self.export.as_ref().is_some_and(|export| matches!(export.credit, ExportCredit::NetMetering { .. }))
    }

    /// Sums `kw` over each of the periods of `month`.
    pub fn kwh_by_period(&self, month: usize, kw: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut kwh = vec![0.0; self.months[month].energy.len()];
        for step in self.calendar.month_steps(month) {
            kwh[usize::from(self.energy_period[step])] += kw(step) * self.calendar.step_hours();
        }
        kwh
    }

    /// The highest import under each entry of `demand`, before floors and ratchets.
    pub fn measured_demand_kw(&self, import_kw: &[f64]) -> Vec<f64> {
        (0..self.demand.len()).map(|charge| self.measured_kw(charge, import_kw)).collect()
    }

    /// The highest import under entry `index` of `demand`.
    pub fn measured_kw(&self, index: usize, import_kw: &[f64]) -> f64 {
        let charge = &self.demand[index];
        let import_kw = &import_kw[self.calendar.month_steps(charge.month)];
        let higher = |peak: f64, (kw, &applies): (f64, &bool)| if applies && kw > peak { kw } else { peak };
        if self.window_steps == 1 {
            return import_kw.iter().copied().zip(&charge.applies).fold(0.0, higher);
        }
        let windows = import_kw.chunks(self.window_steps).map(mean);
        windows.zip(charge.applies.iter().step_by(self.window_steps)).fold(0.0, higher)
    }

    /// One value for each entry of `demand`.
    pub fn billed_demand_kw(&self, import_kw: &[f64]) -> Vec<f64> {
        self.billed_for_kw(&self.measured_demand_kw(import_kw))
    }

    /// The same, given the measured peak under every entry.
    pub fn billed_for_kw(&self, measured_kw: &[f64]) -> Vec<f64> {
        (0..self.demand.len()).map(|charge| self.billed_kw(charge, measured_kw)).collect()
    }

    /// What entry `index` of `demand` bills, given the measured peak under every entry.
    pub fn billed_kw(&self, index: usize, measured_kw: &[f64]) -> f64 {
        let charge = &self.demand[index];
        let earlier_kw = charge.ratchet_sources.iter().map(|&source| measured_kw[source]).fold(0.0, f64::max);
        measured_kw[index].max(charge.floor_kw).max(charge.ratchet_share * earlier_kw)
    }

    /// Whether entry `index` of `demand` bills just its peak or its floor, and any ratchet on it may take that too.
    pub fn bills_its_peak(&self, index: usize) -> bool {
        let is_source = || self.demand.iter().any(|other| other.ratchet_sources.contains(&index));
        self.demand[index].ratchet_share == 0.0 && (self.demand[index].floor_kw == 0.0 || !is_source())
    }

    /// Whether a billed kW may widen a cheap tier of `month` by more than it costs.
    pub fn may_pay_to_raise_peak(&self, month: &MonthRates) -> bool {
        let is_cheaper = |tier: &DemandTier| tier.price_per_kw < month.most_saved_per_kw();
        month.tier_demand.is_some_and(|charge| self.demand[charge].tiers.iter().any(is_cheaper))
    }
}

impl MonthRates {
    /// The export tiers, with what they earn as a cost.
    pub fn export_costs(&self) -> Vec<EnergyPeriod> {
        let mut periods = self.export_tiers.clone();
        for tier in periods.iter_mut().flat_map(|period| &mut period.tiers) {
            tier.price_per_kwh = -tier.price_per_kwh;
        }
        periods
    }

    /// The most that a billed kW can take off the bill, by widening a tier that costs less or earns more than the next.
    pub fn most_saved_per_kw(&self) -> f64 {
        let of_period = |period: &EnergyPeriod| {
            let mut kwh_per_kw = 0.0_f64;
            let savings = period.tiers.windows(2).map(|pair| {
                // A tier ends no sooner than the one before.
                kwh_per_kw = kwh_per_kw.max(pair[0].up_to_kwh_per_kw);
                kwh_per_kw * (pair[1].price_per_kwh - pair[0].price_per_kwh).max(0.0)
            });
            savings.sum::<f64>()
        };
        let most = |periods: &[EnergyPeriod]| periods.iter().map(of_period).fold(0.0, f64::max);
        most(&self.energy) + most(&self.export_costs())
    }

    /// The month's energy charges, apart from any price series. Under net metering, `kwh_by_period` is
    /// net of exports. `billed_demand_kw` is that of `tier_demand`.
    pub fn energy_cost(&self, kwh_by_period: &[f64], billed_demand_kw: f64) -> f64 {
        tiered_sum(&self.energy, kwh_by_period, billed_demand_kw)
    }

    /// What the month's exports earn above the first tier's prices.
    pub fn export_tier_credit(&self, exported_kwh_by_period: &[f64], billed_demand_kw: f64) -> f64 {
        tiered_sum(&self.export_tiers, exported_kwh_by_period, billed_demand_kw)
    }
}

/// What `periods` charge for their kWh.
pub fn tiered_sum(periods: &[EnergyPeriod], kwh_by_period: &[f64], billed_demand_kw: f64) -> f64 {
    let total_kwh = kwh_by_period.iter().sum();
    let cost = |(period, kwh): (&EnergyPeriod, &f64)| -> f64 {
        period.tier_shares(total_kwh, billed_demand_kw).map(|(share, price)| kwh * share * price).sum()
    };
    periods.iter().zip(kwh_by_period).map(cost).sum()
}

impl EnergyPeriod {
    /// The share of this period's kWh in each tier, and the tier's price.
    pub fn tier_shares(&self, month_kwh: f64, billed_demand_kw: f64) -> impl Iterator<Item = (f64, f64)> {
        let edges = self.tiers.iter().map(move |tier| tier.edge_kwh(billed_demand_kw));
        split(month_kwh, edges).zip(&self.tiers).enumerate().map(move |(index, (kwh, tier))| {
            (if month_kwh > 0.0 { kwh / month_kwh } else { f64::from(index == 0) }, tier.price_per_kwh)
        })
    }
}

impl EnergyTier {
    /// Where the tier ends, if no earlier one ends later.
    pub fn edge_kwh(&self, billed_demand_kw: f64) -> f64 {
        let by_demand = self.up_to_kwh_per_kw * billed_demand_kw;
        match (self.up_to_kwh > 0.0, self.up_to_kwh_per_kw > 0.0) {
            (true, true) => self.up_to_kwh.min(by_demand),
            _ => self.up_to_kwh + by_demand,
        }
    }
}

impl DemandCharge {
    /// The price at the dearest tier.
    pub fn dearest_per_kw(&self) -> f64 {
        self.tiers.iter().map(|tier| tier.price_per_kw).fold(0.0, f64::max)
    }

    /// What it charges for `billed_kw`.
    pub fn cost(&self, billed_kw: f64) -> f64 {
        self.tier_kw(billed_kw).map(|(kw, price)| kw * price).sum()
    }

    /// The kW of `billed_kw` in each tier, and the tier's price.
    pub fn tier_kw(&self, billed_kw: f64) -> impl Iterator<Item = (f64, f64)> {
        let prices = self.tiers.iter().map(|tier| tier.price_per_kw);
        split(billed_kw, self.tiers.iter().map(|tier| tier.up_to_kw)).zip(prices)
    }
}

/// The part of `total` below each edge and above all earlier ones.
fn split(total: f64, edges: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    edges.scan(0.0, move |reached, edge| {
        let start = std::mem::replace(reached, edge.min(total).max(*reached));
        Some(*reached - start)
    })
}
