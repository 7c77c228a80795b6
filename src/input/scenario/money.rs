//! Every sum of money in a scenario, and Meterside's own dollar figures in the scenario's currency.

use super::Scenario;
use super::study::Study;
use super::tariff::{Prices, Tariff};
use crate::base::rounding::significant;

pub const DOLLAR: &str = "$";
/// In US dollars.
pub const DEFAULT_LOST_LOAD_PER_KWH: f64 = 10.0;
/// A converted sum keeps this many digits, so that converting back gives what was typed.
const CONVERTED_DIGITS: usize = 11;

/// `sum` times `rate`, without the noise in its last digits.
pub fn converted(sum: f64, rate: f64) -> f64 {
    if rate == 1.0 { sum } else { significant(sum * rate, CONVERTED_DIGITS) }
}

impl Scenario {
    /// What a US dollar is in this scenario's currency, if that is known.
    pub fn per_dollar(&self) -> Option<f64> {
        self.currency_per_dollar.or((self.currency == DOLLAR).then_some(1.0))
    }

    /// One of Meterside's own figures in this scenario's currency, or as it is where the rate is not known.
    pub fn in_own_currency(&self, dollars: f64) -> f64 {
        converted(dollars, self.currency_per_dollar.unwrap_or(1.0))
    }

    pub fn default_study(&self) -> Study {
        let mut study = Study::default();
        for set in &mut study.price_sets {
            (set.cost_per_kw, set.cost_per_kwh) =
                (self.in_own_currency(set.cost_per_kw), self.in_own_currency(set.cost_per_kwh));
        }
        study
    }

    /// Multiplies every sum by `rate`, but those in a URDB record or in another file.
    pub fn scale_money(&mut self, rate: f64) {
        let mut sums = vec![&mut self.lost_load_per_kwh, &mut self.finance.grant];
        sums.extend(&mut self.finance.budget);
        sums.extend(&mut self.backup.other_load_per_kwh);
        sums.extend(self.grid.upgrade.as_mut().map(|upgrade| &mut upgrade.cost));
        sums.extend(self.actual_bills.iter_mut().flatten());
        let expansions = self.solar.iter_mut().map(|solar| &mut solar.expansion);
        for more in expansions.chain(self.wind.iter_mut().map(|wind| &mut wind.expansion)).flatten() {
            sums.extend([&mut more.cost_per_kw, &mut more.om_per_kw_year]);
        }
        for group in self.generators.iter_mut().flat_map(|generators| generators.groups_mut()) {
            sums.extend([
                &mut group.fuel_price,
                &mut group.om_per_run_hour,
                &mut group.om_per_kwh,
                &mut group.start_cost,
            ]);
        }
        let battery = &mut self.battery;
        sums.extend([&mut battery.cost_per_kw, &mut battery.cost_per_kwh, &mut battery.installation_cost]);
        sums.extend([
            &mut battery.om_per_kw_year,
            &mut battery.om_per_kwh_year,
            &mut battery.wear_cost_per_kwh,
        ]);
        for replacement in battery.replacement.iter_mut().chain(&mut battery.later_replacements) {
            sums.extend([&mut replacement.cost_per_kw, &mut replacement.cost_per_kwh]);
        }
        for product in &mut battery.products {
            sums.push(&mut product.price);
            sums.extend(&mut product.installation_cost);
        }
        for set in &mut self.study.price_sets {
            sums.extend([&mut set.cost_per_kw, &mut set.cost_per_kwh]);
        }
        if let Some(export) = &mut self.export {
            sums.extend(&mut export.price_per_kwh);
            scale_series(&mut export.price_series, rate);
        }
        if let Some(tariff) = &mut self.tariff {
            scale_series(&mut tariff.price_series, rate);
            sums.extend(tariff_sums(tariff));
        }
        sums.into_iter().for_each(|sum| *sum = converted(*sum, rate));
    }
}

fn tariff_sums(tariff: &mut Tariff) -> Vec<&mut f64> {
    let mut sums = vec![&mut tariff.fixed_per_day, &mut tariff.fixed_per_month, &mut tariff.fixed_per_year];
    sums.extend([&mut tariff.minimum_per_day, &mut tariff.minimum_per_month, &mut tariff.minimum_per_year]);
    sums.extend([&mut tariff.energy_per_kwh, &mut tariff.demand_per_kw].into_iter().flatten());
    for period in &mut tariff.energy_periods {
        sums.push(&mut period.price_per_kwh);
        sums.extend(&mut period.export_price_per_kwh);
        for tier in &mut period.tiers {
            sums.push(&mut tier.price_per_kwh);
            sums.extend(&mut tier.export_price_per_kwh);
        }
    }
    for charge in &mut tariff.demand_charges {
        sums.push(&mut charge.price_per_kw);
        sums.extend(charge.tiers.iter_mut().map(|tier| &mut tier.price_per_kw));
    }
    for rider in &mut tariff.riders {
        sums.extend([&mut rider.per_kwh, &mut rider.per_kw].into_iter().flatten());
    }
    sums
}

fn scale_series(series: &mut Option<Prices>, rate: f64) {
    if let Some(Prices::Values(prices)) = series {
        *prices = prices.iter().map(|price| price * rate).collect();
    }
}
