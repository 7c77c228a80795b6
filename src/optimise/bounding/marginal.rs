//! The least that one more kWh can add to a month's tiered charges.
//!
//! With `a[p]` a period's mean price, `m[p]` that of the tier that the month ends in, and `s[p]` its share of the
//! month's kWh, one more kWh in period `p` costs `a[p] + sum over all periods of s[q] x (m[q] - a[q])`.

use super::metered::charges;
use super::span::{Energy, Span};
use crate::model::tariff::Rates;
use crate::model::tariff::rates::{EnergyPeriod, MonthRates};

/// The most steps of `month` in which it may pay to curtail, so as to raise a peak: one window for each charge.
pub fn raising_steps(rates: &Rates, month: usize) -> usize {
    let has_ratchets = rates.demand.iter().any(|charge| charge.ratchet_share > 0.0);
    let raised = if has_ratchets { &rates.months[..] } else { &rates.months[month..=month] };
    let may_gain = raised.iter().any(|own| gains_by_a_higher_peak(rates, own));
    if may_gain { rates.window_steps * charges(rates, month).len() } else { 0 }
}

/// One for each period, for any schedule that keeps within `reach`, and keeps its peaks.
pub fn least_per_kwh(rates: &Rates, month: usize, reach: Option<&Energy>) -> Vec<f64> {
    let periods = &rates.months[month].energy;
    // Nothing times an endless share is nothing.
    let times = |share: f64, per_kwh: f64| if share > 0.0 && per_kwh > 0.0 { share * per_kwh } else { 0.0 };
    let of_period = |own: usize| {
        let lowered = periods.iter().enumerate().map(|(other, period)| {
            let (Span { least, most }, (fall, rise)) =
                (share(rates, periods, other, reach), fall_and_rise(period));
            times(if other == own { most - 1.0 } else { most }, fall) + times(-least, rise)
        });
        Span::of(periods[own].tiers.iter().map(|tier| tier.price_per_kwh)).least - lowered.sum::<f64>()
    };
    (0..periods.len()).map(of_period).collect()
}

/// The period's share of a month that has passed an edge. Under net metering it may be below zero, or above one.
fn share(rates: &Rates, periods: &[EnergyPeriod], period: usize, reach: Option<&Energy>) -> Span {
    let any = match rates.nets_exports() && periods.len() > 1 {
        true => Span { least: f64::NEG_INFINITY, most: f64::INFINITY },
        false => Span { least: 0.0, most: 1.0 },
    };
    let Some(Energy { total_kwh, by_period_kwh }) = reach else { return any };
    let first_edge_kwh =
        periods.iter().map(|period| period.tiers[0].edge_kwh(0.0)).fold(f64::INFINITY, f64::min);
    let (own, least_kwh) = (by_period_kwh[period], total_kwh.least.max(first_edge_kwh));
    if least_kwh <= 0.0 {
        return any;
    }
    Span {
        least: any.nearest(own.least.min(0.0) / least_kwh),
        most: any.nearest(own.most.max(0.0) / least_kwh),
    }
}

/// The most by which a tier is cheaper than an earlier one, and dearer.
fn fall_and_rise(period: &EnergyPeriod) -> (f64, f64) {
    let (mut fall, mut rise) = (0.0_f64, 0.0_f64);
    for (place, later) in period.tiers.iter().enumerate() {
        for earlier in &period.tiers[..place] {
            fall = fall.max(earlier.price_per_kwh - later.price_per_kwh);
            rise = rise.max(later.price_per_kwh - earlier.price_per_kwh);
        }
    }
    (fall, rise)
}

/// Whether a billed kW may widen a cheap tier by more than it costs.
fn gains_by_a_higher_peak(rates: &Rates, month: &MonthRates) -> bool {
    let has_any_shares = rates.nets_exports() && month.energy.len() > 1;
    (month.tier_demand.is_some() && has_any_shares) || rates.may_pay_to_raise_peak(month)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::base::dice::Dice;
    use crate::model::fixtures::site;
    use crate::optimise::formulation::slopes;

    #[test]
    fn no_kwh_within_reach_costs_less() {
        let mut sharper = 0;
        for seed in 0..40 {
            let dice = &mut Dice::new(seed);
            let mut period = || json!({"price_per_kwh": dice.between(0.0, 1.0), "tiers": [{"up_to": 100, "price_per_kwh": dice.between(0.0, 1.0)}]});
            let (plain, mut evening) = (period(), period());
            evening["when"] = json!([{"from_hour": 17, "to_hour": 21}]);
            let mut changes = json!({"tariff": {"energy_per_kwh": null, "energy_periods": [plain, evening]}});
            let least_kwh = if dice.chance(0.5) { -150.0 } else { 0.0 };
            if least_kwh < 0.0 {
                changes["export"] = json!({"credit": "net_metering"});
            }
            let rates = site(changes).rates;
            let by_period_kwh = [400.0, 60.0].map(|most| Span { least: least_kwh, most }).to_vec();
            let reach = Energy { total_kwh: Span { least: 2.0 * least_kwh, most: 460.0 }, by_period_kwh };
            let least = least_per_kwh(&rates, 0, Some(&reach));
            sharper += usize::from(least != least_per_kwh(&rates, 0, None));
            for _ in 0..200 {
                let kwh: Vec<f64> =
                    reach.by_period_kwh.iter().map(|span| dice.between(span.least, span.most)).collect();
                let per_kwh = slopes(&kwh, |kwh| rates.months[0].energy_cost(kwh, 0.0));
                assert!(per_kwh.iter().zip(&least).all(|(own, least)| own + 1e-4 >= *least), "seed {seed}");
            }
        }
        assert!(sharper > 10, "{sharper}");
    }
}
