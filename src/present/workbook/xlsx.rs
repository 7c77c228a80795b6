//! Turns sheets into an .xlsx file: their looks and their print set-up.

use rust_xlsxwriter::{
    DataValidation, DataValidationRule, Format, FormatAlign, FormatBorder, Formula, Note, Workbook,
    Worksheet, XlsxError,
};

use super::layout::Layout;
use super::sheet::{Content, Place, Sheet, Unit};
use crate::input::scenario::finance::{MAX_ESCALATION, MAX_YEARS};

const BRAND: u32 = 0x0B5D57;
const WHITE: u32 = 0xFFFFFF;
const GREY: u32 = 0x5F6B6A;
const INPUT_INK: u32 = 0x0000FF;
const INPUT_FILL: u32 = 0xFFF6CC;
const TITLE_POINTS: f64 = 14.0;
const LINE_POINTS: f64 = 15.0;
/// The widths, in characters, beyond which a page is turned, and a sheet takes two side by side.
const WIDEST_UPRIGHT_PAGE: f64 = 125.0;
const WIDEST_PAGE: f64 = 200.0;
const MARGIN_INCHES: f64 = 0.5;
const FOOT_INCHES: f64 = 0.75;
/// The sheet's name, and the page of how many.
const FOOTER: &str = "&L&A&CMeterside&R&P / &N";

type Written = Result<(), XlsxError>;

pub fn write(sheets: &[Sheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for sheet in sheets {
        let out = workbook.add_worksheet().set_name(&sheet.title)?;
        let layout = Layout::of(sheet);
        lay_out(out, sheet, &layout)?;
        for (&place, content) in &sheet.cells {
            write_cell(out, place, content, look(content, sheet.total_rows.contains(&place.0)), &layout)?;
        }
        for ((row, column), note) in &sheet.notes {
            out.insert_note(*row, *column, &Note::new(note).set_author("Meterside"))?;
        }
        for &(name, first, last) in &sheet.names {
            workbook.define_name(name, &format!("={}", sheet.address(first, last)))?;
        }
    }
    workbook.save_to_buffer()
}

fn lay_out(out: &mut Worksheet, sheet: &Sheet, layout: &Layout) -> Written {
    for (column, &width) in (0..).zip(&layout.widths) {
        out.set_column_width(column, width)?;
    }
    if let Some((row, column)) = sheet.frozen {
        out.set_freeze_panes(row, column)?.set_repeat_rows(0, row.saturating_sub(1))?;
    }
    for (&row, &lines) in &layout.lines {
        out.set_row_height(row, LINE_POINTS * f64::from(lines))?;
    }
    let width: f64 = layout.widths.iter().sum();
    if width > WIDEST_UPRIGHT_PAGE {
        out.set_landscape();
    }
    if width > WIDEST_PAGE {
        out.set_repeat_columns(0, 0)?;
    }
    out.set_margins(MARGIN_INCHES, MARGIN_INCHES, MARGIN_INCHES, FOOT_INCHES, -1.0, -1.0);
    out.set_print_fit_to_pages(1 + u16::from(width > WIDEST_PAGE), 0).set_footer(FOOTER);
    Ok(())
}

fn write_cell(
    out: &mut Worksheet,
    (row, column): Place,
    content: &Content,
    look: Format,
    layout: &Layout,
) -> Written {
    match content {
        Content::Text(text)
        | Content::Aside(text)
        | Content::Heading(text)
        | Content::Title(text)
        | Content::NoFigure(text) => out.write_string_with_format(row, column, text, &look)?,
        Content::Band(text, columns) => {
            out.merge_range(row, column, row, column + columns - 1, text, &look)?
        }
        Content::Paragraph(text) => {
            out.merge_range(row, 0, row, layout.paragraph_columns - 1, text, &look)?
        }
        Content::Input(value, unit) => {
            if let Some(rule) = allowed(*unit) {
                out.add_data_validation(row, column, row, column, &rule)?;
            }
            out.write_number_with_format(row, column, value + 0.0, &look)?
        }
        Content::Given(value, _) => out.write_number_with_format(row, column, value + 0.0, &look)?,
        Content::Formula(term, _) => {
            let formula = Formula::new(&term.text).set_result((term.value + 0.0).to_string());
            out.write_formula_with_format(row, column, formula, &look)?
        }
        Content::Worded(formula, words, _) => {
            out.write_formula_with_format(row, column, Formula::new(formula).set_result(words), &look)?
        }
    };
    Ok(())
}

fn look(content: &Content, is_total: bool) -> Format {
    let plain =
        if is_total { Format::new().set_bold().set_border_top(FormatBorder::Thin) } else { Format::new() };
    let number =
        |unit: &Unit| plain.clone().set_num_format(number_format(*unit)).set_align(FormatAlign::Right);
    let heading =
        || Format::new().set_bold().set_font_color(WHITE).set_background_color(BRAND).set_text_wrap();
    match content {
        Content::Text(_) => plain.set_text_wrap(),
        Content::Aside(_) => plain.set_font_color(GREY).set_indent(1),
        Content::Heading(_) | Content::Band(..) => heading().set_align(FormatAlign::Center),
        Content::Title(_) => plain.set_bold().set_font_size(TITLE_POINTS).set_font_color(BRAND),
        Content::Paragraph(_) => plain.set_text_wrap().set_align(FormatAlign::Top),
        Content::Input(_, unit) => number(unit)
            .set_font_color(INPUT_INK)
            .set_background_color(INPUT_FILL)
            .set_border(FormatBorder::Thin),
        Content::Given(_, unit) => number(unit).set_font_color(GREY).set_italic(),
        Content::NoFigure(_) => plain.set_font_color(GREY).set_italic().set_align(FormatAlign::Right),
        Content::Formula(_, unit) | Content::Worded(.., unit) => number(unit),
    }
}

/// A spreadsheet shows these with its own country's marks.
fn number_format(unit: Unit) -> &'static str {
    match unit {
        Unit::Money => "#,##0;-#,##0;\"–\"",
        Unit::Cents | Unit::Quantity => "#,##0.00",
        Unit::Price => "#,##0.00###",
        Unit::Share | Unit::Escalation => "0.00%",
        Unit::Years(_) => "0",
    }
}

/// What may be typed in an input, where the formulas hold only within limits.
fn allowed(unit: Unit) -> Option<DataValidation> {
    let between =
        |least, most| DataValidation::new().allow_decimal_number(DataValidationRule::Between(least, most));
    match unit {
        Unit::Share => Some(between(0.0, 1.0)),
        Unit::Escalation => Some(between(-MAX_ESCALATION, MAX_ESCALATION)),
        Unit::Years(fewest) => {
            let rule = DataValidationRule::Between(fewest.into(), MAX_YEARS as i32);
            Some(DataValidation::new().allow_whole_number(rule))
        }
        Unit::Money | Unit::Cents | Unit::Price | Unit::Quantity => None,
    }
}
