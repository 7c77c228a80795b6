//! The cheapest caps, one for each demand charge, that the battery can hold through one forecast.
//!
//! Stacked charges draw on one battery, so their caps are chosen together. All start as low as the battery's power
//! allows. Then, wherever the charge runs out, the caps that give back the most energy for their price are raised by
//! what is missing, until it lasts.

use super::charges::{ChargeSet, Charges};
use super::store::Store;
use crate::base::compare::higher;

/// Each round either closes in on the answer or makes two caps equal, so a few for each charge are enough.
const ROUNDS_PER_CHARGE: usize = 8;
/// The charge counts as lasting if it falls short by less than this share of the usable capacity.
const SHORT_SHARE: f64 = 1e-4;

/// One step of a forecast.
#[derive(Clone, Copy)]
pub struct Ahead {
    /// The load less renewables.
    pub net_kw: f64,
    /// What is counted on from those, for a battery that only they may charge.
    pub renewable_kw: f64,
    pub window: usize,
    /// The level that the reserve takes at its end.
    pub held_kwh: f64,
}

/// The stretch from the battery's last being full to its lowest level.
struct Shortage {
    first: usize,
    last: usize,
    kwh: f64,
}

/// Working memory, kept so that choosing allocates nothing.
#[derive(Default)]
pub struct CapChooser {
    caps_kw: Vec<f64>,
    /// For each window: its lowest cap, the charges whose caps those are, and the charge that a kW more would spare.
    most_kw: Vec<f64>,
    binding: Vec<ChargeSet>,
    spared_kwh: Vec<f64>,
}

impl CapChooser {
    /// The caps to hold from `level_kwh`, none of them below its entry in `least_kw`.
    pub fn cheapest(
        &mut self,
        charges: &Charges,
        store: Store,
        level_kwh: f64,
        forecast: &[Ahead],
        least_kw: &[f64],
    ) -> &[f64] {
        self.start_at_full_power(charges, store, forecast, least_kw);
        for _ in 0..ROUNDS_PER_CHARGE * least_kw.len() {
            for (window, most_kw) in self.most_kw.iter_mut().enumerate() {
                *most_kw = charges.most_kw(window, &self.caps_kw);
            }
            let Some(shortage) = self.worst_shortage(store, level_kwh, forecast) else { break };
            self.weigh_windows(charges, store, &forecast[shortage.first..=shortage.last]);
            let Some((raised, kwh_per_kw)) = self.best_to_raise(charges) else { break };
            self.raise(raised, shortage.kwh / kwh_per_kw, charges.import_limit_kw);
        }
        &self.caps_kw
    }

    fn start_at_full_power(&mut self, charges: &Charges, store: Store, forecast: &[Ahead], least_kw: &[f64]) {
        least_kw.clone_into(&mut self.caps_kw);
        self.most_kw.clear();
        self.most_kw.resize(charges.windows.len(), f64::NEG_INFINITY);
        for step in forecast {
            self.most_kw[step.window] = higher(step.net_kw, self.most_kw[step.window]);
        }
        for (window, peak_kw) in charges.windows.iter().zip(&self.most_kw) {
            for charge in window.iter() {
                self.caps_kw[charge] = self.caps_kw[charge].max(peak_kw - store.power_kw);
            }
        }
    }

    /// Runs the forecast under the present caps, refilling wherever they leave room.
    fn worst_shortage(&self, mut store: Store, mut level_kwh: f64, forecast: &[Ahead]) -> Option<Shortage> {
        let (mut worst, mut lowest_kwh, mut first) = (None, -SHORT_SHARE * store.usable_kwh, 0);
        for (index, step) in forecast.iter().enumerate() {
            store.stand_beside(step.renewable_kw);
            level_kwh += store.gain_within_power_kwh(step.net_kw - self.most_kw[step.window]);
            if level_kwh >= store.usable_kwh {
                (level_kwh, first) = (store.usable_kwh, index + 1);
            } else if level_kwh - step.held_kwh < lowest_kwh {
                lowest_kwh = level_kwh - step.held_kwh;
                worst = Some(Shortage { first, last: index, kwh: -lowest_kwh });
            }
        }
        worst
    }

    fn weigh_windows(&mut self, charges: &Charges, mut store: Store, stretch: &[Ahead]) {
        self.spared_kwh.clear();
        self.spared_kwh.resize(charges.windows.len(), 0.0);
        for step in stretch {
            let battery_kw = step.net_kw - self.most_kw[step.window];
            store.stand_beside(step.renewable_kw);
            // More room is no use to a battery that is already charging at full power.
            if battery_kw > -store.charge_kw {
                self.spared_kwh[step.window] += store.kwh_per_kw(battery_kw);
            }
        }
        self.binding.clear();
        self.binding.extend(charges.windows.iter().zip(&self.most_kw).map(|(window, &most_kw)| {
            let can_rise = most_kw < charges.import_limit_kw;
            window.iter().filter(|&charge| can_rise && self.caps_kw[charge] <= most_kw).collect::<ChargeSet>()
        }));
    }

    /// A window gains only if all of its lowest caps rise. Of those sets, the one that spares most for its price,
    /// and what a kW more on it spares.
    fn best_to_raise(&self, charges: &Charges) -> Option<(ChargeSet, f64)> {
        let windows =
            || self.binding.iter().zip(&self.spared_kwh).filter(|(set, kwh)| !set.is_empty() && **kwh > 0.0);
        let offers = windows().map(|(&raised, _)| {
            let kwh: f64 = windows().filter(|(set, _)| set.is_within(raised)).map(|(_, kwh)| kwh).sum();
            let price: f64 = raised.iter().map(|charge| charges.prices_per_kw[charge]).sum();
            (raised, kwh, kwh / price)
        });
        offers.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(raised, kwh, _)| (raised, kwh))
    }

    /// Raises equal caps by `kw`, or to the next cap above them, where the choice may change.
    fn raise(&mut self, raised: ChargeSet, kw: f64, import_limit_kw: f64) {
        let from_kw = raised.iter().map(|charge| self.caps_kw[charge]).fold(f64::NEG_INFINITY, f64::max);
        let above = self.caps_kw.iter().copied().filter(|&cap_kw| cap_kw > from_kw);
        let to_kw = above.fold((from_kw + kw).min(import_limit_kw), f64::min);
        raised.iter().for_each(|charge| self.caps_kw[charge] = to_kw);
    }
}
