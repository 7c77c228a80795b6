//! Outages with a date, given one by one or as a log.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use serde::{Deserialize, Serialize};

use super::{LEAST_HOURS, YEAR_HOURS};
use crate::base::message::Message;
use crate::base::validation::Validator;
use crate::input::scenario::messages::ScenarioFault;

/// One outage, rounded to whole steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct DatedOutage {
    /// Such as `2017-07-04 13:30`. A date of another year falls on the same month and day.
    pub start: String,
    pub hours: f64,
}

impl DatedOutage {
    /// Reads a log with one outage a line: its start, then its hours or its end. A heading is passed over.
    pub fn read_log(text: &str) -> Result<Vec<Self>, Message> {
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let rows = lines
            .enumerate()
            .filter(|(row, (line, _))| *row > 0 || line.contains(|c: char| c.is_ascii_digit()));
        let read = |(_, (line, number)): (usize, (&str, usize))| {
            Self::read_line(line).ok_or_else(|| ScenarioFault::NotAnOutage { line: number }.into())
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

    pub(super) fn check(&self, check: &mut Validator) {
        check.require("start", self.start_time().is_some(), ScenarioFault::NotATime);
        check.range("hours", self.hours, LEAST_HOURS..=YEAR_HOURS);
    }
}

fn read_time(text: &str) -> Option<NaiveDateTime> {
    let text = text.trim();
    let (date, time) = text.split_once([' ', 'T']).unwrap_or((text, "00:00"));
    let date = date.parse::<NaiveDate>().ok().filter(|_| date.find('-') == Some(4))?;
    Some(date.and_time(time.parse::<NaiveTime>().ok()?))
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
                DatedOutage::read_log(&format!("\n{line}")).unwrap_err().to_string().starts_with("Line 2 "),
                "{line}"
            );
        }
    }
}
