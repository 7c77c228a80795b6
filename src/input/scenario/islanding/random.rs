//! A seeded year of outages, and whether they fit in their months.

use serde::{Deserialize, Serialize};

use super::{LEAST_HOURS, YEAR_HOURS, check_months};
use crate::base::calendar::Calendar;
use crate::base::validation::Validator;
use crate::input::scenario::messages::ScenarioFault;

const MAX_RANDOM_OUTAGES: f64 = 4000.0;

/// Outages at random times and of random lengths. The same fields always give the same year.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct RandomOutages {
    /// Outages in the year.
    pub count: u32,
    pub mean_hours: f64,
    /// The outage season, as months from 1. With none, outages fall evenly over the year.
    #[serde(default)]
    pub months: Vec<u32>,
    /// The share of the outages that fall in the season.
    #[serde(default = "whole")]
    pub season_share: f64,
    /// Another seed gives another year.
    #[serde(default)]
    pub seed: u32,
}

fn whole() -> f64 {
    1.0
}

/// The outages of a random year that fall in, or out of, its season.
pub struct OutageBatch {
    /// From 0.
    pub months: Vec<usize>,
    pub count: usize,
    /// In all; each outage takes at least one.
    pub outage_steps: usize,
    pub available_steps: usize,
}

impl RandomOutages {
    /// The season, then the rest of the year.
    pub fn batches(&self, calendar: Calendar) -> [OutageBatch; 2] {
        let (season, rest): (Vec<usize>, Vec<usize>) =
            (0..12).partition(|&month| self.months.is_empty() || self.months.contains(&(month as u32 + 1)));
        let share = if rest.is_empty() { 1.0 } else { self.season_share };
        let in_season = (f64::from(self.count) * share).round();
        [(season, in_season), (rest, f64::from(self.count) - in_season)].map(|(months, count)| OutageBatch {
            count: count as usize,
            outage_steps: (count * self.mean_hours / calendar.step_hours()).round().max(count) as usize,
            available_steps: months.iter().map(|&month| calendar.month_steps(month).len()).sum(),
            months,
        })
    }

    pub(super) fn check(&self, calendar: Option<Calendar>, check: &mut Validator) {
        check.range("count", f64::from(self.count), 0.0..=MAX_RANDOM_OUTAGES);
        check.range("mean_hours", self.mean_hours, LEAST_HOURS..=YEAR_HOURS);
        check_months(&self.months, check);
        check.fraction("season_share", self.season_share, 0.0..=1.0);
        let in_range = f64::from(self.count) <= MAX_RANDOM_OUTAGES
            && self.mean_hours <= YEAR_HOURS
            && (0.0..=1.0).contains(&self.season_share);
        let Some(calendar) = calendar.filter(|_| in_range) else { return };
        // A step of grid power follows each outage, to keep it apart from the next.
        let overfull = |batch: &OutageBatch| batch.outage_steps + batch.count > batch.available_steps;
        if let Some(batch) = self.batches(calendar).into_iter().find(overfull) {
            let hours = batch.available_steps as f64 * calendar.step_hours();
            check.fail(
                "count",
                ScenarioFault::OutagesDoNotFit { count: batch.count, mean_hours: self.mean_hours, hours },
            );
        }
    }
}
