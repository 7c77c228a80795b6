//! A bound that takes no solve: nothing saves more than all of today's costs, and all that the grid could pay.

use super::reach::Reach;
use super::span::Span;
use crate::model::tariff::rates::EnergyPeriod;
use crate::optimise::basis::Basis;
use crate::optimise::limits::Limits;

/// No purchase within `limits` has a higher NPV, even if it costs nothing. Every size must be finite.
pub fn most_saved(bases: &[Basis], limits: &Limits) -> f64 {
    let of_year = |basis: &Basis| {
        let (rates, values) = (&basis.site.rates, basis.values);
        let fixed: f64 = rates.months.iter().map(|month| month.fixed).sum();
        basis.share
            * (values.upkeep * basis.baseline_cost()
                + values.electricity * (most_earned(basis, limits) - fixed))
    };
    bases.iter().map(of_year).sum::<f64>() + bases[0].values.grant * bases[0].site.scenario.finance.grant
}

/// `limits`, less the sizes that cost more than `spare`.
pub fn costing_at_most(basis: &Basis, limits: &Limits, spare: f64) -> Limits {
    let ends = limits.least.zip(limits.most).zip(basis.values.sizes);
    let most = ends
        .map(|((least, most), price)| if price > 0.0 { most.min(spare / price).max(least) } else { most });
    Limits { most, ..*limits }
}

/// By exports, and by imports at negative prices, in a year.
fn most_earned(basis: &Basis, limits: &Limits) -> f64 {
    let (rates, reach) = (&basis.site.rates, Reach::new(basis.site, limits));
    let prices = |period: &EnergyPeriod| Span::of(period.tiers.iter().map(|tier| tier.price_per_kwh));
    let per_hour = reach.steps.iter().enumerate().map(|(step, reach)| {
        let own = &rates.months[usize::from(rates.step_month[step])];
        let least_per_kwh = rates.import_price_per_kwh(step, |period| prices(&own.energy[period]).least);
        let dearest = || rates.import_price_per_kwh(step, |period| prices(&own.energy[period]).most);
        let rise_per_kwh = own
            .export_tiers
            .get(usize::from(rates.energy_period[step]))
            .map_or(0.0, |period| prices(period).most);
        let export_per_kwh = rates.export_price_beside(step, dearest) + rise_per_kwh;
        (-least_per_kwh * reach.import_kw).max(export_per_kwh * reach.export_kw).max(0.0)
    });
    per_hour.sum::<f64>() * basis.site.calendar.step_hours()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::backup;
    use crate::model::fixtures::site;
    use crate::model::size::Size;
    use crate::optimise::effort::Effort;

    #[test]
    fn nothing_saves_more_than_the_whole_bill_and_what_exports_can_earn() {
        let site = site(json!({
            "load_kw": vec![100; 8760], "tariff": {"energy_per_kwh": 0.1, "demand_per_kw": 0, "fixed_per_month": 50},
            "export": {"credit": "net_billing", "price_per_kwh": 0.05, "limit_kw": 20, "from_battery": true},
            "finance": {"years": 10, "discount_rate": 0},
        }));
        let (requirement, effort) = (backup::requirement(&site).unwrap(), Effort::new(0.0));
        let bases = [Basis::new(&site, &requirement, 0, &effort)];
        let limits =
            Limits { most: Size { power_kw: 1e6, energy_kwh: 1e6, ..Size::default() }, ..Limits::default() };
        let saved = most_saved(&bases, &limits);
        assert!((saved - 87_600.0 * (100.0 * 0.1 + 20.0 * 0.05)).abs() < 1e-3, "{saved}");
        let most_kwh = costing_at_most(&bases[0], &limits, saved).most.energy_kwh;
        assert!((most_kwh * site.scenario.battery.cost_per_kwh - saved).abs() < 1e-3);
    }
}
