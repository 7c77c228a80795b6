//! The lowest peak that a battery has the energy to hold.

use super::battery::LargestBattery;
use crate::input::scenario::battery::Reset;
use crate::model::site::Site;
use crate::model::tariff::rates::DemandCharge;
use crate::optimise::settings::bounding::PEAK_HALVINGS;

/// No schedule's peak under entry `index` of the demand charges is lower. `net_kw` is the least that each step
/// of the year asks of the meter, and `by_power_kw` the peak that the battery's power alone allows.
pub fn least_kw(site: &Site, battery: LargestBattery, index: usize, net_kw: &[f64], by_power_kw: f64) -> f64 {
    let (rates, charge) = (&site.rates, &site.rates.demand[index]);
    let has_tiers = |own: &DemandCharge| own.tiers.len() > 1;
    let matters =
        rates.demand.iter().any(has_tiers) || rates.months.iter().any(|month| month.tier_demand.is_some());
    if !matters || rates.window_steps > 1 {
        return by_power_kw;
    }
    let net_kw = &net_kw[site.calendar.month_steps(charge.month)];
    let (mut too_low_kw, mut held_kw) = (by_power_kw, by_power_kw + battery.discharge_kw);
    for _ in 0..PEAK_HALVINGS {
        let cap_kw = 0.5 * (too_low_kw + held_kw);
        *if may_hold(site, battery, charge, net_kw, cap_kw) { &mut held_kw } else { &mut too_low_kw } =
            cap_kw;
    }
    too_low_kw
}

/// Whether a battery that starts full, and charges whenever it can, would last the month.
fn may_hold(
    site: &Site,
    battery: LargestBattery,
    charge: &DemandCharge,
    net_kw: &[f64],
    cap_kw: f64,
) -> bool {
    let (mut stored_kwh, mut gained_kwh) = (battery.usable_kwh, 0.0);
    let hours = site.calendar.step_hours();
    for (&kw, &applies) in net_kw.iter().zip(&charge.applies) {
        let draw_kw = if applies { battery.charge_kw.min(cap_kw - kw) } else { battery.charge_kw };
        let gain_kwh = battery.storage.gain_kw(draw_kw) * hours;
        (stored_kwh, gained_kwh) = (battery.usable_kwh.min(stored_kwh + gain_kwh), gained_kwh + gain_kwh);
        if stored_kwh < 0.0 {
            return false;
        }
    }
    gained_kwh >= 0.0 || site.scenario.battery.reset != Reset::Monthly
}
