//! The one place where a fault, a note or a question is put into words, and where any text is translated.

mod catalogue;
mod foreign;
pub mod language;
pub mod phrase;
mod template;
#[cfg(test)]
mod tests;

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::base::error::Error;
use crate::base::message::Message;
use catalogue::ENGLISH;
pub use phrase::{day_name, later, month_name, month_short, month_title, t, t_in};
pub(crate) use phrase::{plural, tr};
pub use template::capitalised;

/// Where a message is shown, for the few that are worded differently there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Plain,
    /// Beside a field that shows a fraction as a percentage.
    Percent,
    /// Where the file that it is about is already named.
    Alone,
}

/// `message` in words. `to_string` gives its plain form.
pub fn worded(message: &Message, form: Form) -> String {
    template::words(&ENGLISH, message, form)
}

/// The plain form of a message that has just been made.
pub fn words(message: impl Into<Message>) -> String {
    worded(&message.into(), Form::Plain)
}

/// `value` as the JSON that users get, in which each message is an English sentence.
pub fn to_json(value: &impl Serialize) -> serde_json::Result<Value> {
    let mut json = serde_json::to_value(value)?;
    language::in_english(|| word_messages_in(&mut json));
    Ok(json)
}

fn word_messages_in(json: &mut Value) {
    if json.is_object()
        && let Ok(message) = Message::deserialize(&*json)
    {
        *json = message.to_string().into();
    }
    match json {
        Value::Array(items) => items.iter_mut().for_each(word_messages_in),
        Value::Object(fields) => fields.values_mut().for_each(word_messages_in),
        _ => {}
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&worded(self, Form::Plain))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Message::from(self.clone()).fmt(out)
    }
}
