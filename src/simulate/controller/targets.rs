//! The import that the controller tries not to pass: one target for each demand charge.

use super::history::History;
use super::store::Store;
use crate::model::site::Site;
use crate::model::tariff::rates::DemandCharge;

/// Enough halvings to find a target within 0.002 % of the battery's power.
const HALVINGS: usize = 16;
/// An import above its target by less than this share has not missed it.
const MISS_ROUNDING: f64 = 1e-9;
/// The best size often lasts exactly, so the charge may fall short by this share of the usable energy.
const LASTING_ROUNDING: f64 = 1e-6;

pub struct Targets<'a> {
    site: &'a Site,
    /// The highest import so far under each of the year's demand charges.
    peaks_kw: Vec<f64>,
    month_start: usize,
    /// For this month's charges, dearest first.
    targets: Vec<Target<'a>>,
}

struct Target<'a> {
    index: usize,
    charge: &'a DemandCharge,
    kw: f64,
}

impl<'a> Targets<'a> {
    pub fn new(site: &'a Site) -> Self {
        Self { site, peaks_kw: vec![0.0; site.rates.demand.len()], month_start: 0, targets: Vec::new() }
    }

    /// Sets each target to the lowest that the battery could have held through the last week, but never
    /// below what will be billed anyway.
    pub fn set(&mut self, history: &History, store: Store) {
        let calendar = self.site.calendar;
        let month = calendar.month_of_day(history.present_step() / calendar.steps_per_day());
        let price =
            |charge: &DemandCharge| charge.tiers.iter().map(|tier| tier.price_per_kw).fold(0.0, f64::max);
        let charges = self.site.rates.demand.iter().enumerate();
        let mut charges: Vec<_> =
            charges.filter(|(_, charge)| charge.month == month && price(charge) > 0.0).collect();
        charges.sort_by(|a, b| price(b.1).total_cmp(&price(a.1)));
        self.month_start = calendar.month_steps(month).start;

        let week = history.last_days(7);
        let readings = &history.readings[week.clone()];
        let mut caps_kw = vec![f64::INFINITY; readings.len()];
        let mut windows = Vec::new();
        self.targets.clear();
        // Each starts at the peak with no battery, so that charging for one never raises another.
        for (index, charge) in charges {
            let covered = |step: &usize| !history.readings[*step].islanded && self.falls_under(charge, *step);

            let window: Vec<_> = week.clone().filter(covered).map(|step| step - week.start).collect();
            let peak_kw = window.iter().map(|&at| readings[at].net_kw).fold(self.billed_kw(index), f64::max);
            lower(&mut caps_kw, &window, peak_kw);
            self.targets.push(Target { index, charge, kw: peak_kw });
            windows.push(window);
        }
        let net_kw: Vec<f64> = readings.iter().map(|reading| reading.net_kw).collect();
        for (place, window) in windows.iter().enumerate() {
            let Target { index, kw: peak_kw, .. } = self.targets[place];
            let kw = lowest(self.billed_kw(index).max(peak_kw - store.power_kw), peak_kw, |kw| {
                let mut trial_kw = caps_kw.clone();
                lower(&mut trial_kw, window, kw);
                holds(store, store.usable_kwh, net_kw.iter().zip(&trial_kw).map(|(net, cap)| net - cap))
            });
            lower(&mut caps_kw, window, kw);
            self.targets[place].kw = kw;
        }
    }

    pub fn any(&self) -> bool {
        !self.targets.is_empty()
    }

    /// The most to import in `step`.
    pub fn cap_kw(&self, step: usize) -> f64 {
        let applies = |target: &&Target| match target.charge.applies.get(step - self.month_start) {
            Some(&applies) => applies,
            None => self.falls_under(target.charge, step),
        };
        self.targets
            .iter()
            .filter(applies)
            .map(|target| target.kw)
            .fold(self.site.import_limit_kw(), f64::min)
    }

    /// The most that can be imported in the present `step` without raising the bill.
    pub fn paid_for_kw(&self, step: usize) -> f64 {
        let applying = self.targets.iter().filter(|target| target.charge.applies[step - self.month_start]);
        applying.map(|target| self.billed_kw(target.index)).fold(f64::INFINITY, f64::min)
    }

    /// Returns whether a target was missed, and so raised.
    pub fn record(&mut self, step: usize, import_kw: f64) -> bool {
        let mut raised = false;
        for target in self.targets.iter_mut().filter(|target| target.charge.applies[step - self.month_start])
        {
            self.peaks_kw[target.index] = self.peaks_kw[target.index].max(import_kw);
            raised |= import_kw > target.kw * (1.0 + MISS_ROUNDING);
            target.kw = target.kw.max(import_kw);
        }
        raised
    }

    /// What a charge will bill whatever happens next.
    fn billed_kw(&self, index: usize) -> f64 {
        self.site.rates.billed_kw(index, &self.peaks_kw)
    }

    /// Whether this month's `charge` covers the time of week of `step`. Two weeks are read, as one may hold a
    /// holiday.
    fn falls_under(&self, charge: &DemandCharge, step: usize) -> bool {
        let week = 7 * self.site.calendar.steps_per_day();
        let slot = (step + week - self.month_start % week) % week;
        charge.applies[slot] || charge.applies[slot + week]
    }
}

fn lower(caps_kw: &mut [f64], window: &[usize], kw: f64) {
    window.iter().for_each(|&at| caps_kw[at] = caps_kw[at].min(kw));
}

/// Whether the charge lasts through these excesses over a cap, refilling wherever one is negative.
pub fn holds(store: Store, mut level_kwh: f64, mut excess_kw: impl Iterator<Item = f64>) -> bool {
    excess_kw.all(|kw| {
        level_kwh = (level_kwh - store.spent_kwh(kw) + store.gained_kwh(-kw)).min(store.usable_kwh);
        level_kwh >= -LASTING_ROUNDING * store.usable_kwh
    })
}

/// The lowest value from `low` to `high` that is `enough`, or `high` if none is.
pub fn lowest(mut low: f64, mut high: f64, enough: impl Fn(f64) -> bool) -> f64 {
    if enough(low) {
        return low;
    }
    for _ in 0..HALVINGS {
        let middle = (low + high) / 2.0;
        *if enough(middle) { &mut high } else { &mut low } = middle;
    }
    high
}
