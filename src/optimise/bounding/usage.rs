//! What a month's tiers are reckoned on.

/// A month's use: its kWh by period, and its billed demand.
#[derive(Clone)]
pub struct Usage {
    pub by_period_kwh: Vec<f64>,
    pub billed_kw: f64,
}

impl Usage {
    pub fn kwh(&self) -> f64 {
        self.by_period_kwh.iter().sum()
    }
}
