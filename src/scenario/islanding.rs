//! When the site runs without the grid.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::calendar::Calendar;
use crate::check::Check;
use crate::format;

pub const MAX_ENTRIES: usize = 2000;
const MAX_RANDOM_OUTAGES: f64 = 4000.0;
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

/// One outage, rounded to whole steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct DatedOutage {
    /// Such as `2017-07-04 13:30`. A date of another year falls on the same month and day.
    pub start: String,
    pub hours: f64,
}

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
    type Error = String;

    fn try_from(entry: IslandingEntry) -> Result<Self, String> {
        let IslandingEntry { months, weekdays, from_hour, to_hour, outage, random } = entry;
        let is_weekly = months.is_some() || weekdays.is_some() || from_hour.or(to_hour).is_some();
        let missing = |field: &str| format!("missing field `{field}`");
        match (is_weekly, outage, random) {
            (true, None, None) => Ok(Self::Weekly(WeeklyRule {
                months: months.ok_or_else(|| missing("months"))?,
                weekdays: weekdays.ok_or_else(|| missing("weekdays"))?,
                from_hour: from_hour.ok_or_else(|| missing("from_hour"))?,
                to_hour: to_hour.ok_or_else(|| missing("to_hour"))?,
            })),
            (false, Some(outage), None) => Ok(Self::Dated(outage)),
            (false, None, Some(random)) => Ok(Self::Random(random)),
            _ => Err("must be just one of a weekly rule (`months`, `weekdays`, `from_hour`, `to_hour`), an \
                      `outage` and `random`"
                .into()),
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

pub fn check(scenario: &Scenario, check: &mut Check) {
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

fn check_months(months: &[u32], check: &mut Check) {
    if check.count("months", months.len(), 12)
        && let Some(month) = months.iter().find(|month| !(1..=12).contains(*month))
    {
        check.fail("months", format!("must be from 1 (January) to 12, not {month}"));
    }
}

impl WeeklyRule {
    fn check(&self, check: &mut Check) {
        check_months(&self.months, check);
        check.count("weekdays", self.weekdays.len(), 7);
        check.range("from_hour", self.from_hour, 0.0..=24.0);
        check.range("to_hour", self.to_hour, 0.0..=24.0);
        if self.to_hour <= self.from_hour {
            let from = format::exact(self.from_hour);
            check.fail(
                "to_hour",
                format!("must be after from_hour, which is {from}; a night takes two rules"),
            );
        }
    }
}

impl DatedOutage {
    /// Reads a log with one outage a line: its start, then its hours or its end. A heading is passed over.
    pub fn read_log(text: &str) -> Result<Vec<Self>, String> {
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let rows = lines
            .enumerate()
            .filter(|(row, (line, _))| *row > 0 || line.contains(|c: char| c.is_ascii_digit()));
        let read = |(_, (line, number)): (usize, (&str, usize))| {
            Self::read_line(line).ok_or_else(|| format!("Line {number} is not a start followed by hours or a later end, such as 2017-07-04 13:30, 2.5"))
        };
        rows.map(read).collect()
    }

    fn read_line(line: &str) -> Option<Self> {
        let (start, rest) = line.trim().split_once(['\t', ';', ','])?;
        let begins = read_time(start)?;
        let hours = match read_time(rest) {
            Some(ends) => (ends - begins).num_seconds() as f64 / 3600.0,
            // After a comma, another comma starts a column and is no decimal mark.
            None if line.contains(['\t', ';']) => rest.trim().replace(',', ".").parse().ok()?,
            None => rest.trim().parse().ok()?,
        };
        (LEAST_HOURS..=YEAR_HOURS).contains(&hours).then(|| Self { start: start.trim().into(), hours })
    }

    pub fn start_time(&self) -> Option<NaiveDateTime> {
        read_time(&self.start)
    }

    fn check(&self, check: &mut Check) {
        check.require(
            "start",
            self.start_time().is_some(),
            "must be a date and time such as 2017-07-04 13:30",
        );
        check.range("hours", self.hours, LEAST_HOURS..=YEAR_HOURS);
    }
}

fn read_time(text: &str) -> Option<NaiveDateTime> {
    let text = text.trim();
    let (date, time) = text.split_once([' ', 'T']).unwrap_or((text, "00:00"));
    let date = date.parse::<NaiveDate>().ok().filter(|_| date.find('-') == Some(4))?;
    Some(date.and_time(time.parse::<NaiveTime>().ok()?))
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

    fn check(&self, calendar: Option<Calendar>, check: &mut Check) {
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
            let hours = format::number(batch.available_steps as f64 * calendar.step_hours(), 0);
            let (count, mean) = (batch.count, format::exact(self.mean_hours));
            check.fail(
                "count",
                format!("{count} outages of {mean} h do not fit in the {hours} h of their months"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_gives_hours_or_ends_and_a_bad_line_is_named() {
        let log =
            "Start\tEnd\r\n2017-07-04 23:30\t2017-07-05 1:00:00\r\n\r\n2017-08-01T06:00;2,5\n2017-08-02, 4";
        let hours: Vec<f64> = DatedOutage::read_log(log).unwrap().iter().map(|outage| outage.hours).collect();
        assert_eq!(hours, [1.5, 2.5, 4.0]);
        for line in
            ["7/4/2017 13:30, 2", "2017-07-04, 2017-07-03", "2017-07-04,2,5", "2017-07-04, NaN", "2017-07-04"]
        {
            assert!(
                DatedOutage::read_log(&format!("\n{line}")).unwrap_err().starts_with("Line 2 "),
                "{line}"
            );
        }
    }
}
