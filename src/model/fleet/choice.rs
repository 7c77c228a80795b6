//! The lineups that a step allows.

use super::Fleet;
use super::lineup::Lineup;

/// Any lineup from `fewest` to `most` that stands ready as asked. `most` always counts as ready.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choice {
    pub fewest: Lineup,
    pub most: Lineup,
    readiness: Readiness,
}

/// What the generators online must be able to carry in an islanded step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Readiness {
    /// The load less renewables.
    pub net_kw: f64,
    /// The most of that which a trip may leave to the battery.
    pub trip_cover_kw: Option<f64>,
    /// The capacity that carries the load and the spinning reserve, less what the battery can give.
    pub least_capacity_kw: f64,
}

impl Readiness {
    #[inline]
    fn is_met_by(self, fleet: &Fleet, lineup: Lineup) -> bool {
        (self.least_capacity_kw <= 0.0 || fleet.capacity_kw(lineup) >= self.least_capacity_kw)
            && self.trip_cover_kw.is_none_or(|kw| fleet.short_after_trip_kw(lineup, self.net_kw) <= kw)
    }
}

impl Choice {
    /// Any lineup up to `most`.
    pub fn up_to(most: Lineup) -> Self {
        Self { most, ..Self::default() }
    }

    /// What the scenario allows while islanded.
    pub fn islanded(fleet: &Fleet, readiness: Readiness) -> Self {
        let (mut fewest, most) = (fleet.fewest_islanded(), fleet.most_islanded());
        for group in 0..fleet.groups.len() {
            while fewest[group] < most[group] && !readiness.is_met_by(fleet, most.with(group, fewest[group]))
            {
                fewest[group] += 1;
            }
        }
        Self { fewest, most, readiness }
    }

    #[inline]
    pub fn allows(&self, fleet: &Fleet, lineup: Lineup) -> bool {
        let is_in_range = self.fewest.is_within(lineup) && lineup.is_within(self.most);
        is_in_range && (lineup == self.most || self.readiness.is_met_by(fleet, lineup))
    }

    /// Never empty. Those with fewer units come first.
    pub fn lineups(self, fleet: &Fleet) -> impl Iterator<Item = Lineup> {
        Lineup::between(self.fewest, self.most).filter(move |&lineup| self.allows(fleet, lineup))
    }
}
