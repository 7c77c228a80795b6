//! The frame of the page.

pub fn show() {}
