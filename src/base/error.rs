//! Errors that name their cause, and the scenario field at fault where there is one.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::message::Message;
use crate::base::messages::General;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fault {
    /// A path into the scenario, such as `islanding[0].to_hour`; empty where no field is at fault.
    pub field: String,
    pub message: Message,
}

/// Why a scenario or a file was refused. It displays as one line for each fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub struct Error {
    pub(crate) faults: Vec<Fault>,
}

impl Error {
    pub(crate) fn new(message: impl Into<Message>) -> Self {
        Self::at("", message)
    }

    pub(crate) fn at(field: impl Into<String>, message: impl Into<Message>) -> Self {
        Self { faults: vec![Fault { field: field.into(), message: message.into() }] }
    }

    /// The same faults, under the name of the file that has them.
    pub(crate) fn in_file(&self, path: &Path) -> Self {
        Self::new(General::UnderFile { file: path.display().to_string(), faults: self.clone().into() })
    }

    /// Places every fault under `parent` in the scenario.
    pub(crate) fn under(mut self, parent: &str) -> Self {
        for fault in &mut self.faults {
            fault.field =
                if fault.field.is_empty() { parent.into() } else { format!("{parent}.{}", fault.field) };
        }
        self
    }
}

/// A line for each fault, after its field.
impl From<Error> for Message {
    fn from(error: Error) -> Self {
        let line = |Fault { field, message }| match field.is_empty() {
            true => message,
            false => General::AtField { field, fault: message }.into(),
        };
        General::Lines { lines: error.faults.into_iter().map(line).collect() }.into()
    }
}
