//! The page and its workers: the only code that touches the browser.

mod data;
mod money;
mod own_site;
mod planning;
mod registry;
mod takeaway;

/// Starts the page.
pub fn start() {}
