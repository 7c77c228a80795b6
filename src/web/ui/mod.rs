//! The parts that views are built from. Nothing here knows about scenarios.

mod dialog;
mod element;
mod files;
pub mod locale;
pub mod notice;
mod popover;
mod signal;
pub mod theme;
mod widgets;

pub use dialog::{Dialog, dialog};
pub use element::{El, Slot, el, keyed, live, nothing, unique_id};
pub use files::{choose_file, copy, download, download_csv, file_name};
pub use popover::{menu, term};
pub use signal::{Signal, settled};
pub use widgets::{Tone, button, callout, card, disclosure, figure, help, select, table};
