//! A typed value that is no single field of the scenario: one of a dialog, or the answer to a plain question.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use web_sys::HtmlInputElement;

use super::frame::with_units;
use super::number::{echo, parse};
use crate::base::error::Fault;
use crate::base::message::Message;
use crate::base::messages::ValueFault;
use crate::input::scenario::Scenario;
use crate::present::format::{exact, tidy};
use crate::present::messages::PageFault;
use crate::web::state::store::{self, Draft};
use crate::web::ui::{El, Slot, el, unique_id};

#[derive(Clone)]
pub struct Entry {
    pub input: Slot,
    error: Slot,
}

/// Says how a number that could be read two ways was read, as it is typed in `input`.
pub fn echoing(input: El, line: Slot) -> El {
    let node = input.node::<HtmlInputElement>();
    input.on("input", move |_| line.text(&echo(&node.value()).unwrap_or_default()))
}

impl Entry {
    /// `unit` and `help` are as in a [`Field`](super::Field).
    pub fn new(label: &str, unit: &str, help: &str) -> (El, Self) {
        let id = unique_id();
        let [unit_id, help_id, error_id] = ["unit", "help", "error"].map(|part| format!("{id}-{part}"));
        let input = el("input").attr("type", "text").attr("id", &id).attr("autocomplete", "off");
        let input = input.attr("aria-describedby", format!("{unit_id} {help_id} {error_id}"));
        let (error, read_as) =
            (el("p.field-error").attr("id", error_id), el("p.read-as").attr("aria-live", "polite"));
        let entry = Self { input: input.slot(), error: error.slot() };
        let control = el("div.control")
            .child(echoing(input, read_as.slot()))
            .child(with_units(el("span.unit").attr("id", unit_id), unit.into()));
        let field = el("div.field")
            .child(el("label").attr("for", id).text(label))
            .child(control)
            .child(read_as)
            .child(error.attr("aria-live", "polite"))
            .child(with_units(el("p.help").attr("id", help_id), help.into()));
        (field, entry)
    }

    pub fn text(&self) -> String {
        self.input.node::<HtmlInputElement>().value().trim().into()
    }

    pub fn show(&self, value: Option<f64>) {
        let value = value.map(tidy);
        if value.is_none() || parse(&self.text()).map(tidy) != value {
            self.input.node::<HtmlInputElement>().set_value(&value.map(exact).unwrap_or_default());
        }
    }

    /// Shows what is wrong, or clears it.
    pub fn fault(&self, fault: Option<Message>) {
        self.input.attr("aria-invalid", &fault.is_some().to_string());
        self.error.text(&fault.map(|fault| super::sentence(&fault.to_string())).unwrap_or_default());
    }

    fn number(&self, range: RangeInclusive<f64>) -> Result<f64, Message> {
        let (least, most) = range.into_inner();
        match parse(&self.text()) {
            None => Err(PageFault::NotANumber.into()),
            Some(given) if given < least => Err(ValueFault::BelowLeast { least, given }.into()),
            Some(given) if given > most => Err(ValueFault::AboveMost { most, given }.into()),
            Some(given) => Ok(given),
        }
    }

    /// The number that is typed. Otherwise it says what is wrong, and takes the focus.
    pub fn required(&self, range: RangeInclusive<f64>) -> Option<f64> {
        let number = self.number(range);
        self.fault(number.clone().err());
        number.inspect_err(|_| self.input.focus()).ok()
    }
}

/// A number in plain words, whose answer may reshape the scenario. Left empty, it is `None`.
pub struct Question<'a> {
    /// The field that the answer goes to. Text that is no answer stands there as a fault, as in a [`Field`](super::Field).
    pub path: &'a str,
    pub label: &'a str,
    pub unit: &'a str,
    pub help: &'a str,
    pub placeholder: &'a str,
    pub range: RangeInclusive<f64>,
}

impl Question<'_> {
    pub fn ask(
        self,
        get: impl Fn(&Scenario) -> Option<f64> + 'static,
        set: impl Fn(&mut Scenario, Option<f64>) + 'static,
    ) -> El {
        let (field, entry) = Entry::new(self.label, self.unit, self.help);
        entry.input.attr("placeholder", self.placeholder);
        let (path, range): (Rc<str>, _) = (self.path.into(), self.range);
        let refresh = {
            let (entry, path, last) = (entry.clone(), path.clone(), RefCell::new(None));
            Rc::new(move || {
                let draft =
                    store::signals().drafts.get().into_iter().find(|draft| *draft.fault.field == *path);
                let shown = (draft.map(|draft| draft.text), get(&store::scenario()));
                // Another answer's change must not wipe what is being typed here.
                if last.replace(Some(shown.clone())).as_ref() != Some(&shown) {
                    match shown {
                        (Some(text), _) => entry.input.node::<HtmlInputElement>().set_value(&text),
                        (None, value) => entry.show(value),
                    }
                }
            })
        };
        let (on_draft, faulty, faulty_path) = (refresh.clone(), entry.clone(), path.clone());
        field
            .attr("data-path", &*path)
            .on_scenario(move |_, _| refresh())
            .watch(&store::signals().drafts, move |_, _| on_draft())
            .watch(&store::signals().faults, move |_, faults| {
                faulty.fault(
                    faults.into_iter().find(|fault| *fault.field == *faulty_path).map(|fault| fault.message),
                );
            })
            .on("change", move |_| {
                let text = entry.text();
                match if text.is_empty() { Ok(None) } else { entry.number(range.clone()).map(Some) } {
                    Ok(answer) => {
                        store::edit(|scenario| set(scenario, answer));
                        store::set_draft(&path, None);
                    }
                    Err(message) => store::set_draft(
                        &path,
                        Some(Draft { text, fault: Fault { field: path.to_string(), message } }),
                    ),
                }
            })
    }
}
