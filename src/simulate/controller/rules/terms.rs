//! What power costs the controller in a step, and how much can be had.

use super::Controller;
use crate::base::compare::clamp;
use crate::model::site::Site;
use crate::simulate::controller::outlook::Terms;

impl Controller<'_> {
    /// Tiered energy is taken at its first tier.
    #[inline]
    pub(super) fn grid_terms(&self, step: usize) -> Terms {
        let rates = &self.site.rates;
        let price = rates.first_price_per_kwh(step);
        let export_price = rates.export_price_beside(step, || price);
        Terms {
            price,
            surplus_price: clamp(export_price, 0.0, price),
            demand_per_kw: self.targets.price_per_kw(step),
            must_run_kw: 0.0,
            cap_kw: self.targets.floor_kw(step) + self.planned_help_kw(step),
            export_kw: rates.battery_export_limit_kw(export_price),
        }
    }
}

/// Those of every islanded step.
pub fn island_terms(site: &Site) -> Terms {
    let bare = Terms { price: site.scenario.lost_load_per_kwh, ..Terms::default() };
    let fleet = site.fleet.as_ref().filter(|fleet| fleet.most_islanded().total() > 0);
    let Some(fleet) = fleet else { return bare };
    let running = fleet.groups.iter().filter(|group| group.online.max > 0);
    let prices = running.map(|group| group.marginal_fuel_per_kwh() * group.fuel_price + group.om_per_kwh);
    Terms {
        price: prices.fold(bare.price, f64::min),
        must_run_kw: fleet.must_run_kw(fleet.fewest_islanded()),
        cap_kw: fleet.capacity_kw(fleet.most_islanded()),
        ..bare
    }
}
