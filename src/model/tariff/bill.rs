//! The exact bill: the one function that prices every reported schedule.

use super::Rates;
pub use super::itemised::{Bill, Kind, Line, MonthBill};
use super::names::LineName;
use super::rates::ExportCredit;
use crate::base::message::Message;

/// Fixed charges hold a top-up once they are this many times the tariff's.
const TOPPED_UP: f64 = 1.0 + 1e-9;

impl Rates {
    /// Both slices hold a value, zero or more, for each step of the year.
    pub fn bill(&self, import_kw: &[f64], export_kw: &[f64]) -> Bill {
        let measured_kw = self.measured_demand_kw(import_kw);
        let billed_kw = self.billed_for_kw(&measured_kw);
        let mut months = vec![MonthBill::default(); 12];
        let tier_kw = |month: usize| self.months[month].tier_demand.map_or(0.0, |charge| billed_kw[charge]);
        for (month, bill) in months.iter_mut().enumerate() {
            self.add_energy(bill, month, import_kw, export_kw, tier_kw(month));
        }
        let credit_lost = self.settle_credit(&mut months);
        for (month, (bill, rates)) in months.iter_mut().zip(&self.months).enumerate() {
            self.add_demand(bill, month, &measured_kw, &billed_kw);
            bill.add(Line::lump(Kind::Fixed, LineName::Fixed, rates.fixed));
            bill.top_up(LineName::MonthlyTopUp, bill.charges(), rates.minimum);
            self.add_export_credit(bill, month, export_kw, tier_kw(month));
        }
        let charges = months.iter().map(MonthBill::charges).sum();
        months[11].top_up(LineName::YearlyTopUp, charges, self.yearly_minimum);
        months.iter_mut().for_each(|bill| bill.show_apart(&self.taxes));
        Bill { months, credit_lost }
    }

    fn add_energy(
        &self,
        bill: &mut MonthBill,
        month: usize,
        import_kw: &[f64],
        export_kw: &[f64],
        tier_kw: f64,
    ) {
        let (rates, step_hours) = (&self.months[month], self.calendar.step_hours());
        let netted = f64::from(self.nets_exports());
        let (mut kwh_by_period, mut series_cost) = (vec![0.0; rates.energy.len()], 0.0);
        for step in self.calendar.month_steps(month) {
            let (bought, sold) = (import_kw[step] * step_hours, export_kw[step] * step_hours);
            let kwh = bought - netted * sold;
            kwh_by_period[usize::from(self.energy_period[step])] += kwh;
            series_cost += self.step_price_per_kwh.as_ref().map_or(0.0, |prices| prices[step] * kwh);
            bill.imported_kwh += bought;
            bill.exported_kwh += sold;
            bill.peak_kw = bill.peak_kw.max(import_kw[step]);
        }
        let month_kwh = kwh_by_period.iter().sum();
        let has_series = self.step_price_per_kwh.is_some();
        for (period, kwh) in rates.energy.iter().zip(&kwh_by_period) {
            for (tier, (share, price)) in period.tier_shares(month_kwh, tier_kw).enumerate() {
                if price != 0.0 || !has_series {
                    let name = tier_name(&period.name, tier, period.tiers.len());
                    bill.add(Line::metered(Kind::Energy, name, kwh * share, price));
                }
            }
        }
        // The optimiser's own function sets the total, so that the two cannot drift apart.
        bill.energy_cost = rates.energy_cost(&kwh_by_period, tier_kw) + 0.0;
        if has_series {
            bill.add(Line::averaged(Kind::Energy, LineName::PriceSeries, month_kwh, series_cost));
        }
        for rider in &self.energy_riders {
            bill.add(Line::metered(Kind::Energy, rider.name.clone(), month_kwh, rider.rate));
        }
    }

    fn add_demand(&self, bill: &mut MonthBill, month: usize, measured_kw: &[f64], billed_kw: &[f64]) {
        for (index, charge) in self.demand.iter().enumerate().filter(|(_, charge)| charge.month == month) {
            if charge.tiers.iter().all(|tier| tier.price_per_kw == 0.0) {
                continue;
            }
            let mut raised_from = (billed_kw[index] > measured_kw[index]).then_some(measured_kw[index]);
            for (tier, (kw, price)) in charge.tier_kw(billed_kw[index]).enumerate() {
                let line =
                    Line::metered(Kind::Demand, tier_name(&charge.name, tier, charge.tiers.len()), kw, price);
                bill.add(Line { measured_kw: raised_from.take(), ..line }.at_power_factor(self.power_factor));
            }
        }
    }

    fn add_export_credit(&self, bill: &mut MonthBill, month: usize, export_kw: &[f64], tier_kw: f64) {
        if let Some(ExportCredit::NetBilling { price_per_kwh }) =
            self.export.as_ref().map(|export| &export.credit)
        {
            let earned: f64 =
                self.calendar.month_steps(month).map(|step| price_per_kwh[step] * export_kw[step]).sum();
            let (mut amount, rates) = (-earned * self.calendar.step_hours(), &self.months[month]);
            if !rates.export_tiers.is_empty() {
                amount -=
                    rates.export_tier_credit(&self.kwh_by_period(month, |step| export_kw[step]), tier_kw);
            }
            bill.add(Line::averaged(Kind::Export, LineName::ExportCredit, bill.exported_kwh, amount));
        }
    }
}

impl Bill {
    /// Whether any month is topped up to a minimum, or any credit goes unused.
    pub fn meets_a_floor(&self, rates: &Rates) -> bool {
        let mut months = self.months.iter().zip(&rates.months);
        self.credit_lost > 0.0 || months.any(|(bill, rates)| bill.fixed_cost > rates.fixed * TOPPED_UP)
    }
}

fn tier_name(name: &Message, tier: usize, tiers: usize) -> Message {
    if tiers > 1 { LineName::Tier { name: name.clone(), number: tier + 1 }.into() } else { name.clone() }
}
