//! The lineups that each step of a month allows.

use std::ops::Index;

use crate::model::fleet::Choice;

/// A stretch on the grid is all alike, so its steps share one entry.
#[derive(Default)]
pub struct Choices {
    entries: Vec<Choice>,
    /// For each step.
    places: Vec<u32>,
}

impl Choices {
    /// Gives `choice` to so many further `steps`.
    pub fn push(&mut self, choice: Choice, steps: usize) {
        self.places.resize(self.places.len() + steps, self.entries.len() as u32);
        self.entries.push(choice);
    }

    pub fn get(&self, step: usize) -> Option<&Choice> {
        self.places.get(step).map(|&place| &self.entries[place as usize])
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Choice> {
        self.places.iter().map(|&place| &self.entries[place as usize])
    }
}

impl Index<usize> for Choices {
    type Output = Choice;

    #[inline(always)]
    fn index(&self, step: usize) -> &Choice {
        &self.entries[self.places[step] as usize]
    }
}
