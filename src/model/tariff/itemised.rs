//! A year's bills, line by line.

use serde::{Deserialize, Serialize};

use super::names::LineName;
use super::rates::Named;
use crate::base::message::Message;
use crate::input::scenario::tariff::riders::markup_of;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bill {
    pub months: Vec<MonthBill>,
    /// Net-metering credit that the year earns and never uses.
    pub credit_lost: f64,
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
    pub name: Message,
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
    /// Whether the line's demand and its price are in kVA, and not kW.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_kva: bool,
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
    pub(super) fn metered(kind: Kind, name: Message, quantity: f64, price: f64) -> Self {
        Self { quantity: Some(quantity), price: Some(price), ..Self::lump(kind, name, quantity * price) }
    }

    pub(super) fn averaged(kind: Kind, name: LineName, kwh: f64, amount: f64) -> Self {
        Self {
            quantity: Some(kwh),
            price: (kwh != 0.0).then(|| amount / kwh),
            ..Self::lump(kind, name, amount)
        }
    }

    pub(super) fn lump(kind: Kind, name: impl Into<Message>, amount: f64) -> Self {
        Self {
            kind,
            name: name.into(),
            quantity: None,
            price: None,
            amount,
            measured_kw: None,
            in_kva: false,
        }
    }

    /// The same demand as the bill shows it.
    pub(super) fn at_power_factor(self, power_factor: Option<f64>) -> Self {
        let Some(power_factor) = power_factor else { return self };
        let kva = |kw: f64| kw / power_factor;
        Self {
            quantity: self.quantity.map(kva),
            measured_kw: self.measured_kw.map(kva),
            price: self.price.map(|per_kw| per_kw * power_factor),
            in_kva: true,
            ..self
        }
    }
}

impl MonthBill {
    pub fn total(&self) -> f64 {
        self.charges() - self.export_credit
    }

    /// What minimum charges are held against.
    pub(super) fn charges(&self) -> f64 {
        self.energy_cost + self.demand_cost + self.fixed_cost
    }

    pub(super) fn add(&mut self, line: Line) {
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

    /// Raises `charges` to `minimum`, if there is one.
    pub(super) fn top_up(&mut self, name: LineName, charges: f64, minimum: f64) {
        let amount = if minimum > 0.0 { (minimum - charges).max(0.0) } else { 0.0 };
        self.add(Line::lump(Kind::Fixed, name, amount));
    }

    /// Takes the `taxes` that the prices include out of each line, and gives them lines of their own.
    pub(super) fn show_apart(&mut self, taxes: &[Named]) {
        let markup = markup_of(taxes.iter().map(|tax| tax.rate));
        for line in self.lines.iter_mut().filter(|line| line.kind != Kind::Export) {
            (line.price, line.amount) = (line.price.map(|price| price / markup), line.amount / markup);
        }
        for Named { name, rate } in taxes {
            let taxed = [
                (Kind::Energy, LineName::OnEnergy { name: name.clone() }, self.energy_cost),
                (Kind::Demand, LineName::OnDemand { name: name.clone() }, self.demand_cost),
                (Kind::Fixed, LineName::OnFixed { name: name.clone() }, self.fixed_cost),
            ];
            for (kind, name, cost) in taxed.into_iter().filter(|&(.., cost)| cost != 0.0) {
                self.lines.push(Line::lump(kind, name, cost / markup * rate));
            }
        }
    }
}
