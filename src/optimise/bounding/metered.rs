//! What a month's bill is worked out from.

use std::ops::Range;

use super::estimate::Usage;
use crate::model::schedule::Schedule;
use crate::model::tariff::Rates;

#[derive(Clone)]
pub struct Metered {
    /// One for each of the month's [`charges`].
    pub billed_kw: Vec<f64>,
    pub billed: Usage,
    pub exported: Usage,
}

impl Metered {
    /// One for each month.
    pub fn of_year(rates: &Rates, schedule: &Schedule) -> Vec<Self> {
        let billed_kw = rates.billed_demand_kw(&schedule.grid_kw);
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
        Self { billed: usage(1.0, -f64::from(rates.nets_exports())), exported: usage(0.0, 1.0), billed_kw }
    }
}

/// The places of the month's demand charges among the year's.
pub fn charges(rates: &Rates, month: usize) -> Range<usize> {
    let before = |month: usize| rates.demand.partition_point(|charge| charge.month < month);
    before(month)..before(month + 1)
}
