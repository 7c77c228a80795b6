//! The charts of a result.

use super::registry::{Jobs, Page};

pub fn install(_page: &mut Page) {}

pub fn jobs(_jobs: &mut Jobs) {}
