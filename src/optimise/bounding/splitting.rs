//! Where to split a range of sizes, so that the part around the relaxation's own size gets a tighter relaxation.

use super::battery::LargestBattery;
use super::node::Node;
use super::region::ByMonths;
use crate::model::renewables::Renewable;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::spinning::Spinning;
use crate::model::storage::ChargeFloor;
use crate::optimise::basis::Basis;
use crate::optimise::limits::Limits;
use crate::optimise::settings::benders::UNBOUNDED_UNITS;
use crate::optimise::settings::bounding::{
    CLOSE_ABOVE, FAR_ABOVE, FARTHEST_ABOVE, FIRST_SHARE, HOLDS_MORE, LEAST_PRICE_SHARE, LEAST_WIDTH,
    PAID_SHARE_OF_GAP, SHORT_BATTERY, STALL_SHARE, TOWARD_NOTHING, VAST, VAST_UNITS, WIDE,
};

/// Ranges that together hold all that is worth buying in one. There are two, unless the upper is over the budget.
pub struct Split {
    pub parts: Vec<Limits>,
    /// Whether the range went far above any size that is in question.
    pub was_wide: bool,
    /// True for the size that was split.
    pub along: Size<bool>,
    /// The place of the part that holds the relaxation's size, and the price of what that part no longer reaches.
    pub holder: usize,
    pub price_cut_off: f64,
}

/// Which splits are worth making.
#[derive(Clone, Copy)]
pub struct Manner {
    /// A month's reach depends on the battery's capacity. A step's does only while that is short for its power.
    pub capacity_matters: bool,
    /// Whether even a size that costs little is split, as a last resort.
    pub insists: bool,
}

/// `limits` with no size above those that are refused as paying without end.
pub fn finite(basis: &Basis, limits: &Limits) -> Limits {
    let ends = limits.least.zip(limits.most).zip(basis.size_units());
    Limits { most: ends.map(|((least, most), unit)| most.min(least + UNBOUNDED_UNITS * unit)), ..*limits }
}

/// Finite `limits`, less the sizes that are not allowed or that one which is left beats. `None` where nothing is left
/// to buy.
pub fn narrowed(site: &Site, limits: &Limits) -> Option<Limits> {
    let allowed = within_durations(within_durations(*limits).afforded(site)?);
    Some(of_use(site, allowed)).filter(|limits| limits.most != Size::default())
}

/// Whether `limits` reach far beyond any usual size, and the `relaxed` one.
pub fn is_vast(basis: &Basis, limits: &Limits, relaxed: Size) -> bool {
    let sizes = limits.most.zip(basis.size_units()).zip(relaxed);
    sizes.iter().any(|&((most, unit), relaxed)| most > (VAST_UNITS * unit).max(VAST * relaxed))
}

/// The same sizes, less those with more power than their capacity can use, or with capacity and no power.
fn of_use(site: &Site, mut limits: Limits) -> Limits {
    let spinning_kw = Spinning::new(site, limits.most).map_or(0.0, |rule| rule.battery_kw());
    let used_kw = LargestBattery::within(site, &limits).charge_kw.max(spinning_kw)
        - site.installed(Size::default()).power_kw;
    let lasting_kw = limits.max_duration_hours.map_or(0.0, |hours| limits.most.energy_kwh / hours);
    limits.most.power_kw = limits.most.power_kw.min(used_kw.max(lasting_kw).max(limits.least.power_kw));
    if site.installed(limits.most).power_kw == 0.0 {
        limits.most.energy_kwh = limits.least.energy_kwh;
    }
    limits
}

/// `best` is the best size found, and `gap` what the node's bound is above its NPV.
pub fn split(basis: &Basis, node: &Node, best: Size, gap: f64, manner: Manner) -> Option<Split> {
    let (region, limits, relaxed) = (&node.region, &node.region.limits, node.relaxed.size);
    let reached = reached(basis.site, limits, relaxed, manner.capacity_matters || region.is_lifted);
    let counted_on = Spinning::new(basis.site, limits.most)
        .map_or(Size::default(), |spinning| spinning.purchase_counted_on(1.0));
    let held_kwh = |size: Size| {
        let rules = Spinning::new(basis.site, size).zip(Spinning::new(basis.site, limits.most));
        let steps = 0..basis.site.calendar.steps();
        rules.map_or(0.0, |(own, most)| steps.map(|step| own.least_held_kwh(&most, step)).sum())
    };
    let holds_less = node.stalls > 0 && held_kwh(relaxed) > HOLDS_MORE * held_kwh(limits.least);
    let range_of = |part: Part| {
        let [least, most, relaxed, best, unit, price] =
            [limits.least, reached, relaxed, best, basis.size_units(), basis.values.sizes]
                .map(|size| part.of(size));
        let least_price = LEAST_PRICE_SHARE * basis.scale_money * basis.values.upkeep / unit;
        let is_lent =
            holds_less || matches!(part, Part::Added(_)) || part.of(counted_on) > least * (1.0 + LEAST_WIDTH);
        let price = if is_lent || manner.insists { price.max(least_price) } else { price };
        let gains_from_less = is_lent || region.is_lifted || region.by_months == ByMonths::Searched;
        Range { part, least, most, relaxed, best, unit, price, is_lent, gains_from_less }
    };
    // The part above a split keeps the same reach, so its bound falls only by what it must pay, or go without.
    let (prices, money_left) = (basis.site.unit_prices(), limits.money_left(basis.site, relaxed));
    let is_open = |range: &Range| {
        let strains_budget =
            range.part.of(prices) * (range.split_at(gap) - range.relaxed) > money_left.max(0.0);
        let may_gain = manner.insists
            || range.is_lent
            || strains_budget
            || range.price * range.loose() > STALL_SHARE * gap;
        range.loose() > LEAST_WIDTH * range.most && may_gain
    };
    let open = || Part::ALL.into_iter().map(range_of).filter(is_open);
    // Where a split did little, the other sizes go first.
    let is_any_fresh = open().any(|range| !range.part.of(node.split_in_vain));
    let open = || open().filter(|range| !(is_any_fresh && range.part.of(node.split_in_vain)));
    let stake = |range: &Range| range.price * range.in_question().max(FIRST_SHARE * range.unit);
    let hope = |range: &Range| range.price * range.loose() * range.part.of(node.yields);
    let loosest = || open().max_by(|a, b| hope(a).total_cmp(&hope(b)));
    let range =
        open().filter(Range::is_wide).max_by(|a, b| stake(a).total_cmp(&stake(b))).or_else(loosest)?;
    let at = range.split_at(gap);
    let below = Limits { most: range.part.set(limits.most, at), ..*limits };
    let above = Limits { least: range.part.set(limits.least, at), ..*limits };
    Some(Split {
        parts: [below, above].iter().filter_map(|part| narrowed(basis.site, part)).collect(),
        was_wide: range.is_wide(),
        price_cut_off: range.price * if at < range.relaxed { at - range.least } else { range.most - at },
        holder: usize::from(at < range.relaxed),
        along: range.part.set(Size::default(), 1.0).map(|amount| amount > 0.0),
    })
}

/// The largest size, less any capacity that is of no use to a relaxation.
fn reached(site: &Site, limits: &Limits, relaxed: Size, capacity_matters: bool) -> Size {
    let (largest, existing) = (LargestBattery::within(site, limits), site.installed(Size::default()));
    let mut reached = limits.most;
    if !capacity_matters {
        let step_kwh = site.storage().spent_on_kwh(largest.discharge_kw * site.calendar.step_hours());
        let spinning_kwh =
            Spinning::new(site, limits.most).and_then(|rule| rule.capacity_for_kwh(rule.battery_kw()));
        let capacity_for_kwh = |share: f64| {
            let floor = ChargeFloor::new(&site.scenario.battery, limits.least_reserve_kwh + share * step_kwh);
            floor.least_capacity_kwh().max(share * spinning_kwh.unwrap_or(0.0)) - existing.energy_kwh
        };
        let (enough_kwh, is_short) =
            (capacity_for_kwh(1.0), relaxed.energy_kwh < capacity_for_kwh(SHORT_BATTERY));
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
    /// Whether the relaxation has the use of the most, whatever it pays for: as with solar, wind and a spinning reserve.
    is_lent: bool,
    /// Whether it gains from the low end too: as then, where each month has its own size, or in a lift.
    gains_from_less: bool,
}

impl Range {
    /// What the relaxation may be using without paying for it.
    fn loose(&self) -> f64 {
        self.most - if self.gains_from_less { self.least } else { self.relaxed }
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
            let paying =
                (in_question + PAID_SHARE_OF_GAP * gap / self.price).min(FARTHEST_ABOVE * in_question);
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

    fn of<T: Copy>(self, size: Size<T>) -> T {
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
