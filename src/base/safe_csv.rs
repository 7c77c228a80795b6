//! CSV that a spreadsheet opens safely: text never becomes a formula.

pub struct CsvWriter {
    writer: csv::Writer<Vec<u8>>,
}

pub enum Cell {
    Text(String),
    /// A value and its decimal places.
    Number(f64, usize),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    fn into_field(self) -> String {
        match self {
            Self::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            Self::Text(text) => text,
            Self::Number(value, _) if !value.is_finite() => String::new(),
            Self::Number(value, decimals) => {
                let is_zero = value.abs() < 0.5 / 10f64.powi(decimals as i32);
                format!("{:.decimals$}", if is_zero { 0.0 } else { value })
            }
        }
    }
}

impl CsvWriter {
    pub fn new<T: Into<String>>(header: impl IntoIterator<Item = T>) -> Self {
        let mut csv = Self { writer: csv::WriterBuilder::new().flexible(true).from_writer(Vec::new()) };
        csv.row(header.into_iter().map(Cell::text));
        csv
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        // Writing to memory cannot fail.
        let _ = self.writer.write_record(cells.into_iter().map(Cell::into_field));
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.writer.into_inner().unwrap_or_default()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let mut csv = CsvWriter::new(["=1+1", "a,b", " @x"]);
        csv.row([Cell::Number(-1.5, 1), Cell::Number(-0.0004, 3), Cell::text("-2+3")]);
        assert_eq!(csv.finish(), "'=1+1,\"a,b\",' @x\n-1.5,0.000,'-2+3\n");
    }
}
