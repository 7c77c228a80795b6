//! A tariff laid on the calendar: the one form that the bill and the optimiser both read.

use crate::calendar::Calendar;
use crate::error::Result;
use crate::files::Files;
use crate::scenario::Scenario;

#[derive(Clone, Debug, PartialEq)]
pub struct Rates {
    pub calendar: Calendar,
    /// Each step's index into its month's `energy`.
    pub energy_period: Vec<u8>,
    /// A price for each step, added to its period's price. It may be negative.
    pub step_price_per_kwh: Option<Vec<f64>>,
    pub months: Vec<MonthRates>,
    /// Every demand charge of the year, in order of month.
    pub demand: Vec<DemandCharge>,
    /// A floor on the year's bill, fixed charges included and before any net-billing credit.
    pub yearly_minimum: f64,
    pub export: Option<ExportRates>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MonthRates {
    pub energy: Vec<EnergyPeriod>,
    /// The index in `demand` of the charge whose billed demand scales kWh-per-kW tiers.
    pub tier_demand: Option<usize>,
    pub fixed: f64,
    /// A floor on the month's bill, fixed charge included and before any net-billing credit.
    pub minimum: f64,
}

/// The month's total kWh picks the tiers, and each period pays its own prices on its share of each.
#[derive(Clone, Debug, PartialEq)]
pub struct EnergyPeriod {
    pub name: String,
    /// At least one.
    pub tiers: Vec<EnergyTier>,
}

/// A tier ends at `up_to_kwh + up_to_kwh_per_kw x billed demand`, or where the one before ends if that is
/// later. The last tier's `up_to_kwh` is infinite.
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
    pub name: String,
    pub month: usize,
    /// One flag for each step of the month.
    pub applies: Vec<bool>,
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
    /// Each exported kWh earns its step's price, in cash.
    NetBilling { price_per_kwh: Vec<f64> },
    /// Energy is charged on imports less exports; a month that nets below zero earns first-tier prices.
    /// The year's energy charges cannot end below zero.
    NetMetering,
}

impl Rates {
    pub fn new(
        scenario: &Scenario,
        calendar: Calendar,
        _files: &Files,
        _notes: &mut Vec<String>,
    ) -> Result<Self> {
        let tariff =
            scenario.tariff.as_ref().ok_or_else(|| crate::error::Error::at("tariff", "is missing"))?;
        let tier = EnergyTier {
            up_to_kwh: f64::INFINITY,
            up_to_kwh_per_kw: 0.0,
            price_per_kwh: tariff.energy_per_kwh,
        };
        let energy = vec![EnergyPeriod { name: "Energy".into(), tiers: vec![tier] }];
        let month = MonthRates { energy, tier_demand: None, fixed: tariff.fixed_per_month, minimum: 0.0 };
        let demand = (0..12).map(|month| DemandCharge {
            name: "Demand".into(),
            month,
            applies: vec![true; calendar.month_steps(month).len()],
            tiers: vec![DemandTier { up_to_kw: f64::INFINITY, price_per_kw: tariff.demand_per_kw }],
            floor_kw: tariff.minimum_demand_kw,
            ratchet_share: 0.0,
            ratchet_sources: Vec::new(),
        });
        Ok(Self {
            calendar,
            energy_period: vec![0; calendar.steps()],
            step_price_per_kwh: None,
            months: vec![month; 12],
            demand: demand.collect(),
            yearly_minimum: 0.0,
            export: None,
        })
    }
}
