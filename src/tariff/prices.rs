//! Price series: read from a file, and fitted to the calendar's steps.

use std::iter::repeat_n;

use crate::calendar::{Calendar, STEP_MINUTES};
use crate::check::Check;
use crate::check::MAX_MONEY;
use crate::error::{Error, Result};
use crate::files::Files;
use crate::format;
use crate::scenario::tariff::Prices;

pub const MAX_BYTES: usize = 20_000_000;
/// The units that a file's prices may be in, and how many of each make one per kWh.
pub const UNITS: [(&str, f64); 3] = [("Per kWh", 1.0), ("Cents per kWh", 100.0), ("Per MWh", 1000.0)];

/// One price a step. Prices at a longer step are repeated, and those at a shorter one averaged.
pub fn on_calendar(
    prices: &Prices,
    calendar: Calendar,
    files: &Files,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>> {
    let values = match prices {
        Prices::Values(values) => values.clone(),
        Prices::File { file } => read(&files.read(file)?)?.0.into(),
    };
    let minutes = step_minutes(values.len(), calendar)?;
    if let Some(index) = values.iter().position(|price| !(-MAX_MONEY..=MAX_MONEY).contains(price)) {
        let mut check = Check::default();
        check.range(&format!("price {}", index + 1), values[index], -MAX_MONEY..=MAX_MONEY);
        check.finish().map_err(|error| Error::new(error.to_string()))?;
    }
    let step = calendar.step_minutes() as usize;
    if minutes == step {
        return Ok(values.to_vec());
    }
    if !minutes.is_multiple_of(step) {
        notes.push(format!(
            "Prices given every {minutes} minutes were averaged over each {step}-minute step."
        ));
    }
    // Five minutes divide every step length.
    let fine: Vec<f64> = values.iter().flat_map(|&price| repeat_n(price, minutes / 5)).collect();
    Ok(fine.chunks(step / 5).map(|prices| prices.iter().sum::<f64>() / prices.len() as f64).collect())
}

/// The step at which `count` prices fill the calendar's year.
pub fn step_minutes(count: usize, calendar: Calendar) -> Result<usize> {
    let fills_the_year = |minutes: &usize| count * minutes == calendar.days() * 1440;
    STEP_MINUTES.into_iter().map(|minutes| minutes as usize).find(fills_the_year).ok_or_else(|| {
        let [count, steps] = [count, calendar.steps()].map(|count| format::number(count as f64, 0));
        Error::new(format!("has {count} prices, but {} needs {steps}: one for each step", calendar.year()))
    })
}

/// One price a line, under an optional heading.
pub fn read(bytes: &[u8]) -> Result<(Vec<f64>, usize)> {
    let text = encoding_rs::UTF_8.decode(bytes).0;
    let mut prices = Vec::new();
    for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        match line.trim().parse() {
            Ok(price) => prices.push(price),
            Err(_) if prices.is_empty() => {}
            Err(_) => return Err(Error::new(format!("line {} is not a price", index + 1))),
        }
    }
    Ok((prices, 0))
}
