//! Questions that take many sizings. Each is cut into pieces that can be solved in any order, on any worker.

pub mod alone;
pub mod brief;
pub mod connection;
pub mod lasting;
pub mod map;
pub mod messages;
pub mod paper;
pub mod prices;
pub mod purchase;
pub mod recommend;
pub mod sensitivity;
pub mod stop_one;
mod variants;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::base::error::Result;
use crate::base::message::Message;
use crate::input::scenario::Scenario;
use crate::optimise::Optimiser;
pub use variants::{generator_counts, unquoted};

/// One independent part of a study.
pub trait Piece: Clone + Serialize + DeserializeOwned + 'static {
    const NAME: &'static str;
    type Output: Clone + Serialize + DeserializeOwned;

    fn solve(&self, optimiser: &mut Optimiser, scenario: &Scenario) -> Result<Self::Output>;
}

/// A piece and what has come of it. It has neither a result nor a refusal while it waits.
#[derive(Clone, Serialize)]
#[serde(bound = "")]
pub struct Entry<P: Piece> {
    #[serde(flatten)]
    pub piece: P,
    #[serde(flatten)]
    pub result: Option<P::Output>,
    /// One variant may be impossible, within a budget say, while the rest are fine.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refused: Option<Message>,
}

impl<P: Piece> Entry<P> {
    pub fn waiting(piece: P) -> Self {
        Self { piece, result: None, refused: None }
    }

    pub fn settle(&mut self, outcome: Result<P::Output>) {
        match outcome {
            Ok(result) => self.result = Some(result),
            Err(error) => self.refused = Some(error.into()),
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.result.is_none() && self.refused.is_none()
    }
}

pub fn solve_all<P: Piece>(pieces: Vec<P>, optimiser: &mut Optimiser, scenario: &Scenario) -> Vec<Entry<P>> {
    let mut entries: Vec<_> = pieces.into_iter().map(Entry::waiting).collect();
    for entry in &mut entries {
        entry.settle(entry.piece.solve(optimiser, scenario));
    }
    entries
}
