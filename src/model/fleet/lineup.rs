//! Which generators run.

use std::ops::{Index, IndexMut};

use crate::input::scenario::generators::MAX_GROUPS;

/// The number of units online in each group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lineup([u8; MAX_GROUPS]);

impl Lineup {
    pub const NONE: Self = Self([0; MAX_GROUPS]);

    pub fn from_fn(count: impl FnMut(usize) -> u8) -> Self {
        Self(std::array::from_fn(count))
    }

    /// Every lineup from `fewest` to `most` of each group. The first group's count changes fastest.
    pub fn between(fewest: Self, most: Self) -> impl Iterator<Item = Self> {
        Between { fewest, most, next: Some(fewest) }
    }

    /// The units online in all the groups.
    pub fn total(self) -> u8 {
        self.0.iter().sum()
    }

    /// The same, with `count` online in `group`.
    pub fn with(mut self, group: usize, count: u8) -> Self {
        self[group] = count;
        self
    }

    /// Whether no group has more online than it has in `other`.
    #[inline(always)]
    pub fn is_within(self, other: Self) -> bool {
        for group in 0..MAX_GROUPS {
            if self[group] > other[group] {
                return false;
            }
        }
        true
    }
}

/// Counts like an odometer whose first wheel turns fastest.
struct Between {
    fewest: Lineup,
    most: Lineup,
    next: Option<Lineup>,
}

impl Iterator for Between {
    type Item = Lineup;

    #[inline(always)]
    fn next(&mut self) -> Option<Lineup> {
        let (lineup, next) = (self.next?, self.next.as_mut()?);
        for group in 0..MAX_GROUPS {
            if lineup[group] < self.most[group] {
                next[group] += 1;
                return Some(lineup);
            }
            next[group] = self.fewest[group];
        }
        self.next = None;
        Some(lineup)
    }
}

impl Index<usize> for Lineup {
    type Output = u8;
    fn index(&self, group: usize) -> &u8 {
        &self.0[group]
    }
}

impl IndexMut<usize> for Lineup {
    fn index_mut(&mut self, group: usize) -> &mut u8 {
        &mut self.0[group]
    }
}
