//! The exact bill: the one function that prices every reported schedule.

use serde::{Deserialize, Serialize};

use super::Rates;
use super::rates::ExportCredit;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bill {
    pub months: Vec<MonthBill>,
}

/// The month costs `energy_cost + demand_cost + fixed_cost - export_credit`, which is the sum of its lines.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MonthBill {
    /// Net of exports under net metering.
    pub energy_cost: f64,
    pub demand_cost: f64,
    /// Fixed charges, and whatever tops the bill up to a minimum.
    pub fixed_cost: f64,
    /// What net billing pays.
    pub export_credit: f64,
    pub peak_kw: f64,
    pub imported_kwh: f64,
    pub exported_kwh: f64,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub kind: Kind,
    pub name: String,
    /// In kW for demand, and otherwise in kWh. A lump sum has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quantity: Option<f64>,
    /// For each unit of `quantity`; the mean, where it varies by step.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub price: Option<f64>,
    /// Negative for a credit.
    pub amount: f64,
    /// The month's own peak, where a floor or a ratchet bills more than that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub measured_kw: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Energy,
    Demand,
    Fixed,
    Export,
}

impl Line {
    fn metered(kind: Kind, name: String, quantity: f64, price: f64) -> Self {
        Self { quantity: Some(quantity), price: Some(price), ..Self::lump(kind, name, quantity * price) }
    }

    fn averaged(kind: Kind, name: &str, kwh: f64, amount: f64) -> Self {
        Self {
            quantity: Some(kwh),
            price: (kwh != 0.0).then(|| amount / kwh),
            ..Self::lump(kind, name, amount)
        }
    }

    fn lump(kind: Kind, name: impl Into<String>, amount: f64) -> Self {
        Self { kind, name: name.into(), quantity: None, price: None, amount, measured_kw: None }
    }
}

impl MonthBill {
    pub fn total(&self) -> f64 {
        self.charges() - self.export_credit
    }

    /// What minimum charges are held against.
    fn charges(&self) -> f64 {
        self.energy_cost + self.demand_cost + self.fixed_cost
    }

    fn add(&mut self, line: Line) {
        match line.kind {
            Kind::Energy => self.energy_cost += line.amount,
            Kind::Demand => self.demand_cost += line.amount,
            Kind::Fixed => self.fixed_cost += line.amount,
            Kind::Export => self.export_credit -= line.amount,
        }
        if line.amount != 0.0 || line.quantity.is_some_and(|quantity| quantity != 0.0) {
            self.lines.push(line);
        }
    }

    /// Raises `charges` to `minimum`, if there is one, and returns what that adds.
    fn top_up(&mut self, name: &str, charges: f64, minimum: f64) -> f64 {
        let amount = if minimum > 0.0 { (minimum - charges).max(0.0) } else { 0.0 };
        self.add(Line::lump(Kind::Fixed, name, amount));
        amount
    }
}

impl Rates {
    /// Both slices hold a value, zero or more, for each step of the year.
    pub fn bill(&self, import_kw: &[f64], export_kw: &[f64]) -> Bill {
        let (measured_kw, billed_kw) = (self.measured_demand_kw(import_kw), self.billed_demand_kw(import_kw));
        let mut months = vec![MonthBill::default(); 12];
        // Credit that a monthly minimum has already absorbed is not taken away again at the year's end.
        let mut energy_balance = 0.0;
        for (month, (bill, rates)) in months.iter_mut().zip(&self.months).enumerate() {
            let tier_kw = rates.tier_demand.map_or(0.0, |charge| billed_kw[charge]);
            self.add_energy(bill, month, import_kw, export_kw, tier_kw);
            self.add_demand(bill, month, &measured_kw, &billed_kw);
            bill.add(Line::lump(Kind::Fixed, "Fixed charge", rates.fixed));
            let top_up = bill.top_up("Top-up to the monthly minimum", bill.charges(), rates.minimum);
            energy_balance += bill.energy_cost + top_up;
            self.add_export_credit(bill, month, export_kw);
        }
        if self.nets_exports() && energy_balance < 0.0 {
            months[11].add(Line::lump(Kind::Energy, "Unused credit lost at the year's end", -energy_balance));
        }
        let charges = months.iter().map(MonthBill::charges).sum();
        months[11].top_up("Top-up to the yearly minimum", charges, self.yearly_minimum);
        Bill { months }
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
            bill.add(Line::averaged(Kind::Energy, "Energy at the price series", month_kwh, series_cost));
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
                bill.add(Line { measured_kw: raised_from.take(), ..line });
            }
        }
    }

    fn add_export_credit(&self, bill: &mut MonthBill, month: usize, export_kw: &[f64]) {
        if let Some(ExportCredit::NetBilling { price_per_kwh }) =
            self.export.as_ref().map(|export| &export.credit)
        {
            let earned: f64 =
                self.calendar.month_steps(month).map(|step| price_per_kwh[step] * export_kw[step]).sum();
            let amount = -earned * self.calendar.step_hours();
            bill.add(Line::averaged(Kind::Export, "Export credit", bill.exported_kwh, amount));
        }
    }
}

fn tier_name(name: &str, tier: usize, tiers: usize) -> String {
    if tiers > 1 { format!("{name}, tier {}", tier + 1) } else { name.into() }
}
