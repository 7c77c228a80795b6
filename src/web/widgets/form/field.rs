//! One labelled control for one value of the scenario.

use std::cell::Cell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;
use serde_json::Value;
use web_sys::{HtmlInputElement, HtmlSelectElement};

use super::entry::echoing;
use super::frame::{error_line, sentence, with_units};
use super::number;
use crate::base::error::Fault;
use crate::present::format;
use crate::present::messages::PageFault;
use crate::present::wording::{Form, worded};
use crate::web::state::store::{self, Draft};
use crate::web::ui::{El, Slot, el, unique_id};

/// Typing takes effect after a pause this long, so that half a number is seldom taken for a whole one.
const TYPING_PAUSE_MS: u32 = 300;
/// A field that is empty or holds only a sign is most likely about to be filled, so its error waits longer.
const UNREADABLE_PAUSE_MS: u32 = 2_000;

/// Becomes an [`El`] with `.into()`, or by being passed as a child. In the unit and the help, `{$}` stands
/// for the currency and `{fuel}` for the unit of fuel.
#[must_use]
pub struct Field {
    path: String,
    label: String,
    kind: Kind,
    unit: String,
    help: String,
    when_empty: Option<String>,
    is_bare: bool,
}

enum Kind {
    Number,
    Percent,
    Text,
    Choice(Vec<(Value, String)>),
}

/// Hands in what was being typed when a field leaves the page.
struct OnDrop(Rc<dyn Fn()>);

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0();
    }
}

impl Field {
    /// `path` is written as in a fault: `islanding[0].to_hour`.
    pub fn number(path: impl Into<String>, label: &str) -> Self {
        Self::new(path.into(), label, Kind::Number)
    }

    /// A fraction, shown and typed as a percentage.
    pub fn percent(path: impl Into<String>, label: &str) -> Self {
        Self::new(path.into(), label, Kind::Percent).unit("%")
    }

    pub fn text(path: impl Into<String>, label: &str) -> Self {
        Self::new(path.into(), label, Kind::Text)
    }

    /// Each option is its value as saved, and its label.
    pub fn choice(
        path: impl Into<String>,
        label: &str,
        options: impl IntoIterator<Item = (impl Into<Value>, impl Into<String>)>,
    ) -> Self {
        let options = options.into_iter().map(|(value, label)| (value.into(), label.into())).collect();
        Self::new(path.into(), label, Kind::Choice(options))
    }

    fn new(path: String, label: &str, kind: Kind) -> Self {
        let (unit, help) = Default::default();
        Self { path, label: label.into(), kind, unit, help, when_empty: None, is_bare: false }
    }

    pub fn unit(self, unit: &str) -> Self {
        Self { unit: unit.into(), ..self }
    }

    pub fn help(self, help: &str) -> Self {
        Self { help: help.into(), ..self }
    }

    /// Left empty, the value is absent from the scenario, and the field says `meaning`: "No limit".
    pub fn optional(self, meaning: &str) -> Self {
        Self { when_empty: Some(meaning.into()), ..self }
    }

    /// Keeps the label for screen readers only, as in a table's cell.
    pub fn bare(self) -> Self {
        Self { is_bare: true, ..self }
    }

    fn read(&self, text: &str) -> Result<Value, PageFault> {
        match self.kind {
            _ if text.trim().is_empty() && self.when_empty.is_some() => Ok(Value::Null),
            Kind::Text | Kind::Choice(_) => Ok(text.into()),
            Kind::Number => number::parse(text).map(number::to_json).ok_or(PageFault::NotANumber),
            Kind::Percent => number::parse(text)
                .map(|percent| number::to_json(number::tidy(percent / 100.0)))
                .ok_or(PageFault::NotANumber),
        }
    }

    fn write(&self, value: &Value) -> String {
        let scale = if matches!(self.kind, Kind::Percent) { 100.0 } else { 1.0 };
        match value.as_f64() {
            Some(value) => format::exact(number::tidy(scale * value)),
            None => value.as_str().unwrap_or_default().into(),
        }
    }

    fn commit(&self, text: String) {
        let refusal = match self.read(&text) {
            Err(message) => Some(message.into()),
            Ok(value) => {
                let is_number = matches!(self.kind, Kind::Number) && value.is_number();
                store::set_value(&self.path, value).err().and_then(|error| {
                    // Only a field of whole numbers refuses one number for its type and takes another.
                    if is_number && store::accepts(&self.path, 1.into()) {
                        return Some(PageFault::NotWhole.into());
                    }
                    error.faults.into_iter().next().map(|fault| fault.message)
                })
            }
        };
        if let Some(message) = refusal {
            store::set_draft(
                &self.path,
                Some(Draft { text, fault: Fault { field: self.path.clone(), message } }),
            );
        }
    }

    /// Shows the scenario's value, unless the text already means it: "1.50" is not rewritten as "1.5".
    fn refresh(&self, input: &HtmlInputElement, read_as: &Slot) {
        let drafts = store::signals().drafts.get();
        let text = match drafts.into_iter().find(|draft| draft.fault.field == self.path) {
            Some(draft) => draft.text,
            None => self.write(&store::value(&self.path)),
        };
        let typed = input.value();
        if typed != text && !self.read(&typed).is_ok_and(|value| self.write(&value) == text) {
            input.set_value(&text);
            read_as.clear();
        }
    }

    fn input(self: &Rc<Self>, read_as: &Slot) -> El {
        let input = el("input").attr("type", "text").attr("autocomplete", "off").attr("spellcheck", "false");
        let node = input.node::<HtmlInputElement>();
        node.set_placeholder(self.when_empty.as_deref().unwrap_or_default());
        let is_typing = Rc::new(Cell::new(false));
        let state = (self.clone(), node, is_typing.clone());
        let commit = Rc::new({
            let (field, node, is_typing) = state.clone();
            move || {
                if is_typing.replace(false) {
                    field.commit(node.value());
                    store::set_typing(false);
                }
            }
        });
        let read_as = read_as.clone();
        let refresh = move || {
            let (field, node, is_typing) = &state;
            if !is_typing.get() {
                field.refresh(node, &read_as);
            }
        };
        let (field, typed) = (self.clone(), input.node::<HtmlInputElement>());
        let (mut pause, commit_later, refresh_draft) = (None, commit.clone(), refresh.clone());
        input
            .keep(OnDrop(commit.clone()))
            .on_scenario(move |_, _| refresh())
            .watch(&store::signals().drafts, move |_, _| refresh_draft())
            .on("input", move |_| {
                is_typing.set(true);
                store::set_typing(true);
                let commit = commit_later.clone();
                let pause_ms =
                    if field.read(&typed.value()).is_ok() { TYPING_PAUSE_MS } else { UNREADABLE_PAUSE_MS };
                pause.replace(Timeout::new(pause_ms, move || commit()));
            })
            .on("change", move |_| {
                commit();
                store::end_gesture();
            })
    }

    fn list(self: &Rc<Self>, options: &[(Value, String)]) -> El {
        let list = el("select").children(options.iter().map(|(_, label)| el("option").text(label)));
        let values: Rc<[Value]> = options.iter().map(|(value, _)| value.clone()).collect();
        let state = (self.path.clone(), list.node::<HtmlSelectElement>(), values);
        let (path, node, values) = state.clone();
        list.on_scenario(move |_, _| {
            let current = store::value(&path);
            node.set_selected_index(
                values.iter().position(|value| *value == current).map_or(-1, |at| at as i32),
            );
        })
        .on("change", move |_| {
            let (path, node, values) = &state;
            if let Some(value) = values.get(node.selected_index() as usize) {
                store::set_value(path, value.clone())
                    .unwrap_or_else(|error| crate::web::ui::notice::warn(error.to_string()));
                store::end_gesture();
            }
        })
    }
}

impl From<Field> for El {
    fn from(field: Field) -> Self {
        let (field, id) = (Rc::new(field), unique_id());
        let [unit_id, help_id, error_id] = ["unit", "help", "error"].map(|part| format!("{id}-{part}"));
        let read_as = el("p.read-as").attr("aria-live", "polite");
        let control = match &field.kind {
            Kind::Choice(options) => field.list(options),
            Kind::Text => field.input(&read_as.slot()),
            Kind::Number | Kind::Percent => echoing(field.input(&read_as.slot()), read_as.slot()),
        };
        let control =
            control.attr("id", &id).attr("aria-describedby", format!("{unit_id} {help_id} {error_id}"));
        let (slot, is_percent) = (control.slot(), matches!(field.kind, Kind::Percent));
        let errors = error_line(
            &field.path,
            move |fault| {
                sentence(&worded(&fault.message, if is_percent { Form::Percent } else { Form::Plain }))
            },
            move |is_invalid| slot.attr("aria-invalid", &is_invalid.to_string()),
        );
        let label = el(if field.is_bare { "label.visually-hidden" } else { "label" });
        let unit = with_units(el("span.unit").attr("id", unit_id), field.unit.clone());
        el("div.field")
            .attr("data-path", &field.path)
            .child(label.attr("for", id).text(&field.label))
            .child(el("div.control").child(control).child(unit))
            .child(read_as)
            .child(errors.attr("id", error_id))
            .child(with_units(el("p.help").attr("id", help_id), field.help.clone()))
    }
}
