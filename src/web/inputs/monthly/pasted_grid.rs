//! Pasted text as twelve rows of cells, with the month of each.

use super::pasted_dates::{BillDates, is_year, month_of_word};
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::base::sorting::sort_by;
use crate::present::messages::{PasteFault, PasteNote};
use crate::web::inputs::pasted_numbers::DecimalMark;

/// As [`words`] gives them, in English and Spanish.
const SUMS: [&str; 14] = [
    "total", "totals", "sum", "average", "mean", "annual", "ann", "year", "totales", "suma", "promedio",
    "media", "anual", "ano",
];
const YEAR: [&str; 2] = ["year", "ano"];
const MONTH: [&str; 2] = ["month", "mes"];

type Row = Vec<String>;

pub struct PastedGrid {
    headings: Row,
    rows: Vec<Row>,
    pub mark: DecimalMark,
    /// The month of each row, from 0.
    pub months: Vec<usize>,
    /// The columns that hold figures.
    pub figures: Vec<usize>,
    /// Where the rows are bills with dates. `months` is then only each row's place in the table.
    pub dates: Option<BillDates>,
}

impl PastedGrid {
    pub fn new(text: &str, are_bills: bool) -> Result<Self> {
        let mut rows = split(text);
        if rows.len() < 12 && width(&rows) >= 12 {
            rows =
                (0..width(&rows)).map(|at| rows.iter().map(|row| cell(row, at).into()).collect()).collect();
        }
        let mark = DecimalMark::of(rows.iter().flatten().map(String::as_str));
        let has_figure = |row: &Row| row.iter().any(|cell| mark.read(cell).is_some());
        let headings = rows.iter().take_while(|row| !has_figure(row)).last().cloned().unwrap_or_default();
        rows.retain(|row| has_figure(row) && !words(cell(row, 0)).any(|word| SUMS.contains(&word.as_str())));
        if rows.len() != 12 {
            return Err(Error::new(PasteFault::NotTwelve { count: rows.len() }));
        }

        let mut grid =
            Self { headings, rows, mark, months: (0..12).collect(), figures: Vec::new(), dates: None };
        let columns = 0..width(&grid.rows);
        grid.figures = columns.clone().filter(|&column| grid.holds_figures(column)).collect();
        if let Some(dates) = BillDates::find(&grid.headings, &grid.rows).filter(|_| are_bills) {
            grid.figures.retain(|column| !dates.columns.contains(column));
            (grid.months, grid.dates) = (dates.places(), Some(dates));
        } else if let Some((labels, months)) =
            columns.into_iter().find_map(|at| Some((at, grid.months_in(at)?)))
        {
            let fault = PasteFault::MonthsUnclear { column: grid.name_of(labels) };
            grid.months =
                Some(months).filter(|months| is_each_once(months)).ok_or_else(|| Error::new(fault))?;
            grid.figures.retain(|&column| column != labels);
            let years: Vec<_> = grid.figures.iter().copied().filter(|&at| grid.holds_years(at)).collect();
            if years.len() < grid.figures.len() {
                grid.figures.retain(|column| !years.contains(column));
            }
        }
        Ok(grid)
    }

    /// Reads 68.400 or 68,400 as 68400 from now on, if every figure allows it and that changes any in `column`.
    pub fn take_marks_as_thousands(&mut self, column: usize) {
        let other = self.mark.other();
        let readings =
            |column| self.cells(column).filter_map(|cell| Some((self.number(cell)?, other.read(cell))));
        let is_allowed =
            |&column: &usize| readings(column).all(|(now, then)| then.is_some_and(|then| then >= now));
        let changes =
            self.figures.iter().all(is_allowed) && readings(column).any(|(now, then)| then != Some(now));
        if changes {
            self.mark = other;
        }
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| cell(row, column))
    }

    pub fn number(&self, text: &str) -> Option<f64> {
        self.mark.read(text)
    }

    pub fn heading(&self, column: usize) -> &str {
        cell(&self.headings, column)
    }

    pub fn name_of(&self, column: usize) -> Message {
        match self.heading(column) {
            "" => PasteNote::NumberedColumn { number: column + 1 }.into(),
            heading => PasteNote::HeadedColumn { heading: heading.into() }.into(),
        }
    }

    fn holds_figures(&self, column: usize) -> bool {
        self.cells(column).any(|cell| self.number(cell).is_some()) && !self.cells(column).all(is_date)
    }

    /// One year, or two in a row, under no heading but "year".
    fn holds_years(&self, column: usize) -> bool {
        let mut years: Vec<_> = self.cells(column).map(|cell| cell.parse().unwrap_or(0)).collect();
        sort_by(&mut years, Ord::cmp);
        words(self.heading(column)).all(|word| YEAR.contains(&word.as_str()))
            && is_year(years[0])
            && years[11] - years[0] <= 1
    }

    /// The month of each row, if this column gives it by name, in a date or by its number.
    fn months_in(&self, column: usize) -> Option<Vec<usize>> {
        let named: Vec<_> = self.cells(column).map(month_named).collect();
        if named.iter().flatten().count() >= 3 {
            // In another language only some names are known. They still place the rest, if all are in order.
            let from = |start: usize, stride: usize| (0..12).map(|row| (start + stride * row) % 12).collect();
            let fits = |months: &Vec<_>| {
                named.iter().zip(months).all(|(name, month)| name.is_none_or(|m| m == *month))
            };
            let in_order = (0..12).flat_map(|start| [from(start, 1), from(start, 11)]).find(fits);
            return in_order.or_else(|| Some(named.into_iter().flatten().collect()));
        }
        let part = |at: usize| -> Vec<_> {
            self.cells(column).filter_map(|cell| digit_groups(cell).nth(at)?.checked_sub(1)).collect()
        };
        if self.cells(column).all(is_date) {
            return Some((0..2).map(part).find(|months| is_each_once(months)).unwrap_or_default());
        }
        let is_headed = words(self.heading(column)).any(|word| MONTH.contains(&word.as_str()));
        let counts = (column == 0 || is_headed)
            && self.figures.len() > 1
            && self.cells(column).all(|cell| cell.len() <= 2);
        Some(part(0)).filter(|months| counts && is_each_once(months))
    }
}

/// The runs of letters in a text, in lower case and without Spanish accents.
pub fn words(text: &str) -> impl Iterator<Item = String> {
    let plain = |letter: char| match letter {
        'á' => 'a',
        'é' => 'e',
        'í' => 'i',
        'ó' => 'o',
        'ú' => 'u',
        'ñ' => 'n',
        other => other,
    };
    text.split(|letter: char| !letter.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(move |word| word.to_lowercase().chars().map(plain).collect())
}

fn split(text: &str) -> Vec<Row> {
    let lines: Vec<_> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
    let mark = DecimalMark::of(lines.iter().copied());
    let is_one_number = |line: &str| mark.read(line).is_some() && !has_space_after_mark(line);
    let is_one_column = lines.iter().filter(|line| is_one_number(line)).count() >= 12;
    // A comma may be a mark within a number, so it parts cells only where some piece of text needs it to.
    let has_loose_comma = || {
        let is_loose = |piece: &str| piece.contains(',') && DecimalMark::of([piece]).read(piece).is_none();
        lines.iter().flat_map(|line| line.split(' ')).any(is_loose)
    };
    let delimiter = match ['\t', ';'].into_iter().find(|&mark| text.contains(mark)) {
        Some(mark) => mark,
        None if is_one_column => '\t',
        None if has_loose_comma() => ',',
        None => {
            return lines.iter().map(|line| line.split_whitespace().map(String::from).collect()).collect();
        }
    };
    let text = lines.join("\n");
    let mut reader = csv::ReaderBuilder::new();
    let reader =
        reader.delimiter(delimiter as u8).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().flatten().map(|row| row.iter().map(|cell| cell.trim().into()).collect()).collect()
}

/// As in `68.400 176`, which is two numbers: one would not mark its thousands in two ways.
fn has_space_after_mark(line: &str) -> bool {
    let after_space = line.split_once(['.', ',']).and_then(|(_, rest)| rest.split_once(' '));
    after_space.is_some_and(|(_, rest)| rest.starts_with(|letter: char| letter.is_ascii_digit()))
}

fn width(rows: &[Row]) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0)
}

fn cell(row: &Row, column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

fn month_named(text: &str) -> Option<usize> {
    words(text).find_map(|word| month_of_word(&word))
}

fn digit_groups(text: &str) -> impl Iterator<Item = usize> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok())
}

/// Such as 7/3/23, 2023-07 or 03.07.2023.
fn is_date(text: &str) -> bool {
    let has_year = text.split('.').any(|part| part.parse().is_ok_and(is_year));
    digit_groups(text).count() >= 2
        && (text.contains(['/', '-']) || has_year && text.matches('.').count() == 2)
}

fn is_each_once(months: &[usize]) -> bool {
    months.len() == 12 && (0..12).all(|month| months.contains(&month))
}
