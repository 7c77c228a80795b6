//! Why a reading stops short: a question for the user, or a refusal.

use serde::{Deserialize, Serialize};

use crate::base::error::Error;

pub type Outcome<T> = Result<T, Stop>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stop {
    Ask(Question),
    Refuse(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// The name of the option that answers it.
    pub option: String,
    pub text: String,
    /// Empty where the answer is a number.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// What to set the option to.
    pub value: String,
    /// What choosing it would mean; may be empty.
    pub meaning: String,
}

pub fn refuse<T>(cause: impl Into<String>) -> Outcome<T> {
    Err(Stop::Refuse(cause.into()))
}

pub fn ask<T>(option: &str, text: impl Into<String>, choices: Vec<Choice>) -> Outcome<T> {
    Err(Stop::Ask(Question { option: option.into(), text: text.into(), choices }))
}

pub fn choice(value: impl Into<String>, meaning: impl Into<String>) -> Choice {
    Choice { value: value.into(), meaning: meaning.into() }
}

/// A user's text, short enough for a message.
pub fn quoted(text: &str) -> String {
    const MOST: usize = 60;
    let more = if text.chars().nth(MOST).is_some() { "…" } else { "" };
    format!("\"{}{more}\"", text.chars().take(MOST).collect::<String>())
}

impl Stop {
    /// The cause, or the question with a line for each choice. `how_to_give` tells the user how to set an option.
    pub fn explain(self, how_to_give: impl FnOnce(&str) -> String) -> String {
        let Question { option, text, choices } = match self {
            Self::Refuse(cause) => return cause,
            Self::Ask(question) => question,
        };
        let line = |Choice { value, meaning }: &Choice| match meaning.is_empty() {
            true => format!("\n  {value}"),
            false => format!("\n  {value}  ({meaning})"),
        };
        let end = if choices.is_empty() { "." } else { ", one of:" };
        format!("{text} {}{end}{}", how_to_give(&option), choices.iter().map(line).collect::<String>())
    }

    /// As a fault of the series that names `file`.
    pub fn into_error(self, file: &str) -> Error {
        let field = if let Self::Ask(question) = &self { &question.option } else { "file" }.to_owned();
        let message = self.explain(|option| format!("Give \"{option}\" beside \"file\""));
        Error::at(field, format!("{file}: {message}"))
    }
}

/// For a file that has no options, and so no way to answer.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let (Stop::Refuse(message) | Stop::Ask(Question { text: message, .. })) = stop;
        Self::new(message)
    }
}
