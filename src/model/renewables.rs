//! The sources whose output follows the weather. It is free, and may be curtailed.

use std::ops::{Index, IndexMut};

/// A kind of renewable source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Renewable {
    Solar,
}

impl Renewable {
    /// In the order of their declaration.
    pub const ALL: [Self; 1] = [Self::Solar];
}

/// One value for each [`Renewable`]. The list's length is fixed, so a sum over it costs the sweep no loop.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Renewables<T = f64>([T; Renewable::ALL.len()]);

impl<T> Renewables<T> {
    pub fn from_fn(value: impl FnMut(Renewable) -> T) -> Self {
        Self(Renewable::ALL.map(value))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }

    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Renewables<U> {
        Renewables::from_fn(|source| convert(&self[source]))
    }
}

impl Renewables {
    /// What these capacities give together, when each kW of them gives `output_per_kw`.
    #[inline(always)]
    pub fn output_kw(&self, output_per_kw: &Self) -> f64 {
        self.0.iter().zip(&output_per_kw.0).map(|(capacity_kw, per_kw)| capacity_kw * per_kw).sum()
    }

    /// Takes `times` each of `other` from each of these.
    #[inline(always)]
    pub fn subtract_times(&mut self, other: &Self, times: f64) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own -= times * other);
    }
}

impl<T> Index<Renewable> for Renewables<T> {
    type Output = T;
    fn index(&self, source: Renewable) -> &T {
        &self.0[source as usize]
    }
}

impl<T> IndexMut<Renewable> for Renewables<T> {
    fn index_mut(&mut self, source: Renewable) -> &mut T {
        &mut self.0[source as usize]
    }
}
