//! The sources whose output follows the weather. It is free, and may be curtailed.

use std::ops::{Index, IndexMut};

use crate::input::scenario::Scenario;
use crate::input::scenario::supply::Expansion;

/// A kind of renewable source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Renewable {
    Solar,
    Wind,
}

impl Renewable {
    /// In the order of their declaration.
    pub const ALL: [Self; 2] = [Self::Solar, Self::Wind];

    /// What the site has today.
    pub fn capacity_kw(self, scenario: &Scenario) -> f64 {
        match self {
            Self::Solar => scenario.solar.as_ref().map_or(0.0, |solar| solar.capacity_kw),
            Self::Wind => scenario.wind.as_ref().map_or(0.0, |wind| wind.capacity_kw),
        }
    }

    /// The terms on which more may be bought.
    pub fn expansion(self, scenario: &Scenario) -> Option<&Expansion> {
        match self {
            Self::Solar => scenario.solar.as_ref()?.expansion.as_ref(),
            Self::Wind => scenario.wind.as_ref()?.expansion.as_ref(),
        }
    }

    /// Whether more of any source is on offer.
    pub fn any_on_offer(scenario: &Scenario) -> bool {
        Self::ALL.iter().any(|source| source.expansion(scenario).is_some())
    }
}

/// One value for each [`Renewable`]. The list's length is fixed, so a sum over it costs the sweep no loop.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Renewables<T = f64>([T; Renewable::ALL.len()]);

impl<T> Renewables<T> {
    pub fn from_fn(mut value: impl FnMut(Renewable) -> T) -> Self {
        Self([value(Renewable::Solar), value(Renewable::Wind)])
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
    /// One figure from the terms of each source that is on offer, and zero for the others.
    pub fn on_offer(scenario: &Scenario, figure: impl Fn(&Expansion) -> f64) -> Self {
        Self::from_fn(|source| source.expansion(scenario).map_or(0.0, &figure))
    }

    /// What these capacities give together, when each kW of them gives `output_per_kw`.
    #[inline(always)]
    pub fn output_kw(&self, output_per_kw: &Self) -> f64 {
        let ([solar_kw, wind_kw], [per_solar_kw, per_wind_kw]) = (self.0, output_per_kw.0);
        solar_kw * per_solar_kw + wind_kw * per_wind_kw
    }

    /// Takes `times` each of `other` from each of these.
    #[inline(always)]
    pub fn subtract_times(&mut self, other: &Self, times: f64) {
        self.0 = [self.0[0] - times * other.0[0], self.0[1] - times * other.0[1]];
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
