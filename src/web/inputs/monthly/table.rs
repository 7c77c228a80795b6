//! A table of twelve months that can be typed in or pasted from a spreadsheet.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, HtmlTextAreaElement};

use super::pasted::{self, Figures};
use super::quantity::Quantity;
use crate::base::error::Result;
use crate::base::messages::General;
use crate::input::scenario::Scenario;
use crate::present::messages::{PasteFault, PasteNote};
use crate::present::wording::{month_short, month_title, t, tr, words};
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
    let shown: Vec<Column> = columns.iter().filter(|column| !column.quantity.is_hidden).cloned().collect();
    let (dates_path, path, caption) = (format!("{path}.read_dates"), path.to_owned(), caption.to_owned());
    let is_dated = move |_: &Scenario| !store::value(&dates_path).is_null();
    let table =
        store::from_shape(is_dated.clone(), move |&is_dated| table(&path, &caption, &shown, is_dated));
    let table = table.on("paste", move |event| {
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
    let paste_box = disclosure(t("Paste from a spreadsheet"), move || {
        let (area, id, paste) =
            (el("textarea").attr("rows", "5").attr("wrap", "off"), unique_id(), paste.clone());
        let node = area.node::<HtmlTextAreaElement>();
        let label = el("label").attr("for", &id).text(t("Twelve rows"));
        el("div.stack")
            .child(el("div.field").child(label).child(area.attr("id", id)).child(help(how_to_paste)))
            .child(el("div.row").child(button(t("Use these figures"), move || paste(&node.value(), 0))))
    });
    el("div.stack.months")
        .child(paste_box)
        .child(report)
        .child(table)
        .on_scenario(move |frame, scenario| frame.class("dated", is_dated(scenario)))
}

fn table(path: &str, caption: &str, columns: &[Column], is_dated: bool) -> El {
    let heading = |text: &str| el("th").attr("scope", "col").text(text);
    let headings = columns.iter().map(|Column { quantity, .. }| {
        heading(t(quantity.name)).text(" ").child(el("span.muted").text(t(quantity.unit)))
    });
    let row = |month: usize| {
        let name = if is_dated { tr!("Bill {number}", number = month + 1) } else { month_title(month) };
        let cell = |(index, Column { field, quantity }): (usize, &Column)| {
            let list = format!("{path}.{field}");
            let label =
                tr!("{name} {quantity}, {unit}", name, quantity = t(quantity.noun), unit = t(quantity.unit));
            let field = Field::number(format!("{path}.{field}[{month}]"), &label).bare();
            let field = if quantity.may_be_unknown { field.optional(t("Unknown")) } else { field };
            let cell = el("td").attr("data-column", index.to_string());
            cell.child(field).on("input", move |_| make_list(&list))
        };
        let when = match is_dated {
            true => el("td").child(
                Field::text(format!("{path}.read_dates[{month}]"), &tr!("{name} last day", name)).bare(),
            ),
            false => el("th").attr("scope", "row").text(month_short(month)),
        };
        el("tr").child(when).children(columns.iter().enumerate().map(cell))
    };
    el("table")
        .child(el("caption.visually-hidden").text(caption))
        .child(el("thead").child(
            el("tr").child(heading(if is_dated { t("Last day") } else { t("Month") })).children(headings),
        ))
        .child(el("tbody").children((0..12).map(row)))
}

/// A column that the scenario lacks starts as twelve unknowns, so that one of them can be set.
pub fn make_list(path: &str) {
    if store::value(path).is_null() {
        store::set_value(path, vec![serde_json::Value::Null; 12].into()).ok();
    }
}

fn paste_into(path: &str, columns: &[Column], text: &str) -> Result<String> {
    let quantities: Vec<_> = columns.iter().map(|column| column.quantity).collect();
    let Figures { values, dates, mut summary } = pasted::read(text, &quantities)?;
    let mut object = store::value(path);
    for (Column { field, quantity }, values) in columns.iter().zip(values) {
        match values {
            Some(values) => object[field] = values.to_vec().into(),
            None if object[field]
                .as_array()
                .is_some_and(|kept| kept.iter().any(|value| !value.is_null())) =>
            {
                summary.push(PasteNote::ColumnKept { quantity: t(quantity.noun).into() }.into());
            }
            None => {}
        }
    }
    match dates {
        Some((closed, opened)) => {
            let closed: Vec<String> = closed.iter().map(ToString::to_string).collect();
            object["read_dates"] = (!closed.is_empty()).then_some(closed).into();
            object["first_read_date"] = opened.map(|date| date.to_string()).into();
        }
        None if !object["read_dates"].is_null() => {
            summary.push(PasteNote::ColumnKept { quantity: t("last day").into() }.into());
        }
        None => {}
    }
    store::end_gesture();
    store::set_value(path, object)?;
    store::end_gesture();
    Ok(words(General::Sentences { sentences: summary }))
}
