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
    /// Those of them that are saved for later. They may still finish a run that has begun.
    pub steps_saved: Vec<usize>,
}

impl Running {
    pub fn new(fleet: &Fleet) -> Self {
        let limits = fleet.groups.iter().map(|group| group.most_steps_with_grid.unwrap_or(usize::MAX));
        Self {
            online: Lineup::NONE,
            locked: Lineup::NONE,
            owed_steps: vec![Vec::new(); fleet.groups.len()],
            steps_left_with_grid: limits.collect(),
            steps_saved: vec![0; fleet.groups.len()],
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
            let spare = left.saturating_sub(self.steps_saved[index]);
            let need = |&owed: &usize| if owed > 0 { (owed, left) } else { (1, spare) };
            let needs = self.owed_steps[index].iter().rev().map(need);
            let mut needed = 0;
            let fits = |&(steps, available): &(usize, usize)| {
                needed += steps;
                needed <= available
            };
            let units = needs.chain(std::iter::repeat((group.run_steps, spare))).take(most[index].into());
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

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::fixtures::{generators, site};

    #[test]
    fn hours_saved_for_later_start_no_unit_but_let_one_finish_its_run() {
        let mut units = generators(2, 60.0, [0, 2]);
        (units["runs_with_grid"], units["max_hours_with_grid"]) = (json!(true), json!(10));
        units["minimum_run_hours"] = json!(3);
        let fleet = site(json!({"generators": units})).fleet.unwrap();
        let (mut running, one) = (Running::new(&fleet), Lineup::NONE.with(0, 1));
        running.steps_saved = running.steps_left_with_grid.clone();
        assert_eq!(running.most_with_grid(&fleet, fleet.all()), Lineup::NONE);
        running.advance(&fleet, one, true);
        for _ in 0..2 {
            assert_eq!(running.most_with_grid(&fleet, fleet.all()), one);
            running.advance(&fleet, one, false);
        }
        assert_eq!(running.most_with_grid(&fleet, fleet.all()), Lineup::NONE);
    }
}
