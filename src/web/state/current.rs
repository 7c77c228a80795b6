//! The answer for whatever is saved or printed.

use std::rc::Rc;

use gloo::timers::future::TimeoutFuture;

use super::store::{self, Activity, Advice, Advised, Outcome};
use crate::present::messages::PageFault;
use crate::present::wording::{t, words};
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
            _ => refuse(),
        }
    });
}

/// The same for their recommendation, which may take some seconds.
pub fn with_advice(act: fn(&Rc<Advised>)) {
    wasm_bindgen_futures::spawn_local(async move {
        if store::advice() == Advice::Working {
            notice::say(t("Working out the verdict. The file is saved when it is done."));
        }
        while store::advice() == Advice::Working {
            TimeoutFuture::new(POLL_MS).await;
        }
        match store::advice() {
            Advice::Ready(advised) => act(&advised),
            Advice::Failed(error) => {
                notice::warn(words(PageFault::NoVerdict { cause: (*error).clone().into() }))
            }
            _ => refuse(),
        }
    });
}

fn refuse() {
    let is_invalid = store::signals().activity.get() == Activity::Invalid;
    notice::warn(words(if is_invalid { PageFault::MendFirst } else { PageFault::SolveFirst }));
}
