//! A small file, chosen by the user and read by a worker.

use std::cell::RefCell;

use gloo::file::callbacks::{FileReader, read_as_bytes};
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::base::messages::General;
use crate::present::messages::PageFault;
use crate::present::wording::words;
use crate::web::state::store;
use crate::web::ui::{choose_file, notice};
use crate::web::workers::{self, Job, Task, bytes};

/// A file's contents, on their way to or from a worker.
#[derive(Serialize, Deserialize)]
pub struct Contents(#[serde(with = "bytes")] pub Vec<u8>);

thread_local!(static UNDER_WAY: RefCell<(Option<FileReader>, Option<Task>)> = RefCell::default());

/// Asks for a file of at most `max_bytes`, and gives `then` what `J` makes of it. `failure` makes the notice of
/// any failure, from the file's name and the cause.
pub fn upload<J: Job<Input = Contents>>(
    accept: &str,
    max_bytes: u64,
    failure: fn(String, Message) -> PageFault,
    then: fn(J::Output),
) {
    choose_file(accept, move |file| {
        let name = file.name();
        let refuse = move |error: Error| {
            notice::warn(words(failure(name.clone(), error.into())));
        };
        if file.size() > max_bytes {
            return refuse(Error::new(PageFault::FileTooLarge { most_mb: max_bytes / 1_000_000 }));
        }
        let reader = read_as_bytes(&file, move |contents| match contents {
            Err(cause) => refuse(Error::new(General::Verbatim { text: cause.to_string() })),
            Ok(contents) => {
                let done = move |output: Result<J::Output>| output.map_or_else(&refuse, then);
                let task = workers::run::<J>(&store::scenario(), &Contents(contents), drop, done);
                UNDER_WAY.with_borrow_mut(|under_way| under_way.1 = Some(task));
            }
        });
        UNDER_WAY.set((Some(reader), None));
    });
}
