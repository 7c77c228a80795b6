//! The answer for whatever is saved or printed.

use std::rc::Rc;

use gloo::timers::future::TimeoutFuture;

use super::store::{self, Activity, Outcome};
use crate::present::messages::PageFault;
use crate::present::wording::words;
use crate::web::ui::notice;

const POLL_MS: u32 = 50;

/// Waits for the answer to the inputs as they stand, since an earlier one must not be taken for it.
pub fn with_answer(act: fn(&Rc<Outcome>)) {
    wasm_bindgen_futures::spawn_local(async move {
        let activity = &store::signals().activity;
        while matches!(activity.get(), Activity::Solving(_)) {
            TimeoutFuture::new(POLL_MS).await;
        }
        match (activity.get(), store::outcome()) {
            (Activity::Solved, Some(outcome)) => act(&outcome),
            (Activity::Invalid, _) => notice::warn(words(PageFault::MendFirst)),
            _ => notice::warn(words(PageFault::SolveFirst)),
        }
    });
}
