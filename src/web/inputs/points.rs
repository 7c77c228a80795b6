//! A list of points from a data sheet, such as a fuel curve or a power curve.

use serde_json::{Value, json};

use crate::present::wording::{t, tr};
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, button, el};
use crate::web::widgets::form::Field;

/// The scenario's check refuses a longer list, and a page of fields for it would be slow.
const MOST_SHOWN: usize = 200;

/// Edits the pairs at `path`. Each of `columns` is a name and a unit.
pub fn editor(path: String, columns: [(&'static str, String); 2]) -> El {
    let (counted, added) = (path.clone(), path.clone());
    let row = move |index: usize| {
        let (number, list) = (index + 1, path.clone());
        let cell = |(column, (name, unit)): (usize, &(&str, String))| {
            Field::number(
                format!("{path}[{index}][{column}]"),
                &tr!("{name} at point {number}", name, number),
            )
            .unit(unit)
            .bare()
        };
        let remove = button(t("Remove"), move || change(&list, |points| drop(points.drain(index..number))));
        el("div.point")
            .children(columns.iter().enumerate().map(cell))
            .child(remove.class("quiet").attr("aria-label", tr!("Remove point {number}", number)))
    };
    let rows = from_shape(
        move |_| store::value(&counted).as_array().map_or(0, Vec::len).min(MOST_SHOWN),
        move |&count| el("div.stack.points").children((0..count).map(&row)),
    );
    let add = button(t("Add a point"), move || {
        change(&added, |points| points.push(points.last().cloned().unwrap_or(json!([0, 0]))));
    });
    el("div.stack.points").child(rows).child(add)
}

fn change(path: &str, change: impl FnOnce(&mut Vec<Value>)) {
    let Value::Array(mut points) = store::value(path) else { return };
    change(&mut points);
    // The list keeps its type, so this cannot fail.
    let _ = store::set_value(path, points.into());
    store::end_gesture();
}
