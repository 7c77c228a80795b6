//! Small pieces of page, styled in www/styles/ui.css.

use web_sys::{HtmlDetailsElement, HtmlSelectElement};

use super::{El, el};

/// A titled panel. The class `wide` makes it span the view.
pub fn card(title: &str) -> El {
    el("section.card").child(el("h2").text(title))
}

/// A line of plain help.
pub fn help(text: impl AsRef<str>) -> El {
    el("p.help").text(text)
}

/// The classes `primary` and `quiet` make it louder and softer.
pub fn button(label: &str, action: impl FnMut() + 'static) -> El {
    boxed_button(label, Box::new(action))
}

fn boxed_button(label: &str, mut action: Box<dyn FnMut()>) -> El {
    el("button.button").attr("type", "button").text(label).on("click", move |_| action())
}

/// A large value under its label. Several go in an `el("div.figures")`.
pub fn figure(label: &str, value: impl AsRef<str>) -> El {
    el("div.figure").child(el("span.label").text(label)).child(el("strong.value").text(value))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Info,
    Warning,
    Error,
}

/// A tinted box, for what must not be missed.
pub fn callout(tone: Tone, text: impl AsRef<str>) -> El {
    let class = match tone {
        Tone::Info => "info",
        Tone::Warning => "warning",
        Tone::Error => "error",
    };
    el("div.callout").class(class).text(text)
}

/// Detail that is folded away. It is built on opening and dropped on closing.
pub fn disclosure(summary: &str, build: impl Fn() -> El + 'static) -> El {
    boxed_disclosure(summary, Box::new(build))
}

fn boxed_disclosure(summary: &str, build: Box<dyn Fn() -> El>) -> El {
    let (details, body) = (el("details.disclosure"), el("div.stack"));
    let (node, slot) = (details.node::<HtmlDetailsElement>(), body.slot());
    details
        .child(el("summary").text(summary))
        .child(body)
        .on("toggle", move |_| if node.open() { slot.set(build()) } else { slot.clear() })
}

/// A labelled list of options that is not part of the scenario. `choose` gets the index.
pub fn select(
    label: &str,
    options: impl IntoIterator<Item = impl AsRef<str>>,
    chosen: usize,
    mut choose: impl FnMut(usize) + 'static,
) -> El {
    let list = el("select").children(options.into_iter().map(|option| el("option").text(option)));
    let (node, id) = (list.node::<HtmlSelectElement>(), super::unique_id());
    node.set_selected_index(chosen as i32);
    let list = list.attr("id", &id).on("change", move |_| choose(node.selected_index().max(0) as usize));
    el("div.field").child(el("label").attr("for", id).text(label)).child(list)
}

/// The first cell of each row is its heading, and the rest align as numbers. The class `totalled` marks
/// the last row as a total; `prose` aligns cells as text. The caption is for screen readers.
pub fn table<Row: IntoIterator<Item = impl AsRef<str>>>(
    caption: &str,
    headings: impl IntoIterator<Item = impl AsRef<str>>,
    rows: impl IntoIterator<Item = Row>,
) -> El {
    let row = |cells: Row| {
        el("tr")
            .children(cells.into_iter().enumerate().map(|(column, text)| table_cell(column, text.as_ref())))
    };
    let headings = headings.into_iter().map(|text| column_heading(text.as_ref()));
    let table = el("table")
        .child(el("caption.visually-hidden").text(caption))
        .child(el("thead").child(el("tr").children(headings)))
        .child(el("tbody").children(rows.into_iter().map(row)));
    el("div.table").attr("role", "group").attr("aria-label", caption).attr("tabindex", "0").child(table)
}

fn column_heading(text: &str) -> El {
    if text.is_empty() { el("td") } else { el("th").attr("scope", "col").text(text) }
}

fn table_cell(column: usize, text: &str) -> El {
    if column == 0 { el("th").attr("scope", "row") } else { el("td") }.text(text)
}
