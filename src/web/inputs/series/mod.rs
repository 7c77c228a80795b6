//! What the load, solar and wind sections share: the source of a series, its preview, and importing it from a file.

mod adopt;
mod corrections;
mod dialog;
mod echo;
mod picker;
mod place;
mod preview;
mod session;
mod source;

pub use corrections::daylight_saving_choices;
pub use dialog::open as open_import;
pub use place::{Form, series_of};
pub use preview::{Shown, lone_peaks_chart};
pub use source::section;

use crate::web::workers::Jobs;

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<preview::PreviewJob>();
    jobs.add::<session::ImportJob>();
}
