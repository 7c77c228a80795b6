//! A month's demand charges as the controller sees them: their prices, and which of them cover each step.

use std::ops::Range;

use crate::base::compare::lower;
use crate::model::site::Site;
use crate::model::tariff::rates::DemandCharge;

/// Steps are mapped this far either side of the month, for the week that is replayed and the days that are planned.
const MARGIN_DAYS: usize = 7;

/// One bit for each of a month's charges.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ChargeSet(u128);

impl ChargeSet {
    pub fn with(self, charge: usize) -> Self {
        Self(self.0 | 1 << charge)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let lowest = (left != 0).then(|| left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some(lowest)
        })
    }
}

impl FromIterator<usize> for ChargeSet {
    fn from_iter<T: IntoIterator<Item = usize>>(charges: T) -> Self {
        charges.into_iter().fold(Self::default(), Self::with)
    }
}

/// The month's charges that cost anything. A window is all the steps that one set of them covers.
#[derive(Default)]
pub struct Charges {
    pub days: Range<usize>,
    /// The place of each among the year's demand charges.
    pub in_tariff: Vec<usize>,
    /// At the dearest tier.
    pub prices_per_kw: Vec<f64>,
    pub windows: Vec<ChargeSet>,
    /// What the charges of each window cost together.
    pub window_prices_per_kw: Vec<f64>,
    pub import_limit_kw: f64,
    first_mapped_step: usize,
    window_of_step: Vec<usize>,
}

impl Charges {
    pub fn new(site: &Site, month: usize) -> Self {
        let (calendar, all) = (site.calendar, &site.rates.demand);
        let priced =
            (0..all.len()).filter(|&index| all[index].month == month && all[index].dearest_per_kw() > 0.0);
        let in_tariff: Vec<usize> = priced.take(u128::BITS as usize).collect();

        let (own, margin) = (calendar.month_steps(month), MARGIN_DAYS * calendar.steps_per_day());
        let week = 7 * calendar.steps_per_day();
        // Outside the month, its time of week decides. Two weeks are read, as one may hold a holiday.
        let covers = |charge: &DemandCharge, step: usize| {
            if own.contains(&step) {
                return charge.applies[step - own.start];
            }
            let slot = (step + week - own.start % week) % week;
            !charge.is_dated && (charge.applies[slot] || charge.applies[slot + week])
        };
        let first_mapped_step = own.start.saturating_sub(margin);
        let mut windows = Vec::new();
        let window_of = |step: usize| {
            let set = (0..in_tariff.len()).filter(|&charge| covers(&all[in_tariff[charge]], step)).collect();
            windows.iter().position(|&window| window == set).unwrap_or_else(|| {
                windows.push(set);
                windows.len() - 1
            })
        };
        let window_of_step = (first_mapped_step..own.end + margin).map(window_of).collect();
        let prices_per_kw: Vec<f64> = in_tariff.iter().map(|&index| all[index].dearest_per_kw()).collect();
        let price_per_kw = |window: &ChargeSet| window.iter().map(|charge| prices_per_kw[charge]).sum();
        Self {
            days: calendar.month_days(month),
            window_prices_per_kw: windows.iter().map(price_per_kw).collect(),
            prices_per_kw,
            in_tariff,
            windows,
            import_limit_kw: site.import_limit_kw(),
            first_mapped_step,
            window_of_step,
        }
    }

    pub fn window_of(&self, step: usize) -> usize {
        self.window_of_step[step - self.first_mapped_step]
    }

    /// The window of `step`, and of each step after it to a week past the month's end.
    pub fn windows_from(&self, step: usize) -> &[usize] {
        &self.window_of_step[step - self.first_mapped_step..]
    }

    /// The most that may be imported in `window`, given a cap for each charge.
    pub fn most_kw(&self, window: usize, caps_kw: &[f64]) -> f64 {
        self.windows[window].iter().map(|charge| caps_kw[charge]).fold(self.import_limit_kw, lower)
    }
}
