//! Why a reading stops short: a question for the user, or a refusal.

use serde::{Deserialize, Serialize};

use crate::error::Error;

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

impl Question {
    /// The question, how to answer it, and a line for each choice.
    pub fn in_full(&self, how: &str) -> String {
        let line = |Choice { value, meaning }: &Choice| match meaning.is_empty() {
            true => format!("\n  {value}"),
            false => format!("\n  {value}  ({meaning})"),
        };
        let end = if self.choices.is_empty() { "." } else { ", one of:" };
        format!("{} {how}{end}{}", self.text, self.choices.iter().map(line).collect::<String>())
    }
}

impl Stop {
    /// As a fault of the series that names `file`.
    pub fn into_error(self, file: &str) -> Error {
        match self {
            Self::Refuse(cause) => Error::at("file", format!("{file}: {cause}")),
            Self::Ask(question) => {
                let how = format!("Give \"{}\" beside \"file\"", question.option);
                Error::at(&question.option, format!("{file}: {}", question.in_full(&how)))
            }
        }
    }
}
