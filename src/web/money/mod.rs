//! The tariff editor, the bills and the cash flow.

use super::registry::{Jobs, Page};

pub fn install(_page: &mut Page) {}

pub fn jobs(_jobs: &mut Jobs) {}
