//! Undo and redo.

const MOST_STEPS: usize = 200;

pub struct History<T> {
    past: Vec<T>,
    future: Vec<T>,
    gesture: String,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new(), gesture: String::new() }
    }
}

impl<T> History<T> {
    /// Notes the state `before` a change. An empty `gesture` never joins the step before it.
    pub fn record(&mut self, before: T, gesture: &str) {
        if gesture.is_empty() || gesture != self.gesture {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        }
        self.gesture = gesture.into();
        self.future.clear();
    }

    pub fn end_gesture(&mut self) {
        self.gesture.clear();
    }

    pub fn undo(&mut self, present: T) -> Option<T> {
        self.end_gesture();
        self.past.pop().inspect(|_| self.future.push(present))
    }

    pub fn redo(&mut self, present: T) -> Option<T> {
        self.future.pop().inspect(|_| self.past.push(present))
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gesture_is_one_step_and_a_change_forgets_the_future() {
        let mut history = History::default();
        history.record(0, "drag");
        history.record(1, "drag");
        history.end_gesture();
        history.record(2, "drag");
        assert_eq!(history.undo(3), Some(2));
        assert_eq!(history.undo(2), Some(0));
        assert_eq!(history.undo(0), None);
        assert_eq!(history.redo(0), Some(2));
        history.record(2, "drag");
        assert!(!history.can_redo());
        assert_eq!(history.undo(9), Some(2));
    }
}
