//! A chart's values in words: at one spot, and all of them as a table.

use super::Colour;

pub struct Reading {
    pub heading: String,
    pub lines: Vec<Line>,
}

/// A line with no colour is a total or a remark.
pub struct Line {
    pub colour: Option<Colour>,
    pub name: String,
    pub value: String,
}

impl Reading {
    pub(super) fn new(heading: String) -> Self {
        Self { heading, lines: Vec::new() }
    }

    pub(super) fn add(&mut self, colour: Option<Colour>, name: impl Into<String>, value: String) {
        self.lines.push(Line { colour, name: name.into(), value });
    }

    /// As a screen reader should say it.
    pub fn spoken(&self) -> String {
        let lines =
            self.lines.iter().map(|line| format!("{} {}", line.name, line.value).trim_end().to_owned());
        format!("{}: {}.", self.heading, lines.collect::<Vec<_>>().join(", "))
    }
}

/// A row's heading and its cells.
type Row = (String, Vec<String>);

/// Rows are worded on demand, since a year can have 105,120.
pub struct Table<'a> {
    pub header: Vec<String>,
    pub row_count: usize,
    row: Box<dyn Fn(usize) -> Row + 'a>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        corner: String,
        columns: impl IntoIterator<Item = String>,
        row_count: usize,
        row: impl Fn(usize) -> Row + 'a,
    ) -> Self {
        Self { header: [corner].into_iter().chain(columns).collect(), row_count, row: Box::new(row) }
    }

    pub fn rows_from(&self, first: usize) -> impl Iterator<Item = Row> {
        (first..self.row_count).map(&self.row)
    }
}
