//! What a month's bill is worked out from.

use std::ops::Range;

use super::usage::Usage;
use crate::model::schedule::Schedule;
use crate::model::tariff::Rates;

/// The kWh that tiers are on. Under net metering, those bought are net of exports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meter {
    Bought,
    Exported,
}

#[derive(Clone)]
pub struct Metered {
    /// One for each of the month's [`charges`].
    pub billed_kw: Vec<f64>,
    pub billed: Usage,
    pub exported: Usage,
    /// Before any credit is carried.
    pub energy_charges: f64,
}

impl Metered {
    pub fn usage(&self, meter: Meter) -> &Usage {
        match meter {
            Meter::Bought => &self.billed,
            Meter::Exported => &self.exported,
        }
    }

    /// One for each month. Each of `raised` is a demand charge, and a peak that it is taken to have reached.
    pub fn of_year(rates: &Rates, schedule: &Schedule, raised: &[(usize, f64)]) -> Vec<Self> {
        let mut measured_kw = rates.measured_demand_kw(&schedule.grid_kw);
        raised.iter().for_each(|&(charge, kw)| measured_kw[charge] = measured_kw[charge].max(kw));
        let billed_kw = rates.billed_for_kw(&measured_kw);
        let flows_kw = |step: usize| (schedule.grid_kw[step], schedule.export_kw[step]);
        let of_month = |month| Self::new(rates, month, billed_kw[charges(rates, month)].to_vec(), &flows_kw);
        (0..rates.months.len()).map(of_month).collect()
    }

    /// `flows_kw` gives the import and the export in a step of the year.
    pub fn new(
        rates: &Rates,
        month: usize,
        billed_kw: Vec<f64>,
        flows_kw: &dyn Fn(usize) -> (f64, f64),
    ) -> Self {
        let tier_demand = rates.months[month].tier_demand;
        let tier_kw = tier_demand.map_or(0.0, |charge| billed_kw[charge - charges(rates, month).start]);
        let usage = |import_share: f64, export_share: f64| {
            let kw = |step| {
                let (import_kw, export_kw) = flows_kw(step);
                import_share * import_kw + export_share * export_kw
            };
            Usage { by_period_kwh: rates.kwh_by_period(month, kw), billed_kw: tier_kw }
        };
        let netted = f64::from(rates.nets_exports());
        let beside_tiers = |step: usize| {
            let (import_kw, export_kw) = flows_kw(step);
            rates.import_price_per_kwh(step, |_| 0.0) * (import_kw - netted * export_kw)
        };
        let billed = usage(1.0, -netted);
        let energy_charges = rates.months[month].energy_cost(&billed.by_period_kwh, tier_kw)
            + rates.calendar.month_steps(month).map(beside_tiers).sum::<f64>() * rates.calendar.step_hours();
        Self { billed, exported: usage(0.0, 1.0), billed_kw, energy_charges }
    }
}

/// The places of the month's demand charges among the year's.
pub fn charges(rates: &Rates, month: usize) -> Range<usize> {
    let before = |month: usize| rates.demand.partition_point(|charge| charge.month < month);
    before(month)..before(month + 1)
}
