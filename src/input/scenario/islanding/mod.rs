//! When the site runs without the grid.

mod dated;
mod random;

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::base::message::Message;
use crate::base::validation::Validator;
use crate::input::scenario::messages::ScenarioFault;
pub use dated::DatedOutage;
pub use random::{OutageBatch, RandomOutages};

pub const MAX_ENTRIES: usize = 2000;
const LEAST_HOURS: f64 = 0.01;
const YEAR_HOURS: f64 = 8784.0;

/// A weekly rule, one dated `outage`, or a `random` year of outages.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(try_from = "IslandingEntry", into = "IslandingEntry")]
pub enum Islanding {
    Weekly(WeeklyRule),
    Dated(DatedOutage),
    Random(RandomOutages),
}

#[derive(Clone, Debug, PartialEq)]
pub struct WeeklyRule {
    pub months: Vec<u32>,
    pub weekdays: Vec<Weekday>,
    pub from_hour: f64,
    pub to_hour: f64,
}

// Not a tariff's `Day`, since the schema and the errors here must not offer `holiday`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Weekday {
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

/// Either the four fields of a weekly rule, or `outage`, or `random`.
#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
struct IslandingEntry {
    /// From 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    months: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weekdays: Option<Vec<Weekday>>,
    /// 8.5 is half past eight.
    #[serde(skip_serializing_if = "Option::is_none")]
    from_hour: Option<f64>,
    /// Excluded; at most 24.
    #[serde(skip_serializing_if = "Option::is_none")]
    to_hour: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outage: Option<DatedOutage>,
    #[serde(skip_serializing_if = "Option::is_none")]
    random: Option<RandomOutages>,
}

impl TryFrom<IslandingEntry> for Islanding {
    type Error = Message;

    fn try_from(entry: IslandingEntry) -> Result<Self, Message> {
        let IslandingEntry { months, weekdays, from_hour, to_hour, outage, random } = entry;
        let is_weekly = months.is_some() || weekdays.is_some() || from_hour.or(to_hour).is_some();
        let missing = |field: &str| Message::from(ScenarioFault::MissingField { field: field.into() });
        match (is_weekly, outage, random) {
            (true, None, None) => Ok(Self::Weekly(WeeklyRule {
                months: months.ok_or_else(|| missing("months"))?,
                weekdays: weekdays.ok_or_else(|| missing("weekdays"))?,
                from_hour: from_hour.ok_or_else(|| missing("from_hour"))?,
                to_hour: to_hour.ok_or_else(|| missing("to_hour"))?,
            })),
            (false, Some(outage), None) => Ok(Self::Dated(outage)),
            (false, None, Some(random)) => Ok(Self::Random(random)),
            _ => Err(ScenarioFault::MixedIslanding.into()),
        }
    }
}

impl From<Islanding> for IslandingEntry {
    fn from(islanding: Islanding) -> Self {
        match islanding {
            Islanding::Weekly(rule) => Self {
                months: Some(rule.months),
                weekdays: Some(rule.weekdays),
                from_hour: Some(rule.from_hour),
                to_hour: Some(rule.to_hour),
                ..Self::default()
            },
            Islanding::Dated(outage) => Self { outage: Some(outage), ..Self::default() },
            Islanding::Random(random) => Self { random: Some(random), ..Self::default() },
        }
    }
}

pub fn check(scenario: &Scenario, check: &mut Validator) {
    if !check.count("islanding", scenario.islanding.len(), MAX_ENTRIES) {
        return;
    }
    for (index, entry) in scenario.islanding.iter().enumerate() {
        check.within(&format!("islanding[{index}]"), |check| match entry {
            Islanding::Weekly(rule) => rule.check(check),
            Islanding::Dated(outage) => check.within("outage", |check| outage.check(check)),
            Islanding::Random(random) => {
                check.within("random", |check| random.check(scenario.calendar().ok(), check));
            }
        });
    }
}

fn check_months(months: &[u32], check: &mut Validator) {
    if check.count("months", months.len(), 12) {
        check.months("months", months);
    }
}

impl WeeklyRule {
    fn check(&self, check: &mut Validator) {
        check_months(&self.months, check);
        check.count("weekdays", self.weekdays.len(), 7);
        check.range("from_hour", self.from_hour, 0.0..=24.0);
        check.range("to_hour", self.to_hour, 0.0..=24.0);
        if self.to_hour <= self.from_hour {
            check.fail("to_hour", ScenarioFault::EndsBeforeStart { from_hour: self.from_hour });
        }
    }
}
