//! Text with commas, semicolons, tabs or spaces between its cells.

use super::limits::{self, within};
use super::number::{self, number};
use super::stop::{Outcome, Stop};
use super::table::Table;
use crate::base::messages::General;

/// How many lines are looked at to tell the separator.
const SAMPLE: usize = 200;
const SAMPLE_BYTES: usize = 4_000;
/// A line of more cells than this is refused before it is split.
const LINE_SEPARATORS: usize = 20_000;

pub fn table(text: &str) -> Outcome<Table> {
    // Decoding can triple a file's size, and the text is about to be copied.
    within(text.len(), limits::TEXT_BYTES)?;
    let mut text = with_plain_line_ends(text);
    let mut separator = separator(&text);
    // A year of values along one line is a column.
    if let Some(mark) = separator
        .filter(|&mark| !text.trim().contains('\n') && text.matches(mark).count() > limits::COLUMNS.most)
    {
        (text, separator) = (text.replace(mark, "\n"), None);
    }

    let mut table = Table::default();
    table.has_semicolons = separator == Some(';');
    let lines = (1..).zip(text.lines());
    match separator {
        None => lines.into_iter().try_for_each(|(line, cell)| table.push(line, [cell]))?,
        Some(' ') => lines
            .into_iter()
            .try_for_each(|(line, cells)| table.push(line, cells.split_ascii_whitespace()))?,
        Some(mark) => {
            within(text.matches(mark).count() / 2, limits::CELLS)?;
            if text.lines().any(|line| line.matches(mark).nth(LINE_SEPARATORS).is_some()) {
                within(LINE_SEPARATORS, limits::COLUMNS)?;
            }
            let mut builder = csv::ReaderBuilder::new();
            let mut reader =
                builder.has_headers(false).flexible(true).delimiter(mark as u8).from_reader(text.as_bytes());
            let mut record = csv::StringRecord::new();
            while reader
                .read_record(&mut record)
                .map_err(|cause| Stop::Refuse(General::Verbatim { text: cause.to_string() }.into()))?
            {
                let line = reader.position().line().saturating_sub(1) as u32;
                // The facts in a comment keep their commas, whatever parts the other cells.
                if record.get(0).is_some_and(|first| first.starts_with("# ")) {
                    table.push(
                        line,
                        record.iter().flat_map(|cell| cell.split(',')).take(limits::COLUMNS.most),
                    )?;
                } else {
                    table.push(line, &record)?;
                }
            }
        }
    }
    Ok(table)
}

/// Every line, the last too, ends in a line feed.
fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len() + 1);
    for line in text.lines().flat_map(|line| line.split('\r')) {
        plain.push_str(line);
        plain.push('\n');
    }
    plain
}

/// `None` where each line is one cell.
fn separator(text: &str) -> Option<char> {
    let with_digits = || {
        text.lines().map(str::trim_end).filter(|line| line.contains(|letter: char| letter.is_ascii_digit()))
    };
    // The middle of a file is data, whatever stands above and below it.
    let skipped = (with_digits().count() / 2).saturating_sub(SAMPLE / 2);
    let sample: Vec<_> = with_digits()
        .skip(skipped)
        .take(SAMPLE)
        .map(|line| &line[..line.floor_char_boundary(SAMPLE_BYTES)])
        .collect();
    let usually =
        |holds: &dyn Fn(&str) -> bool| 2 * sample.iter().filter(|line| holds(line)).count() > sample.len();
    let separates =
        |mark: char| usually(&|line| line.split('"').step_by(2).any(|outside| outside.contains(mark)));
    if let Some(mark) = ['\t', ';', '|'].into_iter().find(|&mark| separates(mark)) {
        return Some(mark);
    }
    let is_number = |line: &str| number(line.trim_matches('"')).is_some();
    let any_is_split = sample.iter().any(|line| {
        line.split(',').nth(1).is_some_and(is_number) && line.split(',').all(is_number) && !is_number(line)
    });
    if usually(&is_number)
        && !(separates(',') && (any_is_split || starts_with_counter(&sample) || has_two_headings(text)))
    {
        return None;
    }
    let has_numbers_apart = usually(&|line| line.split_ascii_whitespace().skip(1).any(is_number));
    let is_spaced = has_numbers_apart
        && !usually(&|line| {
            line.contains(',')
                && !line.split_ascii_whitespace().filter(|cell| cell.contains(',')).all(is_number)
        });
    Some(if is_spaced { ' ' } else { ',' })
}

/// Tells `1,5` `2,7` `3,4`, an hour and its value, from numbers with decimal commas.
fn starts_with_counter(lines: &[&str]) -> bool {
    let firsts: Vec<_> =
        lines.iter().filter_map(|line| line.split(',').next()?.trim().parse::<u32>().ok()).collect();
    let counted = firsts.windows(2).filter(|pair| pair[0].checked_add(1) == Some(pair[1])).count();
    counted > 0 && 10 * counted >= 9 * (firsts.len() - 1)
}

/// Whether the line above the first number names two columns. "Load, kW" names one, and its unit.
fn has_two_headings(text: &str) -> bool {
    let above =
        text.lines().take_while(|line| number(line).is_none()).filter(|line| !line.trim().is_empty()).last();
    let is_unit = |text: &str| number::split_unit(text.trim()).0.is_empty();
    above.is_some_and(|line| {
        let is_quoted_whole =
            line.matches('"').count() == 2 && line.starts_with('"') && line.trim_end().ends_with('"');
        !is_quoted_whole
            && line.matches(',').count() == 1
            && line.split(',').skip(1).all(|second| !is_unit(second) && !second.starts_with(' '))
    })
}
