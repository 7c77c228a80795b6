//! The load that may be shed, and its price. Load is shed only for want of supply, never to trim a bill.

use crate::input::scenario::Scenario;

/// The load that is not critical, and then the critical load. A part with no width is not on offer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shedding(pub [Sheddable; 2]);

/// Up to `kw + load_share x load` may be shed at one price.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sheddable {
    pub price_per_kwh: f64,
    pub kw: f64,
    pub load_share: f64,
}

impl Shedding {
    /// All of the load.
    pub fn islanded(scenario: &Scenario) -> Self {
        let (other_share, other_per_kwh) = other_load(scenario);
        let part = |price_per_kwh, load_share| Sheddable { price_per_kwh, kw: 0.0, load_share };
        Self([part(other_per_kwh, other_share), part(scenario.lost_load_per_kwh, 1.0 - other_share)])
    }

    /// The `unmet_kw` of `load_kw` that the import limit and the renewables leave.
    pub fn on_grid(scenario: &Scenario, load_kw: f64, unmet_kw: f64) -> Self {
        let (other_share, other_per_kwh) = other_load(scenario);
        let other_kw = unmet_kw.min(other_share * load_kw);
        let part = |price_per_kwh, kw| Sheddable { price_per_kwh, kw, load_share: 0.0 };
        Self([part(other_per_kwh, other_kw), part(scenario.lost_load_per_kwh, unmet_kw - other_kw)])
    }

    /// The same, with each price counting `weight` times.
    pub fn weighted(self, weight: f64) -> Self {
        Self(self.0.map(|part| Sheddable { price_per_kwh: weight * part.price_per_kwh, ..part }))
    }

    /// What it costs an hour to shed `lost_kw` of `load_kw`.
    pub fn cost_per_hour(&self, load_kw: f64, lost_kw: f64) -> f64 {
        let [first, last] = self.0;
        let first_kw = lost_kw.min(first.kw + first.load_share * load_kw);
        first.price_per_kwh * first_kw + last.price_per_kwh * (lost_kw - first_kw)
    }

    /// The parts on offer, in rising price.
    pub fn parts(&self) -> impl Iterator<Item = &Sheddable> {
        self.on_offer().iter()
    }

    pub fn on_offer(&self) -> &[Sheddable] {
        let [has_first, has_last] = self.0.map(|part| part.kw > 0.0 || part.load_share > 0.0);
        &self.0[usize::from(!has_first)..1 + usize::from(has_last)]
    }
}

/// What it costs an hour to shed `lost_kw` of `load_kw`. The part that is not critical goes first.
pub fn cost_per_hour(scenario: &Scenario, load_kw: f64, lost_kw: f64) -> f64 {
    Shedding::islanded(scenario).cost_per_hour(load_kw, lost_kw)
}

/// The share of the load that has a price of its own, and that price.
fn other_load(scenario: &Scenario) -> (f64, f64) {
    let backup = &scenario.backup;
    backup.other_load_per_kwh.map_or((0.0, 0.0), |price| (1.0 - backup.critical_share, price))
}
