//! What becomes of the credit from a month that exports more than it imports.

use super::itemised::{Kind, Line, MonthBill};
use super::names::LineName;
use super::rates::{ExportCredit, Rates};

impl Rates {
    /// The month, from 0, after which unused credit is lost.
    pub fn true_up_month(&self) -> Option<usize> {
        match self.export.as_ref()?.credit {
            ExportCredit::NetMetering { true_up_month } => true_up_month,
            ExportCredit::NetBilling { .. } => None,
        }
    }

    /// The months, in the order in which credit passes through them.
    pub fn months_from_true_up(&self) -> Vec<usize> {
        let first = self.true_up_month().map_or(0, |month| month + 1);
        (first..first + self.months.len()).map(|month| month % self.months.len()).collect()
    }

    /// `bills` hold their energy charges alone. Returns the credit that is lost.
    pub(super) fn settle_credit(&self, bills: &mut [MonthBill]) -> f64 {
        if !self.nets_exports() {
            return 0.0;
        }
        let energy_costs: Vec<f64> = bills.iter().map(|bill| bill.energy_cost).collect();
        let order = self.months_from_true_up();
        let opening = match self.true_up_month() {
            Some(_) => 0.0,
            // A bill with a minimum cannot go below zero, so its credit is carried, round the year if need be.
            None if self.months.iter().any(|month| month.minimum > 0.0) => {
                energy_costs.iter().fold(0.0, |credit: f64, cost| (credit - cost).max(0.0))
            }
            None => return settle_at_once(bills, energy_costs.iter().sum()),
        };
        let mut credit = opening;
        for month in order {
            let used = energy_costs[month].min(credit);
            let name = if used < 0.0 { LineName::CreditCarried } else { LineName::CreditUsed };
            bills[month].add(Line::lump(Kind::Energy, name, -used));
            credit -= used;
        }
        (credit - opening).max(0.0)
    }
}

impl MonthBill {
    /// Whether it carries credit to later months.
    pub(crate) fn earns_credit(&self) -> bool {
        self.lines.iter().any(|line| line.name == LineName::CreditCarried.into())
    }
}

/// Each month shows its own credit, and December takes back what the year has not used.
fn settle_at_once(bills: &mut [MonthBill], energy_cost: f64) -> f64 {
    let lost = (0.0 - energy_cost).max(0.0);
    if let Some(december) = bills.last_mut() {
        december.add(Line::lump(Kind::Energy, LineName::CreditLost, lost));
    }
    lost
}
