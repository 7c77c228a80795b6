//! The recommendation as views see it.

use std::rc::Rc;

use super::outcome::Outcome;
use crate::base::error::Error;
use crate::study::recommend::Recommendation;

/// A recommendation, with the best case that it goes with.
pub struct Advised {
    pub outcome: Rc<Outcome>,
    pub advice: Recommendation,
}

/// Unlike the outcome, this is never for earlier inputs.
#[derive(Clone)]
pub enum Advice {
    /// The inputs are wrong, or their solve was cancelled.
    Absent,
    Working,
    Ready(Rc<Advised>),
    Failed(Rc<Error>),
}

impl Advice {
    /// The recommendation, if there is one for the inputs as they stand.
    pub fn ready(&self) -> Option<&Rc<Advised>> {
        if let Self::Ready(advised) = self { Some(advised) } else { None }
    }
}

impl PartialEq for Advice {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Absent, Self::Absent) | (Self::Working, Self::Working) => true,
            (Self::Ready(one), Self::Ready(other)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }
}
