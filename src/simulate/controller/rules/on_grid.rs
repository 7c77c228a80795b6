//! A step on the grid: buy cheap, spend dear, and hold the import target.

use super::Controller;
use crate::base::compare::{higher, lower};
use crate::model::balance::{Flows, Setpoints};
use crate::model::fleet::Lineup;
use crate::simulate::controller::history::Reading;
use crate::simulate::controller::targets::View;

impl Controller<'_> {
    pub(super) fn act_on_grid(&mut self, reading: Reading, level_kwh: f64) -> Flows {
        let (step, net_kw, help_kw) = (self.history.present_step(), reading.net_kw(), self.help_kw());
        let limit_kw = self.site.import_limit_kw();
        let mut battery_kw = self.trade_kw(net_kw, level_kwh);
        let mut target_kw = self.targets.room_kw(step, self.targets.floor_kw(step));
        if net_kw - battery_kw > target_kw {
            let least_kw;
            (least_kw, target_kw) = self.share_of_peak_kw(net_kw, level_kwh, help_kw);
            battery_kw = battery_kw.max(least_kw);
        }
        let (store, keep) = (&self.store, &self.outlook.keep[self.slot()]);
        if self.keeps_relief() {
            // Load that would be shed later goes before any bill, and load that would be shed now before that.
            let relieving_kw = store.toward_kw(level_kwh, keep.relief_kwh);
            let over_kw = net_kw - limit_kw;
            battery_kw = battery_kw.max(over_kw).min(relieving_kw).max(over_kw - help_kw);
        }
        if net_kw > limit_kw {
            // A step that may shed load exports nothing.
            battery_kw = battery_kw.min(net_kw);
        }
        // Even a charge that only makes up for self-discharge stays within the import limit.
        let possible_kw =
            |kw: f64, room_kw: f64| higher(store.possible_kw(level_kwh, kw), lower(net_kw - room_kw, 0.0));
        let mut set =
            Setpoints { battery_kw: possible_kw(battery_kw, limit_kw + help_kw), ..Setpoints::default() };
        if let Some(fleet) = self.site.fleet.as_ref().filter(|_| self.peaker.is_some()) {
            let cap_kw = target_kw.max(self.targets.room_kw(step, self.generator_cap_kw(step)));
            set.lineup = self.lineup_beside_grid(fleet, reading.load_kw, net_kw - set.battery_kw, cap_kw);
            let room_kw = limit_kw + fleet.capacity_kw(set.lineup);
            let mut wanted_kw = set.battery_kw.max(net_kw - room_kw);
            if set.lineup != Lineup::NONE {
                // Nothing is exported while one runs, so the battery takes what the load leaves of its minimum.
                wanted_kw = wanted_kw.min(net_kw - fleet.must_run_kw(set.lineup));
                set.import_cap_kw = Some(cap_kw).filter(|&kw| kw < limit_kw);
            }
            set.battery_kw = possible_kw(wanted_kw, room_kw);
        }
        self.operator.flows(step, reading.renewable_kw, set)
    }

    /// Above the floor: the least that the battery gives, and the import to hold. The generators, which can give
    /// `help_kw`, are left what is above their cap unless the battery can hold that alone.
    fn share_of_peak_kw(&mut self, net_kw: f64, level_kwh: f64, help_kw: f64) -> (f64, f64) {
        let (slot, step) = (self.slot(), self.history.present_step());
        let cap_kw = self.targets.room_kw(step, self.generator_cap_kw(step));
        let keep = if self.keeps_relief() { &self.outlook.keep[slot..] } else { &[] };
        let view = View { guesses: &self.guesses[slot..], keep };
        let mut target_kw = |help_kw: f64| {
            let demand_kw = self.targets.target_kw(&self.history, view, level_kwh, help_kw);
            self.targets.room_kw(step, demand_kw)
        };
        let alone_kw = target_kw(0.0);
        if help_kw == 0.0 || alone_kw <= cap_kw {
            return (net_kw - alone_kw, alone_kw);
        }
        let helped_kw = target_kw(help_kw).max(cap_kw).min(alone_kw);
        let over_kw = net_kw - helped_kw;
        // The charge that the generators could not make up for later is guarded. The rest spares them whole steps.
        let spare_kw = self.store.toward_kw(level_kwh, self.outlook.keep[slot].guard_kwh);
        let is_spared = over_kw <= spare_kw.max(0.0);
        (if is_spared { over_kw } else { spare_kw.min(0.0).max(over_kw - help_kw) }, helped_kw)
    }

    /// The battery's power if energy prices alone decided it.
    fn trade_kw(&self, net_kw: f64, level_kwh: f64) -> f64 {
        let (store, keep) = (&self.store, &self.outlook.keep[self.slot()]);
        let terms = &self.expected[self.slot()].on_grid;
        let guard_kwh = higher(keep.guard_kwh, self.outage_kwh);
        let toward = |kwh: f64| store.toward_kw(level_kwh, higher(kwh, guard_kwh));

        // Charging comes first: from the grid, from a surplus that could be sold, and from one that would be spilt.
        let buy_kw = if terms.price < 0.0 { -store.power_kw } else { toward(keep.buying_kwh) };
        let absorb_kw =
            if terms.surplus_price > 0.0 { higher(toward(keep.absorbing_kwh), net_kw) } else { net_kw };
        let spilt_kw = net_kw + self.site.rates.export_limit_kw(terms.surplus_price);
        let charge_kw = lower(lower(buy_kw, absorb_kw), spilt_kw);
        if charge_kw < 0.0 {
            return store.possible_kw(level_kwh, charge_kw);
        }

        // A use that would lose money on the spot is left out.
        let pays = |price: f64| store.storage.worth_at(price) > 0.0;
        let serve_kw = if pays(terms.price) { lower(toward(keep.serving_kwh), net_kw) } else { 0.0 };
        let export_kw = if terms.export_kw > 0.0 && pays(terms.surplus_price) {
            lower(toward(keep.exporting_kwh), net_kw + terms.export_kw)
        } else {
            0.0
        };
        higher(higher(serve_kw, export_kw), 0.0)
    }
}
