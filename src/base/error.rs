//! Errors that name their cause, and the scenario field at fault where there is one.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fault {
    /// A path into the scenario, such as `islanding[0].to_hour`; empty where no field is at fault.
    pub field: String,
    pub message: String,
}

/// Why a scenario or a file was refused. It displays as one line for each fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub struct Error {
    pub(crate) faults: Vec<Fault>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::at("", message)
    }

    pub(crate) fn at(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self { faults: vec![Fault { field: field.into(), message: message.into() }] }
    }

    /// The same faults, under the name of the file that has them.
    pub(crate) fn in_file(&self, path: &Path) -> Self {
        Self::new(format!("{}: {}", path.display(), self.to_string().replace('\n', "\n  ")))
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

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (index, Fault { field, message }) in self.faults.iter().enumerate() {
            let line_break = if index > 0 { "\n" } else { "" };
            let colon = if field.is_empty() { "" } else { ": " };
            write!(out, "{line_break}{field}{colon}{message}")?;
        }
        Ok(())
    }
}
