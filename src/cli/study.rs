//! `meterside study`.

use crate::error::{Error, Result};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: &Arguments) -> Result<String> {
    Err(Error::new("not built"))
}
