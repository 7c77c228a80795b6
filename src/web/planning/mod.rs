//! Generators, backup and the study.

use super::registry::{Jobs, Page};

pub fn install(_page: &mut Page) {}

pub fn jobs(_jobs: &mut Jobs) {}
