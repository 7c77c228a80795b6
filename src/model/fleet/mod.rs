//! The generators: which may run, what they can give, and what they burn and cost.

mod choice;
pub mod fuel_curve;
mod group;
mod lineup;
mod running;
mod supply;

use super::messages::SiteNote;
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::input::scenario::generators::Generators;
pub use choice::{Choice, Readiness};
pub use group::Group;
pub use lineup::Lineup;
pub use running::Running;
pub use supply::{ByGroup, GeneratorOffer, OutputPiece, Pricing};

/// Every group in the scenario's order, those of no units included.
#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    pub groups: Vec<Group>,
}

impl Fleet {
    pub fn new(generators: &Generators, step_hours: f64, notes: &mut Vec<Message>) -> Result<Self> {
        let mut groups = Vec::new();
        for (index, given) in generators.groups().iter().enumerate() {
            let mut own_notes = Vec::new();
            let group = Group::new(given, generators.fuel_unit(), step_hours, &mut own_notes);
            groups.push(group.map_err(|fault| Error::at(&(generators.path(index) + ".fuel_curve"), fault))?);
            notes.extend(own_notes.into_iter().map(|note| match generators.alike() {
                Some(_) => note,
                None => SiteNote::OfGroup { number: index + 1, note }.into(),
            }));
        }
        if groups.iter().any(|group| group.count > 0 && group.tank_per_fuel_unit == 0.0) {
            notes.push(SiteNote::FuelsApart.into());
        }
        Ok(Self { groups })
    }

    /// Every unit.
    pub fn all(&self) -> Lineup {
        self.lineup(|group| group.count)
    }

    pub fn fewest_islanded(&self) -> Lineup {
        self.lineup(|group| group.online.min)
    }

    pub fn most_islanded(&self) -> Lineup {
        self.lineup(|group| group.online.max)
    }

    pub fn most_with_grid(&self) -> Lineup {
        self.lineup(|group| if group.runs_with_grid { group.count } else { 0 })
    }

    /// The steps of a year that each group's units may run beside the grid. Infinite where that is no limit on them.
    pub fn most_steps_with_grid(&self) -> ByGroup {
        let limit = |group: &Group| group.most_steps_with_grid.filter(|_| group.runs_with_grid);
        std::array::from_fn(|index| {
            self.groups.get(index).and_then(limit).map_or(f64::INFINITY, |steps| steps as f64)
        })
    }

    /// The groups' counts, as picked from each.
    pub fn lineup(&self, count: impl Fn(&Group) -> u32) -> Lineup {
        Lineup::from_fn(|index| self.groups.get(index).map_or(0, &count) as u8)
    }

    /// Every lineup, in the order of [`Self::index_of`].
    pub fn lineups(&self) -> impl Iterator<Item = Lineup> + use<> {
        Lineup::between(Lineup::NONE, self.all())
    }

    pub fn index_of(&self, lineup: Lineup) -> usize {
        let digits = self.groups.iter().enumerate().rev();
        digits
            .fold(0, |index, (place, group)| index * (group.count as usize + 1) + usize::from(lineup[place]))
    }

    /// The merit order of `lineup`.
    pub fn offer(&self, pricing: Pricing, lineup: Lineup) -> GeneratorOffer {
        GeneratorOffer::new(&self.groups, pricing, lineup, lineup)
    }

    /// What `lineup` gives whether it is needed or not [11].
    pub fn must_run_kw(&self, lineup: Lineup) -> f64 {
        self.sum(lineup, |group| group.minimum_kw)
    }

    /// The most that `lineup` can give.
    pub fn capacity_kw(&self, lineup: Lineup) -> f64 {
        self.sum(lineup, |group| group.rated_kw)
    }

    /// What `lineup` gives when `wanted_kw` is asked of it.
    pub fn output_kw(&self, lineup: Lineup, wanted_kw: f64) -> f64 {
        wanted_kw.max(self.must_run_kw(lineup)).min(self.capacity_kw(lineup))
    }

    /// The part of `net_kw` that is left uncarried when the largest unit of `lineup` trips.
    pub fn short_after_trip_kw(&self, lineup: Lineup, net_kw: f64) -> f64 {
        let running = (0..self.groups.len()).filter(|&group| lineup[group] > 0);
        let largest = running.max_by(|&a, &b| self.groups[a].rated_kw.total_cmp(&self.groups[b].rated_kw));
        net_kw - largest.map_or(0.0, |group| self.capacity_kw(lineup.with(group, lineup[group] - 1)))
    }

    /// What it costs to go from `before` to `after`.
    pub fn start_cost(&self, before: Lineup, after: Lineup) -> f64 {
        let started = Lineup::from_fn(|group| after[group].saturating_sub(before[group]));
        self.sum(started, |group| group.start_cost)
    }

    /// What `lineup` takes from the tank in an hour, sharing `output_kw` so as to take least.
    pub fn tank_fuel_per_hour(&self, lineup: Lineup, output_kw: f64) -> f64 {
        match &self.groups[..] {
            [only] => only.fuel_per_hour(lineup[0], output_kw),
            _ => self.sparing_offer(lineup).tank_fuel_per_hour(output_kw),
        }
    }

    /// The merit order of `lineup` when only the tank counts.
    pub fn sparing_offer(&self, lineup: Lineup) -> GeneratorOffer {
        let without_upkeep = |group: &Group| Group { om_per_run_hour: 0.0, om_per_kwh: 0.0, ..group.clone() };
        let groups: Vec<Group> = self.groups.iter().map(without_upkeep).collect();
        GeneratorOffer::new(&groups, Pricing { fuel_weight: 0.0, tank_surcharge: 1.0 }, lineup, lineup)
    }

    /// Of the units `available`, those that carry as much of `kw` as any can, on the least from the tank.
    pub fn thriftiest_for(&self, available: Lineup, kw: f64) -> Lineup {
        let enough = |&lineup: &Lineup| lineup == available || self.capacity_kw(lineup) >= kw;
        let burn = |lineup| self.tank_fuel_per_hour(lineup, self.output_kw(lineup, kw));
        cheapest(Lineup::between(Lineup::NONE, available).filter(enough), burn)
    }

    fn sum(&self, lineup: Lineup, per_unit: impl Fn(&Group) -> f64) -> f64 {
        self.groups.iter().enumerate().map(|(index, group)| f64::from(lineup[index]) * per_unit(group)).sum()
    }
}

/// The lineup that costs least; of equals, the first.
pub fn cheapest(lineups: impl Iterator<Item = Lineup>, cost: impl Fn(Lineup) -> f64) -> Lineup {
    let mut lineups = lineups.peekable();
    let first = lineups.next().unwrap_or_default();
    if lineups.peek().is_none() {
        return first;
    }
    let priced = std::iter::once(first).chain(lineups).map(|lineup| (cost(lineup), lineup));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(first, |(_, lineup)| lineup)
}
