//! A small file, chosen by the user and read by a worker.

use std::cell::RefCell;

use gloo::file::callbacks::{FileReader, read_as_bytes};
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::web::state::store;
use crate::web::ui::{choose_file, notice};
use crate::web::workers::{self, Job, Task, bytes};

/// A file's contents, on their way to or from a worker.
#[derive(Serialize, Deserialize)]
pub struct Contents(#[serde(with = "bytes")] pub Vec<u8>);

thread_local!(static UNDER_WAY: RefCell<(Option<FileReader>, Option<Task>)> = RefCell::default());

/// Asks for a file of at most `max_bytes`, and gives `then` what `J` makes of it. A failure is reported as
/// "NAME was not `verb`".
pub fn upload<J: Job<Input = Contents>>(
    accept: &str,
    max_bytes: u64,
    verb: &'static str,
    then: fn(J::Output),
) {
    choose_file(accept, move |file| {
        let name = file.name();
        let refuse = move |error: Error| {
            // A fault's message follows the name of its field, and a file has none.
            let cause = error.to_string();
            let it =
                if ["is ", "has ", "must "].iter().any(|verb| cause.starts_with(verb)) { "it " } else { "" };
            notice::warn(format!("{name} was not {verb}: {it}{cause}. Nothing has changed."));
        };
        if file.size() > max_bytes {
            return refuse(Error::new(format!("it is over the limit of {} MB", max_bytes / 1_000_000)));
        }
        let reader = read_as_bytes(&file, move |contents| match contents {
            Err(cause) => refuse(Error::new(cause.to_string())),
            Ok(contents) => {
                let done = move |output: Result<J::Output>| output.map_or_else(&refuse, then);
                let task = workers::run::<J>(&store::scenario(), &Contents(contents), drop, done);
                UNDER_WAY.with_borrow_mut(|under_way| under_way.1 = Some(task));
            }
        });
        UNDER_WAY.set((Some(reader), None));
    });
}
