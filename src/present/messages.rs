//! The faults and notes of the page, the command and the findings. Their words are in `wording`.

use crate::base::message::{Message, messages};

messages! {
    /// What the page refuses, or fails at.
    pub enum PageFault {
        NotANumber,
        NotWhole,
        AtValue { number: usize, fault: Message },
        AnswerRefused { answer: String, fault: Message },
        RateUnusable { causes: Vec<Message> },
        LogRefused { cause: Message },
        RecordTooLarge { most_kb: usize },
        TooManyOutages { most: usize },
    }
}
