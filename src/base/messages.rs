//! The faults that any part may have. Their words are in `present::wording`.

use crate::base::message::{Message, messages};

messages! {
    /// What places other messages, or carries text that is not ours.
    pub enum General {
        Verbatim { text: String },
        AtField { field: String, fault: Message },
        InFile { file: String, cause: Message },
        UnderFile { file: String, faults: Message },
        Lines { lines: Vec<Message> },
        Sentences { sentences: Vec<Message> },
    }
}

messages! {
    /// Why a file could not be had, or written.
    pub enum DiskFault {
        OutOfReach { path: String },
        CannotRead { path: String, cause: String },
        TooLarge { path: String, most_mb: u64 },
        CannotPrint { cause: String },
        CannotWrite { path: String, cause: String },
    }
}

messages! {
    /// A value outside what its field allows.
    pub enum ValueFault {
        BelowLeast { least: f64, given: f64 },
        AboveMost { most: f64, given: f64 },
        OutOfRange { least: f64, most: f64, given: f64 },
        PercentForFraction { least: f64, most: f64, given: f64, fraction: f64 },
        NotAMonth { given: u32 },
        TextTooLong { most: usize },
        TooManyEntries { count: usize, most: usize },
        NotAStep { given: u32 },
    }
}
