//! Where to split a range of sizes, so that the part around the relaxation's own size gets a tighter relaxation.

use super::battery::LargestBattery;
use crate::model::renewables::Renewable;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::storage::ChargeFloor;
use crate::optimise::basis::Basis;
use crate::optimise::limits::Limits;
use crate::optimise::settings::benders::UNBOUNDED_UNITS;
use crate::optimise::settings::bounding::{
    CLOSE_ABOVE, FAR_ABOVE, FIRST_SHARE, LEAST_PRICE_SHARE, LEAST_WIDTH, NARROW, PAID_SHARE_OF_GAP,
    SHORT_BATTERY, STALL_SHARE, TOWARD_NOTHING, WIDE,
};

/// Two ranges that together are one.
pub struct Split {
    pub parts: [Limits; 2],
    /// Whether the range went far above any size that is in question.
    pub was_wide: bool,
    /// Whether it ended close above the relaxation's size.
    pub was_narrow: bool,
}

/// `limits` with no size above those that are refused as paying without end, or that the budget rules out.
pub fn finite(basis: &Basis, limits: &Limits) -> Limits {
    let ends = limits.least.zip(limits.most).zip(basis.size_units().zip(basis.site.unit_prices()));
    let most = ends.map(|((least, most), (unit, price))| {
        let afforded = limits.budget.map_or(f64::INFINITY, |budget| budget / price);
        most.min(afforded).min(least + UNBOUNDED_UNITS * unit).max(least)
    });
    within_durations(Limits { most, ..*limits })
}

/// `relaxed` is the size that the relaxation chose, `best` the best found, and `gap` what the bound is above its
/// NPV. A month's reach depends on the battery's capacity where `capacity_matters`; a step's does only while that is short for its power.
pub fn split(
    basis: &Basis,
    limits: &Limits,
    relaxed: Size,
    best: Size,
    gap: f64,
    capacity_matters: bool,
) -> Option<Split> {
    let reached = reached(basis.site, limits, relaxed, capacity_matters);
    let range_of = |part: Part| {
        let [least, most, relaxed, best, unit, price] =
            [limits.least, reached, relaxed, best, basis.size_units(), basis.values.sizes]
                .map(|size| part.of(size));
        let least_price = LEAST_PRICE_SHARE * basis.scale_money * basis.values.upkeep / unit;
        let price = if matches!(part, Part::Added(_)) { price.max(least_price) } else { price };
        Range { part, least, most, relaxed, best, unit, price }
    };
    // The part above a split keeps the same reach, so its bound falls only by what it must pay.
    let is_open = |range: &Range| {
        let may_gain =
            matches!(range.part, Part::Added(_)) || range.price * range.loose() > STALL_SHARE * gap;
        range.loose() > LEAST_WIDTH * range.most && may_gain
    };
    let open = || Part::ALL.into_iter().map(range_of).filter(is_open);
    let stake = |range: &Range| range.price * range.in_question().max(FIRST_SHARE * range.unit);
    let loosest = || open().max_by(|a, b| (a.price * a.loose()).total_cmp(&(b.price * b.loose())));
    let range =
        open().filter(Range::is_wide).max_by(|a, b| stake(a).total_cmp(&stake(b))).or_else(loosest)?;
    let at = range.split_at(gap);
    let below = Limits { most: range.part.set(limits.most, at), ..*limits };
    let above = Limits { least: range.part.set(limits.least, at), ..*limits };
    Some(Split {
        parts: [below, above].map(within_durations),
        was_wide: range.is_wide(),
        was_narrow: range.loose() < NARROW * range.most,
    })
}

/// The largest size, less any power or capacity that the other leaves of no use to a relaxation.
fn reached(site: &Site, limits: &Limits, relaxed: Size, capacity_matters: bool) -> Size {
    let (largest, existing) = (LargestBattery::within(site, limits), site.installed(Size::default()));
    let mut reached = Size { power_kw: largest.charge_kw - existing.power_kw, ..limits.most };
    if !capacity_matters {
        let usable_share = 1.0 - ChargeFloor::in_emergency(&site.scenario.battery).kwh(1.0);
        let step_kwh = site.storage().spent_on_kwh(largest.discharge_kw * site.calendar.step_hours());
        let enough_kwh = step_kwh / usable_share - existing.energy_kwh;
        let is_short = relaxed.energy_kwh < SHORT_BATTERY * enough_kwh;
        reached.energy_kwh = if is_short { reached.energy_kwh.min(enough_kwh) } else { relaxed.energy_kwh };
    }
    reached
}

/// The amounts of one part that a region allows.
struct Range {
    part: Part,
    least: f64,
    most: f64,
    relaxed: f64,
    best: f64,
    unit: f64,
    price: f64,
}

impl Range {
    /// What the relaxation may be using without paying for it. It gains from the least of solar and wind too.
    fn loose(&self) -> f64 {
        self.most - if matches!(self.part, Part::Added(_)) { self.least } else { self.relaxed }
    }

    fn in_question(&self) -> f64 {
        if self.least < self.best && self.best < self.most {
            self.best.max(self.relaxed)
        } else {
            self.relaxed
        }
    }

    fn is_wide(&self) -> bool {
        self.most > (WIDE * self.in_question()).max(FIRST_SHARE * self.unit)
    }

    fn split_at(&self, gap: f64) -> f64 {
        let in_question = self.in_question();
        if in_question <= 0.0 {
            (TOWARD_NOTHING * self.most).min(FIRST_SHARE * self.unit)
        } else if self.most > WIDE * in_question {
            let above = if in_question > self.least { CLOSE_ABOVE } else { FAR_ABOVE } * in_question;
            let paying = (in_question + PAID_SHARE_OF_GAP * gap / self.price).min(FAR_ABOVE * in_question);
            above
                .max(paying)
                .max(TOWARD_NOTHING * FIRST_SHARE * self.unit)
                .min((in_question * self.most).sqrt())
        } else {
            self.most - 0.5 * self.loose()
        }
    }
}

/// The same sizes, with the ends that the limits on duration leave.
fn within_durations(mut limits: Limits) -> Limits {
    let (least, most) = (&mut limits.least, &mut limits.most);
    if let Some(hours) = limits.min_duration_hours.filter(|&hours| hours > 0.0) {
        most.power_kw = most.power_kw.min(most.energy_kwh / hours).max(least.power_kw);
        least.energy_kwh = least.energy_kwh.max(least.power_kw * hours).min(most.energy_kwh);
    }
    if let Some(hours) = limits.max_duration_hours.filter(|&hours| hours > 0.0) {
        most.energy_kwh = most.energy_kwh.min(most.power_kw * hours).max(least.energy_kwh);
        least.power_kw = least.power_kw.max(least.energy_kwh / hours).min(most.power_kw);
    }
    limits
}

/// One of the things that are sized.
#[derive(Clone, Copy)]
enum Part {
    Power,
    Energy,
    Added(Renewable),
}

impl Part {
    const ALL: [Self; 4] =
        [Self::Power, Self::Energy, Self::Added(Renewable::Solar), Self::Added(Renewable::Wind)];

    fn of(self, size: Size) -> f64 {
        match self {
            Self::Power => size.power_kw,
            Self::Energy => size.energy_kwh,
            Self::Added(source) => *size.added_kw(source),
        }
    }

    fn set(self, size: Size, amount: f64) -> Size {
        match self {
            Self::Power => Size { power_kw: amount, ..size },
            Self::Energy => Size { energy_kwh: amount, ..size },
            Self::Added(source) => size.adding(source, amount),
        }
    }
}
