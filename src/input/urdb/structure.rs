//! A record's periods of tiers, and the schedules that say when each applies.

use std::collections::BTreeMap;

use serde_json::Value;

use super::messages::RateFault;
use super::record::{Record, holds_a_number, is_blank, number, quote};
use crate::base::error::{Error, Result};
use crate::input::scenario::tariff::{Day, Hours, MAX_PERIODS, MAX_TIERS};

/// Edges from here up, such as 1e38, stand for "no limit".
const NO_LIMIT: f64 = 1e9;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tier {
    pub max: Option<f64>,
    pub unit: Option<String>,
    /// `rate` plus `adj`; `None` where the tier has neither.
    pub price: Option<f64>,
    pub sell: Option<f64>,
    /// The first field that holds a number but is not understood.
    pub unknown: Option<String>,
    /// The edge of the kWh-per-kW block that it lies in.
    pub within: Option<f64>,
}

pub struct Structure {
    pub field: &'static str,
    pub periods: Vec<Vec<Tier>>,
    /// The number that the record gives its first period.
    first: usize,
}

impl Tier {
    fn set(&mut self, key: &str, value: &Value, field: &str) -> Result<()> {
        let refusal = || {
            let given = quote(&value.to_string());
            Error::new(RateFault::TierNotANumber { key: key.into(), field: field.into(), given })
        };
        let number = || number(value).ok_or_else(refusal);
        match key {
            _ if is_blank(value) => {}
            "max" => self.max = Some(number()?).filter(|&max| max < NO_LIMIT),
            "rate" | "adj" | "adjustment" => self.price = Some(self.price.unwrap_or(0.0) + number()?),
            "sell" => self.sell = Some(number()?),
            "unit" => self.unit = Some(value.as_str().map_or_else(|| value.to_string(), String::from)),
            _ if holds_a_number(value) => _ = self.unknown.get_or_insert_with(|| quote(key)),
            _ => {}
        }
        Ok(())
    }
}

impl Structure {
    /// It has no periods where the record lacks `field`.
    pub fn read(record: &Record, field: &'static str) -> Result<Self> {
        let Some(value) = record.get(field) else { return Self::read_flattened(record, field) };
        let misshapen = || Error::new(RateFault::Misshapen { field: field.into() });
        let read_tier = |tier: &Value| {
            let mut read = Tier::default();
            for (key, value) in tier.as_object().ok_or_else(misshapen)? {
                read.set(&key.to_ascii_lowercase(), value, field)?;
            }
            Ok(read)
        };
        let read_period = |period: &Value| {
            // Database exports wrap the list, as `{"energyRateTiers": [...]}`.
            let wrapped =
                period.as_object().and_then(|fields| fields.values().find(|inner| inner.is_array()));
            match wrapped.unwrap_or(period) {
                Value::Array(tiers) if tiers.len() > MAX_TIERS => Err(too_many(field)),
                Value::Array(tiers) => tiers.iter().map(read_tier).collect(),
                Value::Null => Ok(Vec::new()),
                tier => Ok(vec![read_tier(tier)?]),
            }
        };
        match value.as_array().ok_or_else(misshapen)? {
            periods if periods.len() > MAX_PERIODS => Err(too_many(field)),
            periods => {
                Ok(Self { field, periods: periods.iter().map(read_period).collect::<Result<_>>()?, first: 0 })
            }
        }
    }

    /// The early layout, with keys such as `energyratestructure/period1/tier1rate`.
    fn read_flattened(record: &Record, field: &'static str) -> Result<Self> {
        let mut tiers: BTreeMap<(usize, usize), Tier> = BTreeMap::new();
        for (rest, value) in record.starting(&format!("{field}/period")) {
            let Some((period, rest)) = rest.split_once("/tier") else { continue };
            let key = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
            match (period.parse(), rest[..rest.len() - key.len()].parse()) {
                (Ok(period @ 0..MAX_PERIODS), Ok(tier @ 0..MAX_TIERS)) => {
                    tiers.entry((period, tier)).or_default().set(key, value, field)?;
                }
                _ => return Err(too_many(field)),
            }
        }
        let first = usize::from(tiers.keys().all(|&(period, tier)| period > 0 && tier > 0));
        let mut periods = Vec::new();
        for ((period, _), tier) in tiers {
            periods.resize(period + 1 - first, Vec::new());
            periods[period - first].push(tier);
        }
        Ok(Self { field, periods, first })
    }

    pub fn tiers(&self) -> impl Iterator<Item = &Tier> {
        self.periods.iter().flatten()
    }

    pub fn charges_anything(&self) -> bool {
        self.tiers().any(|tier| tier.price.is_some_and(|price| price != 0.0))
    }

    /// Each period's hours, from the weekday and weekend schedules of `kind`: "energy" or "demand".
    pub fn hours(&self, record: &Record, kind: &str) -> Result<Vec<Hours>> {
        let mut hours = vec![Hours::NONE; self.periods.len()];
        for (part, days) in [("weekday", &Day::WORKING[..]), ("weekend", &Day::RESTING)] {
            let name = format!("{kind}{part}schedule");
            let (numbers, first) = match record.get(&name) {
                // The early layout is one digit an hour, counting periods from 1.
                Some(Value::String(digits)) if !digits.contains('[') => {
                    (digits.trim().chars().map(|digit| digit.to_digit(36).map(f64::from)).collect(), 1)
                }
                Some(Value::String(table)) => {
                    (cells(&serde_json::from_str(table).unwrap_or_default()), self.first)
                }
                Some(table) => (cells(table), self.first),
                None if self.periods.len() == 1 && kind == "energy" => (Some(vec![0.0; 288]), 0),
                None => return Err(self.lacks(&name)),
            };
            let numbers = numbers.filter(|numbers| numbers.len() == 288);
            let numbers =
                numbers.ok_or_else(|| Error::new(RateFault::BadHourSchedule { schedule: name.clone() }))?;
            for (cell, number) in numbers.into_iter().enumerate() {
                hours[self.period(number, first, &name, cell / 24)?].add(cell / 24, days, cell % 24);
            }
        }
        Ok(hours)
    }

    /// The period of each month, for flat demand.
    pub fn months(&self, record: &Record) -> Result<Vec<usize>> {
        const FIELD: &str = "flatdemandmonths";
        let numbers = match record.get(FIELD) {
            Some(list) => list.as_array().and_then(|months| months.iter().map(number).collect()),
            None => match monthly_fields(record)? {
                numbers if numbers.iter().any(Option::is_some) => numbers.into_iter().collect(),
                _ if self.periods.len() == 1 => Some(vec![self.first as f64; 12]),
                _ => return Err(self.lacks(FIELD)),
            },
        };
        let numbers: Option<Vec<f64>> = numbers.filter(|numbers: &Vec<f64>| numbers.len() == 12);
        let numbers =
            numbers.ok_or_else(|| Error::new(RateFault::BadMonthSchedule { schedule: FIELD.into() }))?;
        numbers
            .into_iter()
            .enumerate()
            .map(|(month, number)| self.period(number, self.first, FIELD, month))
            .collect()
    }

    fn period(&self, number: f64, first: usize, schedule: &str, month: usize) -> Result<usize> {
        let index = (number as usize).checked_sub(first).filter(|_| number >= 0.0 && number.fract() == 0.0);
        index.filter(|&index| self.periods.get(index).is_some_and(|tiers| !tiers.is_empty())).ok_or_else(
            || {
                let (schedule, field) = (schedule.into(), self.field.into());
                Error::new(RateFault::PeriodUnpriced { schedule, period: number, first, month, field })
            },
        )
    }

    fn lacks(&self, schedule: &str) -> Error {
        Error::new(RateFault::NoSchedule { field: self.field.into(), schedule: schedule.into() })
    }
}

/// `flatdemandmonth1` to `flatdemandmonth12`, of the early layout.
pub fn monthly_fields(record: &Record) -> Result<Vec<Option<f64>>> {
    (1..=12).map(|month| record.number(&format!("flatdemandmonth{month}"))).collect()
}

fn cells(table: &Value) -> Option<Vec<f64>> {
    let rows = table.as_array()?.iter().map(|row| row.as_array().filter(|hours| hours.len() == 24));
    rows.collect::<Option<Vec<_>>>()?.into_iter().flatten().map(number).collect()
}

fn too_many(field: &str) -> Error {
    Error::new(RateFault::TooManyPeriods {
        field: field.into(),
        most_periods: MAX_PERIODS,
        most_tiers: MAX_TIERS,
    })
}
