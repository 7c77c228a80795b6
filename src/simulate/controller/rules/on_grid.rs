//! A step on the grid: buy cheap, spend dear, and hold the import target.

use super::Controller;

impl Controller<'_> {
    /// The battery's power, positive when discharging.
    pub(super) fn act_on_grid(&mut self, net_kw: f64, level_kwh: f64) -> f64 {
        let mut battery_kw = self.trade_kw(net_kw, level_kwh);
        if net_kw - battery_kw > self.targets.floor_kw(self.history.present_step()) {
            let guesses = &self.guesses[self.slot()..];
            battery_kw = battery_kw.max(net_kw - self.targets.target_kw(&self.history, guesses, level_kwh));
        }
        // Even a charge that only makes up for self-discharge stays within the import limit.
        self.store.possible_kw(level_kwh, battery_kw).max((net_kw - self.site.import_limit_kw()).min(0.0))
    }

    /// The battery's power if energy prices alone decided it.
    fn trade_kw(&self, net_kw: f64, level_kwh: f64) -> f64 {
        let (store, keep) = (self.store, self.outlook.keep[self.slot()]);
        let terms = self.grid_terms(self.history.present_step());
        let guard_kwh = keep.guard_kwh.max(self.outage_kwh);
        let toward = |kwh: f64| store.toward_kw(level_kwh, kwh.max(guard_kwh));

        // Charging comes first: from the grid, from a surplus that could be sold, and from one that would be spilt.
        let buy_kw = if terms.price < 0.0 { -store.power_kw } else { toward(keep.buying_kwh) };
        let absorb_kw =
            if terms.surplus_price > 0.0 { toward(keep.absorbing_kwh).max(net_kw) } else { net_kw };
        let spilt_kw = net_kw + self.site.rates.export_limit_kw(terms.surplus_price);
        let charge_kw = buy_kw.min(absorb_kw).min(spilt_kw);
        if charge_kw < 0.0 {
            return store.possible_kw(level_kwh, charge_kw);
        }

        // A use that would lose money on the spot is left out.
        let pays = |price: f64| store.storage.worth_at(price) > 0.0;
        let serve_kw = if pays(terms.price) { toward(keep.serving_kwh).min(net_kw) } else { 0.0 };
        let export_kw = if pays(terms.surplus_price) {
            toward(keep.exporting_kwh).min(net_kw + terms.export_kw)
        } else {
            0.0
        };
        serve_kw.max(export_kw).max(0.0)
    }
}
