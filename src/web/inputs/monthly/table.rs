//! A table of twelve months that can be typed in or pasted from a spreadsheet.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, HtmlTextAreaElement};

use super::pasted::{self, Figures, Quantity};
use crate::base::calendar::MONTH_NAMES;
use crate::base::error::Result;
use crate::base::messages::General;
use crate::present::messages::{PasteFault, PasteNote};
use crate::present::wording::words;
use crate::web::state::store;
use crate::web::ui::{El, Tone, button, callout, disclosure, el, help, unique_id};
use crate::web::widgets::form::Field;

#[derive(Clone)]
pub struct Column {
    /// The field that holds its twelve values.
    pub field: &'static str,
    pub quantity: Quantity,
}

/// `columns` are fields of the object at `path`. `how_to_paste` says which columns a paste may have.
pub fn month_table(path: &str, caption: &str, columns: &[Column], how_to_paste: &'static str) -> El {
    let report = el("div").attr("role", "status");
    let paste = Rc::new({
        let (path, columns, report) = (path.to_owned(), columns.to_vec(), report.slot());
        move |text: &str, first_column: usize| {
            report.set(match paste_into(&path, columns.get(first_column..).unwrap_or_default(), text) {
                Ok(summary) => callout(Tone::Info, summary),
                Err(error) => callout(Tone::Error, words(PasteFault::NothingChanged { cause: error.into() })),
            });
        }
    });
    let paste_in_cell = paste.clone();
    let table = table(path, caption, columns).on("paste", move |event| {
        let text = event.dyn_ref().and_then(ClipboardEvent::clipboard_data).map(|data| data.get_data("text"));
        let cell = event.target().and_then(|target| target.dyn_ref::<Element>()?.closest("td").ok()?);
        if let (Some(Ok(text)), Some(cell)) = (text, cell)
            && text.trim().contains(['\n', '\t'])
        {
            event.prevent_default();
            paste_in_cell(
                &text,
                cell.get_attribute("data-column").and_then(|at| at.parse().ok()).unwrap_or(0),
            );
        }
    });
    let paste_box = disclosure("Paste from a spreadsheet", move || {
        let (area, id, paste) =
            (el("textarea").attr("rows", "5").attr("wrap", "off"), unique_id(), paste.clone());
        let node = area.node::<HtmlTextAreaElement>();
        let label = el("label").attr("for", &id).text("Twelve rows");
        el("div.stack")
            .child(el("div.field").child(label).child(area.attr("id", id)).child(help(how_to_paste)))
            .child(el("div.row").child(button("Use these figures", move || paste(&node.value(), 0))))
    });
    el("div.stack.months").child(paste_box).child(report).child(table)
}

fn table(path: &str, caption: &str, columns: &[Column]) -> El {
    let heading = |text: &str| el("th").attr("scope", "col").text(text);
    let headings = columns.iter().map(|Column { quantity, .. }| {
        heading(quantity.name).text(" ").child(el("span.muted").text(quantity.unit))
    });
    let row = |(month, name): (usize, &str)| {
        let cell = |(index, Column { field, quantity }): (usize, &Column)| {
            let label = format!("{name} {}, {}", quantity.name.to_lowercase(), quantity.unit);
            let field = Field::number(format!("{path}.{field}[{month}]"), &label).bare();
            let field = if quantity.may_be_unknown { field.optional("Unknown") } else { field };
            el("td").attr("data-column", index.to_string()).child(field)
        };
        el("tr")
            .child(el("th").attr("scope", "row").text(name.get(..3).unwrap_or(name)))
            .children(columns.iter().enumerate().map(cell))
    };
    el("table")
        .child(el("caption.visually-hidden").text(caption))
        .child(el("thead").child(el("tr").child(heading("Month")).children(headings)))
        .child(el("tbody").children(MONTH_NAMES.into_iter().enumerate().map(row)))
}

fn paste_into(path: &str, columns: &[Column], text: &str) -> Result<String> {
    let quantities: Vec<_> = columns.iter().map(|column| column.quantity).collect();
    let Figures { values, mut summary } = pasted::read(text, &quantities)?;
    let mut object = store::value(path);
    for (Column { field, quantity }, values) in columns.iter().zip(values) {
        match values {
            Some(values) => object[field] = values.to_vec().into(),
            None if object[field]
                .as_array()
                .is_some_and(|kept| kept.iter().any(|value| !value.is_null())) =>
            {
                summary.push(PasteNote::ColumnKept { quantity: quantity.name.to_lowercase() }.into());
            }
            None => {}
        }
    }
    store::end_gesture();
    store::set_value(path, object)?;
    store::end_gesture();
    Ok(words(General::Sentences { sentences: summary }))
}
