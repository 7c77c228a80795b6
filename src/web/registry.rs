//! Where each part of the page announces its views and its worker jobs.

pub struct Page;
pub struct Jobs;
