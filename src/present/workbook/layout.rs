//! The room that a sheet's cells need, in any language. Not every spreadsheet fits rows to their text by itself.

use std::collections::BTreeMap;

use super::sheet::{Content, Sheet};
use crate::present::format;

/// Widths are in characters.
const USUAL_WIDTH: f64 = 12.5;
/// Room for a sign, decimals, and a figure that a change makes longer.
const SPARE_WIDTH: f64 = 5.0;
/// A bold letter is about this much wider than a plain one.
const BOLD: f64 = 1.15;
/// A paragraph spans columns up to about this width, so that it fits a window.
const PARAGRAPH_WIDTH: f64 = 120.0;

pub struct Layout {
    pub widths: Vec<f64>,
    /// How many columns a paragraph takes, which is two at least.
    pub paragraph_columns: u16,
    /// For each row that has more than one.
    pub lines: BTreeMap<u32, u32>,
}

impl Layout {
    pub fn of(sheet: &Sheet) -> Self {
        let widths = widths(sheet);
        let span = |columns: usize| widths.iter().take(columns).sum::<f64>();
        let fitting = (2..=widths.len()).rfind(|&columns| span(columns) <= PARAGRAPH_WIDTH).unwrap_or(2);
        let mut lines = BTreeMap::new();
        for (&(row, column), content) in &sheet.cells {
            let needed = match content {
                Content::Paragraph(text) => wrapped_lines(text, span(fitting)),
                Content::Text(text) => wrapped_lines(text, widths[usize::from(column)]),
                Content::Heading(text) => wrapped_lines(text, widths[usize::from(column)] / BOLD),
                _ => 1,
            };
            if needed > lines.get(&row).copied().unwrap_or(1) {
                lines.insert(row, needed);
            }
        }
        Self { widths, paragraph_columns: fitting as u16, lines }
    }
}

/// Wide enough for each word of a heading, and for every figure, which would otherwise show as `####`.
fn widths(sheet: &Sheet) -> Vec<f64> {
    let mut widths = sheet.widths.clone();
    for (&place, content) in &sheet.cells {
        let needed = match content {
            Content::Heading(text) => (BOLD * text.split(' ').map(length).fold(0.0, f64::max)).ceil(),
            _ => length(&format::number(sheet.value(place), 0)) + SPARE_WIDTH,
        };
        let column = usize::from(place.1);
        widths.resize(widths.len().max(column + 1), USUAL_WIDTH);
        widths[column] = widths[column].max(needed);
    }
    widths
}

fn length(text: &str) -> f64 {
    text.chars().count() as f64
}

fn wrapped_lines(text: &str, width: f64) -> u32 {
    let mut lines = 0;
    for line in text.lines() {
        let mut room = -1.0;
        for word in line.split(' ').map(length) {
            if word > room {
                lines += (word / width).ceil().max(1.0) as u32;
                room = width;
            }
            room -= word + 1.0;
        }
    }
    lines
}
