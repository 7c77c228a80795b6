//! The chances that generators fail. Each unit fails by itself, and none is mended during an outage.

use crate::base::sorting::sort_by;
use crate::input::scenario::backup::Backup;
use crate::model::fleet::{Fleet, Lineup};

/// Where a set of working units may stand next: the place of another set in the list of them, and its chance.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub working: usize,
    pub chance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FailureRates {
    /// The chance that a unit is out of service or does not start.
    pub at_start: f64,
    /// The chance that a working unit fails in a step, whether or not it is loaded.
    pub in_step: f64,
}

impl FailureRates {
    pub fn new(backup: &Backup, step_hours: f64) -> Self {
        let lasts_an_hour = 1.0 - 1.0 / backup.generator_mean_hours_to_failure;
        Self {
            at_start: 1.0 - backup.generator_availability * (1.0 - backup.generator_failure_to_start),
            in_step: 1.0 - libm::pow(lasts_an_hour, step_hours),
        }
    }
}

/// Those of `lineups` that may be left of `from` when each unit fails with the chance `failure`, likeliest first.
pub fn transitions(fleet: &Fleet, lineups: &[Lineup], from: Lineup, failure: f64) -> Vec<Transition> {
    let chance_of = |to: Lineup| -> f64 {
        (0..fleet.groups.len())
            .map(|group| chance_left(from[group].into(), to[group].into(), failure))
            .product()
    };
    let all = lineups.iter().enumerate().map(|(working, &to)| Transition { working, chance: chance_of(to) });
    let mut possible: Vec<_> = all.filter(|transition| transition.chance > 0.0).collect();
    sort_by(&mut possible, |a, b| b.chance.total_cmp(&a.chance));
    possible
}

/// The binomial chance that exactly `left` of `units` still work.
fn chance_left(units: u32, left: u32, failure: f64) -> f64 {
    let Some(failed) = units.checked_sub(left) else { return 0.0 };
    let ways: f64 = (1..=failed).map(|nth| f64::from(left + nth) / f64::from(nth)).product();
    ways * libm::pow(failure, failed.into()) * libm::pow(1.0 - failure, left.into())
}
