//! What the generators have done so far that binds what they may do next: starts, run times and yearly hours.

use super::Fleet;
use super::lineup::Lineup;

/// None is online before the year's first step.
#[derive(Clone, Debug)]
pub struct Running {
    online: Lineup,
    locked: Lineup,
    /// For each group, the steps that each unit online must still run, fewest first.
    owed_steps: Vec<Vec<usize>>,
    /// For each group, the steps that its units may still run beside the grid.
    pub steps_left_with_grid: Vec<usize>,
}

impl Running {
    pub fn new(fleet: &Fleet) -> Self {
        let limits = fleet.groups.iter().map(|group| group.most_steps_with_grid.unwrap_or(usize::MAX));
        Self {
            online: Lineup::NONE,
            locked: Lineup::NONE,
            owed_steps: vec![Vec::new(); fleet.groups.len()],
            steps_left_with_grid: limits.collect(),
        }
    }

    /// The lineup of the last step.
    #[inline]
    pub fn online(&self) -> Lineup {
        self.online
    }

    /// The units that may not be stopped yet.
    #[inline]
    pub fn locked(&self) -> Lineup {
        self.locked
    }

    /// `most`, cut to what the yearly hours still allow beside the grid. A unit is started only if they cover
    /// its least run time.
    pub fn most_with_grid(&self, fleet: &Fleet, most: Lineup) -> Lineup {
        let mut allowed = most;
        for (index, group) in fleet.groups.iter().enumerate() {
            let left = self.steps_left_with_grid[index];
            let needs = self.owed_steps[index].iter().rev().map(|&owed| owed.max(1));
            let mut needed = 0;
            let fits = |steps: &usize| {
                needed += steps;
                needed <= left
            };
            let units = needs.chain(std::iter::repeat(group.run_steps)).take(most[index].into());
            allowed[index] = units.take_while(fits).count() as u8;
        }
        allowed
    }

    /// Runs `lineup` for a step. The units that have run longest are the first to stop.
    pub fn advance(&mut self, fleet: &Fleet, lineup: Lineup, is_islanded: bool) {
        self.online = lineup;
        for (index, (group, units)) in fleet.groups.iter().zip(&mut self.owed_steps).enumerate() {
            let online = usize::from(lineup[index]);
            if online != units.len() {
                units.drain(..units.len().saturating_sub(online));
                units.resize(online, group.run_steps);
            }
            units.iter_mut().for_each(|owed| *owed = owed.saturating_sub(1));
            self.locked[index] = units.iter().filter(|&&owed| owed > 0).count() as u8;
            if !is_islanded && group.most_steps_with_grid.is_some() {
                self.steps_left_with_grid[index] = self.steps_left_with_grid[index].saturating_sub(online);
            }
        }
    }
}
