//! When a price applies: as rules in the file, and as a set of half hours.

use serde::{Deserialize, Serialize};

use super::check_each;
use crate::base::validation::Validator;
use crate::input::scenario::messages::TariffFault;

pub const HALF_HOURS: usize = 48;
const WHOLE_DAY: u64 = (1 << HALF_HOURS) - 1;
/// Enough for any set of hours that can be painted.
const MAX_RULES: usize = 12 * Day::ALL.len() * HALF_HOURS / 2;

/// A span of hours on some days of some months.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct When {
    /// From 1. Absent, all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub months: Option<Vec<u32>>,
    /// Absent, all, holidays included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weekdays: Option<Vec<Day>>,
    /// On the hour or the half hour, as 8.5.
    pub from_hour: f64,
    /// Excluded. Below `from_hour`, the rule covers the evening and the morning of each of its days.
    pub to_hour: f64,
}

impl Default for When {
    fn default() -> Self {
        Self { months: None, weekdays: None, from_hour: 0.0, to_hour: 24.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Day {
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
    Holiday,
}

impl Day {
    pub const ALL: [Self; 8] =
        [Self::Mon, Self::Tue, Self::Wed, Self::Thu, Self::Fri, Self::Sat, Self::Sun, Self::Holiday];
    pub const WORKING: [Self; 5] = [Self::Mon, Self::Tue, Self::Wed, Self::Thu, Self::Fri];
    pub const RESTING: [Self; 3] = [Self::Sat, Self::Sun, Self::Holiday];
}

/// For each month and kind of day, one bit for each half hour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hours([[u64; Day::ALL.len()]; 12]);

/// When a half hour starts. The month counts from 0, and the day is a place in [`Day::ALL`].
pub struct HalfHour {
    pub month: usize,
    pub day: usize,
    pub hour: u32,
    pub minute: u32,
}

impl Hours {
    pub const NONE: Self = Self([[0; _]; _]);
    pub const ALL: Self = Self([[WHOLE_DAY; _]; _]);

    /// Whatever is out of range in a rule is left out.
    pub fn of(rules: &[When]) -> Self {
        let before = |hour: f64| (1_u64 << ((2.0 * hour) as usize).min(HALF_HOURS)) - 1;
        let mut hours = Self::NONE;
        for rule in rules {
            let (early, late) = (before(rule.to_hour), WHOLE_DAY & !before(rule.from_hour));
            let span = if rule.from_hour <= rule.to_hour { early & late } else { early | late };
            for (month, days) in (1..).zip(&mut hours.0) {
                if rule.months.as_ref().is_none_or(|months| months.contains(&month)) {
                    for &day in rule.weekdays.as_deref().unwrap_or(&Day::ALL) {
                        days[day as usize] |= span;
                    }
                }
            }
        }
        hours
    }

    /// Every hour of `days`.
    pub fn on(days: &[Day]) -> Self {
        Self::of(&[When { weekdays: Some(days.to_vec()), ..When::default() }])
    }

    /// Adds one whole hour of `days` in `month`.
    pub fn add(&mut self, month: usize, days: &[Day], hour: usize) {
        for &day in days {
            self.0[month][day as usize] |= 0b11 << (2 * hour);
        }
    }

    pub fn with(self, other: Self) -> Self {
        self.combine(other, |own, other| own | other)
    }

    pub fn without(self, other: Self) -> Self {
        self.combine(other, |own, other| own & !other)
    }

    pub fn shared_with(self, other: Self) -> Self {
        self.combine(other, |own, other| own & other)
    }

    pub fn has(&self, month: usize, day: Day, half_hour: usize) -> bool {
        self.0[month][day as usize] >> half_hour & 1 == 1
    }

    pub fn touches(&self, month: usize) -> bool {
        self.0[month].iter().any(|&day| day != 0)
    }

    /// Whether some price changes on the half hour.
    pub fn splits_an_hour(&self) -> bool {
        self.0.as_flattened().iter().any(|day| (day ^ day >> 1) & (WHOLE_DAY / 3) != 0)
    }

    /// The earliest half hour.
    pub fn first(&self) -> Option<HalfHour> {
        let (index, bits) = self.0.as_flattened().iter().enumerate().find(|(_, bits)| **bits != 0)?;
        let (month, day) = (index / Day::ALL.len(), index % Day::ALL.len());
        let half_hour = bits.trailing_zeros();
        Some(HalfHour { month, day, hour: half_hour / 2, minute: half_hour % 2 * 30 })
    }

    /// Rules for exactly these hours, with like months and like days gathered.
    pub fn rules(&self) -> Vec<When> {
        let mut rules = Vec::new();
        for (week, months) in gather(self.0.into_iter().zip(1..)) {
            for (mut bits, days) in gather(week.into_iter().zip(Day::ALL)) {
                while bits != 0 {
                    let from = bits.trailing_zeros();
                    let to = from + (bits >> from).trailing_ones();
                    bits = bits >> to << to;
                    rules.push(When {
                        months: (months.len() < 12).then(|| months.clone()),
                        weekdays: (days.len() < Day::ALL.len()).then(|| days.clone()),
                        from_hour: f64::from(from) / 2.0,
                        to_hour: f64::from(to) / 2.0,
                    });
                }
            }
        }
        rules
    }

    fn combine(mut self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        for (own, &other) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            *own = operation(*own, other);
        }
        self
    }
}

/// Groups items by key, in order of first appearance.
fn gather<K: PartialEq, T>(items: impl Iterator<Item = (K, T)>) -> Vec<(K, Vec<T>)> {
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for (key, item) in items {
        match groups.iter_mut().find(|(other, _)| *other == key) {
            Some((_, group)) => group.push(item),
            None => groups.push((key, vec![item])),
        }
    }
    groups
}

pub(super) fn check_rules(check: &mut Validator, rules: Option<&[When]>) {
    check_each(check, "when", rules.unwrap_or_default(), MAX_RULES, |rule, check| {
        check_months(check, rule.months.as_deref());
        let has_days = rule.weekdays.as_ref().is_none_or(|days| !days.is_empty());
        check.require("weekdays", has_days, TariffFault::NoDays);
        check_half_hours(check, rule.from_hour, rule.to_hour);
        let is_empty = rule.from_hour == rule.to_hour || rule.from_hour - rule.to_hour == 24.0;
        check.require("to_hour", !is_empty, TariffFault::NoHours);
    });
}

pub(super) fn check_half_hours(check: &mut Validator, from_hour: f64, to_hour: f64) {
    for (field, hour) in [("from_hour", from_hour), ("to_hour", to_hour)] {
        check.range(field, hour, 0.0..=24.0);
        check.require(field, (2.0 * hour).fract() == 0.0, TariffFault::NotAHalfHour);
    }
}

pub(super) fn check_months(check: &mut Validator, months: Option<&[u32]>) {
    let Some(months) = months else { return };
    check.require("months", !months.is_empty(), TariffFault::NoMonths);
    check.months("months", months);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_hours_survive_the_trip_through_rules() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..50 {
            let choices = [0, WHOLE_DAY, random.u64(..=WHOLE_DAY), random.u64(..=WHOLE_DAY)];
            let hours = Hours([[0; 8]; 12].map(|days| days.map(|_| choices[random.usize(..4)])));
            let mut check = Validator::default();
            check_rules(&mut check, Some(&hours.rules()));
            assert_eq!(check.finish(), Ok(()));
            assert_eq!(Hours::of(&hours.rules()), hours);
        }
    }

    #[test]
    fn a_night_rule_covers_both_ends_of_its_days() {
        let night = Hours::of(&[When { from_hour: 22.0, to_hour: 6.5, ..When::default() }]);
        assert_eq!([12, 13, 43, 44].map(|half| night.has(0, Day::Mon, half)), [true, false, false, true]);
        assert!(night.splits_an_hour() && !Hours::ALL.splits_an_hour());
    }
}
