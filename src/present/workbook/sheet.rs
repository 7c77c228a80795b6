//! One sheet's cells, written a row at a time.

use std::collections::BTreeMap;

use rust_xlsxwriter::utility::{row_col_to_cell, row_col_to_cell_absolute};

use super::term::{Range, Term};

/// A row and a column, from 0.
pub type Place = (u32, u16);

/// What kind of number a cell holds. Money shows no currency: that is the user's text, and stays out of formats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Money,
    Cents,
    /// For one kW, kWh or unit of fuel.
    Price,
    Quantity,
    /// From 0 to 100 %.
    Share,
    /// A yearly rise or fall.
    Escalation,
    /// Whole, and no fewer than this.
    Years(u8),
}

#[derive(Clone, Debug)]
pub enum Content {
    Text(String),
    /// Grey, such as a unit.
    Aside(String),
    Heading(String),
    /// A heading over this many columns.
    Band(String, u16),
    Title(String),
    /// Wrapped across the sheet.
    Paragraph(String),
    /// For the reader to change.
    Input(f64, Unit),
    /// One of Meterside's figures, which follows nothing.
    Given(f64, Unit),
    /// Words in place of such a figure.
    NoFigure(String),
    Formula(Term, Unit),
    /// A formula that now gives these words, and may give a number.
    Worded(String, String, Unit),
}

#[derive(Default)]
pub struct Sheet {
    pub title: String,
    pub cells: BTreeMap<Place, Content>,
    /// Names for the whole workbook, each with its first and last cell. They are the same in every language.
    pub names: Vec<(&'static str, Place, Place)>,
    /// Each is shown when its cell is pointed at.
    pub notes: Vec<(Place, String)>,
    /// Those that are ruled off and bold.
    pub total_rows: Vec<u32>,
    /// The least width of the first columns, in characters.
    pub widths: Vec<f64>,
    /// The first cell that scrolls. The rows above it are printed on every page.
    pub frozen: Option<Place>,
    /// The row being written.
    pub row: u32,
}

impl Sheet {
    pub fn new(title: String) -> Self {
        Self { title, ..Self::default() }
    }

    pub fn next_row(&mut self) {
        self.row += 1;
    }

    /// Puts `content` in this row, and returns how a formula on this sheet refers to it.
    pub fn put(&mut self, column: u16, content: Content) -> Term {
        self.cells.insert((self.row, column), content);
        self.cell((self.row, column))
    }

    pub fn text(&mut self, column: u16, text: impl Into<String>) {
        self.put(column, Content::Text(text.into()));
    }

    pub fn formula(&mut self, column: u16, term: Term, unit: Unit) -> Term {
        self.put(column, Content::Formula(term, unit))
    }

    /// As [`Self::put`], but any sheet may refer to it, by `name`.
    pub fn named(&mut self, column: u16, name: &'static str, content: Content) -> Term {
        self.name(column, name);
        Term::whole(name, self.put(column, content).value)
    }

    /// Names a cell of this row.
    pub fn name(&mut self, column: u16, name: &'static str) {
        self.names.push((name, (self.row, column), (self.row, column)));
    }

    pub fn named_range(&mut self, name: &'static str, first: Place, last: Place) -> Range {
        self.names.push((name, first, last));
        Range { text: name.into(), ..self.range(first, last) }
    }

    /// Fills this row, and moves to the next.
    pub fn line(&mut self, content: Content) {
        self.put(0, content);
        self.next_row();
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.line(Content::Paragraph(text.into()));
    }

    /// Fills this row, and moves to the next.
    pub fn headings<'a>(&mut self, headings: impl IntoIterator<Item = &'a str>) {
        for (column, heading) in (0..).zip(headings) {
            self.put(column, Content::Heading(heading.into()));
        }
        self.next_row();
    }

    /// Keeps the rows so far, and `columns`, in view.
    pub fn freeze(&mut self, columns: u16) {
        self.frozen = Some((self.row, columns));
    }

    pub fn mark_total(&mut self) {
        self.total_rows.push(self.row);
    }

    pub fn cell(&self, place: Place) -> Term {
        Term::whole(row_col_to_cell(place.0, place.1), self.value(place))
    }

    pub fn range(&self, first: Place, last: Place) -> Range {
        let places = (first.0..=last.0).flat_map(|row| (first.1..=last.1).map(move |column| (row, column)));
        let text = format!("{}:{}", self.cell(first).text, self.cell(last).text);
        Range { text, values: places.map(|place| self.value(place)).collect() }
    }

    /// A cell of this sheet, as another refers to it.
    pub fn export(&self, cell: &Term) -> Term {
        Term::whole(self.qualified(&cell.text), cell.value)
    }

    pub fn export_range(&self, first: Place, last: Place) -> Range {
        let range = self.range(first, last);
        Range { text: self.qualified(&range.text), ..range }
    }

    /// What a name stands for.
    pub fn address(&self, first: Place, last: Place) -> String {
        let [from, to] = [first, last].map(|(row, column)| row_col_to_cell_absolute(row, column));
        self.qualified(&if first == last { from } else { format!("{from}:{to}") })
    }

    fn qualified(&self, cells: &str) -> String {
        format!("'{}'!{cells}", self.title)
    }

    /// Zero where there is no number, as in a spreadsheet.
    pub fn value(&self, place: Place) -> f64 {
        match self.cells.get(&place) {
            Some(Content::Input(value, _) | Content::Given(value, _)) => *value,
            Some(Content::Formula(term, _)) => term.value,
            _ => 0.0,
        }
    }
}
