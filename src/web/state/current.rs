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
        while is_solving() {
            TimeoutFuture::new(POLL_MS).await;
        }
        match (store::signals().activity.get(), store::outcome()) {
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
        // A verdict may be shown before its best case has its last bound.
        while store::advice() == Advice::Working || is_solving() {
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

fn is_solving() -> bool {
    matches!(store::signals().activity.get(), Activity::Solving(_))
}

fn refuse() {
    let is_invalid = store::signals().activity.get() == Activity::Invalid;
    notice::warn(words(if is_invalid { PageFault::MendFirst } else { PageFault::SolveFirst }));
}
