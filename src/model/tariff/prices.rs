//! Price series: read from a file, and fitted to the calendar's steps.

use std::rc::Rc;

use crate::base::calendar::{Calendar, STEP_MINUTES};
use crate::base::error::{Error, Result};
use crate::base::files::Files;
use crate::base::message::Message;
use crate::base::messages::General;
use crate::base::validation::MAX_MONEY;
use crate::input::import::{self, NumberStyle};
use crate::input::scenario::tariff::Prices;
use crate::model::messages::{PriceFault, PriceUnit, SiteNote};

pub const MAX_BYTES: usize = 20_000_000;
const MAX_COLUMNS: usize = 20;
/// The units that a file's prices may be in, and how many of each make one per kWh.
pub const UNITS: [(PriceUnit, f64); 3] =
    [(PriceUnit::PerKwh, 1.0), (PriceUnit::CentsPerKwh, 100.0), (PriceUnit::PerMwh, 1000.0)];
/// What marks each of [`UNITS`] in a heading.
const UNIT_WORDS: [&[&str]; 3] = [&[], &["cents", "¢", "c/kwh", "ct/kwh", "p/kwh"], &["mwh"]];

/// One price a step. Prices at a longer step are repeated, and those at a shorter one averaged.
pub fn on_calendar(
    prices: &Prices,
    calendar: Calendar,
    files: &Files,
    notes: &mut Vec<Message>,
) -> Result<Vec<f64>> {
    let values: Rc<[f64]> = match prices {
        Prices::Values(values) => values.clone(),
        Prices::File { file } => {
            let (values, unit) = read(&files.read(file)?)
                .map_err(|error| Error::new(General::InFile { file: file.clone(), cause: error.into() }))?;
            let (unit, divisor) = UNITS[unit].clone();
            notes.push(SiteNote::PriceUnit { file: file.into(), unit: unit.into() }.into());
            values.iter().map(|price| price / divisor).collect()
        }
    };
    let (minutes, step) = (step_minutes(values.len(), calendar)?, calendar.step_minutes());
    if let Some(index) = values.iter().position(|price| !(-MAX_MONEY..=MAX_MONEY).contains(price)) {
        return Err(Error::new(PriceFault::OutOfRange { number: index + 1, price: values[index] }));
    }
    if !minutes.is_multiple_of(step) {
        notes.push(SiteNote::PricesAveraged { minutes, step }.into());
    }
    Ok(if minutes == step { values.to_vec() } else { import::resample(&values, minutes, step) })
}

/// The step at which `count` prices fill the calendar's year.
pub fn step_minutes(count: usize, calendar: Calendar) -> Result<u32> {
    let fills_the_year = |minutes: &u32| count == calendar.days() * 1440 / *minutes as usize;
    STEP_MINUTES.into_iter().find(fills_the_year).ok_or_else(|| {
        Error::new(PriceFault::WrongCount { count, year: calendar.year(), steps: calendar.steps() })
    })
}

/// A file's one column of prices, as written, and the index in [`UNITS`] that its heading suggests.
pub fn read(bytes: &[u8]) -> Result<(Vec<f64>, usize)> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new(PriceFault::TooLarge { most_mb: MAX_BYTES / 1_000_000 }));
    }
    let text = import::decode(bytes).map_err(|_| Error::new(PriceFault::NotText))?;
    let table = import::table(&text.replace(['$', '€', '£'], ""))?;
    if table.row(table.height() / 2).width() > MAX_COLUMNS {
        return Err(Error::new(PriceFault::TooManyColumns { most: MAX_COLUMNS }));
    }
    let numbers = |column: usize| -> Vec<Option<f64>> {
        let style = NumberStyle::of(table.rows().map(|row| row.cell(column)));
        table.rows().map(|row| style.read(row.cell(column))).collect()
    };
    // Whatever stands above and below, the middle of the file is data.
    let middle = table.height() / 2;
    let columns = (0..table.row(middle).width()).map(|column| (column, numbers(column)));
    let mut columns: Vec<_> =
        columns.filter(|(_, cells)| 2 * cells.iter().flatten().count() > cells.len()).collect();
    if columns.len() > 1 {
        columns.retain(|(_, cells)| !is_counter(cells));
    }
    let [(column, cells)] = &columns[..] else {
        return Err(Error::new(PriceFault::ColumnUnclear { count: columns.len() }));
    };
    let first = cells.iter().position(Option::is_some).unwrap_or(0);
    let last = cells.iter().rposition(Option::is_some).unwrap_or(0);
    let price =
        |row: usize| cells[row].ok_or_else(|| Error::new(PriceFault::Missing { line: table.row(row).line }));
    // Prices go by their place, so dates that say otherwise would put them in the wrong season or hour.
    for index in [1, 13].map(|part| (last - first) * part / 24) {
        let (row, day) = (table.row(first + index), (index * 365 / (last + 1 - first)) as u32);
        let days: Vec<_> = row.cells().flat_map(import::days_of_year).collect();
        if last - first >= 365 && !days.is_empty() && days.iter().all(|own| own.abs_diff(day) > 2) {
            return Err(Error::new(PriceFault::OutOfPlace { line: row.line }));
        }
    }
    // A lone column may have had its heading split at a comma, as "Price, $/MWh".
    let above =
        |row: usize| if *column == 0 { table.row(row).joined() } else { table.row(row).cell(*column).into() };
    let heading = (0..first).map(above).collect::<Vec<_>>().join(" ").to_lowercase();
    let unit = UNIT_WORDS.iter().position(|words| words.iter().any(|word| heading.contains(word)));
    Ok(((first..=last).map(price).collect::<Result<_>>()?, unit.unwrap_or(0)))
}

/// Whether a column holds years, months, days, hours or minutes: whole numbers that hold still or step evenly.
fn is_counter(cells: &[Option<f64>]) -> bool {
    let values: Vec<f64> = cells.iter().flatten().copied().collect();
    let rises: Vec<f64> =
        values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&rise| rise > 0.0).collect();
    let even = rises.iter().filter(|&&rise| rise == rises[0]).count();
    values.iter().all(|value| value.fract() == 0.0) && 10 * even >= 9 * rises.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_prices_are_found_among_dates_and_counters() {
        for (text, unit) in [
            ("0.5\n-0.25\n2\n", 0),
            ("\u{feff}Price\r\n$0.50\r\n-$0.25\r\n$2.00\r\n\r\nEnd\r\n", 0),
            ("Zeit;Preis ct/kWh\n01.01.2018 00:00;0,5\n01.01.2018 01:00;-0,25\n01.01.2018 02:00;2\n", 1),
            ("Year,Hour,Load MWh?,LMP\n2018,1,x,0.5\n2018,2,x,-0.25\n2018,3,x,2\n", 0),
            ("Hour,LMP ($/MWh)\n1,0.5\n2,-0.25\n3,2\n", 2),
        ] {
            assert_eq!(read(text.as_bytes()), Ok((vec![0.5, -0.25, 2.0], unit)), "{text}");
        }
    }

    #[test]
    fn dated_prices_must_run_from_january_to_december() {
        let file = |first_day: usize, is_reversed: bool| {
            let calendar = Calendar::new(2024, 60).unwrap();
            let date = |hour: usize| calendar.date(first_day + hour / 24).format("%d/%m/%Y");
            let mut rows: Vec<_> =
                (0..8784).map(|hour| format!("{} {}:00,0.5\n", date(hour), hour % 24)).collect();
            if is_reversed {
                rows.reverse();
            }
            read(rows.concat().as_bytes())
        };
        assert_eq!(file(0, false), Ok((vec![0.5; 8784], 0)));
        for misplaced in [file(0, true), file(182, false)] {
            assert!(misplaced.unwrap_err().to_string().contains("in order from 1 January"));
        }
    }

    #[test]
    fn an_unclear_file_is_refused() {
        for (text, cause) in [
            ("", "0 columns"),
            ("a,b\n0.1,0.2\n0.3,0.4\n", "2 columns"),
            ("Price\n0.1\n0.2\nn/a\n0.3\n0.4\n", "line 4 has no price"),
        ] {
            assert!(read(text.as_bytes()).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
