//! A step on the grid: buy cheap, spend dear, and hold the import targets.

use super::Controller;
use crate::simulate::controller::targets::{holds, lowest};

impl Controller<'_> {
    /// The battery's power, positive when discharging.
    pub(super) fn act_on_grid(&mut self, net_kw: f64, level_kwh: f64) -> f64 {
        let (store, slot) = (self.store, self.slot());
        let terms = self.grid_terms(self.history.present_step());
        let guard_kwh = self.outlook.guard_kwh(store, slot).max(self.outage_kwh);
        let mut toward =
            |worth: f64| store.toward_kw(level_kwh, self.outlook.keep_kwh(store, slot, worth).max(guard_kwh));

        // What to discharge. A rule that would lose money on the spot is left out.
        let (serve, export) =
            (store.storage.worth_at(terms.price), store.storage.worth_at(terms.surplus_price));
        let serve_kw = if serve > 0.0 { toward(serve).min(net_kw) } else { 0.0 };
        let export_kw = if export > 0.0 { toward(export).min(net_kw + terms.export_kw) } else { 0.0 };

        // What to charge: from the grid, and from a surplus.
        let buy_kw =
            if terms.price < 0.0 { -store.power_kw } else { toward(store.storage.cost_at(terms.price)) };
        let is_free = terms.surplus_price <= 0.0;
        let absorb_kw =
            if is_free { net_kw } else { toward(store.storage.cost_at(terms.surplus_price)).max(net_kw) };
        // Surplus that cannot be exported is free as well.
        let spilt_kw = net_kw + self.site.rates.export_limit_kw(terms.surplus_price);
        let charge_kw = buy_kw.min(absorb_kw).min(spilt_kw);
        let wanted_kw = if charge_kw < 0.0 { charge_kw } else { serve_kw.max(export_kw).max(0.0) };

        // Charge that the targets will not need goes to keeping the month's peak lower still.
        let unpaid_kw = net_kw - self.targets.paid_for_kw(self.history.present_step());
        let wanted_kw = wanted_kw.max(unpaid_kw.min(store.toward_kw(level_kwh, guard_kwh)));
        let battery_kw = wanted_kw.max(self.shave_kw(net_kw - terms.cap_kw, level_kwh));
        // Even a charge that only makes up for self-discharge stays within the import limit.
        store.possible_kw(level_kwh, battery_kw).max((net_kw - self.site.import_limit_kw()).min(0.0))
    }

    /// The discharge that holds the cap, eased off where the charge would not last through a typical rest of
    /// the day: a target missed by a little costs less than an empty battery.
    fn shave_kw(&self, excess_kw: f64, level_kwh: f64) -> f64 {
        if excess_kw <= 0.0 {
            return excess_kw;
        }
        let later = &self.outlook.steps[self.slot() + 1..self.site.calendar.steps_per_day()];
        let lasts = |eased_kw: f64| {
            let later_kw = later.iter().map(|(guess, terms)| guess.typical_kw - terms.cap_kw);
            holds(self.store, level_kwh, [excess_kw].into_iter().chain(later_kw).map(|kw| kw - eased_kw))
        };
        excess_kw - lowest(0.0, excess_kw, lasts)
    }
}
