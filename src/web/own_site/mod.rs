//! Profiles from bills and sunshine, and the path that leads a newcomer through a site.

use super::registry::{Jobs, Page};

pub fn install(_page: &mut Page) {}

pub fn jobs(_jobs: &mut Jobs) {}
