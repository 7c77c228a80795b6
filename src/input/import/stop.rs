//! Why a reading stops short: a question for the user, or a refusal.

use serde::{Deserialize, Serialize};

use crate::base::error::Error;
use crate::base::message::Message;
use crate::base::messages::General;
use crate::input::import::messages::FileQuestion;

pub type Outcome<T> = Result<T, Stop>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stop {
    Ask(Question),
    Refuse(Message),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// The name of the option that answers it.
    pub option: String,
    pub text: Message,
    /// Empty where the answer is a number.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// What to set the option to.
    pub value: String,
    /// What choosing it would mean.
    pub meaning: Option<Message>,
}

pub fn refuse<T>(cause: impl Into<Message>) -> Outcome<T> {
    Err(Stop::Refuse(cause.into()))
}

pub fn ask<T>(option: &str, text: impl Into<Message>, choices: Vec<Choice>) -> Outcome<T> {
    Err(Stop::Ask(Question { option: option.into(), text: text.into(), choices }))
}

pub fn choice(value: impl Into<String>, meaning: impl Into<Message>) -> Choice {
    Choice { value: value.into(), meaning: Some(meaning.into()) }
}

impl Question {
    /// Each choice as a line of text would give it.
    pub fn listed_choices(&self) -> Vec<Message> {
        let line = |Choice { value, meaning }| match meaning {
            Some(meaning) => FileQuestion::Choice { value, meaning }.into(),
            None => General::Verbatim { text: value }.into(),
        };
        self.choices.iter().cloned().map(line).collect()
    }
}

impl Stop {
    /// As a fault of the series that names `file`.
    pub fn into_error(self, file: &str) -> Error {
        let (field, cause) = match self {
            Self::Refuse(cause) => ("file".into(), cause),
            Self::Ask(asked) => {
                let (choices, question, option) = (asked.listed_choices(), asked.text, asked.option.clone());
                let cause = match choices.is_empty() {
                    true => FileQuestion::GiveOption { question, option },
                    false => FileQuestion::ChooseOption { question, option, choices },
                };
                (asked.option, cause.into())
            }
        };
        Error::at(field, General::InFile { file: file.into(), cause })
    }
}

/// For a file that has no options, and so no way to answer.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let (Stop::Refuse(message) | Stop::Ask(Question { text: message, .. })) = stop;
        Self::new(message)
    }
}
