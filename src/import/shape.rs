//! Finds the readings in a table, among titles, headings, totals and footnotes.

use super::heading::unit_in;
use super::number::{NumberStyle, is_missing, number};
use super::stamp::Stamp;
use super::stop::{Outcome, quoted, refuse};
use super::table::{Row, Table};
use super::text::Words;

/// How many rows are looked at to tell what each column holds.
const SAMPLE: usize = 300;
/// How many rows above the readings may state facts about them.
const PREAMBLE_ROWS: usize = 100;
const SUMMARY: &str =
    "total|grand total|subtotal|sum |summe|gesamt|average|avg |mean |max|min |minimum|peak |annual";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Missing,
    Number,
    Stamp,
    Text,
}

fn kind(cell: &str) -> Kind {
    match () {
        () if is_missing(cell) => Kind::Missing,
        () if Stamp::parse(cell).is_some() => Kind::Stamp,
        () if number(cell).is_some() => Kind::Number,
        () => Kind::Text,
    }
}

/// A run of readings under one set of headings. Some exports start a new one for each day and channel.
pub struct Section {
    /// The row of its headings, where they differ from the first section's.
    pub header: Option<usize>,
    /// Its first place in [`Shape::rows`].
    pub from: usize,
}

pub struct Shape<'a> {
    pub table: &'a Table,
    /// The rows that hold readings.
    pub rows: Vec<usize>,
    pub sections: Vec<Section>,
    /// One for each column; empty where it has none.
    pub headings: Vec<String>,
    pub stamp_columns: Vec<usize>,
    pub number_columns: Vec<usize>,
    /// The rows above the headings.
    pub preamble: Vec<Row<'a>>,
    pub notes: Vec<String>,
}

impl<'a> Shape<'a> {
    pub fn of(table: &'a Table) -> Outcome<Self> {
        let columns = Columns::of(table);
        let Some(first) = columns.first_reading(table) else {
            return refuse("The file holds no readings: no column of numbers was found.");
        };
        let header_rows = columns.header_rows(table, first);
        let heading = |column| {
            let cells =
                header_rows.clone().map(|row| table.row(row).cell(column)).filter(|cell| !cell.is_empty());
            cells.collect::<Vec<_>>().join(" ")
        };
        let mut shape = Self {
            table,
            rows: Vec::new(),
            sections: vec![Section { header: None, from: 0 }],
            headings: (0..columns.width).map(heading).collect(),
            stamp_columns: columns.stamps.clone(),
            number_columns: columns.numbers.clone(),
            preamble: (0..header_rows.start.min(PREAMBLE_ROWS)).map(|row| table.row(row)).collect(),
            notes: Vec::new(),
        };
        shape.collect_rows(&columns, first, header_rows.last().map(|row| table.row(row)))?;

        Ok(shape)
    }

    pub fn readings(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.rows.iter().map(|&row| self.table.row(row))
    }

    /// The first column whose heading passes `test`.
    pub fn column(&self, test: impl Fn(&Words) -> bool) -> Option<usize> {
        self.headings.iter().position(|heading| test(&Words::of(heading)))
    }

    pub fn preamble_words(&self) -> Words {
        Words::of(&self.preamble.iter().map(|row| row.joined()).collect::<Vec<_>>().join(" "))
    }

    /// A number that the preamble gives for a name that passes `test`: after its colon, beside it or under it.
    pub fn fact(&self, test: impl Fn(&Words) -> bool) -> Option<f64> {
        let value =
            |text: &str| number(text.trim_matches(|edge: char| edge.is_whitespace() || "\"}".contains(edge)));
        self.preamble.iter().enumerate().find_map(|(index, row)| {
            row.cells().enumerate().find_map(|(column, cell)| {
                let (name, inline) = cell.rsplit_once(':').unwrap_or((cell, ""));
                if !test(&Words::of(name.rsplit('{').next()?)) {
                    return None;
                }
                let below = self.preamble.get(index + 1).map_or("", |below| below.cell(column));
                [inline, row.cell(column + 1), below].into_iter().find_map(value)
            })
        })
    }

    fn collect_rows(&mut self, columns: &Columns, first: usize, header: Option<Row>) -> Outcome<()> {
        let table = self.table;
        let is_summary = |row: Row| row.filled().take(2).any(|cell| Words::of(cell).starts(SUMMARY));
        // Near the end, a total may stand beside a label in a column that the readings leave empty.
        let is_closing_total = |index: usize| {
            index + 5 >= table.height()
                && columns.stamps.is_empty()
                && is_summary(table.row(index))
                && !is_summary(table.row(first))
        };
        let is_reading = |index: usize| columns.anchors(table.row(index)) && !is_closing_total(index);
        let last = (first..table.height()).rev().find(|&index| is_reading(index)).unwrap_or(first);
        let mut totals = 0;
        for index in first..table.height() {
            let row = table.row(index);
            if index <= last && is_reading(index) {
                self.rows.push(index);
            } else if is_summary(row) {
                totals += usize::from(row.cells().any(|cell| number(cell).is_some()));
            } else if index > last {
                continue;
            } else if let Some(header) =
                header.filter(|header| header.width() == row.width() && columns.is_header(row))
                && (row.width() > 1 || row.cell(0) == header.cell(0))
            {
                let is_same =
                    row.cells().zip(header.cells()).all(|(one, other)| one.eq_ignore_ascii_case(other));
                self.sections.push(Section { header: (!is_same).then_some(index), from: self.rows.len() });
            } else if columns.stamps.is_empty()
                && row.width() > columns.anchor
                && (columns.numbers.len() == 1 || row.width() > 1)
            {
                return refuse(format!(
                    "Line {}: {} is not a number.",
                    row.line,
                    quoted(row.cell(columns.anchor))
                ));
            } else if row.width() > 1
                && columns.numbers.iter().any(|&column| kind(row.cell(column)) == Kind::Number)
            {
                return refuse(format!(
                    "Line {}: {} is not a date or time.",
                    row.line,
                    quoted(row.cell(columns.anchor))
                ));
            }
        }
        if columns.stamps.is_empty() && self.ends_in_sum() {
            self.rows.pop();
            totals += 1;
        }
        if totals > 0 {
            self.notes.push("Rows of totals are left out.".into());
        }
        Ok(())
    }

    /// Whether the last row is the sum of the others, with no label to say so.
    fn ends_in_sum(&self) -> bool {
        let is_sum = |&column: &usize| {
            let style = NumberStyle::of(self.readings().rev().take(SAMPLE).map(|row| row.cell(column)));
            let mut values = self.readings().rev().map(|row| style.read(row.cell(column)).unwrap_or(0.0));
            values.next().is_some_and(|last| last > 0.0 && (values.sum::<f64>() / last - 1.0).abs() < 1e-3)
        };
        // A year has a whole number of days, so only a row beyond them can be a total.
        self.rows.len() > 24 && self.rows.len() % 24 == 1 && self.number_columns.last().is_some_and(is_sum)
    }

    /// Unquoted decimal commas between commas would be read as whole numbers.
    pub fn check_width(&self) -> Outcome<()> {
        let named = self.headings.iter().rposition(|heading| !heading.is_empty()).map_or(0, |last| last + 1);
        let is_digits =
            |cell: &str| cell.starts_with(|first: char| first.is_ascii_digit()) && number(cell).is_some();
        let spills = |row: &Row| {
            row.width() == named + 1
                && is_digits(row.cell(named))
                && row.cell(named - 1).parse::<i64>().is_ok()
        };
        match self.readings().filter(|_| named > 1).find(spills) {
            Some(row) => refuse(format!(
                "Line {} has more cells than there are headings. If its numbers hold commas, save the file with \
                 semicolons or tabs between the cells.",
                row.line
            )),
            None => Ok(()),
        }
    }
}

/// What the columns of a table usually hold.
struct Columns {
    stamps: Vec<usize>,
    numbers: Vec<usize>,
    /// The column that marks a row as a reading.
    anchor: usize,
    width: usize,
}

impl Columns {
    fn of(table: &Table) -> Self {
        // The stride is odd, so that it does not keep landing on one hour of the day.
        let sample = table
            .rows()
            .step_by(table.height() / SAMPLE | 1)
            .map(|row| row.cells().map(kind).collect::<Vec<_>>());
        let mut sample: Vec<_> = sample
            .filter(|kinds| kinds.iter().any(|kind| matches!(kind, Kind::Number | Kind::Stamp)))
            .collect();
        let is_dated = |kinds: &Vec<Kind>| kinds.contains(&Kind::Stamp) && kinds.contains(&Kind::Number);
        let dated = sample.iter().filter(|kinds| is_dated(kinds)).count();
        if 4 * dated >= sample.len() {
            sample.retain(is_dated);
        }
        let width = sample.iter().map(Vec::len).max().unwrap_or(0);
        let count =
            |column: usize, kind| sample.iter().filter(|kinds| kinds.get(column) == Some(&kind)).count();
        let holds = |column: usize, kind| {
            2 * count(column, kind) > sample.len() - count(column, Kind::Missing).min(sample.len())
        };
        let is_sparse_number = |column: usize| {
            count(column, Kind::Number) > 2 + 2 * (count(column, Kind::Text) + count(column, Kind::Stamp))
        };
        let stamps: Vec<_> = (0..width).filter(|&column| holds(column, Kind::Stamp)).collect();
        let numbers: Vec<_> =
            (0..width).filter(|&column| holds(column, Kind::Number) || is_sparse_number(column)).collect();
        let fullest = |columns: &[usize], kind| {
            columns.iter().copied().rev().max_by_key(|&column| count(column, kind) * 10 / sample.len().max(1))
        };
        let first_full = |columns: &[usize], kind| {
            columns
                .iter()
                .copied()
                .find(|&column| 10 * count(column, kind) > 8 * sample.len())
                .or(fullest(columns, kind))
        };
        let anchor = first_full(&stamps, Kind::Stamp).or(first_full(&numbers, Kind::Number)).unwrap_or(0);
        Self { stamps, numbers, anchor, width }
    }

    fn anchors(&self, row: Row) -> bool {
        let cell = row.cell(self.anchor);
        match self.stamps.is_empty() {
            false => Stamp::parse(cell).is_some(),
            true if cell.is_empty() => self.numbers.len() == 1 && self.width > 1,
            true => number(cell).is_some() || is_missing(cell),
        }
    }

    /// Headings are words, times of day, or the numbers of a day's steps.
    fn is_header(&self, row: Row) -> bool {
        let numbers: Vec<_> = row.cells().filter_map(number).collect();
        let counts_steps = numbers.len() >= 24 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let is_dated = |cell| Stamp::parse(cell).is_some_and(|stamp| stamp.date.is_some());
        let named = self.numbers.iter().filter(|&&column| !row.cell(column).is_empty()).count();
        (numbers.is_empty() || counts_steps)
            && !row.cells().any(is_dated)
            && 2 * named + usize::from(row.width() > 1) > self.numbers.len()
            && !row.cells().all(is_missing)
    }

    fn first_reading(&self, table: &Table) -> Option<usize> {
        let fits = |index: &usize| {
            let row = table.row(*index);
            let filled = self
                .numbers
                .iter()
                .filter(|&&column| kind(row.cell(column)) != Kind::Text && !row.cell(column).is_empty());
            let has_numbers = 2 * filled.count() > self.numbers.len();
            self.anchors(row)
                && !self.numbers.is_empty()
                && if self.stamps.is_empty() { has_numbers && !self.is_header(row) } else { row.width() > 1 }
        };
        let first = (0..table.height()).find(fits)?;
        // A few facts above the headings may look like readings.
        let early: Vec<_> = (first..table.height().min(first + PREAMBLE_ROWS)).filter(fits).take(6).collect();
        let under_headings = |index: &&usize| {
            let above = table.row(**index - 1);
            **index > first && self.is_header(above) && (self.width > 1 || unit_in(above.cell(0)).is_some())
        };
        let has_headings =
            first > 0 && self.is_header(table.row(first - 1)) && table.row(first).width() >= self.width;
        Some(
            early.iter().skip(1).find(under_headings).filter(|_| !has_headings).map_or(first, |&index| index),
        )
    }

    /// The row of names, and the row of units under it if there is one.
    fn header_rows(&self, table: &Table, first: usize) -> std::ops::Range<usize> {
        let is_header = |index: &usize| self.is_header(table.row(*index));
        let is_units = |row: Row| {
            let is_unit =
                |cell: &str| cell.len() <= 8 && unit_in(cell).is_some() || cell.starts_with(['(', '[']);
            row.cells().any(is_unit) && !row.cells().any(|cell| Words::of(cell).has("date|time"))
        };
        let covers =
            |row: Row| self.stamps.iter().chain(&self.numbers).all(|&column| !row.cell(column).is_empty());
        let Some(names) = (first.saturating_sub(3)..first).rev().find(is_header) else { return first..first };
        match names.checked_sub(1) {
            Some(above) if is_units(table.row(names)) && is_header(&above) && covers(table.row(above)) => {
                above..names + 1
            }
            _ if names + 1 < first && is_units(table.row(names + 1)) => names..names + 2,
            _ => names..names + 1,
        }
    }
}
